"""Walls that stand by their weight: gravity, cantilever and counterfort walls (chapters 11 and 12)."""

from collections.abc import Iterator
from dataclasses import replace
from math import atan2, cos, degrees, pi, sin

import numpy as np
import shapely

from ifc_loads_checks import Check, rated, unchecked
from ifc_loads_checks.gb50330 import walls
from ifc_loads_checks.gb50330.rules import at_least, at_most, rule
from ifc_loads_checks.gb50330.walls import Force, Reaction
from ifc_loads_geometry import Body
from ifc_loads_geometry.planar import Array, Region, pieces
from ifc_loads_geometry.retaining import WallPart

from .concrete import Slice, check_slice
from .outcome import Outcome, Push

_COLUMNS = 24
_STRIP_MOMENT = 0.1  # of p·l², in a strip that is continuous over the counterforts
_UP, _BACK = np.array([0.0, 1.0]), np.array([1.0, 0.0])


def wall_weights(outcome: Outcome, part: Region | None = None) -> Iterator[tuple[float, Array]]:
    """Of each body in the section, or of what it has within `part`, with its centre."""
    for body, piece in outcome.placed.cut.pieces.items():
        dead, own = outcome.given.dead.get(body.id), piece if part is None else piece.intersection(part)
        if dead and dead.volume and own.area:
            yield own.area * dead.self_weight / dead.volume, np.array(own.centroid.coords[0])


class StandingWall:
    def __init__(self, outcome: Outcome) -> None:
        self.outcome, self.placed, self.cut, self.context = (
            outcome,
            outcome.placed,
            outcome.placed.cut,
            outcome.given.context,
        )
        self.toe, self.heel = self.cut.base
        self.width = float(self.heel[0] - self.toe[0])
        self.tilt = atan2(self.toe[1] - self.heel[1], self.width)
        self.checks = outcome.checks[WallPart.WALL]
        self.crest = np.array([self.cut.faces_at(self.placed.level)[1], self.placed.level])
        # Soil that lies on a heel or on a very flat back moves with the wall.
        is_flat = atan2(self.crest[1] - self.heel[1], self.heel[0] - self.crest[0]) < pi / 3
        self.is_virtual = outcome.form != "gravity wall" or is_flat
        head = (
            np.array([self.heel[0], float(self.placed.ground.level(self.heel[0]))]) if self.is_virtual else self.crest
        )
        self.fill = self.placed.fill(self.context, head, self.heel, not self.is_virtual)

    def check(self) -> None:
        for is_seismic in self.outcome.demand.cases:
            push = self.outcome.push(self.fill, is_seismic)
            forces = self._forces(push, is_seismic)
            self._stability(forces, push, is_seismic)
            if self.outcome.form == "gravity wall":
                self.checks += self._plain_stem(push, is_seismic)
            else:
                self._members(forces, is_seismic)
        self.checks += self._limits()

    def _force(self, out: float, down: float, point: Array) -> Force:
        return Force(float(out), float(down), *(point - self.toe).tolist())

    def _soil(self, region: Region) -> Iterator[tuple[float, Array]]:
        """The weights of upright strips of the soil in a region."""
        for part in pieces(region.difference(self.cut.outline), 0):
            left, bottom, right, top = part.bounds
            edges = np.linspace(left, right, _COLUMNS + 1)
            strips = shapely.intersection(part, shapely.box(edges[:-1], bottom, edges[1:], top))
            strips = strips[shapely.area(strips) > 1e-9]
            centres, bounds = shapely.get_coordinates(shapely.centroid(strips)), shapely.bounds(strips)
            mean = self.placed.ground.weight(centres[:, 0], bounds[:, 1], bounds[:, 3]) / (bounds[:, 3] - bounds[:, 1])
            yield from zip((mean * shapely.area(strips)).tolist(), centres, strict=True)

    def _on_heel(self) -> list[tuple[float, Array]]:
        levels = np.linspace(self.crest[1], self.heel[1] + 0.01, 40)
        inside = [(np.mean(self.cut.faces_at(z)), z) for z in levels]
        x = np.linspace(self.fill.head[0], self.crest[0], 9)
        return list(
            self._soil(
                shapely.make_valid(
                    shapely.Polygon([self.heel, *zip(x, self.placed.ground.level(x), strict=True), *inside])
                )
            )
        )

    def _uplifts(self) -> Array:
        """The water's pressure under the toe and under the heel."""
        surfaces, levels = np.array([self.placed.front, self.fill.head[1]]), np.array([self.toe[1], self.heel[1]])
        return self.placed.ground.pore_pressure(surfaces, levels) * (not self.fill.combined)

    def _forces(self, push: Push, is_seismic: bool) -> list[Force]:
        shaking, diagram = self.outcome.demand.quake("coefficient") * is_seismic, push.diagram
        forces = [
            self._force(shaking * weight, weight, centre)
            for weight, centre in (*wall_weights(self.outcome), *self._on_heel())
        ]
        downward = diagram.forces * sin(diagram.dip)
        if (
            self.fill.is_layered and self.fill.foot[0] > self.fill.head[0]
        ):  # Rankine's back is upright, through the heel
            wedge = shapely.Polygon([self.fill.head, self.heel, (self.heel[0], self.fill.head[1])])
            forces += [self._force(0, weight, centre) for weight, centre in self._soil(wedge)]
        forces += [self._force(*one) for one in zip(push.outward, downward, diagram.points, strict=True)]
        for pressure, share in zip(self._uplifts() * self.width / 2, (1 / 3, 2 / 3), strict=True):
            forces.append(self._force(0, -pressure, self.toe + share * (self.heel - self.toe)))
        return forces

    def _pressing(self) -> list[Force]:
        """What may not be counted on to hold the wall, but presses on its ground."""
        stem = self.cut.faces_at(self.placed.front)[0]
        over_toe = shapely.box(self.toe[0], self.toe[1], max(stem, self.toe[0]), max(self.placed.front, self.toe[1]))
        start, end = self.crest[0], max(self.heel[0], self.crest[0]) if self.is_virtual else self.crest[0]
        load = self.fill.surcharge * (end - start) + float(
            np.diff(self.placed.ground.load_to(np.array([start, end])))[0]
        )
        return [
            self._force(0, *one)
            for one in (*self._soil(over_toe), (load, np.array([(start + end) / 2, self.crest[1]])))
        ]

    def _stability(self, forces: list[Force], push: Push, is_seismic: bool) -> None:
        soil, suffix = self.context.settings.soil, ", with earthquake" * is_seismic
        steps = push.diagram.steps * is_seismic
        turning = walls.overturning_factor(forces)
        self.checks.append(
            walls.against(f"overturning{suffix}", turning, rule("overturning")["factor"][is_seismic], *steps)
        )
        sliding = None if soil.base_friction is None else walls.sliding_factor(forces, self.tilt, soil.base_friction)
        if sliding:
            self.checks.append(walls.against(f"sliding{suffix}", sliding, rule("sliding")["factor"][is_seismic]))
        for name, key in (("sliding", "base_friction"), ("bearing pressure", "bearing_capacity")):
            if getattr(soil, key) is None:
                self.checks.append(unchecked(name, f"The soil is not described. Set soil.{key}."))
        for own in (forces, [*forces, *self._pressing()]):
            found = walls.check_base(Reaction.to(own, self.width, self.tilt), soil.bearing_capacity)
            self.checks += [replace(check, name=check.name + suffix) for check in found]
        if not is_seismic:
            self.outcome.show(push)
            self.outcome.steps += filter(None, (sliding, turning))
            self.outcome.factors = sliding.value if sliding else None, turning.value

    def _plain_stem(self, push: Push, is_seismic: bool) -> Iterator[Check]:
        """Plain concrete and masonry take no tension, so the line of thrust must stay well within them."""
        source, low, shaking = (
            rule("plain_stem"),
            self.cut.shoulder + 0.02,
            self.outcome.demand.quake("coefficient") * is_seismic,
        )
        if self.is_virtual:
            push = self.outcome.push(
                self.placed.fill(self.context, self.crest, np.array([self.crest[0], low]), False), is_seismic
            )
        for z in np.linspace(low, self.crest[1], 6)[:-1].tolist():
            front, back = self.cut.faces_at(z)
            loads = [(shaking * w, w, at) for w, at in wall_weights(self.outcome, shapely.box(-1e4, z, 1e4, 1e5))]
            downward = push.diagram.forces * sin(push.diagram.dip)
            loads += [one for one in zip(push.outward, downward, push.diagram.points, strict=True) if one[2][1] > z]
            found = Reaction.to(
                [Force(out, down, at[0] - front, at[1] - z) for out, down, at in loads], back - front, 0
            )
            step = source.trace("e", min(found.eccentricity, 1e3), "m", "≤ 0.3·t", t=back - front, z=z)
            yield rated("line of thrust", step.value / (source["eccentricity"] * (back - front)), step)

    def _body_at(self, point: Array) -> Body:
        return min(self.cut.pieces, key=lambda body: self.cut.pieces[body].distance(shapely.Point(point)))

    def _slice(self, point: Array, one: Slice, is_seismic: bool) -> None:
        body = self._body_at(point)
        check_slice(self.outcome, self.outcome.given.wall.parts[body], body, one, is_seismic)

    def _members(self, forces: list[Force], is_seismic: bool) -> None:
        shoulder, rib = self.cut.shoulder, self.cut.rib
        stem = self.outcome.push(
            self.placed.fill(self.context, self.crest, np.array([self.crest[0], shoulder]), False), is_seismic
        )
        shaking = self.outcome.demand.quake("coefficient") * is_seismic
        for z in np.linspace(shoulder + 0.002, self.crest[1], 5)[:-1].tolist():
            front, back = self.cut.faces_at(z)
            inertia = [(shaking * w, at[1] - z) for w, at in wall_weights(self.outcome, shapely.box(-1e4, z, 1e4, 1e5))]
            moment, shear = np.add(
                stem.about(z), (sum(w * arm for w, arm in inertia), sum(w for w, _ in inertia))
            ).tolist()
            point = np.array([back - 0.01, z + 0.02])
            if rib is None:
                self._slice(
                    point,
                    Slice("stem", "stem", back - front, moment, shear, face=np.array([back, z + 0.02]), inwards=-_BACK),
                    is_seismic,
                )
                continue
            pressure = float(np.interp(z, stem.levels[::-1], stem.pressures[::-1]))
            for key in ("stem", "face"):
                self._slice(point, Slice(key, key, back - front, *self._strip(pressure)), is_seismic)
            self._counterfort(z, front, moment, shear, is_seismic)
        for own in (forces, [*forces, *self._pressing()]):
            self._base(Reaction.to(own, self.width, self.tilt), own is not forces, is_seismic)

    def _strip(self, pressure: float) -> tuple[float, float]:
        assert self.cut.rib
        span = self.cut.rib.spacing - self.cut.rib.thickness
        return _STRIP_MOMENT * pressure * span**2, 0.6 * pressure * span

    def _counterfort(self, z: float, front: float, moment: float, shear: float, is_seismic: bool) -> None:
        """A rectangle as deep as it is square to its sloping edge, with no help from the stem as a flange."""
        rib = self.cut.rib
        assert rib
        backs = [rib.outline.intersection(shapely.LineString([(-1e4, at), (1e4, at)])).bounds[2] for at in (z, z + 0.1)]
        depth = (backs[0] - front) * cos(atan2(backs[0] - backs[1], 0.1))
        one = Slice("counterfort", "ribs", depth, moment * rib.spacing, shear * rib.spacing, rib.thickness)
        ribs = self.outcome.given.wall.bodies(WallPart.COUNTERFORT)
        body = ribs[0] if ribs else self._body_at(self.crest)
        check_slice(self.outcome, WallPart.COUNTERFORT if ribs else WallPart.WALL, body, one, is_seismic)

    def _base(self, reaction: Reaction, is_loaded: bool, is_seismic: bool) -> None:
        """The toe and the heel under the ground's reaction, less what lies on them."""
        ground, roots = self.placed.ground, self.cut.faces_at(self.cut.shoulder + 0.005)
        unit_weight = sum(weight for weight, _ in wall_weights(self.outcome)) / self.cut.outline.area
        for name, root, tip in (("toe", roots[0], self.toe[0]), ("heel", roots[1], self.heel[0])):
            if abs(tip - root) < 0.1:
                continue
            x = root + (np.arange(_COLUMNS) + 0.5) / _COLUMNS * (tip - root)
            lines = shapely.linestrings([[(at, -1e4), (at, self.cut.shoulder + 0.005)] for at in x])
            _, bottoms, _, tops = shapely.bounds(shapely.intersection(self.cut.outline, lines)).T
            over = ground.weight(x, tops, ground.level(x)) + self.fill.surcharge * is_loaded if name == "heel" else 0.0
            up = np.array([reaction.pressure((at - self.toe[0]) / cos(self.tilt)) for at in x]) + np.interp(
                x, [self.toe[0], self.heel[0]], self._uplifts()
            )
            net = (up - over - unit_weight * (tops - bottoms)) * (1 if name == "toe" else -1)
            strip, face = abs(tip - root) / _COLUMNS, np.array([x[0], bottoms[0] if name == "toe" else tops[0]])
            one = Slice(
                name,
                name,
                float(tops[0] - bottoms[0]),
                float(net @ np.abs(x - root)) * strip,
                float(net.sum()) * strip,
                face=face,
                inwards=_UP if name == "toe" else -_UP,
            )
            if name == "heel" and self.cut.rib:
                one = Slice(name, name, float((tops - bottoms).min()), *self._strip(float(np.abs(net).max())))
            self._slice(np.array([x[0], (tops[0] + bottoms[0]) / 2]), one, is_seismic)

    def _limits(self) -> Iterator[Check]:
        form, in_rock, height = (
            self.outcome.form,
            bool(self.context.settings.soil.rock_class),
            self.placed.level - self.toe[1],
        )
        top, dead = (
            1e3 * float(np.ptp(self.cut.faces_at(self.cut.top - 0.02))),
            self.outcome.given.dead.get(self._body_at(self.crest).id),
        )
        if form == "gravity wall":
            yield at_most("wall height", height, 12 if in_rock else 10, "11.1.2", "m", advisory=True)
            yield at_least(
                "top width",
                top,
                200 if dead and dead.material.endswith("concrete") else 400,
                "11.3",
                advisory=True,
            )
            yield at_most(
                "base tilt", degrees(self.tilt), degrees(atan2(1, 5 if in_rock else 10)), "11.3", "°", advisory=True
            )
        else:
            yield at_most("wall height", height, 10 if self.cut.rib else 6, "12.1", "m", advisory=True)
            yield at_least("top width", top, 200, "12.3")
            yield at_least("base thickness", 1e3 * (self.cut.shoulder - self.toe[1]), 200, "12.3")
        if rib := self.cut.rib:
            yield at_most("counterfort spacing", rib.spacing, height / 2, "12.3", "m", advisory=True)
            yield at_least(
                "counterfort thickness",
                1e3 * rib.thickness,
                max(300, 1e3 * rib.spacing / 8),
                "12.3",
                advisory=True,
            )
        if self.placed.knows_front:
            yield at_least(
                "embedment", self.placed.front - self.toe[1], 0.3 if in_rock else 0.5, "11.3", "m", advisory=True
            )
