"""Actions on the frame itself: temperature, and vehicles that hit columns."""

from collections import defaultdict

import numpy as np

from ifc_loads_geometry.planar import across
from ifc_loads_geometry.structure import Duty
from ifc_loads_tables import Traced

from ..._loads.context import given
from ..._loads.gb50009.action_clauses import temperature_changes, vehicle_force
from ..._loads.gb50009.floor_clauses import psi_of, rule
from ..._result import Action
from ..carriers import CONCRETE, MASONRY
from .placing import Placing
from .records import Further, Rules, by_level

_METALS = ("steel", "stainless-steel", "aluminium")


def add_temperature(placing: Placing) -> None:
    found, psi = placing.found, psi_of(rule("temperature")["psi"])
    cases = (*found.case_names("temperature rise", 1), *found.case_names("temperature fall", 1))
    strains: dict[str, dict[int, float]] = defaultdict(dict)
    in_floors = {deck for floor in placing.model.floors for deck in floor.decks}
    for index, body, stated in placing.chosen("temperature"):
        dead = placing.loads["dead"].get(body.id)
        material = dead.load.material if dead else ""
        changes = temperature_changes(stated, placing.context.settings, material in _METALS)
        expansion = _expansion(material, stated.expansion)
        action = Action("temperature", psi, rise=changes[0].value, fall=changes[1].value)
        found.record(body, "temperature", action, [*changes, expansion])
        if expansion is None:
            placing.gap(index, "Its material has no coefficient of expansion. Set the temperature's expansion.")
            continue
        for case, change in zip(cases, changes, strict=True):
            strains[case][index] = expansion.value * 1e-6 * change.value
        if placing.paths.carriers[index].duty is Duty.DECK and not placing.paths.is_on_ground(index):
            placing.gap(index, "The force that temperature gives in a slab's own plane is not computed.", below=False)
            if index not in in_floors:
                placing.gap(index, "The expansion of a deck that is no rigid floor does not reach the frame.")
    if strains:
        found.strains |= strains
        found.actions.append(Further(Rules("temperature", psi), cases, by_level(np.eye(2), np.eye(2))))


def _expansion(material: str, stated: float | None) -> Traced | None:
    if stated:
        return given("αT", stated, "10⁻⁶/°C", "override.temperature")
    terms = rule("expansion")
    family = "concrete" if material in CONCRETE else "masonry" if material in MASONRY else None
    row = material if material in terms.data else family
    return terms.trace("αT", terms[row], "10⁻⁶/°C") if row else None


def add_vehicle_impacts(placing: Placing) -> None:
    found, axis = placing.found, placing.building.axis
    for index, body, stated in placing.chosen("vehicle_impact", Duty.COLUMN):
        member = placing.paths.carriers[index].member
        if not member or not member.is_upright or index not in placing.model.members:
            continue
        # The road is at the column's foot, or at the ground where the column passes through it.
        road = (
            placing.building.ground if body.bottom < placing.building.ground < body.top - stated.height else body.bottom
        )
        force, share = vehicle_force(stated), rule("vehicle_impact")["across"]
        station = (min(road + stated.height, body.top) - member.start[2]) / member.axes[0, 2]
        cases = found.case_names("vehicle impact", 2)
        for case, name, direction in zip(cases, "XY", (axis, across(axis)), strict=True):
            amount = force.value * (1.0 if stated.traffic in (None, name) else share)
            found.pushes.append((case, index, float(station), amount * np.r_[direction, 0.0]))
        rows = np.vstack([np.eye(2), -np.eye(2)])
        found.actions.append(Further(Rules("vehicle impact", nature="accidental"), cases, by_level(rows, rows)))
        action = Action("vehicle impact", along=force.value, across=force.value * (share if stated.traffic else 1.0))
        found.record(body, "vehicle_impact", action, [force])
        if not placing.reaches_ground(index):
            placing.gap(index, "The horizontal load on it leaves the frame before it reaches the ground.")
