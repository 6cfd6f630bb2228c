"""Decides which elements retain soil, and which are the ground."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from unicodedata import normalize

import numpy as np
import shapely

from ifc_loads_geometry import Body, Kind, Role
from ifc_loads_geometry.bodies import Form
from ifc_loads_geometry.planar import union
from ifc_loads_geometry.retaining import Terrain, Wall, WallPart, find_walls

from .._errors import InputError
from .._model import Element, Model
from .._settings import Settings
from .._settings.retaining import Slope
from .clusters import built_clusters, is_housed
from .towers import TOWER_NAME

_NAME = re.compile(
    r"挡土|挡墙|桩板墙|[支抗][护滑]桩|[锚支]护|锚[杆索定]|扶壁(?!柱)|retaining|counterfort|soldier pile", re.IGNORECASE
)
_GROUND_CLASSES = re.compile(r"Ifc(\w*Stratum|Geotechnical\w+|Geomodel|EarthworksFill|ReinforcedSoil)$")
_OF_ROLE: dict[str | None, WallPart] = {part: part for part in WallPart if part is not WallPart.SLOPE}
_APART = 0.1  # m
_NEVER = (Kind.TERRAIN, Kind.SCENERY, Kind.RAILING, Kind.STAIR, Kind.DOOR, Kind.WINDOW)


@dataclass(frozen=True)
class Hillside:
    """A section of a slope, with the element that takes its verdict."""

    body: Body
    stated: Slope


@dataclass(frozen=True)
class Earthworks:
    terrain: Terrain
    walls: list[Wall]
    slopes: list[Hillside]


def find_earthworks(model: Model, taken: Collection[int], settings: Settings) -> Earthworks:
    terrain = _terrain(model, settings)
    walls = _walls(model, taken, terrain, settings)
    return Earthworks(terrain, walls, list(_slopes(model, terrain, walls, settings)))


def _slopes(model: Model, terrain: Terrain, walls: Sequence[Wall], settings: Settings) -> Iterator[Hillside]:
    """Those of the settings; else, where the settings ask for slopes at all, the highest faces that no wall holds."""
    grounds = [*terrain.surfaces, *terrain.strata]
    for stated in settings.slopes:
        line = shapely.LineString(np.subtract([stated.start, stated.end], model.origin))
        if not (crossed := [body for body in grounds if body.hull.intersects(line)]):
            raise InputError(
                f"slopes: {stated.name!r} crosses no terrain. Its ends are x and y in the model, in metres."
            )
        yield Hillside(max(crossed, key=lambda body: (body in terrain.surfaces, body.top)), stated)
    asked = settings.design.structure == "retaining" or any(
        model.elements[b.id].override.role == WallPart.SLOPE for b in grounds
    )
    if asked and not settings.slopes:
        for body, *ends in terrain.slopes(
            union(body.hull for wall in walls for body in wall.bodies(WallPart.WALL, WallPart.PILE))
        ):
            start, end = (tuple(np.round(point + model.origin, 3).tolist()) for point in ends)
            yield Hillside(body, Slope(name=model.elements[body.id].name or "slope", start=start, end=end))


def _terrain(model: Model, settings: Settings) -> Terrain:
    """Strata are geotechnical solids, and others that a layer of the settings names."""
    surfaces, strata = [], []
    names = [layer.name for layer in settings.soil.layers if layer.top is None]
    for element in model.elements.values():
        if (body := element.body) is None:
            continue
        is_ground = body.kind in (Kind.TERRAIN, Kind.SCENERY, Kind.UNKNOWN) and element.override.role in (
            None,
            Role.SITE,
            WallPart.SLOPE,
        )
        named = any(is_named(element, name) for name in names)
        if (
            is_ground
            and body.mesh.closed
            and (named or _GROUND_CLASSES.match(element.ifc_class))
            and "WATER" not in element.types
        ):
            strata.append(body)
        elif (is_ground and body.kind is Kind.TERRAIN) or element.override.role == WallPart.SLOPE:
            surfaces.append(body)
    return Terrain(surfaces, strata)


def is_named(element: Element, name: str) -> bool:
    wanted, *texts = (
        normalize("NFKC", text).casefold() for text in (name, element.name, *(one.name for one in element.materials))
    )
    return any(wanted in text for text in texts)


def _walls(model: Model, taken: Collection[int], terrain: Terrain, settings: Settings) -> list[Wall]:
    """A wall that holds up a floor or another wall, or stands on a floor, is part of its building, whatever its
    name."""
    asked, ground = settings.design.structure, {*terrain.surfaces, *terrain.strata}
    elements = {e.body: e for e in model.elements.values() if e.body and e.id not in taken and e.body not in ground}
    hints = {e.id: _OF_ROLE[e.override.role] for e in elements.values() if e.override.role in _OF_ROLE}
    free = [
        body for body, e in elements.items() if body.kind not in _NEVER and not e.override.role and body.mesh.closed
    ]
    called = [
        body
        for body in free
        if asked in ("auto", "retaining") and _NAME.search(f"{elements[body].labels} {elements[body].types}")
    ]
    if asked == "retaining" and not called and not hints:
        shaped = {
            body
            for cluster in built_clusters(model, taken, (), _APART)
            if _may_retain(cluster, model)
            for body in cluster
        }
        called = [body for body in free if body in shaped]
    chosen = set(called)
    others = [body for body in free if body not in chosen]
    tree = shapely.STRtree([body.hull for body in others])
    named = [body for body in called if not _is_in_building(body, [others[n] for n in tree.query(body.hull)])]
    # The role of a wall leaves its shape to be found, so that one selector may pick all of its parts.
    stated = {
        key: part
        for key, part in hints.items()
        if part is not WallPart.WALL or model.elements[key].ifc_class.startswith("IfcWall")
    }
    walls = find_walls([*named, *(body for body in elements if body.id in hints)], others, stated)
    return sorted(walls, key=lambda wall: min(body.id for body in wall.parts))


def _may_retain(cluster: Sequence[Body], model: Model) -> bool:
    """It has a face or a row of piles, and is no building, bridge or tower."""
    own, lowest = [model.elements[body.id] for body in cluster], min(body.bottom for body in cluster)
    if is_housed(cluster, model) or any(e.ifc_class == "IfcChimney" or TOWER_NAME.search(e.labels) for e in own):
        return False
    upright = [
        body for body in cluster if body.height > 1 and body.form is Form.UPRIGHT and body.kind is not Kind.FOUNDATION
    ]
    piles = [
        body
        for body in cluster
        if body.height > 4 * body.sizes[1] and (body.kind is Kind.FOUNDATION or body.thickness > 0.1)
    ]
    foot = min((body.bottom for body in upright), default=lowest)
    decks = [body for body in cluster if body.form is Form.DECK and body.sizes[1] > 2.5 and body.bottom > foot + 2]
    return bool(upright or len(piles) > 1) and not decks


def _is_in_building(wall: Body, near: Sequence[Body]) -> bool:
    for body in near:
        is_floor = body.kind in (Kind.SLAB, Kind.BEAM) and body.hull.area > 3 * wall.hull.area and body.sizes[1] > 2.5
        is_storey = body.kind in (Kind.WALL, Kind.COLUMN) and body.top > wall.top + 2
        is_wide = is_floor and body.hull.area > (wall.height + 1) * body.hull.length / 2
        if (
            is_wide
            and abs(body.top - wall.bottom) < 0.4
            and body.hull.intersection(wall.hull).area > 0.5 * wall.hull.area
        ):
            return True
        is_above = wall.top - 0.8 < body.bottom < wall.top + 0.1
        if (is_floor or is_storey) and is_above and body.hull.distance(wall.hull) < 0.02:
            return True
    return False
