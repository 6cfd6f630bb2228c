"""Laminated elastomeric bearings (8.7.3), and the overturning of girders (4.1.8)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import pi

from ifc_loads_tables import Traced

from ..records import Check, limited, rated
from .materials import step

_BULK_MODULUS = 2000.0
_EDGE = 5.0


@dataclass(frozen=True)
class Pad:
    """`along` the bridge, and `across` it or None if it is round. `rubber` is te, and `layer` one inner layer."""

    along: float
    across: float | None
    rubber: float
    layer: float
    plate: float
    shear_modulus: float = 1.0
    stress_limit: float = 10.0
    plate_yield: float = 235.0

    def area(self, inset: float = 0.0) -> float:
        along = self.along - 2 * inset
        return along * (self.across - 2 * inset) if self.across else pi / 4 * along**2

    @property
    def shape_factor(self) -> float:
        along = self.along - 2 * _EDGE
        perimeter = 2 * (along + self.across - 2 * _EDGE) if self.across else pi * along
        return self.area(_EDGE) / (self.layer * perimeter)

    @property
    def compression_stiffness(self) -> float:
        modulus = 5.4 * self.shear_modulus * self.shape_factor**2
        return self.area(_EDGE) / (self.rubber * (1 / modulus + 1 / _BULK_MODULUS))

    @property
    def shear_stiffness(self) -> float:
        return self.shear_modulus * self.area() / self.rubber


@dataclass(frozen=True)
class PadActions:
    """Characteristic values; `live` has impact, and `movement` leaves out braking."""

    dead: float
    live: float
    rotation: float
    movement: float
    braking: float


def area_check(pad: Pad, reaction: float) -> Check:
    needed = step("Ae,min", reaction / pad.stress_limit, "mm²", "8.7.3", "Rck/σc", Rck=reaction, Ae=pad.area(_EDGE))
    return rated("bearing area", needed.value / pad.area(_EDGE), needed)


def pad_checks(pad: Pad, acts: PadActions, friction: float, slides: bool) -> Iterator[Check]:
    """`friction` is that on the seat, or on the PTFE of a pad that `slides`."""
    reaction, short = acts.dead + acts.live, min(pad.along, pad.across or pad.along)
    yield area_check(pad, reaction)
    thickness = step("te", pad.rubber, "mm", "8.7.3", "la/10 ≤ te ≤ la/5, 5 ≤ S ≤ 12", la=short, S=pad.shape_factor)
    yield limited(
        "bearing proportions", short / 10 <= pad.rubber <= short / 5 and 5 <= pad.shape_factor <= 12, thickness
    )
    squash = step("δ", reaction / pad.compression_stiffness, "mm", "8.7.3", "Rck·te/Ae·(1/Ee + 1/Eb)", θ=acts.rotation)
    yield rated("bearing compression", squash.value / (0.07 * pad.rubber), squash)
    yield rated("bearing rotation", acts.rotation * pad.along / 2 / max(squash.value, 1e-9), squash)
    plate = max(1.3 * reaction * 2 * pad.layer / (pad.area(_EDGE) * 0.65 * pad.plate_yield), 2.0)
    yield limited("bearing plates", pad.plate >= plate, step("ts,min", plate, "mm", "8.7.3", "", ts=pad.plate))
    stiffness = pad.shear_modulus * pad.area()
    if slides:
        drag = step("F", friction * max(acts.dead / 0.5, reaction / 0.7), "N", "8.7.4", "μf·max(RGk/0.5, Rck/0.7)")
        yield rated("bearing shear", drag.value / stiffness, drag)
        return
    braked = acts.movement + acts.braking / (2 * pad.shear_stiffness)  # rubber is twice as stiff under a quick load
    rubber = step(
        "te,min", max(2 * acts.movement, 1.43 * braked), "mm", "8.7.3", "max(2·Δl, 1.43·Δl')", Δl=acts.movement
    )
    yield rated("bearing shear", rubber.value / pad.rubber, rubber)
    push = step("H", 1.4 * pad.shear_stiffness * acts.movement, "N", "8.7.3", "1.4·Ge·Ag·Δl/te", Fbk=acts.braking)
    holds = friction * max(acts.dead, 1e-9), friction * max(acts.dead + acts.live / 2, 1e-9)
    yield rated("bearing slip", max(push.value / holds[0], (push.value + acts.braking) / holds[1]), push)


def uplift(dead: float, live: float) -> Check:
    """`live` is the least reaction from variable actions, with impact."""
    least = step("Rmin", dead + 1.4 * live, "N", "4.1.8", "1.0·RGk + 1.4·RQk", RGk=dead, RQk=live)
    return rated("bearing uplift", 1.4 * max(-live, 0) / dead if dead > 0 else float("inf"), least)


def overturning(arms: Sequence[float], dead: Sequence[float], live: Sequence[float]) -> Traced:
    """`live` holds the reactions that act together. A ratio of 99 stands for no tipping moment."""
    holding = sum(arm * one for arm, one in zip(arms, dead, strict=True))
    tipping = -sum(arm * one for arm, one in zip(arms, live, strict=True))
    value = min(holding / tipping, 99) if tipping > 0 else 99
    return step("kqf", value, "", "4.1.8", "ΣRGk·li/Σ(−RQk·li) ≥ 2.5", Sbk=holding, Ssk=tipping)
