"""A tapered steel pole in three flanged lengths, on a block footing. Its antennas are in the settings.

Rebuild steel_pole.ifc with `python -m sample_models.steel_pole`.
"""

from pathlib import Path

from .builder import Builder, Export
from .tower_parts import revolved, tube

LENGTHS = ((0, 1.0, 0.010), (10, 0.8, 0.008), (20, 0.6, 0.006))  # the level, diameter and wall at each foot


def build(export: Export | None = None) -> Builder:
    model = Builder("单管塔", export)
    for n, (z, diameter, wall) in enumerate(LENGTHS, 1):
        profile = tube((diameter, diameter - 0.2), (wall, wall), (z + 0.2, z + 10.2))
        revolved(model, "IfcColumn", f"塔段{n}", profile, "Q355", 32)
    model.box("IfcFooting", "基础", (-2.4, -2.4, -2.0), (2.4, 2.4, -1.0))
    model.box("IfcFooting", "短柱", (-0.9, -0.9, -1.0), (0.9, 0.9, 0.2))
    return model


if __name__ == "__main__":
    Path(__file__).with_suffix(".ifc").write_bytes(build().text().encode("ascii"))
