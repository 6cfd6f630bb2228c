"""Checks the girders, the deck, the cross beams and the bearings of one unit."""

from collections.abc import Mapping

import numpy as np

from ifc_loads_checks import Check, unchecked
from ifc_loads_geometry.bridge import SEGMENTS, Line, Seat

from ..._analysis.bridge.effects import Combined
from ..._analysis.bridge.horizontal import Bearing, Horizontal
from ..._analysis.bridge.tendons import TendonPath
from ..._analysis.bridge.unit import UnitAnalysis
from ..sheet import Sheet
from .anchorages import tendon_checks
from .crossing import check_cross_beam
from .decks import DeckChecker
from .girders import GirderChecker, construction_of
from .parts import Parts, resolved
from .seats import bearing_checks, diaphragm_checks, overturning_checks, uplift_checks


def flaw_of(analysis: UnitAnalysis) -> list[Check]:
    """Why the unit's forces are too rough for any verdict, if they are."""
    flaw = analysis.unit.flaw or (
        "its bearings do not keep it from turning over" if analysis.grillage.is_mechanism else None
    )
    return [unchecked("analysis", f"The bridge gets its loads but no verdict, as {flaw}.")] if flaw else []


def section_name(line: Line) -> str:
    profile = line.middle
    return f"{profile.kind} {1e3 * profile.depth:.0f}×{1e3 * profile.top[0]:.0f}×{1e3 * profile.web:.0f}"


def check_unit(
    parts: Parts,
    analysis: UnitAnalysis,
    tendons: Mapping[Line, list[TendonPath]],
    bearings: Mapping[Seat, Bearing],
    horizontal: Horizontal,
    sheet: Sheet,
) -> None:
    unit, rows, flaw = analysis.unit, analysis.grillage.responses, flaw_of(analysis)
    combined, found = Combined.of(analysis.effects, parts.importance), list[tuple[int, list[Check]]]()
    _report_assumptions(parts, analysis)
    overturning, uplift = list(overturning_checks(analysis)), dict(uplift_checks(analysis))
    for number, line in enumerate(unit.lines if analysis.has_girders else ()):
        checker = GirderChecker(parts, analysis, combined, line)
        whole = [*overturning, *diaphragm_checks(parts, analysis, line, checker.steel)]
        whole += tendon_checks(parts, line, tendons[line], checker.steel) if tendons[line] else ()
        found += [
            (body.id, [*checks, *resolved(whole, list(parts.gaps([body])))])
            for body, checks in checker.checks().items()
        ]
        _note_girder(parts, analysis, combined, number, sheet)
    if analysis.has_girders:
        deck = DeckChecker(parts, analysis)
        found += [(body.id, checks) for body, checks in deck.checks()]
        for body in (body for body in unit.decks if body in deck.moment):
            sheet[body.id].carries(None, [deck.moment[body]])
        for body, own in rows.cross.items():
            found.append((body.id, check_cross_beam(parts, body, analysis.effects[own])))
            sheet[body.id].carries(None, combined.ultimate[own[:, :2]].ravel(), combined.ultimate[own[:, 2:]].ravel())
    for seat in analysis.grillage.seats:
        if seat.body and seat.is_bearing:
            found.append(
                (seat.body.id, [uplift[seat], *bearing_checks(analysis, seat, bearings.get(seat), horizontal)])
            )
    for number, checks in found:
        sheet[number].checks += resolved(checks, flaw) if flaw else checks
    for body in () if analysis.has_girders else (body for line in unit.lines for body in line.bodies):
        sheet[body.id].checks += flaw


def _note_girder(parts: Parts, analysis: UnitAnalysis, combined: Combined, number: int, sheet: Sheet) -> None:
    line, rows, alignment = analysis.unit.lines[number], analysis.grillage.responses, parts.bridge.alignment
    middles = (analysis.grillage.stations[number, 1:] + analysis.grillage.stations[number, :-1]) / 2
    owners = np.array([line.body_at(s).id for s in middles])
    shears = analysis.effects.dead[rows.shear[number]]
    for body in line.bodies:
        entry, own = sheet[body.id], owners == body.id
        entry.carries(
            None,
            combined.ultimate[rows.moment[number, own]].ravel(),
            combined.ultimate[rows.shear[number, own]].ravel(),
        )
        for span in np.unique(np.flatnonzero(own) // SEGMENTS):
            segments = np.flatnonzero(own & (np.arange(len(own)) // SEGMENTS == span))
            entry.dead += float(shears[segments[0], 0] - shears[segments[-1], 1])
        level = line.middle.soffit + line.middle.outline.centroid.y
        ends = alignment.world(np.array([(s, line.t, level) for s in body.hull.bounds[::2]]))
        entry.section, entry.axis = section_name(line), tuple(map(parts.context.point, ends))
        entry.supports |= {
            seat.body.id for seat in analysis.grillage.seats if seat.body and line.strip[0] <= seat.t <= line.strip[1]
        }
        entry.steps = list(analysis.prestress[line].steps) if line in analysis.prestress else []


def _report_assumptions(parts: Parts, analysis: UnitAnalysis) -> None:
    unit, keys, add = analysis.unit, parts.context.settings.bridge, parts.context.findings.add
    girders = {body.id for line in unit.lines for body in line.bodies}
    if unit.flaw:
        add("warning", "bridge-form", f"The bridge gets its loads but no verdict, as {unit.flaw}.", girders)
        return
    if not all(seat.is_bearing for seat in analysis.grillage.seats):
        add(
            "assumption",
            "no-bearings",
            "No bearings are modelled under these. They are taken to rest freely, with no moment passing to the piers.",
            girders,
        )
    if keys.construction is None:
        add(
            "assumption",
            "construction",
            f"The construction is taken as {construction_of(parts, analysis)}. Set bridge.construction.",
            girders,
        )
    if keys.environment is None:
        add("assumption", "environment", "The environment is taken as class I. Set bridge.environment.", girders)
    if analysis.prestress and keys.prestress_class is None:
        add(
            "assumption",
            "prestress-class",
            "Prestressed girders are taken as class A. Set bridge.prestress_class.",
            girders,
        )
    if keys.continuity == "auto" and len(parts.bridge.units) + len(unit.spans) > 2:
        message = (
            "Girders are continuous where one solid, or solids that share a bearing, pass over a "
            "pier. Else set bridge.continuity."
        )
        add("assumption", "continuity", message, girders)
