"""Divides a slab among the points that support it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from ..memo import remembered
from ..planar import Array, Region, across, extent, main_axis, opened, pieces
from ..tolerances import NOISE

ONE_WAY_RATIO = 2.95  # GB 50010 9.1.1 spans one way from 3; centre lines are not drawn that exactly
_HAIR = 1e-4
_WIDEST_TAIL = 0.45
_HELD_SHARE = 0.6


@dataclass(frozen=True, eq=False)
class Panel:
    """A bay between supports. `axes` run along its shorter and its longer side, and pairs are in that order."""

    plan: Region
    axes: Array
    spans: tuple[float, float]
    held: tuple[tuple[bool, bool], tuple[bool, bool]]  # both ends of each span
    on_columns: bool
    cells: Array  # polygons that tile it
    points: Array  # the index of the support point of each cell

    @property
    def is_rectangular(self) -> bool:
        """Or too narrow for its shape to matter."""
        return bool(self.plan.area >= 0.85 * self.spans[0] * self.spans[1] or self.spans[0] <= 1.5)

    @property
    def is_one_way(self) -> bool:
        return all(self.held[0]) and self.spans[1] >= ONE_WAY_RATIO * self.spans[0]


@remembered
def divide(plan: Region, points: Array, lines: Sequence[Region], is_column: Array, one_way: bool) -> list[Panel]:
    """Load goes to the nearest support of its own bay, which gives the 45° lines; a long bay spans the short way."""
    cuts = shapely.union_all(shapely.buffer(np.array(lines, dtype=object), _HAIR, cap_style="flat")) if lines else None
    bays = pieces(plan if cuts is None else plan.difference(cuts), 0)
    spots, supports = shapely.points(points), shapely.GeometryCollection(list(lines))
    tree = shapely.STRtree(spots)
    return [
        _panel(bay, points, tree, is_column, supports, 1.1 if one_way else ONE_WAY_RATIO)
        for bay in bays
        if bay.area > 1e-6
    ]


def _panel(
    bay: Region, points: Array, tree: shapely.STRtree, is_column: Array, supports: Region, ratio: float
) -> Panel:
    own = np.sort(tree.query(bay, "dwithin", 0.5))
    distances = shapely.distance(bay, tree.geometries[own])
    if (distances < 0.01).any():
        # Points just outside serve where the slab stops at a support's face, but not those of the next bay.
        own = own[(distances < 0.01) | is_column[own] | ~_behind(bay, points[own], supports)]
    if not len(own):
        own = np.unique(tree.query_nearest(shapely.points(shapely.get_coordinates(bay)))[1])
    long_way = main_axis(body := _without_tails(bay))
    axes = np.array([across(long_way), long_way])
    limits = np.array([extent(body, axis) for axis in axes])
    spans = np.diff(limits).ravel()
    stations = points[own] @ axes.T
    at_side = np.abs(stations[:, :, None] - limits) < np.minimum(0.45, spans / 2)[:, None] - NOISE
    held = [
        tuple(_is_held(stations[at_side[:, n, end] & ~is_column[own], 1 - n], spans[1 - n]) for end in (0, 1))
        for n in (0, 1)
    ]
    if all(held[0]) and spans[1] >= ratio * spans[0]:
        to_sides = np.abs(stations[:, 0, None] - limits[0]).min(axis=1)
        off_ends = to_sides < np.median(to_sides[at_side[:, 0].any(axis=1)]) + 0.01
        own = own[off_ends | ~at_side[:, 1].any(axis=1)]
    cells, kept = _nearest_cells(bay, points[own])
    spans_pair, held_pair = (float(spans[0]), float(spans[1])), ((held[0][0], held[0][1]), (held[1][0], held[1][1]))
    return Panel(bay, axes, spans_pair, held_pair, bool(is_column[own[kept]].any()), cells, own[kept])


def _without_tails(bay: Region) -> Region:
    """The margin beside a beam can run on from a bay, and would stretch its spans."""
    if bay.area > 0.95 * bay.convex_hull.area:
        return bay
    body = opened(bay, _WIDEST_TAIL)
    return body if body.area > 0.8 * bay.area else bay


def _behind(bay: Region, points: Array, supports: Region) -> Array:
    """Whether another support lies between the bay and each point."""
    ways = shapely.shortest_line(bay, shapely.points(points))
    feet = shapely.points(shapely.get_coordinates(ways)[::2])
    return shapely.distance(feet, supports) < 0.01


def _is_held(stations: Array, length: float) -> bool:
    if len(stations) < 2:
        return bool(len(stations)) and length < 1
    gaps = np.diff(np.sort(stations))
    return bool(gaps[gaps < 0.7 - NOISE].sum() + 0.3 > _HELD_SHARE * length)


def _nearest_cells(bay: Region, points: Array) -> tuple[Array, Array]:
    _, first = np.unique(np.round(points, 3), axis=0, return_index=True)
    if len(first) == 1:
        return np.array([bay], dtype=object), first
    from scipy.spatial import Voronoi  # slow to import

    left, bottom, right, top = np.add(shapely.total_bounds([bay, shapely.multipoints(points)]), [-1, -1, 1, 1])
    centre, far = np.array([left + right, bottom + top]) / 2, 5 * max(right - left, top - bottom)
    diagram = Voronoi(np.vstack([points[first] - centre, far * np.array([[1, 0], [0, 1], [-1, 0], [0, -1]])]))
    regions = [diagram.regions[number] for number in diagram.point_region[: len(first)]]
    owners = np.repeat(np.arange(len(first)), [len(region) for region in regions])
    cells = shapely.convex_hull(shapely.linestrings(diagram.vertices[np.concatenate(regions)] + centre, indices=owners))
    cells = shapely.intersection(cells, bay)
    kept = shapely.area(cells) > 1e-9
    return cells[kept], first[kept]
