"""Takes one recognised bridge from its weights to its verdicts."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

import numpy as np

from ifc_loads_checks import unchecked
from ifc_loads_checks.jtg3362 import losses
from ifc_loads_geometry.bridge import Bridge, Line, Part, Seat
from ifc_loads_geometry.bridge.posts import post_of
from ifc_loads_geometry.bridge.records import SPANNING
from ifc_loads_tables import Traced

from ..._analysis.bridge.bents import Bent, find_bents
from ..._analysis.bridge.horizontal import Bearing, horizontal_forces
from ..._analysis.bridge.tendons import TendonPath, place_tendons
from ..._analysis.bridge.unit import Girder, UnitAnalysis, analyse_unit
from ..._analysis.bridge.weights import Laid, lay_weights
from ..._loads.context import Context, Worked
from ..._loads.jtgd60.actions import bridge_weights, unit_actions
from ..._result import Balance, BridgeLoad, BridgeResult
from ..share import Share
from ..sheet import Entry, Sheet
from .parts import Parts
from .results import bridge_result
from .seats import bearing_at
from .substructure import BentChecker
from .superstructure import check_unit

_STANDARDS = ("JTG D60-2015", "JTG 3362-2018")
_MODULI = {
    "steel": 206e6,
    "timber": 1e7,
    "softwood": 1e7,
    "hardwood": 1e7,
}  # kN/m2; they share load and set the frequency
_SEAT_STIFFNESS = 2e6  # kN/m, under several girders; rigid seats would give skew decks reactions that no bearing has
_SETTING_AGE = 28.0  # days, when a girder is set on its bearings


def check_bridge(context: Context, bridge: Bridge, number: int) -> tuple[BridgeResult, Share]:
    dead, tendons = bridge_weights(context, bridge), place_tendons(context, bridge)
    weights = {key: one.load.self_weight + one.load.finish_weight for key, one in dead.items()}
    parts, laid, bents = (
        Parts(context, bridge, dead, tendons.unusable),
        lay_weights(bridge, weights),
        find_bents(bridge, weights),
    )
    bearings = {
        seat: one for unit in bridge.units for row in unit.seats for seat in row if (one := bearing_at(parts, seat))
    }
    analyses = [_analyse(parts, n, laid, tendons.paths, bearings) for n in range(len(bridge.units))]
    flexibility = {seat: value for bent in bents for value in [_flexibility(parts, bent)] for seat in bent.seats}
    horizontal = {one: horizontal_forces(one, bearings, flexibility, _shrinkage(parts, one)) for one in analyses}
    sheet: Sheet = defaultdict(Entry)
    for analysis in analyses:
        check_unit(parts, analysis, tendons.paths, bearings, horizontal[analysis], sheet)
    for bent in bents:
        BentChecker(parts, bent, horizontal).check(sheet)
    for body in (body for body in bridge.carried if bridge.parts[body.id] in SPANNING and not sheet[body.id].checks):
        sheet[body.id].checks.append(unchecked("analysis", "It adds its weight, but is no part of the grillage."))
    share = Share(_STANDARDS, dict(bridge.parts), (_balance(parts, analyses, laid, weights),))
    share.loads["dead"] = dead
    for analysis in analyses:
        share.loads["bridge"] |= _traffic_loads(parts, analysis)
    for key, entry in sheet.items():
        if bridge.parts[key] in SPANNING or bridge.bodies[key] in bridge.below:
            share.enter(key, entry, weights.get(key, 0.0))
    context.findings.add(
        "note",
        "bridge-scope",
        "On bridges, wind, water, ice, collision, earthquake, fatigue and the stages of building are not covered.",
    )
    return bridge_result(parts, number, analyses), share


def _analyse(
    parts: Parts, number: int, laid: Laid, tendons: Mapping[Line, list[TendonPath]], bearings: Mapping[Seat, Bearing]
) -> UnitAnalysis:
    unit, context, girders = parts.bridge.units[number], parts.context, []
    for line in unit.lines:
        material, made_of = parts.material(line.bodies[0]), parts.concrete(line.bodies)
        girders.append(Girder(_MODULI.get(material, 1e3 * made_of.modulus), made_of, tendons.get(line, [])))
    stiffness = {
        seat: bearing.pad.compression_stiffness if (bearing := bearings.get(seat)) and bearing.pad else _SEAT_STIFFNESS
        for row in unit.seats
        for seat in row
        if len(unit.lines) > 1
    }
    actions = unit_actions(context, parts.bridge, unit, dict(parts.weights))
    weights = laid.structure[number], laid.surfacing[number]
    return analyse_unit(unit, parts.bridge.alignment, actions, girders, stiffness, weights, context.settings.bridge)


def _flexibility(parts: Parts, bent: Bent) -> float:
    """Along the bridge, in m/kN, of its columns as cantilevers. An abutment is rigid."""
    piers = [
        (body, post) for body in bent.bodies if parts.bridge.parts[body.id] is Part.PIER and (post := post_of(body))
    ]
    level = max((seat.level for seat in bent.seats), default=0.0)
    stiffness = sum(
        3e3 * parts.concrete([body]).modulus * post.stiffness[3] / max(level - post.bottom, 0.1) ** 3
        for body, post in piers
    )
    return 1 / stiffness if stiffness else 0.0


def _shrinkage(parts: Parts, analysis: UnitAnalysis) -> float:
    line = analysis.unit.lines[0]
    size = 2e3 * line.middle.area / line.middle.outline.length
    return losses.shrinkage(
        parts.concrete(line.bodies), parts.context.settings.bridge.humidity, size, _SETTING_AGE
    ).value


def _traffic_loads(parts: Parts, analysis: UnitAnalysis) -> dict[int, Worked[BridgeLoad]]:
    unit, actions, found = analysis.unit, analysis.actions, dict[int, Worked[BridgeLoad]]()
    is_girder = analysis.has_girders
    shares: dict[int, float | None] = dict.fromkeys(body.id for body in unit.decks)
    spans = dict.fromkeys(shares, float(unit.spans.max()))
    for line, share in zip(unit.lines, analysis.distribution.tolist(), strict=True):
        for body in (body for body in line.bodies if parts.bridge.parts[body.id] in SPANNING):
            shares[body.id] = (shares.get(body.id) or 0) + share if is_girder else None
            spans[body.id] = float(np.diff(line.supports).max())
    for key, own in shares.items():
        impact = analysis.impact[1].value if is_girder else None
        load = BridgeLoad(spans[key], actions.lanes, actions.uniform.value, actions.point.value, impact, own)
        steps = [*actions.steps, *analysis.impact * is_girder]
        steps += (
            [Traced("m", own, "", "JTG D60 4.3.1", "share of one lane's moment at mid-span, by the grillage")]
            if own
            else []
        )
        found[key] = Worked(load, tuple(steps))
    return found


def _balance(parts: Parts, analyses: Sequence[UnitAnalysis], laid: Laid, weights: Mapping[int, float]) -> Balance:
    """What is supported is summed from the reactions, and not from what was applied."""
    allowed = sum(
        one.surfacing[:, 2].sum() - own[:, 2].sum() for one, own in zip(analyses, laid.surfacing, strict=True)
    )
    supported = laid.on_approaches + sum(weights.get(body.id, 0.0) for body in parts.bridge.below)
    stranded, lost = sum(laid.stranded.values()), set(laid.stranded)
    for analysis, own in zip(analyses, laid.structure, strict=True):
        reactions = analysis.effects.dead[analysis.grillage.responses.reaction]
        held = np.array([seat.body is not None for seat in analysis.grillage.seats])
        if analysis.grillage.is_mechanism:
            weight = own[:, 2].sum() + analysis.surfacing[:, 2].sum()
            reactions, held = np.array([weight]), np.array([False])
        supported, stranded = supported + reactions[held].sum(), stranded + reactions[~held].sum()
        lost |= {body.id for line in analysis.unit.lines for body in line.bodies if not held.all()}
    if lost:
        message = "No path to the ground was found for these, or for part of them. Their load is stranded."
        parts.context.findings.add("warning", "stranded", message, lost)
    return Balance("dead", float(sum(weights.values()) + allowed), float(supported), float(stranded))
