"""What the page's scripts need for tables, calculations and the 3D view. Texts and steps are stored once."""

import json
from collections.abc import Hashable, Iterable, Sequence
from typing import Any, get_args

from markupsafe import Markup

from ifc_loads_tables import Traced

from .._language import Wording
from .._result import ElementResult, Result
from .calculation import check_title, load_blocks, translated
from .colouring import PLAIN, Quantity, colouring
from .explain import one_line
from .numbers import fixed, significant
from .schedules import findings_by_element
from .solids import Solids
from .tables import Cell, Table


class _Pool(dict[Any, int]):
    """Numbers each distinct item in the order of its first use."""

    def __missing__(self, item: Hashable) -> int:
        self[item] = number = len(self)
        return number


class _Packer:
    def __init__(self, t: Wording) -> None:
        self._t = t
        self.texts, self.forms, self.steps, self.blocks = _Pool(), _Pool(), _Pool(), _Pool()

    def element(self, element: ElementResult, findings: Sequence[int]) -> list[Any]:
        t, verdict = self._t, element.check
        blocks = [self._block(title, "", steps, notes) for title, steps, notes in load_blocks(element, t)]
        if verdict:
            summary = t(
                "Checks (sections in N and mm, the ground in kN and m): {t1}. {t2}", verdict.status, verdict.reason
            )
            blocks.append(self._block(summary, verdict.status, (), ()))
            blocks += (self._block(check_title(c, t), c.status, c.steps, ()) for c in verdict.checks)
            blocks += (self._block(check_title(c, t), "", c.steps, ()) for c in verdict.advice)
        if not element.calculation:
            blocks.append(self._block(t("No load is assigned to this element."), "", (), ()))
        shared = element.name or t("Unnamed"), element.storey, t(element.role), element.ifc_class
        status = self.texts[verdict.status if verdict else ""]
        return [
            element.id,
            one_line(element.global_id),
            *(self.texts[text] for text in shared),
            status,
            blocks,
            findings,
        ]

    def _block(self, title: str, status: str, steps: Iterable[Traced], notes: Iterable[str]) -> int:
        texts = self.texts
        return self.blocks[texts[title], texts[status], tuple(map(self._step, steps)), tuple(texts[n] for n in notes)]

    def _step(self, step: Traced) -> int:
        form = self.forms[step.symbol, step.unit, step.clause, step.formula, tuple(step.inputs), step.verified]
        return self.steps[form, step.value, *step.inputs.values()]

    def pools(self) -> dict[str, Any]:
        return {
            "texts": [one_line(str(text)) for text in self.texts],
            "forms": [self._form(*form) for form in self.forms],
            "steps": [[form, *map(significant, values)] for form, *values in self.steps],
            "blocks": list(self.blocks),
        }

    def _form(
        self, symbol: str, unit: str, clause: str, formula: str, names: Sequence[str], verified: bool
    ) -> list[Any]:
        step = translated(Traced(symbol, 0, unit, clause, formula, dict.fromkeys(names, 0)), self._t)
        return [step.symbol, unit, step.clause, step.formula, list(step.inputs), verified]

    def table(self, table: Table, places: dict[int, int]) -> dict[str, Any]:
        decimals, texts = list(table.columns.values()), self.texts
        rows = [
            [
                places[element.id],
                *(texts[_cell_text(cell, digits)] for cell, digits in zip(cells, decimals, strict=True)),
            ]
            for element, cells in table.rows
        ]
        status = next((n for n, heading in enumerate(table.columns) if heading == self._t("Status")), None)
        return {"key": table.key, "numeric": [one is not None for one in decimals], "status": status, "rows": rows}


def _cell_text(cell: Cell, digits: int | None) -> str:
    return cell if isinstance(cell, str) else "" if digits is None else fixed(cell, digits)


def page_data(result: Result, tables: Sequence[Table], solids: Solids | None, t: Wording) -> Markup:
    packer, touching = _Packer(t), findings_by_element(result)
    places = {element.id: number for number, element in enumerate(result.elements)}
    data = {
        "elements": [packer.element(element, touching[element.id]) for element in result.elements],
        "tables": [packer.table(table, places) for table in tables],
        "findings": [one_line(t.labelled(t(f.level), t(f.message))) for f in result.findings],
        "solids": solids and solids.packed,
        "frame": [n for n, element in enumerate(result.elements) if element.member and element.member.axis],
        "colourings": {one: _colours(result, one, t) for one in get_args(Quantity)} if solids else {},
        **packer.pools(),
    }
    # Without "<", no text can end the script element that holds it.
    return Markup(json.dumps(data, ensure_ascii=False, separators=(",", ":")).replace("<", "\\u003c"))


def _colours(result: Result, quantity: Quantity, t: Wording) -> dict[str, Any]:
    found = colouring(result, quantity)
    places = {swatch: number for number, swatch in enumerate(found.legend)}
    return {
        "title": t(found.title),
        "legend": [(colour, t(meaning)) for colour, meaning in found.legend],
        "plain": places.get(PLAIN),
        "swatches": [places[found.swatches[element.id]] for element in result.elements],
    }
