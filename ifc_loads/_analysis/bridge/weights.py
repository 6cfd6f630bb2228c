"""Lays the weight of the superstructure on the units that carry it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ifc_loads_geometry.bridge import SEGMENTS, Bridge, Part, Unit
from ifc_loads_geometry.bridge.records import SPANNING
from ifc_loads_geometry.planar import Array
from ifc_loads_geometry.solids import lumps

from ..._loads.jtgd60.actions import Actions
from .traffic import Deck

_PAST_THE_END, _PAST_THE_EDGE = 0.3, 2.5  # m; what lies further off a unit is not on it


@dataclass(frozen=True, eq=False)
class Laid:
    """Points (s, t, kN) on each unit. What lies beyond the abutments rests on the approaches."""

    structure: list[Array]
    surfacing: list[Array]
    on_approaches: float
    stranded: dict[int, float]


def supports_at(unit: Unit, offsets: Array) -> Array:
    """(offset, support): the stations at which the supports cross these offsets."""
    across, stations = np.array([line.t for line in unit.lines]), np.array([line.supports for line in unit.lines])
    slopes = (stations[-1] - stations[0]) / max(across[-1] - across[0], 1e-9)
    within = np.column_stack([np.interp(offsets, across, column) for column in stations.T])
    return within + np.outer(offsets - np.clip(offsets, across[0], across[-1]), slopes)


def lay_weights(bridge: Bridge, weights: Mapping[int, float]) -> Laid:
    units, stranded, on_approaches = bridge.units, {}, 0.0
    points: list[tuple[list[Array], list[Array]]] = [([np.empty((0, 3))], [np.empty((0, 3))]) for _ in units]
    spanning = {body for unit in units if unit.form == "girder" for line in unit.lines for body in line.bodies}
    for body in (body for body in bridge.carried if weights.get(body.id)):
        own, part = lumps(body.mesh) * [1, 1, weights[body.id]], bridge.parts[body.id]
        distances = np.array([_distance(unit, own) for unit in units])
        nearest, is_on = (
            distances.argmin(axis=0),
            distances.min(axis=0) < (np.inf if body in spanning else _PAST_THE_END),
        )
        for number in np.unique(nearest[is_on]):
            points[number][part not in SPANNING].append(own[is_on & (nearest == number)])
        first, last = supports_at(units[0], own[:, 1])[:, 0], supports_at(units[-1], own[:, 1])[:, -1]
        beyond = ~is_on & ((own[:, 0] < first) | (own[:, 0] > last)) & (part is not Part.GIRDER)
        on_approaches += float(own[beyond, 2].sum())
        if (lost := float(own[~is_on & ~beyond, 2].sum())) > 1e-6:
            stranded[body.id] = lost
    structure, surfacing = ([np.concatenate(pair[side]) for pair in points] for side in (0, 1))
    return Laid(structure, surfacing, on_approaches, stranded)


def _distance(unit: Unit, points: Array) -> Array:
    """How far off its ends each point lies; a point beside it is a little off, so that the nearer deck wins."""
    ends = np.array([line.supports[[0, -1]] for line in unit.lines])
    if points[:, 0].min() > ends.max() + 20 or points[:, 0].max() < ends.min() - 20:
        return np.full(len(points), np.inf)
    supports, (left, right) = supports_at(unit, points[:, 1]), unit.roadway.edges
    along = np.maximum(supports[:, 0] - unit.ends[0] - points[:, 0], points[:, 0] - supports[:, -1] - unit.ends[1])
    beside = np.maximum(left - points[:, 1], points[:, 1] - right).clip(0)
    return along.clip(0) + beside * _PAST_THE_END / _PAST_THE_EDGE + 1e-6 * along


def allowances(unit: Unit, actions: Actions) -> Array:
    """Points for the surfacing and the barriers that the model lacks."""
    (left, right), (first, last) = unit.roadway.edges, actions.road
    edges = np.linspace(first, last, 9)
    offsets = np.r_[(edges[1:] + edges[:-1]) / 2, left + 0.25, right - 0.25]
    per_metre = np.r_[np.diff(edges) * actions.surfacing, actions.barriers, actions.barriers]
    supports, count = supports_at(unit, offsets), 10 * SEGMENTS * len(unit.spans)
    start, length = supports[:, 0] - unit.ends[0], supports[:, -1] - supports[:, 0] + sum(unit.ends)
    stations = start[:, None] + length[:, None] * (np.arange(count) + 0.5) / count
    return np.column_stack([stations.ravel(), np.repeat(offsets, count), np.repeat(per_metre * length / count, count)])


def as_samples(unit: Unit, deck: Deck, cases: Sequence[Array]) -> Array:
    """(case, segment, sample, knot): the loads at the samples of the surfaces that stand for points."""
    count, found = SEGMENTS * len(unit.spans), []
    for points in cases:
        supports = supports_at(unit, points[:, 1])
        place = SEGMENTS * ((points[:, :1] - supports[:, :-1]) / np.diff(supports)).clip(0, 1).sum(axis=1)
        segment = np.minimum(place.astype(int), count - 1)
        x = place - segment
        parabolas = np.array([(1 - x) * (1 - 2 * x), 4 * x * (1 - x), x * (2 * x - 1)]) * points[:, 2]
        shares = deck.shares(points[:, 1])
        sums = [[np.bincount(segment, along * across, count) for across in shares] for along in parabolas]
        found.append(np.transpose(sums, (2, 0, 1)))
    return np.array(found)
