"""The columns and rows of the schedules of further actions."""

from collections.abc import Iterator

from .._language import Wording
from .._result import ElementResult, Result

Row = tuple[ElementResult, tuple[str | float | None, ...]]

COLUMNS: dict[str, int | None] = {
    "Further action": None, "q, kN/m²": 2, "P, kN": 1, "Along, kN": 1, "Across, kN": 1, "Dynamic factor": 2,
    "ΔT+, °C": 1, "ΔT−, °C": 1, "ψc": 2, "ψf": 2, "ψq": 2,
}  # fmt: skip
CARRIED_COLUMNS: dict[str, int | None] = {"Further action": None, "Carried, kN": 1, "On its foundation, kN": 1}


def action_rows(result: Result, t: Wording) -> Iterator[Row]:
    for element in result.elements:
        for one in element.actions or ():
            values = one.pressure, one.force, one.along, one.across, one.dynamic_factor, one.rise, one.fall
            yield element, (t(one.kind), *values, *(one.psi or (None, None, None)))


def carried_rows(result: Result, t: Wording) -> Iterator[Row]:
    grounded = {one.element: one.further for building in result.buildings for one in building.reactions}
    for element in result.elements:
        for name, load in element.member.further.items() if element.member else ():
            yield element, (t(name), load, grounded.get(element.id, {}).get(name))
