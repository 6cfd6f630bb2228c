"""Loads one tower, case by case, and solves it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ifc_loads_checks.gb50135.rules import rule
from ifc_loads_geometry.planar import Array, across
from ifc_loads_geometry.tower import Lattice, Shaft, Tower
from ifc_loads_tables import Traced

from ..._errors import InputError
from ..._loads.context import Context, given
from ..._loads.gb50009.stations import CLAUSE, find_station
from ..._loads.gb50135.clauses import ice_on_surface, spectrum
from ..._loads.gb50135.exposure import Band, Obstacle, bands, directions, obstacles
from ..._loads.gb50135.gravity import Gravity
from ..._loads.gb50135.pressure import Pressure, basic_pressure
from ..solver import Loads
from .combinations import Actions, characteristic, ultimate
from .dynamics import Mode, modes, sideways, vortices
from .frame import Case, TowerFrame

_EXPANSION = {"steel": 12e-6, "concrete": 10e-6}
_CHANGE = 35.0  # °C, without a station
_CLOSURE = (10.0, 20.0)
_FACES = 4  # of a box of equipment, over its frontal area


@dataclass(frozen=True)
class Stuff:
    """`material` is "steel" or "concrete", for the tower as a whole.

    The rest go by step id; `moduli` are for periods.
    """

    material: str
    moduli: Mapping[int, float]
    materials: Mapping[int, str]
    grades: Mapping[int, str | None]


class TowerAnalysis:
    def __init__(self, context: Context, tower: Tower, ground: float, gravity: Gravity, stuff: Stuff) -> None:
        self.context, self.tower, self.ground, self.material = context, tower, ground, stuff.material
        self.frame, self.actions, self._cases = TowerFrame(tower, stuff.moduli), Actions(), list[Case]()
        self.materials, self.grades = stuff.materials, stuff.grades
        self.angles, self.ways = directions(tower)
        self.steps: list[Traced] = [basic_pressure(context)]
        self.applied: dict[str, float] = {}
        weights = self._gravity(gravity)
        self._modes = [modes(self.frame, weights, way) for way in self.ways[: len(self.ways) // 2]]
        self.modes = max(self._modes, key=lambda own: round(own[0].period, 4))
        self.wind = self._pressure()
        self.bands, self.iced_bands = bands(self.wind, {}), bands(self.wind, gravity.coats) if gravity.coats else []
        self.obstacles = obstacles(self.wind, {})
        self._winds(gravity.coats)
        self.vortices = list(vortices(tower.frame, self.wind, self.modes)) if isinstance(tower.frame, Shaft) else []
        self._cross_winds()
        self._earthquakes(weights)
        strained = self._temperature()
        nodal, uniform = (
            np.stack([getattr(case, name) for case in self._cases], axis=-1) for name in ("nodal", "uniform")
        )
        self.solution = self.frame.solver.solve(Loads(nodal, uniform), stations=3)
        self.solution.forces[:, :, 0, -1] -= strained[:, None]
        self.ultimate, self.characteristic = (
            make(self.actions, context.settings) for make in (ultimate, characteristic)
        )

    def _number(self, case: Case) -> int:
        self._cases.append(case)
        return len(self._cases) - 1

    def _add(self, name: str, case: Case) -> None:
        self.actions.sums[name] = {self._number(case): 1.0}

    def _gravity(self, gravity: Gravity) -> Array:
        """Returns the weights that vibrate: the dead load and half the live load."""
        tower, settings = self.tower, self.context.settings
        points: dict[str, list[tuple[Array, float]]] = {"dead": [], "live": [], "ice": []}
        for one in settings.tower.equipment:
            if one.height > 1.25 * (tower.top - tower.base) + 2:
                raise InputError(
                    f"tower.equipment {one.name!r} is at {one.height:g} m, but the tower is "
                    f"{tower.top - tower.base:.1f} m tall."
                )
            point = np.r_[tower.centre, tower.base + one.height]
            ice = ice_on_surface(settings.site.ice_thickness_mm or 0, point[2] - self.ground).value * _FACES * one.area
            for name, weight in zip(points, (one.weight, one.live_load, ice), strict=True):
                points[name].append((point, weight))
        cases = {name: self.frame.gravity(gravity.weights(name), own) for name, own in points.items()}
        cases["maintenance"] = self.frame.gravity(
            {}, [(np.r_[tower.centre, tower.top], settings.tower.maintenance_load)]
        )
        for name, case in cases.items():
            if name == "dead" or case.nodal.any() or case.uniform.any():
                self._add(name, case)
                if name in points:
                    self.applied[name] = sum(gravity.weights(name).values()) + sum(weight for _, weight in points[name])
        return np.maximum(self.frame.node_weights(cases["dead"]) + self.frame.node_weights(cases["live"]) / 2, 1e-9)

    def shape(self, mode: Mode, levels: Array) -> Array:
        values = self.frame.at_levels(mode.shape, levels)
        return values / values[np.argmax(np.abs(values))]

    def _pressure(self) -> Pressure:
        stated, source = self.context.settings.tower.damping, rule("vibration")
        damping = (
            given("ζ1", stated, "", "tower.damping")
            if stated
            else source.trace("ζ1", source["damping"][self.material], "", self.material)
        )
        levels, period = np.linspace(self.tower.base, self.tower.top, 41), self.modes[0].period
        self.steps += [Traced("T1", period, "s", "GB 50009 8.4.7", "first mode of the frame"), damping]
        return Pressure(
            self.context, self.tower, self.ground, period, damping.value, levels, self.shape(self.modes[0], levels)
        )

    def _winds(self, coats: Mapping[int, float]) -> None:
        wind = self.wind

        def cases(own: Sequence[Band], things: Sequence[Obstacle], gust: Callable[[float], float]) -> list[Case]:
            found = [self.frame.empty() for _ in self.ways]
            for band in own:
                pressure = gust(band.middle) * wind.mean(band.middle) * band.area
                for nodes in (self.frame.nodes_near(z) for z in (band.bottom, band.top)):
                    for number, case in enumerate(found):
                        force = pressure * band.factors[number % 2].value * self.ways[number]
                        np.add.at(case.nodal[:, :2], nodes, force / (2 * len(nodes)))
            for thing in things:
                pressure = gust(thing.point[2]) * wind.mean(thing.point[2]) * thing.factor.value
                for case, area, way in zip(found, thing.areas, self.ways, strict=True):
                    self._push(case, thing, np.r_[pressure * area * way, 0])
            return found

        groups = {"wind": (self.bands, self.obstacles)} | (
            {"iced wind": (self.iced_bands, obstacles(wind, coats))} if coats else {}
        )
        for name, (own, things) in groups.items():
            for angle, case in zip(self.angles, cases(own, things, lambda z: wind.vibration(z).value), strict=True):
                self._add(f"{name} {angle}°", case)
        is_occupied = self.context.settings.tower.occupied_height is not None
        gusts = cases(self.bands, self.obstacles, lambda z: wind.response(z).value - 1) if is_occupied else []
        self.gusts = [self._number(case) for case in gusts]

    def _push(self, case: Case, thing: Obstacle, force: Array) -> None:
        if isinstance(self.tower.frame, Lattice) and thing.key in self.frame.keys:
            self.frame.add_along(case, thing.key, force)
        else:
            self.frame.add_force(case, thing.point, force)

    def _cross_winds(self) -> None:
        """At right angles to the along-wind load, so that a round section feels the root of their squares."""
        for number, vortex in enumerate(self.vortices, 1):
            self.steps += vortex.steps
            if vortex.forces is not None:
                pair = [self._number(sideways(self.frame, vortex.forces, way)) for way in np.eye(2)]
                for angle, way in zip(self.angles, self.ways, strict=True):
                    crosswise = dict(zip(pair, across(way).tolist(), strict=True))
                    self.actions.sums[f"wind {angle}° with resonance {number}"] = (
                        self.actions.sums[f"wind {angle}°"] | crosswise
                    )

    def _earthquakes(self, weights: Array) -> None:
        site, settings = self.context.settings.site, self.context.settings.tower
        if not (acceleration := site.seismic_acceleration):
            return
        for angle, way, own in zip(self.angles, self.ways, self._modes, strict=False):
            factors = [
                spectrum(
                    mode.period, self.wind.damping, acceleration, site.ground_class or "II", site.seismic_group or 2
                )
                for mode in own
            ]
            numbers = [
                self._number(sideways(self.frame, f.value * mode.forces, way))
                for f, mode in zip(factors, own, strict=True)
            ]
            self.actions.modes[f"earthquake {angle}°"] = numbers
            if own is self.modes:
                shear = float(
                    np.linalg.norm([f.value * mode.forces.sum() for f, mode in zip(factors, own, strict=True)])
                )
                inputs = {"ΣG": float(weights.sum()), "n": len(own), "Σm/m": sum(mode.mass_share for mode in own)}
                self.steps += [*factors[:3], rule("spectrum").trace("FEk", shear, "kN", "√Σ(αj·γj·ΣXji·Gi)²", **inputs)]
        if acceleration >= rule("spectrum")["vertical_from"]["occupied" if settings.occupied_height else self.material]:
            total = 0.65 * factors[0].inputs["αmax"] * 0.75 * float(weights.sum())
            shares, case = weights * (self.frame.nodes[:, 2] - self.tower.base), self.frame.empty()
            case.nodal[:, 2] = total * shares / shares.sum()
            self._add("vertical earthquake", case)
            self.steps.append(rule("spectrum").trace("FEv", total, "kN", "0.65·αmax·0.75·ΣG"))

    def _temperature(self) -> Array:
        """The last case. Returns the force in each element that would hold it to its length."""
        change = _temperature_change(self.context)
        strained, case = self.frame.axial_stiffness * _EXPANSION[self.material] * change.value, self.frame.empty()
        for end, sense in enumerate((-1, 1)):
            np.add.at(
                case.nodal[:, :3], self.frame.connects[:, end], sense * strained[:, None] * self.frame.solver.axes[:, 0]
            )
        number = self._number(case)
        if isinstance(self.tower.frame, Lattice):  # a cantilever is free to expand
            self.actions.sums |= {"temperature rise": {number: 1.0}, "temperature fall": {number: -1.0}}
            self.steps.append(change)
            if self.context.settings.tower.temperature_change is None:
                message = f"A change of ±{change.value:g} °C since erection is assumed. Set tower.temperature_change."
                self.context.findings.add("assumption", "tower-temperature", message)
        return strained


def _temperature_change(context: Context) -> Traced:
    if (stated := context.settings.tower.temperature_change) is not None:
        return given("ΔT", stated, "°C", "tower.temperature_change")
    station = find_station(context.settings.site.city) if context.settings.site.city else None
    if station and station["t_min_c"] and station["t_max_c"]:
        low, high = float(station["t_min_c"]), float(station["t_max_c"])
        return Traced(
            "ΔT",
            max(high - _CLOSURE[0], _CLOSURE[1] - low),
            "°C",
            CLAUSE,
            "max(Tmax − 10, 20 − Tmin)",
            {"Tmax": high, "Tmin": low},
        )
    return Traced("ΔT", _CHANGE, "°C", "assumed", "tower.temperature_change")
