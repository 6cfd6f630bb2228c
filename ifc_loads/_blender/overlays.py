"""Snow, wind zones and tributary areas as flat sheets just off the model's surfaces, in the model's coordinates."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import inf

import numpy as np
import shapely

from ifc_loads_geometry.planar import EMPTY, Array, Region, band, from_triangles, overlap, pieces, solid, union, without

from .._model import Assessment, Model
from .._report.colouring import Swatch
from .._result import ElementResult, Outline, RoofResult, SnowPatch, WindZone

LIFT = 0.03  # m; enough that the viewport does not flicker between a sheet and its surface
GAP = 0.03  # m off each side of a tributary area, so that neighbours of one colour stay apart
_LEAST_RISE = 0.05  # of the normal of a face that something can lie on

# By the upper end of each band, which it includes.
_SNOW = {
    1.0: ("#cfe3f2", "≤ 1"), 1.5: ("#7fb8e0", "1 – 1.5"), 2.0: ("#3f7fd0", "1.5 – 2"), 3.0: ("#8a4fc0", "2 – 3"),
    inf: ("#c0208a", "> 3"),
}  # fmt: skip
_AREAS = {
    5.0: ("#fff0b0", "≤ 5"), 10.0: ("#fdd070", "5 – 10"), 20.0: ("#f9a040", "10 – 20"), 40.0: ("#d9702a", "20 – 40"),
    80.0: ("#9c4a1c", "40 – 80"), inf: ("#552a12", "> 80"),
}  # fmt: skip
_ZONES = {
    "Sa": "#ee7f4d", "Sb": "#8fbfe8", "Ra": "#c8382c", "Rb": "#f4ae59", "Rc": "#5f9fd0", "Rd": "#f6e36a",
    "Re": "#c8e6e0", "parapet": "#a585d0", "projection": "#d96ca8", "open": "#7fc088", "free": "#3fa89c",
}  # fmt: skip
_OTHER_ZONES = ("#b5a86a", "#6a7fb5", "#8a6a4a", "#6a8a3a", "#7a3a6a", "#3a5a6a")


@dataclass(frozen=True, eq=False)
class Sheet:
    storey: str
    swatch: Swatch
    rings: list[Array]  # the outer ring, then its holes


@dataclass(frozen=True)
class Overlay:
    title: str
    legend: tuple[Swatch, ...]
    sheets: tuple[Sheet, ...]


def snow(assessment: Assessment) -> Overlay:
    """The largest μr of all cases at each point, so that no drift hides a heavier valley."""
    model, sheets = assessment.model, list[Sheet]()
    elements = {element.id: element for element in assessment.result.elements}
    for roof in (roof for building in assessment.result.buildings for roof in building.roofs):
        shades = _snow_shades(roof, model)
        for element in (elements[number] for number in roof.elements):
            own, tops = shades, _Tops(model, element, roof.lowest, roof.highest)
            if element.snow and element.snow.governing_case == "given":
                own = {_band(_SNOW, element.snow.mu_max): _region(roof.outline, model)}
            sheets += [sheet for swatch, region in own.items() for sheet in tops.drape(region, swatch)]
    return _overlay("Snow μr, the largest of all cases", list(_SNOW.values()), sheets)


def wind(assessment: Assessment) -> Overlay:
    zones: dict[str, list[tuple[ElementResult, WindZone]]] = defaultdict(list)
    for element in assessment.result.elements:
        # A mullion's zones repeat those of the panes that it holds.
        for zone in element.wind.zones if element.wind and element.role != "mullion" else ():
            zones[zone.name].append((element, zone))
    others = sorted(zones.keys() - _ZONES.keys())
    colours = _ZONES | {name: _OTHER_ZONES[n % len(_OTHER_ZONES)] for n, name in enumerate(others)}
    legend, sheets = [], list[Sheet]()
    for name, own in sorted(zones.items()):
        low, high = min(zone.mu_min for _, zone in own), max(zone.mu_max for _, zone in own)
        legend.append(swatch := (colours[name], f"{name}  μsl {low:+.2f} / {high:+.2f}".replace(" -", " −")))
        for element, zone in own:
            lift = LIFT * np.array([*zone.normal, 0] if zone.normal else [0, 0, 1])
            sheets += [Sheet(element.storey, swatch, [np.array(r) + lift for r in rings]) for rings in zone.outline]
    return _overlay("Wind zones and μsl, over all directions", legend, sheets)


def tributary(assessment: Assessment) -> Overlay:
    model, sheets = assessment.model, list[Sheet]()
    elements = {element.id: element for element in assessment.result.elements}
    parts = [part for element in elements.values() if element.member for part in element.member.tributary]
    tops = {slab: _Tops(model, elements[slab]) for slab in {part.slab for part in parts}}
    for part in parts:
        region = _region(part.outline, model).buffer(-GAP, join_style="mitre")
        sheets += tops[part.slab].drape(region, _band(_AREAS, part.area))
    return _overlay("Slab area bearing directly on each member, m²", list(_AREAS.values()), sheets)


OVERLAYS: dict[str, Callable[[Assessment], Overlay]] = {"snow": snow, "wind": wind, "tributary": tributary}


class _Tops:
    """An element's upward planes between two levels, on which to lay what the result gives in plan only."""

    def __init__(self, model: Model, element: ElementResult, lowest: float = -inf, highest: float = inf) -> None:
        self._storey, self._origin = element.storey, np.array([*model.origin, 0])
        self._planes: list[tuple[Region, Array, Array]] = []
        if body := model.elements[element.id].body:
            mesh, heights = body.mesh, body.mesh.triangles[:, :, 2]
            rise = mesh.normals[:, 2] if mesh.closed else np.abs(mesh.normals[:, 2])
            within = (heights.max(axis=1) > lowest - 0.05) & (heights.min(axis=1) < highest + 0.05)
            if (chosen := (rise > _LEAST_RISE) & within).any():
                for faces in mesh.planes(chosen):
                    largest = faces[np.argmax(mesh.areas[faces])]
                    plan = from_triangles(mesh.triangles[faces][:, :, :2])
                    self._planes.append((plan, mesh.triangles[largest, 0], mesh.normals[largest]))

    def drape(self, region: Region, swatch: Swatch) -> Iterator[Sheet]:
        for plan, point, normal in self._planes:
            for part in pieces(overlap(plan, region)) if plan.intersects(region) else ():
                rings = []
                for ring in (part.exterior, *part.interiors):
                    flat = shapely.get_coordinates(ring)[:-1]
                    heights = point[2] + LIFT - (flat - point[:2]) @ normal[:2] / normal[2]
                    rings.append(np.column_stack([flat, heights]) + self._origin)
                yield Sheet(self._storey, swatch, rings)


def _snow_shades(roof: RoofResult, model: Model) -> dict[Swatch, Region]:
    found: dict[Swatch, list[Region]] = defaultdict(list)
    for patch in (patch for case in roof.snow_cases for patch in case.patches):
        for swatch, region in _patch_bands(patch, model):
            found[swatch].append(region)
    shades, heavier = {}, EMPTY
    for swatch in (swatch for swatch in reversed(_SNOW.values()) if swatch in found):
        shades[swatch] = without(solid(union(found[swatch])), heavier)
        heavier = solid(union([heavier, *found[swatch]]))
    return shades


def _patch_bands(patch: SnowPatch, model: Model) -> Iterator[tuple[Swatch, Region]]:
    region = _region(patch.outline, model)
    low, high = sorted((patch.mu_start, patch.mu_end))
    if high - low < 1e-6 or region.is_empty:
        yield _band(_SNOW, high), region
        return
    direction = np.array(patch.direction)
    station = float((np.array(patch.origin) - model.origin) @ direction)
    for marks in pairwise([low, *(top for top in _SNOW if low < top < high), high]):
        places = station + patch.length * (np.array(marks) - patch.mu_start) / (patch.mu_end - patch.mu_start)
        yield _band(_SNOW, marks[1]), band(region, direction, places.min(), places.max())


def _region(outline: Outline, model: Model) -> Region:
    """About the model's own origin, where its meshes are."""
    polygons = [[np.array(ring) - model.origin for ring in rings if len(ring) > 2] for rings in outline]
    return solid(union(solid(shapely.make_valid(shapely.Polygon(rings[0], rings[1:]))) for rings in polygons if rings))


def _band(bands: dict[float, Swatch], value: float) -> Swatch:
    return next(swatch for top, swatch in bands.items() if value <= top + 1e-6)


def _overlay(title: str, legend: Sequence[Swatch], sheets: Sequence[Sheet]) -> Overlay:
    used = {sheet.swatch for sheet in sheets}
    return Overlay(title, tuple(swatch for swatch in legend if swatch in used), tuple(sheets))
