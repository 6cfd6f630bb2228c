"""The stem, the toe, the heel and the counterforts of a wall on a base slab (12.2)."""

from collections.abc import Sequence
from math import atan2, cos

import numpy as np
import shapely

from ifc_loads_checks.gb50330.walls import Reaction
from ifc_loads_geometry.planar import Array
from ifc_loads_geometry.retaining import WallPart

from .concrete import Slice, check_slice
from .outcome import Outcome

_STRIPS = 24
_STRIP_MOMENT = 0.1  # of p·l², in a strip that is continuous over the counterforts
_UP, _BACK = np.array([0.0, 1.0]), np.array([1.0, 0.0])


class Members:
    """In one case, with or without an earthquake."""

    def __init__(self, outcome: Outcome, is_seismic: bool) -> None:
        self.outcome, self.placed, self.cut, self.is_seismic = outcome, outcome.placed, outcome.placed.cut, is_seismic

    def check(self, reactions: Sequence[Reaction], uplifts: Array) -> None:
        """`reactions` are without and with what only presses on the base. `uplifts` are at the toe and the heel."""
        self._stem()
        for reaction, surcharge in zip(reactions, (0.0, self.placed.stated.surcharge or 0.0), strict=True):
            self._base(reaction, uplifts, surcharge)

    def _slice(self, point: Array, one: Slice) -> None:
        body = self.cut.body_at(point)
        check_slice(self.outcome, self.outcome.given.wall.parts[body], body, one, self.is_seismic)

    def _stem(self) -> None:
        shoulder, shaking = self.cut.shoulder, self.outcome.demand.shaking(self.is_seismic)
        push = self.outcome.push_on_stem(shoulder, self.is_seismic)
        for z in np.linspace(shoulder + 0.002, self.placed.level, 5)[:-1].tolist():
            (front, back), (moment, shear) = self.cut.faces_at(z), push.about(z)
            for weight, centre in self.outcome.weights(above=z):
                moment, shear = moment + shaking * weight * (centre[1] - z), shear + shaking * weight
            face = np.array([back, z + 0.02])
            point = face - 0.01 * _BACK
            if self.cut.rib is None:
                self._slice(point, Slice("stem", "stem", back - front, moment, shear, face=face, inwards=-_BACK))
                continue
            pressure = float(np.interp(z, push.levels[::-1], push.pressures[::-1]))
            for key in ("stem", "face"):
                self._slice(point, Slice(key, key, back - front, *self._strip(pressure)))
            self._counterfort(z, front, moment, shear)

    def _strip(self, pressure: float) -> tuple[float, float]:
        assert self.cut.rib
        span = self.cut.rib.spacing - self.cut.rib.thickness
        return _STRIP_MOMENT * pressure * span**2, 0.6 * pressure * span

    def _counterfort(self, z: float, front: float, moment: float, shear: float) -> None:
        """A rectangle as deep as it is square to its sloping edge, with no help from the stem as a flange."""
        rib = self.cut.rib
        assert rib
        backs = [rib.outline.intersection(shapely.LineString([(-1e4, at), (1e4, at)])).bounds[2] for at in (z, z + 0.1)]
        depth = (backs[0] - front) * cos(atan2(backs[0] - backs[1], 0.1))
        one = Slice("counterfort", "ribs", depth, moment * rib.spacing, shear * rib.spacing, rib.thickness)
        ribs = self.outcome.given.wall.bodies(WallPart.COUNTERFORT)
        body = ribs[0] if ribs else self.cut.body_at(self.placed.crest)
        check_slice(self.outcome, WallPart.COUNTERFORT if ribs else WallPart.WALL, body, one, self.is_seismic)

    def _base(self, reaction: Reaction, uplifts: Array, surcharge: float) -> None:
        """The toe and the heel under the ground's reaction, less what lies on them."""
        ground, roots = self.placed.ground, self.cut.faces_at(self.cut.shoulder + 0.005)
        toe, heel = self.cut.base
        unit_weight = sum(weight for weight, _ in self.outcome.weights()) / self.cut.outline.area
        for name, root, tip in (("toe", roots[0], toe[0]), ("heel", roots[1], heel[0])):
            if abs(tip - root) < 0.1:
                continue
            x = root + (np.arange(_STRIPS) + 0.5) / _STRIPS * (tip - root)
            lines = shapely.linestrings([[(at, -1e4), (at, self.cut.shoulder + 0.005)] for at in x])
            _, bottoms, _, tops = shapely.bounds(shapely.intersection(self.cut.outline, lines)).T
            over = ground.weight(x, tops, ground.level(x)) + surcharge if name == "heel" else 0.0
            up = np.array([reaction.pressure((at - toe[0]) / cos(self.cut.tilt)) for at in x])
            up += np.interp(x, [toe[0], heel[0]], uplifts)
            net = (up - over - unit_weight * (tops - bottoms)) * (1 if name == "toe" else -1)
            strip, face = abs(tip - root) / _STRIPS, np.array([x[0], bottoms[0] if name == "toe" else tops[0]])
            moment, shear = float(net @ np.abs(x - root)) * strip, float(net.sum()) * strip
            inwards = _UP if name == "toe" else -_UP
            one = Slice(name, name, float(tops[0] - bottoms[0]), moment, shear, face=face, inwards=inwards)
            if name == "heel" and self.cut.rib:
                one = Slice(name, name, float((tops - bottoms).min()), *self._strip(float(np.abs(net).max())))
            self._slice(np.array([x[0], (tops[0] + bottoms[0]) / 2]), one)
