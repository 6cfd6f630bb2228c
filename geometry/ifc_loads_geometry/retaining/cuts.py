"""Sections across a wall, at intervals along it."""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from ..bodies import Body
from ..meshes import Mesh
from ..planar import Array, Region, across, edges, extent, pieces, union
from ..scene import Scene
from ..solids import slice_area
from .records import Cut, Rib, Wall, WallPart

_MOST = 40  # sections of one wall
_INTERVAL = 4.0
_SECTIONED = (WallPart.WALL, WallPart.BASE, WallPart.CAPPING)


def cuts(wall: Wall) -> list[Cut]:
    """Their ways point to either side. A wall on piles is cut at each pile."""
    scenes = {
        body: Scene([body.mesh.triangles]) for body in wall.bodies(*_SECTIONED, WallPart.COUNTERFORT, WallPart.PILE)
    }
    if piles := wall.bodies(WallPart.PILE):
        return [Cut(origin, way, _pieces(scenes, [pile], origin, way)) for pile, origin, way in _at_piles(wall, piles)]
    plates, rib = wall.bodies(WallPart.WALL), None
    plan, along = union(body.plan for body in plates), _direction(plates)
    first, last = extent(plan, along)
    low, high = extent(plan, across(along))
    whole, box = union([plan, *(body.plan for body in wall.bodies(WallPart.BASE))]), (last - first) * (high - low)
    if whole.area < 0.6 * box or plan.convex_hull.area < 0.9 * box:
        places = list(_round_bends(plan))
    else:
        middle = (low + high) / 2 * across(along)
        stations, ribs = _stations(wall, along, first, last)
        places = [(middle + station * along, across(along)) for station in stations]
        if ribs:
            outline = union(_pieces(scenes, list(scenes), middle + ribs[0] * along, across(along)).values())
            rib = Rib(outline, *ribs[1:])
    found = [Cut(origin, way, _pieces(scenes, wall.bodies(*_SECTIONED), origin, way), rib) for origin, way in places]
    return [cut for cut in found if any(body in cut.pieces for body in plates)]


def _pieces(scenes: dict[Body, Scene], bodies: Sequence[Body], origin: Array, way: Array) -> dict[Body, Region]:
    """A wall that turns a corner is met again farther off; only what is at the origin counts."""
    axes, found = np.array([[*way, 0], [0, 0, 1]]), {}
    for body in (body for body in bodies if body.hull.distance(shapely.Point(origin)) < 4):
        parts = pieces(scenes[body].material(np.r_[origin, 0], axes), 0)
        nearest = min((max(part.bounds[0], -part.bounds[2], 0) for part in parts), default=0.0)
        if parts:
            found[body] = shapely.union_all([p for p in parts if max(p.bounds[0], -p.bounds[2]) < nearest + 0.5])
    return found


def _direction(plates: Sequence[Body]) -> Array:
    """Along the faces that have the most area."""
    normals = np.concatenate([body.mesh.normals[:, :2] for body in plates])
    areas = np.concatenate([body.mesh.areas for body in plates])
    along = np.linalg.eigh((normals.T * areas) @ normals)[1][:, 0]
    return along * np.sign(along @ (0.8, 0.6))


def _stations(wall: Wall, along: Array, first: float, last: float) -> tuple[Array, tuple[float, float, float] | None]:
    """Where to cut, and the station, thickness and widest spacing of the counterforts, which swell the section."""
    turn = np.eye(4)
    turn[:2, :2] = [along, across(along)]
    meshes: list[Mesh] = [body.mesh.transformed(turn) for body in wall.bodies(WallPart.WALL, WallPart.COUNTERFORT)]
    marks = np.unique(np.round(np.clip(np.concatenate([mesh.vertices[:, 0] for mesh in meshes]), first, last), 2))
    middles = (marks[1:] + marks[:-1]) / 2
    stations = np.linspace(first + 0.05, last - 0.05, int(np.clip((last - first) / _INTERVAL + 2, 3, _MOST)))
    if not 2 < len(middles) < 600:
        return stations, None
    areas = np.array([sum(slice_area(mesh, x) for mesh in meshes) for x in middles])
    probes = np.clip(middles, first + 1.5, last - 1.5)[:, None] + np.linspace(-1.5, 1.5, 31)
    usual = np.median(areas[np.clip(np.searchsorted(marks, probes) - 1, 0, len(areas) - 1)], axis=1)
    swollen = areas > 1.4 * usual
    starts, ends = (marks[np.flatnonzero(np.diff(np.r_[0, swollen, 0]) == sense)] for sense in (1, -1))
    if len(starts) < 2 or (ends - starts).max() > 1.0:
        return stations, None
    bays, centres = (ends[:-1] + starts[1:]) / 2, (starts + ends) / 2
    chosen = bays[np.unique(np.linspace(0, len(bays) - 1, _MOST).round().astype(int))]
    return chosen, (
        float(centres[np.argmax(np.interp(centres, middles, areas))]),
        float((ends - starts).min()),
        float(np.diff(centres).max()),
    )


def _round_bends(plan: Region) -> Iterator[tuple[Array, Array]]:
    """Square to each of the longer sides of a wall that curves or turns."""
    sides, found = (
        sorted(edges(plan), key=lambda side: -round(float(np.linalg.norm(side[1] - side[0])), 2)),
        list[Array](),
    )
    thickness = 2 * plan.area / plan.length
    for start, end, normal in sides:
        for share in (0.5, *np.linspace(0.1, 0.9, int(np.linalg.norm(end - start) / _INTERVAL) + 2)):
            point = start + share * (end - start)
            chords = shapely.get_parts(plan.intersection(shapely.LineString([point, point - 99 * normal])))
            depth = min(chords, key=shapely.Point(point).distance).length if len(chords) else np.inf
            middle = point - normal * min(depth, 99) / 2
            if depth < 2.5 * thickness and all(
                np.linalg.norm(middle - other) > max(_INTERVAL / 2, plan.length / (2 * _MOST)) for other in found
            ):
                found.append(middle)
                yield middle, normal


def _at_piles(wall: Wall, piles: Sequence[Body]) -> Iterator[tuple[Body, Array, Array]]:
    centres = shapely.get_coordinates(shapely.centroid([pile.hull for pile in piles]))
    for pile, centre in zip(piles, centres, strict=True):
        nearest = centres[np.argsort(np.round(np.linalg.norm(centres - centre, axis=1), 3), kind="stable")[:3]]
        along = (
            np.linalg.svd(nearest - nearest.mean(axis=0))[2][0]
            if len(piles) > 1
            else _direction(wall.bodies(WallPart.WALL))
        )
        yield pile, centre, across(along * np.sign(along @ (0.8, 0.6)))


def spacing(point: Array, others: Array, along: Array, reach: tuple[float, float]) -> float:
    """The length of wall that falls to one of a row: halfway to each neighbour, or to the wall's end."""
    offsets = (others - point) @ along
    before, after = offsets[offsets < -0.05], offsets[offsets > 0.05]
    ends = np.array(reach) - point @ along
    return float(
        (after.min() / 2 if len(after) else max(ends[1], 0)) - (before.max() / 2 if len(before) else min(ends[0], 0))
    )
