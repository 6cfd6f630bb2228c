"""Walls that stand by their weight: gravity, cantilever and counterfort walls (chapters 11 and 12)."""

from collections.abc import Iterator
from dataclasses import replace
from math import atan2, pi, sin

import numpy as np
import shapely

from ifc_loads_checks import Check, rated, unchecked
from ifc_loads_checks.gb50330 import walls
from ifc_loads_checks.gb50330.rules import rule
from ifc_loads_checks.gb50330.walls import Force, Reaction
from ifc_loads_geometry.planar import Array, Region, pieces
from ifc_loads_geometry.retaining import WallPart

from .limits import standing_limits
from .members import Members
from .outcome import Outcome, Push

_COLUMNS = 24


class StandingWall:
    def __init__(self, outcome: Outcome) -> None:
        self.outcome, self.placed = outcome, outcome.placed
        self.cut, self.context = outcome.placed.cut, outcome.given.context
        self.toe, self.heel = self.cut.base
        self.width, self.tilt = float(self.heel[0] - self.toe[0]), self.cut.tilt
        self.checks, self.crest = outcome.checks[WallPart.WALL], self.placed.crest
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
                reactions = [Reaction.to(own, self.width, self.tilt) for own in (forces, [*forces, *self._pressing()])]
                Members(self.outcome, is_seismic).check(reactions, self._uplifts())
        self.checks += standing_limits(self.outcome)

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
        region = shapely.Polygon([self.heel, *zip(x, self.placed.ground.level(x), strict=True), *inside])
        return list(self._soil(shapely.make_valid(region)))

    def _uplifts(self) -> Array:
        """The water's pressure under the toe and under the heel."""
        surfaces, levels = np.array([self.placed.front, self.fill.head[1]]), np.array([self.toe[1], self.heel[1]])
        return self.placed.ground.pore_pressure(surfaces, levels) * (not self.fill.combined)

    def _forces(self, push: Push, is_seismic: bool) -> list[Force]:
        shaking, diagram = self.outcome.demand.shaking(is_seismic), push.diagram
        forces = [
            self._force(shaking * weight, weight, centre)
            for weight, centre in (*self.outcome.weights(), *self._on_heel())
        ]
        downward = diagram.forces * sin(diagram.dip)
        # Rankine's back is upright, through the heel.
        if self.fill.is_layered and self.fill.foot[0] > self.fill.head[0]:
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
        source, low = rule("plain_stem"), self.cut.shoulder + 0.02
        shaking = self.outcome.demand.shaking(is_seismic)
        if self.is_virtual:
            push = self.outcome.push_on_stem(low, is_seismic)
        for z in np.linspace(low, self.crest[1], 6)[:-1].tolist():
            front, back = self.cut.faces_at(z)
            loads = [(shaking * w, w, at) for w, at in self.outcome.weights(above=z)]
            downward = push.diagram.forces * sin(push.diagram.dip)
            loads += [one for one in zip(push.outward, downward, push.diagram.points, strict=True) if one[2][1] > z]
            found = Reaction.to(
                [Force(out, down, at[0] - front, at[1] - z) for out, down, at in loads], back - front, 0
            )
            step = source.trace("e", min(found.eccentricity, 1e3), "m", "≤ 0.3·t", t=back - front, z=z)
            yield rated("line of thrust", step.value / (source["eccentricity"] * (back - front)), step)
