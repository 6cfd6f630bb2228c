"""Puts what carries nothing, such as doors, finishes and fittings, onto the carriers."""

from collections import defaultdict
from collections.abc import Callable, Sequence

import numpy as np
import shapely

from ifc_loads_geometry import Body, Building, Form
from ifc_loads_geometry.cores import shared_out
from ifc_loads_geometry.memo import remembered
from ifc_loads_geometry.nearness import near_bodies
from ifc_loads_geometry.planar import Array, Region, across, extent, labels, main_axis
from ifc_loads_geometry.structure import Duty, LoadPaths
from ifc_loads_geometry.tolerances import NOISE
from ifc_loads_geometry.wrapping import casings

from .surface_loads import SurfaceLoads

NOWHERE = -2  # in place of a carrier
_TOUCH, _HUNG = 0.35 + NOISE, 1.5 + NOISE  # m; ceilings hang
_RIDERS_FOR_A_CORE = 200
Row = tuple[Array, Array, Array]  # carriers, points and channels


def rider_loads(
    building: Building,
    paths: LoadPaths,
    surfaces: SurfaceLoads,
    spread: Callable[[float, Array], Array],
    weight: Callable[[Body, float], float],
) -> tuple[list[Row], set[int]]:
    """Each part of what carries nothing goes to the nearest carrier that it touches, alone or through others.

    Returns those loads, and the elements that touch none.
    """
    carriers = paths.carriers
    riders = sorted(set(building.bodies) - {carrier.body for carrier in carriers}, key=lambda body: body.id)
    bodies = [*riders, *(carrier.body for carrier in carriers)]
    wrapped = casings([body for body in bodies if body.form is Form.BAR and body.sizes[0] > 1])
    first, second = near_bodies(bodies, _TOUCH, _HUNG)
    bottoms, tops = np.array([[body.bottom, body.top] for body in bodies]).T
    hung = np.array([_HUNG if body in building.layers.finishes else _TOUCH for body in bodies])
    touch = (
        (first < len(riders)) & (bottoms[first] < tops[second] + _TOUCH) & (bottoms[second] < tops[first] + hung[first])
    )
    first, second = first[touch], second[touch]
    among = second < len(riders)
    cluster = labels(len(riders), first[among], second[among])
    direct, through = defaultdict(set), defaultdict(set)
    for rider, carrier in zip(first[~among], second[~among] - len(riders), strict=True):
        if len(paths.ports[carrier]):
            direct[rider].add(int(carrier))
            through[cluster[rider]].add(int(carrier))

    def load_of(number: int) -> Row | None:
        body = riders[number]
        inside = sum(bar.mesh.volume for bar in wrapped.get(body, ())) / body.mesh.volume if body.mesh.volume else 0.0
        solid = body.mesh.volume > 0.5 * np.prod(body.sizes)  # a hollow casing has no volume to share
        cells, points = tiles(body)
        values = spread(weight(body, min(inside, 1.0) * solid), shapely.area(cells) + 1e-9)
        if surfaces.has_any(body):
            values += surfaces.over(body, cells)
        if not values.any():
            return None
        options = sorted(direct[number] or through[cluster[number]])
        return _nearest(paths, points, options) if options else np.full(len(points), NOWHERE), points, values

    rows = shared_out(load_of, range(len(riders)), _RIDERS_FOR_A_CORE)
    stranded = {body.id for body, row in zip(riders, rows, strict=True) if row and row[0][0] == NOWHERE}
    return [row for row in rows if row], stranded


def _nearest(paths: LoadPaths, points: Array, options: Sequence[int]) -> Array:
    if len(options) == 1:
        return np.full(len(points), options[0])
    spots, distances = shapely.points(points[:, :2]), []
    for index in options:
        carrier = paths.carriers[index]
        rise = np.maximum(np.maximum(carrier.body.bottom - points[:, 2], points[:, 2] - carrier.body.top), 0)
        distances.append(np.hypot(shapely.distance(carrier.plan, spots), rise) + 0.01 * (carrier.duty is not Duty.DECK))
    return np.array(options)[np.argmin(np.round(distances, 3), axis=0)]


def tiles(body: Body) -> tuple[Array, Array]:
    """Its plan in pieces about a metre across, and their centres at its foot."""
    if body.sizes[0] < 1.5 or body.hull.length < 3:
        return np.array([body.hull], dtype=object), np.array([[*body.hull.centroid.coords[0], body.bottom]])
    cells = _squares(body.hull, body.plan)
    return cells, np.column_stack([shapely.get_coordinates(shapely.centroid(cells)), np.full(len(cells), body.bottom)])


@remembered
def _squares(hull: Region, plan: Region) -> Array:
    axis = main_axis(hull)
    limits = [extent(hull, direction) for direction in (axis, across(axis))]
    along, sideways = (np.linspace(low, high, int(np.ceil(high - low - 1e-3) or 1) + 1) for low, high in limits)
    boxes = shapely.box(along[:-1, None], sideways[:-1], along[1:, None], sideways[1:]).ravel()
    cells = shapely.intersection(shapely.transform(boxes, lambda points: points @ [axis, across(axis)]), plan)
    return cells[shapely.area(cells) > 1e-9]
