"""One element's calculation as text."""

import re
from dataclasses import replace

from ifc_loads_tables import Traced

from .._language import Language, Wording
from .._result import ElementResult, Result
from .calculation import check_title, load_blocks, translated

_CONTROLS = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]+")


def one_line(text: str) -> str:
    """Model text without control characters, which could break a line or steer a terminal."""
    return _CONTROLS.sub(" ", text)


def step_text(step: Traced, t: Wording) -> str:
    step = translated(step, t)
    return str(step if step.verified else replace(step, clause=f"{step.clause}, {t('UNVERIFIED')}", verified=True))


def explanation(result: Result, element: ElementResult, language: Language = "en") -> str:
    t, role = Wording(language), element.role
    lines = [
        f"{element.name or t('Unnamed')}  ({element.ifc_class} #{element.id}, {element.global_id})",
        t("Role: {t1}, building {2}", role, element.building) if element.building else t("Role: {t1}", role),
        t("Basis: {1}; terrain {2}", t.listed(result.basis.standards), result.basis.terrain),
    ]
    for title, steps, notes in load_blocks(element, t):
        lines += ["", title, *(f"  {step_text(step, t)}" for step in steps), *(f"  {note}" for note in notes)]
    if verdict := element.check:
        lines += [
            "",
            t("Checks (sections in N and mm, the ground in kN and m): {t1}. {t2}", verdict.status, verdict.reason),
        ]
        for check in (*verdict.checks, *verdict.advice):
            lines += [f"  {check_title(check, t)}", *(f"    {step_text(step, t)}" for step in check.steps)]
    if not element.calculation:
        lines += ["", t("No load is assigned to this element.")]
    findings = [f for f in result.findings if element.id in f.elements or (not f.elements and f.level != "note")]
    lines += ["", t("To check")] * bool(findings) + [f"  {t.labelled(t(f.level), t(f.message))}" for f in findings]
    return "\n".join(map(one_line, lines))
