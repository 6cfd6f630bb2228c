"""One element's calculation as text."""

import re

from .._result import ElementResult, Result


def one_line(text: str) -> str:
    """Model text without control characters, which could break a line or steer a terminal."""
    return re.sub(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]+", " ", text)


def explanation(result: Result, element: ElementResult) -> str:
    lines = [
        f"{element.name or 'Unnamed'}  ({element.ifc_class} #{element.id}, {element.global_id})",
        f"Role: {element.role}" + (f", building {element.building}" if element.building else ""),
        f"Basis: {', '.join(result.basis.standards)}; terrain {result.basis.terrain}",
    ]
    for kind, steps in element.calculation.items():
        lines += [
            "",
            "As a member" if kind == "member" else f"{kind.capitalize()} load",
            *(f"  {step}" for step in steps),
            *_details(element, kind),
        ]
    if verdict := element.check:
        lines += ["", f"Checks (N and mm): {verdict.status}. {verdict.reason}"]
        for check in verdict.checks:
            used = "" if check.utilisation is None else f", utilisation {check.utilisation:.3f}"
            lines += [f"  {check.name}: {check.status}{used}", *(f"    {step}" for step in check.steps)]
    if not element.calculation:
        lines += ["", "No load is assigned to this element."]
    findings = [f for f in result.findings if element.id in f.elements or (not f.elements and f.level != "note")]
    lines += ["", "To check"] * bool(findings) + [f"  {finding.level}: {finding.message}" for finding in findings]
    return "\n".join(map(one_line, lines))


def _details(element: ElementResult, kind: str) -> list[str]:
    if kind == "snow" and (snow := element.snow):
        cases = ", ".join(f"{name} {mu:.3g}" for name, mu in snow.cases.items())
        return [f"  Open to the sky: {snow.plan_area:.2f} m². μr by case: {cases}. Governing: {snow.governing_case}."]
    if kind == "member" and (member := element.member):
        supports = ", ".join(f"#{number}" for number in member.supports[:12]) or "no other element"
        return [
            f"  {member.kind.capitalize()}{f', {member.section} mm' if member.section else ''}, resting on {supports}.",
            f"  Carries {member.tributary_area:.1f} m²: dead {member.dead_load:.1f}, live {member.live_load:.1f}, "
            f"roof live {member.roof_live_load:.1f}, snow {member.snow_load or 0:.1f} kN.",
        ]
    if kind == "live" and element.live:
        return [f"  {z.area:.1f} m² of {z.use}" + (f" ({z.space})" if z.space else "") for z in element.live.zones]
    if kind == "wind" and element.wind:
        lines = []
        for name in sorted({zone.name for zone in element.wind.zones}):
            zones = [zone for zone in element.wind.zones if zone.name == name]
            low, high = min(zone.mu_min for zone in zones), max(zone.mu_max for zone in zones)
            lines.append(f"  Zone {name}: {sum(zone.area for zone in zones):.2f} m², μsl {low:+.3g} to {high:+.3g}")
        return lines
    return []
