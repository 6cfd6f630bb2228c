"""Cross-wind and torsional response of a building (8.5): whether it is needed, and its cases."""

from collections.abc import Callable, Sequence
from math import hypot, sqrt

import numpy as np

from ifc_loads_geometry import Building
from ifc_loads_geometry.planar import Array, across, breadth, closed, pieces, union
from ifc_loads_tables import Traced, table

from ..._loads.gb50009 import wind_across, wind_vortex
from ..._loads.gb50009.floor_clauses import psi_of
from ..._loads.gb50009.wind_across import Tower
from ..._loads.gb50009.wind_clauses import height_factor
from ..._loads.gb50009.wind_main import WindForces
from ..._loads.gb50009.wind_vibration import mode_shape
from ..._loads.gb50009.wind_vortex import rule
from ..._result import StoreyForce, WindResponse
from ..._settings.actions import CrossWind
from .comfort import accelerations
from .placing import Placing
from .records import Further, Rules, by_level

CROSS_WIND = "cross-wind"
_UNIFORM = 0.8  # of the plan, at the top
_LEAST_TOWER = 30.0  # m above a podium; less is a stair head or a flue, and 8.4 takes it as rigid too
_TUNNEL = "The building is outside the range of Appendix H. Its cross-wind or torsional load needs a wind-tunnel test."
Profile = Callable[[float], Sequence[Traced]]  # the steps at a height, which end on the pressure


def wind_responses(
    placing: Placing, wind: WindForces, periods: Sequence[Traced], damping: float
) -> tuple[WindResponse, ...]:
    """`periods` are along the building's X and Y."""
    context = placing.context
    if context.basis.wind_pressure is None:
        if context.settings.actions.cross_wind:
            context.findings.add(
                "warning", "action-idle", "actions.cross_wind is set, but the site has no wind pressure."
            )
        return ()
    if placing.building.top < placing.building.ground + 1:  # buried, so that no wind moves it
        return ()
    stated = context.settings.actions.cross_wind
    ways = [_Way(placing, wind, periods, damping, way, stated or CrossWind()) for way in (0, 1)]
    if stated:
        return tuple(way.respond() for way in ways)
    if needing := [way for way in ways if way.needs_cross or way.needs_torsion]:
        message = (
            "A building is tall or slender enough for cross-wind or torsional response, which its "
            "checks leave out. Add [actions.cross_wind]."
        )
        _missing(placing, "cross-wind-needed", message)
        if not all(way.is_round or way.suits_cross for way in needing) or not ways[0].is_uniform:
            _missing(placing, "wind-tunnel", _TUNNEL)
    return ()


def _missing(placing: Placing, code: str, reason: str) -> None:
    """A wind load that the standard asks for is not applied, so no member of the frame can pass."""
    placing.context.findings.add("warning", code, reason)
    for index in placing.model.members:
        placing.gap(index, reason, below=False)


def _has_slender_tower(building: Building, sideways: Array) -> bool:
    """Whether what rises above a lower roof is slender by itself, however wide the podium under it."""
    roofs = [cover.roof for cover in building.covers if cover.situation in ("enclosed", "open")]
    for level in {round(roof.high, 1) for roof in roofs if roof.high < building.top - _LEAST_TOWER}:
        higher = [roof for roof in roofs if roof.high > level + 1]
        for part in pieces(closed(union(roof.gross for roof in higher), 0.6)):
            rise = max((roof.high for roof in higher if roof.gross.intersects(part)), default=level) - level
            if rise > max(_LEAST_TOWER, rule("needed")["slenderness"] * breadth(part, sideways)):
                return True
    return False


class _Way:
    """The wind along one axis of the building, in either sense."""

    def __init__(
        self, placing: Placing, wind: WindForces, periods: Sequence[Traced], damping: float, way: int, stated: CrossWind
    ) -> None:
        self._placing, self._wind, self._stated, self._name = placing, wind, stated, "XY"[way]
        context, building = placing.context, placing.building
        assert context.basis.wind_pressure
        self._along = (building.axis, across(building.axis))[way]
        self._periods = periods[way].value, periods[1 - way].value
        self._summary = wind.summaries[way]
        self._steps = [periods[1 - way]]
        height, basic = (
            building.top - building.ground,
            context.basis.wind_pressure.value * context.settings.wind.main_factor,
        )
        width, depth = (breadth(building.plan, direction) for direction in (across(self._along), self._along))
        self._tower = tower = Tower(
            height,
            max(width, 0.01),
            max(depth, 0.01),
            context.basis.terrain,
            basic,
            self._mu(height),
            damping,
            stated.corner,
        )
        terms, self.is_round = rule("needed"), building.plan_shape == "round"
        self.needs_cross = height > terms["height"] or height > terms["slenderness"] * tower.width
        self.needs_cross |= self.is_round and height > max(terms["round_height"], terms["round_slenderness"] * width)
        self.needs_cross |= _has_slender_tower(building, across(self._along))
        self.needs_torsion = (
            height > terms["height"]
            and tower.slenderness >= terms["torsion_slenderness"]
            and tower.ratio >= terms["torsion_depth"]
            and (not stated.torsion_period or tower.reduced_speed(stated.torsion_period) >= terms["torsion_speed"])
        )

    def _mu(self, z: float) -> float:
        context = self._placing.context
        eta = context.topography(z)
        mu = height_factor(z, context.basis.terrain, context.settings.wind.profile == "formula").value
        return mu * (eta.value if eta else 1.0)

    @property
    def is_uniform(self) -> bool:
        building = self._placing.building
        top = union(c.roof.gross for c in building.covers if c.roof.high > building.top - 0.1 * self._tower.height)
        return bool(top.area > _UNIFORM * building.plan.area)

    @property
    def _is_box(self) -> bool:
        shape = self._placing.building.plan_shape
        return (shape == "rectangle" or (bool(self._stated.corner) and not self.is_round)) and self.is_uniform

    @property
    def suits_cross(self) -> bool:
        return self._is_box and wind_across.has_cross_load(self._tower, self._periods[1])

    def respond(self) -> WindResponse:
        tower, add, profiles = self._tower, self._placing.context.findings.add, list[Profile]()
        if self.is_round and self.is_uniform:
            profiles = self._resonances()
        elif self.suits_cross:
            profiles = [lambda z: wind_across.cross_pressure(tower, self._periods[1], z, self._mu(z))]
        elif self.needs_cross:
            _missing(self._placing, "wind-tunnel", _TUNNEL)
        else:
            message = (
                f"Wind along {self._name} gets no cross-wind load: 8.5.1 asks for none, and Appendix H does not apply."
            )
            add("warning", "action-idle", message)
        forces = [self._storeys(profile, tower.width) for profile in profiles]
        if forces:
            self._add_cross(forces)
        torques = self._torsion()
        swaying = self._accelerations()
        self._placing.context.report_recalled(step for step in self._steps if step.symbol != "aL")
        largest = {z: sum(abs(own[z]) for own in forces) for z in (forces[0] if forces else ())}
        cross, twists = (tuple(StoreyForce(z, own[z]) for z in sorted(own, reverse=True)) for own in (largest, torques))
        return WindResponse(self._name, cross, twists, *swaying, tuple(self._steps))

    def _resonances(self) -> list[Profile]:
        tower, found = self._tower, list[Profile]()
        second = rule("second_mode")
        shapes = (lambda share: mode_shape(share, True), lambda share: second.interpolate("height", share, "phi"))
        for mode, period in enumerate(filter(None, (self._periods[1], self._stated.second_period)), 1):
            critical = wind_vortex.critical_speed(tower.width, period)
            self._steps += [tower.speed, critical, wind_vortex.reynolds(critical.value, tower.width)]
            regime = wind_vortex.regime(critical.value, tower.speed.value, tower.width)
            if regime == "mild" and mode == 1 and critical.value < rule("vortex")["least_speed"]:
                message = "Light winds can set up vortex resonance. Detail against it, or raise vcr to 15 m/s."
                self._placing.context.findings.add("warning", "mild-resonance", message)
            if regime == "strong":
                start = wind_vortex.resonance_start(tower.height, critical.value, tower.speed.value, tower.terrain)
                factor = wind_vortex.mode_factor(start.value / tower.height, mode, "building")

                def profile(
                    z: float, known: Sequence[Traced] = (start, factor, critical), mode: int = mode
                ) -> list[Traced]:
                    shape = shapes[mode - 1](z / tower.height)
                    return [
                        *known[:2],
                        wind_vortex.resonance_pressure(known[1].value, known[2].value, shape, tower.damping),
                    ]

                found.append(profile)
            if not self._stated.second_period and critical.value < rule("vortex")["speed_margin"] * tower.speed.value:
                _missing(
                    self._placing,
                    "second-mode",
                    "The second mode may resonate too. Set the cross-wind's second_period.",
                )
        return found

    def _storeys(self, profile: Profile, factor: float) -> dict[float, float]:
        """As along the wind, a storey takes the pressure at its top over its whole height."""
        ground, levels = self._placing.building.ground, np.unique(self._wind.levels[~self._wind.on_roof])
        self._steps += profile(self._tower.height)
        heights = np.diff(np.r_[ground, levels[:-1], self._placing.building.top])
        return {
            float(z): profile(z - ground)[-1].value * factor * float(h) for z, h in zip(levels, heights, strict=True)
        }

    def _on_points(self, storeys: dict[float, float], twist: bool) -> Array:
        """Spread round each storey's walls, with the resultant through their centre."""
        wind = self._wind
        forces = np.zeros((len(wind.points), 2))
        for level, amount in storeys.items():
            own = (wind.levels == level) & ~wind.on_roof
            arms = wind.points[own, :2] - wind.points[own, :2].mean(axis=0)
            turning = np.column_stack([-arms[:, 1], arms[:, 0]]) / max((arms**2).sum(), 1e-9)
            forces[own] = amount * (turning if twist else across(self._along) / own.sum())
        return forces

    def _add(self, name: str, loads: Sequence[Array], others: Sequence[str], rows: Array) -> None:
        found = self._placing.found
        cases = found.case_names(f"{name} {self._name}", len(loads))
        found.winds |= dict(zip(cases, loads, strict=True))
        psi = psi_of(table("gb50009/combinations", "psi")["wind"])
        rules = Rules(name, psi, tag=f"{CROSS_WIND}-{len(found.actions)}", excludes=self._other_winds())
        found.actions.append(Further(rules, (*cases, *others), by_level(rows, rows)))

    def _other_winds(self) -> tuple[str, ...]:
        tags = (action.rules.tag for action in self._placing.found.actions)
        return ("wind", *(tag for tag in tags if tag.startswith(CROSS_WIND)))

    def _add_cross(self, forces: Sequence[dict[float, float]]) -> None:
        """Two modes are added with their worse signs, which is no less than the root of their squares."""
        signs = [(1.0,), (-1.0,)] if len(forces) == 1 else [(a, b) for a in (1.0, -1.0) for b in (1.0, -1.0)]
        rows = np.array([[*own, *(rule("cases")["along_share"] * sense)] for own in signs for sense in np.eye(2)])
        loads = [self._on_points(own, twist=False) for own in forces]
        self._add("cross-wind", loads, [f"wind +{self._name}", f"wind -{self._name}"], rows)

    def _torsion(self) -> dict[float, float]:
        tower, stated = self._tower, self._stated
        density, period = stated.torsion_spectrum, stated.torsion_period
        if not density or not period:
            if self.needs_torsion:
                reason = "Torsional response is needed. Set torsion_period, and torsion_spectrum from Figure H.3.4."
                _missing(self._placing, "torsion-needed", reason)
            return {}
        if not (self._is_box and tower.suits("torsion", period)):
            if self.needs_torsion:
                _missing(self._placing, "wind-tunnel", _TUNNEL)
            else:
                message = (
                    f"Wind along {self._name} gets no torsional load: 8.5.4 asks for none, and H.3 does not apply."
                )
                self._placing.context.findings.add("note", "no-torsion", message)
            return {}
        message = (
            "H.3 is applied as if the eccentricity were under 0.2 of the radius of gyration, which is not checked."
        )
        self._placing.context.findings.add("assumption", "torsion-eccentricity", message)
        gyration = stated.gyration_radius or hypot(tower.width, tower.depth) / sqrt(12)
        torques = self._storeys(lambda z: [wind_across.torsion_pressure(tower, density, gyration, z)], tower.width**2)
        self._add("wind torsion", [self._on_points(torques, twist=True)], [], np.array([[1.0], [-1.0]]))
        return torques

    def _accelerations(self) -> tuple[float, float | None]:
        stated, shape = self._stated, self._summary.steps[-1].value
        steps = accelerations(self._placing, stated, self._tower, self._periods, shape, self._is_box)
        self._steps += steps
        if stated.acceleration_limit and (largest := max(step.value for step in steps)) > stated.acceleration_limit:
            message = f"Wind along {self._name} gives {largest:.3g} m/s² at the top, which is over the limit set."
            self._placing.context.findings.add("warning", "acceleration", message)
        return steps[0].value, steps[1].value if len(steps) > 1 else None
