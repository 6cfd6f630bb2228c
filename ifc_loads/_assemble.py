"""Runs the loads on a recognised model and gathers them into one result."""

import dataclasses
from collections.abc import Callable, Mapping
from importlib.metadata import PackageNotFoundError, version
from typing import Any

import numpy as np

from ifc_loads_checks import Verdict
from ifc_loads_geometry import Cover, Edge, EdgeKind
from ifc_loads_geometry.planar import across, breadth

from ._analysis.building import Analysis, analyse
from ._analysis.further.gather import report_unplaced
from ._checking import Checked, check_building, summary
from ._checking.acting import without_cladding_passes
from ._checking.bridge import check_bridge
from ._checking.cladding import STANDARDS, check_cladding
from ._checking.retaining import STANDARD, check_earthworks
from ._checking.share import Share
from ._checking.tower import check_tower
from ._errors import Finding, Findings
from ._loads.context import Context, Worked
from ._loads.gb50009.dead import dead_loads
from ._loads.gb50009.snow import element_snow, roof_cases
from ._loads.gb50009.snow_patches import Case, Patch
from ._loads.gb50009.wind import element_wind
from ._loads.gb50330.basements import basement_loads
from ._loads.live import element_live
from ._model import Element
from ._recognise import Structures
from ._result import (
    FORMAT_VERSION,
    Balance,
    Basis,
    BuildingResult,
    ElementResult,
    Result,
    RetainingResult,
    RoofEdge,
    RoofResult,
    SnowCase,
    SnowPatch,
)
from ._settings.cladding import CladdingOverride

_KINDS = ("dead", "live", "snow", "wind", "member", "bridge", "cladding", "actions", "ice", "tower", "earth")
_EXPECTED = {"roof": "snow", "floor": "live", "facade": "wind", "parapet": "wind", "canopy": "wind"}
_OF_BUILDINGS = ("snow-insensitive", "no-snow-pressure", "least-wind-pressure")
_OF_WIND = ("terrain", "station-values", "no-wind-pressure")
_ALREADY_PLAIN = ("outline", "plan", "settings")
_NEEDS = {
    "snow": ("snow_mu",),
    "wind": ("wind_mu_min", "wind_mu_max", "tributary_area", "dominant_opening"),
    "live": ("use", "live_load"),
    "member": (
        "bearing",
        "joints",
        "unbraced_length",
        "bars",
        "pad",
        "confinement",
        "tie_bars",
        "wall_bars",
        "anchor",
        "loose_block",
    ),
    "bridge": ("tendons", "anchorage", "deck_bars"),
    "cladding": tuple(CladdingOverride.model_fields),
    "tower": ("wind_area", "shape_factor", "bolts", "flange", "shaft_bars"),
    "dead": ("material", "unit_weight", "self_weight", "finishes"),
}


def program_version() -> str:
    try:
        return version("ifc-loads")
    except PackageNotFoundError:
        return "unknown"


def assemble(context: Context, structures: Structures, advance: Callable[[float], None]) -> Result:
    loads: dict[str, dict[int, Worked[Any]]] = {"dead": dict(dead_loads(context)), "live": {}, "snow": {}, "wind": {}}
    checked: dict[int, Checked] = {}
    analyses = []
    buildings, homes = [], dict[int, int]()
    for number, building in enumerate(context.survey.buildings, 1):
        cases = roof_cases(context, building)
        loads["snow"] |= element_snow(context, building, cases)
        loads["wind"] |= element_wind(context, building)
        loads["live"] |= element_live(context, building)
        loads.setdefault("earth", {}).update(basement_loads(context, building, structures.earthworks.terrain))
        roofs = tuple(_roof(context, cover, cases[cover.roof]) for cover in building.covers)
        analyses.append(analysis := analyse(context, building, loads, cases))
        loads["live"] |= analysis.further.live
        loads.setdefault("actions", {}).update(analysis.further.records)
        checked |= check_building(context, analysis, loads)
        clad, rechecked = check_cladding(context, building, loads, checked)
        loads["cladding"] = loads.get("cladding", {}) | clad
        checked |= rechecked
        summary.report(context, analysis)
        buildings.append(_building(context, number, analysis, roofs))
        homes |= {body.id: number for body in building.bodies}
        advance(number / len(context.survey.buildings))
    report_unplaced(context, homes)
    loads["member"] = {number: one.member for number, one in checked.items()}
    unplaced = sum(worked.load.self_weight for number, worked in loads["dead"].items() if number not in homes)
    verdicts = {number: one.verdict for number, one in checked.items()}
    verdicts |= without_cladding_passes(context, verdicts, loads.get("cladding", {}))
    roles: dict[int, str] = dict(context.survey.roles)
    bridges = [check_bridge(context, bridge, number) for number, bridge in enumerate(structures.bridges, 1)]
    towers = [check_tower(context, *placed, number) for number, placed in enumerate(structures.towers.items(), 1)]
    others = [share for _, share in (*bridges, *towers)]
    retaining: list[RetainingResult] = []
    if structures.earthworks.walls or structures.earthworks.slopes:
        retaining, share = check_earthworks(context, structures.earthworks, buildings, loads["dead"])
        others.append(share)
    elif loads.get("earth"):
        others.append(Share((STANDARD,), {}, ()))
    elif context.settings.retaining.model_fields_set or (context.settings.soil.model_fields_set and not towers):
        message = "[soil] or [retaining] is set, but no retaining wall, slope, basement or tower was found."
        context.findings.add("warning", "setting-unused", message)
    for share in others:
        roles |= share.roles
        verdicts |= share.verdicts
        for kind, found in share.loads.items():
            loads.setdefault(kind, {}).update(found)
    summary.report_unverified(context, verdicts)
    elements = []
    for element in context.model.elements.values():
        own = {kind: found[element.id] for kind, found in loads.items() if element.id in found}
        _report_idle_overrides(element, own, context.findings)
        role = roles.get(element.id, "excluded" if element.override.exclude else "no-geometry")
        if element.id in homes and (kind := _EXPECTED.get(role, "")) and kind not in own:
            message = (
                f"These have the role {role}, but no surface was found to put their {kind} load on. Check them by hand."
            )
            context.findings.add("warning", "load-missing", message, [element.id])
        elements.append(_element(element, str(role), homes.get(element.id), own, verdicts.get(element.id)))
    basis, findings = _site(context, others, any(e.cladding and e.cladding.kind != "purlin" for e in elements))
    balance = summary.balance(
        analyses, [Balance("dead", unplaced, 0.0, unplaced), *(row for one in others for row in one.balance)]
    )
    result = Result(
        FORMAT_VERSION, program_version(), context.model.schema, basis, findings, tuple(buildings),
        tuple(elements), balance, tuple(bridge for bridge, _ in bridges), tuple(tower for tower, _ in towers),
        tuple(retaining),
    )  # fmt: skip
    return _rounded(result)


def _site(context: Context, others: list[Share], has_cladding: bool) -> tuple[Basis, tuple[Finding, ...]]:
    """Without buildings, only what the other structures take from the site is told."""
    standards = (
        *context.basis.standards,
        *(name for share in others for name in share.standards),
        *STANDARDS * has_cladding,
    )
    basis, idle = dataclasses.replace(context.basis, standards=tuple(dict.fromkeys(standards))), tuple[str, ...]()
    if others and not context.survey.buildings:
        raised = next((share.wind_pressure for share in others if share.wind_pressure), None)
        idle = _OF_BUILDINGS if raised else _OF_BUILDINGS + _OF_WIND
        basis = dataclasses.replace(basis, wind_pressure=basis.wind_pressure and (raised or basis.wind_pressure))
    return basis, tuple(finding for finding in context.findings.ordered() if finding.code not in idle)


def _element(
    element: Element, role: str, building: int | None, loads: Mapping[str, Worked[Any]], check: Verdict | None
) -> ElementResult:
    fields: dict[str, Any] = {kind: loads[kind].load if kind in loads else None for kind in _KINDS}
    calculation = {kind: worked.steps for kind, worked in loads.items()}
    identity = element.id, element.global_id, element.ifc_class, element.name, element.storey
    return ElementResult(*identity, role, building, check=check, calculation=calculation, **fields)


def _report_idle_overrides(element: Element, loads: Mapping[str, Worked[Any]], findings: Findings) -> None:
    changes = element.override.changes()
    for kind, keys in _NEEDS.items():
        for key in (key for key in keys if key in changes and kind not in loads and not element.override.exclude):
            message = f"override.{key} has no effect on these, which take no {kind} load. Correct their role first."
            findings.add("warning", "override-idle", message, [element.id])
    if element.override.exclude:
        findings.add("note", "excluded", "Excluded by the settings: these carry and cause no load.", [element.id])


def _building(context: Context, number: int, analysis: Analysis, roofs: tuple[RoofResult, ...]) -> BuildingResult:
    building = analysis.building
    return BuildingResult(
        number=number,
        ground_level=building.ground,
        height=building.top - building.ground,
        eaves_height=building.eaves - building.ground,
        length=breadth(building.plan, building.axis),
        width=breadth(building.plan, across(building.axis)),
        axis=tuple(building.axis.tolist()),
        plan_shape=building.plan_shape,
        plan=context.outline(building.plan),
        roofs=roofs,
        main_wind=analysis.wind.summaries,
        reactions=summary.reactions(context, analysis),
        wind_responses=analysis.wind_responses,
    )


def _roof(context: Context, cover: Cover, cases: list[Case]) -> RoofResult:
    roof = cover.roof
    edges = [_edge(context, edge) for edge in roof.edges if edge.kind is not EdgeKind.FOLD]
    return RoofResult(
        form=str(roof.form),
        situation=cover.situation,
        plan_area=sum(facet.plan.area for facet in roof.facets),
        overhang_area=cover.overhang.area,
        lowest=roof.low,
        highest=roof.high,
        steepest=max(slope.angle for slope in roof.slopes),
        elements=tuple(sorted({facet.body.id for facet in roof.facets})),
        outline=context.outline(roof.plan),
        edges=tuple(edges),
        snow_cases=tuple(SnowCase(c.name, c.clause, tuple(_patch(context, p) for p in c.patches)) for c in cases),
    )


def _edge(context: Context, edge: Edge) -> RoofEdge:
    start, end = (context.point(np.r_[point, edge.slope.height(point)]) for point in (edge.start, edge.end))
    return RoofEdge(str(edge.kind), start, end, edge.rise[1])


def _patch(context: Context, patch: Patch) -> SnowPatch:
    centre = np.array(patch.region.centroid.coords[0])
    origin = centre + (patch.station - centre @ patch.direction) * patch.direction * bool(patch.length)
    direction, outline = tuple(patch.direction.tolist()), context.outline(patch.region)
    return SnowPatch(patch.start, patch.end, context.point(origin), direction, patch.length, patch.is_drift, outline)


def _rounded(value: Any) -> Any:
    """Plain floats without the noise of meshing, so that 6 m reads as 6 and outputs compare equal."""
    if value is None or isinstance(value, str | int):
        return value
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float):
        return round(value, 6) + 0.0
    if dataclasses.is_dataclass(value) and not isinstance(value, type):
        return type(value)(*(item if name in _ALREADY_PLAIN else _rounded(item) for name, item in vars(value).items()))
    if isinstance(value, tuple):
        return tuple(map(_rounded, value))
    return {key: _rounded(item) for key, item in value.items()} if isinstance(value, dict) else value
