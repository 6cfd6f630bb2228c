"""A post-tensioned box girder, continuous over three spans, on single columns. Its tendons are modelled.

Rebuild box_girder_bridge.ifc with `python -m sample_models.box_girder_bridge`.
"""

from itertools import product
from pathlib import Path

import numpy as np
import shapely
from scipy.interpolate import PchipInterpolator

from .bridge_parts import BEARING, along, bearing, new_bridge, piled_cap, road
from .builder import Builder, Export

SPAN, OVERHANG, SOFFIT, DEPTH = 25.0, 0.6, 7.0, 1.9
WIDTH, BOX, WEB, SLAB = 7.5, 3.6, 0.7, 0.36
TOP = SOFFIT + DEPTH


def section() -> shapely.Polygon:
    half = [(BOX / 2, SOFFIT), (BOX / 2, TOP - 0.45), (WIDTH / 2, TOP - 0.18), (WIDTH / 2, TOP)]
    cell = shapely.box(WEB - BOX / 2, SOFFIT + SLAB, BOX / 2 - WEB, TOP - SLAB)
    return shapely.Polygon([*half, *((-y, z) for y, z in half[::-1])]).difference(cell)


def build(export: Export | None = None, spans: int = 3, tendons: bool = True, single_bearings: bool = False) -> Builder:
    model, length = new_bridge("连续箱梁桥", export), spans * SPAN
    ends, seat = (-OVERHANG, length + OVERHANG), SOFFIT - BEARING
    model.part("上部结构", "SUPERSTRUCTURE")
    along(model, "IfcBeam", "箱梁", section(), ends, "C50 混凝土")
    road(model, ends, WIDTH, TOP)
    if tendons:
        _tendons(model, spans)
    model.part("下部结构", "SUBSTRUCTURE")
    for pier, x in ((0, 0.0), (spans, length)):
        model.box("IfcWall", f"桥台{pier}", (x - 0.8, -WIDTH / 2, 0), (x + 0.8, WIDTH / 2, seat), "C35 混凝土")
        for side, y in (("右", -1.5), ("左", 1.5)):
            bearing(model, f"端支座{pier}{side}", x, y, SOFFIT, (0.55, 0.55))
    for pier in range(1, spans):
        x = pier * SPAN
        for side, y in [("", 0.0)] if single_bearings else [("右", -1.2), ("左", 1.2)]:
            bearing(model, f"中支座{pier}{side}", x, y, SOFFIT, (0.7, 0.7))
        model.box("IfcColumn", f"独柱墩{pier}", (x - 0.7, -1.75, 0), (x + 0.7, 1.75, seat), "C40 混凝土")
        piled_cap(model, str(pier), x, 0, 4.2, 1.2, 2.2)
    return model


def _tendons(model: Builder, spans: int) -> None:
    """Three in each web, low in the spans and high over the piers."""
    lows = (
        [0.4 * SPAN, *(SPAN * (n + 0.5) for n in range(1, spans - 1)), SPAN * (spans - 0.4)]
        if spans > 1
        else [SPAN / 2]
    )
    x = np.linspace(-OVERHANG + 0.1, spans * SPAN + OVERHANG - 0.1, 50 * spans + 1)
    for (side, y), row in product((("右", (WEB - BOX) / 2), ("左", (BOX - WEB) / 2)), range(3)):
        points = sorted([
            *((end, 0.6 + 0.45 * row) for end in x[[0, -1]]),
            *((low, 0.2 + 0.16 * row) for low in lows),
            *((n * SPAN, 1.38 + 0.16 * row) for n in range(1, spans)),
        ])  # fmt: skip
        z = SOFFIT + PchipInterpolator(*np.array(points).T)(x)
        model.tendon(f"N{row + 1}{side}", np.column_stack([x, 0 * x + y, z]).round(4).tolist(), 19 * 139e-6, 1339e6)


if __name__ == "__main__":
    Path(__file__).with_suffix(".ifc").write_bytes(build().text().encode("ascii"))
