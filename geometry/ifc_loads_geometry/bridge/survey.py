"""From a cluster of bodies to a bridge."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Literal

import numpy as np
import shapely

from ..bodies import Body, Kind
from .alignment import Alignment, alignments
from .layers import Layers, sort_layers
from .others import plain_units, special_parts
from .records import Bridge, Form, Part, Unit
from .roadway import find_roadway
from .seats import seated
from .substructure import lower_parts, resting
from .units import find_units

Continuity = Literal["auto", "simple", "continuous"]


def find_bridge(bodies: Sequence[Body], hints: Mapping[int, Part], continuity: Continuity = "auto") -> Bridge | None:
    """`hints` are the parts that the model or the user names. None if nothing spans."""
    found = [_along(alignment, bodies, hints, continuity) for alignment in alignments(bodies)]
    return max((bridge for bridge in found if bridge.units), key=_merit, default=None)


def _merit(bridge: Bridge) -> tuple[bool, float]:
    """Seen from the side, cap beams span too, but not as far."""
    spans = np.concatenate([unit.spans for unit in bridge.units])
    return bridge.units[0].form != "other", round(float(np.median(spans)), 1)


def _along(alignment: Alignment, world: Sequence[Body], hints: Mapping[int, Part], continuity: Continuity) -> Bridge:
    bodies = [alignment.unrolled(body) for body in world]
    special = special_parts(bodies, hints)
    layers = sort_layers(bodies, hints, 1.0 if continuity == "continuous" else 0.02)
    units, lower = ([] if special else _girder_units(layers, hints, continuity)), layers.lower
    if not units:
        form: Form = "arch" if Part.ARCH in special.values() else "truss" if special else "other"
        units, lower = plain_units(bodies, {**hints, **special}, form)
    carried = [body for body in bodies if body not in set(lower)]
    spanning = {
        body: Part.GIRDER for unit in units if unit.form == "girder" for line in unit.lines for body in line.bodies
    }
    spanning |= {body: Part.DECK for unit in units for body in unit.decks}
    spanning |= {body: Part.CROSS_BEAM for unit in units for body in unit.cross_beams}
    on_top = [body for body in carried if body not in spanning and body.id not in special]
    parts = {body.id: _loose_part(body, units, layers) for body in on_top}
    for n, unit in enumerate(units):
        long = [body for body in on_top if body.hull.bounds[2] - body.hull.bounds[0] > 1.5]
        roadway, found = find_roadway(unit, long if unit.form == "girder" else [], hints)
        units[n] = replace(unit, roadway=roadway)
        parts |= found
    below = resting(lower)
    parts |= {body.id: hints[body.id] for body in on_top if hints.get(body.id, Part.DECK) is not Part.DECK}
    parts |= special | {body.id: part for body, part in spanning.items()} | lower_parts(below, units, hints)
    return Bridge(alignment, {body.id: body for body in bodies}, parts, tuple(units), tuple(carried), below)


def _girder_units(layers: Layers, hints: Mapping[int, Part], continuity: Continuity) -> list[Unit]:
    tree = shapely.STRtree([body.hull for body in layers.lower])
    girders = [one for run in layers.girders for one in seated(run, layers.lower, tree, hints, continuity)]
    return find_units([girder for girder in girders if len(girder.supports) > 1], layers, hints)


def _loose_part(body: Body, units: Sequence[Unit], layers: Layers) -> Part:
    """Of a body that is carried but is in no grillage."""
    s = body.hull.centroid.x
    over = [
        unit
        for unit in units
        if unit.lines[0].supports[0] - unit.ends[0] - 1 < s < unit.lines[0].supports[-1] + unit.ends[1] + 1
    ]
    if body.kind is Kind.RAILING:
        return Part.BARRIER
    if not over:
        return Part.APPROACH
    if any(body in run.bodies for run in layers.girders) and body.kind is not Kind.WALL:
        return Part.GIRDER
    if over[0].form != "girder" and body.kind in (Kind.BEAM, Kind.MEMBER, Kind.COLUMN, Kind.SLAB):
        return Part.DECK if body.kind is Kind.SLAB else Part.TRUSS if over[0].form == "truss" else Part.CROSS_BEAM
    return Part.SURFACING if body in layers.upper and body.is_level_deck else Part.ATTACHMENT
