"""The bars of a lattice and the tube of a pole, in N and mm."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import pi, sin, sqrt

import numpy as np

from ifc_loads_tables import Traced

from ..gb50017.buckling import axial_phi, curves
from ..gb50017.sections import YOUNG, Steel, SteelSection, section_class
from ..records import Check, rated, unchecked
from ..standard import Array
from .rules import rule

_SECONDARY = 0.2  # share of f under which the bending of a bar is a secondary stress, which a truss leaves out
_FLAT_SIDE = 40  # b/t of a box's side, times εk
_STIFF_CORNERS = 12  # sides; a tube with more may be a coarse mesh of a round one, and buckles as one too
_OPEN_SHAPES = ("channel", "T", "general")


@dataclass(frozen=True, eq=False)
class Bar:
    """The arrays go by combination. Tension is positive; `bending` is a stress, and `across` a free length."""

    part: str
    section: SteelSection
    steel: Steel
    length: float
    across: Array
    axial: Array
    bending: Array
    hole: float = 0.0  # the area that bolts take from it

    @property
    def is_single_angle(self) -> bool:
        """Bracing is bolted by one leg of its angle, and a tower's leg by both."""
        return self.section.shape == "angle" and self.part != "leg"


def check_bar(bar: Bar) -> Iterator[Check]:
    section, f = bar.section, bar.steel.f.value
    bending = np.where(bar.bending > _SECONDARY * f, bar.bending, 0.0)
    share = rule("single_angle")["strength"] if bar.is_single_angle else 1.0
    stress = np.abs(bar.axial) / (share * (section.area - bar.hole)) + bending
    at = int(np.argmax(stress))
    inputs = {"N": float(bar.axial[at]), "An": section.area - bar.hole, "m": share, "M/W": float(bending[at])}
    step = Traced("σ", float(stress[at]), "N/mm²", "GB 50135 5.2", "N/(m·An) + M/W", inputs, share == 1)
    yield rated("strength", step.value / f, bar.steel.f, step)
    radius = sqrt(section.least_inertia / section.area)
    is_pushed = bar.axial.min() < -1e-3 * section.area * f
    limit = rule("slenderness")[bar.part if is_pushed or bar.part != "brace" else "tie"]
    slenderness = rule("slenderness").trace("λ", bar.length / radius, "", "l0/i", l0=bar.length, i=radius, limit=limit)
    if section.shape == "circle" and slenderness.value > rule("slenderness")["tie"]:
        reason = "A rod this slender needs pretension and acts in tension only, which is not modelled."
        yield unchecked("slenderness", reason, slenderness)
        return
    yield rated("slenderness", slenderness.value / limit, slenderness)
    if is_pushed:
        yield from _buckling(bar, slenderness.value, bending)


def _buckling(bar: Bar, least_axis: float, bending: Array) -> Iterator[Check]:
    section, made_of = bar.section, bar.steel
    slenderness = np.maximum(least_axis, bar.across / sqrt(min(section.inertia) / section.area))
    curve, found = max(curves(section, made_of.nominal)), []
    for value in np.unique(slenderness).tolist():
        phi = axial_phi(value, made_of.nominal, curve)
        share = min(0.6 + 0.0015 * max(value, 20), 1.0) if bar.is_single_angle else 1.0
        push = np.where(slenderness == value, np.maximum(-bar.axial, 0), 0)
        euler = pi**2 * YOUNG * section.area / (1.1 * value**2)
        stress = push / (share * phi.value * section.area) + (push > 0) * bending / np.maximum(
            1 - 0.8 * push / euler, 0.1
        )
        at = int(np.argmax(stress))
        inputs = {"N": float(push[at]), "A": section.area, "m": share, "M/W": float(bending[at])}
        formula = "N/(m·φ·A) + M/(W·(1 − 0.8N/N'E))" if bending[at] else "N/(m·φ·A)"
        found.append((phi, Traced("σ", float(stress[at]), "N/mm²", "GB 50135 5.5", formula, inputs, share == 1)))
    phi, step = max(found, key=lambda pair: pair[1].value)
    yield rated("compression", step.value / made_of.f.value, phi, step)
    if section.shape in _OPEN_SHAPES and step.value > 0.3 * made_of.f.value:
        yield unchecked("compression", "Flexural-torsional buckling of a section like this is not available.")
    # GB 50017 7.3.2 lets the plates of a strut that is not fully stressed be thinner by √(φ·A·f/N).
    relief = sqrt(made_of.f.value / min(max(step.value, 1e-3 * made_of.f.value), made_of.f.value))
    if (plates := section_class(section, made_of.epsilon * relief, 0.0)).value == 5:
        yield unchecked("section class", "Class S5 needs an effective section, which is not available.", plates)


@dataclass(frozen=True)
class Tube:
    """`sides` is 0 where it is round."""

    diameter: float
    wall: float
    area: float
    modulus: float
    sides: int


def check_tube(tube: Tube, made_of: Steel, thrust: Array, moment: Array, shear: Array) -> Iterator[Check]:
    """The moments are of the second order, so the pole's buckling is in them."""
    f, ratio, limits = made_of.f.value, tube.diameter / tube.wall, rule("tube")
    axial, bending = np.abs(thrust) / tube.area, moment / tube.modulus
    at = int(np.argmax(axial + bending))
    inputs = {"N": float(thrust[at]), "M": float(moment[at]), "A": tube.area, "W": tube.modulus}
    step = Traced("σ", float(axial[at] + bending[at]), "N/mm²", "GB 50135 5.6", "N/A + M/W", inputs)
    yield rated("strength", step.value / f, made_of.f, step)
    step = Traced("τ", 2 * float(shear.max()) / tube.area, "N/mm²", "GB 50017 6.1.3", "2V/A", {"V": float(shear.max())})
    yield rated("shear", step.value / made_of.fv.value, made_of.fv, step)
    if tube.sides:
        widest = _FLAT_SIDE * made_of.epsilon
        flat = limits.trace("b/t", ratio * sin(pi / tube.sides), "", "", n=tube.sides, limit=widest)
        if flat.value > widest:
            yield unchecked(
                "local buckling", "The rule for polygonal tubes with sides this wide is not available.", flat
            )
        if flat.value > widest or tube.sides <= _STIFF_CORNERS:
            return
    if ratio > limits["most"] / f:
        step = limits.trace("D/t", ratio, "", "", limit=limits["most"] / f)
        yield rated("local buckling", ratio * f / limits["most"], step)
    elif ratio > limits["plain"] * made_of.epsilon**2:
        pushed, bent = min(f, 0.75 * f + 6025 / ratio), min(f, 0.7 * f + 11410 / ratio)
        value = float((axial / pushed + bending / bent).max())
        step = limits.trace("η", value, "", "N/(A·fc) + M/(W·fb)", fc=pushed, fb=bent, **{"D/t": ratio})
        yield rated("local buckling", value, step)
