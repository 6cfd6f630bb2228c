"""Cuts girders and slabs into the lines of a grillage, and measures their sections."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import shapely

from ..bodies import Body
from ..planar import Array, Region, pieces, solid
from ..scene import Scene
from ..solids import slice_area
from .profiles import Profile, narrowest, profile_of
from .records import SEGMENTS, Line, Stretch

_ACROSS = np.array([[0.0, 1, 0], [0, 0, 1]])
_STRIP = 1.25  # m; about how wide the strips of a solid slab are


class Cutter:
    """Sections across the bridge, in (t, z)."""

    def __init__(self) -> None:
        self._scenes: dict[Body, Scene] = {}
        self._cuts: dict[tuple[Body, float], Region] = {}

    def __call__(self, bodies: Sequence[Body], s: float) -> Region:
        found = [
            self._cut(body, round(s, 3) + 1e-4) for body in bodies if body.hull.bounds[0] < s < body.hull.bounds[2]
        ]
        return found[0] if len(found) == 1 else solid(shapely.union_all(found, grid_size=1e-5))

    def _cut(self, body: Body, s: float) -> Region:
        if (body, s) not in self._cuts:
            scene = self._scenes.get(body) or self._scenes.setdefault(body, Scene([body.mesh.triangles]))
            self._cuts[body, s] = solid(scene.material(np.array([s, 0, 0]), _ACROSS))
        return self._cuts[body, s]


def slimmest(bodies: Sequence[Body], stations: Sequence[float]) -> float:
    """Of these stations the one with least material, so that a diaphragm is not taken for the section."""
    return min(stations, key=lambda s: round(sum(slice_area(body.mesh, s) for body in bodies), 4) or np.inf)


def axes_of(outline: Region) -> tuple[list[float], bool]:
    """Where the lines of one girder's section lie, and whether they are strips of a slab."""
    _, low, _, high = outline.bounds
    _, webs = narrowest(outline)
    if not webs:
        return [outline.centroid.x], False
    first, last, depth = webs[0][0], webs[-1][1], high - low
    cells = sum(len(part.interiors) for part in pieces(outline))
    if len(webs) == 1 and last - first > max(2.0, 2.5 * depth):
        count = int(np.clip(round((last - first) / _STRIP), 2, 14))
        return (first + (np.arange(count) + 0.5) * (last - first) / count).tolist(), True
    if cells and (cells < 3 or depth > 1.25):
        return [(first + last) / 2], False
    return [(start + end) / 2 for start, end in webs], bool(cells)


def line_of(
    t: float, strip: Stretch, bodies: Sequence[Body], decks: Sequence[Body], supports: Array, in_slab: bool, cut: Cutter
) -> Line | None:
    """None if a section cannot be cut, as from an open or broken solid."""
    window = shapely.box(strip[0], -1e4, strip[1], 1e4)
    over = [deck for deck in decks if deck.hull.bounds[1] < strip[1] and deck.hull.bounds[3] > strip[0]]
    whole: list[Profile] = []
    alone: list[Profile] = []
    for first, last in pairwise(supports):
        near, clear = min(0.3, (last - first) / 20), min(1.5, (last - first) / SEGMENTS)
        for n, s in enumerate(np.linspace(first, last, SEGMENTS + 1)):
            offsets = (near, clear) if n == 0 else (-near, -clear) if n == SEGMENTS else (-near, near)
            at = slimmest(bodies, [s + offset for offset in offsets])
            girder = solid(cut(bodies, at).intersection(window))
            if girder.is_empty:
                return None
            alone.append(profile_of(girder, in_slab))
            if decks:
                joined = shapely.union(girder, cut(over, at).intersection(window), grid_size=1e-5)
                whole.append(profile_of(solid(joined), in_slab))

    def by_span(profiles: list[Profile]) -> tuple[tuple[Profile, ...], ...]:
        return tuple(tuple(profiles[n : n + SEGMENTS + 1]) for n in range(0, len(profiles), SEGMENTS + 1))

    return Line(t, strip, tuple(bodies), supports, by_span(whole or alone), by_span(alone) if whole else None)
