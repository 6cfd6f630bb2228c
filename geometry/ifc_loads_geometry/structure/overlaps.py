"""Volume that two carriers share, so that it can be weighed once."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

import numpy as np
import shapely

from ..bodies import Body, Form
from ..faces import plan_points
from ..nearness import near_bodies
from ..planar import Region, grown, overlap, union, without
from ..tolerances import NOISE
from .carriers import Carrier, Duty

_WIDEST_CASING = 1.0  # m between the heights of two bars, beyond which neither can be in the other
_KEEPS = (Duty.COLUMN, Duty.BEAM, Duty.BRACE, Duty.FOUNDATION, Duty.DECK, Duty.WALL)


def shared_volumes(carriers: Sequence[Carrier], pairs: Iterable[tuple[int, int]]) -> dict[int, float]:
    """For each carrier, the share of its volume that lies within one that takes precedence."""

    def rank(index: int) -> tuple[float, int]:
        carrier = carriers[index]
        bearing_wall = carrier.duty is Duty.WALL and carrier.bearing
        return _KEEPS.index(carrier.duty) - 1.5 * bearing_wall, index

    lost: dict[int, float] = defaultdict(float)
    taken: dict[int, list[Region]] = defaultdict(list)
    for keeper, loser in sorted((sorted(pair, key=rank) for pair in pairs), key=lambda pair: rank(pair[0])):
        one, other = carriers[keeper], carriers[loser]
        if min(one.body.top, other.body.top) - max(one.body.bottom, other.body.bottom) < 0.005 - NOISE:
            continue
        if not other.body.mesh.volume or not one.core.intersects(other.plan):
            continue
        region = overlap(one.plan, other.plan)
        if earlier := [part for part in taken[loser] if part.intersects(region)]:
            region = without(region, union(earlier))
        if region.is_empty:
            continue
        points = plan_points(region)
        (low, high), (other_low, other_high) = one.levels(points), other.levels(points)
        depth = float(np.maximum(np.minimum(high, other_high) - np.maximum(low, other_low), 0).mean())
        lost[loser] += region.area * depth * one.solidity * other.solidity / other.body.mesh.volume
        if depth > 0.9 * float((other_high - other_low).mean()) + NOISE:
            taken[loser].append(region)
    return {index: min(share, 1.0) for index, share in lost.items() if share > 1e-6}


def cast_in(bars: Sequence[Body], hosts: Sequence[Body]) -> list[Body]:
    """Anchor rails, conduits and lattice girders: slim bars that lie within a wall or a slab."""
    tree, found = shapely.STRtree([host.hull for host in hosts]), []
    for bar in (bar for bar in bars if bar.sizes[2] < 0.07 and bar.sizes[1] < 0.11):
        around = [
            h.plan
            for h in (hosts[n] for n in tree.query(bar.hull))
            if min(h.top, bar.top) - max(h.bottom, bar.bottom) > 0.15 * bar.height
            and (h.is_level_deck or h.form is Form.UPRIGHT)
        ]
        if around and overlap(bar.hull, grown(union(around), 0.01)).area > 0.8 * bar.hull.area:
            found.append(bar)
    return found


def casings(bars: Sequence[Body]) -> dict[Body, list[Body]]:
    """Bars that wrap other bars for most of their length, or repeat one, with what they wrap."""
    inside: dict[Body, list[Body]] = defaultdict(list)
    for first, second in zip(*near_bodies(bars, 0, _WIDEST_CASING), strict=True):
        inner, outer = sorted(
            (bars[first], bars[second]), key=lambda bar: (round(bar.sizes[1] * bar.sizes[2], 4), bar.id)
        )
        if abs(inner.axes[0] @ outer.axes[0]) < 0.999 or outer.sizes[1] > 1.6 * inner.sizes[1] + 0.2:
            continue
        own, wrapped = (bar.mesh.vertices @ outer.axes.T for bar in (outer, inner))
        shared = np.minimum(own.max(axis=0), wrapped.max(axis=0)) - np.maximum(own.min(axis=0), wrapped.min(axis=0))
        if (shared > 0.8 * np.ptp(wrapped, axis=0)).all():
            inside[outer].append(inner)
    return {outer: bars for outer, bars in inside.items() if sum(bar.sizes[0] for bar in bars) > 0.7 * outer.sizes[0]}
