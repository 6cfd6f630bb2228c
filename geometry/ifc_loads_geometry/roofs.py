"""Groups sheets into roofs and names their forms."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cached_property

import numpy as np

from .planar import (
    Array,
    Region,
    across,
    breadth,
    closed,
    extent,
    filled,
    groups,
    grown,
    labels,
    main_axis,
    overlap,
    pieces,
    strip,
    union,
)
from .roof_edges import Edge, EdgeKind, find_edges
from .sky import Facet, Skyline
from .slopes import Sheet, Slope
from .tolerances import JOINT, LEVEL_JUMP, WALL_DEPTH

_PARALLEL = float(np.cos(np.radians(15)))
_STEEP_FACE = 55.0  # the glazed side of a sawtooth
_WIDEST_MONITOR = 0.4  # of the whole roof; a wider one is a high span between lean-tos
_JOINTS = (EdgeKind.RIDGE, EdgeKind.HIP, EdgeKind.FOLD, EdgeKind.UPSTAND)


class RoofForm(StrEnum):
    FLAT = "flat"
    MONO_PITCH = "mono-pitch"
    GABLE = "gable"
    HIP = "hip"
    CROSS_GABLE = "cross-gable"
    ARCH = "arch"
    DOME = "dome"
    SAWTOOTH = "sawtooth"
    MULTI_SPAN = "multi-span"
    MONITOR = "monitor"
    IRREGULAR = "irregular"


@dataclass(frozen=True, eq=False)
class Span:
    """Slopes between valleys or steps. `axis` runs across the ridge."""

    slopes: tuple[Slope, ...]
    form: RoofForm
    axis: Array

    @cached_property
    def plan(self) -> Region:
        return union(slope.plan for slope in self.slopes)

    @property
    def width(self) -> float:
        return breadth(self.plan, self.axis)

    @property
    def rise(self) -> float:
        return max(slope.high for slope in self.slopes) - min(slope.low for slope in self.slopes)

    def crown(self, axis: Array) -> float:
        """The station of the highest line along `axis`."""
        points = np.concatenate([facet.lifted(facet.plan) for slope in self.slopes for facet in slope.facets])
        stations = points[points[:, 2] > points[:, 2].max() - 1e-3, :2] @ axis
        return float(stations.min() + stations.max()) / 2


@dataclass(frozen=True, eq=False)
class Roof:
    form: RoofForm
    sheets: tuple[Sheet, ...]
    spans: tuple[Span, ...]
    edges: tuple[Edge, ...]
    axis: Array  # across the ridge
    gross: Region  # the plan with the parapets around it

    @cached_property
    def plan(self) -> Region:
        return union(sheet.plan for sheet in self.sheets)

    @property
    def slopes(self) -> list[Slope]:
        return [slope for sheet in self.sheets for slope in sheet.slopes]

    @property
    def facets(self) -> list[Facet]:
        return [facet for slope in self.slopes for facet in slope.facets]

    @property
    def low(self) -> float:
        return min(sheet.low for sheet in self.sheets)

    @property
    def high(self) -> float:
        return max(sheet.high for sheet in self.sheets)

    @property
    def eaves(self) -> float:
        """The level that Table 8.3.3 measures to: the highest eaves, or the high edge of a single pitch."""
        if self.form in (RoofForm.FLAT, RoofForm.MONO_PITCH, RoofForm.SAWTOOTH):
            return self.high
        feet = [
            e.slope.low
            for e in self.edges
            if e.is_foot and e.kind in (EdgeKind.EAVES, EdgeKind.UPSTAND) and e.length > 2
        ]
        return max(feet, default=self.low)

    def edges_of(self, kind: EdgeKind) -> list[Edge]:
        return [edge for edge in self.edges if edge.kind is kind]


def find_roofs(sheets: Sequence[Sheet], skyline: Skyline) -> list[Roof]:
    if not sheets:
        return []
    number = {slope: index for index, sheet in enumerate(sheets) for slope in sheet.slopes}
    edges = [replace(e, kind=EdgeKind.RISER) if _is_tooth(e) else e for e in find_edges(sheets, skyline)]
    toothed = {edge.slope for edge in edges if edge.kind is EdgeKind.RISER}
    monitors = [sheet for sheet in sheets if _is_monitor(sheet, edges, {s: sheets[n] for s, n in number.items()})]
    raised = {slope for sheet in monitors for slope in sheet.slopes}
    edges = [replace(e, kind=EdgeKind.RISER) if e.kind is EdgeKind.STEP and e.beyond in raised else e for e in edges]
    links = [
        (number[edge.slope], number[edge.beyond])
        for edge in edges
        if edge.beyond
        and (edge.kind in (EdgeKind.RISER, EdgeKind.UPSTAND) or (edge.kind is EdgeKind.VALLEY and edge.length > 1))
    ]
    roofs, roofing = [], {facet for sheet in sheets for facet in sheet.facets}
    for group in groups(labels(len(sheets), [a for a, _ in links], [b for _, b in links])):
        own = [sheets[index] for index in group]
        slopes = [slope for sheet in own for slope in sheet.slopes]
        own_edges = [edge for edge in edges if number[edge.slope] in group]
        spans = _spans(slopes, own_edges)
        gross = _with_upstands(union(sheet.plan for sheet in own), min(s.low for s in slopes), skyline, roofing)
        form = (
            RoofForm.MONITOR
            if set(own) & set(monitors)
            else _form(spans, own_edges, bool(toothed.intersection(slopes)))
        )
        roofs.append(Roof(form, tuple(own), tuple(spans), tuple(own_edges), _span(slopes).axis, gross))
    return sorted(roofs, key=lambda roof: (-round(roof.plan.area, 1), -round(roof.high, 2)))


def _with_upstands(plan: Region, level: float, skyline: Skyline, roofing: set[Facet]) -> Region:
    tops = [f.plan for f in skyline.near(plan, JOINT) if f not in roofing and f.heights.max() > level - LEVEL_JUMP]
    return union([plan, overlap(union(tops), grown(plan, WALL_DEPTH))])


def step_widths(edge: Edge, roof: Roof, roofs: Sequence[Roof]) -> tuple[float, float]:
    """The widths of the upper and the lower roof, both measured across a step from its face."""
    upper = next(other for other in roofs if edge.beyond in other.slopes)
    foot = float(edge.slope.height(edge.start))
    # Each roof goes on past low kerbs and small changes of level.
    lower = [other for other in roofs if other is roof or (other is not upper and is_level_with(other, edge))]
    higher = [o for o in roofs if o not in lower and o.high > max(foot, upper.low - 1) and o.low < upper.high + 1]
    return (
        _reach(closed(union(other.gross for other in (upper, *higher)), 1.5), edge, edge.outward),
        _reach(union(other.gross for other in lower), edge, -edge.outward),
    )


def is_level_with(roof: Roof, edge: Edge) -> bool:
    """Whether a drift that starts at the edge can run on over this roof."""
    return roof.low < edge.slope.high + 0.45 and roof.high > edge.slope.low - 0.45


def _reach(plan: Region, edge: Edge, direction: Array) -> float:
    start = float(edge.start @ direction)
    parts = pieces(
        overlap(filled(plan), strip(edge.start, edge.end, direction, 0, extent(plan, direction)[1] - start + 1))
    )
    spans = sorted(extent(part, direction) for part in parts)
    end = spans[0][1] if spans else start
    for low, high in spans:
        end = max(end, high) if low <= end + 1.5 else end  # past a kerb or a chimney
    return end - start


def _is_tooth(edge: Edge) -> bool:
    """A slope falls to a step, and the next repeats it at the same level."""
    other = edge.beyond
    if edge.kind is not EdgeKind.STEP or other is None or not edge.is_foot or other.is_flat:
        return False
    return bool(other.fall @ edge.slope.fall > _PARALLEL and abs(other.low - edge.slope.low) < 0.3 * edge.rise[1])


def _is_monitor(sheet: Sheet, edges: Sequence[Edge], sheet_of: dict[Slope, Sheet]) -> bool:
    """A narrow raised roof with a low-pitched roof falling away from both of its long sides."""
    flanks = [
        edge
        for edge in edges
        if edge.kind is EdgeKind.STEP and edge.beyond in sheet.slopes and sheet_of[edge.slope] is not sheet
        if 1 < edge.slope.angle <= 25.05 and edge.slope.fall @ edge.outward < -_PARALLEL
    ]
    if not flanks:
        return False
    axis = max(flanks, key=lambda edge: edge.length).outward
    sides = [sum(edge.length for edge in flanks if sign * edge.outward @ axis > _PARALLEL) for sign in (1, -1)]
    near = {edge.slope for edge in flanks}
    past_baffles = {e.beyond for e in edges if e.kind is EdgeKind.UPSTAND and e.slope in near and e.beyond}
    whole = union([sheet.plan, *(slope.plan for slope in near | past_baffles)])
    long_enough = min(sides) > max(0.7 * breadth(sheet.plan, across(axis)), 0.4 * breadth(whole, across(axis)))
    return bool(long_enough and breadth(sheet.plan, axis) <= _WIDEST_MONITOR * breadth(whole, axis))


def _spans(slopes: list[Slope], edges: Sequence[Edge]) -> list[Span]:
    index = {slope: position for position, slope in enumerate(slopes)}
    parted = {edge.slope for edge in edges if _is_trough(edge)}
    links = [
        (index[edge.slope], index[edge.beyond])
        for edge in edges
        if edge.beyond in index and edge.beyond and (edge.kind in _JOINTS or edge.kind is EdgeKind.VALLEY)
        if not _is_trough(edge) and not (edge.slope.is_flat and edge.beyond in parted and _falls_to(edge.beyond, edge))
    ]
    found = groups(labels(len(slopes), [a for a, _ in links], [b for _, b in links]))
    return [_span([slopes[position] for position in group]) for group in found]


def _falls_to(slope: Slope, edge: Edge) -> bool:
    return bool(slope.fall @ edge.outward < 0)


def _is_trough(edge: Edge) -> bool:
    return edge.kind is EdgeKind.VALLEY and edge.is_level


def _span(slopes: list[Slope]) -> Span:
    plan = closed(union(slope.plan for slope in slopes), JOINT)
    pitched = [slope for slope in slopes if not slope.is_flat]
    areas = np.array([slope.plan.area for slope in pitched])
    if areas.sum() < 0.15 * plan.area:
        return Span(tuple(slopes), RoofForm.FLAT, across(main_axis(plan)))
    falls = np.array([slope.fall for slope in pitched])
    parallel = np.abs(falls @ falls.T) > _PARALLEL
    main = int(np.argmax(np.round(parallel @ areas, 2)))
    axis, sense = falls[main], falls @ falls[main]
    if areas[parallel[main]].sum() < 0.93 * areas.sum():
        return Span(tuple(slopes), _unridged_form(pitched), axis)
    if min(areas[sense > _PARALLEL].sum(), areas[sense < -_PARALLEL].sum()) < 0.05 * areas.sum():
        return Span(tuple(slopes), RoofForm.MONO_PITCH, axis)
    order = sorted(slopes, key=lambda slope: sum(extent(slope.plan, axis)))
    turns = np.diff([np.degrees(np.arctan(slope.gradient @ axis)) for slope in order])
    curved = np.count_nonzero(turns < -1) >= 4 and turns.min() > -31 and turns.max() < 3
    return Span(tuple(slopes), RoofForm.ARCH if curved else RoofForm.GABLE, axis)


def _unridged_form(pitched: list[Slope]) -> RoofForm:
    centre = np.array(union(slope.plan for slope in pitched).centroid.coords[0])
    radii = np.array([slope.plan.centroid.coords[0] for slope in pitched]) - centre
    radial = np.einsum("ij,ij->i", radii, [slope.fall for slope in pitched]) > 0.8 * np.linalg.norm(radii, axis=1)
    if len(pitched) >= 16 and radial.mean() > 0.9 and np.ptp([slope.angle for slope in pitched]) > 10:
        return RoofForm.DOME
    return RoofForm.HIP if len(pitched) <= 40 else RoofForm.IRREGULAR


def _form(spans: Sequence[Span], edges: Sequence[Edge], toothed: bool) -> RoofForm:
    troughs = [edge for edge in edges if _is_trough(edge) and edge.beyond]
    lopsided = [sorted((edge.slope.angle, edge.beyond.angle)) for edge in troughs if edge.beyond]
    if toothed or (lopsided and all(gentle <= 45 and steep >= _STEEP_FACE for gentle, steep in lopsided)):
        return RoofForm.SAWTOOTH
    largest = max(spans, key=lambda span: span.plan.area)
    if sum(edge.length for edge in troughs) > 0.8 * breadth(largest.plan, across(largest.axis)):
        return RoofForm.MULTI_SPAN
    if largest.form is RoofForm.HIP and sum(edge.length for edge in edges if edge.kind is EdgeKind.HIP) < 2:
        return RoofForm.CROSS_GABLE if any(edge.kind is EdgeKind.VALLEY for edge in edges) else RoofForm.IRREGULAR
    return largest.form
