"""The effects of every action on one unit."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ifc_loads_checks.jtg3362.materials import Concrete
from ifc_loads_geometry.bridge import SEGMENTS, Alignment, Line, Profile, Seat, Unit
from ifc_loads_geometry.planar import Array
from ifc_loads_geometry.structure.sections import runs_at
from ifc_loads_tables import Traced

from ..._loads.jtgd60 import clauses
from ..._loads.jtgd60.actions import Actions
from ..._settings.bridge import Bridge as BridgeKeys
from .effects import Effects, as_range
from .grillage import Grillage
from .prestress import Prestress, prestress_of
from .tendons import TendonPath
from .traffic import Deck, Lanes, pedestrian_envelope
from .weights import allowances, as_samples


@dataclass(frozen=True)
class Girder:
    """What a line is made of. `concrete` is None for another material."""

    modulus: float
    concrete: Concrete | None
    tendons: Sequence[TendonPath]


@dataclass(frozen=True, eq=False)
class UnitAnalysis:
    unit: Unit
    actions: Actions
    grillage: Grillage
    deck: Deck
    effects: Effects
    seat_surfaces: Array
    settlements: Array  # (seat, support)
    gradient: Array  # the restraint of the positive gradient, by response
    first_secondary: Array
    camber: Array  # by response, from the final prestress
    prestress: Mapping[Line, Prestress]
    impact: tuple[Traced, ...]
    distribution: Array  # by line
    surfacing: Array  # points (s, t, kN) of all that is laid on the structure

    @property
    def has_girders(self) -> bool:
        """Whether the grillage stands for the unit, and does not only share its loads out to the supports."""
        return self.unit.form == "girder" and not self.grillage.is_mechanism


def at_stations(values: Array) -> Array:
    """From (segment, end) to (span, station), with the mean where two segments meet."""
    spans = values.reshape(-1, SEGMENTS, 2)
    return np.column_stack([spans[:, 0, 0], (spans[:, :-1, 1] + spans[:, 1:, 0]) / 2, spans[:, -1, 1]])


def at_ends(values: Array) -> Array:
    """The other way."""
    return np.stack([values[:, :-1], values[:, 1:]], axis=-1).reshape(-1, 2)


def gradient_forces(profile: Profile, temperatures: tuple[Traced, Traced], modulus: float) -> tuple[float, float]:
    """The force and the sagging moment that would hold the positive gradient back (JTG 3362 Appendix D)."""
    return _gradient_forces(profile, temperatures[0].value, temperatures[1].value, modulus)


@lru_cache(maxsize=64)
def _gradient_forces(profile: Profile, top: float, lower: float, modulus: float) -> tuple[float, float]:
    edges = np.linspace(0, min(0.4, profile.depth), 17)
    below = (edges[1:] + edges[:-1]) / 2
    warmth = np.interp(below, [0, 0.1, edges[-1]], [top, lower, 0])
    # From the flange and the web, so that a crossfall does not hide the top of the slab.
    widths = [profile.top[0] if depth < profile.top[1] else sum(b - a for a, b in runs_at(profile.outline,
     profile.depth - max(depth, 0.15)))
              for depth in below]  # fmt: skip
    forces = (
        modulus
        * clauses.rule("temperature")["expansion"]
        * warmth
        * np.minimum(widths, profile.top[0])
        * np.diff(edges)
    )
    return float(forces.sum()), float(forces @ (profile.depth - below - profile.outline.centroid.y))


def analyse_unit(
    unit: Unit,
    alignment: Alignment,
    actions: Actions,
    girders: Sequence[Girder],
    seat_stiffness: Mapping[Seat, float],
    weights: tuple[Array, Array],
    keys: BridgeKeys,
) -> UnitAnalysis:
    """`weights` are the points of the structure, and of what is laid on it."""
    grillage = Grillage(unit, alignment, [girder.modulus for girder in girders], seat_stiffness)
    rows, surfaces = grillage.responses, grillage.surfaces()
    deck = Deck(grillage.knots, grillage.knot_lengths, actions)
    allowed = allowances(unit, actions)
    structure, surfacing, allowance = (
        as_samples(unit, deck, [*weights, allowed]).reshape(3, -1) @ surfaces.reshape(rows.count, -1).T
    )
    point_factor = np.full(rows.count, clauses.rule("lane_load")["shear_factor"])
    point_factor[np.concatenate([one.ravel() for one in (rows.moment, rows.deflection, rows.rotation)])] = 1.0
    traffic = Lanes([deck]).envelope([surfaces], point_factor)
    if len(unit.lines) == 1 and unit.lines[0].middle.kind == "box":
        traffic[np.r_[rows.moment.ravel(), rows.shear.ravel()]] *= keys.box_factor
    total = sum(points[:, 2].sum() for points in (*weights, allowed))
    steps = _impact(unit, grillage, max(total, 1e-6) / (unit.spans.sum() + sum(unit.ends)))
    impact = np.full((rows.count, 2), steps[1].value)
    impact[rows.moment, 0] = steps[-1].value
    gradient = grillage.restrained(
        np.array([_gradient_moments(line, actions, one.modulus) for line, one in zip(unit.lines, girders, strict=True)])
    )
    settlements = actions.settlement * grillage.settled()
    prestress, first, final = _prestress(unit, grillage, girders, keys, alignment.curvature, structure)
    others = {
        "pedestrians": pedestrian_envelope(deck, surfaces),
        "gradient": as_range(gradient, clauses.rule("gradient")["reverse"] * gradient),
    }
    settlement = np.stack([settlements.clip(None, 0).sum(axis=1), settlements.clip(0).sum(axis=1)], axis=-1)
    secondary = final.copy()
    secondary[np.r_[rows.deflection.ravel(), rows.rotation.ravel()]] = 0
    return UnitAnalysis(
        unit=unit,
        actions=actions,
        grillage=grillage,
        deck=deck,
        effects=Effects(structure, surfacing, allowance, secondary, settlement, traffic, impact, others),
        seat_surfaces=surfaces[rows.reaction].copy(),
        settlements=settlements[rows.reaction],
        gradient=gradient,
        first_secondary=first,
        camber=final,
        prestress=prestress,
        impact=steps,
        distribution=_distribution(unit, deck, surfaces, rows.moment, traffic),
        surfacing=np.concatenate([weights[1], allowed]),
    )


def _impact(unit: Unit, grillage: Grillage, weight: float) -> tuple[Traced, ...]:
    longest = int(np.argmax(unit.spans))
    rigidity = float(grillage.rigidity[:, longest * SEGMENTS + SEGMENTS // 2].sum())
    kinds = ("simple",) if len(unit.spans) == 1 else ("sagging", "hogging")
    return tuple(step for kind in kinds for step in clauses.impact(kind, float(unit.spans[longest]), rigidity, weight))


def _gradient_moments(line: Line, actions: Actions, modulus: float) -> Array:
    """A warm top bows the girder up."""
    known = {one.outline: one for span in line.profiles for one in span}
    moments = {outline: -gradient_forces(one, actions.gradient, modulus)[1] for outline, one in known.items()}
    return at_ends(np.array([[moments[one.outline] for one in span] for span in line.profiles]))


def _prestress(
    unit: Unit, grillage: Grillage, girders: Sequence[Girder], keys: BridgeKeys, curvature: float, structure: Array
) -> tuple[dict[Line, Prestress], Array, Array]:
    """With the responses at transfer and in the end. A second pass lets creep see the secondary moments."""
    rows, found = grillage.responses, {}
    first = final = np.zeros(rows.count)
    for _ in range(2 if len(unit.spans) > 1 else 1):
        found = {
            line: prestress_of(line, one.tendons, one.concrete, keys, curvature, at_stations((structure + first)[own]))
            for line, one, own in zip(unit.lines, girders, rows.moment, strict=True)
            if one.tendons and one.concrete
        }
        if found:
            first, final = (
                grillage.restrained(
                    np.array(
                        [
                            at_ends(getattr(found[line], stage) if line in found else 0 * line.stations)
                            for line in unit.lines
                        ]
                    )
                )
                for stage in ("first_moment", "final_moment")
            )
    return found, first, final


def _distribution(unit: Unit, deck: Deck, surfaces: Array, moments: Array, traffic: Array) -> Array:
    """Each line's moment at the middle of the longest span, over that which one lane gives the whole unit."""
    middle = int(np.argmax(unit.spans)) * SEGMENTS + SEGMENTS // 2
    own = np.column_stack([moments[:, middle - 1, 1], moments[:, middle, 0]])
    areas, peaks = deck.along(
        surfaces[own].mean(axis=1).sum(axis=0)[None], deck.shares(np.array([np.mean(deck.actions.road)]))
    )
    lane = deck.actions.uniform.value * areas[0, 0, 1] + deck.actions.point.value * peaks[0, 0, 1]
    return np.asarray(traffic[own, 1].mean(axis=1) / max(lane * deck.actions.length_factor, 1e-9))
