"""Members of one curved or rolled profile: the kernel builds the first, and the others are that one, stretched.

Their sections are thus the kernel's own, point for point.
"""

from typing import Any

import numpy as np

from ifc_loads_geometry import Mesh
from ifc_loads_geometry.planar import Array

from ..built import Shape
from .pieces import require
from .placements import Placements, direction

_UP = (0.0, 0.0, 1.0)
_SHORTEST = 0.01  # m


class Stretcher:
    def __init__(self, metres: float, placements: Placements) -> None:
        self._metres, self._placements = metres, placements
        self._profiles: dict[int, str] = {}
        self._first: dict[str, int] = {}
        self._members: dict[int, tuple[Array, float]] = {}  # the frame of the extrusion, and its length

    def pattern_for(self, product: Any, representation: Any) -> int | None:
        """The step id of an earlier member of the same profile, if this is a plain member and there is one."""
        (solid,) = representation[3]
        require(solid.is_a() == "IfcExtrudedAreaSolid" and direction(solid[2], (0.0, 0.0, 0.0)) == _UP, "not-a-prism")
        profile, length = solid[0], solid[3] * self._metres
        require(length > _SHORTEST, "a-very-short-member")
        frame = self._placements.of_object(product.ObjectPlacement)
        if solid[1] is not None:
            frame = frame @ self._placements.of_axes(solid[1])
        if profile.id() not in self._profiles:  # by content, because some exporters repeat a profile for each member
            self._profiles[profile.id()] = repr(profile.get_info(include_identifier=False, recursive=True))
        self._members[product.id()] = frame, length
        first = self._first.setdefault(self._profiles[profile.id()], product.id())
        return None if first == product.id() else first

    def stretched(self, number: int, pattern: int, shape: Shape) -> Shape | None:
        """None unless the pattern's mesh is closed and has all its vertices at its two ends."""
        (mesh, matrix), (frame, length) = shape, self._members[pattern]
        local = mesh.transformed(np.linalg.solve(frame, matrix))
        ends = local.vertices[:, 2] > length / 2
        if not mesh.closed or np.abs(local.vertices[:, 2] - ends * length).max() > 1e-6:
            return None
        frame, length = self._members[number]
        return Mesh(np.column_stack([local.vertices[:, :2], ends * length]), local.faces, True), frame
