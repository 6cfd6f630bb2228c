"""Piles and columns as beams on springs (13.2), and their embedment by Appendix F. Depths run down from the top."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import cos, radians, sin, sqrt, tan

import numpy as np

from ifc_loads_tables import Traced

from ..standard import Array
from .rules import step


def working_width(width: float, is_round: bool) -> float:
    return (0.9 if is_round else 1.0) * (1.5 * width + 0.5 if width <= 1 else width + 1)


def shares(depths: Array) -> Array:
    """The length that each point stands for."""
    return np.diff(np.r_[depths[0], (depths[1:] + depths[:-1]) / 2, depths[-1]])


@dataclass(frozen=True, eq=False)
class Bending:
    """At each depth: the movement outwards, the moment (positive with the soil side in tension) and the shear under
    it."""

    movement: Array
    moment: Array
    shear: Array


def beam_on_springs(depths: Array, rigidity: float, springs: Array, forces: Array) -> Bending:
    """Springs and forces are at the points."""
    stiffness = np.diag(np.column_stack([springs, 0 * springs]).ravel())
    for n, h in enumerate(np.diff(depths)):
        block = [
            [12, 6 * h, -12, 6 * h],
            [6 * h, 4 * h**2, -6 * h, 2 * h**2],
            [-12, -6 * h, 12, -6 * h],
            [6 * h, 2 * h**2, -6 * h, 4 * h**2],
        ]
        stiffness[2 * n : 2 * n + 4, 2 * n : 2 * n + 4] += rigidity / h**3 * np.array(block)
    movement = np.linalg.solve(stiffness, np.column_stack([forces, 0 * forces]).ravel())[::2]
    shear = np.cumsum(forces - springs * movement)
    return Bending(movement, np.r_[0, np.cumsum(shear[:-1] * np.diff(depths))], shear)


def lateral_limit(depth: float, unit_weight: float, friction: float, above: float, slope: float) -> Traced:
    """In soil, at a depth into the embedment. `above` is γ1·h1, and `slope` that of the ground in front, in degrees."""
    phi, i = radians(friction), radians(min(slope, friction))
    if slope < 8:
        value = 4 * unit_weight * depth * tan(phi) / cos(phi) - above * (1 - sin(phi)) / (1 + sin(phi))
    else:
        root = sqrt(max(cos(i) ** 2 - cos(phi) ** 2, 0))
        value = 4 * unit_weight * depth * cos(i) ** 2 * root / cos(phi) ** 2 - above * cos(i) * (cos(i) - root) / (
            cos(i) + root
        )
    return step("fH", value, "kN/m²", "13.2.8", "", y=depth, γ2=unit_weight, φ0=friction, i=slope, **{"γ1·h1": above})


@dataclass(frozen=True)
class Embedment:
    """`depth` is infinite where no depth would do. `forces` are those of the anchors, from the top."""

    depth: float
    forces: list[float]


def _first(depths: Array, values: Array, start: float) -> float:
    """Where the values, past a depth, fall to nothing for the last time."""
    above = np.flatnonzero((depths >= start) & (values > 0))
    if not len(above):
        return start
    n = above[-1]
    return (
        float("inf")
        if n + 1 == len(depths)
        else float(np.interp(0, [values[n + 1], values[n]], [depths[n + 1], depths[n]]))
    )


def embedment(
    depths: Array, stages: Sequence[tuple[float, Array]], anchors: Sequence[float], is_fixed: bool
) -> Embedment:
    """Each stage is the depth dug to and the net load outwards per length; one more anchor acts in each.

    A toe that `is_fixed` takes the equivalent beam of F.0.4, and one that is free the equilibrium of F.0.3.
    """
    forces: list[float] = []
    needed = 0.0
    for number, (dug, load) in enumerate(stages):
        shear = np.r_[0, np.cumsum((load[1:] + load[:-1]) / 2 * np.diff(depths))]
        moment = np.r_[0, np.cumsum((shear[1:] + shear[:-1]) / 2 * np.diff(depths))]
        for depth, force in zip(anchors, forces, strict=False):
            shear, moment = shear - force * (depths > depth), moment - force * np.maximum(depths - depth, 0)
        if number < len(anchors):
            arms = np.maximum(depths - anchors[number], 0)
            turning = _first(depths, load, dug) if is_fixed else _first(depths, shear * arms - moment, dug)
            if not np.isfinite(turning):
                return Embedment(float("inf"), forces)
            forces.append(max(float(np.interp(turning, depths, moment)) / max(turning - anchors[number], 1e-6), 0.0))
            moment = moment - forces[-1] * arms
            needed = (_first(depths, moment, turning) if is_fixed else turning) - dug
        else:
            needed = _first(depths, moment, dug) - dug
    return Embedment(needed, forces)
