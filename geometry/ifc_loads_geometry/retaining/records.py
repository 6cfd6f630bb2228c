"""What the survey of a retaining wall returns."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cached_property
from math import atan2

import numpy as np
import shapely
from shapely.affinity import scale

from ..bodies import Body
from ..planar import Array, Region, edges
from ..structure.sections import runs_at


class WallPart(StrEnum):
    WALL = "retaining-wall"
    BASE = "wall-base"
    COUNTERFORT = "counterfort"
    PILE = "retaining-pile"
    ANCHOR = "anchor"
    CAPPING = "capping"
    SLOPE = "slope"


@dataclass(frozen=True, eq=False)
class Wall:
    """Plates that stand on one another or between the same piles, with all that belongs to them."""

    parts: Mapping[Body, WallPart]

    def bodies(self, *parts: WallPart) -> list[Body]:
        return [body for body, part in self.parts.items() if part in parts]


@dataclass(frozen=True, eq=False)
class Rib:
    """A counterfort, with the outline of the whole wall where it stands."""

    outline: Region
    thickness: float
    spacing: float


@dataclass(frozen=True, eq=False)
class Cut:
    """A section in (x, z), with x along `way` from `origin`. `pieces` are the outlines of its bodies."""

    origin: Array
    way: Array
    pieces: Mapping[Body, Region]
    rib: Rib | None = None

    def turned(self) -> "Cut":
        def mirrored(region: Region) -> Region:
            return scale(region, -1, 1, origin=(0, 0))

        rib = self.rib and replace(self.rib, outline=mirrored(self.rib.outline))
        return Cut(self.origin, -self.way, {body: mirrored(piece) for body, piece in self.pieces.items()}, rib)

    def x(self, points: Array) -> Array:
        return (points[..., :2] - self.origin) @ self.way

    def plan(self, x: Array) -> Array:
        return self.origin + np.outer(x, self.way)

    @cached_property
    def outline(self) -> Region:
        """Hairline gaps between its bodies are closed."""
        whole = shapely.union_all([piece.buffer(2e-3, join_style="mitre") for piece in self.pieces.values()])
        return whole.buffer(-2e-3, join_style="mitre").simplify(1e-4)

    @property
    def top(self) -> float:
        return float(self.outline.bounds[3])

    def faces_at(self, z: float) -> tuple[float, float]:
        """The front and the back."""
        runs = runs_at(self.outline, float(np.clip(z, self.outline.bounds[1] + 1e-4, self.top - 1e-4)))
        return (runs[0][0], runs[-1][1]) if runs else self.outline.bounds[::2]

    @cached_property
    def base(self) -> tuple[Array, Array]:
        """The toe and the heel: the outer ends of what faces down near the bottom."""
        bottom = self.outline.bounds[1]
        under = [
            point
            for start, end, normal in edges(self.outline, holes=False)
            if normal[1] < -0.93 and max(start[1], end[1]) < bottom + 0.4 * (self.top - bottom)
            for point in (start, end)
        ]
        points = np.array(under or [np.array([x, bottom]) for x in self.faces_at(bottom + 0.05)])
        return points[np.argmin(points[:, 0])], points[np.argmax(points[:, 0])]

    @property
    def tilt(self) -> float:
        """Of the base, in radians; positive where the heel is lower than the toe."""
        toe, heel = self.base
        return atan2(toe[1] - heel[1], heel[0] - toe[0])

    def body_at(self, point: Array) -> Body:
        return min(self.pieces, key=lambda body: self.pieces[body].distance(shapely.Point(point)))

    @cached_property
    def shoulder(self) -> float:
        """The level where the stem leaves a base slab or a toe; that of the base if it has none."""
        low = float(max(self.base[0][1], self.base[1][1]))
        levels = np.unique(np.round(shapely.get_coordinates(self.outline)[:, 1], 3))
        stem = np.array([self.faces_at(low + share * (self.top - low)) for share in (0.45, 0.8)])
        for z in levels[(levels > low + 0.02) & (levels < low + 0.4 * (self.top - low))][::-1]:
            straight = stem[0] + (stem[0] - stem[1]) * (0.45 - (z - 0.1 - low) / (self.top - low)) / 0.35
            if np.ptp(self.faces_at(z - 0.1)) > np.ptp(straight) + 0.15:
                return float(z)
        return low

    @property
    def projections(self) -> tuple[float, float]:
        """Of the base beyond the stem, in front and behind."""
        front, back = self.faces_at(self.shoulder + 0.005)
        return float(front - self.base[0][0]), float(self.base[1][0] - back)

    @property
    def is_slender(self) -> bool:
        """A stem on a slab, as against a mass."""
        width = self.base[1][0] - self.base[0][0]
        return bool(
            np.ptp(self.faces_at(self.shoulder + 0.25 * (self.top - self.shoulder))) < 0.33 * width
            and sum(self.projections) > 0.4 * width
        )
