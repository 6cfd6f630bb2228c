"""The outer walls of a basement."""

from collections.abc import Iterator

import numpy as np
import shapely

from ..bodies import Body, Form, Kind
from ..planar import Array, across, closed, filled, main_axis, union
from ..records import Building
from .terrain import Terrain

Buried = tuple[Body, Array, Array, float]  # a wall, a point on it, the way out of it, and the ground's level there
_DEEP = 1.5  # m; a floor this far under the ground is a basement's
_OUTSIDE = 1.5  # m; a floor may reach this far past its wall


def buried_walls(building: Building, terrain: Terrain) -> Iterator[Buried]:
    top = max([building.ground, *(body.top for body in (*terrain.surfaces, *terrain.strata))])
    floors = [body for body in building.bodies if body.top < top - _DEEP and body.is_level_deck and body.hull.area > 6]
    plans: dict[tuple[int, ...], shapely.Geometry] = {}
    for wall in building.bodies if floors else ():
        if (
            wall.kind is not Kind.WALL
            or wall.form is not Form.UPRIGHT
            or wall.bottom > top - _DEEP
            or wall.height < _DEEP
        ):
            continue
        under = tuple(n for n, floor in enumerate(floors) if floor.bottom - 1 < wall.bottom < floor.top + 0.5)
        if under and under not in plans:
            plans[under] = filled(closed(union(floors[n].plan for n in under), 1.0))
        if not under or not plans[under].dwithin(wall.hull, 0.1):
            continue
        origin, normal = np.array(wall.plan.representative_point().coords[0]), across(main_axis(wall.hull))
        for way in (
            way for way in (normal, -normal) if not plans[under].contains(shapely.Point(origin + _OUTSIDE * way))
        ):
            profile = terrain.profile(origin, way, 0.5, 2.5)
            level = float(profile[:, 1].max()) if len(profile) else building.ground
            if level > wall.bottom + _DEEP:
                yield wall, origin, way, level
                break
