"""The plan area that walls enclose at any level."""

from collections.abc import Sequence

import numpy as np
import shapely

from .planar import EMPTY, Array, Region, filled, grown, overlap, pieces, solid, union, without
from .scene import Scene
from .sky import Skyline

_PLAN_AXES = np.eye(3)[:2]
_INK = 0.02
_GAPS = (0.6, 2.0, 5.0)  # bridged in turn, so that a room is closed before the recess beside it is considered
_WIDEST_MOUTH = 0.18  # share of a pocket's perimeter that may be open while it still counts as a room


class Enclosure:
    def __init__(self, barriers: Sequence[Array], skyline: Skyline | None, lid: Region = EMPTY) -> None:
        """Without a skyline, walled yards count as enclosed too."""
        self._scene, self._skyline, self._lid = Scene(barriers), skyline, lid
        self._known: dict[int, Region] = {}

    def at(self, level: float) -> Region:
        key = round(level * 20 + 0.137)
        if key not in self._known:
            self._known[key] = self._compute(level)
        return self._known[key]

    def _compute(self, level: float) -> Region:
        lines = self._scene.section(np.array([0, 0, level]), _PLAN_AXES)
        if not len(lines):
            return EMPTY
        inside = solid(union(shapely.buffer(lines, _INK, cap_style="square"))).simplify(1e-3)
        cover = None if self._skyline is None else union([self._skyline.cover(level), self._lid])
        for gap in _GAPS:
            bridged = grown(filled(grown(inside, gap / 2)), -gap / 2)
            walls = grown(inside, 0.01)
            rooms = [pocket for pocket in pieces(without(bridged, inside), 0) if _is_room(pocket, walls, cover)]
            inside = solid(union([inside, *(grown(room, 1e-3) for room in rooms)])).simplify(1e-3)
        return solid(grown(inside, -_INK))


def _is_room(pocket: Region, walls: Region, cover: Region | None) -> bool:
    if pocket.exterior.difference(walls).length > _WIDEST_MOUTH * pocket.exterior.length:
        return False
    return cover is None or pocket.area < 2 or overlap(pocket, cover).area > 0.5 * pocket.area
