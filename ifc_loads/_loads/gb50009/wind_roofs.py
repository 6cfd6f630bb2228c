"""Wind zones on roofs, canopies and eaves."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import shapely

from ifc_loads_geometry import Building, Cover, EdgeKind, RoofForm, Sheet, Slope, Span
from ifc_loads_geometry.planar import (
    Array,
    Region,
    across,
    band,
    breadth,
    closed,
    edges,
    extent,
    filled,
    grown,
    overlap,
    pieces,
    strip,
    union,
    without,
)

from ..directions import DIRECTIONS, winds
from . import wind_clauses as clauses
from .wind_cells import Cell, Zoning, overlay
from .wind_clauses import Coefficient, rule

TABULATED = (RoofForm.FLAT, RoofForm.MONO_PITCH, RoofForm.GABLE)
_ACROSS_RIDGE = 0.7  # cosine within which wind counts as square to a slope
_LARGEST_ROOF_HOLE = 25.0  # m2; a larger one is a courtyard, with edges of its own
_FACES_WIND = 0.38  # cosine within which an edge counts as windward


@dataclass(frozen=True, eq=False)
class _Flow:
    """One wind over one sheet."""

    wind: Array
    reach: float  # E
    height_ratio: float  # H/D
    corners: Region  # Ra
    rim: Region  # Ra and Rb
    behind_ridge: Region  # Rd


def roof_cells(building: Building, cover: Cover, closed_building: bool) -> Iterator[tuple[Slope, list[Cell]]]:
    """The cells of each slope. With `closed_building`, a roof without walls is taken as one that will have them."""
    roof = cover.roof
    if cover.situation == "basement":
        return
    if cover.situation in ("canopy", "balcony"):
        coefficients = tuple((name, clauses.projection_coefficient()) for name in DIRECTIONS)
        yield from ((slope, [Cell(slope.plan, coefficients)]) for slope in roof.slopes)
        return
    span_of = {slope: span for span in roof.spans for slope in span.slopes}
    by_shape = building.plan_shape != "rectangle" or roof.form not in TABULATED
    for sheet in roof.sheets:
        outlines = _outlines(building, cover, sheet)
        flows = {
            name: _flow(building, cover, sheet, wind, outlines) for name, wind in winds(building, roof.axis).items()
        }
        for slope in sheet.slopes:
            span = span_of[slope]
            extra = []
            if cover.situation == "open" and not closed_building:
                extra = [clauses.open_roof_coefficient(slope.angle, span.form is not RoofForm.MONO_PITCH)]
            zonings = {name: _zoning(slope, span, roof.form, flow, by_shape, extra) for name, flow in flows.items()}
            yield slope, [part for cell in overlay(slope.plan, zonings) for part in _with_overhang(cell, cover)]


def _outlines(building: Building, cover: Cover, sheet: Sheet) -> tuple[Region, Region, Region]:
    """What lies within the walls, what lies outside them, and the feet of steps.

    Strips are measured from the walls, and carried out over the eaves.
    """
    level = [c for c in building.covers if c is not cover and _continues(c, sheet)]
    whole = closed(union([sheet.plan, *(other.roof.plan for other in level)]), 0.9) if level else sheet.plan
    body = without(whole, union(other.overhang for other in (cover, *level)))
    body = whole if body.is_empty else body
    yards = [hole for hole in pieces(without(filled(body), body)) if hole.area > _LARGEST_ROOF_HOLE]
    body = closed(without(filled(body), union(yards)), 0.6).simplify(0.1)
    steps = union(strip(e.start, e.end, e.outward, -0.2, 0.2) for e in cover.roof.edges_of(EdgeKind.STEP))
    return body, without(grown(whole, 0.1), body), steps


def _flow(
    building: Building, cover: Cover, sheet: Sheet, wind: Array, outlines: tuple[Region, Region, Region]
) -> _Flow:
    body, outside, steps = outlines
    height = max(building.eaves, cover.roof.eaves) - building.ground
    height = height if height >= 2 else building.top - building.ground
    reach = min(2 * height, max(breadth(plan, across(wind)) for plan in (building.plan, sheet.plan)))
    depth = min(breadth(building.plan, wind), breadth(cover.roof.plan, wind))
    corners, rim, beside = [], [], []
    for start, end, outward in edges(body):
        line = shapely.LineString([start, end])
        if outward @ wind > -_FACES_WIND or line.intersection(steps).length > 0.9 * line.length:
            continue
        along, corner = (end - start) / line.length, min(reach / 4, line.length)
        rim.append((start, end, outward))
        corners += [(start, start + corner * along, outward), (end - corner * along, end, outward)]
        beside += [(start - 3 * along, start, outward), (end, end + 3 * along, outward)]

    def swept(lines: list[tuple[Array, Array, Array]], outside_only: list[tuple[Array, Array, Array]]) -> Region:
        over_eaves = overlap(union(strip(*line, -reach / 10, 3) for line in lines + outside_only), outside)
        return union([over_eaves, *(strip(*line, -reach / 10, 0) for line in lines)])

    leeward = union(slope.plan for slope in sheet.slopes if not slope.is_flat and slope.fall @ wind > _ACROSS_RIDGE)
    ridges = [
        strip(start, end, wind, -0.05, reach / 10)
        for start, end, outward in edges(closed(leeward, 0.3).simplify(0.05), holes=False)
        if outward @ wind < -_FACES_WIND
    ]
    return _Flow(wind, reach, height / depth, swept(corners, beside), swept(rim, []), union(ridges))


def _continues(other: Cover, sheet: Sheet) -> bool:
    """A flat roof at the same level, parted from this one by no more than a kerb or a wall, gives it no free edge."""
    same_level = abs(other.roof.high - sheet.high) < 0.4 and abs(other.roof.low - sheet.low) < 0.4
    return other.roof.form is RoofForm.FLAT and other.situation in ("enclosed", "open") and same_level


def _zoning(slope: Slope, span: Span, form: RoofForm, flow: _Flow, by_shape: bool, extra: list[Coefficient]) -> Zoning:
    facing = 0.0 if slope.is_flat else float(slope.fall @ flow.wind)
    across_arch = span.form is RoofForm.ARCH and abs(span.axis @ flow.wind) > _ACROSS_RIDGE
    curved = span.form in (RoofForm.ARCH, RoofForm.DOME)
    single = (slope.is_flat and not curved) or span.form is RoofForm.MONO_PITCH or form is RoofForm.SAWTOOTH

    def tabulated(zone: str) -> Coefficient:
        if facing < -_ACROSS_RIDGE or zone in ("Rd", "Re"):
            found = clauses.gable_coefficient(zone, slope.angle, flow.height_ratio)
        elif single:
            found = clauses.mono_pitch_coefficient(zone, slope.angle if facing > _ACROSS_RIDGE else 0.0)
        else:
            found = clauses.gable_coefficient(zone, 0.0, flow.height_ratio)
        return replace(found, low=replace(found.low, inputs={**found.low.inputs, "E": flow.reach}))

    if by_shape and not curved and abs(facing) > _ACROSS_RIDGE:
        extra = [*extra, _slope_by_shape(slope, facing, form)]
    rim = [(flow.corners, [tabulated("Ra"), *extra]), (flow.rim, [tabulated("Rb"), *extra])]
    if across_arch:
        return [*rim, *((region, [coefficient, *extra]) for region, coefficient in _arch_bands(span, flow.wind))]
    if span.form is RoofForm.DOME:
        return [
            *rim,
            (None, [clauses.from_shape("dome", rule("shape_dome"), rule("shape_dome")["crown"], 0.5), *extra]),
        ]
    if facing > _ACROSS_RIDGE and not single:
        return [*rim, (flow.behind_ridge, [tabulated("Rd"), *extra]), (None, [tabulated("Re"), *extra])]
    return [*rim, (None, [tabulated("Rc"), *extra])]


def _slope_by_shape(slope: Slope, facing: float, form: RoofForm) -> Coefficient:
    shape = rule("shape_gable")
    if facing > 0 and form is RoofForm.SAWTOOTH:
        return clauses.from_shape("slope", rule("shape_sawtooth"), rule("shape_sawtooth")["worst"], 0.0)
    mu = shape["leeward"] if facing > 0 else shape.interpolate("angle", slope.angle, "windward")
    return clauses.from_shape("slope", shape, *_at_least_a_tenth(mu), α=slope.angle)


def _arch_bands(span: Span, wind: Array) -> list[tuple[Region | None, Coefficient]]:
    """The figure has no dimensions; a quarter, a half and a quarter are taken."""
    shape, (low, high) = rule("shape_arch"), extent(span.plan, wind)
    ratio, quarter = span.rise / span.width, (high - low) / 4
    windward = _at_least_a_tenth(shape.interpolate("rise_ratio", ratio, "windward"))
    whole = span.plan.envelope.buffer(1)
    return [
        (band(whole, wind, low - 1, low + quarter), clauses.from_shape("arch", shape, *windward, f_l=ratio)),
        (band(whole, wind, low, high - quarter), clauses.from_shape("crown", shape, shape["crown"], shape["crown"])),
        (None, clauses.from_shape("arch", shape, shape["leeward"], shape["leeward"])),
    ]


def _at_least_a_tenth(mu: float) -> tuple[float, float]:
    return (mu, mu) if abs(mu) >= 0.1 else (-0.1, 0.1)


def _with_overhang(cell: Cell, cover: Cover) -> Iterator[Cell]:
    """Eaves have no inside. They take the projection's suction, or their zone's where that is worse."""
    outside = overlap(cell.region, cover.overhang)
    if outside.is_empty:
        yield cell
        return
    if not (inside := without(cell.region, cover.overhang)).is_empty:
        yield Cell(inside, cell.coefficients)
    deep = outside.intersects(cover.overhang.buffer(-1.0))  # a porch rather than eaves
    added = [(name, clauses.projection_coefficient(None if deep else one.high)) for name, one in cell.coefficients]
    yield Cell(outside, (*added, *((name, replace(one, net=True)) for name, one in cell.coefficients)))
