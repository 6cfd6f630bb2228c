"""Walks the outline of every slope and tells what lies beyond it: a drop, another slope, a parapet or a step."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from itertools import groupby

import numpy as np

from .planar import Array, closed, edges, is_wider
from .sky import Skyline
from .slopes import Sheet, Slope
from .tolerances import JOINT, LEVEL_JUMP, NOISE, WALL_DEPTH

_SPACING = 0.2
_PROBES = np.array([0.004, 0.012, 0.03, 0.07, 0.12, 0.2, 0.3, 0.45, 0.6, 0.8, 1.0, 1.25, 1.6, 2.0, 2.5])
_WIDEST_GAP = 0.5  # a wall further from the roof's edge holds no snow on it
_WIDEST_GUTTER = 1.25
_LEAST_STEP = 0.5  # below this, snow can only fill the step, as it does behind a parapet
_SHORTEST_STEP = 1.15
_LEAST_UPPER_ROOF = 9.0  # m2; smaller things on a roof are projections
_LEVEL = 0.04  # a gradient


class EdgeKind(StrEnum):
    EAVES = "eaves"
    VERGE = "verge"
    RIDGE = "ridge"
    HIP = "hip"
    VALLEY = "valley"
    FOLD = "fold"
    STEP = "step"  # up to a higher roof
    UPSTAND = "upstand"  # against a parapet, chimney or kerb
    RISER = "riser"  # up the face of a sawtooth or a monitor


@dataclass(frozen=True, eq=False)
class Edge:
    kind: EdgeKind
    slope: Slope
    start: Array
    end: Array
    outward: Array
    beyond: Slope | None  # the slope that it joins or steps up to, or its own continuation behind an upstand
    rise: tuple[float, float]  # least and greatest, of a step or upstand

    @property
    def length(self) -> float:
        return float(np.linalg.norm(self.end - self.start))

    @property
    def is_level(self) -> bool:
        return abs(self.slope.gradient @ (self.end - self.start)) < 2 * _LEVEL * self.length

    @property
    def is_foot(self) -> bool:
        """Whether the slope falls towards this edge."""
        return not self.slope.is_flat and float(self.slope.fall @ self.outward) > 0.5 + NOISE

    def runs_beside(self, other: "Edge") -> bool:
        """Whether this is the other edge, or the far side of the same upstand."""
        gap = abs((self.start - other.start) @ other.outward)
        return bool(abs(self.outward @ other.outward) > 0.98 and gap < WALL_DEPTH)


Verdict = tuple[EdgeKind, Slope | None, float]


def find_edges(sheets: Sequence[Sheet], skyline: Skyline) -> list[Edge]:
    slope_of = {facet: slope for sheet in sheets for slope in sheet.slopes for facet in slope.facets}
    walker = _Walker(sheets, [slope_of.get(facet) for facet in skyline.facets] + [None], skyline)
    found = []
    for sheet in sheets:
        own = [edge for slope in sheet.slopes for edge in walker.around(slope)]
        found += [replace(edge, kind=EdgeKind.UPSTAND, beyond=None) if _is_stub(edge, own) else edge for edge in own]
    return found


def _is_stub(edge: Edge, edges: Sequence[Edge]) -> bool:
    """A step too short for snow to be blown over, such as the cheek of a dormer."""
    if edge.kind is not EdgeKind.STEP or edge.length >= _SHORTEST_STEP:
        return False
    steps = [other for other in edges if other.kind is EdgeKind.STEP and other.outward @ edge.outward > 0.7]
    near = [o for o in steps if min(np.linalg.norm(end - edge.start) for end in (o.start, o.end)) < _SHORTEST_STEP]
    return sum(other.length for other in near) < _SHORTEST_STEP - 0.2


class _Walker:
    def __init__(self, sheets: Sequence[Sheet], slopes: list[Slope | None], skyline: Skyline) -> None:
        self._slopes, self._skyline = slopes, skyline
        self._sheet = {slope: sheet for sheet in sheets for slope in sheet.slopes}
        self._large = {sheet for sheet in sheets if sheet.plan.area >= _LEAST_UPPER_ROOF and is_wider(sheet.plan, 1.5)}

    def around(self, slope: Slope) -> Iterator[Edge]:
        sides = list(edges(closed(slope.plan, 0.008).simplify(0.002)))
        if not sides:
            return
        counts = [int(np.ceil(np.linalg.norm(end - start) / _SPACING - 1e-3)) or 1 for start, end, _ in sides]
        points = np.concatenate(
            [np.linspace(start, end, 2 * n + 1)[1::2] for (start, end, _), n in zip(sides, counts, strict=True)]
        )
        normals = np.repeat([outward for _, _, outward in sides], counts, axis=0)
        found, heights = self._skyline.at(
            (points[:, None] + (_PROBES[:, None] - NOISE) * normals[:, None]).reshape(-1, 2)
        )
        rises = heights.reshape(len(points), -1) - slope.height(points)[:, None]
        found, verdicts = found.reshape(rises.shape), list[Verdict]()
        seen = np.column_stack([normals, found, rises.round(6)])
        is_new = np.r_[True, (seen[1:] != seen[:-1]).any(axis=1)]  # along most edges nothing changes
        for normal, facets, rise, new in zip(normals, found, rises, is_new, strict=True):
            verdicts.append(
                self._verdict(slope, normal, [self._slopes[n] for n in facets], rise) if new else verdicts[-1]
            )
        for (start, end, outward), count, last in zip(sides, counts, np.cumsum(counts), strict=True):
            marks, position = np.linspace(start, end, count + 1), 0
            for run in _runs(verdicts[last - count : last]):
                (kind, beyond, _), lifts = run[len(run) // 2], [rise for _, _, rise in run]
                yield Edge(
                    kind, slope, marks[position], marks[position + len(run)], outward, beyond, (min(lifts), max(lifts))
                )
                position += len(run)

    def _verdict(self, slope: Slope, outward: Array, beyond: list[Slope | None], rises: Array) -> Verdict:
        climb = float(slope.gradient @ outward)
        # The rise where each probed slope would meet this edge, so that a slope is not taken for a step.
        jumps = rises - _PROBES * [0.0 if other is None else other.gradient @ outward for other in beyond]
        for distance, other, jump in zip(_PROBES, beyond, jumps, strict=True):
            if distance > 2 * JOINT or (other is not slope and jump > LEVEL_JUMP + 0.03 + NOISE):
                break
            if other is not None and self._sheet[other] is self._sheet[slope] and abs(jump) <= 2 * LEVEL_JUMP:
                across_gutter = self._valley(slope, outward, beyond, rises)
                return across_gutter or (_joint(slope, other, outward), other, 0.0)
        high = np.flatnonzero((jumps > LEVEL_JUMP - 0.02 + NOISE) & (rises > 0.1 + max(climb, 0) * _PROBES + NOISE))
        if len(high) and _PROBES[high[0]] <= _WIDEST_GAP:
            return self._obstacle(slope, outward, beyond, rises, jumps, int(high[0]))
        free = EdgeKind.EAVES if slope.is_flat or slope.fall @ outward > 0.5 + NOISE else EdgeKind.VERGE
        return self._valley(slope, outward, beyond, rises) or (free, None, 0.0)

    def _valley(self, slope: Slope, outward: Array, beyond: list[Slope | None], rises: Array) -> Verdict | None:
        if slope.is_flat or slope.gradient @ outward > -_LEVEL:
            return None
        for distance, other, rise in zip(_PROBES, beyond, rises, strict=True):
            if distance > _WIDEST_GUTTER or (other is not None and not other.is_flat and other.gradient @ outward < 0):
                return None
            if other is not None and not other.is_flat and other.gradient @ outward > _LEVEL:
                return (EdgeKind.VALLEY, other, 0.0) if abs(rise) < _LEAST_STEP else None
        return None

    def _obstacle(
        self, slope: Slope, outward: Array, beyond: list[Slope | None], rises: Array, jumps: Array, first: int
    ) -> Verdict:
        last = first
        while last + 1 < len(rises) and (
            min(rises[last + 1], jumps[last + 1]) > 0.1 + NOISE or np.isinf(rises[last + 1])
        ):
            last += 1
        steps: dict[Sheet, Verdict] = {}
        for other, rise, jump in zip(*(row[first : last + 1] for row in (beyond, rises, jumps)), strict=True):
            if (
                other is None
                or min(rise, jump) < _LEAST_STEP - NOISE
                or (sheet := self._sheet[other]) not in self._large
            ):
                continue
            if rise + min(other.gradient @ outward, 0) < 0.2:
                continue  # the top of a mansard: a metre on, it is no higher than this roof
            if sheet is not self._sheet[slope] or (other is not slope and other.plan.area >= _LEAST_UPPER_ROOF):
                steps.setdefault(sheet, (EdgeKind.STEP, other, float(jump)))
        if steps:
            return max(steps.values(), key=lambda verdict: verdict[2])
        within = (_PROBES[first : last + 1] <= _PROBES[first] + WALL_DEPTH) & np.isfinite(rises[first : last + 1])
        behind = beyond[last + 1] if last + 1 < len(beyond) and abs(jumps[last + 1]) < LEVEL_JUMP else None
        same_plane = (
            behind is not None and not slope.is_flat and np.allclose(behind.gradient, slope.gradient, atol=0.03)
        )
        return (
            EdgeKind.UPSTAND,
            behind if same_plane else None,
            float(np.minimum(rises, jumps)[first : last + 1][within].max()),
        )


def _joint(slope: Slope, other: Slope, outward: Array) -> EdgeKind:
    climb, onward = slope.gradient @ outward, other.gradient @ outward
    if slope.is_flat or other.is_flat or climb < _LEVEL or onward > -_LEVEL:
        return EdgeKind.FOLD
    return EdgeKind.RIDGE if slope.fall @ outward < -0.98 else EdgeKind.HIP


def _runs(verdicts: Sequence[Verdict]) -> Iterator[list[Verdict]]:
    """Stretches of one kind, cut again where the rise has changed by a quarter, as it does along a gable."""
    for _, same in groupby(verdicts, lambda verdict: verdict[0]):
        run: list[Verdict] = []
        for verdict in same:
            if run and abs(verdict[2] - run[0][2]) > max(0.25, 0.25 * run[0][2]):
                yield run
                run = []
            run.append(verdict)
        yield run
