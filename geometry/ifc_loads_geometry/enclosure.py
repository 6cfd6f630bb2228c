"""The plan area that walls enclose at any level."""

from collections.abc import Iterable, Sequence

import numpy as np
import shapely

from .cores import shared_out
from .memo import remembered
from .planar import EMPTY, Array, Region, filled, grown, inked, overlap, pieces, solid, union, without
from .scene import Scene
from .sky import Skyline

_PLAN_AXES = np.eye(3)[:2]
_INK = 0.02
_BLUR = 0.0313  # bridging leaves slivers this wide along the walls, which would join pockets and lengthen them
_STEP, _OFF_ROUND = 0.05, 0.137  # cuts are made at steps of this, and a little under round levels
_TRIANGLES_FOR_A_CORE = 2000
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
        self.prepare([level])
        return self._known[_step(level)]

    def prepare(self, levels: Iterable[float]) -> None:
        if steps := sorted(set(map(_step, levels)) - self._known.keys()):
            least = 1 if len(self._scene.triangles) > _TRIANGLES_FOR_A_CORE else len(steps)
            found = shared_out(self._compute, [(step - _OFF_ROUND) * _STEP for step in steps], least)
            self._known.update(zip(steps, found, strict=True))

    def _compute(self, level: float) -> Region:
        cuts = [self._scene.section(np.array([0, 0, level + lift]), _PLAN_AXES) for lift in _SECTIONS]
        if not (cuts := [shapely.multilinestrings(cut) for cut in cuts if len(cut)]):
            return EMPTY
        lines = inked(np.array(cuts), 2 * _INK)
        return _enclosed(lines, None if self._skyline is None else union([self._skyline.cover(level), self._lid]))


def _step(level: float) -> int:
    return round(level / _STEP + _OFF_ROUND)


@remembered
def _enclosed(lines: Region, cover: Region | None) -> Region:
    inside = _with_shut_rooms(lines.simplify(1e-3), cover)
    for gap, mouth in _GAPS:
        bridged = grown(filled(grown(inside, gap / 2 + 1e-3)), -gap / 2 - 1e-3)
        pockets = pieces(without(bridged, grown(inside, _BLUR)), 0)
        walls = grown(inside, _BLUR + 0.01) if pockets else EMPTY
        if rooms := [grown(pocket, _BLUR + 1e-3) for pocket in pockets if _is_room(pocket, mouth, walls, cover)]:
            inside = solid(union([inside, overlap(union(rooms), grown(bridged, 1e-3))])).simplify(1e-3)
    return solid(grown(inside, -_INK))


def _with_shut_rooms(walls: Region, cover: Region | None) -> Region:
    """Rooms without a gap are holes, and dropping those is far quicker than any overlay."""
    parts = []
    for part in pieces(walls):
        outer, *holes = shapely.get_rings(part)
        parts.append(shapely.Polygon(outer, [hole for hole in holes if not _is_covered(shapely.Polygon(hole), cover)]))
    tree = shapely.STRtree(parts)
    outer, inner = tree.query(tree.geometries, "contains")
    whole = shapely.MultiPolygon(np.delete(tree.geometries, inner[inner != outer]).tolist())
    return whole if whole.is_valid else solid(union(parts))


def _is_room(pocket: Region, mouth: float, walls: Region, cover: Region | None) -> bool:
    mouth = mouth if pocket.area > _LARGE_ROOM else _SMALL_ROOM_MOUTH
    if pocket.exterior.difference(walls).length > mouth * pocket.exterior.length:
        return False
    return _is_covered(pocket, cover)


def _is_covered(pocket: Region, cover: Region | None) -> bool:
    return cover is None or pocket.area < 2 or overlap(pocket, cover).area > 0.5 * pocket.area
