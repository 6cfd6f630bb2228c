"""Finds what is near what in three dimensions. In plan alone, every storey is near every other."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely

from .bodies import Body
from .planar import Array, Region

_AT_ONCE = 2000
_BLOCK = 32  # triangles
_FEW_PAIRS = 1_000_000  # up to which comparing all is quicker than importing a tree


def near_in_space(regions: Sequence[Region], heights: Array, distance: float, rise: float) -> tuple[Array, Array]:
    """Pairs within `distance` in plan whose `heights` (bottom, top) are at most `rise` apart, the lower index first."""
    shapes, (bottoms, tops) = np.array(regions, dtype=object), heights.reshape(-1, 2).T
    tree, found = shapely.STRtree(shapes), [np.empty((2, 0), int)]
    for start in range(0, len(shapes), _AT_ONCE):
        bounds = shapely.bounds(shapes[start : start + _AT_ONCE]) + np.array([-1, -1, 1, 1]) * (distance + 1e-6)
        first, second = pairs = tree.query(shapely.box(*bounds.T)) + np.array([[start], [0]])
        level = (bottoms[first] <= tops[second] + rise) & (bottoms[second] <= tops[first] + rise)
        first, second = pairs = pairs[:, (first < second) & level]
        found.append(pairs[:, shapely.dwithin(shapes[first], shapes[second], distance)])
    first, second = np.concatenate(found, axis=1)
    return first, second


def near_bodies(bodies: Sequence[Body], distance: float, rise: float) -> tuple[Array, Array]:
    heights = np.array([[body.bottom, body.top] for body in bodies])
    return near_in_space([body.hull for body in bodies], heights, distance, rise)


def nearest(known: Array, points: Array, count: int = 1) -> tuple[Array, Array]:
    """The distances and indices of the `count` known points that are nearest to each point, a column for each."""
    if len(known) * len(points) > _FEW_PAIRS:
        from scipy.spatial import cKDTree  # slow to import

        found: tuple[Array, Array] = cKDTree(known).query(points, list(range(1, count + 1)))
        return found
    squares: Any = sum((points[:, axis, None] - known[:, axis]) ** 2 for axis in range(known.shape[1]))
    index = squares.argmin(axis=1)[:, None] if count == 1 else np.argsort(squares, axis=1)[:, :count]
    return np.sqrt(squares[np.arange(len(points))[:, None], index]), index


class TriangleBlocks:
    """Boxes around runs of triangles. Those of one body follow each other, so most runs are small."""

    def __init__(self, triangles: Array) -> None:
        self._triangles, starts = triangles, np.arange(0, len(triangles), _BLOCK)
        self._low = np.minimum.reduceat(triangles.min(axis=1), starts).T.copy()
        self._high = np.maximum.reduceat(triangles.max(axis=1), starts).T.copy()

    def around(self, low: Array, high: Array) -> Array:
        """All the triangles that reach into a box, and some others, in their order."""
        blocks = np.flatnonzero(((self._high >= low[:, None]) & (self._low <= high[:, None])).all(axis=0))
        index = (blocks[:, None] * _BLOCK + np.arange(_BLOCK)).ravel()
        return self._triangles[index[index < len(self._triangles)]]
