"""Walls that anchors or embedded piles hold (chapters 9, 10 and 13, and Appendix F)."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely

from ifc_loads_checks import unchecked
from ifc_loads_checks.gb50330 import piles
from ifc_loads_checks.gb50330.rules import at_most, rule, step
from ifc_loads_geometry.planar import Array
from ifc_loads_geometry.retaining import WallPart
from ifc_loads_geometry.retaining.anchors import Tie

from .anchors import anchor_of
from .concrete import Slice, check_slice
from .embedment import check_embedment, lateral_pressures
from .limits import held_limits
from .outcome import Outcome, Push
from .slopes import landslide_thrust
from .strips import strip_of

_INTERVALS = 90
_RIGID = 1e7  # kN/m per metre of wall


class HeldWall:
    def __init__(self, outcome: Outcome, ties: Sequence[Tie]) -> None:
        self.outcome, self.placed, self.ties = outcome, outcome.placed, ties
        self.context, self.cut, self.strip = outcome.given.context, outcome.placed.cut, strip_of(outcome)
        self.checks = outcome.checks[self.strip.part]
        self.heads = [max(self.placed.level - float(tie.head[2]), 0.0) for tie in ties]
        marks = np.array([*self.heads, self.placed.height])
        even = np.linspace(0, self.placed.height + max(self.strip.embedment, 0), _INTERVALS + 1)
        self.depths = np.unique(
            np.round(np.r_[even[np.abs(even[:, None] - marks).min(axis=1) > even[1] / 3], marks], 4)
        )

    def check(self) -> None:
        foot = np.array([self.cut.faces_at(self.placed.front)[1], self.placed.front])
        fill = self.placed.fill(self.context, self.placed.crest, foot, True)
        for is_seismic in self.outcome.demand.cases:
            push = self.outcome.push(fill, is_seismic)
            if not is_seismic:
                self.outcome.show(push)
            self.outcome.row_forces[is_seismic] = [0.0] * len(self.ties)
            for pressures in self._patterns(push, is_seismic):
                self._bend(pressures, is_seismic)
                self._between_supports(float(pressures.max()), is_seismic)
        if self.ties and self.strip.is_embedded and not self.context.settings.soil.k:
            self.checks.append(check_embedment(self.outcome, self.strip, self.heads))
        self.checks += held_limits(self.outcome, self.strip, bool(self.ties))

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
        strip = self.strip
        soil, depths, rows = self.context.settings.soil, self.depths, self.outcome.row_forces[is_seismic]
        bounds = np.r_[
            0, np.convolve(self.heads, [0.5, 0.5], "valid") if len(self.heads) > 1 else [], self.placed.height
        ]
        if not strip.is_embedded or len(self.ties) > 1:  # a single row shares the load with the embedment
            rows[:] = np.maximum(rows, self._loads(pressures, bounds)[: len(rows)]).tolist()
        if strip.is_embedded and not (soil.m or soil.k):
            self.checks.append(unchecked("embedment", "The soil is not described. Set soil.m, soil.k."))
            rows[:] = np.maximum(rows, self._loads(pressures, bounds)[: len(rows)]).tolist()
            return
        if not strip.is_embedded and not self.ties:
            reason = "Nothing holds it: it has no anchors, and too little embedment. Set retaining.front_level."
            self.checks.append(unchecked("embedment", reason))
            return
        below = np.maximum(depths - self.placed.height, 0)
        moduli = soil.k * (depths >= self.placed.height - 1e-3) if soil.k else (soil.m or 0) * below
        springs = moduli * strip.is_embedded * strip.working * piles.shares(np.maximum(depths, self.placed.height))
        places = np.searchsorted(depths, np.subtract(self.heads, 1e-3))
        stiffnesses = np.array([self._stiffness(tie) for tie in self.ties]) * strip.spacing
        np.add.at(springs, places, stiffnesses)
        springs[-1] += _RIGID * strip.spacing * (not strip.is_embedded)
        forces = strip.spacing * self._loads(pressures, np.r_[0, (depths[1:] + depths[:-1]) / 2, depths[-1]])
        bent = piles.beam_on_springs(depths, strip.rigidity, springs, forces)
        rows[:] = np.maximum(rows, stiffnesses * bent.movement[places] / strip.spacing).tolist()
        self._strength(bent, is_seismic)
        if strip.is_embedded:
            self.checks += lateral_pressures(self.outcome, strip, moduli * np.abs(bent.movement), below)
            moved = 1e3 * abs(float(np.interp(self.placed.height, depths, bent.movement)))
            if not is_seismic:
                self.checks.append(at_most("movement at the ground", moved, 10, "13.2.9", advisory=True))

    def _stiffness(self, tie: Tie) -> float:
        strip = self.strip
        anchor = anchor_of(self.context, tie)
        return anchor.stiffness / tie.spacing if anchor and strip.is_embedded and not anchor.prestressed else _RIGID

    def _strength(self, bent: piles.Bending, is_seismic: bool) -> None:
        strip = self.strip
        shear = float(np.abs(bent.shear).max())
        if strip.is_pile and strip.shape not in ("circle", "rectangle"):
            self.checks.append(unchecked("section", "Only round and rectangular piles are checked."))
        elif strip.is_pile:
            moment, is_round = float(np.abs(bent.moment).max()), strip.shape == "circle"
            one = Slice("pile", "ribs", strip.depth, moment, shear, strip.width, is_round)
            check_slice(self.outcome, strip.part, strip.body, one, is_seismic)
        elif self.outcome.form != "bolted face":
            for key, moment in (("stem", bent.moment.max()), ("face", -bent.moment.min())):
                one = Slice(key, key, strip.depth, float(moment), shear)
                check_slice(self.outcome, strip.part, strip.body, one, is_seismic)

    def _between_supports(self, pressure: float, is_seismic: bool) -> None:
        """Planks span simply between piles, and a facing without piles between its anchors."""
        strip = self.strip
        wall, origin = self.outcome.given.wall, shapely.Point(self.cut.origin)
        plates = [body for body in wall.bodies(WallPart.WALL) if body.hull.distance(origin) < max(strip.spacing, 1)]
        if not plates or self.outcome.form == "bolted face" or not (strip.is_pile or self.ties):
            return
        others = [
            other.hull.centroid.distance(origin) for other in wall.bodies(WallPart.PILE) if other is not strip.body
        ]
        span = max(strip.spacing, min(others, default=0)) if strip.is_pile else max(tie.spacing for tie in self.ties)
        thickness = min(float(plate.sizes[2]) for plate in plates)
        for key in ("face",) if strip.is_pile else ("face", "stem"):
            one = Slice(
                key, key, thickness, pressure * span**2 / 8, pressure * (span - strip.width * strip.is_pile) / 2
            )
            check_slice(self.outcome, WallPart.WALL, plates[0], one, is_seismic)
