"""Ways to use the extension as a person would, in a Blender without a window."""

import os
import sys
from pathlib import Path
from types import SimpleNamespace

import bonsai
import bpy
import numpy as np
from bonsai.bim.ifc import IfcStore
from mathutils import Vector

FOLDER = Path(os.environ["BLENDER_TEST_FOLDER"])
EXTENSION = "bl_ext.user_default.ifc_loads_panel"


def part(name):
    return sys.modules[f"ifc_loads._blender.{name}"]


def choices():
    return bpy.context.scene.ifc_loads


def tick():
    """What Blender's event loop does between two actions."""
    bpy.context.view_layer.update()
    assert bpy.app.timers.is_registered(part("addon").watch)
    part("addon").watch()


def open_model(name, offset=None, city="北京"):
    file = bonsai.open_project(FOLDER / f"{name}.ifc", offset)
    choices().city = city
    bpy.ops.ed.undo_push(message="Open")
    return file


def run(**chosen):
    assert bpy.ops.ifc_loads.run("EXEC_DEFAULT", True) == {"FINISHED"}
    for name, value in chosen.items():
        setattr(choices(), name, value)
    tick()


def edit_in_bonsai(change):
    IfcStore.execute_ifc_operator(SimpleNamespace(_execute=lambda _: change()), bpy.context)
    bpy.ops.ed.undo_push(message="Edit")
    tick()


def overlay_objects():
    return [obj for obj in bpy.data.objects if obj.type == "MESH" and "step_id" not in obj]


def overlay_points(label=""):
    objects = [obj for obj in overlay_objects() if obj.name.startswith(label)]
    return np.array([obj.matrix_world @ vertex.co for obj in objects for vertex in obj.data.vertices])


def overlay_area(label=""):
    return sum(face.area for obj in overlay_objects() if obj.name.startswith(label) for face in obj.data.polygons)


class Layout:
    """Records what a panel draws, and refuses what Blender's own description of UILayout does not allow."""

    def __init__(self, lines):
        vars(self)["lines"] = lines

    def __setattr__(self, name, value):
        assert name in bpy.types.UILayout.bl_rna.properties

    def __getattr__(self, name):
        parameters = bpy.types.UILayout.bl_rna.functions[name].parameters

        def call(*given, **named):
            for key, value in named.items():
                assert key in parameters
                assert key != "icon" or value in parameters[key].enum_items
            if "text" in named:
                self.lines.append(named["text"])
            if name in ("prop", "prop_enum"):
                drawn = given[0].bl_rna.properties[given[1]]
                assert name == "prop" or given[2] in drawn.enum_items
            if name == "operator":
                return bpy.context.window_manager.operator_properties_last(given[0])
            return Layout(self.lines)

        return call


def viewport():
    return next(area for area in bpy.data.screens["Layout"].areas if area.type == "VIEW_3D").spaces.active


def sidebar(width=5000):
    """The lines of all the extension's panels."""
    lines, real = [], bpy.context
    context = SimpleNamespace(
        scene=real.scene, view_layer=real.view_layer, preferences=real.preferences, space_data=viewport(),
        region=SimpleNamespace(width=width),
    )  # fmt: skip
    for panel in bpy.types.Panel.__subclasses__():
        shown = panel.__name__.startswith("IFC_LOADS") and panel.is_registered
        if shown and getattr(panel, "poll", bool)(context):
            members = {
                k: v for base in panel.__mro__[::-1] for k, v in vars(base).items() if k[0] != "_" or k[1] != "_"
            }
            plain = {k: v for k, v in members.items() if isinstance(v, str) or type(v).__name__ == "function"}
            type("Drawn", (), {**plain, "layout": Layout(lines)})().draw(context)
    return lines


def render(name, centre, span, towards=(0, 0, -1), size=(200, 200), sun=0.0, samples=8):
    """Cycles under an even white sky, in which a surface open to the sky renders in its own colour.

    Returns the sRGB colour, 0 to 255, at a point right of and above the centre, in metres.
    """
    scene = bpy.context.scene
    scene.camera = camera = bpy.data.objects.new("camera", bpy.data.cameras.new("camera"))
    camera.data.type, camera.data.ortho_scale = "ORTHO", span
    camera.rotation_euler = Vector(towards).to_track_quat("-Z", "Y").to_euler() if any(towards[:2]) else (0, 0, 0)
    camera.location = Vector(centre) - 150 * Vector(towards).normalized()
    light = bpy.data.objects.new("sun", bpy.data.lights.new("sun", "SUN"))
    light.data.energy, light.rotation_euler = sun, (0.6, 0.2, 0.4)
    for obj in (camera, light):
        scene.collection.objects.link(obj)
    scene.render.engine, scene.cycles.samples, scene.cycles.use_denoising = "CYCLES", samples, False
    scene.view_settings.view_transform = "Standard"
    next(node for node in scene.world.node_tree.nodes if node.type == "BACKGROUND").inputs[0].default_value = [1] * 4
    scene.render.resolution_x, scene.render.resolution_y = size
    scene.render.filepath = str(FOLDER / f"{name}.png")
    bpy.ops.render.render(write_still=True)
    bpy.data.batch_remove([camera, light])
    pixels = np.reshape(bpy.data.images.load(scene.render.filepath).pixels[:], (size[1], size[0], 4))

    def colour_at(right, up):
        column, row = (round(middle / 2 + size[0] * way / span) for middle, way in zip(size, (right, up), strict=True))
        return 255 * pixels[row - 2 : row + 3, column - 2 : column + 3, :3].mean(axis=(0, 1))

    return colour_at
