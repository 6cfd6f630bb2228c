"""The form of a table that the report and the workbook share."""

from collections.abc import Iterable
from dataclasses import dataclass

from .._language import Wording
from .._result import ElementResult

Cell = str | float | None

Row = tuple[ElementResult, tuple[Cell, ...]]

REACTION_COLUMNS = {"Case": None, "Fx, kN": 1, "Fy, kN": 1, "Fz, kN": 1, "Mx, kN·m": 1, "My, kN·m": 1, "Mz, kN·m": 1}


@dataclass(frozen=True)
class Table:
    """Each row is about one element, which the writers name in front of its cells."""

    key: str
    title: str
    columns: dict[str, int | None]  # a heading, and its decimals if it holds numbers
    rows: list[Row]
    note: str = ""


def translated_table(
    t: Wording, key: str, title: str, columns: dict[str, int | None], rows: Iterable[Row], note: str = ""
) -> Table:
    return Table(key, t(title), {t(heading): digits for heading, digits in columns.items()}, list(rows), t(note))
