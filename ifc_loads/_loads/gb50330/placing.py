"""Stands a section of a wall in its ground: which side is retained, the ground line, and what lies on it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import radians, tan

import numpy as np
import shapely

from ifc_loads_checks.gb50330.ground import Ground
from ifc_loads_geometry.planar import Array
from ifc_loads_geometry.retaining import Cut, Terrain, Wall, WallPart
from ifc_loads_geometry.retaining.terrain import simplified

from ..._errors import InputError
from ..._settings.retaining import Behind
from ..context import Context
from .fill import Fill
from .neighbours import Neighbour, behind
from .strata import NoSoilError, ground_along

_STEP_UP = 0.3  # m; the least difference of level that shows the retained side
_RAMP = 1.5  # m; beside a wall, a coarse terrain is still climbing from one level to the other


@dataclass(frozen=True, eq=False)
class Placed:
    """`level` is that of the fill at the wall and `front` that before it, which may only be the wall's own foot."""

    cut: Cut
    ground: Ground
    stated: Behind
    level: float
    front: float
    knows_front: bool
    building: float | None  # from the toe

    @property
    def height(self) -> float:
        return self.level - self.front

    @property
    def toe(self) -> float:
        return self.cut.faces_at(self.front)[0]

    @property
    def crest(self) -> Array:
        """Where the fill meets the back."""
        return np.array([self.cut.faces_at(self.level)[1], self.level])

    def fill(self, context: Context, head: Array, foot: Array, is_rough: bool) -> Fill:
        soil, stated = context.settings.soil, self.stated
        friction, by_layers = (soil.wall_friction or 0.0) * is_rough, stated.method == "rankine"
        return Fill(
            self.ground,
            head,
            foot,
            friction,
            stated.surcharge or 0.0,
            by_layers,
            soil.water_method == "combined",
            stated.rock_face,
            soil.joints,
        )


def stated_behind(context: Context, wall: Wall) -> Behind:
    """[retaining], and over it the overrides of the wall's parts."""
    sources = [
        context.settings.retaining,
        *filter(None, (context.model.elements[body.id].override.behind for body in wall.parts)),
    ]
    return Behind.model_construct(
        **{key: value for one in sources for key, value in one if value is not None and key in Behind.model_fields}
    )


def place(context: Context, wall: Wall, cut: Cut, terrain: Terrain, neighbours: Sequence[Neighbour]) -> Placed:
    """Raises NoSoilError."""
    stated, keys = stated_behind(context, wall), [body.id for body in wall.bodies(WallPart.WALL, WallPart.PILE)]
    plates = [body for body in wall.bodies(WallPart.WALL) if body.hull.distance(shapely.Point(cut.origin)) < 3]
    top = max([cut.top, *(body.top for body in plates if wall.bodies(WallPart.PILE))])
    reach = 4 * (top - cut.outline.bounds[1]) + 10
    profile = terrain.profile(cut.origin, cut.way, -reach, reach)
    if _side(context, wall, cut, profile, stated, keys) < 0:
        cut, profile = cut.turned(), profile[::-1] * [-1, 1]
    left, _, right, _ = cut.outline.bounds
    before, after = profile[profile[:, 0] < left], profile[profile[:, 0] > cut.faces_at(top)[1]]
    foot = min((body.bottom for body in plates), default=None) if wall.bodies(WallPart.PILE) else float(cut.base[0][1])
    front, knows_front = _front(stated, before, foot)
    level = top if not len(after) else min(top, float(after[after[:, 0] < max(after[0, 0], right) + _RAMP, 1].max()))
    level = level if stated.fill_level is None else stated.fill_level
    if not max(front, cut.outline.bounds[1]) + 0.1 < level <= top + 0.05:
        if stated.fill_level is not None or stated.front_level is not None:
            name = context.model.elements[keys[0]].name
            raise InputError(
                f"The fill at z = {level:.2f} m must lie between the ground before {name!r} (#{keys[0]}), at "
                f"{front:.2f} m, and its top, at {top:.2f} m."
            )
        raise NoSoilError(
            "The ground is no higher behind it than before it. Set retaining.fill_level, retaining.front_level."
        )
    if not len(after) and stated.fill_level is None and stated.slope is None:
        context.findings.add(
            "assumption",
            "level-fill",
            "No terrain lies behind these, so the fill is level with their tops. Set retaining.slope and "
            "retaining.fill_level.",
            keys,
        )
    if stated.surcharge is None:
        context.findings.add(
            "assumption", "no-surcharge", "No surcharge is taken behind these. Set retaining.surcharge.", keys
        )
    head = np.array([cut.faces_at(level)[1], level])
    toe, crest = cut.faces_at(front)[0], cut.faces_at(level)[0]
    low = before[before[:, 0] < left - _RAMP] if stated.front_level is None else before[:0]
    high = _behind(stated, head, after[after[:, 0] > head[0] + 0.02], right, reach)
    crest = min(max(crest, toe + 0.01), head[0] - 0.005)
    line = np.vstack([low if len(low) else [(-reach, front)], [(min(toe, crest - 0.005), front), (crest, level)], high])
    ground = ground_along(context, terrain, cut.origin, cut.way, simplified(line))
    lines, nearest = behind(neighbours, cut.origin, cut.way, (head[0], reach), level - front, front)
    lines += [(head[0] + load.distance, load.force) for load in stated.loads or () if load.force]
    strips = [
        (head[0] + one.distance, head[0] + one.distance + one.width, one.pressure or 0.0)
        for one in stated.loads or ()
        if one.width
    ]
    ground = replace(ground, lines=tuple(lines), strips=tuple(strips))
    return Placed(cut, ground, stated, level, front, knows_front, None if nearest is None else nearest - toe)


def _front(stated: Behind, before: Array, foot: float | None) -> tuple[float, bool]:
    if stated.front_level is not None:
        return stated.front_level, True
    if len(before):
        return float(before[before[:, 0] > before[-1, 0] - _RAMP, 1].min()), True
    if foot is None:
        raise NoSoilError("The ground before it is not known. Model the terrain, or set retaining.front_level.")
    return foot, False


def _behind(stated: Behind, head: Array, terrain: Array, heel: float, reach: float) -> Array:
    if stated.slope is None and stated.fill_level is None and len(terrain):
        is_ramp = terrain[:, 0] < heel + _RAMP
        return np.vstack(
            [
                head,
                np.column_stack([terrain[:, 0], np.where(is_ramp, np.maximum(terrain[:, 1], head[1]), terrain[:, 1])]),
            ]
        )
    rise = tan(radians(stated.slope or 0))
    run = stated.slope_height / rise if stated.slope_height and rise else 2 * reach
    return head + np.array([(0, 0), (run, run * rise), (run + reach, run * rise)])


def _side(context: Context, wall: Wall, cut: Cut, profile: Array, stated: Behind, keys: list[int]) -> float:
    """Positive if the fill lies the way that the cut looks."""
    left, bottom, right, top = cut.outline.bounds
    if stated.towards:
        if abs(along := float(cut.way @ stated.towards / np.hypot(*stated.towards))) < 0.05:
            raise InputError(
                f"towards = {list(stated.towards)} runs along {context.model.elements[keys[0]].name!r} (#{keys[0]}), "
                "and not across it."
            )
        return along
    near = [profile[np.abs(profile[:, 0] - x) < _RAMP, 1] for x in (left - _RAMP, right + _RAMP)]
    if len(near[0]) and len(near[1]) and abs(rise := float(np.median(near[1]) - np.median(near[0]))) > _STEP_UP:
        return rise
    if bool(len(near[0])) != bool(len(near[1])):  # the terrain ends at the wall
        return (float(np.median(np.concatenate(near))) - (bottom + top) / 2) * (len(near[1]) - len(near[0]))
    if anchors := wall.bodies(WallPart.ANCHOR):
        return float(np.mean([cut.x(body.mesh.vertices).mean() for body in anchors]) - (left + right) / 2)
    message = (
        "No terrain shows which side of these is retained. It is taken as that of the "
        "counterforts, the longer slab or the steeper face. Set retaining.towards."
    )
    context.findings.add("assumption", "retained-side", message, keys)
    if cut.rib:
        return float(cut.rib.outline.difference(cut.outline).centroid.x - np.mean(cut.faces_at(top)))
    if cut.is_slender:
        return cut.projections[1] - cut.projections[0]
    return float(np.mean(cut.faces_at(top)) - (cut.base[0][0] + cut.base[1][0]) / 2) + 1e-6
