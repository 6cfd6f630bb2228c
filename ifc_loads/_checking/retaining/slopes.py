"""The stability of a slope, and of a wall together with its ground (chapters 5 and 14)."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ifc_loads_checks import Check, limited, rated, unchecked
from ifc_loads_checks.gb50330 import blocks
from ifc_loads_checks.gb50330.circles import Structure, critical_circle
from ifc_loads_checks.gb50330.ground import Ground
from ifc_loads_checks.gb50330.rules import Demand, rule, step
from ifc_loads_geometry.planar import Array
from ifc_loads_tables import Traced

from ..._errors import InputError
from ..._result import SlipLine
from ..._settings.retaining import SlipSurface
from ..._settings.soil import Plane
from .outcome import Outcome

Slip = tuple[str, tuple[Traced, ...], Array]  # the method, steps that end in Fs, and the surface
_DOUBTFUL = 0.2  # mθ
_ROOM = 2.0  # heights of a wall that a circle needs to each side of it


def required(demand: Demand, is_seismic: bool) -> Traced:
    source = rule("stability")
    return source.trace(
        "Fst", demand.of(source["seismic" if is_seismic else demand.life]), "", "", **{"class": demand.safety_class}
    )


def judged(slip: Slip, demand: Demand, is_seismic: bool) -> tuple[Check, SlipLine]:
    (method, steps, points), limit = slip, required(demand, is_seismic)
    name = method + ", with earthquake" * is_seismic
    line = SlipLine(name, steps[-1].value, limit.value, tuple(map(tuple, points.round(3).tolist())))
    return rated(name, limit.value / max(steps[-1].value, 1e-6), *steps, limit), line


def circular(ground: Ground, quake: float, structure: Structure | None = None) -> Iterator[Slip]:
    if circle := critical_circle(ground, quake, structure):
        inputs = {"xc": circle.centre[0], "zc": circle.centre[1], "R": circle.radius, "mθ": circle.least_m, "αw": quake}
        found = step("Fs", min(circle.factor, blocks.STABLE), "", "A.0.1", "simplified Bishop", **inputs)
        yield "circular slip", (replace(found, verified=circle.least_m >= _DOUBTFUL),), circle.points()


def planar(ground: Ground, quake: float, joints: tuple[Plane, ...]) -> Iterator[Slip]:
    """Through the soil at any dip, and along each joint."""
    tries = [
        ("planar slip", None, None),
        *(("slip on a joint", np.array([one.dip]), (one.cohesion, one.friction_angle)) for one in joints),
    ]
    for name, dips, strength in tries:
        if found := blocks.critical_plane(ground, quake, dips, strength):
            run, rise = found[1][1] - found[1][0]
            yield (
                name,
                (step("Fs", found[0], "", "A.0.2", "R/T", θ=np.degrees(np.arctan2(rise, run)), αw=quake),),
                found[1],
            )


def _blocks(ground: Ground, stated: SlipSurface, start: float) -> tuple[Array, list[blocks.Block]]:
    points = np.array(stated.points) + np.array([start, 0])
    x = np.linspace(points[0, 0], points[-1, 0], 50)
    cover = ground.level(x) - np.interp(x, *points.T)
    if cover.min() < -0.5 or cover.max() < 0.1:
        raise InputError(
            f"slip_surface does not lie under the ground, which is at z = {ground.level(x[0]):.2f} and "
            f"{ground.level(x[-1]):.2f} m over its ends."
        )
    strength = None if stated.friction_angle is None else (stated.cohesion, stated.friction_angle)
    return points, blocks.with_crack_water(blocks.blocks_over(ground, points, strength), stated.crack_water)


def on_surface(ground: Ground, stated: SlipSurface, demand: Demand, is_seismic: bool) -> Slip:
    (points, found), quake = _blocks(ground, stated, 0.0), demand.shaking(is_seismic)
    if len(found) == 1:
        factor = blocks.planar_factor(found[0], quake)
        return (
            "slip on the given surface",
            (step("Fs", factor, "", "A.0.2", "R/T", G=found[0].weight, hw=stated.crack_water),),
            points,
        )
    thrust = _thrust(found, demand, is_seismic)
    return (
        "slip on the given surface",
        (thrust, step("Fs", blocks.broken_factor(found, quake), "", "A.0.3", "Pn = 0", n=len(found))),
        points,
    )


def _thrust(found: list[blocks.Block], demand: Demand, is_seismic: bool) -> Traced:
    factor = required(demand, is_seismic).value
    value = max(blocks.thrusts(found, factor, demand.shaking(is_seismic))[-1], 0)
    return step("Pn", value, "kN/m", "A.0.3", "design landslide thrust", Fst=factor)


def loaded(outcome: Outcome) -> Ground:
    """With the uniform surcharge, which the pressures take apart. A terrain that ends near the wall goes on level."""
    placed, surface = outcome.placed, outcome.placed.ground.surface
    left, bottom, right, top = placed.cut.outline.bounds
    first, last = left - _ROOM * (top - bottom), right + _ROOM * (top - bottom)
    before = [(first, surface[0, 1])] if first < surface[0, 0] else []
    after = [(last, surface[-1, 1])] if last > surface[-1, 0] else []
    surface = np.array([*before, *surface, *after])
    strip = float(placed.crest[0]), float(surface[-1, 0]), placed.stated.surcharge or 0.0
    return replace(placed.ground, surface=surface, strips=(*placed.ground.strips, strip))


def landslide_thrust(outcome: Outcome, is_seismic: bool) -> float:
    """The horizontal part of what the ground over a given surface puts on the wall; x runs from the wall's back."""
    placed = outcome.placed
    if placed.stated.slip_surface is None:
        return 0.0
    points, found = _blocks(loaded(outcome), placed.stated.slip_surface, placed.cut.faces_at(placed.front)[1])
    thrust = _thrust(found, outcome.demand, is_seismic)
    outcome.steps.append(thrust)
    if not is_seismic:
        outcome.slips.append(
            SlipLine(
                "design landslide thrust",
                blocks.broken_factor(found, 0.0),
                thrust.inputs["Fst"],
                tuple(map(tuple, points.tolist())),
            )
        )
    return thrust.value * float(np.cos(found[-1].dip))


def check_scope(height: float, in_rock: bool) -> Iterator[Check]:
    if height > (limit := rule("scope")["rock" if in_rock else "soil"]):
        yield unchecked(
            "slope height", f"GB 50330 covers such slopes up to {limit} m. A higher one needs a special design."
        )


def check_ratio(ground: Ground, kind: str) -> Iterator[Check]:
    """Of the steepest stretch that rises 2 m, against the range for the slope's whole height."""
    height, source = float(np.ptp(ground.surface[:, 1])), rule("ratios")
    row = next((row for row in source[kind] if height <= row[0]), None)
    if row is None:
        return
    z = np.maximum.accumulate(ground.surface[:, 1])
    x = np.linspace(ground.surface[0, 0], ground.surface[-1, 0], 2000)
    rising, rise = np.interp(x, ground.surface[:, 0], z), min(2.0, height / 2)
    ends = np.interp(rising + rise, rising + 1e-9 * np.arange(len(x)), x, right=np.inf)
    ratio = float((ends - x).min() / rise)
    for limit, advisory in ((row[1], False), (row[2], True)):
        yield limited(
            "slope ratio", ratio >= limit - 0.01, source.trace("n", ratio, "", "1 : n", limit=limit), advisory
        )
