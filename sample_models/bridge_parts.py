"""What the sample bridges share. They run along x, with their axis at y = 0."""

from collections.abc import Sequence
from itertools import product
from typing import Any

import shapely

from .builder import Builder, Export

BEARING = 0.084  # its height


def new_bridge(name: str, export: Export | None) -> Builder:
    """In an older schema it is an IfcBuilding, as most exports are."""
    export = export or Export("IFC4X3_ADD2", "mm")
    return Builder(name, export, (), "IfcBridge" if export.schema.startswith("IFC4X3") else "IfcBuilding")


def along(model: Builder, ifc_class: str, name: str, section: Any, ends: Sequence[float], material: str) -> Any:
    """A section in (y, z), swept along the bridge."""
    return model.member(ifc_class, name, section, (ends[0], 0, 0), (ends[1], 0, 0), material)


def bearing(model: Builder, name: str, x: float, y: float, top: float, size: Sequence[float]) -> Any:
    ifc_class = "IfcBearing" if model.file.schema == "IFC4X3" else "IfcBuildingElementProxy"
    low, high = (x - size[0] / 2, y - size[1] / 2, top - BEARING), (x + size[0] / 2, y + size[1] / 2, top)
    return model.box(ifc_class, name, low, high, "橡胶")


def round_post(
    model: Builder, ifc_class: str, name: str, at: Sequence[float], diameter: float, levels: Sequence[float]
) -> Any:
    plan = shapely.Point(at).buffer(diameter / 2, 6).exterior.coords[:-1]
    return model.slab(ifc_class, name, plan, levels[0], levels[1], "C35 混凝土")


def piled_cap(model: Builder, name: str, x: float, y: float, spacing: float, pile: float, depth: float) -> None:
    """Four piles under a square cap whose top is at z = 0."""
    half = spacing / 2 + pile * 0.8
    model.box("IfcFooting", f"承台{name}", (x - half, y - half, -depth), (x + half, y + half, 0), "C30 混凝土")
    for n, (i, j) in enumerate(product((-0.5, 0.5), repeat=2)):
        round_post(model, "IfcPile", f"桩{name}-{n}", (x + i * spacing, y + j * spacing), pile, (-depth - 15, -depth))


def road(model: Builder, ends: Sequence[float], width: float, level: float) -> None:
    """100 mm of asphalt between barriers that are 0.5 m wide."""
    half = width / 2
    along(model, "IfcSlab", "桥面铺装", shapely.box(0.5 - half, level, half - 0.5, level + 0.1), ends, "沥青混凝土")
    for side, name in ((-1, "右"), (1, "左")):
        outline = [(0, 0), (0.5, 0), (0.5, 0.18), (0.3, 0.4), (0.2, 1.0), (0, 1.0)]
        section = shapely.Polygon([(side * (half - y), level + z) for y, z in outline])
        along(model, "IfcWall", f"{name}防撞护栏", section, ends, "C30 混凝土")
