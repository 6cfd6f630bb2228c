"""Bodies that pass load on, and where they are in plan and height."""

from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

import numpy as np
import shapely

from ..bodies import Body
from ..faces import plan_points
from ..planar import Array, Region, across, breadth, extent, grown, main_axis, pieces
from ..tolerances import NOISE
from .members import Member


class Duty(StrEnum):
    DECK = "slab"
    BEAM = "beam"
    COLUMN = "column"
    BRACE = "brace"
    WALL = "wall"
    FOUNDATION = "foundation"


@dataclass(frozen=True, eq=False)
class Carrier:
    body: Body
    duty: Duty
    member: Member | None = None
    bearing: bool = True  # a partition or infill wall carries only itself, unless nothing else will
    spans_one_way: bool = False  # a deck of sheet, boards or joists

    @cached_property
    def plan(self) -> Region:
        return self.body.hull if self.is_straight else self.body.plan

    @property
    def is_straight(self) -> bool:
        return self.member is not None and self.member.flaw != "it is curved or cranked"

    @cached_property
    def half_width(self) -> float:
        """From the spine to the side."""
        if self.duty is Duty.COLUMN:
            return float(shapely.minimum_bounding_radius(self.plan))
        width = breadth(self.plan, across(main_axis(self.plan)))
        return width / 2 if self.spine.geom_type == "LineString" else 0.0

    @cached_property
    def spine(self) -> Region:
        """The line in plan along which a beam or wall bears; the outline of one that is bent."""
        if self.member and self.is_straight:
            return shapely.LineString(self.member.point(np.array([0, self.member.length]))[:, :2])
        along = main_axis(self.plan)
        (first, last), sides = extent(self.plan, along), extent(self.plan, across(along))
        if (
            sides[1] - sides[0] < 0.9 - NOISE
            and (last - first) * (sides[1] - sides[0]) < 1.6 * self.plan.convex_hull.area
        ):
            return shapely.LineString(np.outer([first, last], along) + np.mean(sides) * across(along))
        return shapely.MultiLineString([ring.coords for p in pieces(self.plan) for ring in (p.exterior, *p.interiors)])

    @cached_property
    def core(self) -> Region:
        """The plan less its very edge."""
        core = grown(self.plan, -0.002)
        return self.plan if core.is_empty else core

    def levels(self, points: Array) -> tuple[Array, Array]:
        """The underside and the top at the spot of the body that is nearest in plan to each point."""
        body, member = self.body, self.member
        if member and self.is_straight and not member.is_upright:
            centre, half = member.box
            run = member.axes[0, :2] @ member.axes[0, :2]
            stations = np.clip((points - centre[:2]) @ member.axes[0, :2] / run, -half[0], half[0])
            middle, reach = centre[2] + stations * member.axes[0, 2], half[1:] @ np.abs(member.axes[1:, 2]) / run
            return np.maximum(middle - reach, body.bottom), np.minimum(middle + reach, body.top)
        low, high = np.full(len(points), body.bottom), np.full(len(points), body.top)
        if (member and member.is_upright) or self._is_prism or not len(points):
            return low, high
        nearest = shapely.get_coordinates(shapely.shortest_line(self.core, shapely.points(points)))[::2]
        if self._tilt is not None:
            normal, (under, over) = self._tilt
            low, high = ((offset - nearest @ normal[:2]) / normal[2] for offset in (under, over))
            return np.maximum(low, body.bottom), np.minimum(high, body.top)
        hits = _heights(body.mesh.triangles[np.abs(body.mesh.normals[:, 2]) > 1e-3], nearest)
        found = ~np.isnan(hits).all(axis=1)
        low[found], high[found] = np.nanmin(hits[found], axis=1), np.nanmax(hits[found], axis=1)
        return low, high

    @cached_property
    def highest_underside(self) -> float:
        """No underside that `levels` gives is higher."""
        body, member = self.body, self.member
        if member and self.is_straight and not member.is_upright:
            return (
                body.top if abs(member.axes[0, 2]) > 1e-6 else float(self.levels(member.start[None, :2])[0][0]) + NOISE
            )
        if (member and member.is_upright) or self._is_prism:
            return body.bottom
        falling = body.mesh.triangles[body.mesh.normals[:, 2] < -1e-3, :, 2]
        return float(falling.max()) if body.mesh.closed and len(falling) else body.top

    @cached_property
    def solidity(self) -> float:
        """How much of the space between its underside and its top is material."""
        if self.member:
            section = self.member.section
            return min(
                section.area / (self.plan.area if self.member.is_upright else section.width * section.depth), 1.0
            )
        low, high = self.levels(plan_points(self.plan))
        return min(self.body.mesh.volume / max(self.plan.area * float((high - low).mean()), 1e-9), 1.0)

    @cached_property
    def _tilt(self) -> tuple[Array, tuple[float, float]] | None:
        """Of a sloping deck with one flat top: its normal, and the planes that it lies between, ribs and all."""
        mesh = self.body.mesh
        tops = mesh.planes(mesh.normals[:, 2] > 0.5) if self.duty is Duty.DECK and mesh.closed else []
        top = max(tops, key=lambda faces: mesh.areas[faces].sum(), default=None)
        if top is None or mesh.areas[top] @ mesh.normals[top, 2] < 0.9 * self.plan.area:
            return None
        offsets = mesh.vertices @ (normal := mesh.normals[top[mesh.areas[top].argmax()]])
        under, over = float(offsets.min()), float(offsets.max())
        return (normal, (under, over)) if over - under < self.body.sizes[2] + 0.02 and over - under < 1.2 else None

    @cached_property
    def _is_prism(self) -> bool:
        """Level above and below. A ribbed plank counts, since it bears on its ribs."""
        if self.duty is Duty.DECK and self.body.is_level_deck and self.body.height < self.body.sizes[2] + 0.02 - NOISE:
            return True
        heights = self.body.mesh.vertices[:, 2]
        return bool(np.minimum(heights - self.body.bottom, self.body.top - heights).max() < 0.005 - NOISE)


def _heights(triangles: Array, points: Array) -> Array:
    """The height of each triangle over each point; NaN where it is not over it."""
    if not len(triangles):
        return np.full((len(points), 1), np.nan)
    first, second = triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0]
    x, y = (points[:, None] - triangles[:, 0, :2]).transpose(2, 0, 1)
    determinant = first[:, 0] * second[:, 1] - first[:, 1] * second[:, 0]
    u, v = (x * second[:, 1] - y * second[:, 0]) / determinant, (y * first[:, 0] - x * first[:, 1]) / determinant
    within = (u > -1e-6) & (v > -1e-6) & (u + v < 1 + 1e-6)
    return np.where(within, triangles[:, 0, 2] + u * first[:, 2] + v * second[:, 2], np.nan)


def spaced(line: Region, spacing: float) -> Array:
    """Points in the middles of equal stretches of each part of a line."""
    found = [np.empty((0, 2))]
    for part in [line] if isinstance(line, shapely.LineString) else shapely.get_parts(line):
        if part.length > 0:
            count = max(int(np.ceil(part.length / spacing - 1e-3)), 1)
            shares = (np.arange(count) + 0.5) / count
            found.append(shapely.get_coordinates(shapely.line_interpolate_point(part, shares, normalized=True)))
    return np.concatenate(found)
