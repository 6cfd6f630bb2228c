"""What holds a span against buckling, read from the frame."""

from collections import defaultdict

import numpy as np

from ifc_loads_checks.gb50017.buckling import effective_length_factor
from ifc_loads_geometry.planar import Array
from ifc_loads_geometry.structure import Duty
from ifc_loads_geometry.tolerances import NOISE
from ifc_loads_tables import Traced

from .._analysis.building import Analysis
from .._analysis.frame_model import Stop
from .._analysis.spans import Span

_FIXED_BASE = 10.0


class Restraints:
    def __init__(self, analysis: Analysis) -> None:
        paths = analysis.takedown.paths
        self._analysis, self._carriers = analysis, paths.carriers
        self._at_node: dict[int, list[tuple[Span, Stop]]] = defaultdict(list)
        for span in analysis.spans:
            for stop in (span.stops[0], span.stops[-1]):
                self._at_node[stop.node].append((span, stop))
        braces = [span for span in analysis.spans if self._duty(span) is Duty.BRACE]
        self._bracing = [(span.member.axes[0, :2], self._carriers[span.carrier].body) for span in braces]
        is_deck = np.array([carrier.duty is Duty.DECK for carrier in self._carriers], dtype=bool)
        self._decked = set(paths.targets[is_deck[paths.owners]].tolist())
        for wall in (
            c
            for c in self._carriers
            if c.duty is Duty.WALL and c.bearing and c.spine.geom_type == "LineString" and c.spine.length > 2
        ):
            self._bracing.append((np.diff(np.array(wall.spine.coords), axis=0)[0], wall.body))

    def _duty(self, span: Span) -> Duty:
        return self._carriers[span.carrier].duty

    def _holds(self, stop: Stop, direction: Array, column: Span) -> bool:
        if stop.floor is not None or stop.rests_on - self._analysis.model.members:
            return True
        if stop.meets & self._decked and not self._sways(column, direction):
            return True  # the deck takes it to the walls or the bracing
        others = (span for span, _ in self._at_node[stop.node] if self._duty(span) is not Duty.COLUMN)
        passing = (self._carriers[n].member for n in stop.meets if self._carriers[n].duty is not Duty.COLUMN)
        members = [*(span.member for span in others), *filter(None, passing)]
        return any(abs(member.axes[0] @ direction) > 0.5 for member in members if member is not column.member)

    def _free_length(self, span: Span, direction: Array) -> tuple[float, list[Stop], bool]:
        """Up and down, through splices, to what holds it in this direction; and whether both ends are held."""
        length, ends, held = span.length, [], True
        for side in (0, -1):
            current, stop = span, span.stops[side]
            while not self._holds(stop, direction, current):
                onward = [
                    s
                    for s, at in self._at_node[stop.node]
                    if self._duty(s) is Duty.COLUMN and at is s.stops[-1 - side] and s is not current
                ]
                if not onward or length > 500:
                    held = False
                    break
                current, stop = onward[0], onward[0].stops[side]
                length += current.length
            ends.append(stop)
        return length, ends, held

    def _stiffness_ratio(self, stop: Stop, direction: Array) -> float:
        if stop.rests_on - self._analysis.model.members:
            return 0.0 if stop.hinged else _FIXED_BASE
        beams = columns = 0.0
        for span, at in self._at_node[stop.node]:
            modulus, inertia, axes = (
                self._analysis.elastic[span.carrier].modulus,
                span.member.section.inertia,
                span.member.axes,
            )
            if self._duty(span) is Duty.COLUMN:
                columns += (
                    modulus
                    * (inertia[0] * (axes[2] @ direction) ** 2 + inertia[1] * (axes[1] @ direction) ** 2)
                    / span.length
                )
            elif (
                self._duty(span) is Duty.BEAM
                and not at.hinged
                and (all(span.supported) or all(s.meets for s in (span.stops[0], span.stops[-1])))
            ):
                far_hinged = any(end.hinged for end in (span.stops[0], span.stops[-1]))
                beams += (
                    modulus * inertia[0] * (axes[0] @ direction) ** 2 / span.design_length / (2 if far_hinged else 1)
                )
        return 0.0 if stop.hinged else min(beams / columns, _FIXED_BASE)

    def _sways(self, span: Span, direction: Array) -> bool:
        """Unless walls or braces of its own storey run that way, or a floor that walls hold is at its top."""
        middle = span.member.point(span.stops[0].station + span.length / 2)[2]
        along = (
            abs(run @ direction[:2]) > 0.7 * np.linalg.norm(run)
            for run, body in self._bracing
            if body.bottom < middle < body.top
        )
        return not any(along) and span.stops[-1].floor not in self._analysis.model.held

    def steel_column(self, span: Span) -> list[Traced]:
        """The effective lengths for bending in the depth, then in the width."""
        found = []
        for symbol, direction in (("l0x", span.member.axes[2]), ("l0y", span.member.axes[1])):
            length, (bottom, top), held = self._free_length(span, direction)
            ratios = self._stiffness_ratio(top, direction), self._stiffness_ratio(bottom, direction)
            factor = effective_length_factor(*ratios, sways=not held or self._sways(span, direction))
            value = factor.value if held else max(factor.value, 2.0)
            if held and length < 2.5 and any(self._carriers[n].duty is Duty.BEAM for n in bottom.rests_on if n >= 0):
                value = min(value, 2.0)  # a post between two beams, as in a truss
            found.append(
                Traced(
                    symbol,
                    value * length,
                    "m",
                    factor.clause,
                    f"μ·l, {factor.formula}",
                    {"μ": value, "l": length, **factor.inputs},
                )
            )
        return found

    def concrete_column(self, span: Span) -> list[Traced]:
        found = []
        for symbol, direction in (("l0x", span.member.axes[2]), ("l0y", span.member.axes[1])):
            length, (bottom, top), held = self._free_length(span, direction)
            framed = held and (top.floor is not None or self._stiffness_ratio(top, direction) > 0.1)
            factor = (
                2.0 if not framed else 1.0 if self._stiffness_ratio(bottom, direction) >= _FIXED_BASE - NOISE else 1.25
            )
            found.append(
                Traced(symbol, factor * length, "m", "GB 50010 6.2.20", f"{factor}·H", {"H": length}, verified=False)
            )
        return found

    def in_plane_length(self, span: Span) -> float:
        """Of a beam as a strut: the web members of a truss hold its chords between supports."""
        webs = [s.station for s in span.stops[1:-1] if any(self._carriers[n].duty is Duty.BRACE for n in s.meets)]
        return (
            float(np.diff([span.stops[0].station, *webs, span.stops[-1].station]).max()) if webs else span.design_length
        )

    def top_flange_length(self, span: Span) -> float:
        """The longest stretch that neither a deck nor another member holds; 0 under a deck throughout."""
        paths = self._analysis.takedown.paths
        ports = paths.ports_onto(span.carrier)
        decks = [
            port
            for port in ports
            if self._carriers[paths.owners[port]].duty is Duty.DECK and paths.owners[port] not in paths.inferred
        ]
        joints = [
            stop.station for stop in span.stops if stop.rests_on or any(self._crosses(span, n) for n in stop.meets)
        ]
        ends = span.stops[0].station, span.stops[-1].station
        marks = np.unique(np.clip([*span.member.station(paths.points[decks]), *joints, *ends], *ends))
        gaps = np.diff(marks)
        for side in (0, -1):  # a free end, or a splice, is not held
            gaps[side] *= 1 if ends[side] in joints or (decks and gaps[side] < 0.7) else 2
        return 0.0 if decks and gaps.max() < 0.7 else float(gaps.max())

    def _crosses(self, span: Span, other: int) -> bool:
        member = self._carriers[other].member
        return member is not None and abs(member.axes[0] @ span.member.axes[1]) > 0.5


def hogging_lengths(span: Span, stations: Array, moments: Array) -> Array:
    """For each combination, the longest stretch over which the bottom flange is in compression."""
    lengths = np.zeros(len(moments))
    run = np.zeros(len(moments))
    for step, before, after in zip(np.diff(stations), moments.T, moments.T[1:], strict=False):
        run = np.where(np.minimum(before, after) < -1e-6, run + step, 0.0) if step else run
        lengths = np.maximum(lengths, run)
    open_end = np.array(
        [moments[:, side] <= 1e-3 * np.abs(moments).max(axis=1) for side in (0, -1) if not span.supported[side]]
    )
    return np.round(lengths * np.where(open_end.any(axis=0), 2, 1) if len(open_end) else lengths, 2)
