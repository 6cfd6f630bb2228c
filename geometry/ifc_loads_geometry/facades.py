"""Groups outdoor faces into facades, and finds the corners where wind separates from them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from .bodies import Form
from .faces import Face
from .planar import Array, Region, across, closed, edges, filled, groups, labels, near_pairs, union
from .scene import Scene
from .tolerances import WALL_DEPTH

_SAME_DIRECTION = float(np.cos(np.radians(6)))
_WIDEST_BREAK = 1.0  # columns and slab edges interrupt a facade without ending it


@dataclass(frozen=True)
class Corner:
    """An upright free edge of a facade, which lies to the right of it (`sense` 1) or to the left (-1)."""

    station: float
    sense: int
    bottom: float
    top: float


@dataclass(frozen=True, eq=False)
class Facade:
    """Coordinates are (s, z), s running along `along`."""

    normal: Array
    depth: float
    faces: tuple[Face, ...]
    openings: tuple[Face, ...]  # unfilled
    outline: Region
    corners: tuple[Corner, ...] = ()
    in_recess: bool = False  # it meets another facade in an inner corner

    @property
    def along(self) -> Array:
        return across(self.normal)

    def point(self, station: float, out: float = 0.0) -> Array:
        return station * self.along + (self.depth + out) * self.normal

    @property
    def trace(self) -> Region:
        return shapely.LineString([self.point(self.outline.bounds[0]), self.point(self.outline.bounds[2])])


def find_facades(faces: Sequence[Face], openings: Sequence[Face], scene: Scene) -> list[Facade]:
    facades = [
        _facade(group, openings) for group in _coplanar(faces) if any(f.body.form is not Form.BAR for f in group)
    ]
    facades = [facade for facade in facades if not facade.outline.is_empty]
    tree = shapely.STRtree([facade.trace for facade in facades])
    return [_with_corners(facade, facades, tree, scene) for facade in facades]


def _coplanar(faces: Sequence[Face]) -> list[list[Face]]:
    """Larger faces set the plane, so that a curve or a staggered wall cannot chain into one facade."""
    faces = sorted(faces, key=lambda face: -round(face.shape.area, 3))
    normals = np.array([face.normal for face in faces])
    centres = np.array([face.trace.centroid.coords[0] for face in faces])
    plane = np.full(len(faces), -1)
    for seed in range(len(faces)):
        if plane[seed] < 0:
            in_line = np.abs((centres - centres[seed]) @ normals[seed]) <= WALL_DEPTH - 0.05
            plane[(plane < 0) & in_line & (normals @ normals[seed] > _SAME_DIRECTION)] = seed
    if not faces:
        return []
    first, second = near_pairs((face.trace for face in faces), _WIDEST_BREAK + 0.05)
    same = plane[first] == plane[second]
    return [[faces[i] for i in group] for group in groups(labels(len(faces), first[same], second[same]))]


def _facade(faces: list[Face], openings: Sequence[Face]) -> Facade:
    main = faces[0]
    bodies = {face.body for face in faces}
    own = [o for o in openings if o.body in bodies and o.normal @ main.normal > _SAME_DIRECTION]
    outline = closed(union(face.seen_along(main.along) for face in faces), _WIDEST_BREAK + 0.05)
    own = [o for o in own if outline.intersection(o.seen_along(main.along).buffer(0.05)).area > 0.01]
    outline = filled(closed(union([outline, *(o.seen_along(main.along) for o in own)]), 0.3))
    return Facade(main.normal, main.depth, tuple(faces), tuple(own), outline)


def _with_corners(facade: Facade, facades: Sequence[Facade], tree: shapely.STRtree, scene: Scene) -> Facade:
    left, bottom, right, top = facade.outline.bounds
    corners, in_recess = [], False
    for start, end, outward in edges(facade.outline.simplify(0.05)):
        low, high = sorted((start[1], end[1]))
        sense = -1 if outward[0] > 0 else 1
        station = float(min(start[0], end[0]) if sense > 0 else max(start[0], end[0]))
        if abs(outward[0]) < 0.9 or high - low < min(0.9, 0.5 * (top - bottom)):
            continue
        levels = [*np.linspace(low, high, 7)[1::2].tolist(), high - 0.1]
        blocked = _is_blocked(facade, station, sense, levels, scene, 0.9)
        if blocked.all():
            in_recess |= bool(_is_blocked(facade, station, sense, levels, scene, 1.9).all()) and right - left > 2
            continue
        others = [facades[i] for i in tree.query(shapely.Point(facade.point(station)), "dwithin", WALL_DEPTH + 0.3)]
        outermost = abs(station - (left if sense > 0 else right)) < 0.1
        corners.append(Corner(_arris(facade, station, sense, others), sense, bottom if outermost else low, top))
    # Where a gable or a barrel comes down to the ground, its ends are corners though they have no upright edge.
    for station, sense in ((left, 1), (right, -1)):
        levels = np.linspace(bottom, top, 7)[1::2].tolist()
        reached = any(corner.sense == sense and abs(corner.station - station) < 1.2 for corner in corners)
        if not reached and not _is_blocked(facade, station, sense, levels, scene, 0.9).all():
            corners.append(Corner(station, sense, bottom, top))
    return replace(facade, corners=tuple(corners), in_recess=in_recess)


def _is_blocked(facade: Facade, station: float, sense: int, levels: list[float], scene: Scene, out: float) -> Array:
    """Whether another wing stands in the way of wind that runs along the facade towards this end."""
    origins = np.array([[*facade.point(station + 0.3 * sense, out), level] for level in levels])
    return scene.cast(origins, np.array([*(-sense * facade.along), 0]))[0] < 0.3 + WALL_DEPTH


def _arris(facade: Facade, station: float, sense: int, others: Sequence[Facade]) -> float:
    """The true corner, where the end of the adjoining wall or a column stands between it and the last face."""
    for other in others:
        turn = float(other.normal @ facade.along)
        if turn * sense < -0.5:
            meeting = (other.depth - facade.depth * float(other.normal @ facade.normal)) / turn
            if 0 <= (station - meeting) * sense <= WALL_DEPTH:
                return meeting
    return station
