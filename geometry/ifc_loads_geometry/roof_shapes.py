"""What a roof's form does not tell: its double curvature, the shape of its rim, and whether it bridges a gap."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
import shapely

from .bodies import Body, Form
from .facades import Facade
from .faces import sample_points
from .planar import Array, across, band, breadth, closed, extent, filled, overlap, union
from .records import Building
from .roof_edges import EdgeKind
from .roofs import Roof, RoofForm
from .tolerances import FLAT, HEADROOM, JOINT, WALL_DEPTH

_FEWEST_SLOPES = 8  # of a curved surface
_MISFIT = 0.15  # of the spread in height
_ALL_ROUND = 0.8  # of the outline; the rest may be gaps, or a wall
_SQUARE = 0.95  # a cosine


@dataclass(frozen=True)
class Rim:
    """`size` is a parapet's height, a radius, or a chamfer's angle in degrees."""

    kind: Literal["parapet", "rounded", "chamfer"]
    size: float


@dataclass(frozen=True, eq=False)
class Link:
    """An enclosed bridge between two taller parts of a building."""

    axis: Array
    underside: float
    ends: tuple[Roof, Roof]
    sides: tuple[Facade, ...]
    floors: tuple[Body, ...]  # the decks that close it below


def double_curvature(roof: Roof) -> Literal["dome", "saddle"] | None:
    """By the quadric that fits the roof, if one does. A dome must also be round in plan."""
    is_round = filled(roof.plan).area > 0.85 * np.pi * shapely.minimum_bounding_radius(roof.plan) ** 2
    if roof.form is RoofForm.DOME and is_round:
        return "dome"
    if len(roof.slopes) < _FEWEST_SLOPES:
        return None
    # Corners alone will not do: a quadric passes through those of many a hipped roof.
    points = np.concatenate([f.lifted(shapely.multipoints(sample_points(f.plan, top_row=False))) for f in roof.facets])
    x, y, z = (points - points.mean(axis=0)).T
    terms = np.column_stack([x * x, x * y, y * y, x, y, np.ones(len(x))])
    fit = np.linalg.lstsq(terms, z, rcond=None)[0]
    if np.std(terms @ fit - z) > _MISFIT * np.std(z):
        return None
    least, most = np.linalg.eigvalsh([[fit[0], fit[1] / 2], [fit[1] / 2, fit[2]]])
    if min(abs(least), abs(most)) <= 0.2 * max(abs(least), abs(most)):
        return None
    return "saddle" if least < 0 < most else "dome" if most < 0 and is_round else None


def find_rim(roof: Roof) -> Rim | None:
    """The parapet, rounding or chamfer that goes round a flat roof."""
    return _shaped_rim(roof) or (_parapet(roof) if roof.form is RoofForm.FLAT else None)


def _parapet(roof: Roof) -> Rim | None:
    outline = filled(closed(roof.plan, WALL_DEPTH)).boundary
    outer = [
        edge
        for edge in roof.edges
        if edge.kind in (EdgeKind.UPSTAND, EdgeKind.EAVES, EdgeKind.VERGE)
        if outline.distance(shapely.Point((edge.start + edge.end) / 2)) < JOINT
    ]
    walled = [edge for edge in outer if edge.kind is EdgeKind.UPSTAND]
    length = sum(edge.length for edge in walled)
    if length < max(_ALL_ROUND * sum(edge.length for edge in outer), outline.length / 2):
        return None
    # The lowest stretch shelters least, but a scupper is no stretch.
    walled.sort(key=lambda edge: edge.rise[0])
    lowest = np.searchsorted(np.cumsum([edge.length for edge in walled]), 0.05 * length)
    return Rim("parapet", walled[lowest].rise[0])


def _shaped_rim(roof: Roof) -> Rim | None:
    pitches = {facet: float(np.degrees(np.arctan(np.linalg.norm(facet.gradient)))) for facet in roof.facets}
    level = [facet for facet, pitch in pitches.items() if pitch <= FLAT]
    sloping = [facet for facet, pitch in pitches.items() if pitch > FLAT]
    top, rim = (union(facet.plan for facet in facets) for facets in (level, sloping))
    if not sloping or top.area < rim.area:
        return None
    outline = filled(closed(roof.plan, JOINT)).boundary
    crest = min(float(facet.heights.min()) for facet in level)
    falls_away = max(facet.heights.max() for facet in sloping) < crest + 0.5 * (crest - roof.low)
    if not falls_away or outline.intersection(rim.buffer(JOINT)).length < _ALL_ROUND * outline.length:
        return None
    angles = [pitches[facet] for facet in sloping]
    if np.ptp(angles) < FLAT:
        return Rim("chamfer", float(np.mean(angles)))
    if len({round(angle / FLAT) for angle in angles}) < 3:
        return None
    # The arc that leaves the top level and passes through the rim's foot.
    run, drop = rim.area / ((outline.length + filled(top).length) / 2), crest - roof.low
    return Rim("rounded", (run**2 + drop**2) / (2 * drop))


def find_link(building: Building, roof: Roof) -> Link | None:
    """A roof that steps up at both ends, over side walls that stop short of the ground."""
    steps = sorted(roof.edges_of(EdgeKind.STEP), key=lambda edge: -edge.length)
    facing = [edge for edge in steps if edge.outward @ steps[0].outward < -_SQUARE]
    if not facing:
        return None
    axis = steps[0].outward
    first, last = extent(roof.plan, axis)
    inset = min(WALL_DEPTH, (last - first) / 4)
    middle = band(roof.plan, axis, first + inset, last - inset)
    sides, bottoms = [], []
    for facade in building.facades:
        if abs(facade.normal @ across(axis)) > _SQUARE and facade.trace.distance(middle) < WALL_DEPTH:
            left, right = extent(middle, facade.along)
            if not (part := overlap(facade.outline, shapely.box(left, building.ground, right, roof.high))).is_empty:
                sides.append(facade)
                bottoms.append(part.bounds[1])
    if len(sides) < 2 or min(bottoms) < building.ground + HEADROOM:
        return None
    floors = [
        body
        for body in building.bodies
        if body.form is Form.DECK and abs(body.bottom - min(bottoms)) < WALL_DEPTH
        if overlap(body.plan, middle).area > JOINT * breadth(middle, axis)
    ]
    ends = [next((c.roof for c in building.covers if e.beyond in c.roof.slopes), None) for e in (steps[0], facing[0])]
    if ends[0] is None or ends[1] is None:
        return None
    underside = min([*bottoms, *(body.bottom for body in floors)])
    return Link(axis, underside, (ends[0], ends[1]), tuple(sides), tuple(floors))
