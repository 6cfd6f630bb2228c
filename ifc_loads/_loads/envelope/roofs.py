"""Chooses the tables of Appendix C that fit each roof, canopy and link bridge, and says where none does."""

from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np
import shapely

from ifc_loads_geometry import Building, Cover, Roof, RoofForm
from ifc_loads_geometry.planar import Region, across, breadth
from ifc_loads_geometry.roof_shapes import Link, double_curvature, find_rim

from ..context import Context
from . import clauses, peaks, zones
from .peaks import Peaks
from .zones import Layout, Outline

Tried = tuple[str, Layout | None]  # a table, with its zones if the roof is within its range

_NEARLY_UPRIGHT = 60.0  # degrees; a dome this steep may go on below, in faces that are taken for walls
_LOST = (RoofForm.FLAT, RoofForm.MONO_PITCH, RoofForm.GABLE, RoofForm.SAWTOOTH, RoofForm.MULTI_SPAN)


def roof_layouts(context: Context, building: Building, cover: Cover, link: Link | None) -> list[Layout]:
    """Where several tables fit, the worst governs."""
    roof = cover.roof
    if cover.situation in ("basement", "balcony"):
        return []
    elements = {facet.body.id for facet in roof.facets}
    if cover.situation == "canopy":
        return canopy_layouts(context, building, roof.plan, (roof.low + roof.high) / 2, _pitch(roof), elements)
    tried = list(_tables(context, building, cover))
    if link:
        found = link_peaks(building, roof, link)
        tried.append(("link", [(None, found["Rb"])] if found else None))
    if _is_too_wide(roof):
        message = (
            "These roofs are over 100 m wide. Appendix C holds for spans up to 100 m; a longer "
            "one needs a wind-tunnel test."
        )
        context.findings.add("warning", "envelope-span", message, elements)
    if not tried and roof.form in _LOST:
        message = (
            "The tables of C.2 and C.3.1 to C.3.3 for these roofs are not available, so GB 50009 "
            "8.3.3 is used. They may give more."
        )
        context.findings.add("warning", "envelope-fallback", message, elements)
    elif not tried:
        message = (
            "Appendix C has no table for these roofs, so GB 50009 8.3.3 is used. Consider a wind-tunnel test (4.5.2)."
        )
        context.findings.add("warning", "envelope-fallback", message, elements)
    return _in_range(context, tried, elements)


def canopy_layouts(
    context: Context, building: Building, plan: Region, level: float, angle: float, elements: set[int]
) -> list[Layout]:
    along = zones.along_wall(plan, building.plan)
    depth, length = breadth(plan, across(along)), breadth(plan, along)
    found = peaks.canopy(level - building.ground, building.top - building.ground, depth, length, angle)
    return _in_range(context, [("canopy", zones.canopy(plan, along, found) if found else None)], elements)


def link_peaks(building: Building, roof: Roof, link: Link) -> Peaks:
    side = across(link.axis)
    heights, widths = [end.high - building.ground for end in link.ends], [breadth(end.gross, side) for end in link.ends]
    return peaks.link(
        link.underside - building.ground, roof.high - link.underside, breadth(roof.gross, side), heights, widths
    )


def _in_range(context: Context, tried: Sequence[Tried], elements: set[int]) -> list[Layout]:
    for name in (name for name, layout in tried if layout is None):
        message = f"These are outside the range of {peaks.rule(name).clause}, which is not applied to them."
        context.findings.add("warning", "envelope-range", message, elements)
    return [layout for _, layout in tried if layout is not None]


def _is_too_wide(roof: Roof) -> bool:
    return bool(min(zones.sides_of(roof.plan)) > clauses.rule("span")["longest"])


def _pitch(roof: Roof) -> float:
    """The mean over the slopes that are not flat."""
    slopes = [slope for slope in roof.slopes if not slope.is_flat and roof.form is not RoofForm.FLAT] or roof.slopes
    return float(np.average([slope.angle for slope in slopes], weights=[slope.plan.area for slope in slopes]))


def _tables(context: Context, building: Building, cover: Cover) -> Iterator[Tried]:
    roof, outline, enclosure = cover.roof, Outline.of(cover), context.settings.wind.enclosure
    height = (roof.low + roof.high) / 2 - building.ground
    if height <= 0:
        return
    # B and D may be those of the part under this roof, or of the whole building.
    own = zones.sides_of(outline.body if not cover.overhang.is_empty else roof.gross)
    plans = (own, zones.sides_of(building.plan))
    curvature = double_curvature(roof)
    if cover.situation == "open" and enclosure != "closed":
        is_trough = roof.form is RoofForm.MULTI_SPAN and [s.form for s in roof.spans] == [RoofForm.MONO_PITCH] * 2
        if not curvature and (is_trough or roof.form in (RoofForm.FLAT, RoofForm.GABLE)):
            found = peaks.open_roof(height, own, _pitch(roof))
            yield "open", zones.open_roof(outline, found, peaks.strip_width(height, own)) if found else None
        if enclosure == "open":
            return
    if curvature or roof.form is RoofForm.ARCH:
        layout = _curved(curvature or "vault", building, roof, outline, height, own)
        yield curvature or "vault", layout
        if layout:
            return
    elif rim := find_rim(roof):
        top = roof.high - building.ground
        found = peaks.eaves(rim.kind, rim.size, top, own)
        yield rim.kind, zones.eaves(outline, found, peaks.eaves_strip_width(top, own)) if found else None
        if found and context.settings.envelope.eaves_shelter:
            return
    elif roof.form is RoofForm.HIP and height <= peaks.rule("hip")["highest"]:
        sides = next((sides for sides in plans if peaks.hip(height, sides, _pitch(roof))), own)
        found = peaks.hip(height, sides, _pitch(roof))
        yield "hip", zones.hip(outline, roof, found, peaks.strip_width(height, sides)) if found else None
    if height > peaks.rule("tall")["above_height"]:
        found = peaks.tall(height, own)
        yield "tall", zones.tall(outline, found, peaks.strip_width(height, own)) if found else None


def _curved(
    name: str, building: Building, roof: Roof, outline: Outline, height: float, sides: Sequence[float]
) -> Layout | None:
    rise, wall = roof.high - roof.low, roof.low - building.ground
    diameter = 2 * float(shapely.minimum_bounding_radius(roof.plan))
    if name == "vault":
        span = breadth(roof.plan, roof.axis)
        readings = [(rise / span, wall / span)]
    elif name == "dome":
        span = diameter
        readings = [(rise / span, wall / span)]
        if max(slope.angle for slope in roof.slopes) > _NEARLY_UPRIGHT:
            readings.append((0.5, (wall + rise) / span - 0.5))
    else:
        # The figure that defines a saddle's rise and height is lost, so each likely reading is tried.
        span = min(sides)
        readings = list(product((rise / 2 / diameter, rise / diameter), (wall / span, height / span)))
    found: Peaks = {}
    for reading in readings if span <= clauses.rule("span")["longest"] else ():
        for zone, own in peaks.curved(name, height, *reading).items():
            found[zone] = found.get(zone, ()) + own
    if not found:
        return None
    if name == "vault":
        return zones.vault(outline, roof, found, peaks.strip_width(height, sides))
    return zones.saddle(roof, found) if name == "saddle" else [(None, found["Ra"] + found["Rb"] + found["Rc"])]
