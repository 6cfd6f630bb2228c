"""At the seats of a unit: uplift and overturning (JTG 3362 4.1.8), the bearings (8.7), and diaphragms (8.3)."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ifc_loads_checks import Check, rated, unchecked
from ifc_loads_checks.jtg3362 import bearings, local
from ifc_loads_checks.jtg3362.bearings import Pad, PadActions
from ifc_loads_checks.jtg3362.materials import Steel, step
from ifc_loads_geometry.bridge import Line, Seat
from ifc_loads_geometry.bridge.posts import sides_of

from ..._analysis.bridge.horizontal import Bearing, Horizontal
from ..._analysis.bridge.tendons import named
from ..._analysis.bridge.traffic import Lanes, pedestrians_lifting
from ..._analysis.bridge.unit import UnitAnalysis
from ..._errors import InputError
from ..._loads.jtgd60.clauses import rule
from .anchorages import tie_check
from .beams import FORCE
from .parts import Parts

_LEAST_STABILITY = 2.5
_CRACKED_ROTATION = 2.0  # how much more a cracked girder turns than the grillage's whole one
NO_PAD = "The kind of the bearings is not given. Set override.pad."


def bearing_at(parts: Parts, seat: Seat) -> Bearing | None:
    """Its plan is measured, and its layers come from the settings."""
    keys = parts.element(seat.body).override.pad if seat.body and seat.is_bearing else None
    if keys is None or seat.body is None or not (keys.rubber and keys.layer and keys.plate):
        return Bearing(keys, None) if keys else None
    if keys.rubber > 1e3 * seat.body.height + 1:
        raise InputError(
            f"override.pad has {keys.rubber:g} mm of rubber, but {named(parts.element(seat.body))} is "
            f"{1e3 * seat.body.height:.0f} mm high."
        )
    _, (along, across) = sides_of(seat.body.hull)
    is_round = seat.body.hull.area < 0.85 * along * across
    sizes = 1e3 * max(along, across * is_round), None if is_round else 1e3 * across
    return Bearing(keys, Pad(*sizes, keys.rubber, keys.layer, keys.plate, keys.shear_modulus, keys.stress_limit))


def uplift_checks(analysis: UnitAnalysis) -> Iterator[tuple[Seat, Check]]:
    effects = analysis.effects[analysis.grillage.responses.reaction]
    dead, live = (
        effects.structure + effects.surfacing + effects.secondary + effects.allowance.clip(None, 0),
        effects.traffic[:, 0] * (1 + effects.impact[:, 0]),
    )
    live = live + 0.75 * sum(one[:, 0] for one in effects.others.values())
    for n, seat in enumerate(analysis.grillage.seats):
        if seat.is_bearing:
            yield seat, bearings.uplift(FORCE * (dead[n] + 0.5 * effects.settlement[n, 0]), FORCE * live[n])


def overturning_checks(analysis: UnitAnalysis) -> Iterator[Check]:
    """For a girder of one section, both ways, with the reactions that act with the worst traffic for each bearing."""
    unit, seats, actions = analysis.unit, analysis.grillage.seats, analysis.actions
    if len({line.bodies for line in unit.lines}) > 1 or not all(seat.is_bearing for seat in seats):
        return
    effects, lanes = analysis.effects[analysis.grillage.responses.reaction], Lanes([analysis.deck])
    dead, flat = (
        effects.structure + effects.surfacing + effects.secondary,
        analysis.seat_surfaces.reshape(len(seats), -1),
    )
    outwards = actions.centrifugal.value if actions.centrifugal else 0.0
    for pick in (min, max):
        arms = np.array([abs(seat.t - pick(other.t for other in row)) for row in unit.seats for seat in row])
        for n in np.flatnonzero(arms > 0.1):
            surface = analysis.seat_surfaces[n]
            loads = lanes.lifting(surface, rule("lane_load")["shear_factor"]) * (1 + effects.impact[n, 0])
            live = flat @ (loads + pedestrians_lifting(analysis.deck, surface)).ravel()
            # The centrifugal force acts at the deck, a depth above the bearings.
            ratio = bearings.overturning([*arms, unit.lines[0].middle.depth], [*dead, 0.0], [*live, -outwards])
            ratio = replace(ratio, inputs={name: 1e6 * value for name, value in ratio.inputs.items()})
            yield rated("overturning", _LEAST_STABILITY / ratio.value if ratio.value > 0 else np.inf, ratio)
    if actions.centrifugal is None:
        yield unchecked("centrifugal force", "The bridge is curved. Set bridge.design_speed.")


def bearing_checks(
    analysis: UnitAnalysis, seat: Seat, bearing: Bearing | None, horizontal: Horizontal
) -> Iterator[Check]:
    n, rows, unit = analysis.grillage.seats.index(seat), analysis.grillage.responses, analysis.unit
    own = analysis.effects[rows.reaction[n]]
    dead, most = FORCE * float(own.dead + own.secondary), FORCE * float(own.characteristic()[1])
    reaction = step(
        "Rck", most, "N", "8.7.3", "RGk + (1 + μ)·RQk", RGk=dead, RQk=FORCE * own.traffic[1], μ=own.impact[1]
    )
    if bearing is None or not (bearing.pad or bearing.keys.capacity):
        yield unchecked("bearing", NO_PAD, reaction)
        return
    if bearing.keys.capacity:
        yield rated("bearing capacity", most / (FORCE * bearing.keys.capacity), reaction)
    if bearing.pad:
        support = next(number for number, row in enumerate(unit.seats) if seat in row)
        line = int(np.argmin([abs(line.t - seat.t) for line in unit.lines]))
        turned = analysis.effects[rows.rotation[line, support]]
        # Bearings are bedded level under the structure's own weight.
        rotation = float(np.abs(turned.variable + turned.surfacing + turned.allowance).max())
        rotation *= 1 if unit.lines[line] in analysis.prestress else _CRACKED_ROTATION
        acts = PadActions(dead, most - dead, rotation, 1e3 * horizontal.movement[n], FORCE * horizontal.braking[n])
        for check in bearings.pad_checks(bearing.pad, acts, bearing.friction, bearing.keys.kind == "sliding"):
            yield replace(check, steps=(reaction, *check.steps))
        if not horizontal.is_known:
            yield unchecked("bearing", "Not all bearings of the unit are given, or none holds it. Set override.pad.")


def diaphragm_checks(parts: Parts, analysis: UnitAnalysis, line: Line, steel: Steel) -> Iterator[Check]:
    """The tie across the top of a box over its bearings."""
    if line.middle.kind != "box":
        return
    design = analysis.effects[analysis.grillage.responses.reaction].ultimate(1.0)[:, 1]
    for support, row in enumerate(analysis.unit.seats):
        own = [seat for seat in row if seat.is_bearing and line.strip[0] <= seat.t <= line.strip[1]]
        profile = line.profiles[max(support - 1, 0)][-1 if support else 0]
        profile = profile if len(profile.webs) > 1 else line.middle
        centres = [(first + last) / 2 for first, last in profile.webs]
        if not own:
            continue
        if len(centres) != 2 or len(own) > 2 or centres[1] - centres[0] > 2 * profile.depth:
            if not all(min(abs(seat.t - centre) for seat in own) < 0.3 for centre in centres):
                yield unchecked(
                    "diaphragm", "The diaphragms of a wide box, which span between its bearings, are not covered."
                )
            continue
        force = FORCE * max(design[analysis.grillage.seats.index(seat)] for seat in own)
        force, apart = (force / 2, own[0].size[1] / 2) if len(own) == 1 else (force, abs(own[1].t - own[0].t))
        pull = local.diaphragm_tie(force, 1e3 * apart, 1e3 * (centres[1] - centres[0]), 1e3 * profile.depth)
        bars = parts.element(line.body_at(float(line.supports[support]))).override.tie_bars
        yield tie_check("diaphragm", pull, parts.importance, bars, steel, "tie_bars")
