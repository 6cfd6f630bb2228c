"""Mullions and transoms: what a span asks of its section, and whether a section gives it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import pi, sqrt

from ifc_loads_tables import Traced

from ..gb50017.buckling import axial_phi
from ..gb50017.sections import GRADES, YOUNG, Steel, steel
from ..records import Check, limited, rated, unchecked
from .actions import rule


@dataclass(frozen=True)
class Metal:
    """The strengths are None where the alloy or grade is unknown."""

    kind: str  # "aluminium" or "steel"
    f: Traced | None = None
    fv: Traced | None = None
    steel: Steel | None = None

    @property
    def young(self) -> float:
        return YOUNG if self.kind == "steel" else float(rule("frames")["aluminium_young"])


def aluminium(alloy: str) -> Metal:
    source = rule("alloys")
    f, fv = source[alloy]
    return Metal("aluminium", source.trace("f", f, "N/mm²", alloy), source.trace("fv", fv, "N/mm²", alloy))


def weakest(kind: str) -> Traced:
    """f of the weakest alloy or grade in the tables."""
    found = (
        steel(GRADES[0], 0.0)
        if kind == "steel"
        else aluminium(min(rule("alloys").data, key=rule("alloys").data.__getitem__))
    )
    assert found and found.f
    return found.f


@dataclass(frozen=True)
class Profile:
    """Pairs are for wind, then for load in the plane of the wall. Shear areas are I·t/S."""

    area: float
    inertia: tuple[float, float | None]
    modulus: tuple[float, float | None]
    shear_area: tuple[float, float | None]
    wall: float | None = None


@dataclass(frozen=True)
class Effects:
    """`sag` is the deflection times E·I."""

    moment: float
    shear: float
    sag: float


def simple_span(span: float, strips: Sequence[tuple[float, float]]) -> Effects:
    """Under a unit pressure on strips of (width, ramp): a trapezoid rises over its ramp, and 0 is uniform."""
    moment = sum(width * (3 * span**2 - 4 * ramp**2) / 24 for width, ramp in strips)
    sag = sum(width * (5 * span**2 - 4 * ramp**2) ** 2 / 1920 for width, ramp in strips)
    return Effects(moment, sum(width * (span - ramp) / 2 for width, ramp in strips), sag)


def cantilever(length: float, back: float, width: float) -> Effects:
    """Under a unit pressure. Its root turns with the span behind it, whose own load is not counted on."""
    moment = width * length**2 / 2
    return Effects(moment, width * length, width * length**4 / 8 + moment * back * length / 3)


def on_blocks(span: float, weight: float) -> Effects:
    """Under a weight that stands on the quarter points."""
    return Effects(weight * span / 8, weight / 2, 11 * weight * span**3 / 768)


def deflection_limit(span: float, metal: str, envelope_standard: bool, window: str | None) -> Traced:
    """`span` is already doubled for a cantilever. `window` is the glazing of a window that the member is part of."""
    if window:
        source = rule("window_deflection")
        divisor, most = source["divisor"][window], source["most"]
        return source.trace("vmax", min(span / divisor, most), "mm", f"min(L/{divisor}, {most})", L=span)
    if envelope_standard:
        source = rule("frame_deflection")
        band = next(n for n, limit in enumerate(source["up_to"]) if span <= limit)
        divisor, extra = source["divisor"][band], source["extra"][band]
        return source.trace("vmax", span / divisor + extra, "mm", f"L/{divisor}" + f" + {extra}" * bool(extra), L=span)
    divisor = rule("frames")["deflection"][metal]
    return rule("frames").trace("vmax", span / divisor, "mm", f"L/{divisor}", L=span)


@dataclass(frozen=True)
class Demand:
    """Design forces, with characteristic sags. Pairs are as in `Profile`; a mullion has nothing in the second."""

    span: float
    axial: float
    moment: tuple[float, float]
    shear: tuple[float, float]
    sag: tuple[float, float]
    limit: Traced
    steps: tuple[Traced, ...]

    def inertia_required(self, metal: Metal, axis: int) -> Traced:
        value, symbol = self.sag[axis] / (metal.young * self.limit.value), ("Ix,req", "Iy,req")[axis]
        return rule("frames").trace(symbol, value, "mm⁴", "EIv/(E·vmax)", EIv=self.sag[axis], E=metal.young)

    def modulus_required(self, strength: Traced, axis: int) -> Traced:
        """For that moment alone."""
        gamma, symbol = rule("frames")["plastic"], ("Wx,req", "Wy,req")[axis]
        value = self.moment[axis] / (gamma * strength.value)
        return rule("frames").trace(symbol, value, "mm³", "M/(γ·f)", M=self.moment[axis], γ=gamma, f=strength.value)


def frame_checks(demand: Demand, profile: Profile, metal: Metal) -> Iterator[Check]:
    source, stresses = rule("frames"), []
    inputs = {"N": demand.axial, "A": profile.area, "γ": source["plastic"]}
    for axis in (0, 1) if demand.moment[1] else (0,):
        inertia, modulus, web = profile.inertia[axis], profile.modulus[axis], profile.shear_area[axis]
        if inertia is None or modulus is None or web is None:
            yield unchecked("section", "It carries glass, so override.frame_section needs its weak axis too.")
            continue
        value = demand.sag[axis] / (metal.young * inertia)
        step = source.trace("v", value, "mm", "EIv/(E·I)", EIv=demand.sag[axis], E=metal.young, I=inertia)
        name = ("deflection", "deflection under weight")[axis]
        yield rated(name, value / demand.limit.value, demand.limit, step)
        stresses.append(demand.moment[axis] / (source["plastic"] * modulus))
        inputs |= {f"M{'xy'[axis]}": demand.moment[axis], f"W{'xy'[axis]}": modulus}
        if metal.fv:
            step = source.trace("τ", demand.shear[axis] / web, "N/mm²", "V/Av", V=demand.shear[axis], Av=web)
            yield rated("shear", step.value / metal.fv.value, step, metal.fv)
    if metal.f:
        step = source.trace("σ", demand.axial / profile.area + sum(stresses), "N/mm²", "N/A + ΣM/(γ·W)", **inputs)
        yield rated("bending", step.value / metal.f.value, *demand.steps, step, metal.f)


def standing_checks(demand: Demand, profile: Profile, metal: Metal, length: float) -> Iterator[Check]:
    """Buckling out of the wall; the transoms and panes hold a mullion within it."""
    source, slenderness = rule("frames"), length / sqrt(profile.inertia[0] / profile.area)
    step = source.trace("λ", slenderness, "", f"L/i ≤ {source['slenderness']}", L=length)
    yield rated("slenderness", slenderness / source["slenderness"], step)
    if metal.kind == "aluminium":
        yield unchecked("compression", "The buckling table for a standing aluminium mullion is not available.")
    elif metal.steel:
        phi = axial_phi(slenderness, metal.steel.nominal, "c")
        euler = pi**2 * metal.young * profile.area / (1.1 * slenderness**2)
        left = max(1 - 0.8 * demand.axial / euler, 1e-6)
        value = demand.axial / (phi.value * profile.area)
        value += demand.moment[0] / (source["plastic"] * profile.modulus[0] * left)
        formula = "N/(φ·A) + M/(γ·W·(1 − 0.8·N/NE))"
        step = source.trace("σ", value, "N/mm²", formula, N=demand.axial, M=demand.moment[0], NE=euler)
        yield rated("compression", value / metal.steel.f.value, phi, step, metal.steel.f)


def wall_thickness(wall: float, kind: str, span: float, metal: str) -> Check:
    source = rule("walls")
    least = source["short_transom" if kind == "transom" and span <= source["short_span"] else kind][metal]
    return limited("wall thickness", wall >= least - 0.05, source.trace("t", wall, "mm", "t ≥ tmin", tmin=least))
