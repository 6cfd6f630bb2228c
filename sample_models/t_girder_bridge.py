"""Two simple spans of five reinforced T girders, on a bent of two columns. The girders' bars are modelled.

Rebuild t_girder_bridge.ifc with `python -m sample_models.t_girder_bridge`.
"""

from itertools import pairwise, product
from pathlib import Path

import numpy as np
import shapely

from .bridge_parts import BEARING, along, bearing, new_bridge, piled_cap, road, round_post
from .builder import Builder, Export

SPAN, GAP, INSET = 16.0, 0.04, 0.35  # between the piers' axes, between the girders' ends, and from there to a bearing
SOFFIT, DEPTH, WEB, FLANGE, SPACING = 6.0, 1.3, 0.3, 0.18, 1.7
GIRDERS = [SPACING * n for n in range(-2, 3)]
WIDTH, TOP = 5 * SPACING, SOFFIT + DEPTH
CONCRETE = "C40 混凝土"


def build(export: Export | None = None, spans: int = 2, bars: bool = True) -> Builder:
    model = new_bridge("T梁桥", export)
    model.part("上部结构", "SUPERSTRUCTURE")
    for span in range(spans):
        _span(model, span, bars)
    road(model, (0, spans * SPAN), WIDTH, TOP)
    model.part("下部结构", "SUBSTRUCTURE")
    seat = SOFFIT - BEARING
    for name, x in (("0", -0.3), (str(spans), spans * SPAN - 0.9)):
        model.box("IfcWall", f"桥台{name}", (x, -WIDTH / 2, 0), (x + 1.2, WIDTH / 2, seat), "C35 混凝土")
    for pier in range(1, spans):
        x = pier * SPAN
        model.box("IfcBeam", f"盖梁{pier}", (x - 0.8, -4.1, seat - 1.3), (x + 0.8, 4.1, seat), "C35 混凝土")
        for side, y in (("右", -2.6), ("左", 2.6)):
            round_post(model, "IfcColumn", f"墩柱{pier}{side}", (x, y), 1.2, (0, seat - 1.3))
            piled_cap(model, f"{pier}{side}", x, y, 2.5, 1.0, 1.5)
    return model


def _span(model: Builder, span: int, bars: bool) -> None:
    start, end = span * SPAN + GAP / 2, (span + 1) * SPAN - GAP / 2
    for n, y in enumerate(GIRDERS, 1):
        flange = shapely.box(y - SPACING / 2, TOP - FLANGE, y + SPACING / 2, TOP)
        section = shapely.union(flange, shapely.box(y - WEB / 2, SOFFIT, y + WEB / 2, TOP)).simplify(1e-6)
        along(model, "IfcBeam", f"T梁{span + 1}-{n}", section, (start, end), CONCRETE)
        for side, x in (("a", start + INSET), ("b", end - INSET)):
            bearing(model, f"支座{span + 1}-{n}{side}", x, y, SOFFIT, (0.25, 0.3))
        if bars:
            _bars(model, (start, y, SOFFIT), end - start)
    for (n, x), (bay, (one, other)) in product(
        enumerate(np.linspace(start + INSET, end - INSET, 3)), enumerate(pairwise(GIRDERS))
    ):
        low, high = (x - 0.1, one + WEB / 2, SOFFIT + 0.2), (x + 0.1, other - WEB / 2, TOP - FLANGE)
        model.box("IfcBeam", f"横隔梁{span + 1}-{n}{bay}", low, high, CONCRETE)


def _bars(model: Builder, at: tuple[float, float, float], length: float) -> None:
    def lines(places: list[tuple[float, float]]) -> list[list[tuple[float, float, float]]]:
        return [[(0.04, y, z), (length - 0.04, y, z)] for y, z in places]

    model.bars("主筋", lines([(y, z) for y in (-0.093, -0.031, 0.031, 0.093) for z in (0.056, 0.118, 0.18)]), 0.028, at)
    model.bars("架立筋", lines([(y, DEPTH - 0.07) for y in (-0.093, 0.093)]), 0.02, at)
    model.bars("腰筋", lines([(y, z) for y in (-0.1, 0.1) for z in (0.4, 0.55, 0.7, 0.85)]), 0.008, at)
    loop = [(-0.113, DEPTH - 0.04), (-0.113, 0.036), (0.113, 0.036), (0.113, DEPTH - 0.04)]
    close = np.arange(0.08, 2.0, 0.1)
    places = np.r_[close, np.linspace(2.0 + 0.08, length - 2.08, 80), length - close]
    model.bars("箍筋", [[(x, y, z) for y, z in loop] for x in places.round(3)], 0.01, at)


if __name__ == "__main__":
    Path(__file__).with_suffix(".ifc").write_bytes(build().text().encode("ascii"))
