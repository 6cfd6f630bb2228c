"""A wall as a rigid body: sliding, overturning, eccentricity and bearing (chapters 11 and 12)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import cos, sin

from ifc_loads_tables import Traced

from ..records import Check, rated
from .blocks import STABLE
from .rules import rule


@dataclass(frozen=True)
class Force:
    """Outwards and downwards, at x behind the toe and z above it."""

    out: float
    down: float
    x: float
    z: float


def sliding_factor(forces: Sequence[Force], tilt: float, friction: float) -> Traced:
    """`tilt` is in radians, and positive where the heel is lower than the toe."""
    out, down = sum(force.out for force in forces), sum(force.down for force in forces)
    normal, along = down * cos(tilt) + out * sin(tilt), out * cos(tilt) - down * sin(tilt)
    value = min(friction * max(normal, 0) / along, STABLE) if along > 1e-9 else STABLE
    return rule("sliding").trace(
        "Fs", value, "", "(Gn + Ean)·μ/(Eat − Gt)", **{"Gn + Ean": normal, "Eat − Gt": along, "μ": friction}
    )


def overturning_factor(forces: Sequence[Force]) -> Traced:
    """Uplift turns the wall over, and is not taken off what holds it."""
    holding = sum(max(force.down * force.x, 0) for force in forces)
    turning = sum(force.out * force.z + max(-force.down * force.x, 0) for force in forces)
    value = min(holding / turning, STABLE) if turning > 1e-9 else STABLE
    return rule("overturning").trace(
        "Ft", value, "", "(G·x0 + Eaz·xf)/(Eax·zf)", **{"G·x0 + Eaz·xf": holding, "Eax·zf": turning}
    )


def against(name: str, factor: Traced, required: float, *steps: Traced) -> Check:
    limit = Traced("[F]", required, "", factor.clause)
    return rated(name, required / max(factor.value, 1e-6), *steps, factor, limit)


@dataclass(frozen=True)
class Reaction:
    """Of the ground on a base of a `width`, at `arm` from the toe."""

    force: float
    arm: float
    width: float

    @classmethod
    def to(cls, forces: Sequence[Force], width: float, tilt: float) -> "Reaction":
        normal = sum(force.down * cos(tilt) + force.out * sin(tilt) for force in forces)
        moment = sum(force.down * force.x - force.out * force.z for force in forces)
        return cls(normal, moment / max(normal, 1e-9), width / cos(tilt))

    @property
    def eccentricity(self) -> float:
        return abs(self.width / 2 - self.arm)

    def pressure(self, x: float) -> float:
        """The ground takes no tension."""
        from_edge = x if self.arm < self.width / 2 else self.width - x
        if self.eccentricity <= self.width / 6:
            return self.force / self.width * (1 + 6 * self.eccentricity / self.width * (1 - 2 * from_edge / self.width))
        contact = 3 * max(self.width / 2 - self.eccentricity, 1e-3)
        return 2 * self.force / contact * max(1 - from_edge / contact, 0)


def check_base(reaction: Reaction, capacity: float | None) -> Iterator[Check]:
    source, width = rule("base"), reaction.width
    found = source.trace("e", min(reaction.eccentricity, 1e3), "m", "≤ b/4", b=width, N=reaction.force)
    yield rated("eccentricity", found.value / (source["eccentricity"] * width), found)
    if capacity is not None and reaction.eccentricity < width / 2:
        mean = source.trace("pk", reaction.force / width, "kN/m²", "≤ fa", fa=capacity)
        peak = source.trace("pk,max", max(reaction.pressure(0), reaction.pressure(width)), "kN/m²", "≤ 1.2·fa")
        yield rated("bearing pressure", max(mean.value, peak.value / source["edge"]) / capacity, mean, peak)
