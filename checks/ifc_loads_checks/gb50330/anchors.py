"""Anchors and rock bolts (chapters 8 and 10)."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import cos, pi, radians, sin, tan

from ifc_loads_tables import Traced

from ..records import Check, rated
from .rules import Demand, at_least, at_most, rule, step

_STEEL_MODULUS, _GROUT_MODULUS = 2.0e8, 2.3e7  # kN/m2


@dataclass(frozen=True)
class Anchor:
    """`count` bars or strands of a `diameter` and a total `area`; `bond_strength` is frbk."""

    count: int
    diameter: float
    area: float
    grade: str
    hole: float
    bond_length: float
    free_length: float
    bond_strength: float
    grout: int
    inclination: float  # degrees below the horizontal
    prestressed: bool
    in_rock: bool

    @property
    def is_strand(self) -> bool:
        return self.grade.isdigit()

    @property
    def stiffness(self) -> float:
        """Horizontal (8.2.6). In soil a third of the bond stretches too."""
        steel, grouted = self.area * _STEEL_MODULUS, (pi * self.hole**2 / 4 - self.area) * _GROUT_MODULUS
        stretch = max(self.free_length, 0.5) / steel + (not self.in_rock) * self.bond_length / (3 * (steel + grouted))
        return cos(radians(self.inclination)) ** 2 / stretch


def axial_force(horizontal: float, inclination: float) -> Traced:
    return step("Nak", horizontal / cos(radians(inclination)), "kN", "8.2.1", "Htk/cosα", Htk=horizontal, α=inclination)


def ground_bond(force: float, factor: float, hole: float, strength: float) -> Traced:
    return step(
        "la", factor * force / (pi * hole * strength), "m", "8.2.3", "K·Nak/(π·D·frbk)", K=factor, D=hole, frbk=strength
    )


def check_anchor(anchor: Anchor, force: Traced, demand: Demand, is_seismic: bool) -> Iterator[Check]:
    source = rule("anchors")
    steel, bond = (
        demand.of(source[name][demand.life]) * (source["seismic"] if is_seismic else 1) for name in ("steel", "bond")
    )
    strength = source["strengths"][anchor.grade]
    needed = step(
        "As",
        1e3 * steel * force.value / strength,
        "mm²",
        "8.2.2",
        "Kb·Nak/fy",
        Kb=steel,
        fy=strength,
        A=1e6 * anchor.area,
    )
    yield rated("anchor steel", needed.value / (1e6 * anchor.area), force, needed)
    length = ground_bond(force.value, bond, anchor.hole, anchor.bond_strength)
    yield rated("bond to the ground", length.value / anchor.bond_length, force, length)
    grip = source.interpolate("grout", anchor.grout, "strand" if anchor.is_strand else "bar")
    grip *= 1 if anchor.is_strand else source["bundle"][min(anchor.count, 3) - 1]
    value = bond * force.value / (anchor.count * pi * anchor.diameter * 1e3 * grip)
    length = step("la", value, "m", "8.2.4", "K·Nak/(n·π·d·fb)", K=bond, n=anchor.count, d=anchor.diameter, fb=grip)
    yield rated("bond to the steel", value / anchor.bond_length, force, length)


def check_detailing(anchor: Anchor, demand: Demand, beyond_slip: float, is_bolt: bool) -> Iterator[Check]:
    """`beyond_slip` is how far behind the rupture plane the bond begins."""
    longest = (
        10.0 if not anchor.in_rock else min(55 * anchor.hole, 8.0) if anchor.prestressed else min(45 * anchor.hole, 6.5)
    )
    yield at_least("bond length", anchor.bond_length, 3.0 if anchor.in_rock else 4.0, "8.4.1", "m")
    yield at_most("longest bond", anchor.bond_length, longest, "8.4.1", "m", advisory=True)
    yield at_least("bond behind the slip plane", beyond_slip, 1.5 * anchor.prestressed, "8.4.1", "m")
    if anchor.prestressed:
        yield at_least("free length", anchor.free_length, 5.0, "8.4.1", "m")
    if not anchor.is_strand:
        yield at_most("bars in a bundle", anchor.count, 3, "8.2.4", "")
    yield at_most("steel in the hole", 100 * anchor.area / (pi * anchor.hole**2 / 4), 20, "8.4.2", "%")
    bundle = (
        anchor.diameter * (1, 2, 2.16)[anchor.count - 1]
        if anchor.count <= 3
        else 1.2 * anchor.diameter * anchor.count**0.5
    )
    yield at_least("grout cover", 500 * (anchor.hole - bundle), 25 if demand.life == "permanent" else 15, "8.4.2")
    yield at_least("least inclination", anchor.inclination, 10, "8.4.3", "°", advisory=True)
    yield at_most(
        "greatest inclination",
        anchor.inclination,
        20 if is_bolt else 35,
        "10.3" if is_bolt else "8.4.3",
        "°",
        advisory=True,
    )


def check_block(
    weight: float, dip: float, friction: float, adhesion: float, pull: float, inclination: float, demand: Demand
) -> Check:
    """A loose block (10.2.4). `adhesion` is c·A, and `pull` the sum of its bolts' forces; angles are in degrees."""
    factor, f = demand.of(rule("anchors")["steel"][demand.life]), tan(radians(friction))
    loose = factor * (weight * (sin(radians(dip)) - f * cos(radians(dip))) - adhesion)
    held = pull * (cos(radians(dip + inclination)) + f * sin(radians(dip + inclination)))
    found = step("R", held, "kN", "10.2.4", "ΣNakt + f·ΣNakn", **{"Kb·(Gt − f·Gn − c·A)": loose})
    return rated("loose block", max(loose, 0) / max(held, 1e-6), found)
