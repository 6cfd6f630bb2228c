"""Columns and piles, and the concrete under a bearing."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import hypot

import numpy as np
import shapely

from ifc_loads_checks import Check, rated, unchecked
from ifc_loads_checks.gb50010.beams import NO_BARS
from ifc_loads_checks.jtg3362 import columns, cracking, detailing, local
from ifc_loads_checks.jtg3362.columns import Column
from ifc_loads_checks.jtg3362.materials import bar_steel
from ifc_loads_geometry import Body
from ifc_loads_geometry.bridge import Seat
from ifc_loads_geometry.bridge.posts import Post, sides_of
from ifc_loads_geometry.planar import across
from ifc_loads_tables import Traced

from ..._analysis.bridge.effects import Effects
from .beams import FORCE, MOMENT
from .cages import ColumnBars
from .parts import Materials, Parts, resolved

_FREE_TOP = 2.0  # l0/l of a column that is fixed at its foot, Appendix E


def check_column(
    parts: Parts, body: Body, post: Post, effects: Effects, length: float | None, gaps: Sequence[Check]
) -> list[Check]:
    """`effects` are by (end, 3): N and the moments along and across. The worst of each are taken to act together.

    `length` is the free height, or None for a pile, which the ground holds.
    """
    axes = np.array([[0, 0, 1], [*post.axis, 0], [*across(post.axis), 0]])
    override, half = parts.element(body).override, np.array(post.sizes) / 2
    cage = parts.cage([body], lambda points: (points - [*post.centre, 0]) @ axes.T, override.bars)
    outline = shapely.Point(0, 0).buffer(half[0], 32) if post.is_round else shapely.box(*-half, *half)
    bars = cage.column(post.bottom + (0.3 if length else 0.9) * (post.top - post.bottom), outline, post.is_round)
    made_of, missing = parts.made_of([body], cage)
    effective = 1e3 * (override.unbraced_length or _FREE_TOP * (length or 0))
    design = effects.ultimate(parts.importance)
    moments = [_largest(parts, effects, design, axis) for axis in (1, 2)]
    forces = [_largest(parts, effects, design, 0, side) for side in (1, 0)]

    def checks_with(pair: tuple[Column, Column]) -> list[Check]:
        return [check for force in forces for check in _strength(pair, force, moments)]

    if bars is None:

        def with_steel(total: float) -> tuple[Column, Column]:
            return _columns(post, made_of, effective, total, (total / 4, total / 4), 65.0)

        needed = columns.steel_required(
            lambda total: with_steel(total)[0],
            lambda one: max(c.utilisation or 0 for c in checks_with(with_steel(one.total))),
        )
        most = max(checks_with(with_steel(0.05 * with_steel(0)[0].area)), key=lambda check: check.utilisation or 0)
        checks = [
            unchecked("compression", NO_BARS, forces[0], *moments, made_of.traced, needed),
            replace(most, name="column section limit"),
        ]
    else:
        pair = _columns(post, made_of, effective, bars.total, bars.faces, bars.row.inset)
        checks = [*checks_with(pair), *_details(parts, pair, bars, made_of, effects, length is None)]
    return resolved(checks, [*missing, *gaps])


def _columns(
    post: Post, made_of: Materials, length: float, total: float, faces: tuple[float, float], inset: float
) -> tuple[Column, Column]:
    """Bent along, and bent across."""
    along, wide = (1e3 * size for size in post.sizes)
    first, second = (
        Column(depth, None if post.is_round else width, length, made_of.concrete, made_of.steel, total, face, inset)
        for depth, width, face in ((along, wide, faces[0]), (wide, along, faces[1]))
    )
    return first, second


def _largest(parts: Parts, effects: Effects, design: np.ndarray, column: int, side: int | None = None) -> Traced:
    sides = (0, 1) if side is None else (side,)
    end, side = max(
        ((end, one) for end in range(len(design)) for one in sides),
        key=lambda at: design[at[0], column, at[1]] * (2 * at[1] - 1),
    )
    symbol, unit = (("Nd", "kN"), ("Mxd", "kN·m"), ("Myd", "kN·m"))[column]
    return parts.design(symbol, unit, effects[end, column], side, design[end, column, side])


def _strength(pair: tuple[Column, Column], axial: Traced, moments: Sequence[Traced]) -> Iterator[Check]:
    force, bending = FORCE * axial.value, [MOMENT * abs(one.value) for one in moments]
    cases = [(pair[0], hypot(*bending))] if pair[0].width is None else list(zip(pair, bending, strict=True))
    if force <= 0:
        arm = float(np.linalg.norm([moment / columns.bending_resistance(one) for one, moment in cases])) / max(
            -force, 1
        )
        strength = columns.tension_resistance(pair[0], arm)
        yield rated("tension", max(-force, 1) / strength.value, axial, *moments, strength)
        return
    if (phi := columns.stability(pair[0])) is None:
        yield unchecked("compression", "It is more slender than Table 5.3.1 of JTG 3362 goes.")
        return
    straight = columns.axial_resistance(pair[0], phi)
    yield rated("compression", force / straight.value, axial, straight)
    offsets = [columns.magnified_eccentricity(one, force, moment) for one, moment in cases]
    strengths = [
        columns.eccentric_resistance(one, offset.value) for (one, _), offset in zip(cases, offsets, strict=True)
    ]
    strengths += [columns.biaxial_resistance(pair[0], *strengths)] if len(strengths) > 1 else []
    yield rated("eccentric compression", force / max(strengths[-1].value, 1), axial, *moments, *offsets, *strengths)


def _details(
    parts: Parts, pair: tuple[Column, Column], bars: ColumnBars, made_of: Materials, effects: Effects, is_pile: bool
) -> Iterator[Check]:
    group: detailing.Group = "foundation" if is_pile else "pier"
    links, frequent = made_of.links(bars.stirrups), effects.frequent()
    yield from detailing.cover(bars.row, links, group, parts.exposure)
    yield detailing.least_grade(made_of.concrete, group, parts.exposure, not made_of.steel.is_plain, False)
    if is_pile:
        return
    yield from detailing.column_bars(pair[0], bars.row, links)
    if not links:
        yield unchecked("stirrups", "No stirrups are given. Model them, or set override.bars.")
    if pair[0].width is None and bars.count < 8:
        yield unchecked("section", "A round column with fewer than 8 bars is not covered.")
    force, bending = FORCE * frequent[:, 0, 0].min(), MOMENT * np.abs(frequent[:, 1:]).max(axis=(0, 2))
    for column, moment in (
        [(pair[0], float(np.hypot(*bending)))] if pair[0].width is None else zip(pair, bending, strict=True)
    ):
        if force > 0 and (width := cracking.column_cracks(column, bars.row, force, moment, 1.0, parts.exposure.wider)):
            yield cracking.crack_check(width, parts.exposure)


def local_bearing(parts: Parts, body: Body, seat: Seat, design: Traced) -> Check:
    """Of the concrete under a bearing, taken as large as the bearing alone where a plinth lies between."""
    assert seat.body
    top = body.mesh.vertices[body.mesh.vertices[:, 2] > min(body.top, seat.body.bottom) - 0.6, :2]
    plan = shapely.MultiPoint(top).convex_hull
    plan = plan if plan.area else body.hull
    _, sizes = sides_of(seat.body.hull)
    scale = 1e3 * (seat.body.hull.area / (sizes[0] * sizes[1])) ** 0.5
    margin = 1e3 * plan.exterior.distance(seat.body.hull) * plan.contains(seat.body.hull)
    confining = (parts.element(body).override.confinement or 0) / 100 * bar_steel("HPB300").fd
    strength = local.bearing_resistance(
        parts.concrete([body]), (scale * sizes[0], scale * sizes[1]), (margin, margin), confining
    )
    return rated("local bearing", FORCE * design.value / strength.value, design, strength)
