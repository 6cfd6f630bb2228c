"""The four directions of a building's own axes."""

import numpy as np

from ifc_loads_geometry import Building
from ifc_loads_geometry.planar import Array, across

DIRECTIONS = ("+X", "+Y", "-X", "-Y")


def _quarter(building: Building, direction: Array) -> int:
    angle = np.arctan2(direction @ across(building.axis), direction @ building.axis)
    return int(np.floor(angle / (np.pi / 2) + 0.501)) % 4


def direction_name(building: Building, direction: Array) -> str:
    return DIRECTIONS[_quarter(building, direction)]


def winds(building: Building, axis: Array) -> dict[str, Array]:
    """Winds square to a surface's own axis, each under the name of the building's nearest direction."""
    first = _quarter(building, axis)
    turned = (axis, across(axis), -axis, -across(axis))
    return {name: turned[(index - first) % 4] for index, name in enumerate(DIRECTIONS)}
