"""A tapered tower of angles on four pads. As in a shop model, its bracing lies on the legs' flanges and stops short.

Rebuild lattice_tower.ifc with `python -m sample_models.lattice_tower`.
"""

from itertools import pairwise, product
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from shapely.affinity import scale, translate

from .builder import Builder, Export
from .tower_parts import angle

LEVELS = (0.2, 3.6, 6.9, 10.0, 12.8, 15.4, 17.9, 20.2)
FOOT, HEAD = 3.6, 1.6
CORNERS = ((1, 1), (-1, 1), (-1, -1), (1, -1))


def corner(number: int, z: float) -> NDArray[np.float64]:
    half = np.interp(z, [LEVELS[0], LEVELS[-1]], [FOOT, HEAD]) / 2
    return np.array([*(half * np.array(CORNERS[number % 4])), z])


def build(export: Export | None = None) -> Builder:
    model = Builder("通信铁塔", export)
    for n, (bottom, top, size) in product(
        range(4), ((LEVELS[0], LEVELS[3], (125, 10)), (LEVELS[3], LEVELS[-1], (100, 8)))
    ):
        inward = corner(n + 1, 0) - corner(n, 0)
        section = scale(angle(*size), -1, 1, origin=(0, 0))
        model.member(
            "IfcColumn",
            f"主材{n}-{bottom:g}",
            section,
            corner(n, bottom).tolist(),
            corner(n, top).tolist(),
            "Q355",
            inward.tolist(),
        )
    for n, (panel, (bottom, top)) in product(range(4), enumerate(pairwise(LEVELS))):
        diagonal = (90, 6) if panel < 3 else (75, 5)
        _brace(model, f"斜材{n}-{panel}a", corner(n, bottom), corner(n + 1, top), n, diagonal, 1)
        _brace(model, f"斜材{n}-{panel}b", corner(n + 1, bottom), corner(n, top), n, diagonal, -1)
        if panel % 2 == 0:
            _brace(
                model, f"横材{n}-{panel}", corner(n, top), corner(n + 1, top), n, (110, 7) if panel < 3 else (80, 6), -1
            )
    model.box("IfcPlate", "平台", (-0.9, -0.9, LEVELS[-1] + 0.04), (0.9, 0.9, LEVELS[-1] + 0.046), "Q235")
    for n, y in enumerate((-0.5, 0.5)):
        model.box("IfcBuildingElementProxy", f"天线{n}", (0.9, y - 0.16, 18.2), (1.05, y + 0.16, 20.0), None)
    for n in range(4):
        x, y, _ = corner(n, LEVELS[0])
        model.box("IfcFooting", f"基础{n}", (x - 1.1, y - 1.1, -2.4), (x + 1.1, y + 1.1, -1.9))
        model.box("IfcFooting", f"短柱{n}", (x - 0.35, y - 0.35, -1.9), (x + 0.35, y + 0.35, LEVELS[0]))
    return model


def _brace(
    model: Builder,
    name: str,
    start: NDArray[np.float64],
    end: NDArray[np.float64],
    face: int,
    size: tuple[float, float],
    side: int,
) -> None:
    """`side` is 1 for an angle outside the face, and -1 for one inside."""
    outward = np.cross(corner(face + 1, 1) - corner(face, 1), corner(face, 2) - corner(face, 1))
    short = 0.08 * (end - start) / np.linalg.norm(end - start)
    section = translate(angle(*size), -size[0] / 2e3, 0.012 * (side < 0))
    model.member(
        "IfcMember", name, section, (start + short).tolist(), (end - short).tolist(), "Q235", (side * outward).tolist()
    )


if __name__ == "__main__":
    Path(__file__).with_suffix(".ifc").write_bytes(build().text().encode("ascii"))
