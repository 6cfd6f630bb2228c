"""loads.xlsx. Every cell is written as a number or as text, so that no model text becomes a formula or a link."""

import io
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import datetime
from functools import lru_cache
from math import isfinite
from typing import Any

from .._language import Language, Wording
from .._result import Result
from .basis import basis_lines, settings_lines
from .explain import one_line
from .schedules import balance_rows, long_schedules, schedules
from .tables import Cell

_CREATED = datetime(2000, 1, 1)  # fixed, so that the same input gives the same bytes
_IDS_PER_CELL = 2000  # a cell holds 32,767 characters
_HEADING_ROW = 2
_MOST_ROWS = 1_000_000  # of a sheet; rows beyond Excel's last would be dropped without a word
_MEASURED_ROWS, _WIDEST = 60, 70


def workbook(result: Result, model_name: str, language: Language = "en") -> bytes:
    t, book = Wording(language), _Book()
    basis = [
        (t("Model"), model_name),
        *basis_lines(result, t),
        *((t("Setting"), one) for one in settings_lines(result)),
    ]
    book.sheet(t("Basis"), f"ifc-loads {result.program_version}", {t("Item"): None, t("Value"): None}, basis)
    columns = {t("No."): 0, t("Level"): None, t("Finding"): None, t("Elements"): 0, t("Step ids"): None}
    book.sheet(t("Findings"), t("Read these before relying on any number."), columns, list(_findings(result, t)))
    identity = dict.fromkeys(map(t, ("Element", "GlobalId", "Storey", "Role"))) | {t("Step id"): 0}
    for table in (*schedules(result, t), *long_schedules(result, t)):
        rows = [(e.name, e.global_id, e.storey, t(e.role), e.id, *cells) for e, cells in table.rows]
        for part, start in enumerate(range(0, len(rows), _MOST_ROWS), 1):
            title = table.title + f" {part}" * (part > 1)
            book.sheet(title, table.note, identity | table.columns, rows[start : start + _MOST_ROWS])
    if storeys := list(_main_wind(result)):
        columns = {t("Building"): 0, t("Wind towards"): None, "z, m": 2, t("Force along the wind, kN"): 1}
        book.sheet(t("Main wind"), t("Characteristic forces by storey, in the building's own axes."), columns, storeys)
    columns = {t("Gravity case"): None, t("Applied, kN"): 1, t("Reaches the ground, kN"): 1, t("Stranded, kN"): 1}
    book.sheet(t("Load balance"), "", columns, balance_rows(result, t))
    return book.finished()


def _findings(result: Result, t: Wording) -> Iterator[tuple[Cell, ...]]:
    for number, finding in enumerate(result.findings, 1):
        for start in range(0, max(len(finding.elements), 1), _IDS_PER_CELL):
            ids = finding.elements[start : start + _IDS_PER_CELL]
            yield number, t(finding.level), t(finding.message), len(ids) or None, " ".join(f"#{one}" for one in ids)


def _main_wind(result: Result) -> Iterator[tuple[Cell, ...]]:
    for building in result.buildings:
        for wind in building.main_wind:
            yield from ((building.number, wind.direction, storey.level, storey.force) for storey in wind.storeys)


class _Book:
    def __init__(self) -> None:
        import xlsxwriter  # only a run needs it

        self._stream = io.BytesIO()
        self._book = xlsxwriter.Workbook(self._stream, {"in_memory": True})
        self._book.set_properties({"created": _CREATED})
        # The prefix keeps text as text when somebody edits its cell.
        self._text = self._book.add_format({"quote_prefix": True})
        self._title = self._book.add_format({"bold": True, "font_size": 13})
        self._heading = self._book.add_format({"bold": True, "bg_color": "#E8ECF0", "bottom": 1})
        self._numbers = [self._book.add_format({"num_format": f"{0:.{digits}f}"}) for digits in range(5)]

    def sheet(self, title: str, note: str, columns: Mapping[str, int | None], rows: Sequence[Sequence[Cell]]) -> None:
        sheet = self._book.add_worksheet(title)
        sheet.write_string(0, 0, title, self._title)
        sheet.write_string(1, 0, note)
        for column, heading in enumerate(columns):
            sheet.write_string(_HEADING_ROW, column, heading, self._heading)
            texts = (cell for row in rows[:_MEASURED_ROWS] if isinstance(cell := row[column], str))
            sheet.set_column(column, column, min(max(_width(heading) + 2, 8, *map(_width, texts)) + 2, _WIDEST))
        self._fill(sheet, [self._numbers[digits or 0] for digits in columns.values()], rows)
        sheet.freeze_panes(_HEADING_ROW + 1, 1)
        sheet.autofilter(_HEADING_ROW, 0, _HEADING_ROW + len(rows), len(columns) - 1)
        sheet.set_paper(9)  # A4
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.repeat_rows(_HEADING_ROW)

    def _fill(self, sheet: Any, formats: Sequence[Any], rows: Iterable[Sequence[Cell]]) -> None:
        for row, cells in enumerate(rows, _HEADING_ROW + 1):
            for column, cell in enumerate(cells):
                if cell is None or cell == "":
                    continue
                if isinstance(cell, str) or not isfinite(cell):
                    sheet.write_string(row, column, _inert(str(cell)), self._text)
                else:
                    sheet.write_number(row, column, cell, formats[column])

    def finished(self) -> bytes:
        self._book.close()
        return self._stream.getvalue()


@lru_cache(maxsize=4096)
def _inert(text: str) -> str:
    """XlsxWriter copies text of the form <r>…</r> into the file as markup; a space after it prevents that."""
    text = one_line(text)[:32_000]
    return f"{text} " if text.endswith("</r>") else text


def _width(text: str) -> int:
    """In the widths of a digit; a Chinese character takes two."""
    return (len(text) + len(text.encode("utf-8", "replace"))) // 2
