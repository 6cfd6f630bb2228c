"""The deflection and the precamber of a girder (JTG 3362 6.5)."""

from collections.abc import Iterator

import numpy as np

from ifc_loads_checks import Check, rated
from ifc_loads_checks.jtg3362 import cracking
from ifc_loads_checks.jtg3362.materials import step
from ifc_loads_checks.jtg3362.sections import Reinforced
from ifc_loads_geometry.bridge import SEGMENTS

from ..._analysis.bridge.effects import Combined
from ..._analysis.bridge.unit import UnitAnalysis
from .beams import FACES, FORCE, MOMENT, facing
from .stations import Station


def deflection_checks(
    analysis: UnitAnalysis,
    combined: Combined,
    number: int,
    stations: list[Station],
    sections: list[Reinforced],
    is_composite: bool,
) -> Iterator[Check]:
    """Of one span of the line `number`: the grillage's deflections, scaled to the stiffness of the weakest section."""
    span, middle, effects = stations[0].span, SEGMENTS // 2, analysis.effects
    line, rows = analysis.unit.lines[number], analysis.grillage.responses
    is_prestressed = line in analysis.prestress
    if not sections[middle].tension_area:
        return
    ratios = []
    for index, (_, side, sign) in ((middle, FACES[0]), (0, FACES[1]), (SEGMENTS, FACES[1])):
        if index == middle or (stations[index].near_inner_support and facing(sections[index], sign).tension_area):
            row = combined.worst(rows.moment[number][stations[index].ends], side)
            moment = sign * (combined.frequent[row, side] + effects.secondary[row])
            rigidity = cracking.stiffness(facing(sections[index], sign), MOMENT * moment)
            share = 1.0 if not is_composite else 0.80 / 0.95 if is_prestressed else 0.9
            whole = 1e9 * analysis.grillage.rigidity[number, span * SEGMENTS + min(index, SEGMENTS - 1)]
            ratios.append((whole / (share * rigidity.value), rigidity))
    ratio, rigidity = max(ratios, key=lambda pair: pair[0])
    own, length = effects[rows.deflection[number, span]], 1e3 * np.diff(line.supports)[span]
    lasting = cracking.long_term_factor(sections[middle].concrete, is_composite)
    live = FORCE * (0.7 * own.traffic[1] + own.others["pedestrians"][1]) * ratio * lasting
    moved = step("f", live, "mm", "6.5.3", "ηθ·(0.7·fQ + fr) ≤ l/600", ηθ=lasting, l=length)
    yield rated("deflection", 600 * live / length, rigidity, moved)
    precast = stations[middle].precast if is_composite else None
    staged = sections[middle].shape.inertia / precast.inertia if precast else 1.0
    dead = FORCE * (own.dead + (staged - 1) * own.structure) * ratio * lasting
    lift = -FORCE * analysis.camber[rows.deflection[number, span]] * staged * (1.75 if precast else 2.0)
    if is_prestressed:
        camber = step("Δ", max(dead + live - lift, 0), "mm", "6.5.5", "fG + fQ − fp", fG=dead, fQ=live, fp=lift)
    else:
        camber = step(
            "Δ", (dead + live / 2) * (dead + live > length / 1600), "mm", "6.5.5", "fG + fQ/2", fG=dead, fQ=live
        )
    yield Check("precamber", "pass", None, "", (camber,))
