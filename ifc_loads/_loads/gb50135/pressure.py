"""The wind pressure up a tower, with βz from its own first mode."""

from dataclasses import dataclass
from functools import cached_property
from math import prod

import numpy as np

from ifc_loads_checks.gb50135.rules import rule
from ifc_loads_geometry.planar import Array
from ifc_loads_geometry.tower import Tower
from ifc_loads_tables import Traced, table

from ..context import Context
from ..gb50009.wind_clauses import height_factor
from .clauses import height_factor_2006, taper_factor, vibration_factor, vibration_factor_2006


def basic_pressure(context: Context) -> Traced:
    floor, site = rule("least_pressure"), context.basis.wind_pressure
    if site and site.value >= floor["value"]:
        return site
    stated = site.inputs.get("w", site.value) if site else 0.0
    return floor.trace("w0", floor["value"], "kN/m²", "max(w, 0.35)", w=stated)


@dataclass(frozen=True, eq=False)
class Pressure:
    """Levels are the model's z. `shape` is the first mode at `levels`."""

    context: Context
    tower: Tower
    ground: float
    period: float
    damping: float
    levels: Array
    shape: Array

    @cached_property
    def basic(self) -> float:
        return basic_pressure(self.context).value

    @property
    def height(self) -> float:
        return self.tower.top - self.ground

    def _profile_2012(self, z: float) -> Traced:
        return height_factor(
            z - self.ground, self.context.basis.terrain, self.context.settings.wind.profile == "formula"
        )

    def height_factor(self, z: float) -> Traced:
        is_old = self.context.settings.tower.profile == 2006
        return height_factor_2006(z - self.ground, self.context.basis.terrain) if is_old else self._profile_2012(z)

    def mean(self, z: float) -> float:
        """μz·η·w0"""
        relief = self.context.topography(z - self.ground)
        return self.height_factor(z).value * (relief.value if relief else 1.0) * self.basic

    @cached_property
    def _widths(self) -> Array:
        return np.array([self.tower.frame.width(z) for z in self.levels])

    @cached_property
    def is_straight(self) -> bool:
        """Whether it tapers evenly, as θB and θv require."""
        even = np.interp(self.levels, self.levels[[0, -1]], self._widths[[0, -1]])
        return bool(
            np.abs(self._widths - even).max() < 0.1 * self._widths[0] and self._widths[-1] < 1.02 * self._widths[0]
        )

    def _taper(self, z: float) -> float:
        ratio = min(self._widths[-1] / self._widths[0], 1.0)
        even = float(np.interp(z, self.levels[[0, -1]], [1, ratio])) * taper_factor(ratio)
        return even if self.is_straight else max(even, 1.0)

    def response(self, z: float) -> Traced:
        """βz before any floor."""
        source, stated, terrain = rule("vibration"), self.context.settings.tower.epsilon_2, self.context.basis.terrain
        if self.period < source["from_period"]:
            return source.trace("βz", 1.0, "", "T1 < 0.25 s", T1=self.period)
        if stated:
            second = float(np.interp((z - self.ground) / self.height, *np.array(stated).T))
            return vibration_factor_2006(second, self.height, self.period, self.damping, self.basic, terrain)
        shape, size = abs(float(np.interp(z, self.levels, self.shape))), (self.height, float(self._widths[0]))
        mu_z = self._profile_2012(z).value
        return vibration_factor(shape, mu_z, self._taper(z), size, self.period, self.damping, self.basic, terrain)

    def vibration(self, z: float) -> Traced:
        found, floor = self.response(z), table("gb55001/climate", "main_gust")
        if self.context.settings.design.rules == "GB55001" and found.value < floor["least"]:
            return floor.trace("βz", floor["least"], "", "max(βz, 1.2)", βz=found.value)
        return found

    def steps(self, z: float, shape_factor: Traced) -> tuple[Traced, ...]:
        """The last is wk."""
        factors = [
            self.vibration(z),
            shape_factor,
            self.height_factor(z),
            *filter(None, [self.context.topography(z - self.ground)]),
        ]
        value, formula = prod(step.value for step in factors) * self.basic, "·".join(step.symbol for step in factors)
        return *factors, Traced(
            "wk", value, "kN/m²", "GB 50135 4.2.1", f"{formula}·w0", {"w0": self.basic, "z": z - self.ground}
        )
