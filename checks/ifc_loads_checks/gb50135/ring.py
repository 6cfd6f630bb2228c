"""The ring section of a concrete shaft, without openings, in N and mm."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import pi

import numpy as np

from ..gb50010.materials import Materials
from ..records import Check, limited, rated, unchecked
from ..roots import root_between
from ..standard import Array
from .rules import rule

NO_BARS = "No bars are given; the steel required is listed. Model them, or set override.shaft_bars."


@dataclass(frozen=True)
class RingSection:
    diameter: float
    wall: float
    area: float

    @property
    def radius(self) -> float:
        return (self.diameter - self.wall) / 2


def moment_resistance(section: RingSection, made_of: Materials, steel: float, thrust: Array) -> tuple[Array, Array]:
    """Mu and α. The thrust is linear in α on each side of 2/3, where the tension zone vanishes."""
    concrete, bars = made_of.block_stress * section.area, made_of.fy * steel
    alpha = np.interp(thrust, [-bars, (concrete + bars) * 2 / 3, concrete + bars], [0, 2 / 3, 1])
    pulled = np.maximum(1 - 1.5 * alpha, 0)
    return section.radius / pi * ((concrete + bars) * np.sin(pi * alpha) + bars * np.sin(pi * pulled)), alpha


def check_ring(
    section: RingSection, made_of: Materials, steel: float | None, thrust: Array, moment: Array
) -> Iterator[Check]:
    def ratios(area: float) -> Array:
        squash = thrust / (made_of.block_stress * section.area + made_of.fy * area)
        return np.maximum(moment / np.maximum(moment_resistance(section, made_of, area, thrust)[0], 1.0), squash)

    source, details = rule("ring"), rule("ring_details")
    least = max(details["wall"], round(100 + 0.01 * section.diameter))
    step = details.trace("t", section.wall, "mm", "≥ max(160, 100 + 0.01·d)", limit=least)
    yield limited("wall thickness", round(section.wall) >= least, step)
    fewest, most = (details["outer"] + details["inner"]) / 100 * section.area, 0.05 * section.area
    if steel is not None:
        at = int(np.argmax(ratios(steel)))
        resistance, alpha = (float(one[at]) for one in moment_resistance(section, made_of, steel, thrust))
        formula = "α1·fc·A·r·sin(πα)/π + fy·As·r·(sin(πα) + sin(π·αt))/π"
        inputs = {"N": float(thrust[at]), "M": float(moment[at]), "α": alpha, "r": section.radius, "As": steel}
        yield rated(
            "ring section", ratios(steel)[at], made_of.traced, source.trace("Mu", resistance, "N·mm", formula, **inputs)
        )
        yield least_ratio("least steel", 100 * steel / section.area, details["outer"] + details["inner"])
    elif ratios(most).max() > 1:
        yield rated("ring section", ratios(most).max(), source.trace("As", most, "mm²", "0.05·A"))
    else:
        needed = (
            fewest if ratios(fewest).max() <= 1 else root_between(lambda area: ratios(area).max() - 1, fewest, most)
        )
        yield unchecked(
            "ring section", NO_BARS, source.trace("As", needed, "mm²", "", d=section.diameter, t=section.wall)
        )


def least_ratio(name: str, percent: float, least: float) -> Check:
    return limited(name, percent >= least - 1e-9, rule("ring_details").trace("ρ", percent, "%", "", limit=least))
