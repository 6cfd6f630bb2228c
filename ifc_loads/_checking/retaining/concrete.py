"""The reinforced sections of a wall, by GB 50010."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import pi

import numpy as np
import shapely

from ifc_loads_checks import Check, rated, unchecked
from ifc_loads_checks.gb50010 import flexure
from ifc_loads_checks.gb50010.circles import circle_resistance, circle_steel
from ifc_loads_checks.gb50010.flexure import Layer
from ifc_loads_checks.gb50010.materials import Materials
from ifc_loads_checks.gb50330.rules import at_least, at_most, rule
from ifc_loads_geometry import Body
from ifc_loads_geometry.planar import Array, across, extent
from ifc_loads_geometry.retaining import Cut, WallPart

from ..._errors import InputError
from ..._settings.retaining import WallBars
from ..bars import area_of, diameter_of, layer_of
from ..concrete import with_materials
from ..modelled import Pieces, weakest, widest_pitch
from .outcome import Given, Outcome

_COVERS = {"stem": 35, "face": 20, "toe": 40, "heel": 40, "ribs": 35}  # mm, 12.3 and 13.3
_STANDING = 0.6  # m of wall to each side over which modelled bars are counted


@dataclass(frozen=True, eq=False)
class Slice:
    """A section with characteristic forces. `key` names its bars in the settings; a slab is 1 m wide.

    `face` is a point (x, z) on its tension face, and `inwards` the way into it from there, if its bars run in the cut.
    """

    name: str
    key: str
    depth: float
    moment: float
    shear: float
    width: float = 1.0
    is_round: bool = False
    face: Array | None = None
    inwards: Array | None = None


def check_slice(outcome: Outcome, part: WallPart, body: Body, one: Slice, is_seismic: bool) -> None:
    given, factor = outcome.given, outcome.demand.member_factor
    before = outcome.forces.get(part, (0.0, 0.0))
    outcome.forces[part] = max(before[0], factor * abs(one.moment)), max(before[1], factor * abs(one.shear))
    dead = given.dead.get(body.id)
    if dead is None or dead.material != "concrete" or dead.material_assumed:
        outcome.checks[part].append(
            unchecked("material", "It bends, and is not known to be of reinforced concrete. Set override.material.")
        )
        return
    stated = next(
        filter(None, (given.context.model.elements[b.id].override.wall_bars for b in (body, *given.wall.parts))),
        WallBars(),
    )
    layer = _stated(stated, one.key)
    grade: str | None = stated.grade
    if layer is None and one.face is not None and one.inwards is not None:
        layer, grade = _modelled(outcome, one.face, one.inwards, one.depth)

    if layer and layer.inset > 1e3 * one.depth - layer.diameter / 2:
        raise InputError(
            f"override.wall_bars: a cover of {stated.cover:g} mm leaves no room for the bars of "
            f"{given.context.model.elements[body.id].name!r} (#{body.id}), which is {1e3 * one.depth:.0f} mm thick."
        )

    def checks(made_of: Materials) -> Iterator[Check]:
        for check in _sections(made_of, one, layer, stated, factor, is_seismic):
            yield replace(check, name=f"{one.name}, {check.name}")
        yield at_least("concrete grade", made_of.grade, 25, "9.3, 12.3, 13.3", "")

    outcome.checks[part] += with_materials(given.context, dead.grade, (grade, grade), layer is not None, checks)
    if layer and not is_seismic:
        outcome.checks[part].append(
            at_least("cover", layer.cover, 50 if part is WallPart.PILE else _COVERS[one.key], "12.3, 13.3")
        )
    if layer and one.key in ("stem", "toe", "heel") and outcome.form in ("cantilever wall", "counterfort wall"):
        outcome.checks[part].append(at_least("bar diameter", layer.diameter, 12, "12.3"))
        outcome.checks[part].append(at_most("bar spacing", 1e3 * pi / 4 * layer.diameter**2 / layer.area, 250, "12.3"))


def _stated(bars: WallBars, key: str) -> Layer | None:
    if not (text := getattr(bars, key)):
        return None
    return Layer(area_of(text), bars.cover + diameter_of(text) / 2, diameter_of(text))


def _beside(given: Given, cut: Cut) -> tuple[Pieces, float, float]:
    """The modelled bars near a section, in its x, the distance aside and z; and the stretch of wall that counts."""
    along = across(cut.way)
    axes, origin = np.array([[*cut.way, 0], [*along, 0], [0, 0, 1]]), np.r_[cut.origin, 0]
    plan = shapely.GeometryCollection([body.hull for body in cut.pieces])
    low, high = np.clip(np.array(extent(plan, along)) - cut.origin @ along, -_STANDING, _STANDING).tolist()
    bars = given.bars.near(*cut.pieces).moved(lambda points: (points - origin) @ axes.T)
    aside = bars.ends[:, :, 1].mean(axis=1)
    return bars[(aside > low) & (aside < high)], low, high


def bar_pattern(given: Given, cut: Cut) -> list[tuple[object, ...]]:
    """The same for two sections whose modelled bars are the same, wherever a section falls between them."""
    if not given.context.model.bars:
        return []
    bars, low, high = _beside(given, cut)
    bars, places = bars[np.ptp(bars.ends[:, :, 1], axis=1) < _STANDING], defaultdict(list)
    for ends, diameter, grade in zip(bars.ends, bars.diameters, bars.grades, strict=True):
        places[*(np.round(ends[:, ::2], 2) + 0.0).ravel().tolist(), diameter, grade].append(ends[:, 1].mean())
    return sorted((*key, round(widest_pitch(np.array(own), low, high)[1], 2)) for key, own in places.items())


def _modelled(outcome: Outcome, face: Array, inwards: Array, depth: float) -> tuple[Layer | None, str | None]:
    """The bars that cross the section in its nearer third, per metre at their widest spacing."""
    near, low, high = _beside(outcome.given, outcome.placed.cut)
    bars = near.cut(np.insert(face, 1, 0), np.insert(across(inwards), 1, 0)).without_laps()
    insets = (bars.points[:, ::2] - face) @ inwards
    own = (insets > 0) & (insets < depth / 3)
    count, pitch = widest_pitch(bars.points[own, 1], low, high)
    if count < 2:
        return None, None
    return layer_of(bars.diameters[own], 1e3 * insets[own], count * pitch), weakest(bars.grades[own])


def _sections(
    made_of: Materials, one: Slice, layer: Layer | None, stated: WallBars, factor: float, is_seismic: bool
) -> Iterator[Check]:
    moment, shear, depth = 1e6 * factor * abs(one.moment), 1e3 * factor * abs(one.shear), 1e3 * one.depth
    inset = layer.inset if layer else min(stated.cover + 10, depth / 3)
    # A circle takes shear as a rectangle of 1.76·r by 1.6·r.
    width, effective = (0.88 * depth, 0.8 * depth) if one.is_round else (1e3 * one.width, depth - inset)
    if layer is None:
        reason = f"No bars are given; the steel required is listed. Set override.wall_bars.{one.key}."
        needed = (
            circle_steel(made_of, depth, inset, moment)
            if one.is_round
            else flexure.steel_required(made_of, width, depth, inset, moment)[0]
        )
        yield unchecked("bending", reason, needed)
    else:
        held = (
            circle_resistance(made_of, depth, inset, layer.area)
            if one.is_round
            else flexure.moment_resistance(made_of, width, depth, layer, None)
        )
        yield rated("bending", moment / held.value, made_of.traced, replace(held, inputs={**held.inputs, "M": moment}))
        if one.key != "ribs" and moment > 0.2 * held.value:
            least = flexure.least_steel(made_of, width, depth)
            yield rated("least steel", least.value / layer.area, least)
        if one.moment and not is_seismic and not one.is_round:
            limit = rule("cracks").trace("wlim", rule("cracks")["air" if one.key == "face" else "soil"], "mm")
            crack = flexure.crack_width(made_of, width, depth, layer, 1e6 * abs(one.moment))
            yield rated("cracks", crack.value / limit.value, crack, limit)
    if one.key != "ribs":
        yield flexure.slab_shear(made_of, effective, shear)
        return
    yield flexure.shear_limit(made_of, width, effective, shear)
    links = _stated(stated, "stirrups")
    needed = flexure.stirrups_required(made_of, width, effective, shear, 0.7)
    if links or not needed.value:
        yield flexure.shear_with_stirrups(made_of, width, effective, shear, 2 * links.area / 1e3 if links else 0.0, 0.7)
    else:
        yield unchecked(
            "shear", "No bars are given; the steel required is listed. Set override.wall_bars.stirrups.", needed
        )
