"""Braking, temperature and shortening, shared among the seats of a unit by the kind of their bearings."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ifc_loads_checks.jtg3362.bearings import Pad
from ifc_loads_geometry.bridge import Seat
from ifc_loads_geometry.planar import Array

from ..._loads.jtgd60.clauses import rule
from ..._settings.bridge import Pad as PadKeys
from .unit import UnitAnalysis


@dataclass(frozen=True)
class Bearing:
    keys: PadKeys
    pad: Pad | None  # if it is laminated

    @property
    def friction(self) -> float:
        return float(self.keys.friction or rule("friction")["sliding" if self.keys.kind == "sliding" else "rubber"])


@dataclass(frozen=True, eq=False)
class Horizontal:
    """By seat. `restraint` is from temperature, shortening or friction, and `movement` is in m."""

    braking: Array
    restraint: Array
    movement: Array
    is_known: bool


def horizontal_forces(
    analysis: UnitAnalysis, bearings: Mapping[Seat, Bearing], flexibility: Mapping[Seat, float], shrinkage: float
) -> Horizontal:
    """`flexibility` is that of the pier under each seat. With any bearing unknown, each support takes all braking."""
    unit, actions, seats = analysis.unit, analysis.actions, analysis.grillage.seats
    row = np.array([number for number, own in enumerate(unit.seats) for _ in own])
    beside, braking = np.bincount(row)[row], actions.braking.value
    if any(seat not in bearings for seat in seats):
        return Horizontal(braking / beside, np.zeros(len(seats)), np.zeros(len(seats)), False)
    own, stations = [bearings[seat] for seat in seats], np.array([seat.s for seat in seats])
    kinds = np.array([one.keys.kind for one in own])
    dead = analysis.effects[analysis.grillage.responses.reaction].dead.clip(0)
    friction = np.array([one.friction for one in own]) * dead * (kinds == "sliding")
    pads = np.array([one.pad.shear_stiffness if one.pad and one.keys.kind == "elastic" else np.inf for one in own])
    series = (kinds != "sliding") / (
        1 / pads + beside * np.array([max(flexibility.get(seat, 0), 1e-7) for seat in seats])
    )
    if not series.any():
        return Horizontal(braking / beside, friction, np.zeros(len(seats)), False)
    creep = max((one.creep_strain for one in analysis.prestress.values()), default=0.0)
    rise, fall = (rule("temperature")["expansion"] * one.value for one in actions.temperature)
    from_still = stations - series @ stations / series.sum()
    movement = max(rise, fall + shrinkage + creep) * np.abs(from_still)
    # Friction that one side does not balance goes to the seats that hold; so does all of the braking.
    unbalanced = abs(friction @ np.sign(from_still)) * series / series.sum()
    sliding = np.minimum(rule("braking")["sliding_share"] * braking / beside, friction)
    held = series * movement + unbalanced
    shear = np.where(np.isfinite(pads), held / pads, movement)
    return Horizontal(braking * series / series.sum() + sliding, held + friction, shear, True)
