"""The tables that the report and the workbook share, already in the reader's language."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from ifc_loads_checks import Check
from ifc_loads_tables import Traced

from .._language import Wording
from .._result import ElementResult, Result
from . import actions
from .civil import bridge_reactions, earth_loads, ice_loads, tower_reactions, traffic_loads
from .tables import REACTION_COLUMNS, Cell, Row, Table, translated_table

STATUSES = ("fail", "not-checked", "pass")  # worst first
_REQUIRED = {"As": 0, "Asv/s": 2}  # the symbols that a check without bars ends on, with their decimals


def worst_first(result: Result) -> list[ElementResult]:
    """Failures, then what could not be checked, then passes; each by utilisation."""
    ranked = [
        (STATUSES.index(e.check.status), -(e.check.utilisation or 0), number)
        for number, e in enumerate(result.elements)
        if e.check and e.check.status in STATUSES
    ]
    return [result.elements[number] for *_, number in sorted(ranked)]


def schedules(result: Result, t: Wording) -> list[Table]:
    makers = (
        _verdicts, _advice, _members, _foundations, _frame_reactions, bridge_reactions, _dead, _live, _snow, _wind,
        _wind_methods, traffic_loads, _facades, _actions, _carried, tower_reactions, ice_loads, earth_loads, _elements,
    )  # fmt: skip
    return [table for make in makers if (table := make(result, t)).rows]


def long_schedules(result: Result, t: Wording) -> list[Table]:
    """For the workbook; the report has these in each element's calculation and in its drawings."""
    return [table for make in (_every_check, _wind_zones) if (table := make(result, t)).rows]


def weights(result: Result) -> list[tuple[tuple[str, str], list[float]]]:
    """The count, self-weight and finishes of each material and grade, heaviest first."""
    sums: dict[tuple[str, str], list[float]] = defaultdict(lambda: [0, 0.0, 0.0])
    for dead in (element.dead for element in result.elements if element.dead):
        row = sums[dead.material, dead.grade or ""]
        row[:] = row[0] + 1, row[1] + dead.self_weight, row[2] + dead.finish_weight
    return sorted(sums.items(), key=lambda item: -item[1][1])


def balance_rows(result: Result, t: Wording) -> list[tuple[Cell, ...]]:
    """Snow without a pressure is not known, which is not the same as none."""
    return [
        (t(row.case), None, None, None)
        if row.case.startswith("snow") and result.basis.snow_pressure is None
        else (t(row.case), row.applied, row.supported, row.stranded)
        for row in result.balance
    ]


def _required(checks: Sequence[Check], t: Wording) -> Iterator[str]:
    for check in checks:
        if check.utilisation is None and check.steps and (step := check.steps[-1]).symbol in _REQUIRED:
            yield t.labelled(t(check.name), f"{step.symbol} = {step.value:.{_REQUIRED[step.symbol]}f} {step.unit}")


def _verdicts(result: Result, t: Wording) -> Table:
    columns = {"Section, mm": None, "Status": None, "Utilisation": 3, "Governing": None, "Reason": None}
    rows = (
        (e, (t(m.section or ""), t(v.status), v.utilisation, t.term("check", v.governing or ""),
             t(v.reason) + "".join(f" [{steel}]" for steel in _required(v.checks, t))))
        for e in worst_first(result) if (v := e.check) and (m := e.member)
    )  # fmt: skip
    note = "An element that is not checked has not passed, whatever its utilisation. A slab's steel is per metre."
    return translated_table(t, "checks", "Checks", columns, rows, note)


def _advice(result: Result, t: Wording) -> Table:
    rows: Iterator[Row] = (
        (e, (t.term("check", c.name), s.value, *s.inputs.values(), s.unit, _clauses(c.steps, t)))
        for e in result.elements if e.check for c in e.check.advice if c.status == "fail" for s in c.steps
    )  # fmt: skip
    columns = {"Check": None, "Found": 1, "Advised limit": 1, "Unit": None, "Clauses": None}
    return translated_table(
        t,
        "advice",
        "Advice not followed",
        columns,
        rows,
        "The standard recommends these limits. They change no status.",
    )


def _every_check(result: Result, t: Wording) -> Table:
    columns = {"Check": None, "Status": None, "Utilisation": 3, "Element's status": None, "Steel required": None,
               "Clauses": None, "Reason": None}  # fmt: skip
    rows = (
        (e, (t.term("check", c.name), t(c.status), c.utilisation, t(e.check.status), "".join(_required([c], t)),
             _clauses(c.steps, t), t(c.reason)))
        for e in worst_first(result) if e.check for c in e.check.checks
    )  # fmt: skip
    note = "A check that passes says nothing of the others: read the element's status. A slab's steel is per metre."
    return translated_table(t, "every-check", "Every check", columns, rows, note)


def _clauses(steps: Iterable[Traced], t: Wording) -> str:
    cited = dict.fromkeys((step.clause, step.verified) for step in steps)
    return "; ".join(t(clause) if verified else f"{t(clause)} ({t('UNVERIFIED')})" for clause, verified in cited)


def _members(result: Result, t: Wording) -> Table:
    columns: dict[str, int | None] = {
        "Tributary area, m²": 1, "Dead, kN": 1, "Live, kN": 1, "Roof live, kN": 1, "Snow, kN": 1, "Live reduction": 2,
        "N, kN": 1, "M, kN·m": 1, "V, kN": 1,
    }  # fmt: skip
    rows = (
        (e, (m.tributary_area, m.dead_load, m.live_load, m.roof_live_load, m.snow_load, m.live_reduction,
             m.design_axial, m.design_moment, m.design_shear))
        for e in result.elements if (m := e.member)
    )  # fmt: skip
    note = "Loads are characteristic, unreduced. N, M and V are the largest design magnitudes; a slab's are per metre."
    return translated_table(t, "members", "Members", columns, rows, note)


def _foundations(result: Result, t: Wording) -> Table:
    by_id, has_snow = {element.id: element for element in result.elements}, result.basis.snow_pressure is not None
    columns: dict[str, int | None] = {
        "Building": 0, "x, m": 2, "y, m": 2, "Dead, kN": 1, "Live, kN": 1, "Roof live, kN": 1, "Snow, kN": 1,
    }  # fmt: skip
    rows = (
        (by_id[r.element], (b.number, *r.point[:2], r.dead, r.live, r.roof_live, r.snow if has_snow else None))
        for b in result.buildings for r in b.reactions
    )  # fmt: skip
    note = "Characteristic and unreduced, by simple statics; downward is positive. Snow is the uniform case."
    return translated_table(t, "foundations", "Foundation loads", columns, rows, note)


def _frame_reactions(result: Result, t: Wording) -> Table:
    by_id = {element.id: element for element in result.elements}
    unknown = ("snow",) * (result.basis.snow_pressure is None) + ("wind",) * (result.basis.wind_pressure is None)
    rows = (
        (by_id[r.element], (t(case), *((None,) * 6 if case.startswith(unknown) else forces)))
        for b in result.buildings for r in b.reactions for case, forces in r.frame.items()
    )  # fmt: skip
    note = (
        "Characteristic reactions of the support on the element, in the model's axes; upward is positive. "
        "Wind directions are in the building's own axes. A wall's gravity load is in the foundation loads alone."
    )
    return translated_table(t, "reactions", "Frame reactions", REACTION_COLUMNS, rows, note)


def _actions(result: Result, t: Wording) -> Table:
    return translated_table(t, "actions", "Further actions", actions.COLUMNS, actions.action_rows(result, t))


def _carried(result: Result, t: Wording) -> Table:
    return translated_table(
        t, "carried", "Further loads carried", actions.CARRIED_COLUMNS, actions.carried_rows(result, t)
    )


def _dead(result: Result, t: Wording) -> Table:
    columns = {"Material": None, "Grade": None, "Volume, m³": 3, "Self-weight, kN": 2, "Finishes, kN/m²": 2}
    rows = (
        (e, (t("{t1} (assumed)", d.material) if d.material_assumed else t(d.material), d.grade, d.volume, d.self_weight,
             d.finish_pressure))
        for e in result.elements if (d := e.dead)
    )  # fmt: skip
    return translated_table(
        t, "dead", "Dead load", columns, rows, "Finishes are an allowance for what the model lacks."
    )


def _live(result: Result, t: Wording) -> Table:
    columns = {"Uses": None, "Largest, kN/m²": 2, "Railing, kN/m": 2, "Clauses": None}
    rows = (
        (e, (t.listed(t.term("use", use) for use in dict.fromkeys([live.use, *(zone.use for zone in live.zones)])),
             live.pressure, live.railing_horizontal, _clauses(e.calculation["live"], t)))
        for e in result.elements if (live := e.live)
    )  # fmt: skip
    return translated_table(t, "live", "Live load", columns, rows)


def _snow(result: Result, t: Wording) -> Table:
    columns = {"Open to the sky, m²": 2, "μr": 2, "sk, kN/m²": 2, "Drift length, m": 2, "Governing case": None}
    rows = (
        (e, (s.plan_area, s.mu_max, s.pressure_max, s.drift_length, t(s.governing_case)))
        for e in result.elements if (s := e.snow)
    )  # fmt: skip
    return translated_table(t, "snow", "Snow load", columns, rows)


_WIND_COLUMNS = {"μsl min": 2, "μsl max": 2, "wk min, kN/m²": 2, "wk max, kN/m²": 2}
_WIND_NOTE = "Coefficients are external and pressures net, over four directions. Suction is negative."


def _wind(result: Result, t: Wording) -> Table:
    rows = (
        (e, (t.listed(map(t, sorted({z.name for z in w.zones}))), w.mu_min, w.mu_max, w.pressure_min, w.pressure_max))
        for e in result.elements if (w := e.wind)
    )  # fmt: skip
    return translated_table(t, "wind", "Cladding wind", {"Zones": None, **_WIND_COLUMNS}, rows, _WIND_NOTE)


def _wind_methods(result: Result, t: Wording) -> Table:
    rows = (
        (e, (t(m.name), t(m.zone), m.coefficient_min, m.coefficient_max, m.pressure_min, m.pressure_max,
             t.listed(t(what) for what, by in (("wk min", w.governing_min), ("wk max", w.governing_max))
                      if by == m.name)))
        for e in result.elements if (w := e.wind) for m in w.methods
    )  # fmt: skip
    columns = {"Wind method": None, "Zone": None, "μsl or Cpe min": 2, "μsl or Cpe max": 2, "wk min, kN/m²": 2,
               "wk max, kN/m²": 2, "Governs": None}  # fmt: skip
    return translated_table(t, "wind-methods", "Cladding wind by method", columns, rows)


def _wind_zones(result: Result, t: Wording) -> Table:
    rows = (
        (e, (t(z.name), z.area, z.mu_min, z.mu_max, z.pressure_min, z.pressure_max))
        for e in result.elements if e.wind for z in e.wind.zones
    )  # fmt: skip
    return translated_table(t, "zones", "Wind zones", {"Zone": None, "Area, m²": 2, **_WIND_COLUMNS}, rows, _WIND_NOTE)


def _facades(result: Result, t: Wording) -> Table:
    columns = {"Facade": None, "Kind": None, "Width, m": 2, "Height, m": 2, "Span, m": 2, "Make-up": None,
               "wk, kN/m²": 2, "Required grade": 0, "I required, cm⁴": 1, "W required, cm³": 1,
               "Status": None}  # fmt: skip
    rows = (
        (e, (f"F{c.facade}" if c.facade else "", t(c.kind), c.width, c.height, c.span, t(c.make_up or ""), c.pressure,
             c.grade, c.required_inertia_cm4, c.required_modulus_cm3, t(e.check.status)))
        for e in result.elements if (c := e.cladding) and e.check and c.kind != "purlin"
    )  # fmt: skip
    note = "I and W are for wind alone, in the metal named. A product's P3 must be at least wk."
    return translated_table(t, "facades", "Facade schedule", columns, rows, note)


def _elements(result: Result, t: Wording) -> Table:
    touching = findings_by_element(result)
    rows = (
        (e, (e.ifc_class, e.building, t(e.check.status) if e.check else "", " ".join(f"[{n}]" for n in touching[e.id])))
        for e in result.elements
    )
    columns = {"IFC class": None, "Building": 0, "Status": None, "Findings": None}
    return translated_table(t, "elements", "All elements", columns, rows)


def findings_by_element(result: Result) -> defaultdict[int, list[int]]:
    """The numbers, from 1, of the findings that touch each step id."""
    touching = defaultdict(list)
    for number, finding in enumerate(result.findings, 1):
        for element in finding.elements:
            touching[element].append(number)
    return touching
