"""Members cut into spans between their supports, and the forces along each."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ifc_loads_geometry.planar import Array, across, groups, labels
from ifc_loads_geometry.structure import Duty, Member

from .frame_model import FrameModel, Stop

# Every fourth span of a line shares a live-load case, which gives both alternate and adjacent spans. The two directions
# and alternate floors have cases of their own, so that what one adds at a column another cannot cancel.
_ALONG_A_LINE = 4
PATTERNS = _ALONG_A_LINE * 2 * 2


@dataclass(frozen=True, eq=False)
class Span:
    carrier: int
    member: Member
    stops: Sequence[Stop]
    elements: Sequence[int]
    supported: tuple[bool, bool]

    @property
    def length(self) -> float:
        return self.stops[-1].station - self.stops[0].station

    @property
    def design_length(self) -> float:
        """Doubled for a cantilever, or for half of a spliced span."""
        return self.length * (1 if all(self.supported) else 2)

    def stations(self, each: int) -> Array:
        return np.concatenate([np.linspace(a.station, b.station, each) for a, b in pairwise(self.stops)])

    def along(self, values: Array) -> Array:
        """A solution's (element, station, ...) array as (station, ...) along this span."""
        return np.concatenate(values[list(self.elements)])


def find_spans(model: FrameModel) -> Iterator[Span]:
    for index, stops in model.stops.items():
        carrier = model.paths.carriers[index]
        assert carrier.member
        if carrier.duty is Duty.BEAM:
            held = [bool(stop.rests_on) for stop in stops]
        else:  # a column or a brace is held wherever anything meets it
            held = [bool(stop.rests_on or stop.meets) or stop.floor is not None for stop in stops]
        cuts = sorted({0, len(stops) - 1, *np.flatnonzero(held).tolist()})
        for first, last in pairwise(cuts):
            yield Span(
                index,
                carrier.member,
                stops[first : last + 1],
                model.elements[index][first:last],
                (held[first], held[last]),
            )


def patterns(spans: Sequence[Span], axis: Array) -> dict[Span, int]:
    """The live-load case of each span; `axis` is the building's."""
    at_node: dict[int, list[int]] = {}
    for number, span in enumerate(spans):
        for stop in (span.stops[0], span.stops[-1]):
            at_node.setdefault(stop.node, []).append(number)
    links = [
        (a, b)
        for own in at_node.values()
        for a in own
        for b in own
        if a < b and abs(spans[a].member.axes[0] @ spans[b].member.axes[0]) > 0.9
    ]
    found: dict[Span, int] = {}
    for line in groups(labels(len(spans), [a for a, _ in links], [b for _, b in links])):
        along = spans[line[0]].member.axes[0]
        crosswise = bool(abs(along[:2] @ axis) < 0.7)
        along = along if along[:2] @ (across(axis) if crosswise else axis) >= 0 else -along
        order = sorted(
            (spans[n] for n in line), key=lambda s: float(s.member.point(s.stops[0].station + s.length / 2) @ along)
        )
        for rank, span in enumerate(order):
            found[span] = rank % _ALONG_A_LINE + _ALONG_A_LINE * (crosswise + 2 * ((span.stops[0].floor or 0) % 2))
    return found
