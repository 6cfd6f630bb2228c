"""A terraced site: a gravity wall, a cantilever wall, a pile-and-plank wall with anchors, and an open slope, side by
side along one step in the terrain. A house stands behind the gravity wall, and a stratum of gravel lies under it all.

Rebuild hillside.ifc with `python -m sample_models.hillside`.
"""

from collections.abc import Sequence
from itertools import pairwise, product
from pathlib import Path

import shapely

from .builder import Builder, Export, centred

STEP = 5.0  # the ground is at 0 where y < 0, and at this level behind the walls
GRAVITY = [(-3.4, -1.0), (0.6, -1.4), (0.6, STEP), (-0.9, STEP), (-2.9, -0.3), (-3.4, -0.3)]
CANTILEVER = [(-1.4, -1.0), (4.2, -1.0), (4.2, -0.4), (0.6, -0.4), (0.6, STEP), (0.3, STEP), (0, -0.4), (-1.4, -0.4)]


def along(
    model: Builder,
    ifc_class: str,
    name: str,
    outline: Sequence[tuple[float, float]],
    span: tuple[float, float],
    material: str | None,
) -> None:
    model.prism(ifc_class, name, [(span[0], y, z) for y, z in outline], (span[1] - span[0], 0, 0), material)


def terrain(model: Builder, profiles: Sequence[tuple[float, float, Sequence[tuple[float, float]]]]) -> None:
    """From stretches of x, each with its profile in (y, z)."""
    faces = [
        [(first, *low), (last, *low), (last, *high), (first, *high)]
        for first, last, line in profiles
        for low, high in pairwise(line)
    ]
    model.mesh("IfcBuildingElementProxy", "地形", faces, closed=False)


def build(export: Export | None = None) -> Builder:
    model = Builder("台地", export, (("1F", STEP),))
    stepped = [(-30, 0), (0.3, 0), (0.4, STEP), (35, STEP)]
    terrain(model, [(0, 36, stepped), (40, 60, [(-30, 0), (-4, 0), (6, STEP), (35, STEP)])])
    along(model, "IfcBuildingElementProxy", "碎石土", [(-30, -16), (35, -16), (35, 0.5), (-30, -1.5)], (0, 60), None)
    along(model, "IfcWall", "重力式挡土墙", GRAVITY, (0, 12), "C25 素混凝土")
    along(model, "IfcWall", "悬臂式挡土墙", CANTILEVER, (12, 24), "C30 混凝土")
    places = (25.5, 28.5, 31.5, 34.5)
    model.box("IfcWall", "桩板墙挡板", (24, 0.5, -0.3), (36, 0.75, STEP))
    for n, x in enumerate(places):
        model.member("IfcPile", f"桩{n}", centred(800, 1000), (x, 0, -6), (x, 0, STEP), "C30 混凝土", (0, 1, 0))
        hole = shapely.Point(0, 0).buffer(0.075, 3)
        model.member("IfcMember", f"锚杆{n}", hole, (x, 0, 3.5), (x, 14.1, 3.5 - 5.13), "水泥砂浆")
    house(model)
    return model


def house(model: Builder) -> None:
    for n, (x, y) in enumerate(product((0.8, 5.8), (2.2, 7.8))):
        model.box("IfcColumn", f"柱{n}", (x - 0.2, y - 0.2, STEP - 0.5), (x + 0.2, y + 0.2, STEP + 3))
        model.box("IfcFooting", f"基础{n}", (x - 0.7, y - 0.7, STEP - 1), (x + 0.7, y + 0.7, STEP - 0.5))
    model.box("IfcSlab", "屋面板", (0.6, 2, STEP + 3), (6, 8, STEP + 3.2))


if __name__ == "__main__":
    Path(__file__).with_suffix(".ifc").write_bytes(build().text().encode("ascii"))
