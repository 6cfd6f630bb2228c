"""Earth at rest, and water, on the outer walls of a basement."""

import numpy as np

from ifc_loads_checks.gb50330.rules import step
from ifc_loads_geometry.retaining import Terrain
from ifc_loads_geometry.retaining.basements import Buried

from ..._result import EarthLoad
from ..context import Context, Worked
from .diagram import at_rest
from .fill import Fill
from .strata import NoSoilError, ground_along


def basement_loads(context: Context, walls: list[Buried], terrain: Terrain) -> dict[int, Worked[EarthLoad]]:
    found, stated = {}, context.settings.retaining
    for wall, origin, way, level in walls:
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
