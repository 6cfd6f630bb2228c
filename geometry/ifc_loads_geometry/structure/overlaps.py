"""Volume that two carriers share, so that it can be weighed once."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

import numpy as np

from ..faces import plan_points
from ..planar import Region, overlap, union, without
from ..tolerances import NOISE
from .carriers import Carrier, Duty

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
