"""From the model's coordinates to Blender's, which a false origin keeps small."""

from dataclasses import dataclass
from math import cos, sin

import numpy as np

from ifc_loads_geometry.planar import Array


@dataclass(frozen=True)
class Offset:
    """Where Blender's origin lies in the model, in metres, and the angle from the model's X axis to Blender's."""

    origin: tuple[float, ...] = (0.0, 0.0, 0.0)
    turn: float = 0.0

    def to_blender(self, points: Array) -> Array:
        """In double precision: Blender's own matrices would round map coordinates to decimetres."""
        c, s = cos(self.turn), sin(self.turn)
        return (points - self.origin) @ np.array([[c, -s, 0], [s, c, 0], [0, 0, 1]])
