"""A steel pole or a concrete shaft, with the moments of its leaning."""

from collections.abc import Iterator, Mapping
from math import pi

import numpy as np

from ifc_loads_checks import Check, limited, rated, unchecked
from ifc_loads_checks.gb50010.materials import Materials
from ifc_loads_checks.gb50135.ring import RingSection, check_ring, least_ratio
from ifc_loads_checks.gb50135.rules import by_height, rule
from ifc_loads_checks.gb50135.steel import Tube, check_tube
from ifc_loads_geometry.planar import Array
from ifc_loads_geometry.tower import Ring, Shaft
from ifc_loads_tables import Traced

from ..._analysis.tower.combinations import Combinations
from ..._analysis.tower.second_order import Leaning, lean
from ..._analysis.tower.tower import TowerAnalysis
from ..._model import Element
from ..bars import area_of
from ..concrete import with_materials
from ..modelled import BarIndex, Pieces, weakest
from ..sheet import Sheet
from ..steel import steel_of
from .flanges import flange_checks

_LAYERS = {"outer": "outer bars", "inner": "inner bars", "hoops": "hoops"}
_UP = np.array([0.0, 0.0, 1.0])
_CLEAR = 0.1  # m above a cut at which modelled bars are counted, as they may start a cover above the foot
_BEARINGS = np.linspace(0, 2 * pi, 16, endpoint=False)


def leaning(analysis: TowerAnalysis, shaft: Shaft, forces: Array, state: str, imperfect: bool = True) -> Leaning:
    """`forces` are by element, station, component and combination. `state` picks the stiffness of concrete."""
    is_concrete, settings = analysis.material == "concrete", analysis.context.settings.tower
    share = rule("stiffness")[state] / rule("stiffness")["period"] if is_concrete else 1.0
    moments = np.hypot(*np.concatenate([forces[:, 0, 4:], forces[-1:, -1, 4:]]).transpose(1, 0, 2))
    tilt = by_height("tilt", analysis.wind.height) if settings.tilt is None else settings.tilt
    sunshine = 1e-5 * settings.sunshine * is_concrete / np.array([ring.diameter for ring in shaft.middles])
    rigidity = share * analysis.frame.solver.frame.stiffness[:, 2]
    return lean(shaft.levels, rigidity, -forces[:, 1, 0], moments, tilt * imperfect, sunshine * imperfect)


def check_shaft(analysis: TowerAnalysis, shaft: Shaft, sheet: Sheet) -> Array:
    """Returns the utilisation of each element."""
    combinations, axis = analysis.ultimate, np.r_[shaft.centre, 0]
    bars = BarIndex(analysis.context.model.bars).near(*set(shaft.bodies)).moved(lambda points: points - axis)
    forces = combinations.of(analysis.solution.forces)
    leant, used = leaning(analysis, shaft, forces, "ultimate"), np.zeros(len(forces))
    for n, body in enumerate(shaft.bodies):
        element, entry = analysis.context.model.elements[body.id], sheet[body.id]
        for station, ring in enumerate((shaft.feet[n], shaft.middles[n])):
            own, added = forces[n, station].copy(), leant.added[n : n + 1 + station].mean(axis=0)
            own[4], own[5] = np.hypot(*own[4:]) + added, 0
            entry.carries(own[0], own[4], np.hypot(*own[1:3]))
            entry.checks += (checks := list(_section(analysis, element, ring, own, bars)))
            used[n] = max(used[n], *(check.utilisation or 0 for check in checks), 0)
            if body not in shaft.bodies[:n] and not station:
                entry.steps.append(_moment_step(combinations, own[4], added))
                entry.checks += flange_checks(analysis, element, 1e3 * ring.diameter, own)
    lowest = sheet[shaft.bodies[0].id].checks
    lowest.append(rated("overall stability", leant.buckling, Traced("N/Ncr", leant.buckling, "", "GB 50135 6.2", "")))
    if any(vortex.needs_dampers for vortex in analysis.vortices) and not analysis.context.settings.tower.dampers:
        lowest.append(
            limited(
                "light-wind resonance",
                False,
                Traced(
                    "vcr",
                    analysis.vortices[0].steps[1].value,
                    "m/s",
                    "GB 50135 4.2.12",
                    "fit dampers and set tower.dampers, or raise it",
                    {"limit": 15},
                ),
            )
        )
    return used


def _moment_step(combinations: Combinations, moment: Array, added: Array) -> Traced:
    at = int(np.argmax(np.round(moment, 3)))
    return rule("combinations").trace("M", float(moment[at]), "kN·m", combinations.names[at], Ma=float(added[at]))


def _section(analysis: TowerAnalysis, element: Element, ring: Ring, forces: Array, bars: Pieces) -> Iterator[Check]:
    thrust, moment, grade = -1e3 * forces[0], 1e6 * forces[4], analysis.grades.get(element.id)
    diameter, wall, area = 1e3 * ring.diameter, 1e3 * ring.wall, 1e6 * ring.area
    if not ring.is_whole:
        yield unchecked("opening", "The rules for a section with an opening are not available.")
    elif analysis.materials.get(element.id) == "steel":
        made_of = steel_of(analysis.context, element, grade, wall)
        shear = 1e3 * (np.hypot(*forces[1:3]) + np.abs(forces[3]) / ring.diameter)
        tube = Tube(diameter, wall, area, 1e9 * ring.modulus, ring.sides)
        yield from [made_of] if isinstance(made_of, Check) else check_tube(tube, made_of, thrust, moment, shear)
    elif analysis.materials.get(element.id) != "concrete" or ring.sides or wall > diameter / 4:
        yield unchecked("section", "Only shafts of steel, and round hollow ones of reinforced concrete, are checked.")
    else:
        steel, bar_grade, details = _reinforcement(element, ring, bars)

        def checks(made_of: Materials) -> Iterator[Check]:
            return check_ring(RingSection(diameter, wall, area), made_of, steel, thrust, moment)

        yield from with_materials(analysis.context, grade, (bar_grade, bar_grade), steel is not None, checks)
        yield from details
        yield unchecked("cracks", "The rules for thermal stress and crack width in a shaft are not available.")


def _reinforcement(element: Element, ring: Ring, bars: Pieces) -> tuple[float | None, str | None, list[Check]]:
    """The area of the upright bars in mm2, their grade, and the least ratios that can be checked.

    `bars` are measured from the shaft's axis.
    """
    girth = pi * (ring.diameter - ring.wall)
    if stated := element.override.shaft_bars:
        per_metre = {name: area_of(getattr(stated, name)) for name in _LAYERS}
        return (per_metre["outer"] + per_metre["inner"]) * girth, stated.grade, _least_ratios(ring, per_metre)
    found = bars.cut((ring.level + _CLEAR) * _UP, _UP).without_laps()
    insets = ring.diameter / 2 - np.hypot(*found.points[:, :2].T)
    within = (insets > 0) & (insets < ring.wall)
    found, is_outer = found[within], insets[within] < ring.wall / 2
    if len(found) < 6:
        return None, None, []
    # The ring's formula is for bars spread evenly, so the poorest half of the ring stands for both.
    turns = np.arctan2(found.points[:, 1], found.points[:, 0])
    halves = np.clip(0.5 + np.cos(turns - _BEARINGS[:, None]) * len(found) / (4 * pi), 0, 1)
    share = min(2 * float((halves @ found.areas).min()) / float(found.areas.sum()), 1.0)
    outer, inner = (share * float(found.areas[own].sum()) for own in (is_outer, ~is_outer))
    return outer + inner, weakest(found.grades), _least_ratios(ring, {"outer": outer / girth, "inner": inner / girth})


def _least_ratios(ring: Ring, per_metre: Mapping[str, float]) -> list[Check]:
    least = rule("ring_details")
    return [least_ratio(_LAYERS[name], area / (1e4 * ring.wall), least[name]) for name, area in per_metre.items()]
