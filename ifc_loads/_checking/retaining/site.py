"""The retaining walls and the slopes of a site, with the buildings behind them."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from math import radians, tan

import numpy as np

from ifc_loads_checks import unchecked
from ifc_loads_geometry import Role
from ifc_loads_geometry.planar import union
from ifc_loads_geometry.retaining import Terrain, WallPart
from ifc_loads_geometry.retaining.terrain import simplified

from ..._errors import InputError
from ..._loads.context import Context, Worked
from ..._loads.gb50009.dead import dead_load
from ..._loads.gb50330.neighbours import Neighbour, behind
from ..._loads.gb50330.strata import NoSoilError, ground_along
from ..._recognise.retaining import Earthworks, Hillside
from ..._result import Balance, BuildingResult, DeadLoad, EarthSection, RetainingResult
from ..modelled import BarIndex
from ..share import Share, report_no_earthquake
from ..sheet import Entry, Sheet
from . import slopes
from .outcome import Given
from .results import earth_load, highest, line, strata_lines, wall_section
from .walls import check_wall, demand_of


def check_earthworks(
    context: Context, found: Earthworks, buildings: Sequence[BuildingResult], dead: Mapping[int, Worked[DeadLoad]]
) -> tuple[list[RetainingResult], Share]:
    """`dead` has the weights of the buildings' elements."""
    roles: dict[int, str] = {body.id: part for wall in found.walls for body, part in wall.parts.items()}
    weights = {
        key: worked
        for key in roles
        if (body := context.model.elements[key].body)
        and (worked := dead_load(context, context.model.elements[key], body, Role.FOUNDATION, False))
    }
    total = sum(one.load.self_weight for one in weights.values())
    share = Share(
        ("GB 50330-2013",),
        roles | {one.body.id: WallPart.SLOPE for one in found.slopes},
        (Balance("dead", total, total, 0.0),),
    )
    share.loads["dead"] = weights
    sheet: Sheet = defaultdict(Entry)
    neighbours, bars, results = (
        list(_neighbours(context, buildings, dead)),
        BarIndex(context.model.bars),
        list[RetainingResult](),
    )
    for wall in found.walls:
        given = Given(context, wall, {key: one.load for key, one in weights.items()}, bars)
        results.append(_wall(given, found.terrain, neighbours, sheet, share, len(results) + 1))
    for hillside in found.slopes:
        section = _slope(context, hillside, found.terrain, neighbours, sheet[hillside.body.id])
        results.append(RetainingResult(len(results) + 1, hillside.stated.name, "slope", (hillside.body.id,), section))
    for key, entry in sheet.items():
        if entry.checks:
            share.enter(key, entry, weights[key].load.self_weight if key in weights else 0.0)
    context.report_recalled(step for result in results for section in result.sections for step in section.steps)
    report_no_earthquake(context)
    if context.settings.soil.water_level is None:
        context.findings.add(
            "assumption", "dry-ground", "The ground is taken as drained. Set soil.water_level if it is not."
        )
    return results, share


def _neighbours(
    context: Context, results: Sequence[BuildingResult], dead: Mapping[int, Worked[DeadLoad]]
) -> Iterator[Neighbour]:
    for building, result in zip(context.survey.buildings, results, strict=True):
        loads = [
            (np.subtract(r.point[:2], context.model.origin), r.dead + r.live + max(r.roof_live, r.snow))
            for r in result.reactions
        ]
        footings = [
            body for body in building.bodies if context.survey.roles[body.id] is Role.FOUNDATION and body.id in dead
        ]
        loads += [(np.array(body.hull.centroid.coords[0]), dead[body.id].load.self_weight) for body in footings]
        plan = union([building.plan, *(body.hull for body in footings)])
        points, forces = np.array([point for point, _ in loads]).reshape(-1, 2), np.array([force for _, force in loads])
        # Piles take their load down past the wall, but are not counted on to.
        yield Neighbour(plan, min(body.bottom for body in building.bodies if body not in footings), points, forces)


def _wall(
    given: Given, terrain: Terrain, neighbours: Sequence[Neighbour], sheet: Sheet, share: Share, number: int
) -> RetainingResult:
    wall = given.wall
    done, main = check_wall(given, terrain, neighbours, sheet), wall.bodies(WallPart.WALL, WallPart.PILE)
    if done:
        share.loads["earth"] |= dict.fromkeys((body.id for body in main), earth_load([outcome for outcome, _ in done]))
    sections = sorted((wall_section(*one) for one in done), key=lambda section: -round(section.utilisation or 0, 4))
    form, name = done[0][0].form if done else "retaining wall", given.context.model.elements[main[0].id].name
    return RetainingResult(number, name, form, tuple(body.id for body in wall.parts), tuple(sections))


def _slope(
    context: Context, hillside: Hillside, terrain: Terrain, neighbours: Sequence[Neighbour], entry: Entry
) -> tuple[EarthSection, ...]:
    stated, soil = hillside.stated, context.settings.soil
    origin, end = (np.subtract(point, context.model.origin) for point in (stated.start, stated.end))
    way, length = (end - origin) / np.linalg.norm(end - origin), float(np.linalg.norm(end - origin))
    profile = terrain.profile(origin, way, 0, length)
    if len(profile) < 10 or profile[-1, 1] < profile[0, 1] + 0.5:
        raise InputError(f"slopes: {stated.name!r} does not rise over the terrain from its start to its end.")
    try:
        ground = ground_along(context, terrain, origin, way, simplified(profile))
    except NoSoilError as missing:
        entry.checks.append(unchecked("circular slip", str(missing)))
        return ()
    (x, z), height = ground.surface.T, float(np.ptp(profile[:, 1]))
    toe, crest = float(x[z < z[0] + 0.05 * height][-1]), float(x[z > z[-1] - 0.05 * height][0])
    lines, nearest = behind(neighbours, origin, way, (toe, length), height, float(z[0]))
    ground = replace(ground, lines=tuple(lines), strips=((crest, length, stated.surcharge),))
    zone = height / tan((np.arctan2(height, crest - toe) + radians(min(one.friction for one in ground.soils))) / 2)
    demand, checks, slips = demand_of(context, nearest is not None and nearest - toe < zone), [], []
    for is_seismic in demand.cases:
        quake = demand.shaking(is_seismic)
        found = [*slopes.circular(ground, quake), *slopes.planar(ground, quake, soil.joints)]
        for slip in found + (
            [slopes.on_surface(ground, stated.slip_surface, demand, is_seismic)] if stated.slip_surface else []
        ):
            check, drawn = slopes.judged(slip, demand, is_seismic)
            checks.append(check)
            slips.append(drawn)
    entry.checks += [*checks, *slopes.check_scope(height, bool(soil.rock_class))]
    entry.checks += slopes.check_ratio(ground, stated.ground_type) if stated.ground_type else []
    steps = tuple(step for check in checks for step in check.steps[:-1])
    section = EarthSection(
        context.point(origin), tuple(way.tolist()), (), line(ground.surface), tuple(strata_lines(ground)),
         ground.water, (),
        ground.lines, (), tuple(slips), highest(checks), steps,
    )  # fmt: skip
    return (section,)
