"""Flat polygons to triangles. Like the kernel's they are Delaunay's, and add no vertex."""

from collections.abc import Sequence
from itertools import chain

import numpy as np
import shapely

from ifc_loads_geometry.meshes import cross
from ifc_loads_geometry.planar import Array

from .pieces import FINEST, require

Face = Sequence[Sequence[int]]  # the outer loop, then those of the holes
_HALVES = np.array([[[0, 1, 2], [0, 2, 3]], [[0, 1, 3], [1, 2, 3]]])
_FOLLOWING = np.array([1, 2, 3, 0])


def triangulate(vertices: Array, faces: Sequence[Face]) -> Array:
    """Wound as each outer loop is."""
    triangles = [face[0] for face in faces if len(face) == 1 and len(face[0]) == 3]
    quads = [face[0] for face in faces if len(face) == 1 and len(face[0]) == 4]
    others = [face for face in faces if len(face) > 1 or len(face[0]) not in (3, 4)]
    found = [np.array(triangles, dtype=np.int64).reshape(-1, 3)]
    if quads:
        halves, rest = _halved(vertices, np.array(quads))
        found.append(halves)
        others += [[quad] for quad in rest.tolist()]
    if others:
        found.append(_constrained(vertices, others))
    return np.concatenate(found)


def _halved(vertices: Array, quads: Array) -> tuple[Array, Array]:
    """The triangles of the flat convex quadrilaterals, and the other quadrilaterals."""
    corners = vertices[quads]
    edges = corners[:, _FOLLOWING] - corners
    normals = cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1])
    normals /= np.maximum(np.linalg.norm(normals, axis=1, keepdims=True), 1e-30)
    sines = np.einsum("ijk,ik->ij", cross(edges, edges[:, _FOLLOWING]), normals)
    cosines = np.einsum("ijk,ijk->ij", edges, edges[:, _FOLLOWING])
    easy = (sines > 1e-11).all(axis=1) & (np.abs(np.einsum("ik,ik->i", edges[:, 0], normals)) < FINEST)
    turns = np.arctan2(sines[easy], cosines[easy])
    chosen = _HALVES[(turns[:, 0] + turns[:, 2] < np.pi - 1e-6).astype(int)].reshape(-1, 6)
    return np.take_along_axis(quads[easy], chosen, axis=1).reshape(-1, 3), quads[~easy]


def _constrained(vertices: Array, faces: Sequence[Face]) -> Array:
    require(hasattr(shapely, "constrained_delaunay_triangles"), "shapely-before-2.1")
    loops = list(chain.from_iterable(faces))
    sizes, counts = np.array([len(loop) for loop in loops]), np.array([len(face) for face in faces])
    require(sizes.min() > 2, "a-loop-of-two-points")
    index = np.fromiter(chain.from_iterable(loops), np.int64)
    starts, outer = np.cumsum(sizes) - sizes, np.cumsum(counts) - counts
    loop_of, face_of_loop = np.repeat(np.arange(len(loops)), sizes), np.repeat(np.arange(len(faces)), counts)
    face_of = face_of_loop[loop_of]
    points = vertices[index] - vertices[index[starts[outer]]][face_of]
    following = np.arange(1, len(index) + 1)
    following[starts + sizes - 1] = starts
    normals = np.add.reduceat(cross(points, points[following]), starts)[outer]
    lengths = np.linalg.norm(normals, axis=1, keepdims=True)
    require(lengths.min() > 1e-12, "a-face-of-no-area")
    normals /= lengths
    require(np.abs(np.einsum("ij,ij->i", points, normals[face_of])).max() < FINEST, "a-warped-face")
    across = cross(normals, np.eye(3)[np.abs(normals).argmin(axis=1)])
    across /= np.linalg.norm(across, axis=1, keepdims=True)
    flat = np.einsum("ij,ikj->ik", points, np.stack([across, cross(normals, across)], axis=1)[face_of])
    # The third coordinate carries each vertex's number through GEOS.
    rings = shapely.linearrings(np.column_stack([flat.round(10), index]), indices=loop_of)
    polygons = shapely.polygons(rings, indices=face_of_loop)
    require(shapely.is_valid(polygons).all(), "a-face-that-crosses-itself")
    corners = shapely.get_coordinates(shapely.constrained_delaunay_triangles(polygons), include_z=True)
    corners = corners.reshape(-1, 4, 3)[:, :3]
    first, second = corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]
    areas = (first[:, 0] * second[:, 1] - first[:, 1] * second[:, 0]) / 2
    whole = np.abs(np.abs(areas).sum() / shapely.area(polygons).sum() - 1) < 1e-9
    require(whole and np.isfinite(corners).all(), "triangles-that-do-not-fill-their-face")
    triangles = corners[:, :, 2].astype(np.int64)
    return np.where((areas < 0)[:, None], triangles[:, ::-1], triangles)
