"""The elements' meshes, packed for the 3D view within a budget of triangles."""

from base64 import b64encode
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np

from ifc_loads_geometry.meshes import Mesh
from ifc_loads_geometry.planar import Array

from .._model import Model
from .._result import ElementResult

TRIANGLE_BUDGET = 300_000

_MOST_VERTICES = 2**16  # of one element, as faces are stored in 16 bits
_CORNERS = np.array(list(product((False, True), repeat=3)))
_BOX = np.array([(0, 1, 3), (0, 3, 2), (4, 6, 7), (4, 7, 5), (0, 4, 5), (0, 5, 1),
                 (2, 3, 7), (2, 7, 6), (0, 2, 6), (0, 6, 4), (1, 5, 7), (1, 7, 3)])  # fmt: skip


@dataclass(frozen=True)
class Solids:
    packed: dict[str, str]  # little-endian arrays in base64; `counts` has the vertices and faces of each element
    boxed: int  # elements drawn as their boxes
    omitted: int


def solids(elements: Sequence[ElementResult], model: Model, budget: int = TRIANGLE_BUDGET) -> Solids | None:
    meshes = {
        number: body.mesh
        for number, element in enumerate(elements)
        if (body := model.elements[element.id].body) and len(body.mesh.faces)
    }
    if not meshes:
        return None
    kept = sorted(meshes, key=lambda number: _importance(elements[number]))[: budget // len(_BOX)]
    omitted, meshes = len(meshes) - len(kept), {number: meshes[number] for number in sorted(kept)}
    excess, boxed = sum(len(mesh.faces) for mesh in meshes.values()) - budget, 0
    for number, mesh in sorted(meshes.items(), key=lambda item: -len(item[1].faces)):
        if excess > 0 or len(mesh.vertices) > _MOST_VERTICES:
            meshes[number], excess, boxed = _box(mesh), excess - len(mesh.faces) + len(_BOX), boxed + 1
    counts = np.zeros((len(elements), 2), dtype=int)
    counts[list(meshes)] = [(len(mesh.vertices), len(mesh.faces)) for mesh in meshes.values()]
    vertices = np.concatenate([mesh.vertices for mesh in meshes.values()])
    packed = {
        "counts": _packed(counts, "<u4"),
        "vertices": _packed((vertices - vertices.min(axis=0)).round(4), "<f4"),
        "faces": _packed(np.concatenate([mesh.faces for mesh in meshes.values()]), "<u2"),
    }
    return Solids(packed, boxed, omitted)


def _importance(element: ElementResult) -> tuple[bool, bool]:
    return not (element.check and element.check.status == "fail"), element.member is None


def _box(mesh: Mesh) -> Mesh:
    """The smaller of the upright box and that on the principal axes, which suits a brace or a pitched roof."""
    centred = mesh.vertices - mesh.vertices.mean(axis=0)
    axes = min(
        (np.eye(3), np.linalg.eigh(centred.T @ centred)[1]), key=lambda one: np.ptp(centred @ one, axis=0).prod()
    )
    local = mesh.vertices @ axes
    return Mesh(np.where(_CORNERS, local.max(axis=0), local.min(axis=0)) @ axes.T, _BOX, closed=False)


def _packed(values: Array, dtype: str) -> str:
    return b64encode(values.astype(dtype).tobytes()).decode("ascii")
