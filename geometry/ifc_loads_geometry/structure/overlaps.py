"""Volume that two carriers share, so that it can be weighed once."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

import numpy as np

from ..bodies import Body
from ..faces import plan_points
from ..planar import EMPTY, Region, near_pairs, overlap, union, without
from .carriers import Carrier, Duty

_KEEPS = (Duty.COLUMN, Duty.BEAM, Duty.BRACE, Duty.FOUNDATION, Duty.DECK, Duty.WALL)


def shared_volumes(carriers: Sequence[Carrier], pairs: Iterable[tuple[int, int]]) -> dict[int, float]:
    """For each carrier, the share of its volume that lies within one that takes precedence."""

    def rank(index: int) -> tuple[float, int]:
        carrier = carriers[index]
        bearing_wall = carrier.duty is Duty.WALL and carrier.bearing
        return _KEEPS.index(carrier.duty) - 1.5 * bearing_wall, index

    lost: dict[int, float] = defaultdict(float)
    taken: dict[int, Region] = defaultdict(lambda: EMPTY)
    for keeper, loser in sorted((sorted(pair, key=rank) for pair in pairs), key=lambda pair: rank(pair[0])):
        one, other = carriers[keeper], carriers[loser]
        if min(one.body.top, other.body.top) - max(one.body.bottom, other.body.bottom) < 0.005:
            continue
        if not other.body.mesh.volume or (region := without(overlap(one.plan, other.plan), taken[loser])).is_empty:
            continue
        points = plan_points(region)
        (low, high), (other_low, other_high) = one.levels(points), other.levels(points)
        depth = float(np.maximum(np.minimum(high, other_high) - np.maximum(low, other_low), 0).mean())
        lost[loser] += region.area * depth * _solidity(one) * _solidity(other) / other.body.mesh.volume
        if depth > 0.9 * float((other_high - other_low).mean()):
            taken[loser] = union([taken[loser], region])
    return {index: min(share, 1.0) for index, share in lost.items() if share > 1e-6}


def _solidity(carrier: Carrier) -> float:
    """How much of the space between its underside and its top is material."""
    if carrier.member:
        section = carrier.member.section
        return min(
            section.area / (carrier.plan.area if carrier.member.is_upright else section.width * section.depth), 1.0
        )
    low, high = carrier.levels(plan_points(carrier.plan))
    return min(carrier.body.mesh.volume / max(carrier.plan.area * float((high - low).mean()), 1e-9), 1.0)


def casings(bars: Sequence[Body]) -> dict[Body, list[Body]]:
    """Bars that wrap other bars for most of their length, or repeat one, with what they wrap."""
    inside: dict[Body, list[Body]] = defaultdict(list)
    for first, second in zip(*near_pairs((bar.hull for bar in bars), 0), strict=True):
        inner, outer = sorted(
            (bars[first], bars[second]), key=lambda bar: (round(bar.sizes[1] * bar.sizes[2], 4), bar.id)
        )
        if abs(inner.axes[0] @ outer.axes[0]) < 0.999 or outer.sizes[1] > 1.6 * inner.sizes[1] + 0.2:
            continue
        own, wrapped = (bar.mesh.vertices @ outer.axes.T for bar in (outer, inner))
        slack = np.array([0.1 * inner.sizes[0], 0.012, 0.012])
        if (wrapped.min(axis=0) > own.min(axis=0) - slack).all() and (
            wrapped.max(axis=0) < own.max(axis=0) + slack
        ).all():
            inside[outer].append(inner)
    return {outer: bars for outer, bars in inside.items() if sum(bar.sizes[0] for bar in bars) > 0.7 * outer.sizes[0]}
