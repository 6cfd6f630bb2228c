"""What the buildings behind a wall or a slope put on its ground."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from ifc_loads_geometry.planar import Array, Region, across, breadth, extent, strip

_TOGETHER = 1.0  # m; foundations this close in the section are one line


@dataclass(frozen=True, eq=False)
class Neighbour:
    """The characteristic loads on a building's foundations, with their places in plan."""

    plan: Region
    bottom: float
    points: Array
    forces: Array


def behind(
    neighbours: Sequence[Neighbour], origin: Array, way: Array, span: tuple[float, float], width: float, toe: float
) -> tuple[list[tuple[float, float]], float | None]:
    """Line loads as (x, force), and the x of the nearest foundation, of those within `width` of the section.

    Each line is spread over its building's length along the wall. One that is founded under the `toe` adds nothing.
    """
    side, lines, nearest = across(way) * width, list[tuple[float, float]](), list[float]()
    corridor = strip(origin - side, origin + side, way, *span)
    for one in (one for one in neighbours if one.bottom > toe and shapely.intersects(one.plan, corridor)):
        x = (one.points - origin) @ way
        order = np.argsort(x)
        nearest.append(extent(one.plan.intersection(corridor), way)[0] - float(origin @ way))
        band = np.floor((x[order] - x.min(initial=np.inf)) / _TOGETHER + 1e-6)
        for own in np.split(order, np.flatnonzero(np.diff(band)) + 1):
            if (total := float(one.forces[own].sum())) > 0:
                lines.append((float(x[own] @ one.forces[own] / total), total / breadth(one.plan, across(way))))
    return lines, min(nearest, default=None)
