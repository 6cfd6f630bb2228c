"""What the further actions need to know of a building to be put on it."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ifc_loads_geometry import Body, Building
from ifc_loads_geometry.planar import is_wider
from ifc_loads_geometry.structure import Duty, Panel

from ..._loads.context import Context, Worked
from ..._settings import Override
from ..frame_model import FrameModel
from ..spans import Span
from .records import Further, FurtherLoads, Rules, by_level

INSIDE = 1e-3  # m; a load at a joint belongs to one side of it
_TOUCH = 0.35
_PLACES = 7  # along a span


@dataclass(eq=False)
class Placing:
    context: Context
    building: Building
    model: FrameModel
    spans: Sequence[Span]
    loads: Mapping[str, Mapping[int, Worked[Any]]]
    found: FurtherLoads = field(default_factory=FurtherLoads)

    def __post_init__(self) -> None:
        self.paths = self.model.paths
        self.index = {carrier.body: index for index, carrier in enumerate(self.paths.carriers)}

    def override(self, body: Body) -> Override:
        return self.context.model.elements[body.id].override

    def chosen(self, key: str, *duties: Duty) -> Iterator[tuple[int, Body, Any]]:
        """The carriers of these duties, or of any, that the settings give this key; with its value."""
        for index, carrier in enumerate(self.paths.carriers):
            if (value := getattr(self.override(carrier.body), key)) and (not duties or carrier.duty in duties):
                yield index, carrier.body, value

    def bays(self, index: int) -> list[Panel]:
        return [panel for panel in self.paths.panels(index) if is_wider(panel.plan, 0.45)]

    def spans_of(self, index: int) -> list[Span]:
        return [span for span in self.spans if span.carrier == index]

    def gap(self, index: int, reason: str, *, below: bool = True) -> None:
        """Rules out a pass for a carrier, and for all that its load goes down through."""
        if index >= 0 and reason not in self.found.gaps[index]:
            self.found.gaps[index][reason] = None
            for lower in self.paths.supports_of(index) if below else ():
                self.gap(lower, reason)

    def reaches_ground(self, index: int) -> bool:
        """Whether the frame follows a member's horizontal load all the way to walls, foundations or the ground."""
        seen, waiting = set(), [index]
        while waiting:
            own = waiting.pop()
            if own < 0 or own in seen or not self.paths.carriers[own].member or self.paths.is_on_ground(own):
                continue
            if own not in self.model.members:
                return False
            seen.add(own)
            waiting += self.paths.supports_of(own)
        return True

    def lost(self, body: Body, key: str) -> None:
        """A load that the settings ask for cannot be put on this element, so what would carry it cannot pass."""
        message = report_idle(self.context, key, body.id)
        if body in self.index:
            self.gap(self.index[body], message)
            return
        for index, carrier in enumerate(self.paths.carriers):
            level = carrier.body.bottom < body.top + _TOUCH and body.bottom < carrier.body.top + _TOUCH
            if level and carrier.plan.distance(body.hull) < _TOUCH:
                self.gap(index, message)

    def moving_point(self, rules: Rules, force: float, dynamic: float, places: Iterable[list[tuple[int, Any]]]) -> None:
        """A force that stands at one of `places`. Each lists the carriers and points that take it at once."""
        listed = list(places)
        if not listed:
            return
        cases, unit = self.found.case_names(rules.name, len(listed)), np.eye(len(listed))
        for case, own in zip(cases, listed, strict=True):
            self.found.points += [(case, index, point, force) for index, point in own]
        self.found.actions.append(Further(rules, cases, by_level(dynamic * unit, unit), cases, whole=unit))


def report_idle(context: Context, key: str, number: int) -> str:
    """Returns the warning, which is also why what would carry the load cannot pass."""
    message = f"override.{key} cannot be applied to an element of this kind, so its load is missing."
    context.findings.add("warning", "action-idle", message, [number])
    return message


def places_along(span: Span) -> Any:
    return span.member.point(np.linspace(span.stops[0].station + INSIDE, span.stops[-1].station - INSIDE, _PLACES))
