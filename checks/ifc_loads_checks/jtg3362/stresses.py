"""Prestressed sections in service and at transfer: crack resistance (6.3) and the stresses of chapter 7.

Compression is positive. Each function checks the bottom fibre in tension; hogging is checked on the flipped section.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from math import hypot
from typing import Literal

from ifc_loads_tables import Traced

from ..records import Check, rated
from .cracking import cracked
from .materials import Concrete, step
from .sections import Reinforced

PrestressClass = Literal["full", "A", "B"]


@dataclass(frozen=True)
class Fibres:
    """Stresses from loads at the bottom and the top, by combination, without prestress."""

    permanent: tuple[float, float]
    lasting: tuple[float, float]
    frequent: tuple[float, float]
    characteristic: tuple[float, float]


def crack_resistance(
    section: Reinforced, loads: Fibres, secondary: float, kind: PrestressClass, precast: bool
) -> Iterator[Check]:
    pressed, ftk = section.prestress(0, secondary=secondary), section.concrete.ftk
    frequent, lasting, permanent = (-stress[0] for stress in (loads.frequent, loads.lasting, loads.permanent))

    def against(name: str, symbol: str, pull: float, limit: float, formula: str) -> Check:
        traced = step(symbol, pull, "N/mm²", "6.3.1", formula, σpc=pressed, ftk=ftk)
        return rated(name, _share(pull, limit), traced)

    if kind == "full":
        factor = 0.85 if precast else 0.80
        yield against("crack resistance", "σst", frequent, factor * pressed, f"σst ≤ {factor}·σpc")
    elif kind == "A":
        yield against("crack resistance", "σst", frequent, pressed + 0.7 * ftk, "σst − σpc ≤ 0.7·ftk")
        yield against("decompression", "σlt", lasting, pressed, "σlt ≤ σpc")
    else:
        yield against("decompression", "σgt", permanent, pressed, "σgt ≤ σpc")


def _share(demand: float, limit: float) -> float:
    """Where prestress itself stretches the fibre, both are negative, and the ratio turns over."""
    if limit > 0:
        return max(demand, 0) / limit
    return 0.0 if demand == limit == 0 else limit / demand if demand < 0 else float("inf")


def principal_stresses(
    section: Reinforced, normal: Callable[[float], float], shears: Sequence[float], twist: float
) -> tuple[Traced, Traced]:
    """The worst tension and compression in the web. `normal` gives σcx at a level, and `twist` is a shear stress."""
    shape = section.shape
    lift = sum(one.area * one.effective * one.slope / hypot(1, one.slope) for one in section.tendons)
    shear, found = max(abs(one + lift) for one in shears), []
    for level in (shape.bottom[1], shape.centroid, shape.depth - shape.top[1]):
        if 0 < level < shape.depth:
            tau = shear * shape.above(level, shape.centroid, 1) / (shape.web * shape.inertia) + twist
            found.append((stress := normal(level), tau, hypot(stress / 2, tau)))
    pull, push = max(found, key=lambda one: one[2] - one[0] / 2), max(found, key=lambda one: one[2] + one[0] / 2)
    return (
        step("σtp", pull[2] - pull[0] / 2, "N/mm²", "6.3.3", "√((σcx/2)² + τ²) − σcx/2", σcx=pull[0], τ=pull[1]),
        step("σcp", push[2] + push[0] / 2, "N/mm²", "6.3.3", "√((σcx/2)² + τ²) + σcx/2", σcx=push[0], τ=push[1]),
    )


def principal_tension(section: Reinforced, tension: Traced, kind: PrestressClass, precast: bool) -> Check:
    factor = (0.6 if precast else 0.4) + (0.0 if kind == "full" else 0.1)
    limit = step("σlim", factor * section.concrete.ftk, "N/mm²", "6.3.1", "k·ftk", k=factor)
    return rated("principal tension", tension.value / limit.value, tension, limit)


def web_stresses(section: Reinforced, tension: Traced, compression: Traced) -> Iterator[Check]:
    """Under characteristic loads."""
    limit = step("σlim", 0.6 * section.concrete.fck, "N/mm²", "7.1.6", "0.6·fck")
    yield rated("principal compression", compression.value / limit.value, compression, limit)
    if (links := section.links) and tension.value > 0.5 * section.concrete.ftk:
        most = links.steel.fk * links.area / (tension.value * section.shape.web)
        spacing = step("sv,max", most, "mm", "7.1.6", "fsk·Asv/(σtp·b)", σtp=tension.value, sv=links.spacing)
        yield rated("stirrups for principal tension", links.spacing / most, spacing)


def concrete_stress(made_of: Concrete, loads: float, prestress: float) -> Check:
    squeeze = step(
        "σcc", loads + prestress, "N/mm²", "7.1.5", "σkc + σpt ≤ 0.5·fck", σkc=loads, σpt=prestress, fck=made_of.fck
    )
    return rated("concrete stress", max(squeeze.value, 0) / (0.5 * made_of.fck), squeeze)


def service_stresses(section: Reinforced, loads: Fibres, secondary: float, moment: float, kind: str) -> Iterator[Check]:
    """`moment` is the characteristic one, for a class B section that it cracks."""
    made_of, depth = section.concrete, section.shape.depth
    bottom, top = loads.characteristic
    force, height = section.resultant("decompression")
    if kind == "B" and force and bottom + section.prestress(0, secondary=secondary) < 0 < moment + secondary:
        axis, first, _ = cracked(section, force, height + (moment + secondary) / force)
        slope = force / max(first, 1e-9)
        squeeze = step("σcc", slope * (depth - axis), "N/mm²", "7.1.4", "Np0·x/Scr", Np0=force, x=depth - axis)
        yield rated("concrete stress", squeeze.value / (0.5 * made_of.fck), squeeze)
        pulls = [(one, one.decompression, slope * (axis - one.height)) for one in section.tendons]
    else:
        yield concrete_stress(made_of, top, section.prestress(depth, secondary=secondary))
        pulls = [(one, one.effective, -bottom - (top - bottom) * one.height / depth) for one in section.tendons]
    for one, base, concrete in pulls:
        factor, rise = 0.75 if one.steel.fk < 1200 else 0.65, one.steel.modulus / made_of.modulus * concrete
        stress = step("σp", base + rise, "N/mm²", "7.1.5", f"σpe + αEP·σkt ≤ {factor}·fpk", σpe=base, fpk=one.steel.fk)
        yield rated("tendon stress", stress.value / (factor * one.steel.fk), stress)


def transfer_stresses(section: Reinforced, young: Concrete, moment: float) -> Iterator[Check]:
    """At the bottom fibre. `moment` is that of self-weight, with the secondary part."""
    stress = section.prestress(0, "first") + section.shape.stress(moment, 0)
    if stress >= 0:
        traced = step("σcc", stress, "N/mm²", "7.2.8", "σcc ≤ 0.70·f'ck", fck=young.fck)
        yield rated("compression at transfer", stress / (0.7 * young.fck), traced)
        return
    traced = step("σct", -stress, "N/mm²", "7.2.8", "σct ≤ 1.15·f'tk", ftk=young.ftk)
    yield rated("tension at transfer", -stress / (1.15 * young.ftk), traced)
    ratio = 0.002 + 0.002 * min(max(-stress / young.ftk - 0.7, 0) / 0.45, 1)
    needed = step("As,min", ratio * (section.full_area or section.shape.area), "mm²", "7.2.8", "ρ·A", ρ=ratio)
    if section.bottom:
        yield rated("bars for transfer", needed.value / section.bottom.area, needed)
