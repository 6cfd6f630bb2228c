"""The pads or the raft of a tower, on its soil."""

from collections.abc import Iterator, Mapping
from math import inf, pi

import numpy as np
import shapely

from ifc_loads_checks import Check, unchecked
from ifc_loads_checks.gb50135 import foundations
from ifc_loads_checks.gb50135.rules import rule
from ifc_loads_geometry.planar import Array, across, breadth, main_axis
from ifc_loads_geometry.scene import Scene
from ifc_loads_geometry.tower import Footing, Shaft
from ifc_loads_geometry.tower.footings import cells

from ..._analysis.tower.combinations import Combinations
from ..._analysis.tower.tower import TowerAnalysis
from ..sheet import Sheet
from .shaft import leaning

_WATER = 10.0  # kN/m3
_SLICES = 12


def check_footings(analysis: TowerAnalysis, weights: Mapping[int, float], sheet: Sheet) -> None:
    pads = [_Pad(analysis, footing, weights) for footing in analysis.tower.footings]
    for pad in pads:
        entry = sheet[pad.footing.bodies[0].id]
        design = pad.loads(analysis.ultimate)
        entry.carries(design[2], np.hypot(*design[3:]), np.hypot(*design[:2]))
        entry.dead = float(analysis.actions.effect(pad.by_case, "dead")[2]) + pad.weight
        entry.checks += (
            [unchecked("piles", "Piled foundations are not covered.")] if pad.footing.is_piled else pad.checks(pads)
        )


def _needs(name: str, *keys: str) -> Check:
    return unchecked(name, f"The soil is not described. Set {', '.join(keys)}.")


class _Pad:
    def __init__(self, analysis: TowerAnalysis, footing: Footing, weights: Mapping[int, float]) -> None:
        self.analysis, self.footing, self.soil = analysis, footing, analysis.context.settings.soil
        self.sole, self.centre = footing.bodies[0].bottom, np.array(footing.base.centroid.coords[0])
        self.weight = sum(weights.get(body.id, 0.0) for body in footing.bodies)
        self._scenes = [Scene([body.mesh.triangles]) for body in footing.bodies]
        feet = analysis.frame.feet[list(footing.supports)]
        put, arms = -analysis.solution.reactions[feet], analysis.frame.nodes[feet] - np.r_[self.centre, self.sole]
        force, turn = put[:, :3].sum(axis=0), (put[:, 3:] + np.cross(arms[:, :, None], put[:, :3], axis=1)).sum(axis=0)
        # The push in x and y, the thrust, and the thrust times its eccentricity in x and y.
        self.by_case = np.array([force[0], force[1], -force[2], turn[1], -turn[0]])
        self.backfill = rule("backfill")[self.soil.backfill] if self.soil.backfill else None
        self.unit_weight = self.soil.unit_weight or (self.backfill[0] if self.backfill else None)

    def loads(self, combinations: Combinations) -> Array:
        loads, frame = combinations.of(self.by_case), self.analysis.tower.frame
        if isinstance(frame, Shaft):
            added = leaning(self.analysis, frame, combinations.of(self.analysis.solution.forces), "service").added[0]
            loads[3:] *= 1 + added / np.maximum(np.hypot(*loads[3:]), 1e-6)
        return loads

    def _volume(self, low: float, high: float) -> float:
        """Of the footing between two levels."""
        volume = 0.0
        for body, scene in zip(self.footing.bodies, self._scenes, strict=True):
            first, last = max(low, body.bottom), min(high, body.top)
            if first <= body.bottom and last >= body.top:
                volume += body.mesh.volume
            elif last > first:
                levels = first + (np.arange(_SLICES) + 0.5) / _SLICES * (last - first)
                volume += (last - first) * float(
                    np.mean([scene.material(np.array([0, 0, z]), np.eye(3)[:2]).area for z in levels])
                )
        return volume

    def _submerged(self, low: float) -> float:
        level = self.soil.water_level
        return 0.0 if level is None else max(min(level, self.analysis.ground) - low, 0.0)

    @property
    def burden(self) -> float:
        """Gk: the footing and the soil over it, buoyant under water."""
        area, ground = self.footing.base.area, self.analysis.ground
        over = max(area * (ground - self.sole) - self._volume(self.sole, ground), 0.0)
        return self.weight + over * (self.unit_weight or 0) - _WATER * area * self._submerged(self.sole)

    def checks(self, pads: list["_Pad"]) -> Iterator[Check]:
        soil, loads, burden = self.soil, self.loads(self.analysis.characteristic), self.burden
        if self.unit_weight is None and self.analysis.ground > self.footing.bodies[0].top + 0.05:
            yield _needs("bearing pressure", "soil.unit_weight")
            return
        is_single = len(pads) > 1 and len(self.footing.supports) == 1
        base = foundations.Base(*cells(self.footing.base))
        # The pad of one leg that is pulled is held down by its soil, which the uplift check covers.
        pressed = np.unique(np.round(loads[2:, (loads[2] > 0) | (not is_single)], 3), axis=1)
        contacts = [foundations.contact(base, thrust + burden, np.array(moment)) for thrust, *moment in pressed.T]
        for found in contacts:
            yield from foundations.check_contact(found, soil.bearing_capacity)
        if soil.bearing_capacity is None:
            yield _needs("bearing pressure", "soil.bearing_capacity")
        if soil.subgrade is None:
            yield _needs("tilt", "soil.subgrade")
        elif contacts:
            slope = _slope_between(pads) if len(pads) > 1 else max(found.slope for found in contacts)
            settlement = max(found.mean for found in contacts) / soil.subgrade
            yield from foundations.check_movement(
                self.analysis.wind.height, slope / soil.subgrade, settlement, soil.subgrade
            )
        if soil.base_friction is None:
            yield _needs("sliding", "soil.base_friction")
        else:
            dead = self.analysis.actions.effect(self.by_case, "dead")[2] + burden
            thrust = loads[2] + burden - (1 - rule("combinations")["overturning"]) * dead
            yield foundations.check_sliding(thrust, np.hypot(*loads[:2]), soil.base_friction)
        design = self.loads(self.analysis.ultimate)
        if design[2].min() < 0:
            apart = min((self.footing.base.distance(pad.footing.base) for pad in pads if pad is not self), default=inf)
            yield self._uplift(np.maximum(-design[2], 0), np.hypot(*design[:2]), apart)

    def _uplift(self, pull: Array, push: Array, apart: float) -> Check:
        if self.backfill is None or self.unit_weight is None:
            return _needs("pull-out", "soil.backfill")
        base, pad, ground = self.footing.base, self.footing.bodies[0], self.analysis.ground
        vertices, axis = pad.mesh.vertices, main_axis(base)
        edge = float(vertices[shapely.distance(pad.hull.exterior, shapely.points(vertices[:, :2])) < 0.01, 2].max())
        sides = breadth(base, axis), breadth(base, across(axis))
        is_round = base.area < 0.95 * sides[0] * sides[1]
        sides = ((4 * base.area / pi) ** 0.5,) * 2 if is_round else sides
        depth, angle = (
            max(ground - edge, 0.0),
            self.backfill[1] if self.soil.uplift_angle is None else self.soil.uplift_angle,
        )
        # The cone is widest at the top, so taking its mean weight over the depth is on the safe side.
        unit_weight = self.unit_weight - _WATER * self._submerged(edge) / max(depth, 1e-6)
        critical = min(sides) * self.backfill[3 - is_round]
        pit = foundations.Pit(sides, is_round, depth, self._volume(edge, ground), unit_weight, angle, critical, apart)
        factors, cohesion = self.soil.uplift_factors, self.soil.cohesion
        soil = foundations.soil_shear(pit, cohesion or 0.0, factors) if factors else foundations.soil_weight(pit)
        weight = self.weight - _WATER * self._volume(self.sole, self.sole + self._submerged(self.sole))
        return foundations.check_uplift(soil, weight, pull, push)


def _slope_between(pads: list[_Pad]) -> float:
    """The steepest difference of mean pressure between two pads, over their distance."""
    means = [
        np.maximum(pad.loads(pad.analysis.characteristic)[2] + pad.burden, 0) / pad.footing.base.area for pad in pads
    ]
    return max(
        float(np.abs(means[i] - means[j]).max() / np.linalg.norm(pads[i].centre - pads[j].centre))
        for i in range(len(pads))
        for j in range(i)
    )
