"""Crack widths (6.4) and the stiffness of cracked members (6.5)."""

from dataclasses import dataclass
from math import pi

import numpy as np

from ifc_loads_tables import Traced

from ..records import Check, rated
from .columns import Column
from .materials import Concrete, rule, step
from .sections import Reinforced, Row

_DENOMINATORS = {False: (0.36, 1.7), True: (0.30, 1.4)}


@dataclass(frozen=True)
class Exposure:
    """`wider` picks the second reading of 6.4.3, on which the sources disagree."""

    environment: str
    long_life: bool
    wider: bool = False


def crack_width(
    stress: float, modulus: float, row: Row, ratio: float, factors: tuple[float, float, float], wider: bool
) -> Traced:
    """`ratio` is ρte, and `factors` are C1, C2 and C3."""
    ratio, (first, second) = min(max(ratio, 0.01), 0.1), _DENOMINATORS[wider]
    value = np.prod(factors) * stress / modulus * (min(row.cover, 50) + row.diameter) / (first + second * ratio)
    formula = f"C1·C2·C3·(σss/Es)·(c + d)/({first:.2f} + {second}·ρte)"
    inputs = dict(zip(("C1", "C2", "C3"), factors, strict=True))
    return step("Wcr", value, "mm", "6.4.3", formula, **inputs, σss=stress, c=row.cover, d=row.diameter, ρte=ratio)


def crack_check(width: Traced, exposure: Exposure, kind: str = "reinforced") -> Check:
    """A pass that the other reading of the formula would not give says so."""
    limit = rule("crack_limit").trace("Wlim", rule("crack_limit")[kind][exposure.environment], "mm")
    check = rated("cracks", width.value / limit.value if limit.value else float("inf"), width, limit)
    ratio = width.inputs["ρte"]
    other = width.value * (0.36 + 1.7 * ratio) / (0.30 + 1.4 * ratio)
    if check.status == "pass" and not exposure.wider and other > limit.value:
        doubt = "The cracks would fail by the other reading of JTG 3362 6.4.3; see bridge.wider_cracks."
        return Check(check.name, check.status, check.utilisation, doubt, check.steps)
    return check


def bending_cracks(
    section: Reinforced, frequent: float, lasting: float, factor: float, wider: bool, stress: float | None = None
) -> Traced:
    """`factor` is C3. `stress` replaces that of plain bending."""
    row = section.bottom
    assert row
    stress = frequent / (0.87 * row.area * section.effective) if stress is None else stress
    ratio = row.area / (2 * row.inset * section.shape.width(section.shape.bottom))
    factors = 1.4 if section.steel.is_plain else 1.0, 1 + 0.5 * min(max(lasting / frequent, 0), 1), factor
    modulus = min(one.modulus for one in (section.steel, *(tendon.steel for tendon in section.pulled)))
    return crack_width(stress, modulus, row, ratio, factors, wider)


def lever_arm(section: Reinforced, eccentricity: float) -> float:
    """z, for a force at this distance from the tension steel."""
    shape, effective = section.shape, section.effective
    flange = (shape.width(shape.top) - shape.web) * min(shape.top[1], 0.2 * effective) / (shape.web * effective)
    return min(0.87 - 0.12 * (1 - flange) * (effective / eccentricity) ** 2, 0.87) * effective


def decompressed_stress(section: Reinforced, moment: float) -> float:
    """σss of a class B member; `moment` includes the secondary moment."""
    force, height = section.resultant("decompression")
    offset = height - (section.shape.depth - section.effective)
    lever = lever_arm(section, offset + moment / force)
    return max((moment - force * (lever - offset)) / (section.tension_area * lever), 0.0)


def column_cracks(column: Column, row: Row, force: float, moment: float, lasting: float, wider: bool) -> Traced | None:
    """None where the eccentricity is too small to need the check. `lasting` is Nl/Ns."""
    first, radius, slender = abs(moment) / force, column.depth / 2, column.length / column.depth
    if first <= 0.55 * (column.depth if column.width else radius):
        return None
    offset = first * (1 + slender**2 / (4000 * first / column.effective) if slender > 14 else 1)
    if column.width:
        arm = offset + radius - column.inset
        lever = min(0.87 - 0.12 * (column.effective / arm) ** 2, 0.87) * column.effective
        stress, ratio = force * (arm - lever) / (column.face * lever), column.face / (2 * column.inset * column.width)
    else:
        v = offset / radius
        stress = 0.6 * (v - 0.1) ** 3 / ((0.71 - 0.26 * column.inset / radius) * (v + 0.2) ** 2) * force / column.total
        share = (0.4 + 2.5 * column.total / column.area) * (1 + 0.353 / v**2)
        ratio = share * column.total / (pi * (radius**2 - (radius - 2 * column.inset) ** 2))
    factors = 1.4 if column.steel.is_plain else 1.0, 1 + 0.5 * lasting, 0.9 if column.width else 0.75
    return crack_width(max(stress, 0), column.steel.modulus, row, ratio, factors, wider)


def _layers(section: Reinforced) -> list[tuple[float, float]]:
    """The transformed area and the height of each layer of steel."""
    modulus, depth = section.concrete.modulus, section.shape.depth
    rows = ((section.bottom, 0), (section.top, depth))
    layers = [(row.area * section.steel.modulus / modulus, abs(face - row.inset)) for row, face in rows if row]
    return layers + [(one.area * one.steel.modulus / modulus, one.height) for one in section.tendons]


def cracked(section: Reinforced, force: float = 0.0, height: float = 0.0) -> tuple[float, float, float]:
    """The level of the neutral axis, and the first and second moments about it of what still acts.

    In plain bending, or under a compression at a height, for which this solves the cubic of Appendix J.
    """
    shape, layers = section.shape, _layers(section)

    def moments(axis: float) -> list[float]:
        return [shape.above(axis, axis, n) + sum(area * (z - axis) ** n for area, z in layers) for n in (1, 2)]

    low, high = 0.0, shape.depth
    for _ in range(40):
        axis = (low + high) / 2
        first, second = moments(axis)
        low, high = (axis, high) if (first * (height - axis) - second if force else first) > 0 else (low, axis)
    return axis, first, second


def cracking_moment(section: Reinforced) -> Traced:
    shape = section.shape
    modulus = shape.inertia / shape.centroid
    plastic = 2 * shape.above(shape.centroid, shape.centroid, 1) / modulus
    pressed = section.prestress(0)
    value = (pressed + plastic * section.concrete.ftk) * modulus
    return step("Mcr", value, "N·mm", "6.5.2", "(σpc + γ·ftk)·W0", σpc=pressed, γ=plastic, W0=modulus)


def stiffness(section: Reinforced, frequent: float) -> Traced:
    """B. For a cracked prestressed member, the stiffness under further load."""
    whole, limit = 0.95 * section.concrete.modulus * section.shape.inertia, cracking_moment(section).value
    if frequent <= limit:
        return step("B", whole, "N·mm²", "6.5.2", "0.95·Ec·I0", Ms=frequent, Mcr=limit)
    split = section.concrete.modulus * cracked(section)[2]
    share = 0.0 if section.tendons else (limit / frequent) ** 2
    value = min(whole / (share + (1 - share) * whole / split), whole)
    formula = "Ec·Icr" if section.tendons else "B0/((Mcr/Ms)² + (1 − (Mcr/Ms)²)·B0/Bcr)"
    return step("B", value, "N·mm²", "6.5.2", formula, Ms=frequent, Mcr=limit, B0=whole, Bcr=split)


def long_term_factor(made_of: Concrete, composite: bool) -> float:
    """ηθ"""
    base = 1.60 if made_of.grade < 40 else float(np.interp(made_of.grade, [40, 80], [1.45, 1.35]))
    return base + 0.2 * composite
