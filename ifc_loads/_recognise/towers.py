"""Decides which clusters of elements are towers."""

import re
from collections.abc import Collection, Sequence

import shapely

from ifc_loads_geometry import Body, Kind, Role
from ifc_loads_geometry.tower import Lattice, Tower, TowerPart, find_tower

from .._errors import Findings
from .._model import ANTENNA, Element, Model
from .._settings import Settings
from .clusters import built_clusters, report_none_found

TOWER_NAME = re.compile(
    r"[铁通信讯输电视管钢]塔|塔架|烟囱|桅杆|[灯电]杆|\b(chimney|stack|mast|(mono)?pole|pylon)\b", re.IGNORECASE
)
_APART = 0.3
_LOWEST, _LOWEST_UNNAMED = 4.0, 12.0
_SQUAT = 1.2  # height over width
_STOREY = 6.0  # m; floors that are closer than this on average are those of a building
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
    for cluster in built_clusters(model, taken, hints, _APART):
        own = [model.elements[body.id] for body in cluster]
        height = max(body.top for body in cluster) - min(body.bottom for body in cluster)
        if height < _LOWEST:
            continue
        stated = any(e.override.role in (TowerPart.LEG, TowerPart.SHAFT) for e in own) or (
            asked == "tower" and not _is_something_else(cluster, height)
        )
        if not stated and not (asked == "auto" and _may_be_one(own, cluster, height, model, settings)):
            continue
        if (tower := find_tower(cluster, hints)) and (stated or _convinces(tower)):
            found.append(tower)
            if not stated:
                message = 'These are taken for a tower. If they are not one, set design.structure = "building".'
                findings.add("assumption", "taken-for-tower", message, tower.bodies)
    if not found and asked == "tower":
        report_none_found(asked, findings)
    elif not found and (settings.tower.model_fields_set or settings.site.ice_thickness_mm):
        findings.add("warning", "setting-unused", "[tower] or site.ice_thickness_mm is set, but no tower was found.")
    return sorted(found, key=lambda tower: min(tower.bodies))


def _hint(element: Element) -> TowerPart | None:
    if element.override.role:
        return _OF_ROLE.get(element.override.role)
    is_structure = element.ifc_class in ("IfcMember", "IfcColumn", "IfcBeam")
    return TowerPart.ANTENNA if not is_structure and ANTENNA.search(f"{element.labels} {element.types}") else None


def _may_be_one(
    own: Sequence[Element], cluster: Sequence[Body], height: float, model: Model, settings: Settings
) -> bool:
    named = any(e.ifc_class == "IfcChimney" or TOWER_NAME.search(e.labels) for e in own) or any(
        map(TOWER_NAME.search, model.names)
    )
    upper = [body for body in cluster if body.kind is not Kind.FOUNDATION]
    if not upper or height < (_LOWEST if named or settings.tower.model_fields_set else _LOWEST_UNNAMED):
        return False
    if any(body.kind in (Kind.WINDOW, Kind.MULLION) for body in upper) or sum(b.kind is Kind.WALL for b in upper) > 60:
        return False
    return height > 2 * _width(upper) and (sum(map(_is_floor, upper)) < 3 or named)


def _is_something_else(cluster: Sequence[Body], height: float) -> bool:
    """It is squat, or has floors all the way up."""
    upper = [body for body in cluster if body.kind is not Kind.FOUNDATION]
    levels = {round(body.top / 2) for body in upper if _is_floor(body)}
    return not upper or height < _SQUAT * _width(upper) or len(levels) > max(height / _STOREY, 2)


def _width(bodies: Sequence[Body]) -> float:
    """Without guys, which reach far out and are thin."""
    plan = shapely.GeometryCollection([body.hull for body in bodies if body.sizes[0] < 200 * body.sizes[1]])
    return 2 * float(shapely.minimum_bounding_radius(plan))


def _is_floor(body: Body) -> bool:
    return bool(body.kind is Kind.SLAB and body.hull.area > 25)


def _convinces(tower: Tower) -> bool:
    """A slender frame without diagonals is a building, such as a stair."""
    if not isinstance(tower.frame, Lattice):
        return True
    sloping = sum(0.15 < abs(member.axes[0, 2]) < 0.97 for member in tower.frame.members)
    return sloping >= 0.2 * len(tower.frame.members)
