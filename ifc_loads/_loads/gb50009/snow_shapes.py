"""The cases of Table 7.2.1 that follow from a roof's own form: items 1 to 7 and 10."""

from collections.abc import Callable, Iterator

import numpy as np

from ifc_loads_geometry import Edge, EdgeKind, Roof, RoofForm, Slope, Span
from ifc_loads_geometry.planar import Array, across, band, breadth, extent, overlap, strip, union, without
from ifc_loads_tables import Traced

from .. import gb55001
from . import snow_clauses as clauses
from .snow_clauses import item
from .snow_patches import Case, Patch, case, even, evens, ramp

_FACING = 0.5  # cosine within which a slope faces a direction
_ANGLE_SLACK = 0.05  # degrees; a roof drawn at 30° is seldom meshed at exactly that
_CURVED = (RoofForm.ARCH, RoofForm.DOME)
_EVEN_ITEMS = {RoofForm.MONITOR: "monitor", RoofForm.SAWTOOTH: "sawtooth", RoofForm.MULTI_SPAN: "valley"}


class RoofSnow:
    """`name_of` names a direction in the building's axes. With `guards`, no snow slides off."""

    def __init__(self, roof: Roof, name_of: Callable[[Array], str], guards: bool, gb55001_applies: bool) -> None:
        self._roof, self._name_of = roof, name_of
        self._span_of = {slope: span for span in roof.spans for slope in span.slopes}
        stopped = {
            e.slope for e in roof.edges if e.is_foot and e.kind in (EdgeKind.UPSTAND, EdgeKind.STEP) and e.length > 2
        }
        self._held = {s for s in roof.slopes if guards or (gb55001_applies and s in stopped and s.angle >= 60)}
        self.own = evens((slope.plan, self._mu(slope)) for slope in roof.slopes)

    def _mu(self, slope: Slope) -> Traced:
        """Item 1 or item 3."""
        span, by_pitch = self._span_of[slope], clauses.slope_mu(slope.angle)
        if slope in self._held and (by_pitch.value < 1 or span.form is RoofForm.ARCH):
            return gb55001.held_snow(slope.angle)
        if span.form is RoofForm.ARCH and slope.angle <= item("arch")["steepest"]:
            return clauses.arch_mu(span.width, span.rise)
        return by_pitch

    def uniform(self) -> Case:
        if name := _EVEN_ITEMS.get(self._roof.form):
            whole = even(union(patch.region for patch in self.own), item(name).trace("μr", 1.0, "", "uniform"))
            return case("uniform", item(name).clause, [whole])
        return case("uniform", max(self.own, key=lambda patch: patch.region.area).steps[0].clause, self.own)

    def uneven(self) -> Iterator[Case]:
        form = self._roof.form
        if form is RoofForm.SAWTOOTH:
            yield from self._sawtooth()
            return
        if form is RoofForm.MONITOR:
            yield from self._monitor()
            return
        yield from self._valleys()
        if form is not RoofForm.MULTI_SPAN:
            axis = self._roof.axis
            for direction in (axis, -axis, across(axis), -across(axis)):
                yield from self._gable(direction)
                yield from self._arch(direction)
            yield from self._long_span()

    def _gable(self, wind: Array) -> Iterator[Case]:
        low, high = item("gable")["angles"]
        parts, loaded = [], False
        for slope in self._roof.slopes:
            ridged = self._span_of[slope].form not in (RoofForm.MONO_PITCH, *_CURVED)
            facing = float(slope.fall @ wind)
            if ridged and low - _ANGLE_SLACK <= slope.angle <= high + _ANGLE_SLACK and abs(facing) > _FACING:
                parts.append((slope.plan, clauses.gable_mu(slope.angle, "leeward" if facing > 0 else "windward")))
                loaded |= facing > 0
            else:
                parts.append((slope.plan, self._mu(slope)))
        if loaded:
            yield case(f"gable uneven {self._name_of(wind)}", item("gable").clause, evens(parts))

    def _arch(self, wind: Array) -> Iterator[Case]:
        spans = [
            s
            for s in self._roof.spans
            if s.form is RoofForm.DOME or (s.form is RoofForm.ARCH and abs(s.axis @ wind) > 0.7)
        ]
        if not spans:
            return
        rule = item("arch")
        patches = evens((s.plan, self._mu(s)) for s in self._roof.slopes if self._span_of[s] not in spans)
        for span in spans:
            lying = union(slope.plan for slope in span.slopes if slope.angle <= rule["steepest"])
            patches.append(even(without(span.plan, lying), rule.trace("μr", 0.0, "", "steeper than 60°")))
            (first, last), crown = extent(lying, wind), span.crown(wind)
            peak = clauses.arch_peak(breadth(span.plan, wind), span.rise)
            for low, high, top in ((first, crown, rule["lesser_peak"] * peak.value), (crown, last, peak.value)):
                middle = (low + high) / 2
                patches += [ramp(lying, wind, low, middle, 0, top, peak), ramp(lying, wind, middle, high, top, 0, peak)]
        yield case(f"arch uneven {self._name_of(wind)}", rule.clause, patches)

    def _monitor(self) -> Iterator[Case]:
        roof = self._roof
        risers = roof.edges_of(EdgeKind.RISER)
        top = union(slope.plan for edge in risers if edge.beyond for slope in self._span_of[edge.beyond].slopes)
        beside, rule = without(union(patch.region for patch in self.own), top), item("monitor")
        on_top = even(top, rule.trace("μr", rule["top"], "", "on the monitor"))
        yield case(
            "monitor uneven",
            rule.clause,
            [on_top, even(beside, rule.trace("μr", rule["beside"], "", "beside the monitor"))],
        )
        if baffles := self.baffles():
            rule = item("baffles")
            reach = [
                strip(e.start, e.end, -e.outward, -0.01, top.distance(strip(e.start, e.end, e.outward, 0, 0.01)) + 0.05)
                for e in baffles
            ]
            between = overlap(beside, union(reach))
            patches = [
                even(top, rule.trace("μr", rule["top"], "", "on the monitor")),
                even(between, rule.trace("μr", rule["between"], "", "between monitor and baffles")),
                even(without(beside, between), rule.trace("μr", rule["outside"], "", "outside the baffles")),
            ]
            yield case("monitor baffles", rule.clause, patches)

    def baffles(self) -> list[Edge]:
        """Upstands that face a monitor from part-way down its flanks, with more roof behind them."""
        if self._roof.form is not RoofForm.MONITOR:
            return []
        flanks = {edge.slope for edge in self._roof.edges_of(EdgeKind.RISER)}
        return [
            edge
            for edge in self._roof.edges_of(EdgeKind.UPSTAND)
            if edge.slope in flanks and edge.slope.fall @ edge.outward > 0.9 and edge.rise[1] > 0.5 and edge.length > 2
            if edge.beyond
        ]

    def _sawtooth(self) -> Iterator[Case]:
        rule, stepped, sloping = item("sawtooth"), [], []
        lower = rule.trace("μr", rule["lower_half"], "", "lower half of a tooth")
        upper = rule.trace("μr", rule["upper_half"], "", "upper half of a tooth")
        foot = rule.trace("μr", rule["foot"], "", "at the foot of a tooth")
        gentle = [slope for slope in self._roof.slopes if not slope.is_flat and slope.angle < 55]
        for slope in self._roof.slopes:
            if slope not in gentle:  # gutters and glazed faces lie at the foot
                stepped.append(even(slope.plan, lower))
                sloping.append(even(slope.plan, foot))
                continue
            tooth = [s.plan for s in self._span_of[slope].slopes if s in gentle and s.fall @ slope.fall > 0.9]
            low, high = extent(union(tooth), -slope.fall)
            middle, own = (low + high) / 2, self._mu(slope)
            upper_half = band(slope.plan, -slope.fall, middle, high + 1)
            stepped += [even(band(slope.plan, -slope.fall, low - 1, middle), lower), even(upper_half, upper)]
            sloping += [ramp(slope.plan, -slope.fall, low, middle, foot.value, own.value, foot), even(upper_half, own)]
        yield case("sawtooth 1", rule.clause, stepped)
        yield case("sawtooth 2", rule.clause, sloping)

    def _valleys(self) -> Iterator[Case]:
        rule, level, peaked = item("valley"), [], []
        flat, peak = (
            rule.trace("μr", rule["even"], "", "from ridge to ridge"),
            rule.trace("μr", rule["peak"], "", "in the valley"),
        )
        gutters = union(slope.plan for slope in self._roof.slopes if slope.is_flat)
        for edge in self._roof.edges_of(EdgeKind.VALLEY):
            if (
                edge.length < 0.5
                or edge.beyond is None
                or not (self._gathers(edge.slope) or self._gathers(edge.beyond))
            ):
                continue
            span, inward = self._span_of[edge.slope], -edge.outward
            side = union(
                s.plan for s in span.slopes if s is edge.slope or (span.form in _CURVED and s.fall @ inward < 0.1)
            )
            station, along = float(edge.start @ inward), (edge.end - edge.start) / edge.length
            # A valley that runs downhill is not in the table; it drifts over half the run of its slope.
            reach = extent(side, inward)[1] - station if edge.is_level else breadth(side, edge.slope.fall) / 2
            ends = edge.start - reach * along * (not edge.is_level), edge.end + reach * along * (not edge.is_level)
            region = overlap(side, strip(*ends, inward, -0.3, reach + 0.01))
            gutter = overlap(gutters, strip(edge.start, edge.end, edge.outward, 0, 1.25))
            level += [even(region, flat), even(gutter, flat)]
            peaked += [
                Patch(region, (peak,), peak.value, self._ridge_mu(span, edge), inward, station, reach),
                even(gutter, peak),
            ]
        if level:
            yield case("valley 1", rule.clause, [*self.own, *level])
            yield case("valley 2", rule.clause, [*self.own, *peaked])

    def _ridge_mu(self, span: Span, edge: Edge) -> float:
        return self._mu(min(span.slopes, key=lambda slope: slope.angle) if span.form in _CURVED else edge.slope).value

    def _gathers(self, slope: Slope) -> bool:
        span, rule = self._span_of.get(slope), item("valley")
        if span is not None and span.form in _CURVED:
            return bool(span.rise / span.width > rule["uniform_only_rise"] + 1e-3)
        return bool(slope.angle > rule["uniform_only_angle"] + _ANGLE_SLACK)

    def _long_span(self) -> Iterator[Case]:
        """The roof's width stands for its span, since supports in between are not looked for."""
        rule, axis = item("long_span"), self._roof.axis
        low, high = extent(self._roof.plan, axis)
        if high - low <= rule["span"]:
            return
        marks = np.array([0, 0.25, 0.75, 1]) * (high - low) + low
        patches = [
            even(
                band(patch.region, axis, start, end),
                rule.trace("μr", factor * patch.start, "", f"{factor}·μr", μr=patch.start, l=high - low),
            )
            for patch in self.own
            for start, end, factor in zip(
                marks, marks[1:], (rule["outer"], rule["middle"], rule["outer"]), strict=False
            )
        ]
        yield case("long span", rule.clause, patches)
