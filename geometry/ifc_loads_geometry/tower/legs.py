"""Finds the legs among the bars of a lattice."""

from collections.abc import Sequence

import numpy as np
import shapely

from ..planar import Array
from ..structure import Member

_STEEP = 0.8  # the least rise of a leg per unit of its length
_SPLICE = 0.35  # m; a gap that splice plates may bridge
_TRIED_LEVELS = (0.11, 0.07, 0.16, 0.23, 0.31)


def find_legs(members: Sequence[Member]) -> list[list[int]]:
    """The bars of each leg from the bottom up, with the legs anticlockwise. Empty unless there are three or more."""
    steep = [n for n, member in enumerate(members) if member.axes[0, 2] > _STEEP]
    if len(steep) < 3:
        return []
    low, high = min(members[n].start[2] for n in steep), max(_head(members[n])[2] for n in steep)
    tried = (_legs_through(members, steep, low + share * (high - low)) for share in _TRIED_LEVELS)
    return max(tried, key=lambda legs: round(min((_rise(members, leg) for leg in legs), default=0.0), 1))


def _head(member: Member) -> Array:
    return member.point(member.length)


def _rise(members: Sequence[Member], leg: list[int]) -> float:
    return float(_head(members[leg[-1]])[2] - members[leg[0]].start[2])


def _at(member: Member, z: float) -> Array:
    return member.point((z - member.start[2]) / member.axes[0, 2])[:2]


def _legs_through(members: Sequence[Member], steep: list[int], z: float) -> list[list[int]]:
    """Legs are the heavy bars that are farthest from the middle and keep their bearing from it as they rise."""
    cut = [n for n in steep if members[n].start[2] <= z < _head(members[n])[2]]
    heaviest = max((members[n].section.area for n in cut), default=0.0)
    cut = [n for n in cut if members[n].section.area > 0.6 * heaviest]
    hull = shapely.multipoints([_at(members[n], z) for n in cut]).convex_hull if cut else shapely.Point()
    if hull.area < 0.02:
        return []
    centre = np.array(hull.centroid.coords[0])
    reach = {n: float(np.linalg.norm(_at(members[n], z) - centre)) for n in cut}
    bearings: dict[int, complex] = {}
    for n in sorted(cut, key=lambda n: _swerve(members[n], centre)):
        bearing = complex(*(_at(members[n], z) - centre)) / max(reach[n], 1e-9)
        if reach[n] > 0.9 * max(reach.values()) and all(abs(bearing - other) > 0.4 for other in bearings.values()):
            bearings[n] = bearing
    seeds = [n for n in sorted(bearings, key=lambda n: np.angle(bearings[n])) if _swerve(members[n], centre) < 0.08]
    if len(seeds) < 3:
        return []
    taken = set(seeds)
    return [
        [
            *_followed(members, steep, n, centre, taken, False)[::-1],
            n,
            *_followed(members, steep, n, centre, taken, True),
        ]
        for n in seeds
    ]


def _swerve(member: Member, centre: Array) -> float:
    """How far it leans out of the upright plane through the middle of the tower."""
    x, y = member.point(member.length / 2)[:2] - centre
    return float(abs(x * member.axes[0, 1] - y * member.axes[0, 0]) / max(np.hypot(x, y), 1e-6))


def _followed(
    members: Sequence[Member], steep: list[int], first: int, centre: Array, taken: set[int], upwards: bool
) -> list[int]:
    def end(member: Member) -> Array:
        return _head(member) if upwards else member.start

    chain, last = list[int](), members[first]
    while True:
        tip, onward = end(last), {}
        for n in (n for n in steep if n not in taken):
            member = members[n]
            station = float(member.station(tip))
            goes_on = (end(member)[2] - tip[2]) * (1 if upwards else -1) > 0.2
            if goes_on and -_SPLICE < station < member.length + _SPLICE and _swerve(member, centre) < 0.08:
                aside = float(np.linalg.norm(member.point(station) - tip))
                if aside < 0.05 + last.section.depth / 2:
                    onward[n] = aside + _swerve(member, centre)
        if not onward:
            return chain
        chain.append(min(onward, key=lambda n: onward[n]))
        taken.add(chain[-1])
        last = members[chain[-1]]
