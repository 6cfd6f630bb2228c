"""Sets terrain, trees and markers aside, and sorts the rest into separate buildings."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from .bodies import Body, Form, Kind, Role
from .enclosure import Enclosure
from .ground import Ground
from .nearness import near_bodies
from .planar import Region, closed, filled, groups, grown, is_wider, labels, opened, pieces, union
from .scene import UP, Scene
from .tolerances import HEADROOM, NOISE

_TOUCH = 0.3
_LEAST_BUILDING = 3.0  # m2
_TALLEST_GARDEN_WALL = 2.45
_FARTHEST = 150.0


@dataclass(frozen=True)
class Plot:
    """The plan of what stands up as one building, with every body that is nearer to it than to another."""

    plan: Region
    bodies: tuple[Body, ...]


def set_aside(bodies: Sequence[Body]) -> tuple[list[Body], list[Body]]:
    """The terrain, and the bodies that may be part of a structure."""
    terrain = [body for body in bodies if body.kind is Kind.TERRAIN and body.role in (None, Role.SITE)]
    kept = [
        replace(body, kind=Kind.UNKNOWN) if body.kind in (Kind.TERRAIN, Kind.SCENERY) else body
        for body in bodies
        if body.role is not Role.SITE and (body.role or body.kind not in (Kind.TERRAIN, Kind.SCENERY))
    ]
    kept = [body for body in kept if not _is_foliage(body)]
    named = [body for body in kept if not _is_anonymous(body)]
    if not named:
        return terrain, kept
    outline = shapely.GeometryCollection([body.hull for body in named]).convex_hull
    top = max(body.top for body in named)
    land = [body for body in kept if _is_anonymous(body) and _is_land(body, outline, top)]
    return terrain + land, _without_strays([body for body in kept if body not in land])


def _is_anonymous(body: Body) -> bool:
    return body.kind is Kind.UNKNOWN and body.role is None


def _is_foliage(body: Body) -> bool:
    """Leaves: many loose faces that point every way."""
    mesh = body.mesh
    if not _is_anonymous(body) or mesh.closed or len(mesh.faces) < 60:
        return False
    shells = labels(len(mesh.vertices), mesh.faces[:, :2].ravel(), mesh.faces[:, 1:].ravel()).max() + 1
    rising = np.abs(mesh.normals[:, 2])
    square = mesh.areas @ ((rising < 0.02) | (rising > 0.999)) / mesh.areas.sum()
    spread = np.linalg.eigvalsh((mesh.normals.T * mesh.areas) @ mesh.normals)[0] / mesh.areas.sum()
    return bool(shells > 20 and square < 0.3 and spread > 0.15)


def _is_land(body: Body, outline: Region, top: float) -> bool:
    """A proxy that spreads far beyond the building, and lies under its top."""
    if body.hull.area < 2 * outline.area or body.hull.intersection(outline).area < 0.9 * outline.area:
        return False
    around = shapely.get_coordinates(grown(outline, 2.0))
    above = np.column_stack([around, np.full(len(around), body.top + 1)])
    surface = body.top + 1 - Scene([body.mesh.triangles]).cast(above, -UP)[0]
    return bool(np.median(surface) < top - HEADROOM)


def clusters(bodies: Sequence[Body], gap: float) -> list[list[Body]]:
    """Groups of bodies that come within a gap of each other."""
    if not bodies:
        return []
    first, second = near_bodies(bodies, gap + NOISE, gap + NOISE)
    return [[bodies[n] for n in group] for group in groups(labels(len(bodies), first, second))]


def _without_strays(bodies: Sequence[Body]) -> list[Body]:
    """Drops clusters of proxies that touch no named element and are not a roof on supports themselves."""
    kept: list[Body] = []
    for cluster in clusters(bodies, _TOUCH):
        lowest = min(body.bottom for body in cluster)
        roofed = len(cluster) > 2 and any(
            body.form is Form.DECK and body.hull.area > 10 and body.top > lowest + 2 for body in cluster
        )
        if roofed or not all(map(_is_anonymous, cluster)):
            kept += cluster
    return sorted(kept, key=lambda body: body.id)


def find_plots(bodies: Sequence[Body], ground: Ground) -> list[Plot]:
    """Roofs, floors and beams overhead make a building; walls do only where they enclose and nothing is overhead."""
    centres = shapely.get_coordinates(shapely.centroid([body.hull for body in bodies]))
    grades = ground.at(centres)
    standing = [
        (body, grade)
        for body, grade in zip(bodies, grades, strict=True)
        if (body.top > grade + HEADROOM + NOISE and body.kind is not Kind.RAILING)
        or body.role in (Role.ROOF, Role.CANOPY)
    ]
    decks = [b.plan if b.hull.area > 10 else b.hull for b, _ in standing if b.form is Form.DECK or _is_block(b)]
    beams = [
        b.hull for b, _ in standing if b.form is Form.BAR and b.kind in (Kind.BEAM, Kind.MEMBER) and b.sizes[0] > 1
    ]
    overhead = _sizeable(filled(closed(union(decks + beams), 2 * _TOUCH)))
    cover = union(overhead)
    walls = [(body, grade) for body, grade in standing if body.form is Form.UPRIGHT]
    tall = [(body, grade) for body, grade in walls if body.top > grade + _TALLEST_GARDEN_WALL]
    if any(body.hull.difference(cover).area > 0.9 * body.hull.area for body, _ in tall):
        level = float(np.median([grade for _, grade in tall])) + HEADROOM - 0.1
        rooms = _sizeable(opened(Enclosure([body.mesh.triangles for body, _ in tall], None).at(level), 1.5))
        # A wall around roofed buildings is a garden wall.
        overhead += [room for room in rooms if not any(room.buffer(-1).contains(other) for other in overhead)]
    plans = sorted(pieces(filled(closed(union(overhead), 2 * _TOUCH))), key=lambda plan: -round(plan.area, 2))
    # Walls or beams that enclose nothing still mark out a building, as cross walls do.
    plans = plans or _sizeable(shapely.GeometryCollection([b.hull for b, _ in walls] + beams).convex_hull)
    if not plans:
        return []
    found, nearest = shapely.STRtree(plans).query_nearest(shapely.points(centres), _FARTHEST, all_matches=False)
    return [Plot(plan, tuple(bodies[i] for i in found[nearest == number])) for number, plan in enumerate(plans)]


def _is_block(body: Body) -> bool:
    """A whole building or tank drawn as one solid."""
    return body.form is Form.UPRIGHT and body.sizes[2] > 2 and body.mesh.volume > 0.5 * body.hull.area * body.height


def _sizeable(region: Region) -> list[Region]:
    return [part for part in pieces(region) if part.area >= _LEAST_BUILDING and is_wider(part, 1.0)]
