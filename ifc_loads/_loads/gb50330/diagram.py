"""The pressure down the back of a wall, by the method that its ground calls for."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from math import degrees, pi, radians, sin, sqrt, tan

import numpy as np

from ifc_loads_checks.gb50330.ground import Ground
from ifc_loads_checks.gb50330.rules import step
from ifc_loads_geometry.planar import Array
from ifc_loads_tables import Traced

from ..._settings.soil import Plane
from . import clauses
from .clauses import Back
from .fill import STRIPS, Fill
from .wedges import wedge_thrust


@dataclass(frozen=True, eq=False)
class Diagram:
    """`forces` are those of the earth on even strips of the back from the top down, at `dip` below the horizontal."""

    head: Array
    foot: Array
    forces: Array
    dip: float
    steps: tuple[Traced, ...]

    @property
    def total(self) -> float:
        return float(self.forces.sum())

    @property
    def height(self) -> float:
        return float(self.head[1] - self.foot[1])

    @property
    def points(self) -> Array:
        return self.head + np.outer((np.arange(len(self.forces)) + 0.5) / len(self.forces), self.foot - self.head)

    @property
    def outward(self) -> Array:
        return self.forces * np.cos(self.dip)

    def scaled(self, factor: Traced) -> "Diagram":
        return replace(self, forces=self.forces * factor.value, steps=(*self.steps, factor))


def active(fill: Fill, rho: float = 0.0) -> Diagram:
    """With the seismic angle ρ in radians. Raises NoWedgeError."""
    face, soil = fill.rock_face, fill.weakest
    if face is None:
        return with_loads(fill, (_layered if fill.is_layered else _uniform)(fill, rho), 1.0)
    # On a face that is stronger than the fill, the fill shears beside it.
    weaker = {"friction_angle": min(face.friction_angle, soil.friction), "cohesion": min(face.cohesion, soil.cohesion)}
    found = [_on_plane(fill, face.model_copy(update=weaker), rho, "6.2.8")]
    # A face that does not confine the free wedge is only one more plane to slide on.
    if fill.is_layered or not fill.at_rock or face.dip <= 45 + soil.friction / 2:
        found.insert(0, (_layered if fill.is_layered else _uniform)(fill, rho))
    return with_loads(fill, max(found, key=lambda one: one.total), 1.0)


def on_joints(fill: Fill, rho: float) -> Iterator[Diagram]:
    for joint in fill.joints:
        yield with_loads(fill, _on_plane(fill, joint, rho, "6.3.1"), 1.0)


def _from_totals(fill: Fill, thrust: Callable[[float], float], steps: Callable[[float], Traced]) -> Diagram:
    """The pressure at a depth is how fast the thrust grows with it."""
    totals = np.array([0.0, *map(thrust, fill.depths[1:].tolist())])
    back, totals = fill.back, np.minimum(np.maximum.accumulate(totals), totals[-1])
    factor = steps(2 * totals[-1] / (fill.weakest.unit_weight * fill.height**2))
    total = step("Ea", totals[-1], "kN/m", "6.2.3", "½·γ·H²·Ka", γ=fill.weakest.unit_weight, H=fill.height)
    return Diagram(fill.head, fill.foot, np.diff(totals), pi / 2 - back.alpha + back.delta, (factor, total))


def _angles(back: Back, rho: float) -> dict[str, float]:
    return {"α": degrees(back.alpha), "β": degrees(back.beta), "δ": degrees(back.delta)} | (
        {"ρ": degrees(rho)} if rho else {}
    )


def _uniform(fill: Fill, rho: float) -> Diagram:
    soil, back = fill.weakest, fill.back
    inputs = {"φ": soil.friction, "c": soil.cohesion, "q": fill.surcharge} | _angles(back, rho)

    def closed(depth: float) -> float:
        stress = soil.unit_weight * depth
        kq = back.surcharge_factor(fill.surcharge, stress)
        return stress * depth / 2 * clauses.active(back, radians(soil.friction), 2 * soil.cohesion / stress, kq, rho)

    def tried(depth: float) -> float:
        foot = fill.head + (fill.foot - fill.head) * depth / fill.height
        return wedge_thrust(fill.ground, soil, fill.head, foot, back.delta, rho, fill.surcharge)

    if fill.slope is None:
        del inputs["β"]
        return _from_totals(fill, tried, lambda value: step("Ka", value, "", "B.0.3", "trial wedges", **inputs))
    return _from_totals(fill, closed, lambda value: step("Ka", value, "", "6.2.11" if rho else "6.2.3", "", **inputs))


def _on_plane(fill: Fill, plane: Plane, rho: float, clause: str) -> Diagram:
    back, dip, phi = fill.back, radians(plane.dip), radians(plane.friction_angle)
    unit_weight = max(soil.unit_weight for soil in fill.soils)

    def thrust(depth: float) -> float:
        stress = unit_weight * depth
        kq = back.surcharge_factor(fill.surcharge, stress)
        return stress * depth / 2 * clauses.on_plane(back, dip, phi, 2 * plane.cohesion / stress, kq, rho)

    inputs = {"θ": plane.dip, "φs": plane.friction_angle, "cs": plane.cohesion} | _angles(back, rho)
    return _from_totals(fill, thrust, lambda value: step("Ka", value, "", clause, "", **inputs))


def _layered(fill: Fill, rho: float) -> Diagram:
    """Rankine's, for a smooth upright back.

    Rising ground and an earthquake raise it as they raise the weakest soil's.
    """
    factors = np.array([clauses.rankine(radians(soil.friction)) for soil in fill.soils])
    cohesions = np.array([soil.cohesion for soil in fill.soils])
    forces = np.maximum(fill.stresses * factors - 2 * cohesions * np.sqrt(factors), 0) * np.diff(fill.depths)
    steps = [
        step(
            "Ka",
            clauses.rankine(radians(s.friction)),
            "",
            "6.2.4",
            "tan²(45° − φ/2)",
            φ=s.friction,
            c=s.cohesion,
            γ=s.unit_weight,
        )
        for s in dict.fromkeys(fill.soils)
    ]
    steps.append(
        step("Ea", forces.sum(), "kN/m", "6.2.4", "Σ[(Σγ·h + q)·Ka − 2c·√Ka]·Δh", q=fill.surcharge, H=fill.height)
    )
    if rho or fill.slope is None or fill.slope > 1e-3:
        foot, soil = np.array([fill.head[0], fill.foot[1]]), fill.weakest
        level = replace(fill.ground, surface=np.array([fill.head, fill.head + np.array([1.0, 0])]))
        plain, raised = (
            wedge_thrust(g, soil, fill.head, foot, 0.0, r, fill.surcharge)
            for g, r in ((level, 0.0), (fill.ground, rho))
        )
        added, spread = max(raised - plain, 0), forces if forces.any() else fill.depths[1:]
        forces = forces + added * spread / spread.sum()
        steps.append(step("ΔEa", added, "kN/m", "6.2.11" if rho else "B.0.3", "trial wedges", ρ=degrees(rho)))
    return Diagram(fill.head, fill.foot, forces, 0.0, tuple(steps))


def at_rest(fill: Fill, stated: float | None) -> Diagram:
    """Without a tested K0, 1 − sinφ, and for a soil with cohesion no less than the 0.5 that 6.2.2 gives clay."""
    factors = np.array([stated or max(1 - sin(radians(s.friction)), 0.5 * bool(s.cohesion)) for s in fill.soils])
    rising = 1 + sin(max(fill.back.beta, 0))
    forces = rising * factors * fill.stresses * np.diff(fill.depths)
    factor = step(
        "K0",
        factors.max(),
        "",
        "6.2.2",
        "soil.at_rest" if stated else "max(1 − sinφ, 0.5)" if fill.weakest.cohesion else "1 − sinφ",
    )
    total = step(
        "E0",
        forces.sum(),
        "kN/m",
        "6.2.1",
        "Σ(Σγ·h + q)·K0·(1 + sinβ)·Δh",
        q=fill.surcharge,
        H=fill.height,
        β=degrees(fill.back.beta),
    )
    found = Diagram(fill.head, fill.foot, forces, 0.0, (replace(factor, verified=stated is not None), total))
    return with_loads(fill, found, float(factors.max()) / clauses.rankine(radians(fill.weakest.friction)))


def with_loads(fill: Fill, diagram: Diagram, share: float) -> Diagram:
    """The line and strip loads of Appendix B, times a share."""
    phi, added = radians(fill.weakest.friction), np.zeros(STRIPS)
    factor, spread = clauses.rankine(phi), tan(pi / 4 + phi / 2)
    for x, force in (line for line in fill.ground.lines if line[0] > fill.head[0] - 0.5):
        first, last = clauses.line_load_band(max(x - fill.head[0], 0.2), phi)
        reached = np.clip((fill.depths - first) / (last - first), 0, 1)
        added += force * sqrt(factor) * np.diff(np.where(reached < 0.5, 2 * reached**2, 1 - 2 * (1 - reached) ** 2))
    for start, end, pressure in fill.ground.strips:
        first, last = (max(x - fill.head[0], 0) * spread for x in (start, end))
        added += factor * pressure * np.diff(np.clip(fill.depths, first, last))
    if not added.any():
        return diagram
    traced = replace(step("ΔE", share * added.sum(), "kN/m", "B.0.1, B.0.2", "line and strip loads"), verified=False)
    return replace(diagram, forces=diagram.forces + share * added, steps=(*diagram.steps, traced))


def passive(ground: Ground, x: float, level: float, z: Array) -> Array:
    """6.2.5, under level ground, without the water."""
    places, top = np.full(len(z), x), np.full(len(z), level)
    cohesion, friction = ground.strength(places, z)
    factor = (friction + np.sqrt(1 + friction**2)) ** 2
    stress = ground.weight(places, z, top) - ground.pore_pressure(top, z)
    return (z < level) * (stress * factor + 2 * cohesion * np.sqrt(factor))
