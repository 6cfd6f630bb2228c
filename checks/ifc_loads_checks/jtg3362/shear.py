"""Shear (5.2.9 to 5.2.13) and torsion (5.5)."""

from dataclasses import dataclass
from math import hypot, pi, sqrt

from ifc_loads_tables import Traced

from .materials import step
from .sections import Links, Reinforced


def concrete_term(section: Reinforced) -> float:
    """(2 + 0.6P)·√fcu,k, with P at most 2.5."""
    percent = min(100 * section.tension_area / (section.shape.web * section.effective), 2.5)
    return (2 + 0.6 * percent) * sqrt(section.concrete.grade)


def _flange_factor(section: Reinforced) -> float:
    return 1.1 if section.shape.top[0] > 1.2 * section.shape.web else 1.0


def section_limit(section: Reinforced) -> Traced:
    web, effective = section.shape.web, section.effective
    value = 0.51 * sqrt(section.concrete.grade) * web * effective
    return step("Vmax", value, "N", "5.2.11", "0.51·√fcu,k·b·h0", b=web, h0=effective)


def nominal_limit(section: Reinforced, prestress: float = 1.0, slab: bool = False) -> Traced:
    """What needs nominal stirrups only; in a slab, none. `prestress` is α2."""
    web, effective, factor = section.shape.web, section.effective, 0.5 * (1.25 if slab else 1)
    value = factor * prestress * section.concrete.ftd * web * effective
    return step("Vc", value, "N", "5.2.12", "k·α2·ftd·b·h0", k=factor, α2=prestress, b=web, h0=effective)


def stirrup_resistance(section: Reinforced, per_length: float, factors: float) -> Traced:
    """`per_length` is Asv/sv, and `factors` is α1·α2."""
    assert section.links
    web, effective, alpha = section.shape.web, section.effective, factors * _flange_factor(section)
    value = (
        0.45
        * alpha
        * web
        * effective
        * sqrt(concrete_term(section) * per_length / web * section.links.steel.transverse)
    )
    formula = "0.45·α1·α2·α3·b·h0·√((2 + 0.6P)·√fcu,k·ρsv·fsv)"
    return step("Vcs", value, "N", "5.2.9", formula, α=alpha, b=web, h0=effective, ρsv=per_length / web)


def inclined_resistance(section: Reinforced, sense: float) -> Traced:
    """Of bent bars and draped tendons. A tendon that slopes with the shear, `sense` being its sign, counts against."""
    bars = 0.75 * section.steel.transverse * section.bent * sqrt(0.5)
    tendons = 0.0
    for one in section.tendons:
        lift = -sense * one.slope / hypot(1, one.slope)
        tendons += one.area * lift * (0.75 * one.steel.fd if lift > 0 else one.effective)
    return step("Vsb + Vpb", bars + tendons, "N", "5.2.9", "0.75·(fsd·ΣAsb·sinθs + fpd·ΣApb·sinθp)", Asb=section.bent)


def least_stirrups(links_are_plain: bool) -> float:
    return 0.0014 if links_are_plain else 0.0011


def stirrups_required(section: Reinforced, shear: float, factors: float) -> Traced:
    web, effective, alpha = section.shape.web, section.effective, factors * _flange_factor(section)
    needed = (shear / (0.45 * alpha * effective)) ** 2 / (concrete_term(section) * web * section.steel.transverse)
    needed = max(needed if shear > nominal_limit(section).value else 0, least_stirrups(section.steel.is_plain) * web)
    formula = "(Vd/(0.45·α·h0))²/((2 + 0.6P)·√fcu,k·b·fsv)"
    return step("Asv/s", needed, "mm²/mm", "5.2.13, 9.3.12", formula, Vd=shear, b=web, h0=effective)


@dataclass(frozen=True)
class Twisted:
    """A rectangle with `short` ≤ `long`. `walls` are t1, along the long side, and t2; None if it is solid."""

    short: float
    long: float
    cover: float  # to the inside of the stirrups
    walls: tuple[float, float] | None = None

    @property
    def is_covered(self) -> bool:
        return self.walls is None or (self.walls[0] >= 0.0999 * self.long and self.walls[1] >= 0.0999 * self.short)

    @property
    def modulus(self) -> float:
        """Wt"""
        sides = [(self.short, self.long)]
        sides += [(self.short - 2 * self.walls[0], self.long - 2 * self.walls[1])] if self.walls else []
        outer, *void = (min(pair) ** 2 * (3 * max(pair) - min(pair)) / 6 for pair in sides)
        return outer - sum(void)

    @property
    def wall_factor(self) -> float:
        """βa"""
        return min(4 * self.walls[1] / self.short, 4 * self.walls[0] / self.long, 1) if self.walls else 1.0

    @property
    def core(self) -> tuple[float, float]:
        """Acor and Ucor"""
        short, long = self.short - 2 * self.cover, self.long - 2 * self.cover
        return short * long, 2 * (short + long)


def combined_stress(section: Reinforced, shape: Twisted, shear: float, torque: float) -> Traced:
    value = shear / (section.shape.web * section.effective) + torque / shape.modulus
    return step("τ", value, "N/mm²", "5.5.3", "Vd/(b·h0) + Td/Wt", Vd=shear, Td=torque, Wt=shape.modulus)


def torsion_share(section: Reinforced, shape: Twisted, shear: float, torque: float) -> float:
    """βt"""
    ratio = shear * shape.wall_factor * shape.modulus / (max(torque, 1e-9) * section.shape.web * section.effective)
    return min(max(1.5 / (1 + 0.5 * ratio), 0.5), 1.0)


def leg_area(links: Links) -> float:
    return pi / 4 * links.diameter**2


def torsion_resistance(section: Reinforced, shape: Twisted, share: float, leg: float, bars: float) -> Traced:
    """`leg` is Asv1/sv and `bars` is Ast. Stirrups count only as far as ζ stays at 0.6; prestress is not credited."""
    assert section.links
    (area, perimeter), fsv = shape.core, section.links.steel.transverse
    along = section.steel.fd * bars / perimeter
    around = min(fsv * leg, along / 0.6)
    zeta = min(along / around, 1.7) if around else 0.0
    value = share * 0.35 * shape.wall_factor * section.concrete.ftd * shape.modulus + 1.2 * sqrt(zeta) * around * area
    formula = "0.35·βt·βa·ftd·Wt + 1.2·√ζ·fsv·Asv1·Acor/sv"
    return step("Tu", value, "N·mm", "5.5.4", formula, βt=share, Wt=shape.modulus, ζ=zeta, Acor=area, Ast=bars)


def shear_with_torsion(section: Reinforced, share: float, per_length: float, factors: float) -> Traced:
    plain = stirrup_resistance(section, per_length, factors)
    formula = "0.05·α1·α2·α3·(10 − 2βt)·b·h0·√((2 + 0.6P)·√fcu,k·ρsv·fsv)"
    return step("Vu", plain.value * (10 - 2 * share) / 9, "N", "5.5.4", formula, βt=share, **plain.inputs)
