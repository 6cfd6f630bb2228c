"""The sidebar. Nothing of a result is drawn unless it is current."""

from collections.abc import Sequence
from functools import cache, lru_cache
from typing import Any

import bpy
import bpy.utils.previews

from .._errors import Finding
from .._language import Language
from .._report import explanation
from .._report.colouring import Swatch
from . import bonsai_link, display, painting, properties, runs
from .operators import STATUSES, IFC_LOADS_OT_run, with_status
from .words import language, say, wrapped

_COUNTS = {
    "fail": ("Failed members", "CANCEL"),
    "not-checked": ("Members not checked", "QUESTION"),
    "pass": ("Passed members", "CHECKMARK"),
}
_MARGIN, _COLUMN = 70, 7  # pixels at an interface scale of 1
_ICON_SIDE = 32


@cache
def swatch_icons() -> Any:
    return bpy.utils.previews.new()


def _icon(colour: str) -> int:
    icons = swatch_icons()
    if colour not in icons:
        icon = icons.new(colour)
        icon.icon_size = _ICON_SIDE, _ICON_SIDE
        icon.icon_pixels_float = [value / 255 for value in bytes.fromhex(f"{colour[1:]}ff")] * _ICON_SIDE**2
    return int(icons[colour].icon_id)


def _text(layout: Any, context: bpy.types.Context, text: str, icon: str = "NONE") -> None:
    pixels = context.region.width / (context.preferences.system.ui_scale or 1)
    column = layout.column(align=True)
    for number, line in enumerate(wrapped(text, max(int((pixels - _MARGIN) / _COLUMN), 16))):
        column.label(text=line, icon="BLANK1" if number and icon != "NONE" else icon, translate=False)


def _choice(layout: Any, choices: Any, name: str, labels: dict[str, str], columns: int) -> None:
    grid = layout.grid_flow(row_major=True, columns=columns, even_columns=True, align=True)
    for key, label in labels.items():
        grid.prop_enum(choices, name, key, text=say(label), translate=False)


def _legend(layout: Any, context: bpy.types.Context, title: str, legend: Sequence[Swatch]) -> None:
    box = layout.box()
    _text(box, context, say(title))
    column = box.column(align=True)
    for colour, meaning in legend:
        column.label(text=say(meaning), icon_value=_icon(colour), translate=False)
    if not legend:
        _text(box, context, say("The result has nothing of this kind."))


def _finding(layout: Any, context: bpy.types.Context, index: int, finding: Finding) -> None:
    box = layout.box()
    icon = "ERROR" if finding.level == "warning" else "INFO"
    _text(box, context, f"{say(finding.level)}: {say(finding.message)}", icon)
    if finding.elements:
        label = say(f"Select these ({len(finding.elements)})")
        box.operator("ifc_loads.select_finding", text=label, icon="RESTRICT_SELECT_OFF", translate=False).index = index


@lru_cache(maxsize=1)
def _calculation(run: runs.Run, number: int, language: Language) -> str:
    return explanation(run.result, run.elements[number], language)


class _Sidebar:
    bl_space_type = "VIEW_3D"
    bl_region_type = "UI"
    bl_category = "IFC Loads"
    layout: Any


class IFC_LOADS_PT_main(_Sidebar, bpy.types.Panel):
    bl_label = "IFC Loads"

    def draw(self, context: bpy.types.Context) -> None:
        layout, choices = self.layout, context.scene.ifc_loads
        if obstacle := bonsai_link.obstacle():
            _text(layout, context, say(obstacle), "ERROR")
            return
        layout.prop(choices, "city", text=say("Site city"), translate=False)
        layout.label(text=say("Terrain category"), translate=False)
        _choice(layout, choices, "terrain", properties.TERRAINS, 5)
        layout.prop(choices, "settings", text=say("Settings file"), translate=False)
        layout.operator("ifc_loads.run", text=say(IFC_LOADS_OT_run.bl_label), icon="PLAY", translate=False)
        if run := runs.current(context.scene):
            self._summary(context, run)
        else:
            _text(layout, context, say(runs.why_stale(context.scene)), "INFO")

    def _summary(self, context: bpy.types.Context, run: runs.Run) -> None:
        layout, basis = self.layout, run.result.basis
        pressures = [
            f"{symbol} = {value.value:g} kN/m²" if value else f"{symbol}: {say('not known')}"
            for symbol, value in (("w0", basis.wind_pressure), ("s0", basis.snow_pressure))
        ]
        site = [basis.station or "", f"{say('Terrain category')} {basis.terrain}", *pressures]
        _text(layout, context, "\n".join(filter(None, site)))
        column = layout.column(align=True)
        for status in STATUSES:
            count, (label, icon) = len(with_status(run.result, status)), _COUNTS[status]
            row = column.row()
            row.alert, row.enabled = status == "fail" and count > 0, count > 0
            text = f"{say(label)}: {count}"
            row.operator("ifc_loads.select_status", text=text, icon=icon, translate=False).status = status
        _text(layout, context, say("A pass covers the listed checks only, and no earthquake design."))
        warnings = sum(finding.level == "warning" for finding in run.result.findings)
        counts = f"Warnings: {warnings}; assumptions and notes: {len(run.result.findings) - warnings}."
        _text(layout, context, say(counts), "ERROR" if warnings else "INFO")


class _OfResult(_Sidebar):
    bl_parent_id = "IFC_LOADS_PT_main"

    @classmethod
    def poll(cls, context: bpy.types.Context) -> bool:
        return runs.current(context.scene) is not None

    def draw(self, context: bpy.types.Context) -> None:
        if run := runs.current(context.scene):
            self.draw_run(context, run)

    def draw_run(self, context: bpy.types.Context, run: runs.Run) -> None:
        raise NotImplementedError


class IFC_LOADS_PT_warnings(_OfResult, bpy.types.Panel):
    bl_label = "Warnings of this run"

    @classmethod
    def poll(cls, context: bpy.types.Context) -> bool:
        run = runs.current(context.scene)
        return run is not None and any(finding.level == "warning" for finding in run.result.findings)

    def draw_run(self, context: bpy.types.Context, run: runs.Run) -> None:
        for index, finding in enumerate(run.result.findings):
            if finding.level == "warning":
                _finding(self.layout, context, index, finding)


class IFC_LOADS_PT_display(_OfResult, bpy.types.Panel):
    bl_label = "Colours and overlays"

    def draw_run(self, context: bpy.types.Context, run: runs.Run) -> None:
        layout, choices = self.layout, context.scene.ifc_loads
        _choice(layout, choices, "colour", properties.COLOURS, 3)
        if choices.colour != "none" and not painting.shows_object_colours(context.space_data):
            _text(layout, context, say("These colours show in Solid shading, with Color set to Object."), "ERROR")
        if choices.colour != "none":
            colouring = display.colouring_of(run, choices.colour)
            _legend(layout, context, colouring.title, colouring.legend)
        layout.separator()
        _choice(layout, choices, "overlay", properties.OVERLAYS, 2)
        if choices.overlay != "none":
            overlay = display.overlay_of(run, choices.overlay)
            _legend(layout, context, overlay.title, overlay.legend)


class IFC_LOADS_PT_element(_OfResult, bpy.types.Panel):
    bl_label = "Calculation of the active element"

    def draw_run(self, context: bpy.types.Context, run: runs.Run) -> None:
        obj = context.view_layer.objects.active
        number = bonsai_link.element_id(obj) if obj and not obj.library and obj.select_get() else None
        if number is None:
            text = say("Select an element of the model.")
        elif number not in run.elements:
            text = say("This has no result. It takes no part, or its parts have the results.")
        else:
            text = _calculation(run, number, language())
        _text(self.layout, context, text)


class IFC_LOADS_PT_assumptions(_OfResult, bpy.types.Panel):
    bl_label = "Assumptions and notes of this run"
    bl_options = {"DEFAULT_CLOSED"}  # noqa: RUF012  (Blender wants a plain set)

    def draw_run(self, context: bpy.types.Context, run: runs.Run) -> None:
        for index, finding in enumerate(run.result.findings):
            if finding.level != "warning":
                _finding(self.layout, context, index, finding)
