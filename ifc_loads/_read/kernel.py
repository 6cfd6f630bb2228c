"""Tessellation with OpenCASCADE, the reference, and an account of every shape that it fails on."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from typing import Any

import ifcopenshell
import numpy as np

from ifc_loads_geometry import Mesh, tidy_mesh
from ifc_loads_geometry.cores import core_count
from ifc_loads_geometry.planar import Array

from . import kernel_process
from .attributes import optional
from .built import Built, Shape, is_sane
from .kernel_worker import Task
from .limits import require_triangles

PATIENCE = 120.0  # seconds without a finished element, after which the kernel is taken to hang
Bodies = Mapping[int, Sequence[Any]]  # each product's representations, by its step id


@contextmanager
def in_background(file: Any, bodies: Bodies, built: Built, advance: Callable[[], None]) -> Iterator[set[int]]:
    """Builds these while the block runs, and leaves in the set those that must be tried alone."""
    # The iterator chooses among several bodies by itself, so only products with one are left to it.
    batch = {number: shapes[0] for number, shapes in bodies.items() if len(shapes) == 1}
    # The kernel's own threads take 1.5 to 3 times the processor time of separate processes, but share one parsed model.
    cores = min(core_count(), 8)
    processes, threads = (cores, 1) if kernel_process.can_fork() else (1, cores)
    left = set(bodies)
    with ExitStack() as stack:
        tasks = [Task(share, threads, PATIENCE) for share in _shares(batch, processes)]
        running = [stack.enter_context(kernel_process.started(file, task)) for task in tasks]
        yield left
        for messages in running:
            _collect(file, messages, built, advance)
    left.difference_update(built.shapes)  # in place, as the caller holds this set


def _shares(batch: Mapping[int, Any], count: int) -> list[dict[int, list[int]]]:
    """Dealt out in turn. Copies of one mapped shape stay together, so that it is built once."""
    shares: list[dict[int, list[int]]] = [{} for _ in range(count)]
    turns: dict[int, int] = {}
    for number, representation in batch.items():
        source = optional(next(iter(representation.Items or ()), None), "MappingSource")
        key = (source if isinstance(source, ifcopenshell.entity_instance) else representation).id()
        shares[turns.setdefault(key, len(turns) % count)][number] = [representation.id()]
    return [share for share in shares if share]


def one_by_one(file: Any, bodies: Bodies, built: Built, advance: Callable[[], None]) -> None:
    """Slower, but when the kernel stops it is known on what."""
    pending = {number: [shape.id() for shape in bodies[number]] for number in sorted(bodies)}
    while pending:
        with kernel_process.started(file, Task(pending, 0, PATIENCE)) as messages:
            done = _collect(file, messages, built, advance)
        built.failed |= done - built.shapes.keys()
        pending = {number: shapes for number, shapes in pending.items() if number not in done}
        if pending:
            built.stopped.add(culprit := next(iter(pending)))
            del pending[culprit]


def curve_points(file: Any, curves: Iterable[int]) -> dict[int, Array]:
    """In metres and in order. One on which the kernel fails, crashes or hangs has none."""
    pending, found = list(curves), dict[int, Array]()
    while pending:
        with kernel_process.started(file, Task({number: [] for number in pending}, 0, PATIENCE, True)) as messages:
            found |= {number: np.reshape(coordinates, (-1, 3)) for number, coordinates in messages}
        pending = [number for number in pending if number not in found][1:]
    return found


def _collect(file: Any, messages: Iterable[tuple[Any, ...]], built: Built, advance: Callable[[], None]) -> set[int]:
    """The products that were dealt with. A shape counts only once the log has come that may speak against it."""
    tidied: dict[str, Mesh | None] = {}
    found: dict[int, Shape] = {}
    done: set[int] = set()
    for kind, *content in messages:
        if kind == "done":
            numbers, log = content
            done.update(numbers)
            built.shapes.update(found)
            built.partial |= _named_in_errors(file, log)
            found = {}
            continue
        number, key, matrix, vertices, faces = content
        if vertices is not None:
            faces = np.frombuffer(faces, np.int32).reshape(-1, 3)
            require_triangles(len(faces), file.by_id(number))
            tidied[key] = tidy_mesh(np.frombuffer(vertices, np.float64).reshape(-1, 3), faces)
        if (mesh := tidied[key]) and is_sane(shape := (mesh, np.array(matrix).reshape(4, 4).T)):
            found.setdefault(number, shape)
        advance()
    return done


def _named_in_errors(file: ifcopenshell.file, log: str) -> set[int]:
    """The products behind the entities that the kernel's error lines name; it has no other way of telling."""
    errors = [
        entry
        for entry in re.split(r"(?im)^(?=\[(?:error|warning|notice|debug)\])", log)
        if entry[1:6].lower() == "error"
    ]
    pending = []
    for entry in errors:
        if re.search(r"=Ifc(Material|\w*Style)", entry):
            continue  # IfcOpenShell 0.8 complains of every material without a colour
        for global_id, number in re.findall(r"\{([\w$]{22})\}|#(\d+)=", entry)[:1]:
            try:
                pending.append(file.by_guid(global_id) if global_id else file.by_id(int(number)))
            except RuntimeError:
                continue
    seen: set[int] = set()
    products = set()
    while pending:
        entity = pending.pop()
        if entity.id() in seen:
            continue
        seen.add(entity.id())
        if entity.is_a("IfcFeatureElementSubtraction"):
            pending += [relation.RelatingBuildingElement for relation in entity.VoidsElements]
        elif entity.is_a("IfcProduct"):
            products.add(entity.id())
        elif not entity.is_a("IfcRoot"):
            pending += file.get_inverse(entity)
    return products
