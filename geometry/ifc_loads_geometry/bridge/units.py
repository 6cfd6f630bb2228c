"""Gathers girders into units, each with its deck, cross beams and seats."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import combinations, pairwise
from operator import call

import numpy as np
import shapely

from ..bodies import Body
from ..cores import shared_out
from ..planar import Array, Region, closed, groups, labels, overlap, union
from ..solids import levels
from ..structure.sections import runs_at, turned
from .layers import Layers, depth_of, points_in
from .lines import Cutter, axes_of, line_of, slimmest
from .records import SEGMENTS, Line, Part, Roadway, Seat, Stretch, Unit
from .seats import Contact, Seated

_LINES_FOR_A_CORE = 2
_LONGEST_OVERHANG = 1.5
_TALLEST_HAUNCH = 0.15  # m; a model may leave one out between a girder and its deck
NO_ROAD = Roadway((0, 0), (), (), False, ())


def _stretch(girder: Seated) -> Stretch:
    first, last = (float(np.mean([c.seat.s for c in row])) for row in (girder.supports[0], girder.supports[-1]))
    return first, last


def find_units(girders: Sequence[Seated], layers: Layers, hints: Mapping[int, Part]) -> list[Unit]:
    """Their roadways are still to be found."""
    layer = _first_layer(layers.upper)
    cover = closed(union(body.plan for body in layer), 0.06)
    pairs = [(a, b) for (a, one), (b, other) in combinations(enumerate(girders), 2) if _are_joined(one, other, cover)]
    cut, units = Cutter(), []
    for group in groups(labels(len(girders), [a for a, _ in pairs], [b for _, b in pairs])):
        own = sorted((girders[n] for n in group), key=lambda girder: girder.run.plan.centroid.y)
        if unit := _unit(own, _over(own, layer), layers.between, hints, cut):
            units.append(unit)
    return sorted(units, key=lambda unit: (round(unit.lines[0].supports[0]), unit.lines[0].t))


def _are_joined(one: Seated, other: Seated, cover: Region) -> bool:
    """Side by side, and close or under one deck."""
    (first, last), (start, end) = _stretch(one), _stretch(other)
    if min(last, end) - max(first, start) < 0.5 * min(last - first, end - start):
        return False
    gap = shapely.shortest_line(one.run.plan, other.run.plan)
    across = shapely.LineString([((max(first, start) + min(last, end)) / 2, t) for _, t in gap.coords])
    return bool(gap.length < 0.8 or cover.contains(across) or (cover.is_empty and gap.length < 4 and one.run.width < 2))


def _first_layer(upper: Sequence[Body]) -> list[Body]:
    """The flat bodies that lie on the girders, and not on each other."""
    flat = [body for body in upper if body.hull.bounds[3] - body.hull.bounds[1] > 2.5 * depth_of(body)]
    tree, found = shapely.STRtree([body.hull for body in flat]), []
    for body in flat:
        points = points_in(body.plan)
        own = levels(body.mesh, points)[0]
        under = [levels(flat[n].mesh, points)[0] < own - 0.01 for n in tree.query(body.hull)]
        found += [body] * bool(np.any(under, axis=0).mean() < 0.5)
    return found


def _over(girders: Sequence[Seated], layer: Sequence[Body]) -> list[Body]:
    """Those of the layer that cover some of these girders' length, over them or beside them."""
    first, last = _stretch(girders[len(girders) // 2])
    plan = shapely.GeometryCollection([girder.run.plan for girder in girders]).convex_hull
    middle = overlap(plan, shapely.box(0.85 * first + 0.15 * last, -1e4, 0.15 * first + 0.85 * last, 1e4))
    return [body for body in layer if overlap(middle, body.plan).area > 0.05]


def _unit(
    girders: list[Seated], above: list[Body], between: list[Body], hints: Mapping[int, Part], cut: Cutter
) -> Unit | None:
    flaw = None
    count = max(len(girder.supports) for girder in girders)
    if any(len(girder.supports) != count for girder in girders):
        flaw, girders = (
            "its girders do not all rest on the same piers",
            [g for g in girders if len(g.supports) == count],
        )
    outlines = []
    for girder in girders:
        first, second = (np.mean([c.seat.s for c in row]) for row in girder.supports[:2])
        stations = [first + share * (second - first) for share in (0.42, 0.5, 0.58)]
        outlines.append(cut(girder.run.bodies, slimmest(girder.run.bodies, stations)))
    if any(outline.is_empty for outline in outlines):
        return None
    gaps = [after.bounds[0] - before.bounds[2] for before, after in pairwise(outlines)]
    decks = _decks(above, hints, is_open=max(gaps, default=0) > 0.15)
    if max(gaps, default=0) > 0.8 and not decks:
        flaw = flaw or "no deck is modelled on its girders"
    elif any(hints.get(deck.id) is Part.SURFACING for deck in decks):
        flaw = flaw or "its surfacing lies directly on the girders, and stands in for a deck"
    places = [(t, n, in_slab) for n, (axes, in_slab) in enumerate(map(axes_of, outlines)) for t in axes]
    if np.diff([t for t, *_ in places]).min(initial=1) < 0.1:
        return None
    extent = union(body.plan for body in (*decks, *(b for g in girders for b in g.run.bodies))).bounds[1::2]
    bounds = [extent[0], *((a[0] + b[0]) / 2 for a, b in pairwise(places)), extent[1]]
    cuts, seats = [], [list[Seat]() for _ in range(count)]
    for (t, n, in_slab), strip in zip(places, pairwise(bounds), strict=True):
        girder, alone = girders[n], sum(place[1] == n for place in places) == 1
        if alone and not decks:
            strip = min(strip[0], outlines[n].bounds[0]), max(strip[1], outlines[n].bounds[2])
        supports = np.array([_station(row, t) for row in girder.supports])
        if np.diff(supports).min() <= 1:
            return None
        cuts.append(partial(line_of, t, strip, girder.run.bodies, decks, supports, in_slab, cut))
        for row, own in zip(girder.supports, seats, strict=True):
            own += [seat for contact in row for seat in _seats(contact, strip, len(places) == 1) if seat not in own]
    bodies = [body for girder in girders for body in girder.run.bodies]
    lines = [line for line in shared_out(call, cuts, _LINES_FOR_A_CORE, bodies) if line]
    if len(lines) < len(cuts):
        return None
    ends = _overhangs(girders)
    if decks and np.median([_gap_under_deck(line) for line in lines]) > _TALLEST_HAUNCH:
        flaw = "something between its girders and the layer over them is missing, and so is its weight"
    planks = [
        not decks and a[1] != b[1] and line.middle.kind == "slab"
        for (a, b), line in zip(pairwise(places), lines, strict=False)
    ]
    plan = shapely.GeometryCollection([girder.run.plan for girder in girders]).convex_hull
    return Unit(
        form="girder",
        lines=tuple(lines),
        hinged=tuple(planks),
        seats=tuple(tuple(sorted(row, key=lambda seat: seat.t)) for row in seats),
        decks=tuple(decks),
        cross_beams=tuple(b for b in between if plan.contains(b.hull.centroid) and _is_cross_beam(b, lines, hints)),
        ends=ends,
        skew=max(_skew(row) for row in seats),
        roadway=NO_ROAD,
        flaw=flaw or _irregular(lines, ends),
    )


def _decks(above: list[Body], hints: Mapping[int, Part], is_open: bool) -> list[Body]:
    """Over girders that touch each other, a layer is surfacing unless it is named a deck."""
    named = [body for body in above if hints.get(body.id) is Part.DECK]
    layers = [body for body in above if hints.get(body.id) in (None, Part.SURFACING)]
    return named or ([b for b in layers if b.id not in hints] or layers if is_open else [])


def _gap_under_deck(line: Line) -> float:
    """At the middle of the first span."""
    whole, girder = (profiles[0][SEGMENTS // 2] for profiles in (line.profiles, line.precast or line.profiles))
    runs, top = runs_at(turned(whole.outline), line.t), girder.outline.bounds[3]
    return 0.0 if not runs else max(runs[-1][0] - top, 0.0)


def _station(row: Sequence[Contact], t: float) -> float:
    """Where a support crosses a line."""
    points = np.concatenate([[(c.seat.s, c.seat.t)] if _is_point(c) else c.points for c in row])
    if np.ptp(points[:, 1]) < 1.5:
        return float(points[:, 0].mean())
    return float(np.polyval(np.polyfit(points[:, 1], points[:, 0], 1), t))


def _is_point(contact: Contact) -> bool:
    return contact.seat.is_bearing and contact.seat.size[1] <= 1.8


def _seats(contact: Contact, strip: Stretch, is_spine: bool) -> list[Seat]:
    """A long contact is shared among the lines over it. Under a single line it is two seats, which hold its twist."""
    seat = contact.seat
    if _is_point(contact) or seat.size[1] < 1.0:
        return [seat] * bool(strip[0] - 1e-6 <= seat.t <= strip[1] + 1e-6)
    own = contact.points[(contact.points[:, 1] >= strip[0]) & (contact.points[:, 1] < strip[1])]
    halves = [own[own[:, 1] < seat.t], own[own[:, 1] >= seat.t]] if is_spine else [own]
    return [
        replace(
            seat,
            s=float(part[:, 0].mean()),
            t=float(part[:, 1].mean()),
            size=(seat.size[0], float(np.ptp(part[:, 1]) + 0.04)),
        )
        for part in halves
        if len(part)
    ]


def _overhangs(girders: Sequence[Seated]) -> Stretch:
    """Zero where the girder runs on into another span, as it does when the settings ask for simple spans."""
    girder = girders[len(girders) // 2]
    t = girder.run.plan.representative_point().y
    left, _, right, _ = girder.run.plan.intersection(shapely.LineString([(-1e5, t), (1e5, t)])).bounds
    before, after = _station(girder.supports[0], t) - left, right - _station(girder.supports[-1], t)
    return (0.0 if girder.is_cut[0] else max(before, 0)), (0.0 if girder.is_cut[1] else max(after, 0))


def _skew(row: Sequence[Seat]) -> float:
    points: Array = np.array([(seat.s, seat.t) for seat in row]).reshape(-1, 2)
    if not len(points) or np.ptp(points[:, 1]) < 0.5:
        return 0.0
    return float(np.degrees(np.arctan(abs(np.polyfit(points[:, 1], points[:, 0], 1)[0]))))


def _is_cross_beam(body: Body, lines: Sequence[Line], hints: Mapping[int, Part]) -> bool:
    if body.id in hints:
        return hints[body.id] is Part.CROSS_BEAM
    s = body.hull.centroid.x
    line = min(lines, key=lambda line: abs(line.t - body.hull.centroid.y))
    profile = [one for span in line.profiles for one in span][int(np.argmin(np.abs(line.stations - s)))]
    return bool(body.hull.bounds[3] - body.hull.bounds[1] > 0.4 and body.bottom < profile.soffit + 0.7 * profile.depth)


def _irregular(lines: Sequence[Line], ends: Stretch) -> str | None:
    if max(ends) > _LONGEST_OVERHANG + lines[0].middle.depth / 2:
        return "a girder runs far beyond its last support"
    for line in lines:
        centres = [(one.webs[0][0] + one.webs[-1][1]) / 2 for span in line.profiles for one in span[1:-1]]
        if np.ptp(centres) > 0.5:
            return "its girders do not follow one straight or circular axis"
    return None
