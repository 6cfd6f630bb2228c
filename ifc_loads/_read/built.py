"""The outcome of meshing, before anything is placed: what the meshers fill and the cache keeps."""

from dataclasses import dataclass, field

import numpy as np

from ifc_loads_geometry import Mesh
from ifc_loads_geometry.planar import Array

Shape = tuple[Mesh, Array]  # a mesh that several products may share, and the matrix that places it
_LARGEST, _FARTHEST = 1e5, 1e8  # m; beyond these a solid is damage, not a site or a map position


@dataclass
class Built:
    """By the products' step ids."""

    shapes: dict[int, Shape] = field(default_factory=dict)
    failed: set[int] = field(default_factory=set)
    partial: set[int] = field(default_factory=set)
    stopped: set[int] = field(default_factory=set)  # the kernel crashed or hung on these

    def add(self, other: "Built") -> None:
        self.shapes |= other.shapes
        self.failed |= other.failed
        self.partial |= other.partial
        self.stopped |= other.stopped


def is_sane(shape: Shape) -> bool:
    mesh, matrix = shape
    with np.errstate(all="ignore"):
        placed = matrix[:3, :3] @ mesh.vertices.T + matrix[:3, 3:]
        return bool(np.abs(placed).max() < _FARTHEST and (placed.max(axis=1) - placed.min(axis=1)).max() < _LARGEST)
