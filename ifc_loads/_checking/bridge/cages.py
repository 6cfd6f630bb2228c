"""The bars at a section of a bridge's member: from the settings where they give them, else cut from the model."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from math import ceil, pi

import numpy as np
import shapely

from ifc_loads_checks.jtg3362.sections import Row
from ifc_loads_geometry import Body
from ifc_loads_geometry.planar import Array, Region

from ..._errors import InputError
from ..._settings.bars import Bars, parse_bars
from ..bars import area_of, diameter_of
from ..modelled import BarIndex, Crossings, GradesMet, widest_pitch

Stirrups = tuple[float, float, float]  # the area of all legs, the spacing and the diameter
_COVER = 30.0
_ALONG, _, _UP = np.eye(3)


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
        self.has_bars, self.has_stirrups = bool(bars.bottom or bars.top or bars.all), bool(bars.stirrups)
        self._stirrups = None
        if bars.stirrups:
            per_metre, size = parse_bars(bars.stirrups)[0]
            self._stirrups = bars.legs * pi / 4 * size**2, 1000 / per_metre, size
        self._cover = (bars.cover or _COVER) + (self._stirrups[2] if self._stirrups else 0)

    def _row(self, text: str | None, inset: float | None, width: float, depth: float) -> Row | None:
        """Counted bars fill as many layers as the width needs, at the clear spacing of 9.3.3."""
        if not text:
            return None
        count, size = sum(n for n, _ in parse_bars(text)), diameter_of(text)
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
        self._pieces, self._met = index.near(*bodies).moved(to_local), GradesMet()

    @property
    def grades(self) -> tuple[str | None, str | None]:
        """The weakest of the main bars and of the stirrups that have been cut so far."""
        return self._met.weakest

    @property
    def has_bars(self) -> bool:
        return bool(self._met.main)

    @property
    def has_stirrups(self) -> bool:
        return bool(self._met.links)

    def _within(self, x: float, outline: Region, least: float = 0.9, most: float = 1.1) -> Crossings:
        bars = _inside(self._pieces.cut(x * _ALONG, _ALONG, least, most), outline).without_laps()
        self._met.main.update(bars.grades)
        return bars

    def section(self, x: float, outline: Region, widths: tuple[float, float]) -> Steelwork:
        if not self._pieces:
            return Steelwork()
        _, low, _, high = outline.bounds
        bottom, top, side = _rows(self._within(x, outline), outline, min((high - low) / 4 + 0.015, 0.4))
        bent = self._within(x, outline, 0.45, 0.9)
        rising = bent.directions[:, 0] * bent.directions[:, 2] > 0
        stirrups = self._stirrups(x, outline, (low + high) / 2, (high - low) / 2)
        return Steelwork(
            bottom, top, stirrups, side, (float(bent.areas[~rising].sum()), float(bent.areas[rising].sum()))
        )

    def _stirrups(self, x: float, outline: Region, level: float, reach: float) -> Stirrups | None:
        """The weakest set of legs and the widest gap within reach of a section."""
        legs = _inside(self._pieces.cut((level + 1e-4) * _UP, _UP), outline)
        legs = legs[np.argsort(legs.points[:, 0])]
        sets = np.cumsum(np.r_[0, np.diff(legs.points[:, 0]) > 0.035])
        if sets[-1] < 2:
            return None
        self._met.links.update(legs.grades)
        marks, areas = np.bincount(sets, legs.points[:, 0]) / np.bincount(sets), np.bincount(sets, legs.areas)
        first = int(np.clip(np.searchsorted(marks, x - reach), 0, len(marks) - 2))
        last = int(np.clip(np.searchsorted(marks, x + reach), first + 2, len(marks)))
        first = min(first, max(int(np.searchsorted(marks, x)) - 1, 0))
        spacing = max(np.diff(marks[first:last]).max(), marks[0] - x, x - marks[-1])
        size = legs.diameters[(sets >= first) & (sets < last)].min()
        return float(areas[first:last].min()), round(float(1e3 * spacing), 1), float(size)

    def slab(self, x: float, across: tuple[float, float], levels: tuple[float, float]) -> Steelwork:
        """Per metre, at their widest spacing."""
        bars = self._within(x, shapely.box(across[0], levels[0], across[1], levels[1]))

        def per_metre(insets: Array) -> Row | None:
            near = insets < (levels[1] - levels[0]) / 2
            row, (count, pitch) = _row(bars[near], insets[near]), widest_pitch(bars.points[near, 1], *across)
            if row is None or count < 2:
                return None
            return replace(row, area=row.area / (count * pitch), gap=1e3 * pitch - row.diameter)

        return Steelwork(per_metre(bars.points[:, 2] - levels[0]), per_metre(levels[1] - bars.points[:, 2]))

    def column(self, z: float, outline: Region, is_round: bool) -> ColumnBars | None:
        """For a cage whose x is upwards, and whose y and z are the sides of the column."""
        bars = self._within(z, outline)
        places = bars.points[:, 1:]
        if len(bars) < 4 or not (row := _row(bars, shapely.distance(outline.exterior, shapely.points(places)))):
            return None
        first, second = (
            float(min(bars.areas[along < along.min() + 0.02].sum(), bars.areas[along > along.max() - 0.02].sum()))
            for along in places.T
        )
        return ColumnBars(
            row.area, (first, second), row, self._stirrups(z, outline, outline.centroid.y, 0.5), len(bars)
        )


def _inside(bars: Crossings, outline: Region) -> Crossings:
    return bars[shapely.contains_xy(outline, bars.points[:, 1], bars.points[:, 2])]


def _row(bars: Crossings, insets: Array) -> Row | None:
    if not bars:
        return None
    sizes, places = bars.diameters, bars.points[:, 1:]
    clear = 1e3 * np.linalg.norm(places[:, None] - places, axis=2) - (sizes[:, None] + sizes) / 2
    apart = clear[clear > 5]  # bars that touch are a bundle
    gap = float(apart.min()) if len(apart) else None
    inset, cover = float(1e3 * np.average(insets, weights=sizes**2)), float((1e3 * insets - sizes / 2).min())
    return Row(float(bars.areas.sum()), inset, float(sizes @ sizes / sizes.sum()), cover, gap)


def _rows(bars: Crossings, outline: Region, reach: float) -> tuple[Row | None, Row | None, float]:
    """Those within reach of the bottom and of the top, and the area of the rest."""
    (_, low, _, high), (y, z) = outline.bounds, bars.points[:, 1:].T
    # From the face over each bar, which a crossfall lowers.
    tops = np.array([outline.intersection(shapely.LineString([(at, low), (at, high)])).bounds[3] for at in y])
    insets = z - low, np.where(tops > high - reach, tops, high) - z
    bottom, top = (_row(bars[inset < reach], inset[inset < reach]) for inset in insets)
    return bottom, top, float(bars.areas[np.minimum(*insets) >= reach].sum())


Cage = StatedCage | ModelledCage
