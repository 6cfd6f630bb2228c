"""Joins the pieces that exporters cut a frame into, and finds where each whole run is supported."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np
import shapely

from ..bodies import Body
from ..nearness import near_in_space
from ..planar import Array, groups, labels
from ..scene import Scene
from ..tolerances import NOISE
from .bars import Bar

_WIDEST_CUT = 0.25 + NOISE  # where another bar passes between two pieces
_END_GAP = 0.15 + NOISE  # a sill or a head may lie between an end and the structure
_STEP = 0.04
_ONE_SUPPORT = 0.6  # a slab and its edge beam are one anchor
_DEEPEST_FLOOR = 1.5
_NEAR_END = 0.3


@dataclass(frozen=True, eq=False)
class Run:
    """Stations are from `start`. `supports` are stations, each with the id of what holds it there."""

    bars: tuple[Bar, ...]
    start: Array
    length: float
    supports: tuple[tuple[float, int], ...] = ()
    doubtful: tuple[float, ...] = ()  # stations that may carry a mullion which the structure does not hold

    @property
    def axes(self) -> Array:
        return self.bars[0].axes

    @property
    def is_upright(self) -> bool:
        return self.bars[0].is_upright

    def stretch(self, bar: Bar) -> tuple[float, float]:
        low, high = sorted(((bar.ends - self.start) @ self.axes[0]).tolist())
        return low, high


def find_runs(
    bars: Sequence[Bar], floors: Sequence[Body], walls: Sequence[Body], reach: float, vouched: Collection[Body]
) -> list[Run]:
    """Mullions are anchored to `floors` within `reach`, transoms to mullions, and the ends of both to any structure.

    `vouched` bars are known to be supported, whatever the model shows.
    """
    if not bars:
        return []
    solids = [*floors, *walls]
    scene = Scene([body.mesh.triangles for body in solids])
    runs = [_anchored(run, scene, solids, len(floors), reach) for run in _joined(bars)]
    mullions, transoms = ([run for run in runs if run.is_upright == upright] for upright in (True, False))
    return _crossed(mullions, transoms, vouched) if mullions else transoms


def _joined(bars: Sequence[Bar]) -> list[Run]:
    ends, along = np.concatenate([bar.ends for bar in bars]), np.array([bar.axes[0] for bar in bars])
    pairs = np.column_stack(near_in_space(shapely.points(ends[:, :2]), ends[:, [2, 2]], _WIDEST_CUT, _WIDEST_CUT))
    pairs = pairs[np.linalg.norm(ends[pairs[:, 0]] - ends[pairs[:, 1]], axis=1) <= _WIDEST_CUT]
    first, second = pairs.T // 2
    offsets = np.linalg.norm(np.cross(ends[pairs[:, 0]] - ends[pairs[:, 1]], along[first]), axis=1)
    in_line = (np.abs(np.einsum("ij,ij->i", along[first], along[second])) > 0.9995) & (offsets < 0.02)
    runs = []
    for group in groups(labels(len(bars), first[in_line], second[in_line])):
        own = tuple(bars[n] for n in group)
        points = np.concatenate([bar.ends for bar in own])
        stations = points @ own[0].axes[0]
        runs.append(Run(own, points[stations.argmin()], float(np.ptp(stations))))
    return runs


def _anchored(run: Run, scene: Scene, solids: Sequence[Body], floors: int, reach: float) -> Run:
    along, _, normal = run.axes
    inset = min(_NEAR_END, run.length / 2)
    origins = run.start + np.outer([inset, run.length - inset], along)
    distances, owners = scene.cast(origins, np.array([-along, along]))
    ends = zip((0.0, run.length), distances, owners, strict=True)
    found = [(station, solids[n].id) for station, distance, n in ends if distance <= inset + _END_GAP]
    if run.is_upright:
        stations = np.arange(-_END_GAP + 0.003, run.length + _END_GAP, _STEP)
        origins = np.tile(run.start + np.outer(stations, along), (3, 1))
        distances, owners = scene.cast(origins, np.repeat([normal, -normal, along], len(stations), axis=0))
        behind = reach + run.bars[0].sizes[2] / 2
        hit = (distances <= np.repeat([behind, behind, _STEP], len(stations))) & (owners < floors)
        for owner in np.unique(owners[hit]):
            body, met = solids[owner], np.tile(stations, 3)[hit & (owners == owner)]
            level = ((body.bottom + body.top) / 2 - run.start[2]) / along[2]
            station = (
                level if body.height <= _DEEPEST_FLOOR and met.min() - 0.1 < level < met.max() + 0.3 else met.max()
            )
            found.append((float(np.clip(station, 0, run.length)), body.id))
    return replace(run, supports=_merged(found, run.length, _ONE_SUPPORT if run.is_upright else _END_GAP))


def _merged(supports: Sequence[tuple[float, int]], length: float, within: float) -> tuple[tuple[float, int], ...]:
    """Of supports that are close together the one nearest an end is kept, which gives the longer span."""
    kept: list[tuple[float, int]] = []
    for support in sorted(supports, key=lambda one: min(one[0], length - one[0])):
        if all(abs(support[0] - other[0]) > min(within, length / 2) for other in kept):
            kept.append(support)
    return tuple(sorted(kept))


def _crossed(mullions: Sequence[Run], transoms: Sequence[Run], vouched: Collection[Body]) -> list[Run]:
    starts, rising = np.array([run.start for run in mullions]), np.array([run.axes[0] for run in mullions])
    lengths = np.array([run.length for run in mullions])
    loose: dict[int, list[float]] = {n: [] for n in range(len(mullions))}
    found = []
    for run in transoms:
        heights = (run.start[2] - starts[:, 2]) / rising[:, 2]
        stations, _, offsets = ((starts + heights[:, None] * rising - run.start) @ run.axes.T).T
        meets = (np.abs(offsets) < _END_GAP) & (stations > -_END_GAP) & (stations < run.length + _END_GAP)
        meets &= (heights > -_END_GAP) & (heights < lengths + _END_GAP)
        passes = meets & (heights > _NEAR_END) & (heights < lengths - _NEAR_END)
        supports, doubtful, firm = [], [], []
        for n in np.flatnonzero(meets).tolist():
            anchors = [station for station, _ in mullions[n].supports]
            spans = len(anchors) > 1 or any(bar.body in vouched for bar in mullions[n].bars)
            anchored = any(abs(station - heights[n]) < _ONE_SUPPORT for station in anchors)
            holds = anchored or (spans and (passes[n] or not passes.any()))
            if holds or passes[n]:
                nearest = min(mullions[n].bars, key=lambda bar: abs(bar.centre[2] - run.start[2]))
                supports.append((float(stations[n]), nearest.body.id))
            if holds:
                firm.append(n)
            else:
                doubtful.append(float(stations[n]))
                loose[n].append(float(heights[n]))
        # What leans on a transom is passed on to the mullions on either side.
        for station, sense in product(doubtful, (1, -1)):
            if beyond := [(sense * stations[n], n) for n in firm if sense * (stations[n] - station) > 0]:
                loose[min(beyond)[1]].append(float(heights[min(beyond)[1]]))
        every = _merged([*supports, *run.supports], run.length, _END_GAP)
        found.append(replace(run, supports=every, doubtful=tuple(doubtful)))
    return [*(replace(run, doubtful=tuple(loose[n])) for n, run in enumerate(mullions)), *found]
