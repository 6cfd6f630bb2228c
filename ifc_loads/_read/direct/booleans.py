"""Takes openings, solids and half-spaces out of flat solids, with Manifold.

Manifold is exact where the kernel is tolerant: a cutter that stops a rounding error short of a face leaves a film. So
every cut is made twice, with cutters a hair and a little larger, and is left to the kernel unless both come out alike.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from manifold3d import Manifold, ManifoldError, Mesh64

from ifc_loads_geometry import Mesh
from ifc_loads_geometry.planar import Array

from .pieces import DeclinedError, Piece, joined, require

_HAIR, _LITTLE = 1e-8, 2e-5  # m
_ALIKE = 2e-4  # of the surface


class Cutter(NamedTuple):
    """What lies within the solid, if there is one, and behind the plane (a unit normal and an offset), if there is."""

    solid: Piece | None = None
    plane: tuple[Array, float] | None = None


def cut(piece: Piece, cutters: Sequence[Cutter]) -> Piece:
    """The solids of a piece may overlap, so each is cut by itself."""
    try:
        fine = coarse = _solids(piece.vertices, piece.faces)
        for cutter in cutters:
            outwards = None if cutter.solid is None else _outwards(cutter.solid)
            fine, coarse = _without(fine, cutter, outwards, _HAIR), _without(coarse, cutter, outwards, _LITTLE)
        return joined([_agreed(*pair) for pair in zip(fine, coarse, strict=True)])
    except ManifoldError:
        raise DeclinedError("not-a-manifold") from None


def _agreed(fine: Any, coarse: Any) -> Piece:
    require(not fine.is_empty() and not coarse.is_empty(), "nothing-left")
    gap = np.abs(np.subtract(fine.bounding_box(), coarse.bounding_box())).max()
    require(gap < 20 * _LITTLE and abs(fine.surface_area() / coarse.surface_area() - 1) < _ALIKE, "a-film")
    mesh = fine.simplify(20 * _HAIR).to_mesh64()
    return Piece(np.array(mesh.vert_properties), np.array(mesh.tri_verts, dtype=np.int64))


def _without(bodies: list[Any], cutter: Cutter, outwards: Array | None, margin: float) -> list[Any]:
    if cutter.solid is None or outwards is None:
        assert cutter.plane
        return [body.trim_by_plane(tuple(cutter.plane[0]), cutter.plane[1] + margin) for body in bodies]
    for taken in _solids(cutter.solid.vertices + margin * outwards, cutter.solid.faces):
        if cutter.plane:
            taken = taken.trim_by_plane(tuple(-cutter.plane[0]), -cutter.plane[1] - margin)
        bodies = [body - taken for body in bodies]
    return bodies


def _solids(vertices: Array, faces: Array) -> list[Any]:
    whole = Manifold(Mesh64(np.ascontiguousarray(vertices), np.ascontiguousarray(faces, dtype=np.uint64)))
    solids: list[Any] = whole.decompose()
    require(solids and all(one.volume() > 0 for one in solids), "not-a-solid")
    return solids


def _outwards(piece: Piece) -> Array:
    """The move of each vertex that shifts the faces around it outwards by one unit, by least squares."""
    normals = Mesh(piece.vertices, piece.faces, True).normals
    squares, sums = np.tile(1e-6 * np.eye(3), (len(piece.vertices), 1, 1)), np.zeros_like(piece.vertices)
    np.add.at(squares, piece.faces, (normals[:, :, None] * normals[:, None])[:, None])
    np.add.at(sums, piece.faces, normals[:, None])
    return np.linalg.solve(squares, sums[:, :, None])[:, :, 0]
