"""The tables of bridges, towers and retaining walls."""

from collections.abc import Iterator

from .._language import Wording
from .._result import Result
from .tables import REACTION_COLUMNS, Row, Table, translated_table


def bridge_reactions(result: Result, t: Wording) -> Table:
    by_id = {element.id: element for element in result.elements}
    columns: dict[str, int | None] = {
        "Station, m": 2, "Offset, m": 2, "Dead, kN": 1, "Traffic min, kN": 1, "Traffic max, kN": 1, "Design min, kN": 1,
        "Design max, kN": 1,
    }  # fmt: skip
    rows = (
        (by_id[seat.element], (seat.station, seat.offset, *values))
        for bridge in result.bridges for unit in bridge.units
        for seat, *values in zip(unit.seats, *vars(unit.reactions).values(), strict=True) if seat.element
    )  # fmt: skip
    note = "Traffic is characteristic and without impact. Design values have γ0. Downward is positive."
    return translated_table(t, "seats", "Bridge reactions", columns, rows, note)


def tower_reactions(result: Result, t: Wording) -> Table:
    by_id = {element.id: element for element in result.elements}
    rows: Iterator[Row] = (
        (by_id[foot.element], (t(case), *forces))
        for tower in result.towers for foot in tower.feet for case, forces in foot.cases.items()
    )  # fmt: skip
    note = (
        "Characteristic and of the first order, in the model's axes; upward is positive. An earthquake acts both ways."
    )
    return translated_table(t, "tower-feet", "Tower reactions", REACTION_COLUMNS, rows, note)


def ice_loads(result: Result, t: Wording) -> Table:
    rows = ((e, tuple(vars(e.ice).values())) for e in result.elements if e.ice)
    return translated_table(t, "ice", "Ice load", {"ql, kN/m": 4, "qa, kN/m²": 3, "Weight, kN": 3}, rows)


def earth_loads(result: Result, t: Wording) -> Table:
    columns: dict[str, int | None] = {
        "Height, m": 2, "Earth, kN/m": 1, "Water, kN/m": 1, "Largest, kN/m²": 1, "Fs": 2, "Ft": 2,
    }  # fmt: skip
    rows = ((e, tuple(vars(e.earth).values())) for e in result.elements if e.earth)
    return translated_table(t, "earth-pressure", "Earth load", columns, rows)


def traffic_loads(result: Result, t: Wording) -> Table:
    columns: dict[str, int | None] = {
        "Span, m": 2,
        "Lanes": 0,
        "qk, kN/m": 3,
        "Pk, kN": 1,
        "μ": 3,
        "Distribution factor": 3,
    }
    rows = ((e, tuple(vars(e.bridge).values())) for e in result.elements if e.bridge)
    return translated_table(t, "traffic", "Traffic load", columns, rows)
