"""Colours objects without touching their materials, which Bonsai ties to the model's styles.

What is replaced is stored on the object, layer or screen itself, so it survives undo, saving and renaming.
"""

from collections.abc import Iterator, Mapping

import bpy

from .._report.colouring import PLAIN, Swatch
from . import bonsai_link

OURS = "ifc_loads"  # a custom property on all that the extension creates
_BEFORE = "ifc_loads_before"


def linear(colour: str) -> tuple[float, ...]:
    """#rrggbb as the linear RGBA that Blender stores."""
    channels = (value / 255 for value in bytes.fromhex(colour[1:]))
    return (*(c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in channels), 1.0)


def object_colour_material(name: str) -> bpy.types.Material:
    """A material that renders each object in its object colour."""
    material = bpy.data.materials.new(name)
    material[OURS] = True
    if bpy.app.version < (5, 0):
        material.use_nodes = True
    nodes, links = material.node_tree.nodes, material.node_tree.links
    nodes.clear()  # the default nodes are named in the interface's language
    source, shader = nodes.new("ShaderNodeObjectInfo"), nodes.new("ShaderNodeBsdfDiffuse")
    links.new(source.outputs["Color"], shader.inputs[0])
    links.new(shader.outputs[0], nodes.new("ShaderNodeOutputMaterial").inputs[0])
    return material


def paint(scene: bpy.types.Scene, swatches: Mapping[int, Swatch]) -> None:
    """Products without a result are painted too, so that a colour of the user's is not read from the legend."""
    for obj, number in bonsai_link.solids(scene):
        obj[_BEFORE] = list(obj.color)
        obj.color = linear(swatches.get(number, PLAIN)[0])
    override = object_colour_material("IFC Loads")
    for layer in scene.view_layers:
        if layer.material_override:
            layer[_BEFORE] = layer.material_override
        layer.material_override = override


def restore(scene: bpy.types.Scene) -> None:
    for obj in scene.objects:
        if _BEFORE in obj:
            obj.color = list(obj[_BEFORE])
            del obj[_BEFORE]
    for layer in scene.view_layers:
        if layer.material_override and OURS in layer.material_override:
            layer.material_override = layer.get(_BEFORE)
        if _BEFORE in layer:
            del layer[_BEFORE]
    for material in [material for material in bpy.data.materials if OURS in material and not material.users]:
        bpy.data.materials.remove(material)


def show_object_colours(wanted: bool) -> None:
    """Switches the viewports to object colours, or back. Undo does not reach them."""
    for screen in bpy.data.screens:
        if wanted and _BEFORE not in screen:
            screen[_BEFORE] = " ".join(f"{shading.type},{shading.color_type}" for shading in _shadings(screen))
            for shading in _shadings(screen):
                shading.type = "SOLID"
                shading.color_type = "OBJECT"
        elif not wanted and _BEFORE in screen:
            for shading, before in zip(_shadings(screen), screen[_BEFORE].split(), strict=False):
                if (shading.type, shading.color_type) == ("SOLID", "OBJECT"):  # else the user has chosen since
                    kind, shading.color_type = before.split(",")
                    shading.type = kind
            del screen[_BEFORE]


def shows_object_colours(space: bpy.types.SpaceView3D) -> bool:
    return bool(space.shading.type == "SOLID" and space.shading.color_type == "OBJECT")


def _shadings(screen: bpy.types.Screen) -> Iterator[bpy.types.View3DShading]:
    return (area.spaces.active.shading for area in screen.areas if area.type == "VIEW_3D")
