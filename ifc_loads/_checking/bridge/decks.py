"""The deck slab between and beyond the webs, under the wheels of the vehicle load (JTG 3362 4.2)."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from itertools import pairwise

import numpy as np

from ifc_loads_checks import Check, rated, unchecked
from ifc_loads_checks.jtg3362 import detailing, local, widths
from ifc_loads_checks.jtg3362.sections import Flanged
from ifc_loads_geometry import Body
from ifc_loads_geometry.bridge import Line
from ifc_loads_geometry.planar import Array
from ifc_loads_geometry.structure.sections import runs_at, turned
from ifc_loads_tables import Traced

from ..._analysis.bridge.unit import UnitAnalysis
from ..._loads.jtgd60.clauses import rule
from . import beams
from .beams import FORCE, Shear, facing
from .parts import Parts, resolved

_CONCRETE, _FOOTWAY = 25.0, 4.0  # kN/m3, and kN/m2 on a footway's slab
_LONGEST_REACH = 2.5
_STRIPS = 80


@dataclass(frozen=True)
class Demand:
    """Per metre, at offset `t`: from permanent load, and from wheels or people without impact."""

    t: float
    dead: float
    wheels: float
    people: float = 0.0
    width: Traced | None = field(default=None, kw_only=True)


class DeckChecker:
    def __init__(self, parts: Parts, analysis: UnitAnalysis) -> None:
        self._parts, self._analysis, self._unit = parts, analysis, analysis.unit
        self._actions, self._vehicle = analysis.actions, rule("vehicle")
        self._wheel, self._cover = max(self._vehicle["axles"]) / 2, analysis.actions.surfacing_depth
        longest = int(np.argmax(self._unit.spans))
        self._s = float(np.mean([line.supports[longest : longest + 2] for line in self._unit.lines])) + 0.9
        near = analysis.surfacing[np.abs(analysis.surfacing[:, 0] - self._s) < 2]
        self._laid = near[:, 1], near[:, 2] / 4  # offsets and kN/m
        self._levels = cache(self._find_levels)
        self.moment: dict[Body, float] = {}

    def checks(self) -> Iterator[tuple[Body, list[Check]]]:
        webs = [
            (web, line)
            for line in self._unit.lines
            if line.middle.kind != "slab" and line.middle.top[1]
            for web in line.middle.webs
        ]
        if not webs:
            return
        for (one, line), (other, beside) in pairwise(webs):
            for own in dict.fromkeys((line, beside)):
                yield from self._part(own, *self._bay(one[1], other[0], other[1] - other[0], line.middle.depth))
        left, right = webs[0][1].middle.outline.bounds[0], webs[-1][1].middle.outline.bounds[2]
        for root, tip, line in ((webs[0][0][0], left, webs[0][1]), (webs[-1][0][1], right, webs[-1][1])):
            if abs(tip - root) > 0.15:
                yield from self._part(line, *self._cantilever(root, tip))

    def _find_levels(self, t: float) -> tuple[float, float]:
        """Of the slab at an offset. A girder's own flange under a deck is not counted on."""
        line = min(
            self._unit.lines, key=lambda line: max(line.middle.outline.bounds[0] - t, t - line.middle.outline.bounds[2])
        )
        left, _, right, _ = line.middle.outline.bounds
        runs = runs_at(turned(line.middle.outline), float(np.clip(t, left + 0.01, right - 0.01))) or [
            (0.0, line.middle.depth)
        ]
        thickness = min(
            runs[-1][1] - runs[-1][0], *(deck.sizes[2] for deck in self._unit.decks), 2 * line.middle.top[1]
        )
        return line.middle.soffit + runs[-1][1] - thickness, line.middle.soffit + runs[-1][1]

    def _thickness(self, t: float) -> float:
        low, high = self._levels(t)
        return max(high - low, 0.01)

    def _permanent(self, edges: Array) -> Array:
        """kN per metre of bridge on each strip."""
        coarse = np.linspace(edges[0], edges[-1], 9)[1::2]
        order = np.argsort(coarse)
        middles = (edges[1:] + edges[:-1]) / 2
        own = (
            _CONCRETE
            * np.interp(middles, coarse[order], np.array([self._thickness(t) for t in coarse])[order])
            * np.abs(np.diff(edges))
        )
        laid = np.histogram(self._laid[0], np.sort(edges), weights=self._laid[1])[0]
        return own + laid[:: 1 if edges[-1] > edges[0] else -1]

    def _bay(
        self, first: float, last: float, rib: float, depth: float
    ) -> tuple[list[Demand], list[Demand], list[Demand], str | None]:
        """The sagging and hogging moments and the shears; and why they are not to be relied on, if so."""
        middle, clear = (first + last) / 2, last - first
        thickness = self._thickness(middle)
        span = min(clear + thickness, clear + rib)
        width = widths.wheel_width(1e3 * self._vehicle["contact"][1], 1e3 * self._cover, 1e3 * span)
        results = []
        for length, is_moment in ((span, True), (clear, False)):
            edges = np.linspace(0, length, _STRIPS + 1)
            x = (edges[1:] + edges[:-1]) / 2
            line = np.minimum(x, length - x) / 2 if is_moment else 1 - x / length
            one = np.minimum(
                self._vehicle["contact"][1] + 2 * self._cover + thickness + 2 * np.minimum(x, length - x),
                width.value / 1e3 - (width.inputs["n"] - 1) * 1.4,
            )
            per_metre = np.maximum(1 / one, 2 / (one + 1.4) * (one > 1.4)) * self._wheel
            loaded = first < self._actions.road[1] and last > self._actions.road[0]
            wheels = float((self._patches(edges, length) @ (per_metre * line)).max()) * loaded
            dead = float(self._permanent(middle - length / 2 + edges) @ line)
            results.append((dead, wheels, _FOOTWAY * float(np.diff(edges) @ line) * (not loaded)))
        factor = 0.7 if thickness / depth >= 0.25 else 0.5
        (dead, wheels, people), shear = results
        sagging = [Demand(middle, factor * dead, factor * wheels, factor * people, width=width)]
        hogging = [Demand(t, 0.7 * dead, 0.7 * wheels, 0.7 * people, width=width) for t in (first + 0.02, last - 0.02)]
        return sagging, hogging, [Demand(first + 0.02, *shear, width=width)], None

    def _patches(self, edges: Array, length: float) -> Array:
        """(placing, strip): the share of a wheel on each strip, as a row of vehicles moves across."""
        track, between = self._vehicle["track"], self._vehicle["between"]
        spread = self._vehicle["contact"][0] + 2 * self._cover
        row = np.cumsum(np.tile([between, track], int(length // 3) + 3)) - 2 * (between + track)
        centres = (np.arange(0, track + between, 0.025)[:, None] + row)[..., None]
        return np.diff(np.clip((edges - centres) / spread + 0.5, 0, 1), axis=2).sum(axis=1)

    def _cantilever(self, root: float, tip: float) -> tuple[list[Demand], list[Demand], list[Demand], str | None]:
        outwards, edges = np.sign(tip - root), np.linspace(root, tip, _STRIPS + 1)
        middles = (edges[1:] + edges[:-1]) / 2
        arms, spread = np.abs(middles - root), self._vehicle["contact"][0] + 2 * self._cover
        outer = outwards * (self._actions.road[int(outwards > 0)] - root) - self._vehicle["from_kerb"]
        loads, width = np.zeros(_STRIPS), None
        for centre in (one for one in (outer - self._vehicle["track"], outer) if one + spread / 2 > 0):
            reach = 1e3 * min(centre + spread / 2, abs(tip - root))
            pair = [
                widths.cantilever_width(1e3 * self._vehicle["contact"][1], 1e3 * self._cover, reach, n) for n in (1, 2)
            ]
            width = pair[pair[0].value > widths.AXLE_SPACING]
            covered = np.diff(np.clip((np.abs(edges - root) - centre) / spread + 0.5, 0, 1))
            loads += covered * self._wheel * width.inputs["n"] * 1e3 / width.value
        walked = np.any(
            [(middles > first) & (middles < last) for first, last in self._actions.footways] or [arms < 0], axis=0
        )
        cases = np.array([self._permanent(edges), loads, _FOOTWAY * np.abs(np.diff(edges)) * walked])
        flaw = (
            "A wheel lies further out on the cantilever than the 2.5 m of JTG 3362 4.2.5."
            if outer + spread / 2 > _LONGEST_REACH
            else None
        )
        moment, shear = (
            [Demand(root + 0.02 * outwards, *one, width=width)] for one in (cases @ arms, cases.sum(axis=1))
        )
        return [], moment, shear, flaw

    def _design(self, symbol: str, unit: str, demand: Demand) -> Traced:
        factors, impact = rule("combinations"), rule("impact")["local"]
        variable = factors["vehicle"] * (1 + impact) * demand.wheels + factors["variable"] * demand.people
        inputs = {
            "t": demand.t,
            "γ0": self._parts.importance,
            "G": demand.dead,
            "Q": demand.wheels,
            "μ": impact,
            "Qr": demand.people,
        }
        value = self._parts.importance * (factors["permanent"][0] * demand.dead + variable)
        return factors.trace(
            symbol, value, unit, "γ0·(1.2·G + 1.8·(1 + μ)·Q + 1.4·Qr)", **{k: float(v) for k, v in inputs.items()}
        )

    def _part(
        self, line: Line, sagging: list[Demand], hogging: list[Demand], shears: list[Demand], flaw: str | None
    ) -> Iterator[tuple[Body, list[Check]]]:
        t = (sagging or hogging)[0].t
        over = [deck for deck in self._unit.decks if deck.hull.bounds[1] - 0.05 < t < deck.hull.bounds[3] + 0.05]
        for body in over or line.bodies:
            override = self._parts.element(body).override
            cage = self._parts.cage(
                [body], lambda points: points[:, [1, 0, 2]], override.deck_bars or (override.bars if over else None)
            )
            s = (
                self._s
                if body.hull.bounds[0] < self._s - 1 < self._s + 1 < body.hull.bounds[2]
                else body.hull.centroid.x
            )
            lift = float(
                np.interp(s, line.stations.ravel(), [one.soffit + one.depth for span in line.profiles for one in span])
            )
            shift = lift - line.middle.soffit - line.middle.depth
            demands = [*((one, 1) for one in sagging), *((one, -1) for one in hogging), *((one, 0) for one in shears)]
            works = [
                cage.slab(one.t, (s - 0.5, s + 0.5), tuple(np.add(self._levels(one.t), shift))) for one, _ in demands
            ]
            made_of, gaps = self._parts.made_of([body], cage)
            checks: list[Check] = []
            for (demand, sign), work in zip(demands, works, strict=True):
                depth = 1e3 * self._thickness(demand.t)
                section = facing(beams.reinforced(Flanged(depth, 1000), made_of, work), sign or -1)
                if sign:
                    design = self._design("Md", "kN·m/m", demand)
                    self.moment[body] = max(self.moment.get(body, 0), design.value)
                    own = list(
                        beams.bending("sagging" if sign > 0 else "hogging", section, made_of, design, cage.has_bars)
                    )
                    frequent, lasting = (
                        demand.dead + share * demand.wheels + 0.4 * demand.people for share in (0.7, 0.4)
                    )
                    own += beams.cracks(section, frequent, lasting, 1.15, self._parts.exposure)
                    own += [*detailing.slab_bars(section.bottom)] if section.bottom else []
                    own += beams.cover_of(section, "superstructure", self._parts.exposure)
                else:
                    own = list(
                        beams.shearing(section, Shear(self._design("Vd", "kN/m", demand), is_slab=True), cage.has_bars)
                    )
                if sign > 0 and demand.wheels:
                    sides = tuple(1e3 * (side + 2 * self._cover) for side in self._vehicle["contact"])
                    wheel = self._design("Fld", "kN", Demand(demand.t, 0, self._wheel))
                    strength = local.punching_resistance(
                        made_of.concrete, depth, section.effective, (sides[0], sides[1])
                    )
                    own.append(rated("punching", FORCE * wheel.value / strength.value, wheel, strength))
                checks += [_of_deck(check, demand.width, bool(over)) for check in own]
            yield body, resolved(checks, [*gaps, unchecked("deck slab", flaw)] if flaw else gaps)


def _of_deck(check: Check, width: Traced | None, is_own_body: bool) -> Check:
    """A girder's flange has checks of the same names as the girder."""
    steps = (width, *check.steps) if width and len(check.steps) > 1 else check.steps
    if is_own_body:
        return Check(check.name, check.status, check.utilisation, check.reason, steps, check.advisory)
    reason = check.reason.replace("override.bars", "override.deck_bars")
    return Check(f"deck slab, {check.name}", check.status, check.utilisation, reason, steps, check.advisory)
