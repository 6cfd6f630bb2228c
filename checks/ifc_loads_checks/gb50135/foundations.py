"""Bearing, lift-off, sliding and uplift of a pad or a raft, in kN and m."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import inf, pi, radians, tan

import numpy as np

from ifc_loads_tables import Traced

from ..records import Check, rated
from ..standard import Array
from .rules import by_height, rule


@dataclass(frozen=True, eq=False)
class Base:
    """Points that stand for its area, and its corners; all from its centroid."""

    points: Array
    areas: Array
    corners: Array


@dataclass(frozen=True)
class Contact:
    """`slope` is that of the pressure. A base that no pressure can hold upright has lifted wholly."""

    mean: float
    peak: float
    lifted: float
    slope: float


def contact(base: Base, thrust: float, moment: Array) -> Contact:
    """A plane of pressure that takes no tension. `moment` is the thrust times its eccentricity in x and y."""
    terms, touching = np.column_stack([np.ones(len(base.areas)), base.points]), np.ones(len(base.areas), bool)
    mean = thrust / float(base.areas.sum())
    for _ in range(60):
        if touching.mean() < 0.02 or thrust <= 0:
            return Contact(mean, float("inf"), 1.0, float("inf"))
        held = terms[touching]
        plane = np.linalg.lstsq((held.T * base.areas[touching]) @ held, np.r_[thrust, moment], rcond=None)[0]
        before, touching = touching, terms @ plane > 0
        if (before == touching).all():
            break
    lifted = float(base.areas[~touching].sum() / base.areas.sum())
    return Contact(mean, float(plane[0] + (base.corners @ plane[1:]).max()), lifted, float(np.hypot(*plane[1:])))


def check_contact(found: Contact, capacity: float | None) -> Iterator[Check]:
    share = rule("lift_off")["share"]
    step = rule("lift_off").trace("A0/A", found.lifted, "", "share of the base that lifts", limit=share)
    yield rated("lift-off", found.lifted / share, step)
    if capacity is not None and found.lifted < 1:
        source = rule("bearing")
        mean = source.trace("pk", found.mean, "kN/m²", "(Fk + Gk)/A ≤ fa", fa=capacity)
        peak = source.trace("pk,max", found.peak, "kN/m²", "≤ 1.2·fa", fa=capacity)
        yield rated("bearing pressure", max(found.mean, found.peak / source["edge"]) / capacity, mean, peak)


def check_movement(height: float, tilt: float, settlement: float, subgrade: float) -> Iterator[Check]:
    for name, symbol, value, unit in (("tilt", "tanθ", tilt, ""), ("settlement", "s", 1e3 * settlement, "mm")):
        limit = by_height(name, height)
        yield rated(
            name, value / limit, rule("tilt").trace(symbol, min(value, 1e6), unit, "s = p/k", k=subgrade, limit=limit)
        )


def check_sliding(thrust: Array, push: Array, friction: float) -> Check:
    """`thrust` has the footing's weight in it."""
    factors = friction * np.maximum(thrust, 0) / np.maximum(push, 1e-6)
    at, source = int(np.argmin(factors)), rule("sliding")
    inputs = {"μ": friction, "N + G": float(thrust[at]), "Ph": float(push[at])}
    step = source.trace("Ks", min(float(factors[at]), 1e6), "", "μ·(N + G)/Ph ≥ 1.3", **inputs)
    return rated("sliding", source["factor"] / max(step.value, 1e-6), step)


@dataclass(frozen=True)
class Pit:
    """The soil over a pad. `depth` is to the top of its edge, and `buried` the footing's volume within that depth.

    `apart` is the clear distance to the nearest pad.
    """

    sides: tuple[float, float]
    is_round: bool
    depth: float
    buried: float
    unit_weight: float
    angle: float
    critical_depth: float
    apart: float = inf


def _cone(pit: Pit) -> tuple[float, float]:
    """Vt, and at least as much as lies nearer to the next pad, which the wind pulls at the same time.

    The square's formula is the frustum of any rectangle, with b² its area and 2b its half perimeter.
    """
    (first, second), h, t = pit.sides, min(pit.depth, pit.critical_depth), tan(radians(pit.angle))
    volume = first * second * pit.depth + (first + second) * h**2 * t + 4 / 3 * h**3 * t**2
    beyond = h * t - pit.apart / 2
    shared = beyond**2 / (2 * t) * (max(pit.sides) + 2 * h * t) if beyond > 0 else 0.0
    return volume * (pi / 4 if pit.is_round else 1), shared


def soil_weight(pit: Pit) -> Traced:
    """D.0.1."""
    volume, shared = _cone(pit)
    inputs = {"γ0": pit.unit_weight, "Vt": volume, "V0": pit.buried, "ht": pit.depth, "α0": pit.angle}
    inputs |= {"Vs": shared} if shared else {}
    formula = "γ0·(Vt − V0 − Vs)" if shared else "γ0·(Vt − V0)"
    return rule("cone").trace("Ge", pit.unit_weight * max(volume - pit.buried - shared, 0), "kN", formula, **inputs)


def soil_shear(pit: Pit, cohesion: float, factors: tuple[float, float]) -> Traced:
    """D.0.4, for undisturbed soil. A1 and A2 are read from the standard's charts."""
    h, area = min(pit.depth, pit.critical_depth), pit.sides[0] * pit.sides[1] * (pi / 4 if pit.is_round else 1)
    plug = max(area - pit.buried / max(pit.depth, 1e-6), 0) * (pit.depth - h) * pit.unit_weight
    value = 0.4 * factors[0] * cohesion * h**2 + 0.8 * factors[1] * pit.unit_weight * h**3 + plug
    inputs = {"A1": factors[0], "A2": factors[1], "c": cohesion, "h": h, "Ge": plug}
    formula, (volume, shared) = "0.4·A1·c·h² + 0.8·A2·γt·h³ + Ge", _cone(pit)
    if shared:
        value, formula = value * max(1 - shared / volume, 0), f"({formula})·(1 − Vs/Vt)"
        inputs |= {"Vs": shared, "Vt": volume}
    return rule("cone").trace("Ve", value, "kN", formula, **inputs)


def check_uplift(soil: Traced, weight: float, pull: Array, push: Array) -> Check:
    """With design forces. The top of the pad is taken as flatter than 45°."""
    cone, factors = rule("cone"), rule("uplift")
    shares = cone["flat_top"] * np.interp(push / np.maximum(pull, 1e-6), cone["sideways"], cone["factor"])
    resistances = shares * soil.value / factors["soil"] + weight / factors["footing"]
    at = int(np.argmax(pull / resistances))
    inputs = {"F": float(pull[at]), "k": float(shares[at]), "Gf": weight}
    step = factors.trace("R", float(resistances[at]), "kN", "k·Ge/2.0 + Gf/1.4", **inputs)
    return rated("pull-out", pull[at] / resistances[at], soil, step)
