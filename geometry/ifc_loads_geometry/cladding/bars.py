"""The pieces of a curtain wall's frame."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from ..bodies import Body
from ..planar import Array
from ..scene import UP, Scene
from ..structure.sections import Section, section_of

_FULLEST = 0.6  # of its outline, for a section that is drawn with its real walls
_SHARED = 0.1  # of a section and of a length, for bars that are drawn through each other


@dataclass(frozen=True, eq=False)
class Bar:
    """`axes` run along it (upwards, if it stands), across it in the wall, and through the wall."""

    body: Body
    centre: Array
    axes: Array
    sizes: Array

    @property
    def length(self) -> float:
        return float(self.sizes[0])

    @property
    def is_upright(self) -> bool:
        return bool(self.axes[0, 2] > 0.9)

    @property
    def ends(self) -> Array:
        return self.centre + np.outer([-0.5, 0.5], self.axes[0] * self.length)


def measure_bar(body: Body, normal: Array) -> Bar | None:
    """None unless it runs straight up or straight along the wall that has this normal."""
    side = np.cross(UP, normal)
    side /= np.linalg.norm(side)
    axes = np.array([side, np.cross(normal, side), normal])
    local = body.mesh.vertices @ axes.T
    sizes, centre = np.round(np.ptp(local, axis=0), 5), (local.min(axis=0) + local.max(axis=0)) / 2 @ axes
    order = [1, 0, 2] if sizes[1] > sizes[0] else [0, 1, 2]
    if sizes[order[1]] > 1.5 * body.sizes[1] or sizes[2] > 0.6:
        return None
    return Bar(body, centre, axes[order], sizes[order])


def coinciding(bars: Sequence[Bar]) -> list[tuple[int, int]]:
    """The ids of upright bars that are drawn through each other, in both orders."""
    if not bars:
        return []
    hulls = np.array([bar.body.hull for bar in bars])
    bottoms, tops = np.array([[bar.body.bottom, bar.body.top] for bar in bars]).T
    a, b = shapely.STRtree(hulls).query(hulls)
    heights = np.minimum(tops[a], tops[b]) - np.maximum(bottoms[a], bottoms[b])
    level = (a != b) & (heights > _SHARED * np.minimum((tops - bottoms)[a], (tops - bottoms)[b]))
    a, b, areas = a[level], b[level], shapely.area(hulls)
    through = shapely.area(shapely.intersection(hulls[a], hulls[b])) > _SHARED * np.minimum(areas[a], areas[b])
    return [(bars[m].body.id, bars[n].body.id) for m, n in zip(a[through].tolist(), b[through].tolist(), strict=True)]


def hollow_section(bar: Bar) -> Section | None:
    """With its depth through the wall. None for a solid bar, an open profile, and one that varies or is in parts."""
    mesh = bar.body.mesh
    if not mesh.closed or mesh.volume > _FULLEST * np.prod(bar.sizes):
        return None
    outline = Scene([mesh.triangles]).material(bar.centre, bar.axes[1:])
    if outline.geom_type != "Polygon" or outline.is_empty or not outline.interiors:
        return None
    closed_in = sum(ring.convex_hull.area for ring in outline.interiors)
    if closed_in < outline.area / 2 or abs(outline.area * bar.length - mesh.volume) > 0.15 * mesh.volume:
        return None
    return section_of(outline)
