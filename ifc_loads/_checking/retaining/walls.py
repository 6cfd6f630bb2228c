"""Takes one retaining wall through its sections to its verdicts."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import radians, tan

import numpy as np
import shapely

from ifc_loads_checks import Check, unchecked
from ifc_loads_checks.gb50330.circles import Structure
from ifc_loads_checks.gb50330.rules import Demand, step
from ifc_loads_geometry.planar import across, breadth
from ifc_loads_geometry.retaining import Cut, Terrain, WallPart
from ifc_loads_geometry.retaining.anchors import Tie, ties, ties_at
from ifc_loads_geometry.retaining.cuts import cuts

from ..._loads.context import Context
from ..._loads.gb50330.clauses import NoWedgeError
from ..._loads.gb50330.neighbours import Neighbour
from ..._loads.gb50330.placing import Placed, place
from ..._loads.gb50330.strata import NoSoilError
from ..sheet import Sheet
from . import slopes
from .anchors import NO_ANCHOR, anchor_of, block_checks, check_tie
from .concrete import bar_pattern
from .held import HeldWall
from .outcome import Given, Outcome
from .standing import StandingWall

_NO_WEDGE = "The ground behind it is too steep for its friction angle, so the earth pressure has no solution."
_SHOTCRETE = 0.2  # m; a thinner facing on rock only holds what lies between its bolts


def demand_of(context: Context, is_threatening: bool) -> Demand:
    """An important building in the zone of collapse makes it class 1 (3.2.2)."""
    stated = context.settings.retaining
    own = stated.safety_class or (
        1 if is_threatening and stated.important_buildings else context.settings.design.safety_class
    )
    return Demand(own, stated.life, context.settings.site.seismic_acceleration or 0.0)


def check_wall(
    given: Given, terrain: Terrain, neighbours: Sequence[Neighbour], sheet: Sheet
) -> list[tuple[Outcome, list[Tie]]]:
    """Returns each section that differs from the others, with its anchors."""
    context, wall, all_ties = given.context, given.wall, ties(given.wall)
    distinct: dict[bytes, tuple[Outcome, list[Tie]]] = {}
    done: dict[Cut, tuple[Outcome, list[Tie]]] = {}
    places: dict[Cut, Placed] = {}
    gaps = []
    for cut in cuts(wall):
        try:
            placed = place(context, wall, cut, terrain, neighbours)
            own = ties_at(all_ties, placed.cut)
            if (key := _likeness(given, placed, own)) not in distinct:
                distinct[key] = _check_section(given, placed, own), own
            done[cut], places[cut] = distinct[key], placed
        except NoSoilError as missing:
            gaps.append(unchecked("earth pressure", str(missing)))
        except NoWedgeError:
            gaps.append(unchecked("earth pressure", _NO_WEDGE))
            context.findings.add("warning", "no-wedge", _NO_WEDGE, [body.id for body in wall.parts])
    if not done and not gaps:
        gaps.append(unchecked("earth pressure", "No section could be cut through it. It may not be a closed solid."))
    for body, part in wall.parts.items():
        if part is not WallPart.CAPPING:
            sheet[body.id].checks += gaps
        own_cuts = [
            cut
            for cut in done
            if body in cut.pieces or (part is not WallPart.PILE and body.hull.distance(shapely.Point(cut.origin)) < 3)
        ]
        for outcome in dict.fromkeys(done[cut][0] for cut in own_cuts or done):
            sheet[body.id].checks += outcome.checks.get(part, [])
            if part in outcome.forces:
                sheet[body.id].carries(None, *([value] for value in outcome.forces[part]))
    for tie in all_ties if done else ():
        cut = min(done, key=lambda cut: float(np.linalg.norm(tie.head[:2] - cut.origin)))
        outcome, own = replace(done[cut][0], placed=places[cut]), done[cut][1]
        row = next((n for n, other in enumerate(own) if other.row == tie.row), None)
        if row is None or not outcome.row_forces:
            sheet[tie.body.id].checks.append(unchecked("analysis", "No section of its wall takes this anchor in."))
            continue
        force, checks = check_tie(outcome, tie, row)
        sheet[tie.body.id].checks += checks
        sheet[tie.body.id].steps.append(force)
    return list(distinct.values())


def _likeness(given: Given, placed: Placed, own: Sequence[Tie]) -> bytes:
    """All that the checks of a section depend on."""
    cut, ground, elements = placed.cut, placed.ground, given.context.model.elements
    near = sorted(body.hull.distance(shapely.Point(cut.origin)) for body in given.wall.bodies(WallPart.PILE))[:3]
    sizes = [*cut.outline.bounds, cut.outline.area, *cut.outline.centroid.coords[0], placed.building or 0, *near]
    sizes += [n for tie in own for n in (tie.head[2], tie.tip[2], tie.length, tie.spacing)]
    sizes += [breadth(body.hull, across(cut.way)) for body in cut.pieces if given.wall.parts[body] is WallPart.PILE]
    numbers = np.r_[sizes, ground.surface.ravel(), np.ravel(ground.lines), ground.tops[::8, 1:].ravel()]
    overrides = [elements[body.id].override for body in (*cut.pieces, *(tie.body for tie in own))]
    weights = [given.dead[body.id] for body in cut.pieces if body.id in given.dead]
    made_of = [
        (one.material, one.material_assumed, one.grade, round(one.self_weight / (one.volume or 1), 1))
        for one in weights
    ]
    return (np.round(numbers, 2) + 0.0).tobytes() + repr((overrides, made_of, bar_pattern(given, cut))).encode()


def _form(given: Given, placed: Placed, own: Sequence[Tie]) -> str:
    cut = placed.cut
    thickness = float(np.ptp(cut.faces_at((placed.level + placed.front) / 2)))
    if own:
        is_bolted = given.context.settings.soil.rock_class and thickness < _SHOTCRETE - 1e-3
        return "bolted face" if is_bolted else "anchored wall"
    is_sheet = (
        placed.front - cut.outline.bounds[1] > max(0.3 * placed.height, 1.5)
        and cut.outline.bounds[2] - cut.outline.bounds[0] < 0.25 * placed.height
    )
    if given.wall.bodies(WallPart.PILE) or is_sheet:
        return "pile-and-plank wall"
    return "counterfort wall" if cut.rib else "cantilever wall" if cut.is_slender else "gravity wall"


def _check_section(given: Given, placed: Placed, own: Sequence[Tie]) -> Outcome:
    context, weakest = given.context, min(soil.friction for soil in placed.ground.soils)
    zone = placed.height / tan(radians(45 + weakest / 2))
    outcome = Outcome(
        given,
        placed,
        demand_of(context, placed.building is not None and placed.building < zone),
        _form(given, placed, own),
    )
    if own and outcome.form != "bolted face":
        stated = [anchor_of(context, tie) for tie in own]
        # What is not described takes the larger β2.
        outcome.anchors = any(not one or one.prestressed for one in stated), bool(context.settings.soil.rock_class)
    elif own:
        outcome.anchors = False, True
    is_standing = outcome.form in ("gravity wall", "cantilever wall", "counterfort wall")
    (StandingWall(outcome) if is_standing else HeldWall(outcome, own)).check()
    main = WallPart.PILE if given.wall.bodies(WallPart.PILE) else WallPart.WALL
    outcome.checks[main] += block_checks(outcome, own)
    outcome.checks[main] += _overall(outcome, own, is_standing)
    outcome.checks[main] += slopes.check_scope(placed.height, bool(context.settings.soil.rock_class))
    if is_standing and placed.stated.slip_surface:
        outcome.checks[main].append(
            unchecked("design landslide thrust", "A landslide's thrust is put on piles and anchors only.")
        )
    if placed.building is not None:
        outcome.steps.insert(0, step("a", placed.building, "m", "7.2.3", "from the toe to a building", H=placed.height))
    return outcome


def _overall(outcome: Outcome, own: Sequence[Tie], is_standing: bool) -> Iterator[Check]:
    """On circles that pass under the wall."""
    placed, ground = outcome.placed, slopes.loaded(outcome)
    if not placed.knows_front:
        yield unchecked(
            "circular slip", "The ground before it is not known. Model the terrain, or set retaining.front_level."
        )
        return
    if outcome.given.context.settings.soil.rock_class:  # rock slides on its joints, and the wall holds those wedges
        return
    if not all(anchor_of(outcome.given.context, tie) for tie in own):  # so where its bond lies is not known
        yield unchecked("circular slip", NO_ANCHOR)
    keeps = np.array(placed.cut.base)
    if is_standing:  # the wall weighs more than the soil that stands for it
        extra = sum(weight for weight, _ in outcome.weights()) - ground.soils[0].unit_weight * placed.cut.outline.area
        ground = replace(
            ground, strips=(*ground.strips, (keeps[0, 0], keeps[1, 0], max(extra, 0) / float(np.ptp(keeps[:, 0]))))
        )
    for is_seismic in outcome.demand.cases:
        rows = []
        for tie, force in zip(own, outcome.row_forces.get(is_seismic, ()), strict=True):
            anchor = anchor_of(outcome.given.context, tie)
            bond = tie.length - (anchor.bond_length / 2 if anchor else 0)
            rows.append(
                [*tie.at(placed.cut, 0), *tie.at(placed.cut, bond), force / np.cos(np.radians(tie.inclination))]
            )
        structure = Structure(keeps, np.reshape(rows, (-1, 5)))
        for slip in slopes.circular(ground, outcome.demand.shaking(is_seismic), structure):
            check, line = slopes.judged(slip, outcome.demand, is_seismic)
            outcome.slips.append(line)
            yield check
