"""The thrust under any ground line, by trying plane wedges."""

import numpy as np

from ifc_loads_checks.gb50330.ground import Ground, Soil
from ifc_loads_geometry.planar import Array

from .clauses import NoWedgeError

_PLANES = 240


def wedge_thrust(
    ground: Ground, soil: Soil, head: Array, foot: Array, delta: float, rho: float, surcharge: float
) -> float:
    """On the back from `foot` up to `head`, which is on the ground. Beyond its last point the ground is level."""
    height = head[1] - foot[1]
    exits = np.union1d(
        head[0] + height * np.geomspace(0.01, 60, _PLANES), ground.surface[ground.surface[:, 0] > head[0] + 1e-6, 0]
    )
    x, z = exits - foot[0], ground.level(exits) - foot[1]
    dips, phi, alpha = np.arctan2(z, x), np.radians(soil.friction), np.arctan2(height, foot[0] - head[0])
    above = ground.area_to(exits) - ground.area_to(head[:1]) - (exits - head[0]) * foot[1]
    weights = soil.unit_weight * (above - x * z / 2 + (head[0] - foot[0]) * height / 2) + surcharge * (exits - head[0])
    pushing = weights * np.sin(dips - phi + rho) / np.cos(rho) - soil.cohesion * np.hypot(x, z) * np.cos(phi)
    turned = np.sin(alpha - delta + dips - phi)
    # A plane that has already left the ground bounds no wedge.
    possible = (dips <= np.minimum.accumulate(dips) + 1e-9) & (turned > 0.05)
    thrusts = np.where(possible, pushing / np.maximum(turned, 0.05), 0.0)
    if thrusts[-1] > 0 and np.argmax(thrusts) == len(thrusts) - 1:
        raise NoWedgeError
    return max(float(thrusts.max()), 0.0)
