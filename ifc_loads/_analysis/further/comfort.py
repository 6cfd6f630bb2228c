"""Accelerations at the top of a building under wind (Appendix J). They change no status."""

from dataclasses import replace

from ifc_loads_tables import GRAVITY, Traced

from ..._loads.gb50009 import wind_across
from ..._loads.gb50009.stations import find_station, station_pressure
from ..._loads.gb50009.wind_across import Tower
from ..._settings.actions import CrossWind
from .placing import Placing


def accelerations(
    placing: Placing, stated: CrossWind, tower: Tower, periods: tuple[float, float], shape: float, is_box: bool
) -> list[Traced]:
    """Along the wind, and then across it if H.2 applies. `periods` are in that order too."""
    site, dead = placing.context.settings.site, placing.loads["dead"]
    frequent = station_pressure(find_station(site.city), "wind", 10) if site.city else None
    basic = stated.comfort_pressure or (frequent.value if frequent and site.wind_pressure is None else tower.basic)
    tower = replace(tower, basic=basic, damping=stated.comfort_damping or tower.damping)
    if not (stated.comfort_pressure and stated.comfort_damping):
        message = (
            f"Accelerations are for {basic:.3g} kN/m² and a damping of {tower.damping:g}. Set "
            "comfort_pressure and comfort_damping."
        )
        placing.context.findings.add("assumption", "comfort", message)
    above = (b for b in placing.building.bodies if b.id in dead and b.top > placing.building.ground + 1.5)
    weight = sum(dead[b.id].load.self_weight + dead[b.id].load.finish_weight for b in above)
    mass = max(weight, 1e-6) / GRAVITY / tower.height
    steps = [wind_across.along_acceleration(tower, periods[0], shape, mass)]
    if is_box and wind_across.has_cross_load(tower, periods[1]):
        steps.append(wind_across.cross_acceleration(tower, periods[1], mass))
    return steps
