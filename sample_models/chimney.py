"""A concrete chimney, 100 m high and 9 m to 5 m across, with a brick lining, on a round raft.

Rebuild chimney.ifc with `python -m sample_models.chimney`.
"""

from pathlib import Path

from .builder import Builder, Export
from .tower_parts import revolved, tube


def build(export: Export | None = None) -> Builder:
    model = Builder("烟囱", export)
    revolved(model, "IfcChimney", "筒壁", tube((9, 5), (0.40, 0.18), (0, 100)), "C30 混凝土", 40)
    revolved(model, "IfcWall", "内衬", tube((8.1, 4.55), (0.12, 0.12), (0, 100)), "耐火砖", 24)
    revolved(model, "IfcFooting", "基础", [(0, -4), (10, -4), (10, -3), (5, -1.8), (5, 0), (0, 0)], "C30 混凝土", 40)
    return model


if __name__ == "__main__":
    Path(__file__).with_suffix(".ifc").write_bytes(build().text().encode("ascii"))
