"""Where members meet, and which of two rests on the other."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..meshes import cross
from ..planar import Array
from ..tolerances import NOISE
from .carriers import Carrier, Duty
from .members import Member

_PARALLEL = 0.97
_THICKEST_FLOOR = 1.3  # columns stop under a slab or a beam, and go on above it


@dataclass(frozen=True)
class Meeting:
    """Two carriers, by index, with the station on each where their axes come closest."""

    members: tuple[int, int]
    stations: tuple[float, float]
    at_end: tuple[bool, bool]
    upper: int | None  # the one that rests on the other; None for a splice or a mitre


def meeting(carriers: Sequence[Carrier], first: int, second: int, gap: float) -> Meeting | None:
    one, other = carriers[first].member, carriers[second].member
    assert one and other
    if carriers[first].duty is carriers[second].duty is Duty.COLUMN and abs(one.axes[0] @ other.axes[0]) > _PARALLEL:
        return _stacked(carriers, first, second)
    if separation(one, other) > gap or (stations := _closest(one, other)) is None:
        return None
    at_end = _is_end(one, stations[0], other), _is_end(other, stations[1], one)
    side = _resting(carriers[first], carriers[second], stations, at_end)
    return Meeting((first, second), stations, at_end, None if side is None else (first, second)[side])


def separation(one: Member, other: Member) -> float:
    """The clear gap between the boxes around two members, by separating axes."""
    (centre, half), (other_centre, other_half) = one.box, other.box
    crossed = cross(one.axes[:, None], other.axes).reshape(9, 3)
    sizes = np.linalg.norm(crossed, axis=1)
    axes = np.vstack([one.axes, other.axes, crossed[sizes > 1e-3] / sizes[sizes > 1e-3, None]])
    reach = np.abs(axes @ one.axes.T) @ half + np.abs(axes @ other.axes.T) @ other_half
    return float((np.abs(axes @ (other_centre - centre)) - reach).max())


def _stacked(carriers: Sequence[Carrier], first: int, second: int) -> Meeting | None:
    lower, upper = sorted((first, second), key=lambda index: carriers[index].body.bottom)
    below, above = carriers[lower].member, carriers[upper].member
    assert below and above
    offset = above.start - below.point(below.length)
    reach = (below.section.depth + above.section.depth) / 2
    if not -0.6 < offset[2] < _THICKEST_FLOOR or np.linalg.norm(offset[:2]) > reach:
        return None
    return Meeting((lower, upper), (below.length, 0.0), (True, True), upper)


def _closest(one: Member, other: Member) -> tuple[float, float] | None:
    """Stations may lie a little beyond an end: a beam stops at a column's face, but spans to its axis."""
    cosine, offset = float(one.axes[0] @ other.axes[0]), other.start - one.start
    slack = max(one.section.depth, other.section.depth, one.section.width, other.section.width) + 0.1
    if abs(cosine) < _PARALLEL:
        along, other_along = float(offset @ one.axes[0]), float(offset @ other.axes[0])
        station = (along - cosine * other_along) / (1 - cosine**2)
        other_station = station * cosine - other_along
        if -slack <= station <= one.length + slack and -slack <= other_station <= other.length + slack:
            return station, other_station
    ends: Array = one.station(other.point(np.array([0, other.length])))
    low, high = max(ends.min(), 0.0), min(ends.max(), one.length)
    if abs(cosine) >= _PARALLEL and high - low > 2 * slack:
        return None  # side by side
    station = float(np.clip((low + high) / 2, -slack, one.length + slack))
    return station, float(np.clip(other.station(one.point(station)), -slack, other.length + slack))


def _is_end(member: Member, station: float, other: Member) -> bool:
    reach = float(np.abs(other.axes[1:] @ member.axes[0]) @ other.box[1][1:]) + 0.2
    return min(station, member.length - station) < min(reach, member.length / 3) - NOISE


def _resting(one: Carrier, other: Carrier, stations: tuple[float, float], at_end: tuple[bool, bool]) -> int | None:
    """0 if the first rests on the second, and 1 for the reverse."""
    assert one.member and other.member
    pair, members = (one, other), (one.member, other.member)
    for side in (0, 1):
        own, against = pair[side], pair[1 - side]
        if own.duty is Duty.COLUMN and against.duty is not Duty.COLUMN:
            standing = at_end[side] and stations[side] < members[side].length / 2 and against.duty is Duty.BEAM
            return side if standing and against.body.bottom < own.body.bottom - 0.02 else 1 - side
        if own.duty is Duty.BRACE and against.duty is Duty.BEAM:
            return side if stations[side] < members[side].length / 2 else 1 - side
    spot = one.member.point(stations[0])[None, :2]
    (low, high), (other_low, other_high) = (np.ravel(carrier.levels(spot)) for carrier in pair)
    if low > other_high - 0.03 + NOISE or other_low > high - 0.03 + NOISE:
        return 0 if low > other_low + NOISE else 1
    if at_end[0] != at_end[1]:
        return at_end.index(True)
    depths = round(high - low, 2), round(other_high - other_low, 2)
    if abs(one.member.axes[0, :2] @ other.member.axes[0, :2]) > 0.7:
        return None
    if max(depths) > 1.1 * min(depths) + NOISE:
        return int(depths[0] > depths[1])
    return None if at_end[0] else int(round(one.member.length, 2) < round(other.member.length, 2))
