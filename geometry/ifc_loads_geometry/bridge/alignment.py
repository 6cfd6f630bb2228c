"""The axis of a bridge in plan: a straight line or an arc."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from ..bodies import Body
from ..meshes import Mesh
from ..planar import Array, Region, across, breadth, closed, edges, extent, pieces, union

_STRAIGHT = 0.15  # m; a smaller rise of the arc is no curve


@dataclass(frozen=True, eq=False)
class Alignment:
    """A positive curvature turns to the left."""

    origin: Array
    direction: Array
    curvature: float = 0.0

    def local(self, points: Array) -> Array:
        offsets = points[:, :2] - self.origin
        s, t, k = offsets @ self.direction, offsets @ across(self.direction), self.curvature
        if k:
            s, t = np.arctan2(k * s, 1 - k * t) / k, (1 - np.hypot(k * s, 1 - k * t)) / k
        return np.column_stack([s, t, points[:, 2:]])

    def world(self, points: Array) -> Array:
        s, t, k = points[:, 0], points[:, 1], self.curvature
        if k:
            s, t = (1 / k - t) * np.sin(k * s), 1 / k - (1 / k - t) * np.cos(k * s)
        plan = self.origin + np.outer(s, self.direction) + np.outer(t, across(self.direction))
        return np.column_stack([plan, points[:, 2:]])

    def tangents(self, s: Array) -> Array:
        turn = self.curvature * s
        return np.outer(np.cos(turn), self.direction) + np.outer(np.sin(turn), across(self.direction))

    def unrolled(self, body: Body) -> Body:
        return replace(body, mesh=Mesh(self.local(body.mesh.vertices), body.mesh.faces, body.mesh.closed))


def alignments(bodies: Sequence[Body]) -> Iterator[Alignment]:
    """The likeliest first. A deck that is not clearly longer than wide may span either way."""
    plan = max(
        pieces(closed(union(body.plan for body in _topmost(bodies)), 1.0)), key=lambda part: part.area, default=None
    )
    if plan is None:
        return
    centre, hull = np.array(plan.centroid.coords[0]), plan.convex_hull.simplify(0.02)
    sides = [(end - start) / np.linalg.norm(end - start) for start, end, _ in edges(hull)]
    if not sides:
        return
    first = min(sides, key=lambda side: breadth(hull, across(side)))
    yield _fitted(plan, centre, _forwards(first))
    lengths = [
        np.linalg.norm(end - start) * (abs(across(first) @ (end - start)) > 0.5) for start, end, _ in edges(hull)
    ]
    if breadth(plan, first) < 3.5 * breadth(plan, across(first)):
        yield Alignment(centre, _forwards(sides[int(np.argmax(lengths))]))


def _topmost(bodies: Sequence[Body]) -> list[Body]:
    """The larger bodies in plan, less those that lie well under another, such as footings."""
    largest, large = 0.0, []
    for body in sorted(bodies, key=lambda body: -body.hull.area):
        if body.hull.area > 0.05 * largest:  # a true plan is slow to find, and never larger than the hull
            largest = max(largest, body.plan.area)
            large.append(body)
    large = [body for body in large if body.plan.area > 0.05 * largest]
    return [
        b
        for b in large
        if not any(o.top > b.top + 1 and o.plan.intersection(b.plan).area > 0.1 * b.plan.area for o in large)
    ]


def _forwards(direction: Array) -> Array:
    """Towards growing x, or growing y for a bridge that runs more nearly that way."""
    return direction * np.sign(direction[int(abs(direction[1]) > abs(direction[0]) + 1e-6)])


def _fitted(plan: Region, centre: Array, direction: Array) -> Alignment:
    straight, (first, last), side = Alignment(centre, direction), extent(plan, direction), across(direction)
    margin = max(0.1 * (last - first), 0.7 * plan.area / (last - first))  # skew ends would bend the fit
    if last - first < 3 * margin:
        return straight
    reach = breadth(plan, side) + abs(centre @ side)
    cuts = [
        plan.intersection(shapely.LineString([s * direction - reach * side, s * direction + reach * side]))
        for s in np.linspace(first + margin, last - margin, 15)
    ]
    points = np.array([shapely.get_coordinates(cut.envelope.centroid)[0] for cut in cuts]) - centre
    if np.ptp(points @ side) < _STRAIGHT / 3:
        return straight
    x, y, constant = np.linalg.lstsq(np.column_stack([2 * points, np.ones(15)]), (points**2).sum(axis=1), rcond=None)[0]
    pole, radius = np.array([x, y]), np.sqrt(max(constant + x**2 + y**2, 1e-9))
    rise = (last - first) ** 2 / (8 * radius)
    if rise < _STRAIGHT or np.abs(np.linalg.norm(points - pole, axis=1) - radius).max() > min(0.15, rise / 10):
        return straight
    inward = (pole - points[7]) / np.linalg.norm(pole - points[7])
    tangent = across(inward) * np.sign(across(inward) @ direction)
    return Alignment(centre + pole - radius * inward, tangent, float(np.sign(across(tangent) @ inward) / radius))
