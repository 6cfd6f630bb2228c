"""The carriageway and the footways, from the top of a section through the deck."""

from collections.abc import Mapping, Sequence

import numpy as np

from ..bodies import Body, Kind
from ..planar import Array
from ..solids import levels
from .layers import depth_of
from .records import Part, Roadway, Stretch, Unit

_STEP = 0.01
_KERB = 0.1  # a smaller step is driven over
_NARROWEST_ROAD, _NARROWEST_FOOTWAY = 2.5, 0.6


def upper_part(body: Body, road: float) -> Part:
    """Of a long body on the deck, whose top is `road` above the carriageway."""
    width = body.plan.area / max(body.hull.bounds[2] - body.hull.bounds[0], 1e-6)
    if body.kind is Kind.RAILING or road > 0.55 or (road > _KERB and width < _NARROWEST_FOOTWAY + 0.15):
        return Part.BARRIER
    return Part.FOOTWAY if road > _KERB else Part.SURFACING


def find_roadway(unit: Unit, on_top: Sequence[Body], hints: Mapping[int, Part]) -> tuple[Roadway, dict[int, Part]]:
    """At the middle of the span with the widest carriageway; with the parts of the bodies that lie there."""
    supports = np.mean([line.supports for line in unit.lines], axis=0)
    structure = [*unit.decks, *dict.fromkeys(body for line in unit.lines for body in line.bodies)]
    found = [_at(float(s), structure, on_top, hints) for s in (supports[1:] + supports[:-1]) / 2 + 0.013]
    roadway = max((one for one, _ in found), key=lambda one: sum(end - start for start, end in one.carriageways))
    return roadway, {number: part for _, parts in found for number, part in parts.items()}


def _at(
    s: float, structure: Sequence[Body], on_top: Sequence[Body], hints: Mapping[int, Part]
) -> tuple[Roadway, dict[int, Part]]:
    def crossing(bodies: Sequence[Body]) -> list[Body]:
        return [body for body in bodies if body.hull.bounds[0] < s < body.hull.bounds[2]]

    structure = crossing(structure) or list(structure)
    first, last = min(b.hull.bounds[1] for b in structure), max(b.hull.bounds[3] for b in structure)
    upper = [b for b in crossing(on_top) if b.hull.bounds[1] < last + 0.05 and b.hull.bounds[3] > first - 0.05]
    first, last = (
        min([first, *(b.hull.bounds[1] for b in upper if _is_flat(b))]),
        max([last, *(b.hull.bounds[3] for b in upper if _is_flat(b))]),
    )
    t = np.arange(first + _STEP / 2, last, _STEP)
    points = np.column_stack([np.full(len(t), s), t])
    found = {body: levels(body.mesh, points) for body in (*structure, *upper)}
    for body in (body for body in upper if body.kind is Kind.RAILING):  # it stops a wheel between its posts too
        across = (t > body.hull.bounds[1]) & (t < body.hull.bounds[3]) & (np.ptp(body.hull.bounds[1::2]) < 1)
        found[body] = found[body][0], np.where(across, body.top, found[body][1])
    tops = np.max([high for _, high in found.values()], axis=0)
    if not np.isfinite(tops).any():
        return Roadway((first, last), ((first, last),), (), False, ()), {}
    tops = np.interp(t, t[np.isfinite(tops)], tops[np.isfinite(tops)])
    flats = _flats(tops)
    named = np.any(
        [np.isfinite(found[b][1]) for b in upper if hints.get(b.id) is Part.FOOTWAY] or [t < -np.inf], axis=0
    )
    wide = [one for one in flats if _width(one) >= _NARROWEST_ROAD and named[one].mean() < 0.5]
    roads = [one for one in wide if not _is_raised(one, flats, tops)] or wide or [slice(0, len(t))]
    on_road = np.r_[tuple(roads)]
    road = np.interp(t, t[on_road], tops[on_road])
    walks = [
        one
        for one in flats
        if one not in roads and _width(one) >= _NARROWEST_FOOTWAY and np.mean((tops - road)[one]) < 0.55
    ]

    def stretch(one: slice) -> Stretch:
        return round(float(t[one][0] - _STEP / 2), 3), round(float(t[one][-1] + _STEP / 2), 3)

    parts = {
        b.id: upper_part(b, float(np.max((found[b][1] - road)[np.isfinite(found[b][1])], initial=-1))) for b in upper
    }
    middle = on_road[len(on_road) // 2]
    layers = [
        (b.id, float(found[b][1][middle] - found[b][0][middle])) for b in upper if np.isfinite(found[b][1][middle])
    ]
    kerbed = bool(roads[0].start > 0 and roads[-1].stop < len(t))
    return Roadway((first, last), tuple(map(stretch, roads)), tuple(map(stretch, walks)), kerbed, tuple(layers)), parts


def _is_flat(body: Body) -> bool:
    return bool(body.hull.bounds[3] - body.hull.bounds[1] > 2.5 * depth_of(body))


def _width(one: slice) -> float:
    return float((one.stop - one.start) * _STEP)


def _flats(tops: Array) -> list[slice]:
    """The stretches without a kerb, or the sloping face of a barrier."""
    steep = np.flatnonzero(np.abs(np.diff(tops)) > 0.3 * _STEP)
    breaks = [0]
    for group in np.split(steep, np.flatnonzero(np.diff(steep) > 1) + 1) if len(steep) else ():
        if abs(tops[group[-1] + 1] - tops[group[0]]) > _KERB:
            breaks += [int(group[0]) + 1, int(group[-1]) + 1]
    return [slice(start, end) for start, end in zip(breaks[::2], [*breaks[1::2], len(tops)], strict=True)]


def _is_raised(one: slice, flats: Sequence[slice], tops: Array) -> bool:
    """Whether it stands a kerb above a wide neighbour."""
    return any(
        _width(other) >= _NARROWEST_ROAD and (
            (0 <= other.start - one.stop < 60 and tops[one.stop - 1] > tops[other.start] + _KERB)
            or (0 <= one.start - other.stop < 60 and tops[one.start] > tops[other.stop - 1] + _KERB)
        )
        for other in flats
    )  # fmt: skip
