"""Wind zones on facades, and the coefficients of parapets, fins and free walls."""

from dataclasses import replace

import shapely

from ifc_loads_geometry import Building, Facade, Screen
from ifc_loads_geometry.planar import across, breadth, union

from ..directions import winds
from . import wind_clauses as clauses
from .wind_cells import Cell, Zoning, overlay
from .wind_clauses import Coefficient, rule


def facade_cells(building: Building, facade: Facade) -> list[Cell]:
    """Table 8.3.3 in the facade's own axes. Other plans take it at every outer corner, and the 1.25 rule beside it."""
    reach = min(2 * (building.eaves - building.ground), breadth(building.plan, facade.normal))
    if building.eaves - building.ground < 2:  # a roof that comes down to the ground has no eaves to speak of
        reach = min(2 * (building.top - building.ground), breadth(building.plan, facade.normal))
    zonings: dict[str, Zoning] = {}
    for name, wind in winds(building, facade.normal).items():
        facing = round(float(wind @ facade.normal))
        extra = _by_plan_shape(building, facade, facing)
        if facing:
            zonings[name] = [(None, [clauses.wall_coefficient("leeward" if facing > 0 else "windward", reach), *extra])]
            continue
        sense = round(float(wind @ facade.along))
        strips = [
            shapely.box(
                corner.station - sense, corner.bottom - 0.01, corner.station + sense * reach / 5, corner.top + 0.3
            )
            for corner in facade.corners
            if corner.sense == sense
        ]
        zonings[name] = [
            (union(strips), [clauses.wall_coefficient("Sa", reach), *extra]),
            (None, [clauses.wall_coefficient("Sb", reach), *extra]),
        ]
    return overlay(facade.outline.envelope.buffer(1, join_style="mitre"), zonings)


def _by_plan_shape(building: Building, facade: Facade, facing: int) -> list[Coefficient]:
    if building.plan_shape == "round" and facing <= 0:
        shape = rule("shape_round")
        slenderness = (building.top - building.ground) / breadth(building.plan, across(building.axis))
        mu = shape["windward"] if facing else shape.interpolate("slenderness", slenderness, "worst_suction")
        return [clauses.from_shape("round", shape, mu, mu, H_d=slenderness)]
    if building.plan_shape == "other" and facade.in_recess and facing < 0:
        shape = rule("shape_plan")
        return [clauses.from_shape("recess", shape, shape["recess"], shape["recess"])]
    return []


def screen_coefficient(screen: Screen) -> Coefficient:
    if screen.kind == "open-side":
        shape = rule("shape_open_side")
        return clauses.from_shape("open", shape, shape["suction"], shape["pressure"], net=True)
    free = clauses.free_wall_coefficient("parapet" if screen.kind == "parapet" else "free")
    return replace(clauses.projection_coefficient(), high=free.high) if screen.kind == "fin" else free
