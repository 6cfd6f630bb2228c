"""Exact measures of one mesh: its levels over points, its slices, and where its volume lies."""

from itertools import pairwise

import numpy as np

from .meshes import Mesh
from .planar import Array

_PAIRS_AT_ONCE = 2_000_000
_MOST_BREAKS = 120


def levels(mesh: Mesh, points: Array) -> tuple[Array, Array]:
    """The lowest and the highest level of the mesh over each point in plan; inf and -inf where it is absent."""
    low, high = np.full(len(points), np.inf), np.full(len(points), -np.inf)
    flat = mesh.triangles[:, :, :2]
    near = ((flat.max(axis=1) >= points.min(axis=0)) & (flat.min(axis=1) <= points.max(axis=0))).all(axis=1)
    triangles = mesh.triangles[near & (np.abs(mesh.normals[:, 2]) > 1e-4)]
    if not len(triangles):
        return low, high
    first, second = triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0]
    twice = first[:, 0] * second[:, 1] - first[:, 1] * second[:, 0]
    for part in np.array_split(np.arange(len(points)), len(points) * len(triangles) // _PAIRS_AT_ONCE + 1):
        x, y = (points[part, axis, None] - triangles[:, 0, axis] for axis in (0, 1))
        u, v = (x * second[:, 1] - y * second[:, 0]) / twice, (y * first[:, 0] - x * first[:, 1]) / twice
        over, z = (
            (u > -1e-9) & (v > -1e-9) & (u + v < 1 + 1e-9),
            triangles[:, 0, 2] + u * first[:, 2] + v * second[:, 2],
        )
        low[part], high[part] = np.where(over, z, np.inf).min(axis=1), np.where(over, z, -np.inf).max(axis=1)
    return low, high


def centre_of(mesh: Mesh) -> Array:
    """Of the volume; of the surface if it encloses none."""
    origin = mesh.vertices.mean(axis=0)
    corners = mesh.triangles - origin
    if not mesh.volume:
        return origin + mesh.areas @ corners.mean(axis=1) / mesh.areas.sum()
    volumes = np.linalg.det(corners)
    return origin + volumes @ corners.sum(axis=1) / (4 * volumes.sum())


def _slice(mesh: Mesh, x: float) -> tuple[Array, Array, Array]:
    """The ends (y, z) of each edge that the plane at x cuts, and whether material lies below it."""
    heights = mesh.triangles[:, :, 0] - x
    beyond = heights > 0
    cut = np.flatnonzero(beyond.any(axis=1) & ~beyond.all(axis=1))
    rows, corners = np.nonzero(beyond[cut] != beyond[cut][:, [1, 2, 0]])
    rows, following = cut[rows], (corners + 1) % 3
    share = (heights[rows, corners] / (heights[rows, corners] - heights[rows, following]))[:, None]
    points = (1 - share) * mesh.triangles[rows, corners, 1:] + share * mesh.triangles[rows, following, 1:]
    return points[0::2], points[1::2], np.sign(mesh.normals[cut, 2])


def slice_area(mesh: Mesh, x: float) -> float:
    start, end, sign = _slice(mesh, x)
    return float(sign @ (np.abs(end[:, 0] - start[:, 0]) * (start[:, 1] + end[:, 1]))) / 2


def lumps(mesh: Mesh, along: float = 0.1, across: float = 0.5) -> Array:
    """Points (x, y, share of the volume) that stand for a solid, about this far apart."""
    low, high = mesh.vertices.min(axis=0), mesh.vertices.max(axis=0)
    edges = np.linspace(low[1], high[1], int((high[1] - low[1]) / across) + 2)
    corners = np.unique(np.round(mesh.vertices[:, 0], 2))
    breaks = np.linspace(low[0], high[0], int(high[0] - low[0]) + 2)
    breaks = np.union1d(breaks, corners[1:-1]) if len(corners) < _MOST_BREAKS else breaks
    found = []
    for first, last in pairwise(breaks):
        y, areas = (
            _strips(mesh, (first + last) / 2, edges)
            if mesh.closed
            else ((edges[1:] + edges[:-1]) / 2, edges[1:] * 0 + 1)
        )
        count = int((last - first) / along) + 1
        x = first + (np.arange(count) + 0.5) * (last - first) / count
        found.append(
            np.column_stack([np.repeat(x, len(y)), np.tile(y, count), np.tile(areas, count) * (last - first) / count])
        )
    points = np.concatenate(found)
    if not points[:, 2].sum() > 0:
        return np.array([[*centre_of(mesh)[:2], 1.0]])
    return points / [1, 1, points[:, 2].sum()]


def _strips(mesh: Mesh, x: float, edges: Array) -> tuple[Array, Array]:
    """The centre and the area of the slice at x between each pair of edges in y, by Green's theorem."""
    start, end, sign = _slice(mesh, x)
    run = end[:, 0] - start[:, 0]
    slope = np.divide(end[:, 1] - start[:, 1], run, out=np.zeros(len(run)), where=np.abs(run) > 1e-9)
    bounds = np.clip(edges[:, None], np.minimum(start[:, 0], end[:, 0]), np.maximum(start[:, 0], end[:, 0]))
    width, y = np.diff(bounds, axis=0), (bounds[1:] + bounds[:-1]) / 2
    z = start[:, 1] - mesh.vertices[0, 2] + slope * (y - start[:, 0])
    areas, moments = (width * z) @ sign, (width * (z * y + slope * width**2 / 12)) @ sign
    filled = areas > 1e-7
    return np.clip(moments[filled] / areas[filled], edges[:-1][filled], edges[1:][filled]), areas[filled]
