"""A stand-in for Bonsai: the names that ifc_loads._blender.bonsai_link uses, and enough to open a model and undo."""

import bpy
import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.util.geolocation
import ifcopenshell.util.unit
import numpy as np
from mathutils import Matrix

from .bim.ifc import IfcStore

OFFSET = ("offset_x", "offset_y", "offset_z", "x_axis_abscissa", "x_axis_ordinate")


class Georeference(bpy.types.PropertyGroup):
    __annotations__ = {
        "has_blender_offset": bpy.props.BoolProperty(),
        **{f"blender_{name}": bpy.props.StringProperty(default="0") for name in OFFSET},
    }


@bpy.app.handlers.persistent
def _follow_undo(*_):
    IfcStore.go_to(bpy.context.scene.get("transactions", 0))


def register():
    bpy.utils.register_class(Georeference)
    bpy.types.Scene.BIMGeoreferenceProperties = bpy.props.PointerProperty(type=Georeference)
    bpy.app.handlers.undo_post.append(_follow_undo)
    bpy.app.handlers.redo_post.append(_follow_undo)


def unregister():
    bpy.app.handlers.undo_post.remove(_follow_undo)
    bpy.app.handlers.redo_post.remove(_follow_undo)
    del bpy.types.Scene.BIMGeoreferenceProperties
    bpy.utils.unregister_class(Georeference)


def open_project(path, offset=None):
    """An object for each element, named after it. `offset` is as OFFSET lists, in the model's length unit."""
    IfcStore.file, IfcStore.path, IfcStore.transactions = ifcopenshell.open(str(path)), str(path), 0
    scene, metres = bpy.context.scene, ifcopenshell.util.unit.calculate_unit_scale(IfcStore.file)
    scene["transactions"] = 0
    scene.BIMGeoreferenceProperties.has_blender_offset = bool(offset)
    for name, value in zip(OFFSET, offset or (), strict=False):
        setattr(scene.BIMGeoreferenceProperties, f"blender_{name}", str(value))
    style = bpy.data.materials.new("style")
    for shape in ifcopenshell.geom.iterate(ifcopenshell.geom.settings(), IfcStore.file):
        if shape.type in ("IfcOpeningElement", "IfcSpace"):
            continue
        mesh = bpy.data.meshes.new(shape.name)
        vertices, faces = (np.reshape(flat, (-1, 3)).tolist() for flat in (shape.geometry.verts, shape.geometry.faces))
        mesh.from_pydata(vertices, [], faces)
        mesh.materials.append(style)
        matrix = np.reshape(shape.transformation.matrix, (4, 4)).T
        if offset:
            matrix = ifcopenshell.util.geolocation.global2local(matrix, *np.multiply(offset[:3], metres), *offset[3:])
        obj = bpy.data.objects.new(shape.name, mesh)
        obj.matrix_world = Matrix(matrix.tolist())
        obj["step_id"], obj["placed_at"] = shape.id, list(obj.location)
        scene.collection.objects.link(obj)
    bpy.context.view_layer.update()
    return IfcStore.file
