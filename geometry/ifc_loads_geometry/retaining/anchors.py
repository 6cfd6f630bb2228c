"""The anchors of a wall, in rows."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import degrees

import numpy as np
import shapely

from ..bodies import Body
from ..planar import Array, across, extent
from .cuts import spacing
from .records import Cut, Wall, WallPart

_SAME_ROW = 0.5  # m


@dataclass(frozen=True, eq=False)
class Tie:
    """`spacing` is the length of wall that it holds."""

    body: Body
    head: Array
    tip: Array
    row: int
    spacing: float

    @property
    def length(self) -> float:
        return float(np.linalg.norm(self.tip - self.head))

    @property
    def inclination(self) -> float:
        return degrees(np.arcsin((self.head[2] - self.tip[2]) / self.length))

    def at(self, cut: Cut, along: float) -> Array:
        """A point on it in a section's (x, z)."""
        point = self.head + (self.tip - self.head) * along / self.length
        return np.array([cut.x(point), point[2]])


def ties(wall: Wall) -> list[Tie]:
    plan = shapely.GeometryCollection([body.hull for body in wall.bodies(WallPart.WALL, WallPart.PILE)])
    ends = {
        body: sorted(_ends(body), key=lambda end: plan.distance(shapely.Point(end[:2])))
        for body in wall.bodies(WallPart.ANCHOR)
    }
    bodies = sorted(ends, key=lambda body: -ends[body][0][2])
    heads = np.array([ends[body][0] for body in bodies]).reshape(-1, 3)
    rows, found = np.r_[0, np.cumsum(-np.diff(heads[:, 2]) > _SAME_ROW)][: len(bodies)], []
    for body, row in zip(bodies, rows.tolist(), strict=True):
        head, tip = ends[body]
        along = across((tip - head)[:2] / np.linalg.norm((tip - head)[:2]))
        found.append(Tie(body, head, tip, row, spacing(head[:2], heads[rows == row, :2], along, extent(plan, along))))
    return found


def _ends(body: Body) -> list[Array]:
    centre = (body.mesh.vertices @ body.axes.T).min(axis=0) + (body.mesh.vertices @ body.axes.T).max(axis=0)
    return [centre / 2 @ body.axes + sense * body.sizes[0] / 2 * body.axes[0] for sense in (1, -1)]


def ties_at(all_ties: Sequence[Tie], cut: Cut) -> list[Tie]:
    """The nearest of each row that reaches the section, from the top."""

    def aside(tie: Tie) -> float:
        return abs(float((tie.head[:2] - cut.origin) @ across(cut.way)))

    nearest = (
        min((tie for tie in all_ties if tie.row == row), key=aside) for row in sorted({tie.row for tie in all_ties})
    )
    return [tie for tie in nearest if aside(tie) <= tie.spacing + 0.05]
