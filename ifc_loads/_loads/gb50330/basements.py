"""Earth at rest, and water, on the outer walls of a basement."""

from collections.abc import Iterator

import numpy as np
import shapely

from ifc_loads_checks.gb50330.rules import step
from ifc_loads_geometry import Body, Building, Form, Kind
from ifc_loads_geometry.planar import across, closed, filled, main_axis, union
from ifc_loads_geometry.retaining import Terrain

from ..._result import EarthLoad
from ..context import Context, Worked
from .diagram import Fill, at_rest
from .strata import NoSoilError, ground_along

_DEEP = 1.5  # m; a floor this far under the ground is a basement's
_OUTSIDE = 1.5  # m; a floor may reach this far past its wall


def basement_loads(context: Context, building: Building, terrain: Terrain) -> dict[int, Worked[EarthLoad]]:
    found, stated = {}, context.settings.retaining
    for wall, origin, way, level in _buried_walls(building, terrain):
        own = context.model.elements[wall.id].override.behind
        surcharge = next((one.surcharge for one in (own, stated) if one and one.surcharge is not None), None)
        try:
            ground = ground_along(context, terrain, origin, way, np.array([(0, level), (10, level)]))
        except NoSoilError as missing:
            context.findings.add(
                "warning", "basement-earth", f"These basement walls have no earth pressure. {missing}", [wall.id]
            )
            continue
        if surcharge is None:
            context.findings.add(
                "assumption", "no-surcharge", "No surcharge is taken behind these. Set retaining.surcharge.", [wall.id]
            )
        head, foot = np.array([0, level]), np.array([0, wall.bottom])
        fill = Fill(
            ground, head, foot, 0.0, surcharge or 0.0, combined=context.settings.soil.water_method == "combined"
        )
        diagram, strip = at_rest(fill, context.settings.soil.at_rest), fill.depths[1]
        share = np.clip((wall.top - level + fill.depths[1:]) / strip, 0, 1)  # a lower storey's wall takes its part
        earth, water = float(diagram.forces @ share), float(fill.pore_pressures @ share * strip)
        pressures = diagram.forces / strip + fill.pore_pressures
        load = EarthLoad(
            min(wall.top, level) - wall.bottom,
            earth,
            water,
            float(1.5 * pressures[-1] - 0.5 * pressures[-2]),
            None,
            None,
        )
        steps = (
            step("E0", earth, "kN/m", "6.2.1", "on this wall's own height"),
            step("Ew", water, "kN/m", "6.2.6", "Σγw·hw·Δh"),
        )
        found[wall.id] = Worked(load, (*diagram.steps, *steps))
    return found


def _buried_walls(building: Building, terrain: Terrain) -> Iterator[tuple[Body, np.ndarray, np.ndarray, float]]:
    """Each with a point on it, the way out of it, and the level of the ground there."""
    top = max([building.ground, *(body.top for body in (*terrain.surfaces, *terrain.strata))])
    floors = [body for body in building.bodies if body.top < top - _DEEP and body.is_level_deck and body.hull.area > 6]
    plans: dict[tuple[int, ...], shapely.Geometry] = {}
    for wall in building.bodies if floors else ():
        if (
            wall.kind is not Kind.WALL
            or wall.form is not Form.UPRIGHT
            or wall.bottom > top - _DEEP
            or wall.height < _DEEP
        ):
            continue
        under = tuple(n for n, floor in enumerate(floors) if floor.bottom - 1 < wall.bottom < floor.top + 0.5)
        if under and under not in plans:
            plans[under] = filled(closed(union(floors[n].plan for n in under), 1.0))
        if not under or not plans[under].dwithin(wall.hull, 0.1):
            continue
        origin, normal = np.array(wall.plan.representative_point().coords[0]), across(main_axis(wall.hull))
        for way in (
            way for way in (normal, -normal) if not plans[under].contains(shapely.Point(origin + _OUTSIDE * way))
        ):
            profile = terrain.profile(origin, way, 0.5, 2.5)
            level = float(profile[:, 1].max()) if len(profile) else building.ground
            if level > wall.bottom + _DEEP:
                yield wall, origin, way, level
                break
