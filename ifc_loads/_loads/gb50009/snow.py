"""Snow on a building's roofs, and what of it falls on each element."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import shapely

from ifc_loads_geometry import Building, Roof, RoofForm
from ifc_loads_geometry.planar import Region, overlap, pieces, union
from ifc_loads_tables import Traced

from ..._result import SnowLoad
from ..context import FLUSH_ROLES, Context, Worked, given
from ..directions import direction_name
from .snow_clauses import snow_pressure
from .snow_drifts import drift_cases, find_drifts
from .snow_patches import Case, Patch
from .snow_shapes import RoofSnow

_NOT_IN_TABLE = {
    RoofForm.HIP: "Hip roofs are not in Table 7.2.1: each slope is loaded as on a gable",
    RoofForm.CROSS_GABLE: "Crossing gables are not in Table 7.2.1: each slope is loaded as on a gable",
    RoofForm.IRREGULAR: "These roofs fit no item of Table 7.2.1: each slope is loaded as on a gable",
    RoofForm.DOME: "Domes are not in Table 7.2.1: they are loaded by pitch, and as an arch from each side",
}


@dataclass(frozen=True)
class _Reach:
    case: str
    patch: Patch
    mu: float


def roof_cases(context: Context, building: Building) -> dict[Roof, list[Case]]:
    basic, settings = context.basis.snow_pressure, context.settings
    roofs = [cover.roof for cover in building.covers]
    drifts = find_drifts(roofs, basic.value if basic else None)
    cases = {}
    for roof in roofs:
        shape = RoofSnow(
            roof, partial(direction_name, building), settings.snow.guards, settings.design.rules == "GB55001"
        )
        uniform, baffles = shape.uniform(), shape.baffles()
        # Item 5 already holds what gathers against the baffles.
        against = [drift for drift in drifts if not any(drift.edge.runs_beside(baffle) for baffle in baffles)]
        cases[roof] = [uniform, *shape.uneven(), *drift_cases(roof, uniform, against)]
        if text := _NOT_IN_TABLE.get(roof.form):
            message = f"{text}, and valleys steeper than 25° as in item 7."
            context.findings.add("assumption", "snow-shape", message, {facet.body.id for facet in roof.facets})
    return cases


def element_snow(context: Context, building: Building, cases: dict[Roof, list[Case]]) -> dict[int, Worked[SnowLoad]]:
    exposed: dict[int, list[Region]] = defaultdict(list)
    for facet in (facet for roof in cases for facet in roof.facets):
        exposed[facet.body.id].append(facet.plan)
    carried = {body.id: plan for body, plan in building.layers.under_roofing.items()}
    patches = [(one.name, patch) for own in cases.values() for one in own for patch in one.patches]
    tree = shapely.STRtree([patch.region for _, patch in patches])
    loads = {}
    for number in sorted(exposed.keys() | carried.keys()):
        plan = union([*exposed[number], *([carried[number]] if number in carried else [])])
        reaches = [
            _Reach(name, patch, round(patch.largest_on(shapely.MultiPolygon(parts)), 4))
            for name, patch in (patches[index] for index in sorted(tree.query(plan, "intersects")))
            if (parts := pieces(overlap(plan, patch.region), 0.02 if plan.area > 0.5 else 0.002))
        ]
        if reaches and (plan.area >= 0.25 or context.survey.roles[number] not in FLUSH_ROLES):
            loads[number] = _worked(context, number, sum(part.area for part in exposed[number]), reaches)
    return loads


def _worked(context: Context, number: int, area: float, reaches: Sequence[_Reach]) -> Worked[SnowLoad]:
    worst = max(reaches, key=lambda reach: (reach.mu, reach.patch.is_drift and reach.patch.length))
    drift = max((r for r in reaches if r.patch.is_drift), key=lambda r: (r.mu, r.patch.length), default=None)
    steps, mu, name = [*worst.patch.steps], worst.mu, worst.case
    cases = {reach.case: max(other.mu for other in reaches if other.case == reach.case) for reach in reaches}
    if abs(mu - steps[0].value) > 1e-3:
        steps.append(Traced("μr", mu, "", steps[0].clause, "the most that this distribution puts on the element"))
    if (stated := context.model.elements[number].override.snow_mu) is not None:
        steps, mu, name, drift = [given("μr", stated, "", "override.snow_mu")], stated, "given", None
        cases = {name: mu}
    pressure = None
    if basic := context.basis.snow_pressure:
        pressure = snow_pressure(mu, basic.value)
        steps = [basic, *steps, pressure]
    load = SnowLoad(area, mu, pressure.value if pressure else None, drift.patch.length if drift else None, name, cases)
    return Worked(load, tuple(steps))
