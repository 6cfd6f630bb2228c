"""Where the zones of Appendix C lie in plan. In a layout earlier entries win, and None is all that is left."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from ifc_loads_geometry import Cover, EdgeKind, Roof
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
    main_axis,
    overlap,
    pieces,
    strip,
    union,
    without,
)

from ..gb50009.wind_cells import Cell
from .peaks import Peak, Peaks, rule

Layout = Sequence[tuple[Region | None, tuple[Peak, ...]]]

_LARGEST_ROOF_HOLE = 25.0  # m2; a larger one is a courtyard, with edges of its own
_CORNER = 0.5  # the sine of the least turn that makes a corner
_SQUARE = 0.99  # a plan is square when its sides agree this well


@dataclass(frozen=True, eq=False)
class Outline:
    """A roof to its walls. Strips are measured from these, and carried out over the eaves."""

    body: Region
    eaves: Region
    reach: float  # no part of the eaves is further from the walls

    @classmethod
    def of(cls, cover: Cover) -> "Outline":
        whole = closed(cover.roof.plan, 0.6)
        body = without(whole, cover.overhang)
        body = whole if body.is_empty else body
        yards = [hole for hole in pieces(without(filled(body), body)) if hole.area > _LARGEST_ROOF_HOLE]
        body = closed(without(filled(body), union(yards)), 0.6).simplify(0.1)
        reach = float(shapely.distance(body, shapely.points(shapely.get_coordinates(whole))).max()) + 0.2
        return cls(body, without(grown(whole, 0.1), body), reach)

    def rim(self, width: float) -> Region:
        return union([self.eaves, without(self.body, grown(self.body, -width))])

    def corners(self, width: float, length: float) -> Region:
        """The rim within `length` of each outer corner. A plan without corners may have them anywhere."""
        boxes = []
        for part in pieces(self.body):
            sides = list(edges(part, holes=False))
            for (_, corner, first), (_, _, second) in zip(sides, [*sides[1:], *sides[:1]], strict=True):
                if (turn := across(first) @ second) > _CORNER or (turn > 0 and first @ second < 0):
                    boxes += [
                        strip(corner - length * ahead, corner + self.reach * ahead, outward, -length, self.reach)
                        for outward, ahead in ((first, across(first)), (second, -across(second)))
                    ]
        return overlap(union(boxes), self.rim(width)) if boxes else self.rim(width)


def sides_of(plan: Region) -> tuple[float, float]:
    axis = main_axis(plan)
    return breadth(plan, axis), breadth(plan, across(axis))


def laid(cells: Sequence[Cell], layout: Layout) -> list[Cell]:
    """The cells, cut along the zones and marked with their peaks."""
    found = []
    for cell in cells:
        rest = cell.region
        for region, peaks in layout:
            if region is not None and not rest.intersects(region):
                continue
            if not (part := rest if region is None else overlap(rest, region)).is_empty:
                found.append(replace(cell, region=part, marks=replace(cell.marks, peaks=cell.marks.peaks + peaks)))
                if region is None or (rest := without(rest, region)).is_empty:
                    break
    return found


def tall(outline: Outline, peaks: Peaks, width: float) -> Layout:
    corners = outline.corners(width, rule("tall")["corner"] * width)
    return [(corners, peaks["Ra"]), (outline.rim(width), peaks["Rb"]), (None, peaks["Rc"])]


def open_roof(outline: Outline, peaks: Peaks, width: float) -> Layout:
    return [(outline.rim(width), peaks["Ra"]), (None, peaks["Rb"])]


def hip(outline: Outline, roof: Roof, peaks: Peaks, width: float) -> Layout:
    creases = [
        shapely.LineString([edge.start, edge.end]).buffer(width, quad_segs=4)
        for edge in roof.edges
        if edge.kind in (EdgeKind.HIP, EdgeKind.RIDGE) or (edge.kind is EdgeKind.FOLD and edge.slope.is_flat)
    ]
    strips = union([outline.rim(width), *creases]).simplify(1e-3)
    return [(outline.corners(width, width), peaks["Ra"]), (strips, peaks["Rb"]), (None, peaks["Rc"])]


def eaves(outline: Outline, peaks: Peaks, width: float) -> Layout:
    """Rb lies along the shorter sides and Rc along the longer."""
    axis, sides, rim = main_axis(outline.body), sides_of(outline.body), outline.rim(width)
    layout = [(outline.corners(width, width), peaks["Ra"])]
    for zone, normal in (("Rb", axis), ("Rc", across(axis))) if min(sides) < _SQUARE * max(sides) else ():
        strips = [
            strip(start, end, outward, -width - 1e-3, outline.reach)
            for start, end, outward in edges(outline.body)
            if abs(outward @ normal) > _SQUARE
        ]
        layout.append((overlap(union(strips), rim), peaks[zone]))
    return [*layout, (rim, peaks["Rb"] + peaks["Rc"]), (None, peaks["Rd"])]


def _ends(whole: Region, plan: Region, direction: Array, width: float) -> Region:
    """What of `whole` is within `width` of either end of `plan`, or beyond it."""
    low, high = extent(plan, direction)
    whole = grown(whole.convex_hull, 1)
    return without(whole, band(whole, direction, low + width, high - width)) if high - low > 2 * width else whole


def vault(outline: Outline, roof: Roof, peaks: Peaks, width: float) -> Layout:
    step = rule("vault")["band"] * breadth(roof.plan, roof.axis)
    gables = _ends(roof.plan, outline.body, across(roof.axis), width)
    outer, inner = (_ends(roof.plan, roof.plan, roof.axis, n * step) for n in (1, 2))
    bands = [(outer, peaks["Ra"]), (inner, peaks["Rb"]), (grown(roof.plan.convex_hull, 1), peaks["Rc"])]
    return [*((overlap(region, gables), peaks["Rd"] + own) for region, own in bands), *bands]


def saddle(roof: Roof, peaks: Peaks) -> Layout:
    """The widths are lost. Thirds are taken, and each part has the zones that narrower strips would put there."""
    axis = main_axis(roof.plan)
    first, second = (_ends(roof.plan, roof.plan, way, breadth(roof.plan, way) / 3) for way in (axis, across(axis)))
    sides = peaks["Rc"] + peaks["Rd"]
    return [
        (overlap(first, second), peaks["Ra"] + peaks["Rb"] + sides),
        (union([first, second]), sides),
        (None, peaks["Rd"]),
    ]


def canopy(plan: Region, along: Array, peaks: Peaks) -> Layout:
    width = min(breadth(plan, across(along)), rule("canopy")["end_strip"] * breadth(plan, along))
    return [(_ends(plan, plan, along, width), peaks["Ra"] + peaks["Rb"]), (None, peaks["Rc"])]


def along_wall(plan: Region, building: Region) -> Array:
    """The direction of the wall that a canopy stands out from."""
    walls = [(start, end) for start, end, _ in edges(building)]
    lines = shapely.linestrings(np.array(walls))
    shared = shapely.length(shapely.intersection(lines, plan.buffer(plan.distance(building.boundary) + 0.5)))
    start, end = walls[int(np.argmax(shared))]
    return np.asarray((end - start) / np.linalg.norm(end - start))
