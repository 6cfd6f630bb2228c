"""What lies behind a wall, cut into level strips."""

from dataclasses import dataclass
from functools import cached_property
from math import atan2, radians

import numpy as np

from ifc_loads_checks.gb50330.ground import Ground, Soil
from ifc_loads_geometry.planar import Array

from ..._settings.soil import Plane
from .clauses import Back

STRIPS = 60


@dataclass(frozen=True, eq=False)
class Fill:
    """What lies behind a back from `foot` up to `head`. The uniform `surcharge` is not among the ground's own."""

    ground: Ground
    head: Array
    foot: Array
    wall_friction: float
    surcharge: float
    by_layers: bool = False
    combined: bool = False  # water counts in the soil's weight, and not by itself
    rock_face: Plane | None = None
    joints: tuple[Plane, ...] = ()
    at_rock: bool = True  # the rock face starts at this foot, and so confines the wedge

    @property
    def height(self) -> float:
        return float(self.head[1] - self.foot[1])

    @cached_property
    def depths(self) -> Array:
        return np.linspace(0, self.height, STRIPS + 1)

    @cached_property
    def _column(self) -> tuple[Array, Array]:
        """Just behind the middle of each strip."""
        return np.full(STRIPS, max(self.head[0], self.foot[0]) + 0.3), self.head[1] - (
            self.depths[1:] + self.depths[:-1]
        ) / 2

    @cached_property
    def soils(self) -> list[Soil]:
        return [self.ground.soils[kind] for kind in self.ground.kind_at(*self._column)]

    @property
    def weakest(self) -> Soil:
        return min(self.soils, key=lambda soil: soil.friction)

    @cached_property
    def pore_pressures(self) -> Array:
        """Those that act apart from the soil."""
        return self.ground.pore_pressure(self.head[1], self._column[1]) * (not self.combined)

    @cached_property
    def stresses(self) -> Array:
        x, z = self._column
        return self.ground.weight(x, z, np.full(len(z), self.head[1])) - self.pore_pressures + self.surcharge

    @property
    def is_wet(self) -> bool:
        return bool(self.ground.water is not None and self.ground.water > self.foot[1])

    @property
    def is_layered(self) -> bool:
        return self.by_layers or self.is_wet or len(set(self.soils)) > 1

    @cached_property
    def slope(self) -> float | None:
        """β, if the ground is one plane as far as a wedge can reach."""
        x = self.head[0] + np.linspace(0, 3 * self.height, 31)[1:]
        rises = self.ground.level(x) - self.head[1]
        is_plane = np.abs(rises - rises[-1] * (x - self.head[0]) / (3 * self.height)).max() < 0.005 * self.height
        return atan2(rises[-1], 3 * self.height) if is_plane else None

    @property
    def back(self) -> Back:
        """Under broken ground, β is that of the steepest line from the head."""
        x = self.head[0] + np.linspace(0.3, 3, 28) * self.height
        steepest = float(np.arctan2(self.ground.level(x) - self.head[1], x - self.head[0]).max())
        alpha = atan2(self.height, self.foot[0] - self.head[0])
        return Back(
            alpha,
            steepest if self.slope is None else self.slope,
            radians(min(self.wall_friction, self.weakest.friction)),
        )
