"""All that the extension asks of Bonsai. It is looked up at each call, since either add-on may be enabled first."""

from collections.abc import Iterator
from importlib import import_module
from math import atan2
from typing import Any

import bpy
import ifcopenshell.util.unit

from .._errors import InputError
from .offset import Offset


def _ifc() -> Any:
    return import_module("bonsai.tool").Ifc


def _is_enabled() -> bool:
    """Its package can outlast its being disabled, but its scene properties cannot."""
    return hasattr(bpy.types.Scene, "BIMGeoreferenceProperties")


def obstacle() -> str:
    """Why there is no model to work on, if so."""
    if not _is_enabled():
        return "Bonsai is not enabled. Enable it in the preferences, under Add-ons."
    if (file := _ifc().get()) is None:
        return "No model is open. Open an IFC project in Bonsai."
    if type(file).__name__ in ("stream", "sqlite"):
        return "This model is streamed or is a database. Open it as an ordinary IFC file."
    return ""


def live_file() -> Any:
    return None if obstacle() else _ifc().get()


def file_path() -> str:
    return str(_ifc().get_path() or "")


def element_id(obj: bpy.types.Object) -> int | None:
    """The step id of the product that an object shows."""
    entity = _ifc().get_entity(obj)
    return entity.id() if entity is not None and entity.is_a("IfcProduct") else None


def solids(scene: bpy.types.Scene) -> Iterator[tuple[bpy.types.Object, int]]:
    """The objects that show a product's shape, with its step id. Those of linked models have ids of other files."""
    for obj in scene.objects:
        if obj.type in ("MESH", "CURVE") and not obj.library and (number := element_id(obj)):
            yield obj, number


def is_ahead_of_file(obj: bpy.types.Object) -> bool:
    """Bonsai writes a move or a mesh edit into the model later, at the latest on saving."""
    entity = _ifc().get_entity(obj) if obj.data and not obj.library else None
    if entity is None or not (entity.is_a("IfcElement") or entity.is_a("IfcSpace")):
        return False
    return bool(_ifc().is_edited(obj) or _ifc().is_moved(obj))


def offset(scene: bpy.types.Scene) -> Offset:
    """Bonsai keeps its false origin as text, in the model's length unit."""
    stored = scene.BIMGeoreferenceProperties
    if not stored.has_blender_offset:
        return Offset()
    metres = ifcopenshell.util.unit.calculate_unit_scale(live_file())
    origin = stored.blender_offset_x, stored.blender_offset_y, stored.blender_offset_z
    turn = atan2(float(stored.blender_x_axis_ordinate), float(stored.blender_x_axis_abscissa))
    return Offset(tuple(float(value) * metres for value in origin), turn)


def require_file() -> Any:
    if reason := obstacle():
        raise InputError(reason)
    return _ifc().get()


def execute_in_transaction(operator: bpy.types.Operator, context: bpy.types.Context) -> None:
    """Calls `operator._execute` as one step of Bonsai's undo, and refreshes Bonsai's panels.

    This is all that inheriting tool.Ifc.Operator would do, but that would record a step for a run that is refused too.
    """
    import_module("bonsai.bim.ifc").IfcStore.execute_ifc_operator(operator, context)
