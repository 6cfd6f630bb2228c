"""Tessellation with OpenCASCADE, and an account of every shape that it fails on."""

import os
import re
from collections.abc import Callable, Sequence
from typing import Any

import ifcopenshell
import ifcopenshell.geom
import numpy as np

from ifc_loads_geometry import Mesh, tidy_mesh

from .._errors import Findings

_NOT_SOLID = {"axis", "footprint", "box", "annotation", "plan", "profile", "clearance", "lighting", "cog", "boundary"}
_LARGEST, _FARTHEST = 1e5, 1e8  # m; beyond these a solid is damage, not a site or a map position


def solid_representations(product: Any) -> list[Any]:
    """The representations that may hold the product's body, the likeliest first."""
    representations = getattr(product.Representation, "Representations", None) or ()
    found = [
        shape
        for shape in representations
        if shape.is_a("IfcShapeRepresentation") and (shape.RepresentationIdentifier or "").lower() not in _NOT_SOLID
    ]
    return sorted(found, key=lambda shape: (shape.RepresentationIdentifier or "").lower() != "body")


def profile_name(product: Any) -> str:
    """The designation of the profile that a member is extruded from, if it has one."""
    item = next((item for shape in solid_representations(product) for item in shape.Items), None)
    for _ in range(20):
        if item is None or hasattr(item, "SweptArea"):
            break
        mapped = item.MappingSource.MappedRepresentation.Items if item.is_a("IfcMappedItem") else ()
        item = mapped[0] if mapped else getattr(item, "FirstOperand", None)
    return str(getattr(getattr(item, "SweptArea", None), "ProfileName", None) or "")


def tessellate(
    file: ifcopenshell.file, products: Sequence[Any], findings: Findings, advance: Callable[[float], None]
) -> dict[int, Mesh]:
    """Meshes in metres and the model's coordinates, by step id. A shape that repeats is meshed and tidied once."""
    settings = ifcopenshell.geom.settings()
    settings.set("no-normals", True)
    wanted = {product.id(): shapes for product in products if (shapes := solid_representations(product))}
    meshes: dict[int, Mesh] = {}
    tidied: dict[str, Mesh | None] = {}
    ifcopenshell.get_log()

    def keep(number: int, shape: Any) -> None:
        geometry = shape.geometry
        if geometry.id not in tidied:
            vertices = np.frombuffer(geometry.verts_buffer, dtype=np.float64).reshape(-1, 3)
            tidied[geometry.id] = tidy_mesh(vertices, np.frombuffer(geometry.faces_buffer, np.int32).reshape(-1, 3))
        matrix = np.array(shape.transformation.matrix).reshape(4, 4).T
        if (mesh := tidied[geometry.id]) and np.isfinite(matrix).all():
            placed = mesh.transformed(matrix)
            if np.ptp(placed.vertices, axis=0).max() < _LARGEST and np.abs(placed.vertices).max() < _FARTHEST:
                meshes[number] = placed

    # The iterator chooses among several bodies by itself, so only products with one are left to it.
    batch = [file.by_id(number) for number, shapes in wanted.items() if len(shapes) == 1]
    if batch:
        for shape in ifcopenshell.geom.iterate(settings, file, min(os.cpu_count() or 1, 8), include=batch):
            keep(shape.id, shape)
            advance(len(meshes) / len(wanted))
    for number, shapes in wanted.items():
        for representation in shapes:
            if number not in meshes:
                try:
                    keep(number, ifcopenshell.geom.create_shape(settings, file.by_id(number), representation))
                except (RuntimeError, ValueError, AttributeError):
                    continue
    message = "The geometry could not be built, so these carry and cause no load. Mend them in the authoring tool."
    if failed := wanted.keys() - meshes.keys():
        findings.add("warning", "geometry-failed", message, failed)
    if partial := _named_in_errors(file, ifcopenshell.get_log()) & meshes.keys():
        message = "Part of the geometry, such as an opening or one solid, could not be built. Check these weights."
        findings.add("warning", "geometry-partial", message, partial)
    return meshes


def _named_in_errors(file: ifcopenshell.file, log: str) -> set[int]:
    """The products behind the entities that the kernel's error lines name; it has no other way of telling."""
    errors = [
        entry
        for entry in re.split(r"(?im)^(?=\[(?:error|warning|notice|debug)\])", log)
        if entry[1:6].lower() == "error"
    ]
    pending = []
    for entry in errors:
        if re.search(r"=Ifc(Material|\w*Style)", entry):
            continue  # IfcOpenShell 0.8 complains of every material without a colour
        for global_id, number in re.findall(r"\{([\w$]{22})\}|#(\d+)=", entry)[:1]:
            try:
                pending.append(file.by_guid(global_id) if global_id else file.by_id(int(number)))
            except RuntimeError:
                continue
    seen: set[int] = set()
    products = set()
    while pending:
        entity = pending.pop()
        if entity.id() in seen:
            continue
        seen.add(entity.id())
        if entity.is_a("IfcFeatureElementSubtraction"):
            pending += [relation.RelatingBuildingElement for relation in entity.VoidsElements]
        elif entity.is_a("IfcProduct"):
            products.add(entity.id())
        elif not entity.is_a("IfcRoot"):
            pending += file.get_inverse(entity)
    return products
