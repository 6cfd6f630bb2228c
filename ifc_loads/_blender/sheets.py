"""An overlay as Blender objects: a collection for each storey, with an object for each colour."""

from collections import defaultdict
from collections.abc import Sequence

import bpy
import numpy as np
from mathutils.geometry import tessellate_polygon

from .._report.colouring import Swatch
from .offset import Offset
from .overlays import Overlay, Sheet
from .painting import OURS, linear, object_colour_material
from .words import say

NAME = "Load overlays"


def add(scene: bpy.types.Scene, overlay: Overlay, offset: Offset) -> None:
    groups: dict[str, dict[Swatch, list[Sheet]]] = defaultdict(lambda: defaultdict(list))
    for sheet in overlay.sheets:
        groups[sheet.storey][sheet.swatch].append(sheet)
    materials = {swatch: object_colour_material(f"IFC Loads {swatch[0]}") for swatch in overlay.legend}
    root = _collection(say(NAME), scene.collection)
    for storey, own in sorted(groups.items()):
        collection = _collection(_name(f"{say(NAME)} {storey or '-'}"), root)
        for swatch, sheets in own.items():
            mesh = _mesh(sheets, offset)
            mesh.materials.append(materials[swatch])
            obj = bpy.data.objects.new(_name(f"{say(swatch[1])} {storey}"), mesh)
            obj.color = materials[swatch].diffuse_color = linear(swatch[0])
            obj[OURS], obj.hide_select, obj.visible_shadow = True, True, False
            collection.objects.link(obj)


def remove(scene: bpy.types.Scene) -> None:
    objects = [obj for obj in scene.objects if OURS in obj]
    meshes = [obj.data for obj in objects]
    materials = {material for mesh in meshes for material in mesh.materials if material and OURS in material}
    collections = [collection for collection in scene.collection.children_recursive if OURS in collection]
    # Blender puts a new object in the active collection, so some of the user's may be in ours.
    for collection in collections:
        for obj in collection.objects:
            if OURS not in obj and obj.name not in scene.collection.objects:
                scene.collection.objects.link(obj)
        for child in collection.children:
            if OURS not in child and child.name not in scene.collection.children:
                scene.collection.children.link(child)
    if collections or objects:
        bpy.data.batch_remove([*objects, *meshes, *materials, *collections])


def _name(text: str) -> str:
    """Bonsai reads a name with a slash as an IFC class and a name."""
    return text.replace("/", "|").strip()


def _collection(name: str, parent: bpy.types.Collection) -> bpy.types.Collection:
    collection = bpy.data.collections.new(name)
    collection[OURS], collection.hide_select = True, True
    parent.children.link(collection)
    return collection


def _mesh(sheets: Sequence[Sheet], offset: Offset) -> bpy.types.Mesh:
    vertices: list[list[float]] = []
    faces: list[list[int]] = []
    for sheet in sheets:
        rings = [offset.to_blender(ring) for ring in sheet.rings]
        triangles = tessellate_polygon([(ring - rings[0][0]).tolist() for ring in rings])
        faces += [[len(vertices) + corner for corner in triangle] for triangle in triangles]
        vertices += np.concatenate(rings).tolist()
    mesh = bpy.data.meshes.new(NAME)
    mesh.from_pydata(vertices, [], faces)
    return mesh
