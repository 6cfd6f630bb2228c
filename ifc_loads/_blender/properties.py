"""What the user chooses, kept in the scene so that it is saved and undone with it."""

from typing import Any

import bpy
from bpy.props import EnumProperty, StringProperty

from . import display, runs

TERRAINS = {"SETTINGS": "Not set", "A": "A", "B": "B", "C": "C", "D": "D"}
COLOURS = {
    "none": "No colours", "utilisation": "Utilisation", "role": "Role",
    "snow": "By snow", "wind": "By wind", "live": "By live load",
}  # fmt: skip
OVERLAYS = {"none": "No overlay", "snow": "Snow and drifts", "wind": "Zones of wind", "tributary": "Areas carried"}
TIPS = {
    "city": "A station of GB 50009, in Chinese or pinyin; takes precedence over the settings file",
    "terrain": "Terrain roughness; where not set, that of the settings file, or else B",
    "settings": "A project.toml, as ifc-loads init writes it",
}
_MAY_BE_RELATIVE = {"PATH_SUPPORTS_BLEND_RELATIVE"} if bpy.app.version >= (4, 5) else set()


def _show(choices: Any, context: bpy.types.Context) -> None:
    runs.verified(choices.id_data)
    display.synchronise(choices.id_data)


def _items(labels: dict[str, str]) -> list[tuple[str, str, str]]:
    return [(key, label, "") for key, label in labels.items()]


class IfcLoadsChoices(bpy.types.PropertyGroup):
    # Blender reads properties from the annotations; written as such, they would not be valid types.
    __annotations__ = {
        "city": StringProperty(description=TIPS["city"]),
        "terrain": EnumProperty(items=_items(TERRAINS), description=TIPS["terrain"]),
        "settings": StringProperty(subtype="FILE_PATH", options=_MAY_BE_RELATIVE, description=TIPS["settings"]),
        "colour": EnumProperty(items=_items(COLOURS), default="utilisation", update=_show),
        "overlay": EnumProperty(items=_items(OVERLAYS), update=_show),
        "token": StringProperty(options={"HIDDEN"}),
        "shown_colours": StringProperty(options={"HIDDEN"}),
        "shown_overlay": StringProperty(options={"HIDDEN"}),
    }
