"""A pole or a shaft as a stack of level cuts."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
import shapely
from shapely.affinity import translate

from ..bodies import Body
from ..planar import Array, pieces
from ..scene import Scene
from ..structure.sections import second_moments
from .records import Ring, Shaft

_ELEMENTS = 40
_MOST_SIDES = 18  # a ring of more is a meshed circle
_FLANGES = 0.3  # m between two lengths of a shaft
_PLAN = np.eye(3)[:2]


def find_shaft(bodies: Sequence[Body]) -> Shaft | None:
    """Of solids round one axis, the outer is the shaft and the inner its lining."""
    upright = [b for b in bodies if b.mesh.closed and b.height > max(0.8, 0.2 * b.hull.area**0.5) and _is_compact(b)]
    if not upright:
        return None
    main = max(upright, key=lambda body: round(body.height**2 * body.hull.area**0.5, 3))
    stack = [b for b in upright if b.hull.centroid.distance(main.hull.centroid) < 0.1 * b.hull.area**0.5]
    scenes = {body: Scene([body.mesh.triangles]) for body in stack}
    centre, levels, owners, feet, middles = np.array(main.hull.centroid.coords[0]), list[float](), [], [], []
    for low, high in pairwise(_levels(stack)):
        cuts = {b: _ring(scenes[b], centre, (low + high) / 2) for b in stack if b.bottom < (low + high) / 2 < b.top}
        rings = {body: ring for body, ring in cuts.items() if ring}
        if not rings:
            continue
        if levels and low - levels[-1] > _FLANGES:
            break
        body = max(rings, key=lambda body: rings[body].diameter)
        levels += [high] if levels else [low, high]
        owners.append(body)
        middles.append(rings[body])
        feet.append(_ring(scenes[body], centre, max(low, body.bottom) + 0.002) or rings[body])
    if len(owners) <= 3:
        return None
    whole = [ring for ring in middles if ring.is_whole]
    return Shaft(centre, np.array(levels), tuple(owners), _with_sides(feet, whole), _with_sides(middles, whole))


def _with_sides(rings: Sequence[Ring], whole: Sequence[Ring]) -> tuple[Ring, ...]:
    """An opening flattens the outline, so a ring that has one takes the sides of the nearest whole ring."""
    return tuple(
        ring
        if ring.is_whole or not whole
        else replace(ring, sides=min(whole, key=lambda one: abs(one.level - ring.level)).sides)
        for ring in rings
    )


def _is_compact(body: Body) -> bool:
    """As wide one way as the other."""
    return bool(body.hull.area > 0.6 * np.pi * shapely.minimum_bounding_radius(body.hull) ** 2)


def _levels(stack: Sequence[Body]) -> Array:
    """Even steps, and every level at which a solid has a ledge, so that no opening or step in the wall is missed."""
    marks = [z for body in stack for z in (body.bottom, body.top)]
    for mesh in (body.mesh for body in stack):
        marks += np.unique(np.round(mesh.triangles[np.abs(mesh.normals[:, 2]) > 0.7, 0, 2], 2)).tolist()
    low, high = min(body.bottom for body in stack), max(body.top for body in stack)
    kept = [low]
    for z in sorted(marks):
        if min(z - kept[-1], high - z) > 0.1:
            kept.append(z)
    steps = [
        np.linspace(a, b, int(np.ceil((b - a) * _ELEMENTS / (high - low) - 1e-6)) + 1)
        for a, b in pairwise([*kept, high])
    ]
    return np.r_[low, np.concatenate([step[1:] for step in steps])]


def _ring(scene: Scene, centre: Array, z: float) -> Ring | None:
    cut = scene.material(np.r_[centre, z], _PLAN)
    if cut.is_empty:
        return None
    parts, hull = pieces(cut, 0), cut.convex_hull
    outer = float(shapely.minimum_bounding_radius(hull))
    is_tube = len(parts) == 1 and len(parts[0].interiors) == 1
    is_whole = (is_tube and shapely.Polygon(parts[0].exterior).area > 0.97 * hull.area) or cut.area > 0.97 * hull.area
    # Of a regular polygon, from how much of its circle it fills; triangles of a mesh add corners but no area.
    sides = round(float(np.sqrt(2 * np.pi**2 / 3 / max(1 - hull.area / (np.pi * outer**2), 1e-6))))
    if is_whole and sides > _MOST_SIDES:
        inner = outer * np.sqrt(max(1 - cut.area / hull.area, 0))
        inertia = np.pi * (outer**4 - inner**4) / 4
        return Ring(z, 2 * outer, outer - inner, np.pi * (outer**2 - inner**2), inertia, inertia / outer, 0, True)
    centred = translate(cut, -cut.centroid.x, -cut.centroid.y)
    deep, wide, product = second_moments(centred)
    least = float((deep + wide) / 2 - np.hypot((deep - wide) / 2, product))
    modulus = least / float(np.linalg.norm(shapely.get_coordinates(centred), axis=1).max())
    wall = 2 * cut.area / cut.length
    return Ring(z, 2 * outer, wall, cut.area, least, modulus, sides * (sides <= _MOST_SIDES), bool(is_whole))
