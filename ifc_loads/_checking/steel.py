"""Prepares a steel span for the checks of GB 50017."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Literal

import numpy as np

from ifc_loads_checks import Check, unchecked
from ifc_loads_checks.gb50017.members import Forces, Restraint, SteelMember, deflection
from ifc_loads_checks.gb50017.sections import GRADES, Steel, SteelSection, chinese_grade, steel
from ifc_loads_geometry import Role
from ifc_loads_geometry.structure import Duty, Section, Shape

from .._analysis.building import Analysis
from .._analysis.spans import Span
from .._loads.context import Context
from .._model import Element
from .design import SpanForces
from .restraints import Restraints, hogging_lengths

_KINDS: dict[Duty, Literal["beam", "column", "brace"]] = {Duty.BEAM: "beam", Duty.COLUMN: "column", Duty.BRACE: "brace"}
_ROLLED = re.compile(
    r"(?<![A-Za-z])(H[WMN] ?\d|HE ?[ABM]? ?\d|IP[EN]|I ?\d\d[abc]?\b|W\d+[xX])|\dU[BC]|热轧|rolled", re.IGNORECASE
)
_NOT_SOLID = re.compile(
    r"[SRC]HS|HSS|PFC|UNP|工字|[HCZ]型|槽钢|角钢|[钢方圆]管|(?<![A-Za-z])B?H ?\d{3}[xX×*]", re.IGNORECASE
)


def _in_millimetres(section: Section, rolled: bool) -> SteelSection:
    def pair(values: tuple[float, float], power: int) -> tuple[float, float]:
        return values[0] * 1e3**power, values[1] * 1e3**power

    depth, width, web, flange = (
        round(1e3 * size, 2) for size in (section.depth, section.width, section.web, section.flange)
    )
    properties = (
        pair(section.inertia, 4),
        pair(section.modulus, 3),
        pair(section.shear_area, 2),
        section.least_inertia * 1e12,
    )
    return SteelSection(str(section.shape), depth, width, web, flange, section.area * 1e6, *properties, rolled)


def steel_section(element: Element, section: Section) -> SteelSection | Check:
    """Or the reason why there is none to check."""
    rolled = bool(_ROLLED.search(element.labels))
    if section.shape in (Shape.RECTANGLE, Shape.CIRCLE) and (rolled or _NOT_SOLID.search(element.labels)):
        reason = "It is named as a rolled or hollow section but drawn solid, so its real section is unknown."
        return unchecked("section", reason)
    return _in_millimetres(section, rolled)


def steel_of(context: Context, element: Element, grade: str | None, thickness: float) -> Steel | Check:
    """Or the reason why its strength is not known."""
    grade = grade or context.settings.design.steel_grade
    if (known := chinese_grade(grade or "")) is None:
        cause = f"The steel grade {grade} is not known" if grade else "No steel grade is given"
        return unchecked("grade", f"{cause}. Set design.steel_grade or override.grade to one of {', '.join(GRADES)}.")
    if grade and not grade.upper().startswith(known):
        context.findings.add("assumption", "equivalent-grade", f"Steel {grade} is checked as {known}.", [element.id])
    return steel(known, thickness) or unchecked("grade", "It is thicker than Table 4.4.1 of GB 50017 goes.")


def check_steel(
    context: Context,
    analysis: Analysis,
    restraints: Restraints,
    element: Element,
    grade: str | None,
    span: Span,
    forces: SpanForces,
) -> Iterator[Check]:
    if isinstance(section := steel_section(element, span.member.section), Check):
        yield section
        return
    if isinstance(made_of := steel_of(context, element, grade, section.thickest), Check):
        yield made_of
        return
    duty, stated = analysis.takedown.paths.carriers[span.carrier].duty, element.override.unbraced_length
    design = forces.ultimate
    top = restraints.top_flange_length(span) if duty is Duty.BEAM else span.design_length
    bottom = hogging_lengths(span, forces.stations, design[:, :, 4])
    steps = restraints.steel_column(span) if duty is Duty.COLUMN else []
    lengths = [step.value for step in steps] or [restraints.in_plane_length(span), top or min(span.design_length, 1.0)]
    if stated is not None:
        top, bottom, lengths[1] = min(top, stated), np.minimum(bottom, stated), stated
    restraint = Restraint(
        _KINDS[duty], (1e3 * lengths[0], 1e3 * lengths[1]), 1e3 * top, 1e3 * bottom, top >= span.length - 0.01
    )
    acting = Forces(
        1e3 * design[:, :, 0],
        (1e6 * design[:, :, 4], 1e6 * design[:, :, 5]),
        (1e3 * design[:, :, 2], 1e3 * design[:, :, 1]),
    )
    for check in SteelMember(section, made_of, restraint, acting).checks():
        yield replace(check, steps=(*steps, *check.steps)) if check.name == "compression" else check
    if duty is Duty.BEAM and not any(span.supported):
        yield unchecked("deflection", "It is a middle piece of a spliced span, whose length is not known.")
    elif duty is Duty.BEAM and span.length > 0.5:
        sags = forces.deflections
        yield deflection(
            _beam_kind(context, analysis, span), 1e3 * span.design_length, 1e3 * sags["total"], 1e3 * sags["variable"]
        )


def _beam_kind(context: Context, analysis: Analysis, span: Span) -> str:
    paths = analysis.takedown.paths
    above = {int(n) for n in paths.owners[paths.ports_onto(span.carrier)]}
    under = {paths.carriers[n].duty for stop in span.stops for n in stop.rests_on if n >= 0}
    if Duty.COLUMN in under or any(paths.carriers[n].member for n in above):
        return "main"
    light_roof = [
        n
        for n in above
        if context.survey.roles[paths.carriers[n].body.id] is Role.ROOF and analysis.elastic[n].material != "concrete"
    ]
    if not above or len(light_roof) < len(above):
        return "secondary"
    sheeted = all(analysis.materials[n] in ("steel-sheet", "sandwich-panel", "steel") for n in light_roof)
    return "sheeted-purlin" if sheeted else "purlin"
