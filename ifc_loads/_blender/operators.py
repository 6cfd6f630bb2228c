"""The panel's buttons."""

from collections.abc import Collection
from typing import Any

import bpy
from bpy.props import EnumProperty, IntProperty

from .._api import annotate
from .._errors import InputError
from .._result import Result
from . import bonsai_link, display, runs
from .words import say

STATUSES = ("fail", "not-checked", "pass")


def with_status(result: Result, status: str) -> list[int]:
    return [element.id for element in result.elements if element.check and element.check.status == status]


def _in_object_mode(operator: Any, context: bpy.types.Context) -> bool:
    if context.mode != "OBJECT":
        operator.poll_message_set(say("Leave edit mode first."))
    return bool(context.mode == "OBJECT")


def _refuse(operator: bpy.types.Operator, message: str) -> set[str]:
    operator.report({"ERROR"}, say(message))
    return {"CANCELLED"}


class IFC_LOADS_OT_run(bpy.types.Operator):
    bl_idname = "ifc_loads.run"
    bl_label = "Assign loads and check"
    bl_description = "Calculate the loads, check the members, and write the results into the model as property sets"
    bl_options = {"UNDO"}  # noqa: RUF012  (Blender wants a plain set)
    poll = classmethod(_in_object_mode)

    def execute(self, context: bpy.types.Context) -> set[str]:
        scene, manager = context.scene, context.window_manager
        site = runs.site_of(scene)
        manager.progress_begin(0, 1)
        try:
            self.assessment = runs.compute(scene, site, lambda _, share: manager.progress_update(share))
        except InputError as error:
            return _refuse(self, str(error))
        finally:
            manager.progress_end()
        # Bonsai does not roll back after an error, so nothing is written until all is computed.
        bonsai_link.execute_in_transaction(self, context)
        runs.keep(scene, self.assessment, site)
        display.synchronise(scene)
        failed, unchecked, passed = (len(with_status(self.assessment.result, status)) for status in STATUSES)
        warnings = sum(finding.level == "warning" for finding in self.assessment.result.findings)
        summary = f"Failed: {failed}; not checked: {unchecked}; passed: {passed}; warnings: {warnings}."
        self.report({"WARNING" if failed or unchecked or warnings or not passed else "INFO"}, say(summary))
        return {"FINISHED"}

    def _execute(self, context: bpy.types.Context) -> set[str]:
        annotate(bonsai_link.live_file(), self.assessment.result)
        return {"FINISHED"}


def _select(operator: bpy.types.Operator, context: bpy.types.Context, numbers: Collection[int]) -> set[str]:
    layer = context.view_layer
    for obj in list(layer.objects.selected):
        obj.select_set(False)
    wanted = set(numbers)
    found = [obj for obj, number in bonsai_link.solids(context.scene) if number in wanted and obj.visible_get()]
    for obj in found:
        obj.select_set(True)
    selected = [obj for obj in found if obj.select_get()]
    layer.objects.active = selected[0] if selected else None
    message = f"Selected {len(selected)} of {len(wanted)}."
    if len(selected) < len(wanted):
        operator.report({"WARNING"}, say(f"{message} The others are hidden, locked or not loaded."))
    else:
        operator.report({"INFO"}, say(message))
    return {"FINISHED"}


class IFC_LOADS_OT_select_status(bpy.types.Operator):
    bl_idname = "ifc_loads.select_status"
    bl_label = "Select by verdict"
    bl_description = "Select the members with this verdict"
    bl_options = {"UNDO"}  # noqa: RUF012
    __annotations__ = {"status": EnumProperty(items=[(status, status, "") for status in STATUSES])}
    poll = classmethod(_in_object_mode)

    def execute(self, context: bpy.types.Context) -> set[str]:
        if run := runs.verified(context.scene):
            return _select(self, context, with_status(run.result, self.status))
        return _refuse(self, runs.why_stale(context.scene))


class IFC_LOADS_OT_select_finding(bpy.types.Operator):
    bl_idname = "ifc_loads.select_finding"
    bl_label = "Select the elements concerned"
    bl_description = bl_label
    bl_options = {"UNDO", "INTERNAL"}  # noqa: RUF012
    __annotations__ = {"index": IntProperty(min=0)}
    poll = classmethod(_in_object_mode)

    def execute(self, context: bpy.types.Context) -> set[str]:
        if run := runs.verified(context.scene):
            return _select(self, context, run.result.findings[self.index].elements)
        return _refuse(self, runs.why_stale(context.scene))
