"""Where a girder rests, and where it is jointed."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely

from ..bodies import Body
from ..planar import Array, overlap, pieces
from ..solids import levels
from .layers import Run, points_in
from .records import Part, Seat

_UNMODELLED = 0.6  # the tallest bearing and plinth that a model may leave out
_ONE_SUPPORT = 2.0  # seats within this length of each other share a pier
_NEVER_SEATS = (Part.PILE_CAP, Part.FOOTING, Part.APPROACH, Part.ATTACHMENT)


@dataclass(frozen=True, eq=False)
class Contact:
    seat: Seat
    points: Array  # in plan
    gap: float
    girder: Body


@dataclass(frozen=True, eq=False)
class Seated:
    """A girder between two joints, with its contacts by support."""

    run: Run
    supports: list[list[Contact]]
    is_cut: tuple[bool, bool] = (False, False)  # at its start and its end, where the solid itself runs on


def is_pad(body: Body) -> bool:
    """A bearing, a plate or a plinth."""
    left, bottom, right, top = body.hull.bounds
    strip = body.height <= 0.15 and body.hull.area <= 0.8 * max(top - bottom, right - left)
    return bool(strip or (body.height <= 0.6 and body.sizes[0] <= 1.8))


def seated(
    run: Run, lower: Sequence[Body], tree: shapely.STRtree, hints: Mapping[int, Part], continuity: str
) -> list[Seated]:
    contacts = [
        contact
        for girder in run.bodies
        for n in tree.query(girder.hull, "intersects")
        if hints.get(lower[n].id) not in _NEVER_SEATS
        for contact in _contacts(girder, lower[n], hints.get(lower[n].id) is Part.BEARING or is_pad(lower[n]))
    ]
    chains = [[run.bodies[0]]]
    for before, after in pairwise(run.bodies):
        if continuity != "continuous" and _is_joint(before, after, contacts):
            chains.append([])
        chains[-1].append(after)
    found = [
        Seated(Run(tuple(chain)), _supports([c for c in contacts if c.girder in chain], hints)) for chain in chains
    ]
    if continuity == "simple":
        return [
            Seated(one.run, one.supports[n : n + 2], (n > 0, n + 2 < len(one.supports)))
            for one in found
            for n in range(max(len(one.supports) - 1, 1))
        ]
    return found


def _contacts(girder: Body, body: Body, is_bearing: bool) -> Iterator[Contact]:
    if body.top < girder.bottom - _UNMODELLED:
        return
    for shared in pieces(overlap(girder.plan, body.plan)):
        left, bottom, right, top = shared.bounds
        points = points_in(
            shared, int(np.clip((right - left) / 0.1, 7, 40)), int(np.clip((top - bottom) / 0.04, 5, 250))
        )
        (soffit, crown), (foot, head) = levels(girder.mesh, points), levels(body.mesh, points)
        known = np.isfinite(soffit) & np.isfinite(head)
        if not known.any():
            continue
        points, soffit, crown, foot, head = (values[known] for values in (points, soffit, crown, foot, head))
        # Only the webs rest: a back wall may well reach up to the flanges.
        gaps = np.where(
            (crown - soffit > 0.7 * (crown - soffit).max()) & (foot < soffit - 0.005), soffit - head, np.inf
        )
        gaps = np.maximum(gaps, 0)
        if gaps.min() > _UNMODELLED:
            continue
        touching = gaps < gaps.min() + 0.15
        low, high = points[touching].min(axis=0), points[touching].max(axis=0)
        (s, t), size = points[touching].mean(axis=0), (high[0] - low[0] + 0.05, high[1] - low[1] + 0.04)
        if is_bearing and body.sizes[0] <= 1.8:
            left, bottom, right, top = body.hull.bounds
            (s, t), size = body.hull.centroid.coords[0], (right - left, top - bottom)
        seat = Seat(float(s), float(t), float(np.median(soffit[touching])), size, body, is_bearing)
        yield Contact(seat, points[touching], float(gaps.min()), girder)


def _is_joint(before: Body, after: Body, contacts: Sequence[Contact]) -> bool:
    """Two girders that meet over a pier are jointed there, unless they share its bearings."""
    s = shapely.get_coordinates(shapely.shortest_line(before.hull.centroid, after.hull))[-1, 0]
    near = [
        contact for contact in contacts if abs(contact.seat.s - s) < _ONE_SUPPORT + np.ptp(after.hull.bounds[1::2]) / 2
    ]
    near = [contact for contact in near if contact.seat.is_bearing] or near
    first, second = ({c.seat.body for c in near if c.girder is girder} for girder in (before, after))
    return bool(first and second and not (first & second and near[0].seat.is_bearing))


def _supports(contacts: Sequence[Contact], hints: Mapping[int, Part]) -> list[list[Contact]]:
    rows: list[list[Contact]] = []
    for contact in sorted(contacts, key=lambda one: one.seat.s):
        last = rows[-1][-1].seat if rows else None
        if last is None or contact.seat.s - last.s > _ONE_SUPPORT + abs(contact.seat.t - last.t):
            rows.append([])
        rows[-1].append(contact)
    return [_bearing_alone(row, hints) for row in rows]


def _bearing_alone(row: Sequence[Contact], hints: Mapping[int, Part]) -> list[Contact]:
    """Of a stack of plates and plinths the bearing counts, and without one whatever comes closest."""
    pads = [contact for contact in row if contact.seat.is_bearing]
    if not pads:
        least = min(contact.gap for contact in row)
        return [contact for contact in row if contact.gap < least + 0.1]
    kept: list[Contact] = []
    for contact in sorted(
        pads, key=lambda c: (hints.get(c.seat.body.id if c.seat.body else 0) is not Part.BEARING, c.gap)
    ):
        seat = contact.seat
        if all(
            abs(seat.s - k.seat.s) > k.seat.size[0] / 2 or abs(seat.t - k.seat.t) > k.seat.size[1] / 2 for k in kept
        ):
            kept.append(contact)
    return sorted(kept, key=lambda contact: contact.seat.t)
