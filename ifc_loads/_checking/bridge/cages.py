"""The bars at a section of a bridge's member: from the settings where they give them, else cut from the model."""

from collections.abc import Callable
from dataclasses import dataclass
from math import ceil, pi

import numpy as np
import shapely

from ifc_loads_checks.jtg3362.sections import Row
from ifc_loads_geometry import Body
from ifc_loads_geometry.planar import Array, Region

from ..._errors import InputError
from ..._settings.bars import Bars, parse_bars
from ..bars import BarIndex

Stirrups = tuple[float, float, float]  # the area of all legs, the spacing and the diameter
_COVER = 30.0


def area_of(text: str | None) -> float:
    return sum(count * pi / 4 * size**2 for count, size in parse_bars(text)) if text else 0.0


@dataclass(frozen=True)
class Steelwork:
    """In mm. `bent` is the area of bars that fall along the member, and then of those that rise."""

    bottom: Row | None = None
    top: Row | None = None
    stirrups: Stirrups | None = None
    side: float = 0.0
    bent: tuple[float, float] = (0.0, 0.0)


@dataclass(frozen=True)
class ColumnBars:
    """`faces` is the steel on one face, for bending along and then across."""

    total: float
    faces: tuple[float, float]
    row: Row
    stirrups: Stirrups | None
    count: int


class StatedCage:
    def __init__(self, bars: Bars, owner: str) -> None:
        self._bars, self._owner = bars, owner
        self.grades = bars.grade, bars.stirrup_grade or bars.grade
        self.has_bars = bool(bars.bottom or bars.top or bars.all)
        self._stirrups = None
        if bars.stirrups:
            per_metre, size = parse_bars(bars.stirrups)[0]
            self._stirrups = bars.legs * pi / 4 * size**2, 1000 / per_metre, size
        self._cover = (bars.cover or _COVER) + (self._stirrups[2] if self._stirrups else 0)

    def _row(self, text: str | None, inset: float | None, width: float, depth: float) -> Row | None:
        """Counted bars fill as many layers as the width needs, at the clear spacing of 9.3.3."""
        if not text:
            return None
        groups = parse_bars(text)
        count, size = sum(n for n, _ in groups), sum(n * d**2 for n, d in groups) / sum(n * d for n, d in groups)
        if "@" in text or "＠" in text:
            return Row(
                area_of(text) * width / 1000, inset or self._cover + size / 2, size, self._cover, 1000 / count - size
            )
        gap = max(30.0, size)
        fit = max(int((width - 2 * self._cover + gap) // (size + gap)), 1)
        gap = gap if count <= 3 * fit else max(40.0, 1.25 * size)
        inset = inset or self._cover + size / 2 + (size + gap) * float(np.mean(np.arange(count) // fit))
        if inset > depth / 2:
            raise InputError(
                f"override.bars: {text} does not fit in {self._owner}, which is {width:.0f} by {depth:.0f} mm there."
            )
        return Row(area_of(text), inset, size, self._cover)

    def section(self, x: float, outline: Region, widths: tuple[float, float]) -> Steelwork:
        """`widths` are those of the bottom and the top, in mm."""
        bars, depth, bent = self._bars, 1e3 * (outline.bounds[3] - outline.bounds[1]), area_of(self._bars.bent)
        rows = (
            self._row(bars.bottom, bars.bottom_inset, widths[0], depth),
            self._row(bars.top, bars.top_inset, widths[1], depth),
        )
        return Steelwork(*rows, self._stirrups, area_of(bars.side), (bent, bent))

    def slab(self, x: float, across: tuple[float, float], levels: tuple[float, float]) -> Steelwork:
        if not self._bars.suits(slab=True):
            raise InputError(f"The bars of {self._owner} are those of a slab: write them like d16@150.")
        return self.section(x, shapely.box(0, levels[0], 1, levels[1]), (1000, 1000))

    def column(self, z: float, outline: Region, is_round: bool) -> ColumnBars | None:
        """Spread evenly around it, with one in each corner."""
        if not self._bars.all:
            return None
        groups, total = parse_bars(self._bars.all), area_of(self._bars.all)
        count, size = int(sum(n for n, _ in groups)), max(d for _, d in groups)
        inset = self._cover + size / 2
        sides = 1e3 * np.ptp(shapely.get_coordinates(outline), axis=0) - 2 * inset
        pitch = (pi * sides[0] if is_round else 2 * sides.sum()) / count
        if pitch < size:
            raise InputError(f"override.bars: {self._bars.all} does not fit around {self._owner}.")
        along, across = (total * min(int(side / pitch + 1e-6) + 1, ceil(count / 2)) / count for side in sides[::-1])
        return ColumnBars(
            total, (along, across), Row(total, inset, size, self._cover, pitch - size), self._stirrups, count
        )


class ModelledCage:
    """`to_local` takes points of the model to the member's own: x along it, y across and z up its depth."""

    def __init__(self, index: BarIndex, bodies: list[Body], to_local: Callable[[Array], Array]) -> None:
        near = np.unique(np.concatenate([index.near(body) for body in bodies]))
        self._ends = to_local(index.segments[near].reshape(-1, 3)).reshape(-1, 2, 3)
        self._sizes, self._grades = index.diameters[near], index.grades[near]
        runs = self._ends[:, 1] - self._ends[:, 0]
        self._directions = runs / np.maximum(np.linalg.norm(runs, axis=1, keepdims=True), 1e-9)
        self._used: tuple[set[str], set[str]] = set(), set()
        self.has_bars = False

    @property
    def grades(self) -> tuple[str | None, str | None]:
        """The weakest of the main bars and of the stirrups that have been cut so far."""
        main, links = (min(names, key=lambda name: name[3:], default="") or None for names in self._used)
        return main, links if self._used[1] else main

    def _cut(self, axis: int, at: float, least: float, most: float = 1.1) -> tuple[Array, Array]:
        """The pieces that cross a plane, with their direction's part along its axis between two bounds; and where."""
        heights, along = self._ends[:, :, axis] - at, np.abs(self._directions[:, axis])
        which = np.flatnonzero(((heights[:, 0] > 0) != (heights[:, 1] > 0)) & (along > least) & (along <= most))
        share = heights[which, :1] / (heights[which, :1] - heights[which, 1:])
        return which, self._ends[which, 0] + share * (self._ends[which, 1] - self._ends[which, 0])

    def _within(self, x: float, outline: Region, least: float = 0.9, most: float = 1.1) -> tuple[Array, Array]:
        which, points = self._cut(0, x, least, most)
        inside = shapely.contains_xy(outline, points[:, 1], points[:, 2])
        self._used[0].update(self._grades[which[inside]])
        self.has_bars |= bool(inside.any())
        return which[inside], points[inside, 1:]

    def _row(self, which: Array, places: Array, insets: Array) -> Row | None:
        if not len(which):
            return None
        sizes = self._sizes[which]
        clear = 1e3 * np.linalg.norm(places[:, None] - places, axis=2) - (sizes[:, None] + sizes) / 2
        apart = clear[clear > 5]  # bars that touch are a bundle
        gap = float(apart.min()) if len(apart) else None
        inset, cover = float(1e3 * np.average(insets, weights=sizes**2)), float((1e3 * insets - sizes / 2).min())
        return Row(float(pi / 4 * sizes @ sizes), inset, float(sizes @ sizes / sizes.sum()), cover, gap)

    def _rows(self, which: Array, places: Array, outline: Region, reach: float) -> tuple[Row | None, Row | None, float]:
        _, low, _, high = outline.bounds
        # From the face over each bar, which a crossfall lowers.
        tops = np.array(
            [outline.intersection(shapely.LineString([(y, low), (y, high)])).bounds[3] for y in places[:, 0]]
        )
        insets = places[:, 1] - low, np.where(tops > high - reach, tops, high) - places[:, 1]
        bottom, top = (self._row(which[inset < reach], places[inset < reach], inset[inset < reach]) for inset in insets)
        return bottom, top, float(pi / 4 * (self._sizes[which[np.minimum(*insets) >= reach]] ** 2).sum())

    def section(self, x: float, outline: Region, widths: tuple[float, float]) -> Steelwork:
        if not len(self._ends):
            return Steelwork()
        _, low, _, high = outline.bounds
        bottom, top, side = self._rows(*self._within(x, outline), outline, min((high - low) / 4 + 0.015, 0.4))
        bent = self._within(x, outline, 0.45, 0.9)[0]
        rising, areas = self._directions[bent, 0] * self._directions[bent, 2] > 0, pi / 4 * self._sizes[bent] ** 2
        stirrups = self._stirrups(x, outline, 2, (low + high) / 2, (high - low) / 2)
        return Steelwork(bottom, top, stirrups, side, (float(areas[~rising].sum()), float(areas[rising].sum())))

    def _stirrups(self, x: float, outline: Region, axis: int, level: float, reach: float) -> Stirrups | None:
        """The weakest set of legs and the widest gap within reach of a section."""
        which, points = self._cut(axis, level + 1e-4, 0.9)
        inside = shapely.contains_xy(outline, points[:, 1], points[:, 2])
        which, places = which[inside], points[inside, 0]
        order = np.argsort(places)
        sets = np.cumsum(np.r_[0, np.diff(places[order]) > 0.035]) if len(order) else order
        if not len(sets) or sets[-1] < 2:
            return None
        self._used[1].update(self._grades[which])
        marks = np.bincount(sets, places[order]) / np.bincount(sets)
        areas = np.bincount(sets, pi / 4 * self._sizes[which[order]] ** 2)
        first = int(np.clip(np.searchsorted(marks, x - reach), 0, len(marks) - 2))
        last = int(np.clip(np.searchsorted(marks, x + reach), first + 2, len(marks)))
        first = min(first, max(int(np.searchsorted(marks, x)) - 1, 0))
        spacing = max(np.diff(marks[first:last]).max(), marks[0] - x, x - marks[-1])
        size = self._sizes[which[order]][(sets >= first) & (sets < last)].min()
        return float(areas[first:last].min()), round(float(1e3 * spacing), 1), float(size)

    def slab(self, x: float, across: tuple[float, float], levels: tuple[float, float]) -> Steelwork:
        """Per metre, from the widest spacing, so that a few close bars do not flatter it."""
        window = shapely.box(across[0], levels[0], across[1], levels[1])
        which, places = self._within(x, window)
        rows: list[Row | None] = []
        for row, insets in zip(
            self._rows(which, places, window, (levels[1] - levels[0]) / 2),
            (places[:, 1] - levels[0], levels[1] - places[:, 1]),
            strict=False,
        ):
            marks = np.unique(np.round(places[insets < (levels[1] - levels[0]) / 2, 0], 2))
            if not isinstance(row, Row) or len(marks) < 2:
                rows.append(None)
                continue
            pitch = max(np.diff(marks).max(), marks[0] - across[0], across[1] - marks[-1])
            rows.append(
                Row(row.area / (len(marks) * pitch), row.inset, row.diameter, row.cover, 1e3 * pitch - row.diameter)
            )
        return Steelwork(rows[0], rows[1])

    def column(self, z: float, outline: Region, is_round: bool) -> ColumnBars | None:
        """For a cage whose x is upwards, and whose y and z are the sides of the column."""
        which, places = self._within(z, outline)
        row = (
            self._row(which, places, shapely.distance(outline.exterior, shapely.points(places)))
            if len(which) >= 4
            else None
        )
        if row is None:
            return None
        areas, faces = pi / 4 * self._sizes[which] ** 2, []
        for along in places.T:
            faces.append(float(min(areas[along < along.min() + 0.02].sum(), areas[along > along.max() - 0.02].sum())))
        stirrups = self._stirrups(z, outline, 2, outline.centroid.y, 0.5)
        return ColumnBars(row.area, (faces[0], faces[1]), row, stirrups, len(which))


Cage = StatedCage | ModelledCage
