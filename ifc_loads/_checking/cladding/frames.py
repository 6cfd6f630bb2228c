"""Mullions and transoms: the load on each span of a run, and the verdict of each piece."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from ifc_loads_checks import Check, unchecked, withheld
from ifc_loads_checks.jgj102 import frames
from ifc_loads_checks.jgj102.actions import rule
from ifc_loads_checks.jgj102.frames import Demand, Effects, Metal, Profile
from ifc_loads_geometry import Kind
from ifc_loads_geometry.cladding import Bar, Pane, Run, hollow_section
from ifc_loads_geometry.structure import Section
from ifc_loads_tables import Traced

from ..._result import Cladding
from ..share import plain_member
from .job import Item, Job
from .materials import drawn_profile, metal_of, stated_profile

Beside = tuple[Pane, int]  # a pane, and which of its edges lies on the bar
_STUB = 0.1  # m; an end that runs no further past its support is no cantilever
_INNER_SHEAR = 1.25  # of a continuous span, over that of a simple one
_SAME_PLANE = float(np.cos(np.radians(15)))


@dataclass(frozen=True)
class _Span:
    """Stations along the run. A cantilever has the length of the span behind it."""

    low: float
    high: float
    back: float | None = None

    @property
    def length(self) -> float:
        return self.high - self.low


class Frames:
    def __init__(self, job: Job, beside: Mapping[int, Sequence[Beside]], weights: Mapping[Pane, float]) -> None:
        """`weights` are per area."""
        self._job, self._beside, self._weights = job, beside, weights
        self._sections: dict[tuple[float, ...], Section | None] = {}

    def check(self, run: Run) -> dict[int, Item]:
        stretches = {bar: run.stretch(bar) for bar in run.bars}
        stations = [station for station, _ in run.supports]
        spans = [_Span(low, high) for low, high in pairwise(stations)]
        if spans:
            ends = _Span(0, stations[0], spans[0].length), _Span(stations[-1], run.length, spans[-1].length)
            spans += [end for end in ends if end.length > _STUB]
        on = {span: [bar for bar in run.bars if _shared(stretches[bar], span)] for span in spans}
        found = {}
        for bar in run.bars:
            own = {span: bars for span, bars in on.items() if bar in bars}
            if stated := self._job.element(bar.body).override.frame_span:
                reach = _Span(stretches[bar][1] - stated, stretches[bar][0] + stated)
                own = {_Span(0, stated): [b for b in run.bars if b is bar or _shared(stretches[b], reach)]}
            elif spans and not own:
                nearest = min(spans, key=lambda span: abs(span.low + span.high - sum(stretches[bar])))
                own = {nearest: [*on[nearest], bar]}
            # A mullion may be continuous over its supports; a transom ends at each mullion.
            beam = run.bars if run.is_upright else [piece for bars in own.values() for piece in bars]
            takes = frozenset(one.body.id for one in (*beam, *(pane for pane, _ in self._beside[bar.body.id])))
            found[bar.body.id] = replace(self._item(run, bar, own), takes=takes)
        return found

    def _reaches(self, bars: Sequence[Bar]) -> list[float]:
        """On each side, from the axis to the middle of the widest pane."""
        axis, sides = bars[0].axes[1], {-1: 0.0, 1: 0.0}
        for bar in bars:
            for pane, _ in self._beside[bar.body.id]:
                offset = float((pane.centre - bar.centre) @ axis)
                sides[1 if offset > 0 else -1] = max(sides[1 if offset > 0 else -1], abs(offset))
        return [reach or float(bars[0].sizes[1]) / 2 for reach in sides.values()]

    def _strips(self, bar: Bar, bars: Sequence[Bar], length: float) -> list[tuple[float, float]]:
        """Widths and ramps: a mullion takes half of each bay, and a transom what lies within 45° of its ends."""
        if area := self._job.element(bar.body).override.tributary_area:
            return [(area / bar.length, 0.0)]
        if not bar.is_upright:
            return [(min(reach, length / 2),) * 2 for reach in self._reaches(bars)]
        # A bay may be filled by something that is no pane, such as a spandrel wall.
        winds = [(self._job.load("wind", piece.body), piece.length) for piece in bars]
        bays = [wind.tributary_area / own for wind, own in winds if wind and wind.tributary_area]
        return [(max([sum(self._reaches(bars)), *bays]), 0.0)]

    def _demand(self, run: Run, bar: Bar, span: _Span, bars: Sequence[Bar], wind: Traced, metal: Metal) -> Demand:
        job, source, length = self._job, rule("frames"), 1e3 * span.length
        panes = [one for piece in bars for one in self._beside[piece.body.id]]
        weight = max((self._weights[pane] for pane, _ in panes), default=0.0)
        strips = [(1e3 * width, 1e3 * ramp) for width, ramp in self._strips(bar, bars, span.length)]
        width, own = sum(width for width, _ in strips), 1e3 * job.weight(bar.body) / bar.length * span.length
        pressure = job.factors.design(wind.value, weight + 1e3 * own / (width * length))
        if span.back is None:
            unit = frames.simple_span(length, strips)
            formula = "q·B·L²/8" if bar.is_upright else "Σq·b·(3·L² − 4·b²)/24"
        else:
            unit, formula = frames.cantilever(length, 1e3 * span.back, width), "q·B·L²/2"
        axial, down = 0.0, Effects(0.0, 0.0, 0.0)
        if bar.is_upright:
            # One that stands may carry all that is above it.
            storeys = max(run.length - span.low, span.length) / span.length if self._stands else 1.0
            axial = job.factors.dead * (weight * width * length / 1e3 + own) * storeys
        else:
            above = {pane for pane, edge in panes if edge == 2}
            carried = own + 1e3 * sum(self._weights[pane] * pane.area for pane in above)
            down = frames.on_blocks(length, carried)
            down = down if span.back is None else frames.cantilever(length, 1e3 * span.back, carried / length)
        load, dead = pressure.value / 1e3, job.factors.dead
        moment = source.trace("Mx", load * unit.moment / 1e6, "kN·m", formula, B=width / 1e3, L=span.length)
        steps = [wind, pressure, moment]
        if down.moment:
            steps.append(source.trace("My", dead * down.moment / 1e6, "kN·m", "weight of the glass and the transom"))
        limit = frames.deflection_limit(
            length * (1 if span.back is None else 2),
            metal.kind,
            job.context.settings.design.envelope_standard,
            job.element(bar.body).override.window_member,
        )
        shear = load * unit.shear * (_INNER_SHEAR if bar.is_upright and len(run.supports) > 2 else 1.0)
        moments, sags = (load * unit.moment, dead * down.moment), (wind.value / 1e3 * unit.sag, down.sag)
        return Demand(length, axial, moments, (shear, dead * down.shear), sags, limit, tuple(steps))

    @property
    def _stands(self) -> bool:
        return self._job.context.settings.cladding.mullions == "standing"

    def _section(self, bar: Bar) -> tuple[Profile | None, Section | None]:
        if stated := self._job.element(bar.body).override.frame_section:
            return stated_profile(stated), None
        mesh = bar.body.mesh
        key = (*bar.sizes.tolist(), round(mesh.volume, 9), round(float(mesh.areas.sum()), 6))
        if key not in self._sections:
            self._sections[key] = hollow_section(bar)
        section = self._sections[key]
        return drawn_profile(section) if section else None, section

    def _gaps(self, run: Run, bar: Bar, spans: Mapping[_Span, Sequence[Bar]]) -> Iterator[Check]:
        """What puts the load or the span in doubt."""
        override = self._job.element(bar.body).override
        leaning = any(span.low - 0.2 < station < span.high + 0.2 for span in spans for station in run.doubtful)
        if leaning and not override.frame_span:
            yield unchecked("supports", "A mullion here may lean on the transoms, which is not analysed.")
        panes = [one for bars in spans.values() for piece in bars for one in self._beside[piece.body.id]]
        if any(abs(pane.axes[2] @ bar.axes[2]) < _SAME_PLANE for pane, _ in panes):
            yield unchecked("loads", "It is at a corner, and wind on two faces at once is not applied.")
        for pane, edge in () if override.tributary_area else panes:
            held = pane.held[edge ^ 1] if bar.is_upright else all(pane.held)
            if not (held or pane.body.kind is not Kind.PANEL or self._job.element(pane.body).override.held_edges):
                reason = (
                    "A pane beside it has a free edge. Set override.tributary_area. "
                    "If all four are held, set override.held_edges on the pane."
                )
                yield unchecked("loads", reason)
                break

    def _item(self, run: Run, bar: Bar, spans: Mapping[_Span, Sequence[Bar]]) -> Item:
        job, body, kind = self._job, bar.body, "mullion" if bar.is_upright else "transom"
        profile, section = self._section(bar)
        metal = metal_of(job, body, 1e3 * max(section.web, section.flange) if section else 0.0)
        area = sum(width * (bar.length - ramp) for width, ramp in self._strips(bar, [bar], bar.length))
        member = plain_member(
            kind,
            job.weight(body),
            str(section) if section else None,
            tuple(map(job.context.point, bar.ends)),
            tuple(sorted({n for at, n in run.supports if any(at in (span.low, span.high) for span in spans)})),
        )
        member = replace(member, tributary_area=area)
        record = Cladding(kind, job.facades.get(body.id), span=max((span.length for span in spans), default=None))
        winds = {span: self._wind(bars) for span, bars in spans.items()}
        if self._wind([bar]) is None:
            return Item(record, (), [job.no_wind()], member)
        if not spans:
            reason = "Two supports were not found for it. Set override.frame_span or cladding.anchor_reach."
            return Item(record, (), [unchecked("supports", reason)], member)
        if metal is None:
            return Item(
                record, (), [unchecked("material", f"No rule covers a member of {job.material(body)}.")], member
            )
        demands = {s: self._demand(run, bar, s, spans[s], wind, metal) for s, wind in winds.items() if wind}
        checks = [check for s, demand in demands.items() for check in self._checks(bar, s, demand, profile, metal)]
        checks = withheld(checks, self._gaps(run, bar, spans))
        steps = _required(list(demands.values()), metal)
        values = {step.symbol: step.value for step in steps}
        record = replace(
            record,
            make_up=", ".join((metal.kind, next((s.formula for s in steps if s.symbol == "f"), ""))).rstrip(", "),
            pressure=values["wk"],
            required_inertia_cm4=values["Ix,req"] / 1e4,
            required_modulus_cm3=values["Wx,req"] / 1e3,
        )
        member = replace(
            member,
            design_axial=max(demand.axial for demand in demands.values()) / 1e3,
            design_moment=max(max(demand.moment) for demand in demands.values()) / 1e6,
            design_shear=max(max(demand.shear) for demand in demands.values()) / 1e3,
        )
        self._assumptions(bar)
        return Item(record, steps, checks, member)

    def _wind(self, bars: Sequence[Bar]) -> Traced | None:
        """Its own, which is reduced by area; failing that, the panes'."""
        bodies = [
            [bar.body] if self._job.load("wind", bar.body) else [p.body for p, _ in self._beside[bar.body.id]]
            for bar in bars
        ]
        return self._job.wind(body for own in bodies for body in own)

    def _checks(self, bar: Bar, span: _Span, demand: Demand, profile: Profile | None, metal: Metal) -> Iterator[Check]:
        if metal.f is None and metal.kind == "steel":
            yield unchecked("steel grade", "Its grade is not known. Set design.steel_grade or override.grade.")
        elif metal.f is None:
            yield unchecked("alloy", "Its alloy is not known. Set cladding.alloy or override.alloy.")
        if profile is None:
            reason = "It is not drawn as a hollow profile, so its real section is unknown. Set override.frame_section."
            yield unchecked("section", reason)
            return
        checks = list(frames.frame_checks(demand, profile, metal))
        if profile.wall:
            checks.append(
                frames.wall_thickness(profile.wall, "mullion" if bar.is_upright else "transom", demand.span, metal.kind)
            )
        if bar.is_upright and self._stands:
            checks += frames.standing_checks(demand, profile, metal, demand.span * (1 if span.back is None else 2))
        dead = self._job.load("dead", bar.body)
        guessed = metal.f is None and (dead is None or dead.material_assumed)
        yield from withheld(checks, [unchecked("material", "Its metal is not known.")] * guessed)

    def _assumptions(self, bar: Bar) -> None:
        if bar.is_upright and not self._job.element(bar.body).override.frame_span:
            message = (
                "Mullions are taken as anchored to each floor or beam that they pass, and as simple spans between."
            )
            self._job.assume("mullion-anchors", message, bar.body)
        if bar.is_upright and self._job.context.settings.cladding.mullions is None:
            self._job.assume(
                "mullion-hung", "Mullions are taken to hang. If they stand, set cladding.mullions.", bar.body
            )


def _shared(stretch: tuple[float, float], span: _Span) -> bool:
    return min(stretch[1], span.high) - max(stretch[0], span.low) > 0.01


def _required(demands: Sequence[Demand], metal: Metal) -> tuple[Traced, ...]:
    """The section that the worst spans ask for, in the weakest metal of its kind where the grade is unknown."""
    strength = metal.f or frames.weakest(metal.kind)
    steps = [*max(demands, key=lambda demand: demand.moment[0]).steps, strength]
    for axis in (0, 1) if any(demand.moment[1] for demand in demands) else (0,):
        stiffest = max(demands, key=lambda demand: demand.inertia_required(metal, axis).value)
        strongest = max(demands, key=lambda demand: demand.moment[axis])
        steps += [stiffest.limit, stiffest.inertia_required(metal, axis), strongest.modulus_required(strength, axis)]
    return tuple(step for n, step in enumerate(steps) if step not in steps[:n])
