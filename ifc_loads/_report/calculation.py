"""One element's calculation in blocks, which `explain` prints and the report lays out."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from ifc_loads_checks import Check
from ifc_loads_tables import Traced

from .._language import Wording
from .._result import ElementResult, MemberLoads

_LISTED_SUPPORTS = 12


class Block(NamedTuple):
    """The title and notes are in the reader's language; the steps are still to be `translated`."""

    title: str
    steps: tuple[Traced, ...]
    notes: list[str]


def translated(step: Traced, t: Wording) -> Traced:
    formula = t.term("use", step.formula) if step.symbol == "qk" else t(step.formula)
    inputs = {t.term("input", name): value for name, value in step.inputs.items()}
    return replace(step, symbol=t(step.symbol), clause=t(step.clause), formula=formula, inputs=inputs)


def load_blocks(element: ElementResult, t: Wording) -> Iterator[Block]:
    for kind, steps in element.calculation.items():
        title = t("As a member") if kind == "member" else t(f"{kind.capitalize()} load")
        yield Block(title, steps, list(_notes(element, kind, t)))


def check_title(check: Check, t: Wording) -> str:
    name = t.term("check", check.name)
    if check.advisory:
        return t.labelled(name, t("advice followed" if check.status == "pass" else "advice not followed"))
    if check.utilisation is None:
        return t.labelled(name, t(check.status))
    return t("{1}: {t2}, utilisation {3}", name, check.status, f"{check.utilisation:.3f}")


def _notes(element: ElementResult, kind: str, t: Wording) -> Iterator[str]:
    if kind == "snow" and (snow := element.snow):
        cases = t.listed(f"{t(name)} {mu:.3g}" for name, mu in snow.cases.items())
        area = f"{snow.plan_area:.2f}"
        yield t("Open to the sky: {1} m². μr by case: {2}. Governing: {t3}.", area, cases, snow.governing_case)
    elif kind == "member" and (member := element.member):
        yield _support(member, t)
        if element.building is None:
            yield t("Carries a dead load of {1} kN.", f"{member.dead_load:.1f}")
            return
        carried = member.tributary_area, member.dead_load, member.live_load, member.roof_live_load, member.snow_load
        figures = (t("not known") if value is None else f"{value:.1f}" for value in carried)
        yield t("Carries {1} m²: dead {2}, live {3}, roof live {4}, snow {5} kN.", *figures)
    elif kind == "live" and element.live:
        for zone in element.live.zones:
            yield t("{1} m² of {2}", f"{zone.area:.1f}", t.term("use", zone.use)) + f" ({zone.space})" * bool(
                zone.space
            )
    elif kind == "wind" and element.wind:
        for name in sorted({zone.name for zone in element.wind.zones}):
            zones = [zone for zone in element.wind.zones if zone.name == name]
            low, high = min(zone.mu_min for zone in zones), max(zone.mu_max for zone in zones)
            area = f"{sum(zone.area for zone in zones):.2f}"
            yield t("Zone {t1}: {2} m², μsl {3} to {4}", name, area, f"{low:+.3g}", f"{high:+.3g}")
            if peaks := [m.coefficient_min or 0 for z in zones for m in z.methods if m.name == "Method2"]:
                yield t("Zone {t1}: Cpe down to {2}", name, f"{min(peaks):+.3g}")


def _support(member: MemberLoads, t: Wording) -> str:
    kind, section = member.kind.capitalize(), member.section
    if not member.supports:
        if section:
            return t("{t1}, {t2} mm, resting on no other element.", kind, section)
        return t("{t1}, resting on no other element.", kind)
    supports = t.listed(f"#{number}" for number in member.supports[:_LISTED_SUPPORTS])
    if len(member.supports) > _LISTED_SUPPORTS:
        supports = t("{1} and {2} more", supports, len(member.supports) - _LISTED_SUPPORTS)
    if section:
        return t("{t1}, {t2} mm, resting on {3}.", kind, section, supports)
    return t("{t1}, resting on {2}.", kind, supports)
