"""Beams across the bridge: the cross beams of a grillage, and cap beams (JTG 3362 8.4)."""

from collections.abc import Iterator
from functools import partial
from itertools import pairwise

import numpy as np
import shapely

from ifc_loads_checks import Check, rated, unchecked
from ifc_loads_checks.jtg3362 import caps, detailing, flexure
from ifc_loads_checks.jtg3362.materials import step
from ifc_loads_checks.jtg3362.sections import Flanged, Reinforced
from ifc_loads_geometry import Body
from ifc_loads_geometry.bridge.posts import Beam, Post, beam_of
from ifc_loads_geometry.planar import Array, across
from ifc_loads_geometry.solids import levels

from ..._analysis.bridge.bents import CapForces
from ..._analysis.bridge.effects import Effects
from ..._analysis.bridge.grillage import cross_section
from . import beams
from .beams import FACES, FORCE, Shear, facing
from .cages import Cage, Steelwork
from .parts import Materials, Parts, resolved


def _cage(parts: Parts, body: Body, beam: Beam) -> Cage:
    axes = np.array([beam.direction, [*across(beam.direction), 0], [0, 0, 1]])
    return parts.cage(
        [body], lambda points: (points - beam.start * [1, 1, 0]) @ axes.T, parts.element(body).override.bars
    )


def _cut(body: Body, beam: Beam, cage: Cage, station: float) -> tuple[Flanged, Steelwork]:
    station = float(np.clip(station, 0.1, beam.length - 0.1))
    depth, low = (
        float(np.interp(station, *beam.depths)),
        float(levels(body.mesh, beam.point(np.array([station]))[:, :2])[0][0]),
    )
    low = low if np.isfinite(low) else body.bottom
    outline = shapely.box(-beam.width / 2, low, beam.width / 2, low + depth)
    return Flanged(1e3 * depth, 1e3 * beam.width), cage.section(station, outline, (1e3 * beam.width,) * 2)


def check_cross_beam(parts: Parts, body: Body, effects: Effects) -> list[Check]:
    """`effects` are by (bay, 4): the moments at both ends, then the shears."""
    beam = beam_of(body)
    if beam is None:
        width, depth = cross_section(body)
        return [
            unchecked(
                "section", f"Only rectangular cross beams are covered; this one is about {width:.2f} by {depth:.2f} m."
            )
        ]
    cage = _cage(parts, body, beam)
    shape, work = _cut(body, beam, cage, beam.length / 2)
    made_of, gaps = parts.made_of([body], cage)
    section, flat = beams.reinforced(shape, made_of, work), effects[np.s_[:, :2]]
    checks = list(_bent(parts, section, made_of, flat, cage.has_bars))
    checks += beams.shearing(section, _shear(parts, effects[np.s_[:, 2:]]), cage.has_bars)
    return resolved([*checks, *beams.cover_of(section, "superstructure", parts.exposure)], gaps)


def _extreme(values: Array, side: int) -> tuple[int, ...]:
    return tuple(map(int, np.unravel_index(np.argmax(values[..., side] * (2 * side - 1)), values.shape[:-1])))


def _shear(parts: Parts, effects: Effects, factor: float = 1.0, **place: float) -> Shear:
    design = effects.ultimate(parts.importance)
    side = int(design[..., 1].max() > -design[..., 0].min())
    at = _extreme(design, side)
    return Shear(parts.design("Vd", "kN", effects[at], side, design[at][side], **place), (factor, 1.0))


def _bent(
    parts: Parts,
    section: Reinforced,
    made_of: Materials,
    effects: Effects,
    has_bars: bool,
    span: float | None = None,
    **place: float,
) -> Iterator[Check]:
    """With a `span`, as a deep cap beam."""
    design = effects.ultimate(parts.importance)
    for name, side, sign in FACES:
        at, turned = _extreme(design, side), facing(section, sign)
        if sign * design[at][side] > 0:
            moment, own = parts.design("Md", "kN·m", effects[at], side, design[at][side], **place), effects[at]
            resistance = partial(caps.cap_moment, span=span) if span else flexure.moment_resistance
            yield from beams.bending(name, turned, made_of, moment, has_bars, resistance)
            factor = (0.4 * span / section.shape.depth + 1) / 3 if span else 1.0
            yield from beams.cracks(
                turned, sign * own.frequent()[side], sign * own.lasting()[side], factor, parts.exposure
            )


def _side_of(post: Post) -> float:
    return 0.8 * post.sizes[1] if post.is_round else post.head


def check_cap_beam(parts: Parts, body: Body, forces: CapForces, moments: Effects, shears: Effects) -> list[Check]:
    """`moments` and `shears` are by (piece, end).

    Moments are those at the columns' axes, and shears outside their faces.
    """
    beam, cage = forces.beam, _cage(parts, body, forces.beam)
    cuts = [_cut(body, beam, cage, station) for station in forces.stations]
    made_of, gaps = parts.made_of([body], cage)
    sections, places = (
        [beams.reinforced(shape, made_of, work) for shape, work in cuts],
        [place for place, _ in forces.columns],
    )
    checks: list[Check] = []
    for piece, (first, last) in enumerate(pairwise(forces.stations)):
        middle = (first + last) / 2
        span = next((1e3 * (b - a) for a, b in pairwise(places) if a < middle < b), None)
        ratio = span / (1e3 * beam.depth) if span else np.inf
        if ratio <= 2.5:
            checks.append(unchecked("deep beam", "A cap beam that spans under 2.5 times its depth is not covered."))
            continue
        deep = span if ratio <= 5 else None
        is_over = any(abs(first - place) < _side_of(post) / 2 > abs(last - place) for place, post in forces.columns)
        for end, station in enumerate((first, last)):
            section = sections[piece + end]
            checks += _bent(
                parts, section, made_of, moments[np.s_[piece, end : end + 1]], cage.has_bars, deep, x=station
            )
            if not is_over:
                acts = _shear(parts, shears[np.s_[piece, end : end + 1]], 0.9 if span else 1.0, x=station)
                turned = facing(section, -1 if section.top and moments.dead[piece, end] < 0 else 1)
                checks += (
                    _deep_shear(turned, acts, deep)
                    if deep and turned.links
                    else beams.shearing(turned, acts, cage.has_bars)
                )
    for (place, post), outwards in ((forces.columns[0], -1), (forces.columns[-1], 1)):
        checks += _corbel(parts, forces, shears, sections, place, _side_of(post), outwards)
    middle = sections[len(sections) // 2]
    checks += [*beams.cover_of(middle, "pier", parts.exposure), *detailing.beam_bars(middle, False, False)]
    return resolved(checks, gaps)


def _deep_shear(section: Reinforced, acts: Shear, span: float) -> Iterator[Check]:
    most, strength = caps.cap_section_limit(section, span), caps.cap_shear(section, span, acts.factors[0])
    yield rated("shear section limit", acts.force / most.value, acts.design, most)
    yield rated("shear", acts.force / strength.value, acts.design, strength)


def _corbel(
    parts: Parts,
    forces: CapForces,
    shears: Effects,
    sections: list[Reinforced],
    place: float,
    side: float,
    outwards: int,
) -> Iterator[Check]:
    """Where all that stands on a cantilever is within a depth of the column's face, a tie carries it."""
    reaches = outwards * (forces.seats - place) - side / 2
    node = int(np.argmin(np.abs(forces.stations - place)))
    section = sections[node].flipped()
    if not 0 < reaches.max() <= forces.beam.depth or not section.bottom:
        return
    acts = _shear(parts, shears[np.s_[node, :1] if outwards > 0 else np.s_[node - 1, 1:]])
    pull = caps.corbel_tie(FORCE * abs(acts.design.value), 1e3 * reaches.max(), 1e3 * side, section.effective)
    strength = step("Tu", section.ties[0], "N", "8.4.6", "fsd·As", As=section.bottom.area)
    yield rated("cantilever tie", pull.value / strength.value, acts.design, pull, strength)
