"""Rectangular sections in bending and shear, their cracks and their stiffness; and punching."""

from dataclasses import dataclass
from math import sqrt

import numpy as np

from ifc_loads_tables import Traced

from ..records import Check, rated
from .materials import BAR_MODULUS, Materials, rule, step


@dataclass(frozen=True)
class Layer:
    """The bars near one face. `inset` is from that face to their centroid."""

    area: float
    inset: float
    diameter: float

    @property
    def cover(self) -> float:
        return self.inset - self.diameter / 2


def moment_resistance(made_of: Materials, width: float, depth: float, pulled: Layer, pushed: Layer | None) -> Traced:
    """Compression bars count only where they help."""
    effective, force, stress = depth - pulled.inset, made_of.fy * pulled.area, made_of.block_stress * width

    def plain(pull: float) -> float:
        block = min(pull / stress, made_of.balanced * effective)
        return stress * block * (effective - block / 2)

    value = plain(force)
    if pushed and pushed.area:
        lever, push = effective - pushed.inset, made_of.fy * pushed.area
        value = max(
            value, force * lever if force - push < 2 * pushed.inset * stress else plain(force - push) + push * lever
        )
    formula = "α1·fc·b·x·(h0 − x/2) + fy'·As'·(h0 − a')"
    return step("Mu", value, "N·mm", "6.2.10", formula, b=width, h0=effective, As=pulled.area)


def least_steel(made_of: Materials, width: float, depth: float) -> Traced:
    ratio = max(0.002, 0.45 * made_of.ft / made_of.fy)
    return step("As,min", ratio * width * depth, "mm²", "8.5.1", "max(0.002, 0.45·ft/fy)·b·h", b=width, h=depth)


def steel_required(made_of: Materials, width: float, depth: float, inset: float, moment: float) -> tuple[Traced, float]:
    """The tension steel, and the compression steel needed once the section is over-reinforced."""
    effective = max(depth - inset, depth / 2)
    relative = moment / (made_of.block_stress * width * effective**2)
    most = made_of.balanced * (1 - made_of.balanced / 2)
    ratio = 1 - sqrt(1 - 2 * min(relative, most))
    pushed = (
        max(relative - most, 0)
        * made_of.block_stress
        * width
        * effective**2
        / (made_of.fy * max(effective - inset, depth / 4))
    )
    area = max(
        ratio * made_of.block_stress * width * effective / made_of.fy + pushed, least_steel(made_of, width, depth).value
    )
    return step(
        "As", area, "mm²", "6.2.10, 8.5.1", "required: ξ·α1·fc·b·h0/fy + As'", M=moment, b=width, h0=effective, ξ=ratio
    ), pushed


def shear_limit(made_of: Materials, width: float, effective: float, shear: float) -> Check:
    factor = float(np.interp(effective / width, [4, 6], [0.25, 0.20]))
    most = step(
        "Vmax",
        factor * made_of.shear_fc * width * effective,
        "N",
        "6.3.1",
        "k·βc·fc·b·h0",
        k=factor,
        b=width,
        h0=effective,
        V=shear,
    )
    return rated("shear section limit", shear / most.value, most)


def stirrups_required(made_of: Materials, width: float, effective: float, shear: float, factor: float) -> Traced:
    """`factor` is αcv."""
    needed = (shear - factor * made_of.ft * width * effective) / (made_of.stirrup_fy * effective)
    least = 0.24 * made_of.ft / made_of.stirrup_fy * width if needed > 0 else 0.0
    formula = "required: (V − αcv·ft·b·h0)/(fyv·h0), at least 0.24·ft·b/fyv"
    return step(
        "Asv/s",
        max(needed, least),
        "mm²/mm",
        "6.3.4",
        formula,
        verified=needed >= least or not least,
        V=shear,
        αcv=factor,
    )


def shear_with_stirrups(
    made_of: Materials, width: float, effective: float, shear: float, stirrups: float, factor: float
) -> Check:
    value = (factor * made_of.ft * width + made_of.stirrup_fy * stirrups) * effective
    resistance = step(
        "Vu", value, "N", "6.3.4", "αcv·ft·b·h0 + fyv·(Asv/s)·h0", αcv=factor, b=width, h0=effective, V=shear
    )
    needed = stirrups_required(made_of, width, effective, shear, factor)
    too_few = needed.value / max(stirrups, 1e-9) if needed.value > stirrups else 0.0
    return rated("shear", shear / value if shear > value else max(shear / value, too_few), resistance, needed)


def slab_shear(made_of: Materials, effective: float, shear: float) -> Check:
    """On a strip 1 m wide, without stirrups."""
    size = (800 / min(max(effective, 800), 2000)) ** 0.25
    resistance = step(
        "Vu", 0.7 * size * made_of.ft * 1000 * effective, "N", "6.3.3", "0.7·βh·ft·b·h0", h0=effective, V=shear
    )
    return rated("shear", shear / resistance.value, resistance)


def punching(
    made_of: Materials, depth: float, effective: float, sides: tuple[float, float], perimeter: float, force: float
) -> Check:
    """`perimeter` is the part of the critical line that lies in the slab, which tells an edge or a corner."""
    share = perimeter / (2 * (sum(sides) + 2 * effective))
    position = 40 if share > 0.95 else 30 if share > 0.55 else 20
    eta = min(0.4 + 1.2 / max(max(sides) / min(sides), 2), 0.5 + position * effective / (4 * perimeter))
    value = 0.7 * float(np.interp(depth, [800, 2000], [1.0, 0.9])) * made_of.ft * eta * perimeter * effective
    inputs = {"η": eta, "um": perimeter, "h0": effective, "Fl": force}
    resistance = step("Fu", value, "N", "6.5.1", "0.7·βh·ft·η·um·h0", verified=position == 40, **inputs)
    return rated("punching", force / value, resistance)


def _strain_factor(made_of: Materials, area: float, concrete: float, stress: float) -> tuple[float, float]:
    """ρte and ψ"""
    ratio = max(0.01, area / concrete)
    return ratio, min(max(1.1 - 0.65 * made_of.ftk / (ratio * max(stress, 1e-9)), 0.2), 1.0)


def crack_width(
    made_of: Materials, width: float, depth: float, bars: Layer, moment: float = 0, tension: float = 0
) -> Traced:
    """In bending; or, without a moment, in a tie whose `bars` are all of its bars."""
    stress = moment / (0.87 * (depth - bars.inset) * bars.area) + tension / bars.area
    factor, concrete = (1.9, 0.5 * width * depth) if moment else (2.7, width * depth)
    ratio, psi = _strain_factor(made_of, bars.area, concrete, stress)
    value = factor * psi * stress / BAR_MODULUS * (1.9 * min(max(bars.cover, 20), 65) + 0.08 * bars.diameter / ratio)
    return step(
        "w", value, "mm", "7.1.2", "αcr·ψ·(σs/Es)·(1.9·cs + 0.08·d/ρte)", σs=stress, ψ=psi, ρte=ratio, cs=bars.cover
    )


def cracking(width: Traced, outdoors: bool) -> Check:
    limits = rule("crack_limit")
    limit = limits.trace("wlim", limits["outdoors" if outdoors else "indoors"], "mm")
    return rated("cracks", width.value / limit.value, width, limit)


def long_term_stiffness(made_of: Materials, width: float, depth: float, bars: Layer, moment: float) -> Traced:
    effective = depth - bars.inset
    _, psi = _strain_factor(made_of, bars.area, 0.5 * width * depth, moment / (0.87 * effective * bars.area))
    short = (
        BAR_MODULUS
        * bars.area
        * effective**2
        / (1.15 * psi + 0.2 + 6 * BAR_MODULUS / made_of.modulus * bars.area / (width * effective))
    )
    return step(
        "B", short / 2, "N·mm²", "7.2.2, 7.2.3", "Es·As·h0²/(1.15ψ + 0.2 + 6·αE·ρ)/θ, with θ = 2", ψ=psi, Mq=moment
    )


def deflection(span: float, value: float, stiffness: Traced) -> Check:
    """`span` is already doubled for a cantilever."""
    limits = rule("deflection")
    ratio = limits["ratio"][(span >= limits["span"][0]) + (span > limits["span"][1])]
    return rated(
        "deflection", value * ratio / span, stiffness, limits.trace("f", value, "mm", f"against l0/{ratio}", l0=span)
    )
