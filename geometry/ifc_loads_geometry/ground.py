"""Where the ground is. The lowest point of a model seldom is."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
import shapely

from .bodies import Body, Form, Kind
from .nearness import nearest
from .planar import Array, Region, filled, grown
from .scene import UP, Scene
from .tolerances import HEADROOM

GroundSource = Literal["given", "terrain", "storey", "door", "geometry"]


@dataclass(frozen=True)
class Levels:
    """What the model and the user say about levels."""

    given: float | None = None
    datum: float | None = None  # the storey that looks like the ground
    storeys: tuple[float, ...] = ()


class Ground:
    def __init__(self, terrain: Sequence[Body], bodies: Sequence[Body], levels: Levels) -> None:
        self._terrain = Scene([body.mesh.triangles for body in terrain]) if terrain and levels.given is None else None
        self.level, self.source = _without_terrain(bodies, levels)
        self._top = max(body.top for body in bodies)

    def at(self, points: Array) -> Array:
        """The terrain's height; off its edge or in a hole cut for the building, that of its nearest point."""
        if self._terrain is None or not len(points):
            return np.full(len(points), self.level)
        vertices = self._terrain.triangles.reshape(-1, 3)
        sky = vertices[:, 2].max() + 1

        def surface(plan: Array) -> Array:
            assert self._terrain is not None
            return sky - self._terrain.cast(np.column_stack([plan, np.full(len(plan), sky)]), -UP)[0]

        heights = surface(points)
        if (missed := np.isinf(heights)).any():
            spots = self._terrain.triangles.mean(axis=1)[:, :2]
            corners = self._terrain.triangles[:, :, :2] * 0.98 + spots[:, None] * 0.02
            spots = np.concatenate([spots, corners.reshape(-1, 2)])
            tops = surface(spots)
            spots, tops = spots[np.isfinite(tops)], tops[np.isfinite(tops)]
            if len(spots):
                distances, index = nearest(spots, points[missed])
                heights[missed] = np.where(distances < 60, tops[index], np.inf)[:, 0]
        return np.where(np.isfinite(heights) & (heights < self._top - HEADROOM), heights, self.level)

    def beside(self, plan: Region, lowest: float) -> float:
        """The ground at a surface's edge: paving on the high side of a slope is not a roof."""
        if self._terrain is None:
            return lowest
        return max(lowest, float(np.median(self.at(shapely.get_coordinates(plan.convex_hull.segmentize(1.0))))))

    def around(self, plan: Region) -> tuple[float, GroundSource]:
        """The ground beside a building: on a slope the low side, which gives the greater height."""
        if self._terrain is None:
            return self.level, self.source
        ring = grown(filled(plan), 1.5).convex_hull.exterior
        points = shapely.get_coordinates(shapely.line_interpolate_point(ring, np.arange(200) / 200, normalized=True))
        return float(np.percentile(self.at(points), 10)), "terrain"


def _without_terrain(bodies: Sequence[Body], levels: Levels) -> tuple[float, GroundSource]:
    if levels.given is not None:
        return levels.given, "given"
    lowest, highest = min(body.bottom for body in bodies), max(body.top for body in bodies)
    standing = [body for body in bodies if body.kind is not Kind.FOUNDATION and body.height > HEADROOM]
    walls = [body for body in standing if body.form is Form.UPRIGHT]
    posts = [body for body in standing if body.form is Form.BAR and abs(body.axes[0, 2]) > 0.9]
    if levels.datum is not None and levels.datum < highest - HEADROOM:
        upper_storeys_only = sum(level < lowest - HEADROOM for level in levels.storeys) >= 2 or not (walls or posts)
        if lowest < levels.datum + HEADROOM or upper_storeys_only:
            return levels.datum, "storey"
    feet = [min(body.bottom for body in group) for group in (walls, posts) if group]
    decks = [body for body in bodies if body.is_level_deck]
    largest = max((deck.hull.area for deck in decks), default=0.0)
    floor = min((deck.top for deck in decks if deck.hull.area >= 0.25 * largest), default=np.inf)
    if not feet:
        return lowest, "geometry"
    # Walls start at or just under the lowest floor; posts may go on below it as piles.
    return (floor if floor < feet[0] + HEADROOM else min(feet)), "geometry"
