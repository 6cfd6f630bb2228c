"""One role for each body, from what recognition found it doing."""

from collections import defaultdict

from .bodies import Body, Form, Kind, Role
from .records import Building
from .wrapping import casings, cast_in

_THINNEST_MEMBER = 0.0025  # m; a strip that is thinner all over is a membrane or stands for a finish
_ROLE_OF_SCREEN = {"parapet": Role.PARAPET, "wall": Role.WALL}
_ROLE_OF_SITUATION = {"canopy": Role.CANOPY, "balcony": Role.BALCONY}


def roles_in(building: Building) -> dict[int, Role]:
    finishes = building.layers.finishes
    areas: dict[Body, dict[Role, float]] = defaultdict(lambda: defaultdict(float))

    def count(body: Body, role: Role, area: float) -> None:
        areas[body][role] += area

    for cover in building.covers:
        for facet in cover.roof.facets:
            count(facet.body, _ROLE_OF_SITUATION.get(cover.situation, Role.ROOF), facet.plan.area)
    for body, plan in building.layers.under_roofing.items():
        count(body, Role.FINISH if body in finishes else Role.ROOF, plan.area)
    for platform in building.platforms:
        count(platform.body, platform.role, platform.plan.area)
    for facade in building.facades:
        for face in facade.faces:
            count(face.body, Role.FACADE, face.area)
    for screen in building.screens:
        count(screen.face.body, _ROLE_OF_SCREEN.get(screen.kind, Role.FACADE), screen.face.area)
    mullions = {mullion.body for mullion in building.mullions}
    roles = {}
    for body in building.bodies:
        role = Role.MULLION if body in mullions else _by_use(body, areas[body])
        roles[body.id] = body.role or role or (Role.FINISH if body in finishes else plain_role(body, building.ground))
    bars = [body for body in building.bodies if roles[body.id] in (Role.BEAM, Role.COLUMN)]
    hosts = [
        b
        for b in building.bodies
        if b.form in (Form.UPRIGHT, Form.DECK) and b.kind is not Kind.COVERING and b.thickness > 0.04
    ]
    roles |= {
        body.id: Role.FITTING
        for body in cast_in([bar for bar in bars if bar.kind is not Kind.COLUMN], hosts)
        if not body.role
    }
    return roles | {body.id: Role.FINISH for body in casings(bars) if not body.role}


def _by_use(body: Body, areas: dict[Role, float]) -> Role | None:
    """Beams and columns keep their part in the frame, even where they show in a roof or a facade."""
    if not areas or (body.form is Form.BAR and body.kind is not Kind.UNKNOWN):
        return None
    if body.form is not Form.DECK and body.kind is not Kind.STAIR:
        if areas[Role.PARAPET] > max(2 * areas[Role.FACADE] + areas[Role.WALL], 0.25 * body.side_area):
            return Role.PARAPET
        if areas[Role.FACADE] > max(0.25 * areas[Role.WALL], 0.25 * areas[Role.ROOF], 0.05 * body.side_area):
            return Role.FACADE
        massive = areas[Role.ROOF] > 0.5 * body.hull.area and body.kind is not Kind.WALL
        return Role.ROOF if massive else None
    # A podium slab is a roof though its tower stands on most of it.
    if areas[Role.ROOF] > max(0.25 * areas[Role.FLOOR], areas[Role.CANOPY], areas[Role.BALCONY]):
        return Role.ROOF
    return max(areas, key=lambda role: areas[role])


def plain_role(body: Body, ground: float) -> Role:
    """The role of a body that is in no roof, facade or floor."""
    named = {
        Kind.STAIR: Role.STAIR,
        Kind.RAILING: Role.RAILING,
        Kind.FOUNDATION: Role.FOUNDATION,
        Kind.MULLION: Role.MULLION,
    }
    if body.kind in named:
        return named[body.kind]
    if body.form is Form.SMALL or body.kind in (Kind.DOOR, Kind.WINDOW):
        return Role.FITTING
    if body.kind is Kind.COVERING:
        return Role.FINISH
    buried = body.top < ground + 0.301
    if body.form is Form.UPRIGHT:
        return Role.FOUNDATION if buried and body.kind is not Kind.WALL and body.height < 2 else Role.WALL
    if body.form is Form.DECK and body.sizes[2] < 0.06 and body.sizes[1] < 0.9:
        return Role.FITTING
    if body.form is Form.DECK:
        return Role.FOUNDATION if buried else Role.FITTING if body.sizes[1] < 0.9 else Role.FLOOR
    plate = body.sizes[2] < 0.03 and body.sizes[0] < 1.0
    if body.sizes[2] < _THINNEST_MEMBER:
        return Role.FITTING
    stub = body.kind is Kind.COLUMN and body.sizes[0] > 0.35 and abs(body.axes[0, 2]) > 0.9 and body.sizes[2] > 0.05
    tie = body.sizes[0] > 2.5 and body.sizes[2] > 0.011
    if stub and not buried:
        return Role.COLUMN
    if plate or (body.sizes[1] < 0.03 and not tie) or body.sizes[0] < 0.6:
        return Role.FITTING
    steepness = abs(body.axes[0, 2])
    if body.sizes[0] < 2.501 * body.sizes[1]:
        return Role.FOUNDATION if buried else Role.COLUMN if body.kind is Kind.COLUMN else Role.FITTING
    if steepness > 0.9:
        return Role.FOUNDATION if buried and body.kind is not Kind.COLUMN else Role.COLUMN
    return Role.BRACE if steepness > 0.6 and body.kind is not Kind.BEAM else Role.BEAM
