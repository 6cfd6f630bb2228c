"""The plan area that walls enclose at any level."""

from collections.abc import Sequence

import numpy as np
import shapely

from .memo import remembered
from .planar import EMPTY, Array, Region, filled, grown, inked, overlap, pieces, solid, union, without
from .scene import Scene
from .sky import Skyline

_PLAN_AXES = np.eye(3)[:2]
_INK = 0.02
# Gaps are bridged in turn, so that a room is closed before the recess beside it is considered. Each goes with the
# share of a large room's perimeter that may be open; a small pocket is a porch unless it is nearly shut.
_GAPS = ((0.6, 0.6), (2.6, 0.55), (5.0, 0.27))
_LARGE_ROOM, _SMALL_ROOM_MOUTH = 15.0, 0.18
_SECTIONS = (0.0, 0.33, 0.71)  # above the level asked for: lintels close doorways, and one cut may meet a transom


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
        cuts = [self._scene.section(np.array([0, 0, level + lift]), _PLAN_AXES) for lift in _SECTIONS]
        if not (cuts := [shapely.multilinestrings(cut) for cut in cuts if len(cut)]):
            return EMPTY
        lines = inked(np.array(cuts), 2 * _INK)
        return _enclosed(lines, None if self._skyline is None else union([self._skyline.cover(level), self._lid]))


@remembered
def _enclosed(lines: Region, cover: Region | None) -> Region:
    inside = lines.simplify(1e-3)
    for gap, mouth in _GAPS:
        bridged = grown(filled(grown(inside, gap / 2)), -gap / 2)
        walls = grown(inside, 0.01)
        rooms = [pocket for pocket in pieces(without(bridged, inside), 0) if _is_room(pocket, mouth, walls, cover)]
        inside = solid(union([inside, *(grown(room, 1e-3) for room in rooms)])).simplify(1e-3)
    return solid(grown(inside, -_INK))


def _is_room(pocket: Region, mouth: float, walls: Region, cover: Region | None) -> bool:
    mouth = mouth if pocket.area > _LARGE_ROOM else _SMALL_ROOM_MOUTH
    if pocket.exterior.difference(walls).length > mouth * pocket.exterior.length:
        return False
    return cover is None or pocket.area < 2 or overlap(pocket, cover).area > 0.5 * pocket.area
