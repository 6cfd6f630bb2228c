"""Pressures on floors and roofs: industrial floors, vehicles, helipads, dynamic factors, ash and explosions."""

from dataclasses import replace
from typing import Literal

from ifc_loads_geometry import Body
from ifc_loads_geometry.planar import Region, union, without
from ifc_loads_geometry.structure import Duty, Panel
from ifc_loads_tables import Traced

from ..._errors import InputError
from ..._loads.context import Worked
from ..._loads.gb50009 import floor_clauses as clauses
from ..._loads.gb50009.action_clauses import explosion_pressures
from ..._loads.gb50009.floor_clauses import psi_of, rule
from ..._result import Action, LiveLoad
from ..surface_loads import region_of
from .local import local_load
from .placing import Placing
from .records import Rules

_SLACK = 0.02  # m on a span, as measured


def add_floor_loads(placing: Placing) -> None:
    for body in placing.building.bodies:
        worked = placing.loads["live"].get(body.id)
        if worked and worked.load.zones and placing.override(body).action_keys():
            _Floor(placing, body, worked.load).add()
    _ash(placing)
    _explosions(placing)


def _is_two_way(bay: Panel) -> bool:
    return bay.on_columns or (all(map(all, bay.held)) and not bay.is_one_way)


class _Floor:
    """The worst bay of a slab stands for all of it."""

    def __init__(self, placing: Placing, body: Body, live: LiveLoad) -> None:
        self._placing, self._body, self._found, self._stated = placing, body, placing.found, placing.override(body)
        index = placing.index.get(body)
        self._index = index if index is not None and placing.paths.carriers[index].duty is Duty.DECK else None
        self._bays = [] if self._index is None else placing.bays(self._index)
        self._zones = [(zone, region_of(placing.context, zone.outline)) for zone in live.zones]
        self._plan = union(region for _, region in self._zones)
        self._dynamic = self._stated.dynamic_factor or 1.0
        # A fire engine or a helicopter takes the place of the slab's everyday load.
        self._tag = "under-engine" if self._stated.fire_engine else "under-helipad" if self._stated.helipad else ""

    def add(self) -> None:
        stated = self._stated
        if bool(stated.industrial) + bool(stated.cars) + (stated.live_load is not None) > 1:
            raise InputError(f"#{self._body.id} may have only one of override.industrial, cars and live_load.")
        if stated.industrial:
            self._industrial()
        elif stated.cars:
            self._vehicles("cars", self._rules("cars", psi_of(rule("vehicles")["cars_psi"]), "live"))
        elif self._tag or stated.dynamic_factor:
            for zone, region in self._zones:
                case = "roof live" if zone.use.startswith(("roof", "basement")) else "live"
                rules = replace(self._rules(case, zone.psi, case), family="" if zone.use == "roof" else "floors")
                self._spread(zone.pressure, rules, (1.0, 1.0, 1.0, 1.0), region)
        if stated.dynamic_factor:
            step = rule("dynamic").trace("φ", stated.dynamic_factor, "", "override.dynamic_factor")
            self._found.record(self._body, "dynamic_factor", Action("dynamic", dynamic_factor=step.value), [step])
        if stated.fire_engine:
            self._fire_engine()
        if stated.helipad:
            self._helipad(stated.helipad)

    def _rules(self, name: str, psi: clauses.Psi, case: str | None = None) -> Rules:
        outdoors = self._body.id in self._placing.loads["snow"]
        return Rules(name, psi, balance=case or name, family="floors", tag=self._tag, ages=True, outdoors=outdoors)

    def _spread(self, pressure: float, rules: Rules, factors: tuple[float, ...], region: Region | None = None) -> None:
        raised = (*(factor * self._dynamic for factor in factors[:3]), factors[3])
        self._found.spread(self._body, self._plan if region is None else region, pressure, rules, raised)
        self._found.replaced.add(self._body)

    def _in_place_of_live(self, use: str, step: Traced, rules: Rules) -> None:
        assert rules.psi
        zones = tuple(
            replace(zone, use=use, pressure=step.value, psi=rules.psi, clause=step.clause) for zone, _ in self._zones
        )
        self._found.live[self._body.id] = Worked(LiveLoad(use, step.value, zones), (step,))
        if partitions := self._placing.context.settings.floors.partitions:
            self._spread(partitions, replace(rules, name="partitions", factor=None), (1.0, 1.0, 1.0, 1.0))

    def _gap(self, reason: str) -> None:
        if self._index is not None:
            self._placing.gap(self._index, reason)

    def _industrial(self) -> None:
        stated, design = self._stated.industrial, self._placing.context.settings.design
        assert stated
        span = min((bay.spans[0] for bay in self._bays), default=0.0)
        steps, psi = clauses.industrial_floor(stated, span, design.rules)
        slab, secondary, main = (step.value for step in steps)
        least = rule("workshops")["spans"][0]
        if stated.workshop in rule("workshops")["rows"] and self._bays and span < least - _SLACK:
            self._gap("A bay is shorter than the load's table allows, so the load may be larger.")
        factor = clauses.heavy_floor_factor(main, design.rules)
        rules = replace(self._rules("industrial floor", psi, "live"), factor=factor.value if factor else None)
        self._spread(main, rules, (slab / main, secondary / main, 1.0, 1.0))
        self._in_place_of_live("industrial floor", steps[0], rules)
        self._found.record(self._body, "industrial", Action("industrial floor", psi, slab), [*steps, factor])

    def _vehicles(self, kind: Literal["cars", "fire_engine"], rules: Rules) -> None:
        terms, engine = rule("vehicles"), self._stated.fire_engine if kind == "fire_engine" else None
        options: list[tuple[float, list[Traced]]] = []
        ways = []
        bays: list[Panel | None] = [*self._bays] or [None]
        for bay in bays:
            span, two_way = (bay.spans[0], _is_two_way(bay)) if bay else (terms["least_one_way"], False)
            if bay and bay.on_columns:
                span = self._grid(bay)
            least = terms["spans"][bay.on_columns] if bay and two_way else terms["least_one_way"]
            if span < least - _SLACK or (bay and not two_way and not any(map(all, bay.held))):
                self._gap("A bay is shorter than the load's table allows, so the load may be larger.")
            steps = [clauses.vehicle_pressure(kind, span, two_way)]
            if engine and engine.cover:
                steps.append(clauses.cover_factor(engine.cover, engine.spread_angle, span, two_way))
            options.append((steps[0].value * (steps[1].value if len(steps) > 1 else 1.0), steps))
            ways.append(two_way)
        pressure, steps = max(options, key=lambda option: option[0])
        secondary, main, support = rule("vehicle_reduction")["two_way" if any(ways) else "one_way"]
        support = 1.0 if engine else support
        steps.append(rule("vehicle_reduction").trace("reduction", secondary, "", "", ηm=main, ηc=support))
        self._spread(pressure, rules, (1.0, secondary, main, support))
        if not engine:
            self._in_place_of_live("garage", steps[0], rules)
        self._found.record(self._body, kind, Action(rules.name, rules.psi, pressure), steps)

    def _grid(self, bay: Panel) -> float:
        """The least distance between the columns under a flat slab."""
        assert self._index is not None
        paths = self._placing.paths
        feet = [points[:, :2].mean(axis=0) for points in paths.supports_of(self._index).values()]
        apart = (float(((a - b) ** 2).sum() ** 0.5) for n, a in enumerate(feet) for b in feet[:n])
        return min(apart, default=bay.spans[0])

    def _fire_engine(self) -> None:
        engine, rules = (
            self._stated.fire_engine,
            self._rules("fire engine", psi_of(rule("vehicles")["fire_engine_psi"])),
        )
        assert engine
        self._vehicles("fire_engine", replace(rules, tag="engine", excludes=("under-engine",)))
        weight = rule("soil_weight")["value"] if engine.soil_weight is None else engine.soil_weight
        if not weight * engine.cover:
            return
        step = rule("soil_weight").trace("g", weight * engine.cover, "kN/m²", "γ·s", γ=weight, s=engine.cover)
        soil = Rules("soil cover", nature="permanent", balance="dead")
        self._found.spread(self._body, self._plan, step.value, soil, patterned=False)
        self._found.record(self._body, "fire_engine", Action("soil cover", pressure=step.value), [step])
        if engine.soil_weight is None:
            message = "The soil cover is added as dead load, at 20 kN/m³. Set its soil_weight; 0 if it is modelled."
            self._placing.context.findings.add("assumption", "soil-cover", message, [self._body.id])

    def _helipad(self, size: str) -> None:
        terms = rule("helipad")
        (force, side), dynamic = terms[size], terms["dynamic"]
        rules = replace(self._rules("helipad", psi_of(terms["psi"])), tag="helipad", excludes=("under-helipad",))
        self._found.spread(self._body, self._plan, terms["least"], rules, (dynamic, dynamic, dynamic, 1.0))
        steps = [terms.trace("q", terms["least"], "kN/m²"), terms.trace("P", force, "kN", "", a=side)]
        pressure = terms["least"]
        if self._index is not None:
            local = replace(
                rules, name="helicopter", balance="helicopter", tag="wheel", excludes=("helipad", "under-helipad")
            )
            if equivalent := local_load(self._placing, self._index, local, force, (side, side), dynamic):
                steps, pressure = [*steps, equivalent], max(pressure, equivalent.value)
        else:
            self._placing.lost(self._body, "helipad")
        action = Action("helipad", rules.psi, pressure, force, dynamic_factor=dynamic)
        self._found.record(self._body, "helipad", action, [*steps, terms.trace("φ", dynamic)])


def _ash(placing: Placing) -> None:
    bodies = [b for b in placing.building.bodies if placing.override(b).ash and b.id in placing.loads["snow"]]
    if not bodies:
        return
    slopes = [slope for cover in placing.building.covers for slope in cover.roof.slopes]
    facets = [(facet, slope.angle) for slope in slopes for facet in slope.facets if facet.body in bodies]
    for body in bodies:
        stated = placing.override(body).ash
        assert stated
        basic, psi = clauses.ash_pressure(stated)
        drift = rule("ash")["drift"][stated.drift] if stated.drift else 1.0
        parts = [(facet.plan, angle) for facet, angle in facets if facet.body is body]
        if body in placing.building.layers.under_roofing:  # unless its roofing brings the ash down already
            parts.append((without(placing.building.layers.under_roofing[body], union(f.plan for f, _ in facets)), 0.0))
        if not parts:
            continue
        rules = Rules("ash", psi, balance="ash", family="ash")
        factors = [clauses.ash_slope_factor(angle) for _, angle in parts]
        for (plan, _), factor in zip(parts, factors, strict=True):
            if not plan.is_empty:
                placing.found.spread(
                    body, plan, basic.value * factor.value, rules, (drift, drift, 1.0, 1.0), patterned=False
                )
        slope = max(factors, key=lambda factor: factor.value)
        steps = [basic, slope, rule("ash").trace("η", drift) if stated.drift else None]
        placing.found.record(body, "ash", Action("ash", psi, basic.value * slope.value * drift), steps)


def _explosions(placing: Placing) -> None:
    for index, body, stated in placing.chosen("explosion", Duty.DECK):
        steps = explosion_pressures(stated)
        pressure = max(step.value for step in steps)
        senses = {"down": (1,), "up": (-1,), "both": (1, -1)}[stated.acts]
        placing.found.spread(body, body.plan, pressure, Rules("explosion", nature="accidental"), senses=senses)
        placing.found.record(body, "explosion", Action("explosion", pressure=pressure), steps)
        if -1 in senses:
            placing.gap(index, "An explosion lifts it, and slabs are checked for downward load only.", below=False)
        if not body.is_level_deck:
            placing.gap(index, "The sideways push of an explosion on a slope is not applied.")
