"""A tower's modes in one direction, and the loads that earthquakes and vortices put on them."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ifc_loads_geometry.planar import Array
from ifc_loads_geometry.tower import Shaft
from ifc_loads_tables import GRAVITY, Traced

from ..._loads.gb50009 import wind_vortex
from ..._loads.gb50135.pressure import Pressure
from .frame import Case, TowerFrame

_MODES = 24
_LEAST_SHARE = 0.004  # of the mass; a mode with less twists the tower or moves one bar
_CLOSE = 0.85
_SAFE_SPEED = 15.0  # m/s


@dataclass(frozen=True, eq=False)
class Mode:
    """`shape` is the movement of each node along the direction; `forces` are γ·X·G, for α = 1."""

    period: float
    mass_share: float
    shape: Array
    forces: Array


def modes(frame: TowerFrame, weights: Array, way: Array) -> list[Mode]:
    """Modes with close periods, as a section without plan bracing has, move together and count as one."""
    periods, shapes = frame.solver.modes(weights / GRAVITY, np.r_[way, 0], _MODES)
    found: list[Mode] = []
    for period, shape in zip(periods.tolist(), shapes.T, strict=True):
        moving = (shape @ weights) / (shape**2 @ weights) * shape
        if (share := float(moving @ weights / weights.sum())) < _LEAST_SHARE:
            continue
        if found and period > _CLOSE * found[-1].period:
            last = found.pop()
            period, share, moving = last.period, last.mass_share + share, last.shape + moving
        found.append(Mode(period, share, moving, moving * weights))
    return found


def sideways(frame: TowerFrame, forces: Array, way: Array) -> Case:
    case = frame.empty()
    case.nodal[:, :2] = np.outer(forces, way)
    return case


@dataclass(frozen=True, eq=False)
class Vortex:
    """One mode of a shaft. `forces` are across the wind at each node, where it resonates strongly."""

    steps: tuple[Traced, ...]
    needs_dampers: bool
    forces: Array | None


def vortices(shaft: Shaft, wind: Pressure, found: list[Mode]) -> Iterator[Vortex]:
    diameter = shaft.width(wind.ground + 2 * wind.height / 3)
    top = wind_vortex.top_speed(wind.mean(wind.tower.top) / wind.basic, wind.basic)
    lengths = np.diff(shaft.levels) * [ring.diameter for ring in shaft.middles]
    areas = (np.r_[lengths, 0] + np.r_[0, lengths]) / 2
    for number, mode in enumerate(found[:4], 1):
        speed = wind_vortex.critical_speed(diameter, mode.period)
        regime = wind_vortex.regime(speed.value, top.value, diameter)
        steps = (top,) * (number == 1) + (speed, wind_vortex.reynolds(speed.value, diameter))
        if regime == "strong":
            start = wind_vortex.resonance_start(wind.height, speed.value, top.value, wind.context.basis.terrain)
            factor = wind_vortex.mode_factor(start.value / wind.height, number, "tower")
            at_top = wind_vortex.resonance_pressure(factor.value, speed.value, 1.0, wind.damping)
            yield Vortex((*steps, start, factor, at_top), False, at_top.value * mode.shape / mode.shape[-1] * areas)
        elif number == 1:
            yield Vortex(steps, regime == "mild" and speed.value < _SAFE_SPEED, None)
