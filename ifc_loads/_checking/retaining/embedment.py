"""The part of a pile or a wall that is in the ground (13.2.8 and Appendix F)."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import atan, degrees

import numpy as np

from ifc_loads_checks import Check, rated, unchecked
from ifc_loads_checks.gb50330 import piles
from ifc_loads_checks.gb50330.rules import rule, step
from ifc_loads_geometry.planar import Array

from ..._loads.gb50330.diagram import active, passive
from .outcome import Outcome
from .strips import Strip

_OVERDIG = 0.5  # m under an anchor, before it is fitted


def lateral_pressures(outcome: Outcome, strip: Strip, pressures: Array, below: Array) -> Iterator[Check]:
    """`pressures` are those on the ground at the depths `below` its surface."""
    placed = outcome.placed
    soil, ground, x = outcome.given.context.settings.soil, placed.ground, np.array([placed.toe - 0.5])
    if soil.k:
        found = step("σ", pressures.max(), "kN/m²", "13.2.8", "k·x ≤ fH", fH=soil.lateral_capacity or 0)
        yield (
            rated("lateral pressure", found.value / soil.lateral_capacity, found)
            if soil.lateral_capacity
            else unchecked("lateral pressure", "The soil is not described. Set soil.lateral_capacity.", found)
        )
        return
    front = np.array([placed.front])
    above = float(ground.weight(np.array([placed.crest[0] + 0.5]), front, np.array([placed.level]))[0])
    slope = degrees(atan((placed.front - float(ground.level(x[0] - strip.embedment))) / strip.embedment))
    for depth in (strip.embedment / 3, strip.embedment):
        z = front - depth
        stress = float((ground.weight(x, z, front) - ground.pore_pressure(front, z))[0])
        limit = piles.lateral_limit(
            depth, stress / depth, ground.soils[ground.kind_at(x, z)[0]].friction, above, max(slope, 0)
        )
        found = step(
            "σ", np.interp(depth, below, pressures), "kN/m²", "13.2.5", "m·y·x", m=soil.m or 0, b0=strip.working
        )
        yield rated("lateral pressure", found.value / max(limit.value, 1e-6), limit, found)


def check_embedment(outcome: Outcome, strip: Strip, heads: Sequence[float]) -> Check:
    """By Appendix F, which may also raise the forces of the anchors. `heads` are their depths."""
    placed, is_fixed = outcome.placed, outcome.given.context.settings.retaining.embedment == "fixed"
    reach = placed.height + 2 * max(strip.embedment, placed.height)
    deep = replace(placed.fill(outcome.given.context, placed.crest, placed.crest - [0, reach], False), by_layers=True)
    depths, diagram, shown = np.linspace(0, reach, 400), active(deep), outcome.shown
    assert shown
    levels = placed.level - depths
    earth = np.interp(-levels, -diagram.points[:, 1], diagram.forces / deep.depths[1] + deep.pore_pressures)
    earth = np.where(depths < placed.height, np.interp(-levels, -shown.levels, shown.pressures), earth)
    stages = []
    for dug in (*(min(head + _OVERDIG, placed.height) for head in heads[1:]), placed.height):
        water = placed.ground.pore_pressure(np.array(placed.level - dug), levels)
        held = passive(placed.ground, placed.toe - 0.5, placed.level - dug, levels) + water
        stages.append((dug, np.where(depths < dug, earth * strip.spacing, (earth - held) * strip.working)))
    found, source = piles.embedment(depths, stages, heads, is_fixed), rule("embedment")
    for rows in outcome.row_forces.values():
        rows[: len(found.forces)] = np.maximum(
            rows[: len(found.forces)], np.divide(found.forces, strip.spacing)
        ).tolist()
    factor = outcome.demand.of(source["factor"])
    formula = "ξ·hr1 (F.0.4)" if is_fixed else "ξ·hr1 (F.0.3)"
    needed = source.trace("hr", factor * min(found.depth, 1e3), "m", formula, ξ=factor, h=strip.embedment)
    return rated("embedment", needed.value / strip.embedment, needed)
