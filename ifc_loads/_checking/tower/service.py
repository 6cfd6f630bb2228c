"""Sway and acceleration (GB 50135 3.0.10)."""

from collections.abc import Iterator
from math import pi

import numpy as np

from ifc_loads_checks import Check, rated
from ifc_loads_checks.gb50135.rules import rule
from ifc_loads_geometry.planar import Array
from ifc_loads_geometry.tower import Shaft
from ifc_loads_tables import table

from ..._analysis.tower.combinations import Combinations
from ..._analysis.tower.tower import TowerAnalysis
from ..._errors import InputError
from .shaft import leaning


def check_service(analysis: TowerAnalysis) -> Iterator[Check]:
    tower, actions, limits, settings = (
        analysis.tower,
        analysis.actions,
        rule("service"),
        analysis.context.settings.tower,
    )
    shares, height = rule("stiffness"), tower.top - tower.base
    softer = shares["period"] / shares["service"] if analysis.material == "concrete" else 1.0

    def moved(cases: Array, z: float) -> float:
        """The farthest that a level goes in any of the cases."""
        level = np.array([z])
        return max(
            float(np.hypot(*(analysis.frame.at_levels(own, level)[0] for own in case)))
            for case in cases[:, :2].transpose(2, 1, 0)
        )

    def sway(name: str, value: float, ratio: float) -> Check:
        return rated(name, value * ratio / height, limits.trace("u", value, "m", f"against H/{ratio:g}", H=height))

    winds = Combinations(actions, [[(1.0, "dead"), (1.0, name)] for name in actions.named("wind")])
    displacements = analysis.solution.displacements
    yield sway("sway", softer * moved(winds.of(displacements), tower.top), settings.sway_limit or limits["linear"])
    if isinstance(tower.frame, Shaft):
        leant = leaning(analysis, tower.frame, winds.of(analysis.solution.forces), "service")
        yield sway("second-order sway", float(leant.sway[-1].max()), limits["non_linear"])
    if actions.modes:
        quakes = np.stack([actions.effect(displacements, name) for name in actions.modes], axis=-1)
        yield sway("earthquake sway", softer * moved(quakes, tower.top), limits["earthquake"])
    if (occupied := settings.occupied_height) is not None:
        if occupied > height + 3:
            raise InputError(f"tower.occupied_height = {occupied:g}: the tower is {height:.1f} m tall.")
        frequent = table("gb50009/combinations", "psi")["wind"][1]
        amplitude = 1e3 * frequent * moved(displacements[:, :, analysis.gusts], tower.base + occupied)
        limit = settings.acceleration_limit or limits["acceleration"]
        value = amplitude * (2 * pi / analysis.wind.period) ** 2
        yield rated(
            "acceleration",
            value / limit,
            limits.trace("a", value, "mm/s²", "Af·ω1²", Af=amplitude, ψf=frequent, limit=limit),
        )
