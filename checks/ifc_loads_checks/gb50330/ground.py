"""The ground in one section. It rises towards +x, so that it slides towards −x."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ..standard import Array

WATER = 10.0  # kN/m3


@dataclass(frozen=True)
class Soil:
    name: str
    unit_weight: float
    friction: float  # degrees
    cohesion: float
    saturated: float


@dataclass(frozen=True, eq=False)
class Ground:
    """At each of the evenly spaced `stations`, `tops` are the levels where soils begin, downwards from infinity, and
    `kinds` number them in `soils`. `strips` are surcharges as (from, to, pressure), and `lines` as (x, force)."""

    surface: Array  # (n, 2), with x rising
    soils: tuple[Soil, ...]
    stations: Array = field(default_factory=lambda: np.zeros(1))
    tops: Array = field(default_factory=lambda: np.full((1, 1), np.inf))
    kinds: Array = field(default_factory=lambda: np.zeros((1, 1), int))
    water: float | None = None  # the level of the water table, which follows the ground where that is lower
    strips: tuple[tuple[float, float, float], ...] = ()
    lines: tuple[tuple[float, float], ...] = ()

    def level(self, x: Array | float) -> Array:
        return np.asarray(np.interp(x, *self.surface.T))

    @cached_property
    def _areas(self) -> Array:
        x, z = self.surface.T
        return np.r_[0, np.cumsum(np.diff(x) * (z[1:] + z[:-1]) / 2)]

    def area_to(self, x: Array) -> Array:
        """Under the surface, from its first point."""
        piece = np.clip(np.searchsorted(self.surface[:, 0], x) - 1, 0, len(self.surface) - 1)
        return self._areas[piece] + (x - self.surface[piece, 0]) * (self.surface[piece, 1] + self.level(x)) / 2

    def load_to(self, x: Array) -> Array:
        """The surcharge on the ground up to x."""
        total = np.zeros(np.shape(x))
        for start, end, pressure in self.strips:
            total += pressure * (np.clip(x, start, end) - start)
        for place, force in self.lines:
            total += force * (x > place)
        return total

    def _columns(self, x: Array) -> Array | int:
        if len(self.stations) == 1:
            return 0
        return np.clip(
            np.rint((x - self.stations[0]) / (self.stations[1] - self.stations[0])), 0, len(self.stations) - 1
        ).astype(int)

    def _values(self, name: str) -> Array:
        return np.array([getattr(soil, name) for soil in self.soils])

    def kind_at(self, x: Array, z: Array) -> Array:
        columns, kinds = self._columns(x), np.zeros(np.shape(z), int)
        for layer in range(self.tops.shape[1] if len(self.soils) > 1 else 0):
            kinds = np.where(z < self.tops[columns, layer], self.kinds[columns, layer], kinds)
        return kinds

    def strength(self, x: Array, z: Array) -> tuple[Array, Array]:
        """c and tanφ"""
        kinds = self.kind_at(x, z)
        return self._values("cohesion")[kinds], np.tan(np.radians(self._values("friction")))[kinds]

    def weight(self, x: Array, low: Array, high: Array) -> Array:
        """The total stress that the soil between two levels makes."""
        columns, total, upper = self._columns(x), np.zeros(np.shape(low)), np.maximum(high, low)
        for layer in range(self.tops.shape[1]):
            lower = np.clip(self.tops[columns, layer + 1], low, upper) if layer + 1 < self.tops.shape[1] else low
            kinds = self.kinds[columns, layer]
            total = total + self._values("unit_weight")[kinds] * (upper - lower)
            if self.water is not None:
                extra = self._values("saturated") - self._values("unit_weight")
                total = total + extra[kinds] * (np.clip(self.water, lower, upper) - lower)
            upper = lower
        return total

    def pore_pressure(self, surface: Array, z: Array) -> Array:
        return (
            np.zeros(np.shape(z)) if self.water is None else WATER * np.maximum(np.minimum(self.water, surface) - z, 0)
        )
