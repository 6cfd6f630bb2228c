"""Which properties each set holds. Knows the result, and nothing of how IFC stores it."""

import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from ifc_loads_tables import Traced

from .._result import ElementResult, LiveLoad, MemberLoads, Result, SnowLoad, WindLoad
from .action_rows import action_rows, property_name
from .cladding import cladding_rows

PREFIX = "CodeLoads_"
SET_NAMES = frozenset(
    PREFIX + name
    for name in (
        "Basis",
        "Element",
        "Dead",
        "Live",
        "Snow",
        "Wind",
        "Member",
        "Check",
        "Bridge",
        "Ice",
        "Tower",
        "Earth",
        "Actions",
        "Cladding",
    )
)
PRESSURE, FORCE, LINE_LOAD = "IfcPressureMeasure", "IfcForceMeasure", "IfcLinearForceMeasure"
MOMENT = "IfcTorqueMeasure"
LENGTH, AREA, REAL, LABEL, TEXT = "IfcLengthMeasure", "IfcAreaMeasure", "IfcReal", "IfcLabel", "IfcText"

Row = tuple[str, str, float | int | str | None]  # name, measure, value in kN and m; None is left out


@dataclass(frozen=True)
class PropertySet:
    name: str
    rows: tuple[Row, ...]


def _set(name: str, rows: Iterable[Row], steps: Iterable[Traced | None] = ()) -> PropertySet:
    known = [step for step in steps if step]
    clauses = "; ".join(dict.fromkeys(step.clause for step in known))
    unverified = "; ".join(dict.fromkeys(step.symbol for step in known if not step.verified))
    every = (*rows, ("Clauses", TEXT, clauses or None), ("Unverified", TEXT, unverified or None))
    return PropertySet(PREFIX + name, tuple(row for row in every if row[2] is not None))


def basis_set(result: Result) -> PropertySet:
    basis = result.basis
    rows: list[Row] = [
        ("FormatVersion", "IfcInteger", result.format_version),
        ("Standards", TEXT, "; ".join(basis.standards)),
        ("Station", LABEL, basis.station),
        ("BasicWindPressure", PRESSURE, basis.wind_pressure.value if basis.wind_pressure else None),
        ("BasicSnowPressure", PRESSURE, basis.snow_pressure.value if basis.snow_pressure else None),
        ("Terrain", LABEL, basis.terrain),
        ("Warnings", TEXT, " | ".join(f.message for f in result.findings if f.level == "warning") or None),
        ("Settings", TEXT, json.dumps(basis.settings, ensure_ascii=False)),
    ]
    return _set("Basis", rows, (basis.wind_pressure, basis.snow_pressure))


def element_sets(element: ElementResult) -> Iterator[PropertySet]:
    yield _set("Element", [("Role", LABEL, element.role), ("Building", "IfcInteger", element.building)])
    if dead := element.dead:
        rows: list[Row] = [
            ("SelfWeight", FORCE, dead.self_weight),
            ("Material", LABEL, dead.material),
            ("Grade", LABEL, dead.grade),
            ("FinishPressure", PRESSURE, dead.finish_pressure or None),
            ("FinishWeight", FORCE, dead.finish_weight or None),
        ]
        yield _set("Dead", rows, element.calculation["dead"])
    if element.live:
        yield _set("Live", _live_rows(element.live), element.calculation["live"])
    if element.snow:
        yield _set("Snow", _snow_rows(element.snow), element.calculation["snow"])
    if element.wind:
        yield _set("Wind", _wind_rows(element.wind), element.calculation["wind"])
    if element.actions:
        yield _set("Actions", action_rows(element.actions), element.calculation["actions"])
    if element.member:
        yield _set("Member", _member_rows(element.member), element.calculation["member"])
    if bridge := element.bridge:
        rows = [
            ("Span", LENGTH, bridge.span),
            ("Lanes", "IfcInteger", bridge.lanes),
            ("LaneLoad", LINE_LOAD, bridge.lane_load),
            ("PointLoad", FORCE, bridge.point_load),
            ("ImpactFactor", REAL, bridge.impact_factor),
            ("DistributionFactor", REAL, bridge.distribution_factor),
        ]
        yield _set("Bridge", rows, element.calculation["bridge"])
    if element.cladding:
        yield _set("Cladding", cladding_rows(element.cladding), element.calculation["cladding"])
    if ice := element.ice:
        rows = [
            ("LineLoad", LINE_LOAD, ice.line_load),
            ("Pressure", PRESSURE, ice.pressure),
            ("Weight", FORCE, ice.weight),
        ]
        yield _set("Ice", rows, element.calculation["ice"])
    if tower := element.tower:
        rows = [
            ("Height", LENGTH, tower.height),
            ("ShapeFactor", REAL, tower.shape_factor),
            ("VibrationFactor", REAL, tower.vibration_factor),
            ("WindPressure", PRESSURE, tower.wind_pressure),
        ]
        yield _set("Tower", rows, element.calculation["tower"])
    if earth := element.earth:
        rows = [
            ("Height", LENGTH, earth.height),
            ("Thrust", LINE_LOAD, earth.thrust),
            ("WaterThrust", LINE_LOAD, earth.water_thrust),
            ("PressureMax", PRESSURE, earth.pressure_max),
            ("SlidingFactor", REAL, earth.sliding_factor),
            ("OverturningFactor", REAL, earth.overturning_factor),
        ]
        yield _set("Earth", rows, element.calculation["earth"])
    if check := element.check:
        rows = [
            ("Status", LABEL, check.status),
            ("Utilisation", REAL, check.utilisation),
            ("Governing", LABEL, check.governing),
            ("Reason", TEXT, check.reason or None),
            ("Advice", TEXT, "; ".join(one.name for one in check.advice if one.status == "fail") or None),
        ]
        required = {one.name: one.steps[-1] for one in check.checks if one.utilisation is None and one.steps}
        rows += [(f"Required_{name}", AREA, step.value / 1e6) for name, step in required.items() if step.symbol == "As"]
        yield _set("Check", rows, (step for one in check.checks for step in one.steps))


def _member_rows(member: MemberLoads) -> Iterator[Row]:
    yield "Section", LABEL, member.section
    yield "TributaryArea", AREA, member.tributary_area
    yield "DeadLoad", FORCE, member.dead_load
    yield "LiveLoad", FORCE, member.live_load
    yield "RoofLiveLoad", FORCE, member.roof_live_load
    yield "SnowLoad", FORCE, member.snow_load
    yield "SnowLoadMax", FORCE, member.snow_load_max
    for name, load in member.further.items():
        yield f"{property_name(name)}Load", FORCE, load
    yield "LiveReduction", REAL, member.live_reduction
    yield "DesignAxial", FORCE, member.design_axial
    yield "DesignMoment", MOMENT, member.design_moment
    yield "DesignShear", FORCE, member.design_shear


def _live_rows(live: LiveLoad) -> Iterator[Row]:
    yield "Use", LABEL, live.use
    yield "Pressure", PRESSURE, live.pressure
    yield "RailingHorizontal", LINE_LOAD, live.railing_horizontal
    yield "RailingVertical", LINE_LOAD, live.railing_vertical
    uses = sorted({zone.use for zone in live.zones})
    for use in uses if len(uses) > 1 else ():
        zones = [zone for zone in live.zones if zone.use == use]
        yield f"Pressure_{use}", PRESSURE, max(zone.pressure for zone in zones)
        yield f"Area_{use}", AREA, sum(zone.area for zone in zones)


def _snow_rows(snow: SnowLoad) -> Iterator[Row]:
    yield "PlanArea", AREA, snow.plan_area
    yield "MuRMax", REAL, snow.mu_max
    yield "PressureMax", PRESSURE, snow.pressure_max
    yield "DriftLength", LENGTH, snow.drift_length
    yield "GoverningCase", LABEL, snow.governing_case
    for name, mu in snow.cases.items():
        yield f"MuR_{name.replace(' ', '_')}", REAL, mu


def _wind_rows(wind: WindLoad) -> Iterator[Row]:
    names = sorted({zone.name for zone in wind.zones})
    yield "Zones", LABEL, ", ".join(names)
    yield "MuSlMin", REAL, wind.mu_min
    yield "MuSlMax", REAL, wind.mu_max
    yield "PressureMin", PRESSURE, wind.pressure_min
    yield "PressureMax", PRESSURE, wind.pressure_max
    yield "MeanPressureMin", PRESSURE, wind.mean_pressure_min
    yield "MeanPressureMax", PRESSURE, wind.mean_pressure_max
    yield "TributaryArea", AREA, wind.tributary_area
    yield "GoverningMin", LABEL, wind.governing_min
    yield "GoverningMax", LABEL, wind.governing_max
    for method in wind.methods:
        yield f"PressureMin_{method.name}", PRESSURE, method.pressure_min
        yield f"PressureMax_{method.name}", PRESSURE, method.pressure_max
        if method.name == "Method2":
            yield "CpeMin", REAL, method.coefficient_min
            yield "CpeMax", REAL, method.coefficient_max
    for name in names if len(names) > 1 else ():
        zones = [zone for zone in wind.zones if zone.name == name]
        yield f"Area_{name}", AREA, sum(zone.area for zone in zones)
        yield (
            f"PressureMin_{name}",
            PRESSURE,
            min((z.pressure_min for z in zones if z.pressure_min is not None), default=None),
        )
        yield (
            f"PressureMax_{name}",
            PRESSURE,
            max((z.pressure_max for z in zones if z.pressure_max is not None), default=None),
        )
