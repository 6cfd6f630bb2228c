"""The effects on whatever depends on several seats at once, with the traffic that acts together on them."""

from collections.abc import Sequence

import numpy as np

from ifc_loads_geometry.bridge import Seat
from ifc_loads_geometry.planar import Array

from ..._loads.jtgd60.clauses import rule
from .effects import Effects, as_range
from .traffic import Lanes, pedestrian_envelope
from .unit import UnitAnalysis


def seat_effects(analyses: Sequence[UnitAnalysis], seats: Sequence[Seat], weights: Array, own: Array) -> Effects:
    """Of the responses `weights` (response, seat) @ reactions + `own`, the effect of the substructure's weight."""
    count, place = len(weights), {seat: n for n, seat in enumerate(seats)}
    fixed, ranges = np.zeros((5, count)), np.zeros((3, count, 2))
    roads: list[list[tuple[UnitAnalysis, Array]]] = []
    impact = 0.0
    for analysis in (one for one in analyses if any(seat in place for seat in one.grillage.seats)):
        mixed = np.column_stack(
            [weights[:, place[s]] if s in place else np.zeros(count) for s in analysis.grillage.seats]
        )
        rows = analysis.grillage.responses.reaction
        effects, surfaces = analysis.effects[rows], np.tensordot(mixed, analysis.seat_surfaces, 1)
        fixed += (
            np.array(
                [effects.structure, effects.surfacing, effects.allowance, effects.secondary, analysis.gradient[rows]]
            )
            @ mixed.T
        )
        settled = mixed @ analysis.settlements
        ranges[0] += np.stack([settled.clip(None, 0).sum(axis=1), settled.clip(0).sum(axis=1)], axis=-1)
        ranges[1] += pedestrian_envelope(analysis.deck, surfaces)
        impact = max(impact, analysis.impact[1].value)
        first, last = analysis.actions.road
        same = [road for road in roads if road[0][0].actions.road[0] < last and first < road[0][0].actions.road[1]]
        if same:
            same[0].append((analysis, surfaces))
        else:
            roads.append([(analysis, surfaces)])
    for road in roads:
        road.sort(key=lambda pair: pair[0].actions.road[0] - pair[0].actions.road[1])
        factor = np.full(count, rule("lane_load")["shear_factor"])
        ranges[2] += Lanes([one.deck for one, _ in road]).envelope([surfaces for _, surfaces in road], factor)
    others = {"pedestrians": ranges[1], "gradient": as_range(fixed[4], rule("gradient")["reverse"] * fixed[4])}
    return Effects(
        fixed[0] + own, fixed[1], fixed[2], fixed[3], ranges[0], ranges[2], np.full((count, 2), impact), others
    )
