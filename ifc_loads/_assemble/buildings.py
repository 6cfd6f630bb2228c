"""Takes the buildings from their loads to their verdicts."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import numpy as np

from ifc_loads_geometry import Building, Cover, Edge, EdgeKind, Roof
from ifc_loads_geometry.cores import aside
from ifc_loads_geometry.memo import remembering
from ifc_loads_geometry.planar import across, breadth
from ifc_loads_geometry.retaining import Terrain
from ifc_loads_geometry.retaining.basements import buried_walls

from .._analysis.building import Analysis, analyse
from .._analysis.further.gather import report_unplaced
from .._analysis.skeleton import find_skeleton
from .._checking import Checked, check_building, summary
from .._checking.cladding import STANDARDS, check_cladding
from .._checking.share import Share
from .._loads.context import Context, Worked
from .._loads.gb50009.dead import dead_loads
from .._loads.gb50009.snow import element_snow, roof_cases
from .._loads.gb50009.snow_patches import Case, Patch
from .._loads.gb50009.wind import element_wind
from .._loads.live import element_live
from .._result import (
    Balance,
    BuildingResult,
    EarthLoad,
    RoofEdge,
    RoofResult,
    SnowCase,
    SnowPatch,
)

_EXPECTED = {"roof": "snow", "floor": "live", "facade": "wind", "parapet": "wind", "canopy": "wind"}


def check_buildings(
    context: Context, terrain: Terrain, advance: Callable[[float], None]
) -> tuple[list[BuildingResult], Share]:
    """The share also has the weight of what belongs to no structure."""
    loads: dict[str, dict[int, Worked[Any]]] = defaultdict(dict, dead=dict(dead_loads(context)))
    checked: dict[int, Checked] = {}
    analyses, results = [], []
    for number, building in enumerate(context.survey.buildings, 1):
        with remembering():
            cases = roof_cases(context, building)
            analyses.append(analysis := _analysed(context, building, terrain, cases, loads))
        roofs = tuple(_roof(context, cover, cases[cover.roof]) for cover in building.covers)
        loads["live"] |= analysis.further.live
        loads["actions"] |= analysis.further.records
        checked |= check_building(context, analysis, loads)
        clad, rechecked = check_cladding(context, building, loads, checked)
        loads["cladding"] |= clad
        checked |= rechecked
        summary.report(context, analysis)
        results.append(_building(context, number, analysis, roofs))
        advance(number / len(context.survey.buildings))
    homes = homes_of(context)
    report_unplaced(context, homes)
    _report_missing(context, homes, loads)
    loads["member"] = {number: one.member for number, one in checked.items()}
    verdicts = {number: one.verdict for number, one in checked.items()}
    unplaced = sum(worked.load.self_weight for number, worked in loads["dead"].items() if number not in homes)
    balance = (Balance("dead", unplaced, 0.0, unplaced), *summary.balance(analyses))
    standards = STANDARDS * any(one.load.kind != "purlin" for one in loads["cladding"].values())
    standards += ("GB 50330-2013",) * bool(loads["earth"])
    return results, Share(standards, dict(context.survey.roles), balance, loads=loads, verdicts=verdicts)


def _analysed(
    context: Context,
    building: Building,
    terrain: Terrain,
    cases: dict[Roof, list[Case]],
    loads: dict[str, dict[int, Worked[Any]]],
) -> Analysis:
    """Adds the building's loads on the way."""
    with aside(partial(context.apart, partial(element_wind, building=building)), len(building.bodies) > 20) as blown:
        loads["snow"] |= element_snow(context, building, cases)
        loads["live"] |= element_live(context, building)
        loads["earth"] |= _earth(context, building, terrain)
        dead = {body.id: loads["dead"][body.id].load for body in building.bodies if body.id in loads["dead"]}
        skeleton = find_skeleton(context, building, dead)
        wind, findings = blown()
    loads["wind"] |= wind
    context.findings.extend(findings)
    return analyse(context, building, skeleton, loads, cases)


def homes_of(context: Context) -> dict[int, int]:
    """The number of each element's building."""
    return {body.id: number for number, one in enumerate(context.survey.buildings, 1) for body in one.bodies}


def _earth(context: Context, building: Building, terrain: Terrain) -> dict[int, Worked[EarthLoad]]:
    if not (walls := list(buried_walls(building, terrain))):
        return {}
    from .._loads.gb50330.basements import basement_loads  # most models need not wait for this import

    return basement_loads(context, walls, terrain)


def _report_missing(context: Context, homes: Mapping[int, int], loads: Mapping[str, Mapping[int, Any]]) -> None:
    for number in homes:
        role = context.survey.roles[number]
        if (kind := _EXPECTED.get(role)) and number not in loads[kind]:
            message = (
                f"These have the role {role}, but no surface was found to put their {kind} load on. Check them by hand."
            )
            context.findings.add("warning", "load-missing", message, [number])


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
