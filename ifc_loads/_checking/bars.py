"""The reinforcement of a building's member: from the settings where they give it, else cut from the model's bars."""

from dataclasses import dataclass
from math import pi

import numpy as np
import shapely

from ifc_loads_checks.gb50010.flexure import Layer
from ifc_loads_geometry import Body
from ifc_loads_geometry.planar import Array, across
from ifc_loads_geometry.structure import Member

from .._settings.bars import Bars, parse_bars
from .modelled import BarIndex, GradesMet


def area_of(text: str | None) -> float:
    """Of bars as the settings write them, in mm2; per metre if they go by spacing."""
    return sum(count * pi / 4 * size**2 for count, size in parse_bars(text)) if text else 0.0


def diameter_of(text: str) -> float:
    """The equivalent one, for the width of cracks."""
    groups = parse_bars(text)
    return sum(count * size**2 for count, size in groups) / sum(count * size for count, size in groups)


def layer_of(diameters: Array, insets: Array, per: float = 1.0) -> Layer | None:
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
        if not text:
            return None
        area, diameter = area_of(text), diameter_of(text)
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


class ModelledBars:
    def __init__(self, index: BarIndex, body: Body, member: Member | None) -> None:
        self._body, self._member, self._pieces, self._met = body, member, index.near(body), GradesMet()

    @property
    def grades(self) -> tuple[str | None, str | None]:
        """The weakest of the main bars and of the stirrups that have been asked for so far."""
        return self._met.weakest

    def _section(self, station: float) -> tuple[Array, Array]:
        """The diameters and the (y, z) of the bars along a member, in mm."""
        member = self._member
        assert member
        origin = member.point(
            float(np.clip(station, min(0.15, member.length / 2), max(member.length - 0.15, member.length / 2)))
        )
        bars = self._pieces.cut(origin, member.axes[0]).without_laps()
        places = (bars.points - origin) @ member.axes[1:].T
        inside = shapely.contains_xy(member.section.outline, *places.T)
        self._met.main.update(bars.grades[inside])
        return bars.diameters[inside], 1e3 * places[inside]

    def layers(self, station: float) -> tuple[Layer | None, Layer | None]:
        assert self._member
        if not self._pieces:
            return None, None
        sizes, places = self._section(station)
        _, bottom, _, top = 1e3 * np.array(self._member.section.outline.bounds)
        lower, upper = (
            layer_of(sizes[insets < (top - bottom) / 4 + 15], insets[insets < (top - bottom) / 4 + 15])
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
                layer_of(sizes[own], inset[own])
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
        if not self._pieces:
            return None
        legs = self._pieces.cut(member.start, member.axes[axis])
        places = (legs.points - member.start) @ member.axes.T
        inside = (
            shapely.contains_xy(member.section.outline, *places[:, 1:].T)
            & (places[:, 0] > 0)
            & (places[:, 0] < member.length)
        )
        marks, owner = np.unique(np.round(places[inside, 0], 2), return_inverse=True)
        if len(marks) < 3:
            return None
        self._met.links.update(legs.grades[inside])
        areas = np.bincount(owner, legs.areas[inside])
        gap = int(np.clip(np.searchsorted(marks, station) - 1, 0, len(marks) - 2))
        bare = max(marks[0] - max(station, 0), min(station, member.length) - marks[-1]) - member.section.depth
        return float(min(areas[gap : gap + 2]) / (1e3 * max(marks[gap + 1] - marks[gap], bare)))

    def slab_layers(self, centre: Array, direction: Array, width: float) -> tuple[Layer | None, Layer | None]:
        """Per metre, of the bars that run along `direction` through a line of this width."""
        body, bars = self._body, self._pieces.cut(np.r_[centre, 0], np.r_[direction, 0]).without_laps()
        points = bars.points
        offsets, found = (points[:, :2] - centre) @ across(direction), []
        for insets in (points[:, 2] - body.bottom, body.top - points[:, 2]):
            own = (np.abs(offsets) < width / 2) & (insets > 0) & (insets < body.height / 2)
            self._met.main.update(bars.grades[own])
            # From the widest spacing, so that neither the line's ends nor a few close bars flatter it.
            spacing = np.diff(np.unique(np.round(offsets[own], 2))).max(initial=0)
            found.append(layer_of(bars.diameters[own], 1e3 * insets[own], max(own.sum() * spacing, width - spacing)))
        return found[0], found[1]


Reinforcement = StatedBars | ModelledBars
