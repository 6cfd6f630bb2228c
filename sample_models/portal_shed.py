"""A steel portal shed, 18 m by 24 m, with purlins, eaves struts, wall bracing and sandwich cladding.

Rebuild portal_shed.ifc with `python -m sample_models.portal_shed`.
"""

from itertools import product
from pathlib import Path

import numpy as np

from .builder import Builder, Export, box_section, i_section

SPAN, BAY, BAYS, EAVES, RISE = 18.0, 6.0, 4, 6.0, 0.9
LENGTH, SLOPE = BAY * BAYS, RISE / (SPAN / 2)
STEEL, PANEL = "Q355B", "岩棉夹芯板"
COLUMN, RAFTER = i_section(500, 300, 12, 16), i_section(600, 250, 10, 14)
PURLIN, STRUT = box_section(180, 100, 4), box_section(120, 120, 5)


def rafter_level(y: float) -> float:
    return EAVES + SLOPE * min(y, SPAN - y)


def build(export: Export | None = None) -> Builder:
    model = Builder("门式刚架厂房", export or Export(unit="mm"))
    model.box("IfcSlab", "地坪", (-0.4, -0.4, -0.2), (LENGTH + 0.4, SPAN + 0.4, 0))
    for frame, (side, y) in product(range(BAYS + 1), (("S", 0.0), ("N", SPAN))):
        x, face = frame * BAY, abs(y - 0.25)
        model.member("IfcColumn", f"GZ{frame}{side}", COLUMN, (x, y, 0), (x, y, EAVES + 0.3), STEEL, up=(0, 1, 0))
        model.member(
            "IfcBeam", f"GL{frame}{side}", RAFTER, (x, face, rafter_level(face)), (x, SPAN / 2, EAVES + RISE), STEEL
        )
        if frame < BAYS:
            model.member("IfcBeam", f"XG{frame}{side}", STRUT, (x + 0.15, y, EAVES), (x + BAY - 0.15, y, EAVES), STEEL)
        if frame == 1:
            model.member("IfcMember", f"ZC{side}", STRUT, (x + 0.15, y, 0.15), (x + BAY - 0.15, y, EAVES - 0.15), STEEL)
    for bay, (row, y) in product(range(BAYS), enumerate(np.arange(0.75, SPAN, 1.5).tolist())):
        z, up = rafter_level(y) + 0.39 * np.hypot(1, SLOPE), (0, -SLOPE if y < SPAN / 2 else SLOPE, 1)
        model.member("IfcBeam", f"LT{bay}-{row}", PURLIN, (bay * BAY, y, z), (bay * BAY + BAY, y, z), STEEL, up)
    _cladding(model)
    return model


def _cladding(model: Builder) -> None:
    lift = 0.48 * float(np.hypot(1, SLOPE))
    low, high = rafter_level(-0.4) + lift, EAVES + RISE + lift
    for name, y in (("南", -0.4), ("北", SPAN + 0.4)):
        edge = [(-0.4, y, low), (-0.4, SPAN / 2, high), (LENGTH + 0.4, SPAN / 2, high), (LENGTH + 0.4, y, low)]
        model.prism("IfcRoof", f"{name}屋面", edge, (0, 0, 0.08), PANEL)
        inner = y + (0.08 if y < 0 else -0.08)
        model.box("IfcWall", f"{name}墙", (-0.32, min(y, inner), 0), (LENGTH + 0.32, max(y, inner), low), PANEL)
    for name, x in (("西", -0.4), ("东", LENGTH + 0.32)):
        outline = [(-0.4, 0), (SPAN + 0.4, 0), (SPAN + 0.4, low), (SPAN / 2, high), (-0.4, low)]
        model.prism("IfcWall", f"{name}山墙", [(x, y, z) for y, z in outline], (0.08, 0, 0), PANEL)


if __name__ == "__main__":
    Path(__file__).with_suffix(".ifc").write_bytes(build().text().encode("ascii"))
