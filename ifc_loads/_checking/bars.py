"""The reinforcement at a section: from the settings where they give it, else cut from the model's bars."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import pi

import numpy as np
import shapely

from ifc_loads_checks.gb50010.flexure import Layer
from ifc_loads_geometry import Body
from ifc_loads_geometry.planar import Array, across
from ifc_loads_geometry.structure import Member

from .._model import Bar
from .._settings.bars import Bars, parse_bars


def _layer(diameters: Array, insets: Array, per: float = 1.0) -> Layer | None:
    """In mm. `per` is the width in metres that a slab's bars were counted over."""
    if not len(diameters):
        return None
    areas = pi / 4 * diameters**2
    return Layer(
        float(areas.sum() / per), float(areas @ insets / areas.sum()), float(diameters @ diameters / diameters.sum())
    )


@dataclass(frozen=True)
class StatedBars:
    bars: Bars

    @property
    def grades(self) -> tuple[str | None, str | None]:
        return self.bars.grade, self.bars.stirrup_grade or self.bars.grade

    def _from(self, text: str | None, cover: float) -> Layer | None:
        groups = parse_bars(text) if text else []
        if not groups:
            return None
        area = sum(count * pi / 4 * size**2 for count, size in groups)
        diameter = sum(count * size**2 for count, size in groups) / sum(count * size for count, size in groups)
        link = parse_bars(self.bars.stirrups)[0][1] if self.bars.stirrups else 0.0
        return Layer(area, (self.bars.cover or cover) + link + diameter / 2, diameter)

    def layers(self, station: float) -> tuple[Layer | None, Layer | None]:
        return self._from(self.bars.bottom, 25), self._from(self.bars.top, 25)

    def slab_layers(self, centre: Array, direction: Array, width: float) -> tuple[Layer | None, Layer | None]:
        """The same both ways, each taken as the inner of two layers."""
        layers = (self._from(text, 20) for text in (self.bars.bottom, self.bars.top))
        bottom, top = (one and Layer(one.area, one.inset + one.diameter, one.diameter) for one in layers)
        return bottom, top

    def stirrups(self, station: float, axis: int = 2) -> float | None:
        if not self.bars.stirrups:
            return None
        per_metre, size = parse_bars(self.bars.stirrups)[0]
        return self.bars.legs * pi / 4 * size**2 * per_metre / 1000

    def column(self, station: float) -> tuple[tuple[Layer, Layer], float] | None:
        """Spread evenly around it, with one in each corner."""
        if (whole := self._from(self.bars.all, 25)) is None:
            return None
        count = sum(number for number, _ in parse_bars(self.bars.all or ""))
        face = Layer(whole.area * (count // 4 + 1) / count, whole.inset, whole.diameter)
        return (face, face), whole.area


class BarIndex:
    """Every straight piece of every bar."""

    def __init__(self, bars: Sequence[Bar]) -> None:
        self.segments = np.concatenate(
            [np.empty((0, 2, 3)), *(np.stack([b.path[:-1], b.path[1:]], axis=1) for b in bars)]
        )
        counts = [len(bar.path) - 1 for bar in bars]
        self.diameters = np.repeat([1e3 * bar.diameter for bar in bars], counts)
        self.grades = np.repeat([bar.grade or "" for bar in bars], counts)
        self._tree = shapely.STRtree(shapely.linestrings(self.segments[:, :, :2]))

    def near(self, body: Body) -> Array:
        found = np.sort(self._tree.query(body.hull))
        heights = self.segments[found, :, 2]
        return found[(heights.max(axis=1) > body.bottom) & (heights.min(axis=1) < body.top)]


class ModelledBars:
    def __init__(self, index: BarIndex, body: Body, member: Member | None) -> None:
        near = index.near(body)
        self._body, self._member = body, member
        self._segments, self._diameters, self._grades = index.segments[near], index.diameters[near], index.grades[near]
        self._used: tuple[set[str], set[str]] = set(), set()

    @property
    def grades(self) -> tuple[str | None, str | None]:
        """The weakest of the main bars and of the stirrups that have been asked for so far."""
        main, links = (min(names, key=lambda name: name[3:], default="") or None for names in self._used)
        return main, links if self._used[1] else main

    def _cut(self, origin: Array, normal: Array) -> tuple[Array, Array]:
        """The pieces that cross a plane more or less squarely, and where."""
        heights, runs = (self._segments - origin) @ normal, self._segments[:, 1] - self._segments[:, 0]
        which = np.flatnonzero(
            ((heights[:, 0] > 0) != (heights[:, 1] > 0)) & (np.abs(runs @ normal) > 0.9 * np.linalg.norm(runs, axis=1))
        )
        return which, self._segments[which, 0] + runs[which] * (
            heights[which, :1] / (heights[which, :1] - heights[which, 1:])
        )

    def _section(self, station: float) -> tuple[Array, Array]:
        """The diameters and the (y, z) of the bars along a member, in mm."""
        member = self._member
        assert member
        origin = member.point(
            float(np.clip(station, min(0.15, member.length / 2), max(member.length - 0.15, member.length / 2)))
        )
        which, points = self._cut(origin, member.axes[0])
        places = (points - origin) @ member.axes[1:].T
        inside = shapely.contains_xy(member.section.outline, *places.T)
        self._used[0].update(self._grades[which[inside]])
        return self._diameters[which[inside]], 1e3 * places[inside]

    def layers(self, station: float) -> tuple[Layer | None, Layer | None]:
        assert self._member
        if not len(self._segments):
            return None, None
        sizes, places = self._section(station)
        _, bottom, _, top = 1e3 * np.array(self._member.section.outline.bounds)
        lower, upper = (
            _layer(sizes[insets < (top - bottom) / 4 + 15], insets[insets < (top - bottom) / 4 + 15])
            for insets in (places[:, 1] - bottom, top - places[:, 1])
        )
        return lower, upper

    def column(self, station: float) -> tuple[tuple[Layer, Layer], float] | None:
        assert self._member
        sizes, places = self._section(station)
        faces = []
        for axis, size in ((1, self._member.section.depth), (0, self._member.section.width)):
            insets = [500 * size - sense * places[:, axis] for sense in (1, -1)]
            rows = [
                _layer(sizes[own], inset[own])
                for inset in insets
                for own in [inset < min(inset.min(initial=1e9) + 20, 350 * size)]
            ]
            if not all(rows):
                return None
            faces.append(min(filter(None, rows), key=lambda layer: layer.area))
        return (faces[0], faces[1]), float(pi / 4 * sizes @ sizes)

    def stirrups(self, station: float, axis: int = 2) -> float | None:
        """Asv/s from the legs that cross the middle of the section, at the spacing that they have there."""
        member = self._member
        assert member
        if not len(self._segments):
            return None
        which, points = self._cut(member.start, member.axes[axis])
        places = (points - member.start) @ member.axes.T
        inside = (
            shapely.contains_xy(member.section.outline, *places[:, 1:].T)
            & (places[:, 0] > 0)
            & (places[:, 0] < member.length)
        )
        marks, owner = np.unique(np.round(places[inside, 0], 2), return_inverse=True)
        if len(marks) < 3:
            return None
        self._used[1].update(self._grades[which[inside]])
        areas = np.bincount(owner, pi / 4 * self._diameters[which[inside]] ** 2)
        gap = int(np.clip(np.searchsorted(marks, station) - 1, 0, len(marks) - 2))
        bare = max(marks[0] - max(station, 0), min(station, member.length) - marks[-1]) - member.section.depth
        return float(min(areas[gap : gap + 2]) / (1e3 * max(marks[gap + 1] - marks[gap], bare)))

    def slab_layers(self, centre: Array, direction: Array, width: float) -> tuple[Layer | None, Layer | None]:
        """Per metre, of the bars that run along `direction` through a line of this width."""
        body = self._body
        which, points = self._cut(np.r_[centre, 0], np.r_[direction, 0])
        offsets, found = (points[:, :2] - centre) @ across(direction), []
        for insets in (points[:, 2] - body.bottom, body.top - points[:, 2]):
            own = (np.abs(offsets) < width / 2) & (insets > 0) & (insets < body.height / 2)
            self._used[0].update(self._grades[which[own]])
            # From the widest spacing, so that neither the line's ends nor a few close bars flatter it.
            spacing = np.diff(np.unique(np.round(offsets[own], 2))).max(initial=0)
            found.append(
                _layer(self._diameters[which[own]], 1e3 * insets[own], max(own.sum() * spacing, width - spacing))
            )
        return found[0], found[1]


Reinforcement = StatedBars | ModelledBars
