"""A building as the weather meets it, before anything is named: its tops, its upright faces and its holes."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np
import shapely

from .bodies import Body, Form, Kind, Role
from .cores import aside
from .enclosure import Enclosure
from .exposure import Exposure
from .faces import plug, unfilled_openings, upright_faces
from .mullions import may_be_mullion
from .planar import EMPTY, Array, Region, overlap, pieces, union, without
from .scene import Scene
from .sky import Facet, Skyline, sky_view, top_facets
from .slopes import Sheet, find_sheets
from .tolerances import HEADROOM, LEVEL_JUMP

_ROOF_ROLES = (Role.ROOF, Role.CANOPY, Role.BALCONY, Role.BEAM, Role.FINISH)
_WINDLESS_ROLES = (Role.WALL, Role.FOUNDATION, Role.FINISH, Role.FITTING, Role.STAIR, Role.RAILING)
_FACES_FOR_A_CORE = 30
_LARGEST_ROOF_LIGHT = 6.0  # m2


class Shell:
    def __init__(self, bodies: Sequence[Body], footprint: Region, ground: float) -> None:
        solids = [body for body in bodies if _shuts_out_weather(body)]
        scene = Scene([body.mesh.triangles for body in solids])
        self.top = max(body.top for body in solids or bodies)
        self.faces = upright_faces([body for body in solids if _may_be_cladding(body)], scene)
        self.openings = unfilled_openings(self.faces, scene)
        plugs = [plug(opening) for opening in self.openings]
        self.plugged = Scene([scene.triangles, *plugs]) if plugs else scene
        # In a model that has its windows, an empty hole is meant; in a structural model, only a doorway may be.
        glazed = any(body.kind is Kind.WINDOW for body in solids)
        windows = (
            [] if glazed else [p for p, o in zip(plugs, self.openings, strict=True) if o.bottom > o.body.bottom + 0.4]
        )
        self.exposure = Exposure(Scene([scene.triangles, *windows]) if windows else scene, self.plugged)
        # Most buildings have a roof, so the faces are judged as under one while it is being looked for.
        find_outdoor = partial(self.exposure.outdoor_parts, self.faces)
        with aside(find_outdoor, len(self.faces) > _FACES_FOR_A_CORE, bodies) as outdoor:
            self.sheets, self.roof_lights, self.skyline = _tops(solids, scene, ground)
            roofing = sum(sheet.plan.area for sheet in self.sheets if sheet.high > ground + HEADROOM)
            self.is_roofless = roofing < 0.25 * footprint.area
            if self.is_roofless:
                self.plugged = Scene([self.plugged.triangles, _lid(footprint, self.top + 0.01)])
                self.exposure = Exposure(self.plugged, self.plugged)
            self.outdoor = self.exposure.outdoor_parts(self.faces) if self.is_roofless else outdoor()
        barriers = [body.mesh.triangles for body in solids if _may_enclose(body)] + plugs
        self.enclosure = Enclosure(barriers, self.skyline, footprint if self.is_roofless else EMPTY)


def _tops(solids: Sequence[Body], scene: Scene, ground: float) -> tuple[list[Sheet], list[Facet], Skyline]:
    """With the roof lights among them."""
    facets = _sky_facets(solids, scene)
    sheets = _sheets(facets)
    lights = [light for sheet in sheets if sheet.high > ground + HEADROOM for light in _roof_lights(sheet, facets)]
    if lights:
        taken = union(light.plan for light in lights)
        facets = [part for facet in facets for part in _beside(facet, taken)] + lights
        sheets = _sheets(facets)
    return sheets, lights, Skyline(facets)


def _shuts_out_weather(body: Body) -> bool:
    if body.role:
        return body.role not in (Role.RAILING, Role.FITTING, Role.STAIR)
    return body.kind not in (Kind.RAILING, Kind.STAIR) and body.form is not Form.SMALL


def _may_be_cladding(body: Body) -> bool:
    if body.role in _WINDLESS_ROLES or may_be_mullion(body) or (body.kind is Kind.FOUNDATION and not body.role):
        return False
    return body.form is not Form.DECK or (body.height > 1.0 and not body.role and body.is_mass)


def _may_enclose(body: Body) -> bool:
    if body.form is Form.BAR:
        return abs(body.axes[0, 2]) > 0.9
    return not body.is_level_deck or (body.height > 1.0 and body.is_mass)


def _sky_facets(solids: Sequence[Body], scene: Scene) -> list[Facet]:
    """What the user calls a roof is one, even where something stands over it."""
    facets = sky_view(solids, scene)
    seen = {facet.body for facet in facets if facet.plan.area > 0.1 * facet.body.hull.area}
    hidden = [body for body in solids if body.role is Role.ROOF and body not in seen]
    return [facet for facet in facets if facet.body not in hidden] + [f for body in hidden for f in top_facets(body)]


def _sheets(facets: Sequence[Facet]) -> list[Sheet]:
    def may_be_roof(body: Body) -> bool:
        return body.role in _ROOF_ROLES if body.role else body.kind is not Kind.FOUNDATION

    return find_sheets([facet for facet in facets if may_be_roof(facet.body)])


def _roof_lights(sheet: Sheet, facets: Sequence[Facet]) -> list[Facet]:
    """A small empty hole will get a roof light or a hatch, whose snow the deck around it carries."""
    decks = [facet for facet in sheet.facets if facet.body.form is Form.DECK]
    lights = []
    for hole in (shapely.Polygon(ring) for part in pieces(sheet.plan) for ring in part.interiors):
        if hole.area > _LARGEST_ROOF_LIGHT or not decks:
            continue
        rim = hole.buffer(0.1)
        around = max(decks, key=lambda facet: round(facet.plan.intersection(rim).area, 4))
        level = around.height(shapely.get_coordinates(hole))
        within = [(facet, facet.heights.max()) for facet in facets if facet.plan.intersects(hole)]
        standing = union(f.plan for f, top in within if top > level.max() + LEVEL_JUMP)
        sunken = union(f.plan for f, top in within if top > level.min() - 0.6 and f.body.form is Form.DECK)
        if overlap(hole, standing).area < 0.1 * hole.area and overlap(hole, sunken).area < 0.7 * hole.area:
            if level.max() > sheet.high + LEVEL_JUMP:  # a slope does not go on beyond the ridge
                around = replace(around, gradient=np.zeros(2), level=float(around.heights.max()))
            lights.append(replace(around, plan=hole))
    return lights


def _beside(facet: Facet, taken: Region) -> list[Facet]:
    if not facet.plan.intersects(taken):
        return [facet]
    return [replace(facet, plan=part) for part in pieces(without(facet.plan, taken))]


def _lid(plan: Region, height: float) -> Array:
    """Stands in for a roof that the model lacks, so that the rooms under it stay indoors."""
    triangles = shapely.get_parts(shapely.delaunay_triangles(plan.segmentize(1.0)))
    triangles = triangles[shapely.contains(plan, shapely.centroid(triangles))]
    corners = shapely.get_coordinates(triangles).reshape(-1, 4, 2)[:, :3]
    return np.concatenate([corners, np.full((len(corners), 3, 1), height)], axis=2)
