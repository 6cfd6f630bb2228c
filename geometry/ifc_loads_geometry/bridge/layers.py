"""Sorts a bridge's bodies by how they lie: girders, what lies on them, and what stands under them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from ..bodies import Body, Kind
from ..planar import Array, Region, groups, labels, near_pairs, overlap, union
from ..solids import levels
from .records import SUPPORTING, Part

_SHORTEST, _LONGEST_CAP = 3.0, 4.5  # m along the bridge
_FREE_BELOW = 1.0  # a body that lies this far under the deck is not part of it
_ON_TOP = (Part.SURFACING, Part.FOOTWAY, Part.BARRIER, Part.APPROACH, Part.ATTACHMENT)


@dataclass(frozen=True, eq=False)
class Run:
    """Bodies that follow each other along the bridge, end to end."""

    bodies: tuple[Body, ...]

    @cached_property
    def plan(self) -> Region:
        return union(body.plan for body in self.bodies) if len(self.bodies) > 1 else self.bodies[0].plan

    @property
    def chord(self) -> float:
        """Its mean length along the bridge, which skew does not change."""
        return float(self.plan.area / max(self.plan.bounds[3] - self.plan.bounds[1], 1e-6))

    @property
    def width(self) -> float:
        return float(self.plan.area / max(self.chord, 1e-6))

    @cached_property
    def depth(self) -> float:
        return float(np.median([depth_of(body) for body in self.bodies]))

    def levels(self, points: Array) -> tuple[Array, Array]:
        found = np.array([levels(body.mesh, points) for body in self.bodies])
        return found[:, 0].min(axis=0), found[:, 1].max(axis=0)


@dataclass(frozen=True)
class Layers:
    girders: list[Run]
    upper: list[Body]  # long, and on the girders
    between: list[Body]  # short, and no lower than the girders
    lower: list[Body]


def points_in(region: Region, along: int = 7, across: int = 9) -> Array:
    """A grid over a region in plan, with at least one point."""
    left, bottom, right, top = region.bounds
    s, t = (
        low + (np.arange(n) + 0.5) / n * (high - low) for low, high, n in ((left, right, along), (bottom, top, across))
    )
    grid = np.column_stack([np.repeat(s, across), np.tile(t, along)])
    inside = grid[shapely.contains_xy(region, *grid.T)]
    return inside if len(inside) else shapely.get_coordinates(region.representative_point())


def depth_of(body: Body) -> float:
    """Its height at the middle, which a gradient does not swell."""
    left, bottom, right, top = body.hull.bounds
    low, high = levels(
        body.mesh, np.column_stack([np.full(41, (left + right) / 2), np.linspace(bottom, top, 43)[1:-1]])
    )
    return float(np.max(high - low)) if np.isfinite(low).any() else body.height


def sort_layers(bodies: Sequence[Body], hints: Mapping[int, Part], joint: float) -> Layers:
    """`joint` is the widest gap across which two girders are one."""
    lying = [
        b for b in bodies if hints.get(b.id) not in (*SUPPORTING, Part.CROSS_BEAM) and b.kind is not Kind.FOUNDATION
    ]
    long = [run for run in _runs(lying, joint) if run.chord >= max(_SHORTEST, 3 * run.depth)]
    tree = shapely.STRtree([run.plan for run in long])
    covered: dict[Run, float] = dict.fromkeys(long, 0.0)
    buried = set()
    stacked = (
        [(long[a], long[b]) for a, b in zip(*tree.query([r.plan for r in long], "intersects"), strict=True) if a != b]
        if long
        else []
    )
    gaps = [(above, under, *found) for above, under in stacked if (found := _gap(above, under))]
    for above, under, gap, _ in gaps:
        carries_girders = under.chord < min(_LONGEST_CAP, under.width, above.chord / 2) and above.depth > 0.3
        if carries_girders or (gap > _FREE_BELOW and above.width > 1 and above.bodies[0].kind is not Kind.RAILING):
            buried.add(under)
    for above, under, _, length in gaps:
        covered[above] += length * (under not in buried)
    long = [run for run in long if run not in buried]
    girders = [run for run in long if _is_girder(run, hints, covered[run])]
    upper = [body for run in long if run not in girders for body in run.bodies]
    taken = {body for run in long for body in run.bodies}
    rest = [body for body in bodies if body not in taken]
    tree = shapely.STRtree([run.plan for run in girders])
    is_lower = [
        hints.get(b.id) in SUPPORTING or (hints.get(b.id) is not Part.CROSS_BEAM and _is_under(b, girders, tree))
        for b in rest
    ]
    return Layers(
        girders, upper, *([b for b, low in zip(rest, is_lower, strict=True) if low == side] for side in (False, True))
    )


def _is_girder(run: Run, hints: Mapping[int, Part], covered: float) -> bool:
    named = {hints.get(body.id) for body in run.bodies}
    if named & set(_ON_TOP) or run.bodies[0].kind is Kind.RAILING:
        return False
    return Part.GIRDER in named or covered < 0.5 * run.chord


def _runs(bodies: Sequence[Body], joint: float) -> list[Run]:
    if not bodies:
        return []
    pairs = [
        (a, b)
        for a, b in zip(*near_pairs((body.hull for body in bodies), joint), strict=True)
        if _follows(bodies[a], bodies[b])
    ]
    chains = groups(labels(len(bodies), [a for a, _ in pairs], [b for _, b in pairs]))
    return [Run(tuple(sorted((bodies[n] for n in chain), key=lambda body: body.hull.centroid.x))) for chain in chains]


def _follows(one: Body, other: Body) -> bool:
    """Whether two bodies meet end to end with much the same section."""
    one, other = sorted((one, other), key=lambda body: body.hull.centroid.x)
    first, second = one.hull.bounds, other.hull.bounds
    if (
        max(abs(first[1] - second[1]), abs(first[3] - second[3])) > 0.3
        or one.bottom > other.top
        or other.bottom > one.top
    ):
        return False
    if one.hull.intersection(other.hull).area > 0.2 * min(one.hull.area, other.hull.area):
        return False
    ends = []
    for body, sense in ((one, 1), (other, -1)):
        vertices = body.mesh.vertices
        reach = (first[3] - first[1]) * 0.7 + 0.05  # of a skew end
        along = sense * vertices[:, 0]
        heights = vertices[along > along.max() - min(reach, np.ptp(along) / 2), 2]
        ends.append((heights.min(), heights.max()))
    return bool(np.abs(np.subtract(ends[0], ends[1])).max() < min(0.3, 0.3 * np.ptp(ends, axis=1).min() + 0.02))


def _gap(above: Run, under: Run) -> tuple[float, float] | None:
    """If one run lies over the other: the height between them, and the length that they share."""
    shared = overlap(above.plan, under.plan)
    if shared.is_empty or shared.area < 0.02 * min(above.plan.area, under.plan.area):
        return None
    points = points_in(shared)
    (low, high), (other_low, other_high) = above.levels(points), under.levels(points)
    both = np.isfinite(low) & np.isfinite(other_low)
    if not both.any() or np.median((low[both] + high[both]) - (other_low[both] + other_high[both])) <= 0.01:
        return None
    if np.median(low[both]) < np.min(other_low[both]) + 0.01:
        return None
    return float(np.median(low[both] - other_high[both])), shared.bounds[2] - shared.bounds[0]


def _is_under(body: Body, girders: Sequence[Run], tree: shapely.STRtree) -> bool:
    """Whether it reaches under the soffits of the girders that are next to it."""
    if not girders:
        return True
    near = tree.query(body.hull, "dwithin", 1.0)
    soffits = []
    for run in (girders[n] for n in (near if len(near) else [tree.nearest(body.hull)])):
        s = shapely.get_coordinates(shapely.shortest_line(run.plan, body.hull.centroid))[0, 0]
        left, bottom, right, top = run.plan.bounds
        stations = np.clip(s + np.array([-0.1, 0.1]), left + 0.05, right - 0.05)
        points = np.column_stack([np.repeat(stations, 60), np.tile(np.linspace(bottom, top, 62)[1:-1], 2)])
        soffits.append(min(run.levels(points)[0].min(), max(one.top for one in run.bodies)))
    return bool(body.bottom < max(min(soffits), float(np.median(soffits)) - 0.02) - 0.012)
