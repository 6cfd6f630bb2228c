"""From bodies to buildings."""

from collections.abc import Callable, Sequence

from .bodies import Body, Form, Kind, Role
from .building import recognise_building
from .ground import Ground, Levels
from .planar import Region, grown, overlap, union
from .records import Survey
from .roles import plain_role, roles_in
from .surroundings import Plot, find_plots, set_aside
from .tolerances import HEADROOM, NOISE, WALL_DEPTH

_TALLEST_FENCE = 3.0


def survey(
    bodies: Sequence[Body], levels: Levels, advance: Callable[[float], None], *, buildings: bool = True
) -> Survey:
    """With `buildings` off, as for a bridge, no roof or facade is looked for and bodies get their plain roles."""
    roles = dict.fromkeys((body.id for body in bodies), Role.SITE)
    terrain, kept = set_aside(bodies)
    if not kept:
        return Survey((), roles)
    ground = Ground(terrain, kept, levels)
    plots = find_plots(kept, ground) if buildings else []
    placed = {body for plot in plots for body in plot.bodies}
    roles |= {body.id: body.role or plain_role(body, ground.level) for body in kept if body not in placed}
    found = []
    for number, plot in enumerate(plots, 1):
        building = recognise_building(_without_yard(plot, ground.around(plot.plan)[0]), plot.plan, ground)
        roles |= roles_in(building)
        found.append(building)
        advance(number / len(plots))
    return Survey(tuple(found), roles)


def _without_yard(plot: Plot, ground: float) -> list[Body]:
    """Leaves out the paving, fences and garden walls around a building."""
    cellars = [
        body.plan
        for body in plot.bodies
        if body.is_level_deck and body.top < ground - HEADROOM - 0.7 and body.hull.area > 20
        if body.hull.intersects(plot.plan)
    ]
    footprint = union([plot.plan, *cellars])
    skirt = grown(footprint, WALL_DEPTH)
    return [body for body in plot.bodies if _belongs(body, footprint, skirt, ground)]


def _belongs(body: Body, footprint: Region, skirt: Region, ground: float) -> bool:
    if body.role or body.kind is Kind.FOUNDATION or (skirt.contains(body.hull) and not _is_paving(body, ground)):
        return True
    distance = skirt.distance(body.hull)
    if body.kind in (Kind.STAIR, Kind.RAILING):
        return bool(distance < 2)
    if body.top > ground + _TALLEST_FENCE + NOISE:
        return bool(body.form is Form.UPRIGHT or distance < 0.5 or body.top > ground + 2 * _TALLEST_FENCE)
    if _is_paving(body, ground):
        return bool(overlap(body.plan, footprint).area > 0.4 * min(body.plan.area, footprint.area))
    if body.top < ground + 0.1 or body.form is Form.DECK:
        return bool(distance < 0.5)
    return bool(overlap(body.plan, skirt).area > 0.5 * body.plan.area)


def _is_paving(body: Body, ground: float) -> bool:
    """A thin deck near the ground: a floor if it lies within the building."""
    return body.form is Form.DECK and abs(body.top - ground) < HEADROOM and body.sizes[0] > 12 * body.sizes[2]
