"""Puts on a building all that its elements' settings ask for, and reports what could not be put."""

from collections.abc import Mapping

from ..._loads.context import Context
from .cranes import add_cranes
from .floors import add_floor_loads
from .local import add_local_loads
from .members import add_temperature, add_vehicle_impacts
from .placing import Placing, report_idle


def add_actions(placing: Placing) -> None:
    if not placing.context.settings.override:
        return
    asked = [(body, key) for body in placing.building.bodies for key in placing.override(body).action_keys()]
    if not asked:
        return
    for add in (add_floor_loads, add_local_loads, add_cranes, add_temperature, add_vehicle_impacts):
        add(placing)
    found, findings = placing.found, placing.context.findings
    for body, key in asked:
        if (body.id, key) in found.used:
            continue
        if key == "temperature":  # what carries nothing strains nothing, so nothing is missing from the frame
            report_idle(placing.context, key, body.id)
        else:
            placing.lost(body, key)
    for number, worked in found.records.items():
        placing.context.report_recalled(worked.steps, [number])
    if any(action.rules.nature == "accidental" for action in found.actions):
        message = (
            "Accidents are checked during the event, with ordinary strengths. The damaged structure is not checked."
        )
        findings.add("note", "after-accident", message)


def report_unplaced(context: Context, homes: Mapping[int, int]) -> None:
    """`homes` has the elements of all buildings; no other takes a further action."""
    for element in context.model.elements.values() if context.settings.override else ():
        for key in element.override.action_keys() if element.id not in homes else ():
            report_idle(context, key, element.id)
    placed = {key for element in context.model.elements.values() for key in element.override.action_keys()}
    for key in {key for override in context.settings.override for key in override.action_keys()} - placed:
        context.findings.add(
            "warning", "action-idle", f"override.{key} reaches no element. Select elements, not spaces."
        )
    if context.settings.actions.cross_wind and not homes:
        context.findings.add("warning", "action-idle", "actions.cross_wind is set, but the model has no building.")
