"""Registers the extension, and watches for what makes a result stale."""

from typing import Any

import bpy
import bpy.utils.previews
from bpy.app.handlers import persistent

from .._language import translator
from . import display, operators, panels, properties, runs

_WATCH_INTERVAL = 0.5  # s
_CLASSES = (
    properties.IfcLoadsChoices,
    operators.IFC_LOADS_OT_run,
    operators.IFC_LOADS_OT_select_status,
    operators.IFC_LOADS_OT_select_finding,
    panels.IFC_LOADS_PT_main,
    panels.IFC_LOADS_PT_warnings,
    panels.IFC_LOADS_PT_display,
    panels.IFC_LOADS_PT_element,
    panels.IFC_LOADS_PT_assumptions,
)
_last_seen = {"state": ""}


def watch() -> float:
    """A timer, because nothing announces a change to the IFC file, and our undo handler might run before Bonsai's."""
    scene = bpy.context.scene
    display.synchronise(scene)
    if (state := runs.why_stale(scene)) != _last_seen["state"]:
        _last_seen["state"] = state
        for window in bpy.context.window_manager.windows:
            for area in window.screen.areas:
                area.tag_redraw()
    return _WATCH_INTERVAL


def _start_watching() -> None:
    if not bpy.app.timers.is_registered(watch):
        bpy.app.timers.register(watch, first_interval=_WATCH_INTERVAL, persistent=True)


def _clear() -> None:
    display.forget()
    for scene in bpy.data.scenes:
        display.synchronise(scene)


@persistent
def _after_load(*_: Any) -> None:
    _clear()


@persistent
def _after_update(scene: bpy.types.Scene, depsgraph: bpy.types.Depsgraph) -> None:
    _start_watching()  # Blender drops a timer that has once raised
    for update in depsgraph.updates:
        if isinstance(update.id, bpy.types.Object) and (update.is_updated_transform or update.is_updated_geometry):
            runs.note_touched(update.id.original)


def fixed_texts() -> dict[tuple[str, str], str]:
    """Chinese for the titles and tips that Blender itself draws, by its context and the English."""
    texts = [getattr(one, name, "") for one in _CLASSES for name in ("bl_label", "bl_description")]
    texts += properties.TIPS.values()
    return {(context, text): translator("zh")(text) for text in texts if text for context in ("*", "Operator")}


def register() -> None:
    for one in _CLASSES:
        bpy.utils.register_class(one)
    bpy.types.Scene.ifc_loads = bpy.props.PointerProperty(type=properties.IfcLoadsChoices)
    bpy.app.translations.register(__name__, dict.fromkeys(("zh_HANS", "zh_HANT"), fixed_texts()))
    bpy.app.handlers.load_post.append(_after_load)
    bpy.app.handlers.depsgraph_update_post.append(_after_update)
    _start_watching()


def unregister() -> None:
    bpy.app.handlers.depsgraph_update_post.remove(_after_update)
    bpy.app.handlers.load_post.remove(_after_load)
    if bpy.app.timers.is_registered(watch):
        bpy.app.timers.unregister(watch)
    if hasattr(bpy.data, "scenes"):  # not while Blender restricts add-ons
        _clear()
    bpy.app.translations.unregister(__name__)
    bpy.utils.previews.remove(panels.swatch_icons())
    panels.swatch_icons.cache_clear()
    del bpy.types.Scene.ifc_loads
    for one in reversed(_CLASSES):
        bpy.utils.unregister_class(one)
