"""Extrusions of profiles with straight edges."""

import math
from contextlib import suppress
from typing import Any

import numpy as np

from ifc_loads_geometry.planar import Array

from .pieces import FINEST, DeclinedError, Piece, require
from .placements import Placements, direction
from .polygons import triangulate

_ENDLESS = 100.0  # m each way, as the kernel takes it
Loop = tuple[tuple[float, ...], ...]


class Extrusions:
    def __init__(self, metres: float, placements: Placements) -> None:
        self._metres, self._placements = metres, placements
        self._prisms: dict[tuple[Loop, ...], tuple[Array, Array, float]] = {}
        self._outlines: dict[int, tuple[Loop, ...]] = {}

    def is_straight(self, solid: Any) -> bool:
        return bool(self._outline(solid[0]))

    def _outline(self, profile: Any) -> tuple[Loop, ...]:
        number = profile.id()
        if number not in self._outlines:
            self._outlines[number] = ()
            with suppress(DeclinedError):
                self._outlines[number] = _loops(profile)
        return self._outlines[number]

    def piece(self, solid: Any) -> Piece:
        profile = solid[0]
        loops = self._outline(profile)
        require(loops and profile[0] == "AREA", "a-curved-or-open-profile")
        base, faces, thickness = self._prism(loops)
        if profile.is_a("IfcParameterizedProfileDef") and profile[2] is not None:
            require(profile[2].is_a() == "IfcAxis2Placement2D", "a-profile-placed-in-space")
            base = _moved(base, self._placements.of_axes(profile[2]))
        way = np.array(direction(solid[2], (0.0, 0.0, 0.0))) * (solid[3] * self._metres)
        require(solid[3] > 0 and abs(way[2]) > FINEST, "no-depth")
        vertices = np.concatenate([base, base + way])
        if solid[1] is not None:
            vertices = _moved(vertices, self._placements.of_axes(solid[1]))
        stout = min(thickness, abs(way[2])) * abs(way[2]) > 2 * FINEST * solid[3] * self._metres
        return Piece(vertices, faces if way[2] > 0 else faces[:, ::-1], bool(stout))

    def endless(self, curve: Any, axes: Any) -> Piece:
        """The prism that bounds a half-space."""
        base, faces, _ = self._prism((tuple(point[:2] for point in _closed(curve)),))
        reach = np.array([0.0, 0.0, _ENDLESS])
        return Piece(np.concatenate([base - reach, base + reach]), faces).moved(self._placements.of_axes(axes))

    def _prism(self, loops: tuple[Loop, ...]) -> tuple[Array, Array, float]:
        if loops not in self._prisms:
            self._prisms[loops] = _prism(loops, self._metres)
        return self._prisms[loops]


def _moved(points: Array, matrix: Array) -> Array:
    return points @ matrix[:3, :3].T + matrix[:3, 3]


def _prism(loops: tuple[Loop, ...], metres: float) -> tuple[Array, Array, float]:
    """The base's points, the faces of a prism that rises from it, and its area over its perimeter."""
    points, rings, area, perimeter = list[tuple[float, float, float]](), list[list[int]](), 0.0, 0.0
    for loop in loops:
        plan = [(x * metres, y * metres) for x, y in loop]
        edges = list(zip(plan, [*plan[1:], plan[0]], strict=True))
        lengths = [math.dist(*edge) for edge in edges]
        require(len(plan) > 2 and min(lengths) > FINEST, "a-very-short-edge")
        x0, y0 = plan[0]
        signed = sum((a[0] - x0) * (b[1] - y0) - (a[1] - y0) * (b[0] - x0) for a, b in edges) / 2
        ring = list(range(len(points), len(points) + len(plan)))
        area, perimeter = area + (-abs(signed) if rings else abs(signed)), perimeter + sum(lengths)
        rings.append(ring if (signed > 0) == (not rings) else ring[::-1])
        points += [(x, y, 0.0) for x, y in plan]
    base, top = np.array(points), len(points)
    cap = triangulate(base, [rings])
    sides = [
        triangle
        for ring in rings
        for a, b in zip(ring, [*ring[1:], ring[0]], strict=True)
        for triangle in ((a, b, b + top), (a, b + top, a + top))
    ]
    return base, np.concatenate([sides, cap[:, ::-1], cap + top]), area / perimeter


def _loops(profile: Any) -> tuple[Loop, ...]:
    kind = profile.is_a()
    if kind == "IfcRectangleProfileDef":
        return (_rectangle(profile[3], profile[4]),)
    if kind == "IfcRectangleHollowProfileDef":
        width, depth, wall = profile[3], profile[4], profile[5]
        require(not profile[6] and not profile[7] and wall > 0, "rounded-corners")
        return _rectangle(width, depth), _rectangle(width - 2 * wall, depth - 2 * wall)
    if kind == "IfcArbitraryProfileDefWithVoids":
        return tuple(_closed(curve) for curve in (profile[2], *profile[3]))
    require(kind == "IfcArbitraryClosedProfileDef", kind)
    return (_closed(profile[2]),)


def _rectangle(width: float, depth: float) -> Loop:
    require(width > 0 and depth > 0, "no-area")
    x, y = width / 2, depth / 2
    return (-x, -y), (x, -y), (x, y), (-x, y)


def _closed(curve: Any) -> Loop:
    points = _points(curve)
    require(math.dist(points[0], points[-1]) < 1e-9, "an-outline-that-does-not-close")
    return tuple(points[:-1])


def _points(curve: Any) -> list[tuple[float, ...]]:
    kind = curve.is_a()
    if kind == "IfcPolyline":
        return [point[0] for point in curve[0]]
    if kind == "IfcIndexedPolyCurve":
        listed = dict(enumerate(curve[0][0], 1))
        require(all(segment.is_a() == "IfcLineIndex" for segment in curve[1] or ()), "an-arc")
        runs = [[listed[index] for index in segment[0]] for segment in curve[1] or ()] or [list(listed.values())]
    else:
        require(kind == "IfcCompositeCurve", "an-arc")
        runs = [_points(segment[2])[:: 1 if segment[1] else -1] for segment in curve[0]]
    points = runs[0]
    for run in runs[1:]:
        require(math.dist(points[-1], run[0]) < 1e-9, "a-gap-in-an-outline")
        points += run[1:]
    return points
