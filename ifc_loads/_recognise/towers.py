"""Decides which clusters of elements are towers."""

import re
from collections.abc import Collection, Sequence

import shapely

from ifc_loads_geometry import Body, Kind, Role
from ifc_loads_geometry.surroundings import clusters
from ifc_loads_geometry.tower import Lattice, Tower, TowerPart, find_tower

from .._errors import Findings
from .._model import Element, Model
from .._settings import Settings

_NAME = re.compile(
    r"[铁通信讯输电视管钢]塔|塔架|烟囱|桅杆|[灯电]杆|\b(chimney|stack|mast|(mono)?pole|pylon)\b", re.IGNORECASE
)
_ANTENNA = re.compile(r"天线|\b(antenna|rru|remoteradiounit|dish)", re.IGNORECASE)
_APART = 0.3
_LOWEST, _LOWEST_UNNAMED = 4.0, 12.0
_OF_ROLE: dict[str | None, TowerPart] = {
    **{part: part for part in TowerPart},
    Role.FLOOR: TowerPart.PLATFORM,
    Role.RAILING: TowerPart.FITTING,
    Role.STAIR: TowerPart.FITTING,
}


def find_towers(model: Model, taken: Collection[int], settings: Settings, findings: Findings) -> list[Tower]:
    """Without the setting, a tower stands alone, is slender and has nothing of a building."""
    asked, found = settings.design.structure, []
    if asked not in ("auto", "tower"):
        return []
    elements = [element for element in model.elements.values() if element.body and element.id not in taken]
    hints = {element.id: part for element in elements if (part := _hint(element))}
    bodies = [e.body for e in elements if e.body and _takes_part(e.body, e.id in hints)]
    for cluster in clusters(bodies, _APART):
        own = [model.elements[body.id] for body in cluster]
        stated = asked == "tower" or any(e.override.role in (TowerPart.LEG, TowerPart.SHAFT) for e in own)
        height = max(body.top for body in cluster) - min(body.bottom for body in cluster)
        if height < _LOWEST or not (stated or _may_be_one(own, cluster, height, model, settings)):
            continue
        if (tower := find_tower(cluster, hints)) and (stated or _convinces(tower)):
            found.append(tower)
            if not stated:
                message = 'These are taken for a tower. If they are not one, set design.structure = "building".'
                findings.add("assumption", "taken-for-tower", message, tower.bodies)
    if not found and (settings.tower.model_fields_set or settings.site.ice_thickness_mm):
        findings.add("warning", "setting-unused", "[tower] or site.ice_thickness_mm is set, but no tower was found.")
    return sorted(found, key=lambda tower: min(tower.bodies))


def _takes_part(body: Body, is_hinted: bool) -> bool:
    return body.role is not Role.SITE and bool(body.role or is_hinted or body.kind not in (Kind.TERRAIN, Kind.SCENERY))


def _hint(element: Element) -> TowerPart | None:
    if element.override.role:
        return _OF_ROLE.get(element.override.role)
    is_structure = element.ifc_class in ("IfcMember", "IfcColumn", "IfcBeam")
    return TowerPart.ANTENNA if not is_structure and _ANTENNA.search(f"{element.labels} {element.types}") else None


def _may_be_one(
    own: Sequence[Element], cluster: Sequence[Body], height: float, model: Model, settings: Settings
) -> bool:
    named = any(e.ifc_class == "IfcChimney" or _NAME.search(e.labels) for e in own) or any(
        map(_NAME.search, model.names)
    )
    upper = [body for body in cluster if body.kind is not Kind.FOUNDATION]
    if not upper or height < (_LOWEST if named or settings.tower.model_fields_set else _LOWEST_UNNAMED):
        return False
    if any(body.kind in (Kind.WINDOW, Kind.MULLION) for body in upper) or sum(b.kind is Kind.WALL for b in upper) > 60:
        return False
    # Guys reach far out, and are thin.
    width = 2 * shapely.minimum_bounding_radius(
        shapely.GeometryCollection([b.hull for b in upper if b.sizes[0] < 200 * b.sizes[1]])
    )
    floors = sum(body.kind is Kind.SLAB and body.hull.area > 25 for body in upper)
    return bool(height > 2 * width and (floors < 3 or named))


def _convinces(tower: Tower) -> bool:
    """A slender frame without diagonals is a building, such as a stair."""
    if not isinstance(tower.frame, Lattice):
        return True
    sloping = sum(0.15 < abs(member.axes[0, 2]) < 0.97 for member in tower.frame.members)
    return sloping >= 0.2 * len(tower.frame.members)
