"""Finds the model's reinforcing bars near a member, and cuts them with a plane."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from math import pi

import numpy as np
import shapely

from ifc_loads_geometry import Body
from ifc_loads_geometry.planar import Array

from .._model import Bar

# In diameters: the longest lap, how far its bars lie apart, and how far each runs on beyond the other.
_LAP, _BESIDE, _RUNS_ON = 80, 2.5, 10
_SAME_PLACE = 0.005  # m


def weakest(grades: Iterable[str]) -> str | None:
    """None if any is unknown."""
    return min(grades, key=lambda name: name[3:], default="") or None


class GradesMet:
    """Those of the main bars and of the stirrups that have been cut so far."""

    def __init__(self) -> None:
        self.main, self.links = set[str](), set[str]()

    @property
    def weakest(self) -> tuple[str | None, str | None]:
        return weakest(self.main), weakest(self.links or self.main)


def widest_pitch(offsets: Array, low: float, high: float) -> tuple[int, float]:
    """How many places along a line have bars, and the widest gap, so that a few close bars do not flatter it."""
    gaps = np.diff(np.r_[low, np.sort(offsets), high])
    return min(len(offsets), 1 + int((gaps[1:-1] > _SAME_PLACE).sum())), float(gaps.max())


@dataclass(frozen=True, eq=False)
class Crossings:
    """Where bars pass through a plane. `reaches` is how far each runs on, behind the plane and ahead of it."""

    points: Array
    directions: Array
    diameters: Array  # mm
    grades: Array
    reaches: Array

    def __len__(self) -> int:
        return len(self.points)

    def __getitem__(self, which: Array) -> "Crossings":
        return Crossings(*(values[which] for values in vars(self).values()))

    @property
    def areas(self) -> Array:
        return pi / 4 * self.diameters**2

    def without_laps(self) -> "Crossings":
        """Two bars that lap hand one force on, so only the larger counts."""
        sizes, (behind, ahead) = self.diameters / 1e3, self.reaches.T
        ending, starting = np.flatnonzero(ahead < _LAP * sizes)[:, None], np.flatnonzero(behind < _LAP * sizes)
        size = np.maximum(sizes[ending], sizes[starting])
        laps = (
            (ahead[ending] + behind[starting] < _LAP * size)
            & (np.minimum(ahead[starting] - ahead[ending], behind[ending] - behind[starting]) > _RUNS_ON * size)
            & (np.linalg.norm(self.points[ending] - self.points[starting], axis=-1) < _BESIDE * size)
        )
        kept, paired = np.ones(len(self), bool), set[int]()
        for row, column in zip(*np.nonzero(laps), strict=True):
            pair = int(ending[row, 0]), int(starting[column])
            if paired.isdisjoint(pair):
                paired.update(pair)
                kept[min(pair, key=lambda n: sizes[n])] = False
        return self[kept]


@dataclass(frozen=True, eq=False)
class Pieces:
    """Straight pieces of bars. `reaches` is how far its bar runs on before and after each."""

    ends: Array  # (n, 2, 3)
    diameters: Array  # mm
    grades: Array
    reaches: Array

    def __len__(self) -> int:
        return len(self.ends)

    def __getitem__(self, which: Array) -> "Pieces":
        return Pieces(*(values[which] for values in vars(self).values()))

    def moved(self, to_local: Callable[[Array], Array]) -> "Pieces":
        return replace(self, ends=to_local(self.ends.reshape(-1, 3)).reshape(-1, 2, 3))

    def cut(self, origin: Array, normal: Array, least: float = 0.9, most: float = 1.1) -> Crossings:
        """Those whose direction has a part between two bounds along the normal; by default, more or less square."""
        heights = (self.ends - origin) @ normal
        through = np.flatnonzero((heights[:, 0] > 0) != (heights[:, 1] > 0))
        own, (first, second) = self[through], heights[through].T[:, :, None]
        runs, share = own.ends[:, 1] - own.ends[:, 0], first / (first - second)
        lengths = np.linalg.norm(runs, axis=1, keepdims=True)
        reaches = own.reaches + lengths * np.hstack([share, 1 - share])
        reaches = np.where(second > first, reaches, reaches[:, ::-1])
        found = Crossings(own.ends[:, 0] + share * runs, runs / lengths, own.diameters, own.grades, reaches)
        along = np.abs(found.directions @ normal)
        return found[(along > least) & (along <= most)]


class BarIndex:
    """Every straight piece of every bar."""

    def __init__(self, bars: Sequence[Bar]) -> None:
        ends = np.concatenate([np.empty((0, 2, 3)), *(np.stack([b.path[:-1], b.path[1:]], axis=1) for b in bars)])
        counts = np.array([len(bar.path) - 1 for bar in bars], int)
        along = np.r_[0, np.cumsum(np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1))]
        last = np.repeat(np.cumsum(counts), counts)
        self._pieces = Pieces(
            ends,
            np.repeat([1e3 * bar.diameter for bar in bars], counts),
            np.repeat([bar.grade or "" for bar in bars], counts),
            np.column_stack([along[:-1] - along[last - np.repeat(counts, counts)], along[last] - along[1:]]),
        )
        self._tree = shapely.STRtree(shapely.linestrings(ends[:, :, :2]))

    def near(self, *bodies: Body) -> Pieces:
        found = [np.empty(0, int)]
        for body in bodies:
            own = self._tree.query(body.hull)
            heights = self._pieces.ends[own, :, 2]
            found.append(own[(heights.max(axis=1) > body.bottom) & (heights.min(axis=1) < body.top)])
        return self._pieces[np.unique(np.concatenate(found))]
