"""Walls that anchors or embedded piles hold (chapters 9, 10 and 13, and Appendix F)."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import atan, degrees

import numpy as np
import shapely

from ifc_loads_checks import Check, rated, unchecked
from ifc_loads_checks.gb50330 import piles
from ifc_loads_checks.gb50330.anchors import axial_force, check_block
from ifc_loads_checks.gb50330.rules import at_least, at_most, rule, step
from ifc_loads_geometry.planar import Array, across, breadth, extent
from ifc_loads_geometry.retaining import WallPart
from ifc_loads_geometry.retaining.anchors import Tie
from ifc_loads_geometry.retaining.cuts import spacing
from ifc_loads_geometry.structure.sections import section_of

from ..._loads.gb50330.diagram import active, passive
from .anchors import anchor_of
from .concrete import Slice, check_slice
from .outcome import Outcome, Push
from .slopes import landslide_thrust

_INTERVALS = 90
_RIGID = 1e7  # kN/m per metre of wall
_CONCRETE, _STEEL = 0.85 * 3e7, 2.06e8  # kN/m2
_EMBEDDED = 1.5  # m; a shallower foot is only a pin
_OVERDIG = 0.5  # m under an anchor, before it is fitted


class HeldWall:
    """One pile with its share of the wall; without piles, a strip 1 m wide."""

    def __init__(self, outcome: Outcome, ties: Sequence[Tie]) -> None:
        self.outcome, self.placed, self.ties = outcome, outcome.placed, ties
        self.context, self.cut, wall = outcome.given.context, outcome.placed.cut, outcome.given.wall
        self.body = min(self.cut.pieces, key=lambda body: self.cut.pieces[body].bounds[1])
        self.part, along = wall.parts[self.body], across(self.cut.way)
        self.checks, self.bottom = outcome.checks[self.part], self.cut.outline.bounds[1]
        self.depth = float(np.ptp(self.cut.faces_at(self.placed.front + 0.05)))
        self.embedment = self.placed.front - self.bottom
        self.is_embedded, self.is_pile = self.embedment > _EMBEDDED, self.part is WallPart.PILE
        self.spacing = self.width = self.working = 1.0
        self.is_round, inertia = False, self.depth**3 / 12
        if self.is_pile:
            plan = shapely.GeometryCollection([body.hull for body in wall.bodies(WallPart.WALL, WallPart.PILE)])
            centres = shapely.get_coordinates(shapely.centroid([body.hull for body in wall.bodies(WallPart.PILE)]))
            self.spacing, self.width = (
                spacing(self.cut.origin, centres, along, extent(plan, along)),
                breadth(self.body.hull, along),
            )
            section = section_of(shapely.affinity.affine_transform(self.body.plan, [*along, *self.cut.way, 0, 0]))
            self.is_round, inertia = section.shape == "circle", section.inertia[0]
            self.is_plain = section.shape in ("circle", "rectangle")
            self.working = min(piles.working_width(self.width, self.is_round), self.spacing)
        dead = outcome.given.dead.get(self.body.id)
        self.rigidity = inertia * (_STEEL if dead and dead.material == "steel" else _CONCRETE)
        self.heads = [max(self.placed.level - float(tie.head[2]), 0.0) for tie in ties]
        marks = np.array([*self.heads, self.placed.height])
        even = np.linspace(0, self.placed.level - min(self.bottom, self.placed.front), _INTERVALS + 1)
        self.depths = np.unique(
            np.round(np.r_[even[np.abs(even[:, None] - marks).min(axis=1) > even[1] / 3], marks], 4)
        )
        self.head, self.foot = (np.array([self.cut.faces_at(z)[1], z]) for z in (self.placed.level, self.placed.front))

    def check(self) -> None:
        fill = self.placed.fill(self.context, self.head, self.foot, True)
        for is_seismic in self.outcome.demand.cases:
            push = self.outcome.push(fill, is_seismic)
            if not is_seismic:
                self.outcome.show(push)
            self.outcome.row_forces[is_seismic] = [0.0] * len(self.ties)
            for pressures in self._patterns(push, is_seismic):
                self._bend(pressures, is_seismic)
                self._between_supports(float(pressures.max()), is_seismic)
        if self.ties and self.is_embedded and not self.context.settings.soil.k:
            self.checks.append(self._appendix_f())
        self.checks += self._limits()

    def _patterns(self, push: Push, is_seismic: bool) -> Iterator[Array]:
        """The pressure on each strip of the retained height: the earth's, and then a landslide's."""
        pressures = push.pressures
        if len(self.ties) > 1 and (self.placed.stated.top_down or self.outcome.form == "bolted face"):
            ramp = rule("anchored")["ramp"]["rock" if self.context.settings.soil.rock_class else "soil"]
            shape = np.minimum((np.arange(len(pressures)) + 0.5) / len(pressures) / ramp, 1)
            even = push.diagram.outward.sum() / (shape.mean() * self.placed.height)
            pressures = even * shape + push.water * len(pressures) / self.placed.height
            if not is_seismic:
                self.outcome.steps.append(step("e'ah", even, "kN/m²", "9.2.5", f"E'ah/({1 - ramp / 2:g}·H)"))
                self.outcome.shown = replace(
                    push, diagram=replace(push.diagram, forces=shape / shape.sum() * push.diagram.total)
                )
        yield pressures
        if thrust := landslide_thrust(self.outcome, is_seismic):
            yield np.full(len(pressures), thrust / self.placed.height)

    def _loads(self, pressures: Array, bounds: Array) -> Array:
        """Per metre of wall, between each pair of depths."""
        totals = np.r_[0, np.cumsum(pressures)] * self.placed.height / len(pressures)
        return np.diff(np.interp(bounds, np.linspace(0, self.placed.height, len(totals)), totals))

    def _bend(self, pressures: Array, is_seismic: bool) -> None:
        soil, depths, rows = self.context.settings.soil, self.depths, self.outcome.row_forces[is_seismic]
        bounds = np.r_[
            0, np.convolve(self.heads, [0.5, 0.5], "valid") if len(self.heads) > 1 else [], self.placed.height
        ]
        if not self.is_embedded or len(self.ties) > 1:  # a single row shares the load with the embedment
            rows[:] = np.maximum(rows, self._loads(pressures, bounds)[: len(rows)]).tolist()
        if self.is_embedded and not (soil.m or soil.k):
            self.checks.append(unchecked("embedment", "The soil is not described. Set soil.m, soil.k."))
            rows[:] = np.maximum(rows, self._loads(pressures, bounds)[: len(rows)]).tolist()
            return
        if not self.is_embedded and not self.ties:
            self.checks.append(
                unchecked(
                    "embedment",
                    "Nothing holds it: it has no anchors, and too little embedment. Set retaining.front_level.",
                )
            )
            return
        below = np.maximum(depths - self.placed.height, 0)
        moduli = (
            soil.k * (depths >= self.placed.height - 1e-3) if soil.k else (soil.m or 0) * below
        ) * self.is_embedded
        springs, places = (
            moduli * self.working * piles.shares(np.maximum(depths, self.placed.height)),
            np.searchsorted(depths, np.subtract(self.heads, 1e-3)),
        )
        stiffnesses = np.array([self._stiffness(tie) for tie in self.ties]) * self.spacing
        np.add.at(springs, places, stiffnesses)
        springs[-1] += _RIGID * self.spacing * (not self.is_embedded)
        forces = self.spacing * self._loads(pressures, np.r_[0, (depths[1:] + depths[:-1]) / 2, depths[-1]])
        bent = piles.beam_on_springs(depths, self.rigidity, springs, forces)
        rows[:] = np.maximum(rows, stiffnesses * bent.movement[places] / self.spacing).tolist()
        self._strength(bent, is_seismic)
        if self.is_embedded:
            self.checks += self._ground(moduli * np.abs(bent.movement), below)
            moved = 1e3 * abs(float(np.interp(self.placed.height, depths, bent.movement)))
            self.checks += [at_most("movement at the ground", moved, 10, "13.2.9", advisory=True)] * (not is_seismic)

    def _stiffness(self, tie: Tie) -> float:
        anchor = anchor_of(self.context, tie)
        return anchor.stiffness / tie.spacing if anchor and self.is_embedded and not anchor.prestressed else _RIGID

    def _strength(self, bent: piles.Bending, is_seismic: bool) -> None:
        shear = float(np.abs(bent.shear).max())
        if self.is_pile and not self.is_plain:
            self.checks.append(unchecked("section", "Only round and rectangular piles are checked."))
        elif self.is_pile:
            one = Slice("pile", "ribs", self.depth, float(np.abs(bent.moment).max()), shear, self.width, self.is_round)
            check_slice(self.outcome, self.part, self.body, one, is_seismic)
        elif self.outcome.form != "bolted face":
            for key, moment in (("stem", bent.moment.max()), ("face", -bent.moment.min())):
                check_slice(
                    self.outcome, self.part, self.body, Slice(key, key, self.depth, float(moment), shear), is_seismic
                )

    def _between_supports(self, pressure: float, is_seismic: bool) -> None:
        """Planks span simply between piles, and a facing without piles between its anchors."""
        wall, origin = self.outcome.given.wall, shapely.Point(self.cut.origin)
        plates = [body for body in wall.bodies(WallPart.WALL) if body.hull.distance(origin) < max(self.spacing, 1)]
        if not plates or self.outcome.form == "bolted face" or not (self.is_pile or self.ties):
            return
        others = [
            other.hull.centroid.distance(origin) for other in wall.bodies(WallPart.PILE) if other is not self.body
        ]
        span = max(self.spacing, min(others, default=0)) if self.is_pile else max(tie.spacing for tie in self.ties)
        thickness = min(float(plate.sizes[2]) for plate in plates)
        for key in ("face",) if self.is_pile else ("face", "stem"):
            one = Slice(key, key, thickness, pressure * span**2 / 8, pressure * (span - self.width * self.is_pile) / 2)
            check_slice(self.outcome, WallPart.WALL, plates[0], one, is_seismic)

    def _ground(self, pressures: Array, below: Array) -> Iterator[Check]:
        soil, ground, x = self.context.settings.soil, self.placed.ground, np.array([self.placed.toe - 0.5])
        if soil.k:
            found = step("σ", pressures.max(), "kN/m²", "13.2.8", "k·x ≤ fH", fH=soil.lateral_capacity or 0)
            yield (
                rated("lateral pressure", found.value / soil.lateral_capacity, found)
                if soil.lateral_capacity
                else unchecked("lateral pressure", "The soil is not described. Set soil.lateral_capacity.", found)
            )
            return
        front = np.array([self.placed.front])
        above = float(ground.weight(np.array([self.head[0] + 0.5]), front, np.array([self.placed.level]))[0])
        slope = degrees(atan((self.placed.front - float(ground.level(x[0] - self.embedment))) / self.embedment))
        for depth in (self.embedment / 3, self.embedment):
            z = front - depth
            stress = float((ground.weight(x, z, front) - ground.pore_pressure(front, z))[0])
            limit = piles.lateral_limit(
                depth, stress / depth, ground.soils[ground.kind_at(x, z)[0]].friction, above, max(slope, 0)
            )
            found = step(
                "σ", np.interp(depth, below, pressures), "kN/m²", "13.2.5", "m·y·x", m=soil.m or 0, b0=self.working
            )
            yield rated("lateral pressure", found.value / max(limit.value, 1e-6), limit, found)

    def _appendix_f(self) -> Check:
        placed, is_fixed = self.placed, self.context.settings.retaining.embedment == "fixed"
        reach = placed.height + 2 * max(self.embedment, placed.height)
        deep = replace(placed.fill(self.context, self.head, self.head - [0, reach], False), by_layers=True)
        depths, diagram, shown = np.linspace(0, reach, 400), active(deep), self.outcome.shown
        assert shown
        levels = placed.level - depths
        earth = np.interp(-levels, -diagram.points[:, 1], diagram.forces / deep.depths[1] + deep.pore_pressures)
        earth = np.where(depths < placed.height, np.interp(-levels, -shown.levels, shown.pressures), earth)
        stages = []
        for dug in (*(min(head + _OVERDIG, placed.height) for head in self.heads[1:]), placed.height):
            water = placed.ground.pore_pressure(np.array(placed.level - dug), levels)
            held = passive(placed.ground, placed.toe - 0.5, placed.level - dug, levels) + water
            stages.append((dug, np.where(depths < dug, earth * self.spacing, (earth - held) * self.working)))
        found, source = piles.embedment(depths, stages, self.heads, is_fixed), rule("embedment")
        for rows in self.outcome.row_forces.values():
            rows[: len(found.forces)] = np.maximum(
                rows[: len(found.forces)], np.divide(found.forces, self.spacing)
            ).tolist()
        factor = self.outcome.demand.of(source["factor"])
        needed = source.trace(
            "hr",
            factor * min(found.depth, 1e3),
            "m",
            "ξ·hr1 (F.0.4)" if is_fixed else "ξ·hr1 (F.0.3)",
            ξ=factor,
            h=self.embedment,
        )
        return rated("embedment", needed.value / self.embedment, needed)

    def _limits(self) -> Iterator[Check]:
        soil, form, height = self.context.settings.soil, self.outcome.form, self.placed.height
        if form == "bolted face":
            least = (
                {"I": 50, "II": 100}.get(soil.rock_class or "", 150)
                if self.outcome.demand.life == "permanent"
                else {"I": 50, "II": 80}.get(soil.rock_class or "", 100)
            )
            yield at_least("shotcrete", 1e3 * self.depth, least, "10.3")
            most = {"III": 15 if self.outcome.demand.life == "permanent" else 25, "IV": 0}.get(
                soil.rock_class or "", 30
            )
            yield at_most("wall height", height, most, "10.1.1", "m", advisory=True)
        elif self.is_pile and self.is_embedded:
            yield at_most("wall height", height, 25 if self.ties else 12, "13.1.3", "m", advisory=True)
            share = 0 if self.ties else 1 / 4 if soil.k else 1 / 3
            yield at_least("embedment", self.embedment, share * self.body.height, "13.3", "m", advisory=True)
        elif self.is_pile:
            yield at_least("column depth", 1e3 * self.depth, 400, "9.3", advisory=True)
        else:
            yield at_least("facing", 1e3 * self.depth, 200, "9.3", advisory=True)
        if (block := self.context.model.elements[self.body.id].override.loose_block) and self.ties:
            rows = self.outcome.row_forces[False]
            pull = min(
                axial_force(force * tie.spacing, tie.inclination).value
                for force, tie in zip(rows, self.ties, strict=True)
            )
            yield check_block(
                block.weight,
                block.dip,
                block.friction_angle,
                block.cohesion * block.area,
                block.bolts * pull,
                self.ties[0].inclination,
                self.outcome.demand,
            )
