"""Columns, cap beams and caps as plain prisms, where their solids are that."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ..bodies import Body
from ..planar import Array, Region, across, breadth, main_axis, pieces
from ..scene import Scene
from .profiles import rectangle_torsion

_PLAN = np.eye(3)[:2]


@dataclass(frozen=True, eq=False)
class Post:
    """A solid column by its least section.

    `axis` is the side that runs most nearly along the bridge; sizes follow it.
    """

    centre: Array
    axis: Array
    sizes: tuple[float, float]
    is_round: bool
    bottom: float
    top: float
    head: float  # its width across the bridge at the top

    @property
    def stiffness(self) -> tuple[float, float, float, float]:
        """A, 0.4·J, and I for bending across and along the axis."""
        along, wide = self.sizes
        if self.is_round:
            return np.pi * along**2 / 4, 0.4 * np.pi * along**4 / 32, np.pi * along**4 / 64, np.pi * along**4 / 64
        return along * wide, 0.4 * rectangle_torsion(along, wide), along * wide**3 / 12, wide * along**3 / 12


@dataclass(frozen=True, eq=False)
class Beam:
    """A rectangular beam across the bridge. Its depth may taper towards the ends."""

    start: Array  # on its axis
    direction: Array
    length: float
    width: float
    depths: tuple[Array, Array]  # stations, and the depth at each

    def station(self, point: Array) -> Array:
        return (point[..., :2] - self.start[:2]) @ self.direction[:2]

    def point(self, stations: Array) -> Array:
        return self.start + np.outer(stations, self.direction)

    @property
    def depth(self) -> float:
        return float(self.depths[1].max())

    @property
    def stiffness(self) -> tuple[float, float, float, float]:
        width, depth = self.width, self.depth
        return width * depth, 0.4 * rectangle_torsion(width, depth), depth * width**3 / 12, width * depth**3 / 12


def sides_of(plan: Region) -> tuple[Array, tuple[float, float]]:
    """The side that runs most nearly along the bridge, and the sizes along and across that."""
    axis = main_axis(plan)
    axis = axis if abs(axis[0]) >= abs(axis[1]) else across(axis)
    axis = axis * np.sign(axis[0])
    return axis, (breadth(plan, axis), breadth(plan, across(axis)))


def _is_prism(body: Body) -> bool:
    """Whether it fills its convex outline over its whole height."""
    return bool(body.mesh.volume > 0.999 * body.hull.area * body.height)


def _cuts_up(body: Body) -> list[Region]:
    scene = Scene([body.mesh.triangles])
    return [
        scene.material(np.array([0, 0, body.bottom + share * body.height]), _PLAN) for share in (0.02, 0.3, 0.6, 0.98)
    ]


@lru_cache(maxsize=512)
def post_of(body: Body) -> Post | None:
    """None if it is hollow, leaning, forked or of another shape. Round ends count as the rectangle within them."""
    cuts = [body.hull] if _is_prism(body) else _cuts_up(body)
    if not body.mesh.closed or any(len(pieces(cut)) != 1 or pieces(cut)[0].interiors for cut in cuts):
        return None
    least = pieces(min(cuts, key=lambda cut: round(cut.area, 4)))[0]
    centre = np.array(least.centroid.coords[0])
    if any(cut.centroid.distance(least.centroid) > 0.05 for cut in cuts):
        return None
    axis, (along, wide) = sides_of(least)
    radii = np.linalg.norm(np.array(least.exterior.coords) - centre, axis=1)
    is_round = bool(least.area > 0.93 * np.pi * radii.max() ** 2)
    if is_round:
        axis, along, wide = np.array([1.0, 0]), 2 * radii.max(), 2 * radii.max()
    elif least.area < 0.95 * along * wide:
        if least.area < 0.95 * least.convex_hull.area or wide < 1.5 * along:
            return None
        wide -= along
    return Post(
        centre, axis, (float(along), float(wide)), is_round, body.bottom, body.top, breadth(cuts[-1], across(axis))
    )


@lru_cache(maxsize=512)
def beam_of(body: Body) -> Beam | None:
    """None unless its sections are rectangles. Blocks that stand on its ends do not count."""
    axis, (width, length) = sides_of(body.hull)
    direction, origin = np.r_[across(axis), 0], np.r_[body.hull.envelope.centroid.coords[0], 0]
    scene, stations = Scene([body.mesh.triangles]), np.linspace(0.01, 0.99, 15) * length
    start, frame = origin - direction * length / 2, np.array([[*axis, 0], [0, 0, 1]])
    if _is_prism(body) and body.hull.area > 0.95 * width * length:
        start[2] = (body.bottom + body.top) / 2
        return Beam(start, direction, length, width, (stations, np.full(len(stations), body.height)))
    cuts = [scene.material(start + direction * station, frame) for station in stations]
    if not body.mesh.closed or any(cut.is_empty or cut.area < 0.9 * cut.envelope.area for cut in cuts[1:-1]):
        return None
    bounds = np.array([(cut if not cut.is_empty else cuts[7]).bounds for cut in cuts])
    top = np.polyval(np.polyfit(stations[2:-2], bounds[2:-2, 3], 1), stations)
    depths = np.minimum(bounds[:, 3], top + 0.1) - bounds[:, 1]
    start[2] = float(np.median((bounds[:, 1] + bounds[:, 3]) / 2))
    return Beam(start, direction, length, float(np.median(bounds[:, 2] - bounds[:, 0])), (stations, depths))
