"""What stands under the bearings, and what each part of it rests on."""

from collections.abc import Mapping, Sequence

import numpy as np
import shapely

from ..bodies import Body, Kind
from ..planar import overlap
from .records import Part, Unit
from .seats import is_pad

_CONTACT = 0.15
_UNMODELLED_PLINTH = 0.5


def resting(lower: Sequence[Body]) -> dict[Body, tuple[Body, ...]]:
    """What each rests on. A tie beam or a wing wall hangs on what it touches; what is lowest has nothing."""
    tree, below = shapely.STRtree([body.hull for body in lower]), {}
    for body in lower:
        reach = _UNMODELLED_PLINTH if is_pad(body) else _CONTACT
        near = [lower[n] for n in tree.query(body.hull, "dwithin", 0.05)]
        near = [one for one in near if one.bottom < body.bottom - 0.01 and one.top > body.bottom - reach]
        under = [one for one in near if overlap(body.hull, one.plan).area > 0.1 * min(body.hull.area, one.hull.area)]
        # A column that is drawn down into its footing does not also stand on the piles.
        direct = [
            one
            for one in under
            if not any(o.bottom > one.bottom + 0.01 and o.top >= one.top and o.hull.contains(one.hull) for o in under)
        ]
        below[body] = tuple(sorted(direct or near, key=lambda one: one.id))
        if is_pad(body) and len(below[body]) > 1:
            below[body] = (max(below[body], key=lambda one: one.bottom),)
    return below


def lower_parts(
    below: Mapping[Body, tuple[Body, ...]], units: Sequence[Unit], hints: Mapping[int, Part]
) -> dict[int, Part]:
    seats = [seat for unit in units for row in unit.seats for seat in row if seat.body]
    parts = {seat.body.id: Part.BEARING for seat in seats if seat.body and seat.is_bearing}
    ends = [(u.lines[0].supports[0] - u.ends[0], u.lines[0].supports[-1] + u.ends[1]) for u in units] or [(0, 0)]
    first, last = np.min(ends), np.max(ends)
    reach = min(3, (last - first) / 4) + max((u.lines[-1].t - u.lines[0].t for u in units), default=0) * max(
        (np.tan(np.radians(u.skew)) for u in units), default=0
    )
    above: dict[Body, list[Body]] = {body: [] for body in below}
    for body, supports in below.items():
        for support in supports:
            above[support].append(body)
    loaded = {seat.body for seat in seats}
    for body in sorted(below, key=lambda body: -body.bottom):
        carried = {parts.get(one.id) for one in above[body] if one in loaded}
        seated = body in loaded or bool(carried & {Part.BEARING, Part.ATTACHMENT})
        if carried:
            loaded.add(body)
        at_end = not first + reach < body.hull.centroid.x < last - reach
        parts[body.id] = hints.get(body.id) or parts.get(body.id) or _part(body, below[body], carried, seated, at_end)
    return parts


def _part(body: Body, supports: Sequence[Body], carried: set[Part | None], seated: bool, at_end: bool) -> Part:
    width = body.hull.bounds[3] - body.hull.bounds[1]
    if is_pad(body) and supports:
        return Part.ATTACHMENT
    if carried & {Part.PILE_CAP} or (carried & {Part.PIER, Part.ABUTMENT} and _is_slender(body) and not supports):
        return Part.PILE
    if seated and supports and width > 1.5 * body.height and body.height < 3.5 and not _is_base(supports[0], body):
        return Part.CAP_BEAM
    if not seated and (body.kind is Kind.FOUNDATION or (carried - {Part.CAP_BEAM} and not _is_slender(body))):
        return Part.PILE if _is_slender(body) else Part.PILE_CAP if any(map(_is_slender, supports)) else Part.FOOTING
    if at_end and not _is_slender(body):
        return (
            Part.APPROACH
            if body.is_level_deck and body.sizes[2] < 0.5 < body.sizes[1] / 3 and not seated
            else Part.ABUTMENT
        )
    return Part.PIER if seated or carried else Part.CROSS_BEAM if len(supports) > 1 else Part.ATTACHMENT


def _is_slender(body: Body) -> bool:
    return bool(body.height > 1.5 * np.sqrt(body.hull.area) and body.hull.length**2 < 24 * body.hull.area)


def _is_base(support: Body, body: Body) -> bool:
    return bool(support.hull.area > 1.2 * body.hull.area and support.height < 1.5 * body.height)
