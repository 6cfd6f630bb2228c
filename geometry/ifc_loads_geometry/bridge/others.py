"""Arches, trusses and whatever else no grillage stands for: simple spans between the piers, for their loads alone."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np
import shapely

from ..bodies import Body, Form, Kind
from ..solids import levels
from .profiles import profile_of
from .records import SEGMENTS, SUPPORTING, Line, Part, Seat, Unit
from .records import Form as BridgeForm
from .seats import is_pad
from .units import NO_ROAD

_LEAST_RISE = 1 / 9  # of an arch; a haunched girder rises far less
_FLAWS = {"arch": "it is an arch", "truss": "it is a truss", "other": "no girders on supports were found"}


def special_parts(bodies: Sequence[Body], hints: Mapping[int, Part]) -> dict[int, Part]:
    """The ribs of an arch and the diagonals of a truss."""
    found = {body.id: hints[body.id] for body in bodies if hints.get(body.id) in (Part.ARCH, Part.TRUSS)}
    free = [body for body in bodies if body.id not in hints and body.kind not in (Kind.RAILING, Kind.FOUNDATION)]
    found |= {body.id: Part.ARCH for body in free if _is_arched(body)}
    lowest = min(body.bottom for body in bodies)
    diagonals = [
        body
        for body in free
        if body.form is Form.BAR and body.sizes[0] > 2 and body.bottom > lowest + 0.3
        if 0.25 < abs(body.axes[0, 2]) < 0.97 and abs(body.axes[0, 0]) > 0.2
    ]
    inclined = Part.ARCH if Part.ARCH in found.values() else Part.TRUSS
    return {body.id: inclined for body in diagonals if len(diagonals) >= 4} | found


def _is_arched(body: Body) -> bool:
    """Whether its underside climbs steeply, and curves, over a good length."""
    left, bottom, right, top = body.hull.bounds
    if right - left < 4 or body.height < _LEAST_RISE * (right - left) / 2:
        return False
    s = np.linspace(left, right, 27)[1:-1]
    low = levels(body.mesh, np.column_stack([s, np.full(25, (bottom + top) / 2)]))[0]
    if not np.isfinite(low).all():
        return False
    slopes = np.diff(low) / np.diff(s)
    curving = (np.diff(slopes) < -0.005).mean() > 0.3
    return bool(curving and np.ptp(low) > _LEAST_RISE * (right - left) / 2 and np.percentile(np.abs(slopes), 85) > 0.3)


def plain_units(bodies: Sequence[Body], hints: Mapping[int, Part], form: BridgeForm) -> tuple[list[Unit], list[Body]]:
    """The spans, and the bodies under them."""
    lower = _supports(bodies, hints)
    upper = [body for body in bodies if body not in lower]
    if not upper:
        return [], lower
    road = [
        body
        for body in upper
        if body.kind is not Kind.RAILING and hints.get(body.id) not in (Part.BARRIER, Part.ATTACHMENT)
    ] or upper
    left, right = min(b.hull.bounds[0] for b in road), max(b.hull.bounds[2] for b in road)
    widest = max(road, key=lambda body: body.plan.area)
    strip = widest.hull.bounds[1::2]
    heads = [body for body in lower if not any(o.top > body.top and o.hull.intersects(body.hull) for o in lower)]
    rows: list[list[Body]] = []
    for head in sorted((b for b in heads if left - 1 < b.hull.centroid.x < right + 1), key=lambda b: b.hull.centroid.x):
        if not rows or head.hull.centroid.x - rows[-1][-1].hull.centroid.x > 2.5:
            rows.append([])
        rows[-1].append(head)
    seats = [[_seat(body, t) for body in row for t in _across(body, len(row))] for row in rows]
    if len(seats) < 2:
        seats = [[Seat(s, t, widest.bottom, (0.3, 0.3), None, False) for t in strip] for s in (left, right)]
    section = profile_of(shapely.box(strip[0], widest.top - 1, strip[1], widest.top))
    units = []
    for n, pair in enumerate(pairwise(seats)):
        supports = np.array([np.mean([seat.s for seat in row]) for row in pair])
        line = Line(float(np.mean(strip)), strip, tuple(road), supports, ((section,) * (SEGMENTS + 1),), None)
        ends = (supports[0] - left) * (n == 0), (right - supports[1]) * (n == len(seats) - 2)
        units.append(Unit(form, (line,), (), tuple(map(tuple, pair)), (), (), ends, 0.0, NO_ROAD, _FLAWS[form]))
    return [unit for unit in units if unit.spans[0] > 1], lower


def _supports(bodies: Sequence[Body], hints: Mapping[int, Part]) -> list[Body]:
    """Short bodies that reach under everything long beside them."""
    length = max(b.hull.bounds[2] for b in bodies) - min(b.hull.bounds[0] for b in bodies)

    def is_long(body: Body) -> bool:
        chord = body.plan.area / max(body.hull.bounds[3] - body.hull.bounds[1], 1e-6)
        low_and_wide = body.kind is Kind.FOUNDATION or (chord < 0.25 * length and body.hull.area > chord**2)
        return body.id in hints or (chord > 2 and not low_and_wide and chord > 0.8 * body.height)

    named = [body for body in bodies if hints.get(body.id) in SUPPORTING]
    long = [body for body in bodies if body not in named and is_long(body)]
    tree, found = shapely.STRtree([body.hull for body in long]), named
    for body in (body for body in bodies if long and body not in long and body not in named):
        near = [long[n] for n in tree.query(body.hull, "dwithin", 0.5)] or [long[tree.nearest(body.hull)]]
        found += [body] * bool(body.bottom < min(one.bottom for one in near) - (0.02 if is_pad(body) else 0.3))
    return found


def _across(body: Body, count: int) -> list[float]:
    _, low, _, high = body.hull.bounds
    return [(low + high) / 2] if count > 1 else [low + (high - low) * share for share in (0.25, 0.75)]


def _seat(body: Body, t: float) -> Seat:
    return Seat(body.hull.centroid.x, t, body.top, (0.3, 0.3), body, False)
