"""Faceted breps, surface models and face sets."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ifc_loads_geometry.planar import Array

from ..limits import require_triangles
from .pieces import Piece, joined, require
from .polygons import Face, triangulate


def faceted_brep(item: Any, metres: float) -> Piece:
    return _shell(item[0], metres)


def surface_model(item: Any, metres: float) -> Piece:
    return joined([_shell(shell, metres) for shell in item[0]])


def triangulated_set(item: Any, metres: float) -> Piece:
    triangles = np.array(item.CoordIndex, dtype=np.int64)
    require_triangles(len(triangles), item)
    vertices, numbers = _listed_points(item, metres)
    require(triangles.shape[1] == 3 and triangles.min() > 0, "a-bad-index")
    return _piece(vertices, numbers[triangles - 1])


def polygonal_set(item: Any, metres: float) -> Piece:
    vertices, numbers = _listed_points(item, metres)
    number = dict(enumerate(numbers.tolist(), 1))
    faces = [
        [_loop([number[index] for index in loop]) for loop in (face[0], *(face[1] if len(face) > 1 else ()))]
        for face in item.Faces
    ]
    return _piece(vertices, triangulate(vertices, faces))


def _listed_points(item: Any, metres: float) -> tuple[Array, Array]:
    """The distinct points, and which of them each index means."""
    require(not getattr(item, "PnIndex", None), "indirect-indices")
    known: dict[tuple[float, ...], int] = {}
    numbers = [known.setdefault(point, len(known)) for point in item.Coordinates.CoordList]
    return np.array(list(known), dtype=float) * metres, np.array(numbers)


def _shell(shell: Any, metres: float) -> Piece:
    known: dict[tuple[float, ...], int] = {}
    faces: list[Face] = []
    for face in shell[0]:
        require(face.is_a() == "IfcFace", "a-face-on-a-surface")
        bounds, loops = face[0], []
        if len(bounds) > 1:
            outer = [bound for bound in bounds if bound.is_a() == "IfcFaceOuterBound"]
            require(len(outer) == 1, "no-single-outer-bound")
            bounds = [*outer, *(bound for bound in bounds if bound.is_a() != "IfcFaceOuterBound")]
        for bound in bounds:
            loop = _loop([known.setdefault(point[0], len(known)) for point in bound[0][0]])
            loops.append(loop if bound[1] else loop[::-1])
        faces.append(loops)
    vertices = np.array(list(known), dtype=float) * metres
    return _piece(vertices, triangulate(vertices, faces))


def _loop(numbers: list[int]) -> Sequence[int]:
    if len(set(numbers)) == len(numbers):
        return numbers
    return [number for index, number in enumerate(numbers) if number != numbers[index - 1]]


def _piece(vertices: Array, triangles: Array) -> Piece:
    require(vertices.shape[1] == 3 and len(triangles), "points-in-the-plane")
    corners = np.sort(triangles, axis=1)
    corners = corners[(corners[:, 0] < corners[:, 1]) & (corners[:, 1] < corners[:, 2])]
    corners = corners[np.lexsort(corners.T)]
    require((corners[1:] != corners[:-1]).any(axis=1).all(), "a-face-given-twice")  # the kernel drops some of these
    return Piece(vertices, triangles)
