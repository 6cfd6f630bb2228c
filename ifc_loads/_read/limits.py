"""What is refused outright, and the chains of references that would send a reader round in circles."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from .._errors import InputError

FILE_BYTES = 2 * 10**9  # as delivered, and unpacked
PLACEMENT_DEPTH = 200
MAPPING_DEPTH = 32
ELEMENT_SOLIDS = 200_000
ELEMENT_TRIANGLES = 5_000_000
MODEL_TRIANGLES = 100_000_000


def require_size(size: int, path: Path, unpacked: bool = False) -> None:
    if size > FILE_BYTES:
        raise InputError(
            f"{path}: {'unpacked, the model' if unpacked else 'the file'} is {size / 1e9:.2f} GB; "
            f"the limit is {FILE_BYTES / 1e9:g} GB. Export it in parts."
        )


def require_triangles(count: int, entity: Any = None) -> None:
    """Of one element or shape, or without one, of the model."""
    most = MODEL_TRIANGLES if entity is None else ELEMENT_TRIANGLES
    if count > most:
        raise InputError(
            f"{'The model' if entity is None else _name(entity)} has {count:,} triangles; "
            f"the limit is {most:,}. Export it with less detail."
        )


def cyclic_placements(file: Any) -> set[int]:
    """The placements that never reach the world."""
    parents = {}
    for placement in file.by_type("IfcObjectPlacement"):
        parent = getattr(placement, "PlacementRelTo", None)
        parents[placement.id()] = parent.id() if hasattr(parent, "id") else 0  # type: ignore[union-attr]
    depths: dict[int, int | None] = {}
    for start in parents:
        chain, number = dict[int, None](), start
        while number in parents and number not in depths and number not in chain:
            chain[number], number = None, parents[number]
        depth = None if number in chain else depths.get(number, 0)
        for link in reversed(chain):
            depths[link] = depth = None if depth is None else depth + 1
        if depth is not None and depth > PLACEMENT_DEPTH:
            raise InputError(f"The placement #{start} is nested {depth} deep; the limit is {PLACEMENT_DEPTH}.")
    return {number for number, depth in depths.items() if depth is None}


class Mappings:
    """Counts what mapped items would unfold to, without unfolding them."""

    def __init__(self) -> None:
        self._known: dict[int, tuple[int, int] | None] = {}

    def are_cyclic(self, representations: Iterable[Any]) -> bool:
        return any(self._unfolded(representation, 0) is None for representation in representations)

    def _unfolded(self, representation: Any, above: int) -> tuple[int, int] | None:
        """The number of solids and the depth of nesting; None if it contains itself."""
        number = representation.id()
        if number in self._known:
            return self._known[number]
        self._known[number] = None
        solids = depth = 0
        for item in representation.Items or ():
            inner = item.is_a() == "IfcMappedItem" and getattr(item.MappingSource, "MappedRepresentation", None)
            if not inner:
                solids += 1
                continue
            found = self._unfolded(inner, above + 1) if above < MAPPING_DEPTH else (0, 0)
            if found is None:
                return None
            solids, depth = solids + found[0], max(depth, found[1] + 1)
        if above + depth > MAPPING_DEPTH:
            raise InputError(f"Mapped items at {_name(representation)} are nested beyond the limit of {MAPPING_DEPTH}.")
        if solids > ELEMENT_SOLIDS:
            raise InputError(f"{_name(representation)} has {solids:,} solids; the limit is {ELEMENT_SOLIDS:,}.")
        self._known[number] = solids, depth
        return solids, depth


def _name(entity: Any) -> str:
    return f"#{entity.id()} ({entity.is_a()})"
