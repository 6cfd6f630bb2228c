"""Recognises one building, from the top down: sky, roofs, walls, floors."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

import numpy as np
import shapely

from . import covers as cover_rules
from .bodies import Body, Form, Kind, Role
from .enclosure import Enclosure
from .exposure import Exposure, split_free
from .facades import find_facades
from .faces import Face, as_box, plug, unfilled_openings, upright_faces
from .floors import Access, Platform, floor_finishes, is_deck, platforms, under_roofing
from .ground import Ground, GroundSource
from .mullions import find_mullions, may_be_mullion
from .planar import EMPTY, Array, Region, across, breadth, closed, filled, main_axis, opened, overlap, pieces, union
from .records import Building, Cover, Doubt, Screen
from .roofs import find_roofs
from .scene import Scene
from .sky import Facet, Skyline, sky_view, top_facets
from .slopes import find_sheets
from .tolerances import HEADROOM, WALL_DEPTH

_SKY_ROLES = (Role.ROOF, Role.CANOPY, Role.BALCONY)
_WINDLESS_ROLES = (Role.WALL, Role.FOUNDATION, Role.FINISH, Role.FITTING, Role.STAIR, Role.RAILING)
_TALLEST_PARAPET = 2.5


def recognise_building(bodies: Sequence[Body], footprint: Region, site: Ground) -> tuple[Building, set[Body]]:
    """The building, and the decks in it that are only finishes."""
    bodies = [as_box(body) if body.kind in (Kind.DOOR, Kind.WINDOW) else body for body in bodies]
    solids = [body for body in bodies if _shuts_out_weather(body)]
    scene = Scene([body.mesh.triangles for body in solids])
    skyline = _skyline(solids, scene)
    sheets = find_sheets([facet for facet in skyline.facets if _may_be_roof(facet.body)])
    faces = upright_faces([body for body in solids if _may_be_cladding(body)], scene)
    openings = unfilled_openings(faces, scene)
    plugs = [plug(opening) for opening in openings]
    decks = [body for body in bodies if is_deck(body)]

    ground, source = site.around(footprint)
    roofless = sum(s.plan.area for s in sheets if s.high > ground + HEADROOM) < 0.25 * footprint.area
    lid = footprint if roofless else EMPTY
    seals = plugs + _lid(footprint, solids) if roofless else plugs
    plugged = Scene([scene.triangles, *seals]) if seals else scene
    exposure = Exposure(plugged if roofless else scene, plugged)
    outdoor = exposure.outdoor_parts([f for f in faces if not _is_named(f)])
    ground, source = _lowered_to_doors(ground, source, outdoor)

    overhead = [sheet for sheet in sheets if cover_rules.is_overhead(sheet, ground, decks)]
    holes = [sheet for sheet in sheets if cover_rules.is_under_hole(sheet, overhead)]
    roofs = find_roofs([sheet for sheet in overhead if sheet not in holes], skyline)
    enclosure = Enclosure([b.mesh.triangles for b in solids if _may_enclose(b)] + plugs, skyline, lid)
    enclosed = [cover_rules.enclosed_under(roof, enclosure, ground) for roof in roofs]
    clad = bool(roofs) and cover_rules.is_clad(roofs, enclosed)

    backed, free = _sorted_faces(outdoor, faces, footprint, ground)
    access = Access(bodies, openings, free)
    layers = under_roofing(decks, roofs)
    on_top = _plans_by_body([facet for roof in roofs for facet in roof.facets])
    level = [deck for deck in decks if deck.is_level_deck or deck.role]
    finishes = floor_finishes([deck for deck in level if deck not in on_top])
    floors = [
        platform
        for deck in level
        if deck not in finishes and _may_be_floor(deck, ground)
        for platform in platforms(
            deck, union([on_top.get(deck, EMPTY), layers.get(deck, EMPTY)]), enclosure if clad else None, exposure,
            access, ground,
        )
    ]  # fmt: skip
    indoor_decks = {p.body for p in floors if p.role is Role.FLOOR and p.plan.area > 0.5 * p.body.plan.area}
    covers = cover_rules.situate(roofs, enclosed, ground, access, indoor_decks)
    facades = find_facades(backed, openings, plugged)
    screens = [_screen(face, covers, footprint) for face in free]

    plan = _plan(covers, enclosed, footprint) if clad or roofs else footprint
    axis = main_axis(plan)
    main = [c.roof for c in covers if c.situation in ("enclosed", "open") and c.roof.plan.area > 0.02 * plan.area]
    highest = max(body.top for body in solids or bodies)
    doubts: dict[Doubt, tuple[int, ...]] = {}
    if roofless:
        doubts["no-roof"] = ()
    elif not clad:
        doubts["no-cladding"] = _ids(
            [facet for cover in covers if cover.situation == "open" for facet in cover.roof.facets]
        )
    if holes:
        doubts["roof-hole"] = _ids([facet for sheet in holes for facet in sheet.facets])
    if tall := [
        s.face for s in screens if s.kind == "parapet" and np.ptp(s.face.shape.bounds[1::2]) > _TALLEST_PARAPET
    ]:
        doubts["tall-parapet"] = _ids(tall)
    backing = union(layers.values())
    building = Building(
        bodies=tuple(bodies),
        plan=plan,
        axis=axis,
        plan_shape=_plan_shape(plan, axis),
        ground=ground,
        ground_source=source,
        top=highest if roofless or not main else max(roof.high for roof in main),
        eaves=highest if roofless or not main else max(roof.eaves for roof in main),
        covers=tuple(covers),
        facades=tuple(facades),
        screens=tuple(screens),
        mullions=tuple(find_mullions(bodies, facades)),
        platforms=(*floors, *(Platform(b, b.plan, b.top, Role.STAIR) for b in bodies if _is_stair(b))),
        under_roofing=layers,
        roofing=frozenset(b.id for b, p in on_top.items() if b not in layers and overlap(p, backing).area > p.area / 2),
        finished=frozenset(deck for below in finishes.values() for deck in below),
        doubts=doubts,
    )
    return building, set(finishes)


def _ids(parts: Sequence[Facet] | Sequence[Face]) -> tuple[int, ...]:
    return tuple(sorted({part.body.id for part in parts}))


def _shuts_out_weather(body: Body) -> bool:
    if body.role:
        return body.role not in (Role.RAILING, Role.FITTING, Role.STAIR)
    return body.kind not in (Kind.RAILING, Kind.STAIR) and body.form is not Form.SMALL


def _may_be_roof(body: Body) -> bool:
    if body.role:
        return body.role in (*_SKY_ROLES, Role.BEAM, Role.FINISH)
    return body.kind is not Kind.FOUNDATION


def _may_be_cladding(body: Body) -> bool:
    if body.role in _WINDLESS_ROLES or may_be_mullion(body) or (body.kind is Kind.FOUNDATION and not body.role):
        return False
    return body.form is not Form.DECK or (body.height > 1.0 and not body.role and body.is_mass)


def _may_enclose(body: Body) -> bool:
    if body.form is Form.BAR:
        return abs(body.axes[0, 2]) > 0.9
    return not body.is_level_deck or (body.height > 1.0 and body.is_mass)


def _may_be_floor(deck: Body, ground: float) -> bool:
    """Pads and pile caps are thick for their size and no higher than the ground floor."""
    if deck.role:
        return deck.role in (Role.FLOOR, Role.BALCONY, Role.CANOPY)
    pad = deck.top < ground + 0.3 and (deck.sizes[0] < 12 * deck.height or deck.sizes[1] < 4 * deck.height)
    strip = deck.hull.area < 1.0 or (deck.kind is not Kind.SLAB and deck.sizes[1] < 0.45)
    return deck.kind is not Kind.FOUNDATION and not pad and not strip


def _is_stair(body: Body) -> bool:
    if body.role:
        return body.role is Role.STAIR
    return body.kind is Kind.STAIR and body.form is not Form.SMALL


def _skyline(solids: Sequence[Body], scene: Scene) -> Skyline:
    """What the user calls a roof is one, even where something stands over it."""
    facets = sky_view(solids, scene)
    seen = {facet.body for facet in facets if facet.plan.area > 0.1 * facet.body.hull.area}
    hidden = [body for body in solids if body.role is Role.ROOF and body not in seen]
    return Skyline(
        [facet for body in hidden for facet in top_facets(body)] + [f for f in facets if f.body not in hidden]
    )


def _lid(plan: Region, solids: Sequence[Body]) -> list[Array]:
    """Stands in for a roof that the model lacks, so that the rooms under it stay indoors."""
    triangles = shapely.get_parts(shapely.delaunay_triangles(plan.segmentize(1.0)))
    triangles = triangles[shapely.contains(plan, shapely.centroid(triangles))]
    corners = shapely.get_coordinates(triangles).reshape(-1, 4, 2)[:, :3]
    height = max((body.top for body in solids), default=0.0) + 0.01
    return [np.concatenate([corners, np.full((len(corners), 3, 1), height)], axis=2)]


def _is_named(face: Face) -> bool:
    return face.body.role is Role.PARAPET


def _lowered_to_doors(ground: float, source: GroundSource, outdoor: Sequence[Face]) -> tuple[float, GroundSource]:
    """A door to the outside well under the supposed ground shows that the ground is lower there."""
    sills = [face.body.bottom for face in outdoor if face.body.kind is Kind.DOOR]
    if source in ("storey", "geometry") and sills and min(sills) < ground - HEADROOM:
        return min(sills), "door"
    return ground, source


def _sorted_faces(
    outdoor: Sequence[Face], faces: Sequence[Face], footprint: Region, ground: float
) -> tuple[list[Face], list[Face]]:
    """Facade faces and faces that are free on both sides, above the ground and with the user's roles obeyed."""
    backed, free = split_free(outdoor)
    called_facade = {face.body for face in faces if face.body.role is Role.FACADE}
    found = {face.body for face in backed}
    free = [face for face in free if face.body not in called_facade - found] + [f for f in faces if _is_named(f)]
    centre = np.array(footprint.centroid.coords[0])
    for body in sorted(called_facade - found, key=lambda body: body.id):
        own = [face for face in faces if face.body is body]
        backed += [face for face in own if face.depth >= centre @ face.normal] or own
    free = [face for face in free if face.body.form is not Form.BAR or face.body.kind is Kind.UNKNOWN]
    return _above(backed, ground), _above(free, ground)


def _above(faces: Sequence[Face], ground: float) -> list[Face]:
    found = []
    for face in faces:
        left, bottom, right, top = face.shape.bounds
        if bottom >= ground - 1e-3:
            found.append(face)
        elif top > ground + 0.25:
            part = overlap(face.shape, shapely.box(left - 1, ground, right + 1, top + 1))
            found += [replace(face, shape=piece) for piece in pieces(part, 0.05)]
    return found


def _plans_by_body(facets: Sequence[Facet]) -> dict[Body, Region]:
    plans: dict[Body, list[Region]] = {}
    for facet in facets:
        plans.setdefault(facet.body, []).append(facet.plan)
    return {body: union(parts) for body, parts in plans.items()}


def _screen(face: Face, covers: Sequence[Cover], footprint: Region) -> Screen:
    left, bottom, right, top = face.shape.bounds
    for cover in covers:
        if cover.roof.low - 0.8 < bottom < cover.roof.high + 1.6 and cover.roof.plan.distance(face.trace) < 0.9:
            return Screen(face, "parapet", cover)
    if _is_named(face):
        return Screen(face, "parapet", None)
    fin = right - left <= 2 and top - bottom > right - left and footprint.distance(face.trace) < 1
    if fin:
        return Screen(face, "fin", None)
    middle = face.trace.centroid
    outer = footprint.boundary.distance(middle) < 1.5 and footprint.distance(middle) < WALL_DEPTH
    return Screen(face, "open-side" if outer else "wall", None)


def _plan(covers: Sequence[Cover], enclosed: Sequence[Region], footprint: Region) -> Region:
    """To the outside of the walls, or of the roofs where there are no walls."""
    parts = [
        indoors if cover.situation == "enclosed" else cover.roof.plan
        for cover, indoors in zip(covers, enclosed, strict=True)
        if cover.situation in ("enclosed", "open")
    ]
    plan = opened(closed(union(parts), 0.5), 1.0)
    return plan.simplify(0.02) if plan.area > 0.25 * footprint.area else footprint


def _plan_shape(plan: Region, axis: Array) -> Literal["rectangle", "round", "other"]:
    length, width, area = breadth(plan, axis), breadth(plan, across(axis)), filled(plan).area
    if area > 0.95 * length * width:
        return "rectangle"
    return "round" if area > 0.94 * np.pi * shapely.minimum_bounding_radius(plan) ** 2 else "other"
