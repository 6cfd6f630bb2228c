"""The reinforced sections of a wall, by GB 50010."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import pi

import numpy as np

from ifc_loads_checks import Check, rated, unchecked
from ifc_loads_checks.gb50010 import flexure
from ifc_loads_checks.gb50010.circles import circle_resistance, circle_steel
from ifc_loads_checks.gb50010.flexure import Layer
from ifc_loads_checks.gb50010.materials import Materials
from ifc_loads_checks.gb50330.rules import at_least, at_most, rule
from ifc_loads_geometry import Body
from ifc_loads_geometry.planar import Array, across
from ifc_loads_geometry.retaining import WallPart

from ..._settings.bars import parse_bars
from ..._settings.retaining import WallBars
from ..concrete import with_materials
from .outcome import Outcome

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
    counts, sizes = np.array(parse_bars(text)).T
    diameter = float(counts @ sizes**2 / (counts @ sizes))
    return Layer(float(pi / 4 * counts @ sizes**2), bars.cover + diameter / 2, diameter)


def _modelled(outcome: Outcome, face: Array, inwards: Array, depth: float) -> tuple[Layer | None, str | None]:
    """The bars that cross the section in its nearer third, per metre at their widest spacing."""
    index, cut = outcome.given.bars, outcome.placed.cut
    ends = np.stack([cut.x(index.segments), index.segments[..., 2]], axis=-1) - face
    along = ends @ across(inwards)
    aside = (index.segments[:, :, :2].mean(axis=1) - cut.origin) @ across(cut.way)
    crossing = ((along[:, 0] > 0) != (along[:, 1] > 0)) & (np.abs(aside) < _STANDING)
    shares = np.divide(along[:, 0], along[:, 0] - along[:, 1], out=np.zeros(len(along)), where=crossing)
    inset = (ends[:, 0] + shares[:, None] * (ends[:, 1] - ends[:, 0])) @ inwards
    own = (
        crossing
        & (inset > 0)
        & (inset < depth / 3)
        & (np.abs(np.diff(along)[:, 0]) > 2 * np.abs(np.diff(ends @ inwards)[:, 0]))
    )
    places = np.unique(np.round(aside[own], 2))
    if len(places) < 2:
        return None, None
    sizes = index.diameters[own]
    area = float(pi / 4 * sizes @ sizes / (len(places) * np.diff(places).max()))
    return Layer(area, 1e3 * float(inset[own].mean()), float(sizes.mean())), min(
        index.grades[own], key=lambda name: name[3:]
    ) or None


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
