"""Carries the seats' forces down a bent, and checks each of its parts."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from ifc_loads_checks import Check, unchecked
from ifc_loads_checks.jtg3362 import caps
from ifc_loads_checks.jtg3362.materials import bar_steel
from ifc_loads_geometry import Body
from ifc_loads_geometry.bridge import Part, Seat
from ifc_loads_geometry.bridge.posts import Post, post_of
from ifc_loads_geometry.planar import Array, across
from ifc_loads_tables import Traced

from ..._analysis.bridge.bents import ACROSS, ALONG, WEIGHT, Bent, about
from ..._analysis.bridge.effects import Effects, as_range
from ..._analysis.bridge.horizontal import Horizontal
from ..._analysis.bridge.supports import seat_effects
from ..._analysis.bridge.unit import UnitAnalysis
from ..sheet import Sheet
from .anchorages import tie_check
from .beams import FORCE
from .crossing import check_cap_beam
from .foundations import GROUND, block_of, check_footing, check_pile_cap
from .parts import Parts, resolved
from .piers import check_column, local_bearing
from .seats import NO_PAD
from .superstructure import flaw_of

_UNCHECKED = (Part.BEARING, Part.ATTACHMENT, Part.APPROACH, Part.BARRIER, Part.SURFACING, Part.FOOTWAY)


class BentChecker:
    def __init__(self, parts: Parts, bent: Bent, units: Mapping[UnitAnalysis, Horizontal]) -> None:
        self._parts, self._bent, self._roles = parts, bent, parts.bridge.parts
        self._units = {
            analysis: own for analysis, own in units.items() if set(bent.seats) & set(analysis.grillage.seats)
        }
        # Where two units meet on a pier, their forces oppose or do not peak together; the larger stands for both.
        self._braking, self._restraint = (
            max((sum(value for seat, value in zip(one.grillage.seats, getattr(own, name), strict=True)
             if seat in bent.seats)
                 for one, own in self._units.items()), default=0.0)
            for name in ("braking", "restraint")
        )  # fmt: skip
        self._outwards = max(
            (one.actions.centrifugal.value for one in self._units if one.actions.centrifugal), default=0.0
        )

    def effects(self, sums: Array) -> Effects:
        """Of responses that are given as (..., case)."""
        flat = sums.reshape(-1, self._bent.cases)
        effects = seat_effects(list(self._units), self._bent.seats, flat[:, :WEIGHT], flat[:, WEIGHT])
        sizes = {"braking": self._braking * flat[:, ALONG], "temperature": self._restraint * flat[:, ALONG]}
        sideways = -np.sign(self._parts.bridge.alignment.curvature) * self._outwards * flat[:, ACROSS]
        # The centrifugal force is part of the traffic, but has no impact.
        effects.traffic[:] += as_range(sideways) / (1 + effects.impact)
        effects = effects.plus(**{name: as_range(size, -size) for name, size in sizes.items()})
        return effects[np.arange(len(flat)).reshape(sums.shape[:-1])]

    def _greatest(self, symbol: str, unit: str, sums: Array) -> list[Traced]:
        effects = self.effects(sums)
        design = effects.ultimate(self._parts.importance)
        return [self._parts.design(symbol, unit, effects[n], 1, design[n, 1]) for n in range(len(sums))]

    def check(self, sheet: Sheet) -> None:
        bent, flaws = self._bent, [flaw for analysis in self._units for flaw in flaw_of(analysis)]
        totals = self.effects(np.array([bent.loads[body][2] for body in bent.bodies]))
        design = totals.ultimate(self._parts.importance)
        for n, body in enumerate(bent.bodies):
            part = self._roles[body.id]
            if part in _UNCHECKED and part is not Part.BEARING:
                continue
            entry = sheet[body.id]
            entry.dead, entry.supports = (
                float(totals.dead[n] + totals.secondary[n]),
                {one.id for one in self._parts.bridge.below[body]},
            )
            entry.steps += [self._parts.design("Nd", "kN", totals[n], side, design[n, side]) for side in (1, 0)]
            if part is not Part.CAP_BEAM:
                entry.carries(design[n])
            if part is not Part.BEARING:
                checks = [
                    *self._checks(body, part, sheet),
                    *resolved(self._under_bearings(body), list(self._parts.gaps([body]))),
                ]
                entry.checks += resolved(checks, flaws) if flaws else checks

    def _above(self, body: Body) -> Iterator[Body]:
        for giver, *_ in self._bent.incoming[body]:
            if giver:
                yield giver
                yield from self._above(giver)

    def _gaps(self, body: Body, above: set[Body]) -> Iterator[Check]:
        """What is missing from the forces in a column or a foundation."""
        if not all(own.is_known for own in self._units.values()):
            yield unchecked("horizontal forces", NO_PAD)
        if any(one.actions.centrifugal is None for one in self._units):
            yield unchecked("centrifugal force", "The bridge is curved. Set bridge.design_speed.")
        if not {body, *above} <= self._bent.framed:
            yield unchecked("analysis", "The cap beam over it is not one that a frame can stand for.")

    def _checks(self, body: Body, part: Part, sheet: Sheet) -> list[Check]:
        parts, bent, above = self._parts, self._bent, set(self._above(body))
        if not any(seat.body in {body, *above} for seat in bent.seats):
            return [unchecked("rules", "It carries no bearing, and no check covers it.")]
        if any(self._roles[one.id] is Part.ABUTMENT for one in (body, *above)):
            return [
                unchecked("earth pressure", "An abutment gets the deck's loads, but its earth pressure is not applied.")
            ]
        if body in bent.caps:
            forces = bent.caps[body]
            effects = self.effects(np.array([forces.moment, forces.shear]))
            sheet[body.id].carries(None, *effects.ultimate(parts.importance).reshape(2, -1))
            sheet[body.id].section = f"rectangle {1e3 * forces.beam.width:.0f}×{1e3 * forces.beam.depth:.0f}"
            return check_cap_beam(parts, body, forces, effects[0], effects[1])
        gaps = list(self._gaps(body, above))
        if part in (Part.PIER, Part.PILE) and (post := post_of(body)):
            return self._column(body, post, part is Part.PILE, gaps, sheet)
        piers = [post_of(giver) for giver, *_ in bent.incoming[body] if giver and self._roles[giver.id] is Part.PIER]
        block = (
            block_of(parts, body, piers[0])
            if part in (Part.PILE_CAP, Part.FOOTING) and len(piers) == 1 and piers[0]
            else None
        )
        piles = [post for pile in parts.bridge.below[body] if (post := post_of(pile))]
        load = bent.on(body)
        if block and part is Part.PILE_CAP and len(piles) == len(parts.bridge.below[body]) > 1:
            pushes = [
                own[2] for pile in parts.bridge.below[body] for giver, _, own in bent.incoming[pile] if giver is body
            ]
            *loads, total = self._greatest("Nd", "kN", np.array([*pushes, load[2]]))
            return resolved(check_pile_cap(parts, block, piles, loads, total), gaps)
        if block and not parts.bridge.below[body]:
            local, (first, second) = about(np.r_[block.centre, body.bottom], load), block.sizes / 1e3
            turning = block.axes @ local[3:5]
            corners = [
                local[2] + 6 * (a * turning[0] / second + b * turning[1] / first) for a in (-1, 1) for b in (-1, 1)
            ]
            pressure = max(
                self._greatest("ps", "kN/m²", np.array(corners) / (first * second)), key=lambda one: one.value
            )
            return resolved(check_footing(parts, block, pressure), gaps)
        reason = (
            "Only solid upright columns, rectangular caps on columns, and rectangular foundations "
            "of one pier are covered."
        )
        return [unchecked("section", reason)]

    def _column(self, body: Body, post: Post, is_pile: bool, gaps: Sequence[Check], sheet: Sheet) -> list[Check]:
        head = about(np.r_[post.centre, post.top], self._bent.on(body))
        foot = about(np.r_[post.centre, post.bottom], self._bent.loads[body])
        axes = np.array([across(post.axis), post.axis])
        sums = np.array([np.vstack([end[2], axes @ end[3:5] * (not is_pile)]) for end in (head, foot)])
        effects, entry = self.effects(sums), sheet[body.id]
        entry.carries(None, None if is_pile else effects.ultimate(self._parts.importance)[:, 1:].ravel())
        entry.section = (
            f"circle {1e3 * post.sizes[0]:.0f}"
            if post.is_round
            else f"rectangle {1e3 * post.sizes[1]:.0f}×{1e3 * post.sizes[0]:.0f}"
        )
        ends = self._parts.bridge.alignment.world(np.array([[*post.centre, z] for z in (post.bottom, post.top)]))
        entry.axis = tuple(map(self._parts.context.point, ends))
        if is_pile:
            bending = unchecked("pile bending", "The bending of a pile in the ground is not covered.")
            return [*check_column(self._parts, body, post, effects, None, gaps), bending, GROUND]
        if not any(self._roles[one.id] in (Part.PILE_CAP, Part.FOOTING) for one in self._parts.bridge.below[body]):
            message = (
                "These have no footing or pile cap in the model, and are taken as fixed at their "
                "foot. See override.unbraced_length."
            )
            self._parts.context.findings.add("assumption", "pier-foot", message, [body.id])
        height = max(seat.level for seat in self._bent.seats) - post.bottom
        return [
            *check_column(self._parts, body, post, effects, height, gaps),
            *resolved(self._head_tie(body, post), list(self._parts.gaps([body]))),
        ]

    def _seats_on(self, body: Body) -> list[Seat]:
        """Those whose bearings stand on it, directly or on plinths."""
        pads, waiting = set(), [body]
        while waiting:
            found = [one for one, *_ in self._bent.incoming[waiting.pop()] if one and self._roles[one.id] in _UNCHECKED]
            pads.update(found)
            waiting += found
        return [seat for seat in self._bent.seats if seat.is_bearing and seat.body in pads]

    def _sums(self, groups: Sequence[Sequence[Seat]]) -> Array:
        return np.array([[*(seat in group for seat in self._bent.seats), 0, 0, 0] for group in groups], dtype=float)

    def _under_bearings(self, body: Body) -> Iterator[Check]:
        seats = self._seats_on(body)
        for seat, design in zip(
            seats, self._greatest("Fld", "kN", self._sums([[seat] for seat in seats])) if seats else (), strict=True
        ):
            yield local_bearing(self._parts, body, seat, design)

    def _head_tie(self, body: Body, post: Post) -> Iterator[Check]:
        """Of a single column under two bearings."""
        seats = self._seats_on(body)
        sides = [[seat for seat in seats if sense * (seat.t - post.centre[1]) > 0.2] for sense in (-1, 1)]
        if all(sides):
            force = max(step.value for step in self._greatest("Fd", "kN", self._sums(sides))) / self._parts.importance
            apart = max(seat.t for seat in seats) - min(seat.t for seat in seats)
            pull = caps.pier_head_tie(
                FORCE * force, 1e3 * apart, 1e3 * post.sizes[1], 1e3 * min(post.head, post.top - post.bottom)
            )
            override = self._parts.element(body).override
            grade = (override.bars and override.bars.grade) or self._parts.context.settings.design.bar_grade
            if pull.value:
                steel = bar_steel(grade if grade in ("HRB400", "HRB500") else "HPB300")
                yield tie_check("pier head tie", pull, self._parts.importance, override.tie_bars, steel, "tie_bars")
