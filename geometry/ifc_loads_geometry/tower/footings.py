"""The pads or the raft under a tower's feet."""

from collections.abc import Sequence

import numpy as np
import shapely

from ..bodies import Body
from ..planar import Array, Region, across, extent, from_triangles, main_axis
from .records import Footing

_CELLS = 70


def find_footings(below: Sequence[Body], feet: Array) -> tuple[Footing, ...]:
    piles = [body for body in below if body.height > 4 * body.hull.area**0.5 and body.top < feet[:, 2].min() - 0.4]
    blocks, supports = [body for body in below if body not in piles], dict[Body, list[int]]()
    for number, foot in enumerate(feet):
        under = [body for body in blocks if body.hull.distance(shapely.Point(foot[:2])) < 0.1]
        if under:
            supports.setdefault(min(under, key=lambda body: round(body.bottom, 2)), []).append(number)
    found = []
    for pad, own in supports.items():
        above = [b for b in blocks if b not in supports and pad.hull.buffer(0.01).contains(b.hull) and b.top > pad.top]
        sole = (pad.mesh.normals[:, 2] < -0.99) & (pad.mesh.triangles[:, :, 2].max(axis=1) < pad.bottom + 0.02)
        base = from_triangles(pad.mesh.triangles[sole, :, :2])
        is_piled = any(pad.hull.intersects(pile.hull) for pile in piles) or pad.height > 4 * pad.hull.area**0.5
        found.append(Footing((pad, *above), pad.hull if base.is_empty else base, tuple(own), is_piled))
    return tuple(found)


def cells(base: Region) -> tuple[Array, Array, Array]:
    """Points that stand for equal parts of a base, their areas, and its corners; all from its centroid."""
    axes = np.array([axis := main_axis(base), across(axis)])
    x, y = (np.interp(np.arange(_CELLS) + 0.5, [0, _CELLS], extent(base, one)) for one in axes)
    points = np.stack(np.meshgrid(x, y), axis=-1).reshape(-1, 2) @ axes
    points, centre = points[shapely.contains_xy(base, *points.T)], np.array(base.centroid.coords[0])
    return points - centre, np.full(len(points), base.area / len(points)), shapely.get_coordinates(base) - centre
