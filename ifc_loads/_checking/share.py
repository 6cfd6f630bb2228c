"""What a structure that is not a building adds to the result."""

from collections import defaultdict
from dataclasses import dataclass, field
from typing import Any

from ifc_loads_checks import Verdict
from ifc_loads_tables import Traced

from .._loads.context import Worked
from .._result import Balance, MemberLoads, Point


@dataclass
class Share:
    """`loads` is by the name of an element's field, and then by step id."""

    standards: tuple[str, ...]
    roles: dict[int, str]
    balance: tuple[Balance, ...]
    wind_pressure: Traced | None = None  # as its standard raises it, if it takes wind
    loads: dict[str, dict[int, Worked[Any]]] = field(default_factory=lambda: defaultdict(dict))
    verdicts: dict[int, Verdict] = field(default_factory=dict)


def plain_member(
    kind: str,
    dead: float,
    section: str | None = None,
    axis: tuple[Point, ...] = (),
    supports: tuple[int, ...] = (),
    design: tuple[float | None, float | None, float | None] = (None, None, None),
) -> MemberLoads:
    """A member that carries no floor and no roof. `design` is its axial force, moment and shear."""
    return MemberLoads(kind, section, axis, supports, 0.0, dead, 0.0, 0.0, None, None, 1.0, *design, ())
