"""Chooses the elements of a building that pass load on, and which of its walls bear."""

from collections.abc import Mapping

import numpy as np
import shapely

from ifc_loads_geometry import Body, Building, Form, Kind, Role
from ifc_loads_geometry.cores import shared_out
from ifc_loads_geometry.planar import Region, overlap, union
from ifc_loads_geometry.structure import Carrier, Duty, measure_member
from ifc_loads_geometry.tolerances import NOISE

from .._loads.context import Context

CONCRETE = ("concrete", "plain-concrete", "lightweight-concrete")
MASONRY = ("brick", "sand-lime-brick", "hollow-block", "hollow-brick", "granite", "limestone", "sandstone")
_MEMBERS = {Role.BEAM: Duty.BEAM, Role.COLUMN: Duty.COLUMN, Role.BRACE: Duty.BRACE}
_DECKS = (Role.ROOF, Role.FLOOR, Role.CANOPY, Role.BALCONY)
_WALLS = (Role.WALL, Role.FACADE, Role.PARAPET)
_MEMBERS_FOR_A_CORE = 30
_THINNEST_BEARING_WALL = 0.11


class _Frames:
    """The outline of the columns at any level where they make a frame."""

    def __init__(self, columns: list[Body], plan_area: float) -> None:
        self._columns, self._plan_area = columns, plan_area
        self._bottoms, self._tops = np.array([[column.bottom, column.top] for column in columns]).reshape(-1, 2).T
        self._known: dict[bytes, Region | None] = {}

    def at(self, level: float) -> Region | None:
        beside = np.flatnonzero((self._bottoms < level) & (level < self._tops))
        if (key := beside.tobytes()) not in self._known:
            frame = shapely.GeometryCollection([self._columns[n].hull for n in beside]).convex_hull
            self._known[key] = frame if len(beside) >= 4 and frame.area > 0.5 * self._plan_area else None
        return self._known[key]


def find_carriers(context: Context, building: Building, materials: Mapping[int, str]) -> list[Carrier]:
    """Everything else rides on these: doors, panes, finishes, railings, stairs and fittings."""
    roles, layers = context.survey.roles, building.layers
    backing = union(plan for body, plan in layers.under_roofing.items() if roles[body.id] is Role.ROOF)
    columns = [body for body in building.bodies if roles[body.id] is Role.COLUMN and body.height > 2]
    frames = _Frames(columns, building.plan.area)
    bars = [body for body in building.bodies if roles[body.id] in _MEMBERS]
    members = dict(zip(bars, shared_out(measure_member, bars, _MEMBERS_FOR_A_CORE), strict=True))
    carriers = []
    for body in building.bodies:
        role = roles[body.id]
        if role in _MEMBERS:
            carriers.append(Carrier(body, _MEMBERS[role], members[body]))
        elif role is Role.FOUNDATION:
            carriers.append(Carrier(body, Duty.FOUNDATION))
        elif body.kind in (Kind.DOOR, Kind.WINDOW):
            continue
        elif role in _DECKS and not (body in layers.roofing and overlap(body.plan, backing).area > body.plan.area / 2):
            if materials.get(body.id) != "glass" and (body.kind is not Kind.PANEL or body.hull.area > 1):
                carriers.append(
                    Carrier(body, Duty.DECK, spans_one_way=materials.get(body.id, "") not in (*CONCRETE, ""))
                )
        elif role in _WALLS and body.kind is not Kind.PANEL and body.form is Form.UPRIGHT:
            stated = context.model.elements[body.id].override.bearing
            bears = _bears(body, role, materials.get(body.id, ""), frames) if stated is None else stated
            carriers.append(Carrier(body, Duty.WALL, bearing=bears))
    return carriers


def _bears(wall: Body, role: Role, material: str, frames: _Frames) -> bool:
    """In a framed storey only concrete walls bear. Elsewhere thick masonry, outer and unknown walls do too."""
    thick = min(wall.sizes[2], 1.15 * wall.thickness) >= _THINNEST_BEARING_WALL
    if material in CONCRETE and wall.kind is not Kind.COVERING:
        return bool(thick)
    frame = frames.at((wall.bottom + wall.top) / 2 + NOISE)
    if frame is not None and frame.distance(wall.hull) < 4:
        return False
    return bool(thick and (material in (*MASONRY, "") or role is Role.FACADE))
