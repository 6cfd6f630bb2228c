"""Takes one recognised tower from its weights to its verdicts."""

from collections import Counter, defaultdict
from collections.abc import Iterator

import numpy as np

from ifc_loads_checks import Check, unchecked, withheld
from ifc_loads_checks.gb50010.materials import cube_strength, materials
from ifc_loads_checks.gb50017.sections import YOUNG
from ifc_loads_checks.gb50135.rules import rule
from ifc_loads_geometry import Kind
from ifc_loads_geometry.planar import Array
from ifc_loads_geometry.tower import Lattice, Tower, TowerPart
from ifc_loads_geometry.tower.panels import outriggers

from ..._analysis.tower.tower import Stuff, TowerAnalysis
from ..._loads.context import Context
from ..._loads.gb50135.gravity import Gravity, tower_gravity
from ..._result import Balance, TowerResult
from ..share import Share, report_no_earthquake
from ..sheet import Entry, Sheet
from .footings import check_footings
from .lattice import check_lattice
from .results import tower_result, wind_loads
from .service import check_service
from .shaft import check_shaft

_STANDARDS = ("GB 50135-2006",)
_OTHER_MODULUS = 4e6  # kN/m2, as of masonry; it only sets the period
_LONG_FITTING = 1.5  # m


def check_tower(context: Context, tower: Tower, ground: float, number: int) -> tuple[TowerResult, Share]:
    gravity = tower_gravity(context, tower, ground)
    analysis, weights = (
        TowerAnalysis(context, tower, ground, gravity, _stuff(context, tower, gravity)),
        gravity.weights("dead"),
    )
    sheet: Sheet = defaultdict(Entry)
    _describe(analysis, sheet)
    used = _check(analysis, weights, sheet)
    share = Share(_STANDARDS, dict(tower.parts), tuple(_balance(analysis, gravity)), analysis.steps[0])
    share.loads |= {"dead": gravity.dead, "live": gravity.live, "ice": gravity.ice, "tower": wind_loads(analysis)}
    doubts, gaps = list(_doubts(analysis, gravity)), list(_gaps(context))
    for key, entry in sheet.items():
        entry.checks = [*withheld(entry.checks, doubts), *gaps]
        share.enter(key, entry, weights.get(key, 0.0))
    result = tower_result(analysis, number, used)
    _report(analysis, result, share)
    return result, share


def _stuff(context: Context, tower: Tower, gravity: Gravity) -> Stuff:
    dead = {key: one.load for key, one in gravity.dead.items()}
    moduli, names = {}, Counter[str]()
    for body in tower.frame.bodies:
        name, grade = (dead[body.id].material, dead[body.id].grade) if body.id in dead else ("steel", None)
        names[name] += 1
        moduli[body.id] = 1e3 * YOUNG if name == "steel" else _OTHER_MODULUS
        if name.endswith("concrete"):
            strength = cube_strength(grade or context.settings.design.concrete_grade or "") or 30
            moduli[body.id] = 1e3 * rule("stiffness")["period"] * materials(strength, "HRB400", "HRB400").modulus
    material = "steel" if names.most_common(1)[0][0] == "steel" else "concrete"
    return Stuff(
        material,
        moduli,
        {key: one.material for key, one in dead.items()},
        {key: one.grade for key, one in dead.items()},
    )


def _describe(analysis: TowerAnalysis, sheet: Sheet) -> None:
    frame, point = analysis.tower.frame, analysis.context.point
    if isinstance(frame, Lattice):
        for body, member in zip(frame.bodies, frame.members, strict=True):
            sheet[body.id].section = str(member.section)
            sheet[body.id].axis = point(member.start), point(member.point(member.length))
        return
    for body, ring in reversed(list(zip(frame.bodies, frame.feet, strict=True))):
        sheet[body.id].section = f"tube {1e3 * ring.diameter:.0f}×{1e3 * ring.wall:.1f}"
        sheet[body.id].axis = tuple(point(np.r_[frame.centre, z]) for z in (body.bottom, body.top))


def _check(analysis: TowerAnalysis, weights: dict[int, float], sheet: Sheet) -> Array | None:
    tower, frame = analysis.tower, analysis.tower.frame
    for body in tower.carried:
        is_bar = body.sizes[0] > max(_LONG_FITTING, 8 * body.sizes[1])
        if (
            is_bar
            and body.kind in (Kind.MEMBER, Kind.BEAM, Kind.COLUMN)
            and not analysis.context.model.elements[body.id].override.role
        ):
            sheet[body.id].checks.append(
                unchecked("analysis", "It adds its weight and wind, but is no part of the frame.")
            )
    if tower.is_guyed or analysis.frame.is_mechanism:
        guyed = "A guyed mast needs a non-linear analysis with the pretension of its guys, which is not available."
        for key in (
            key
            for key, part in tower.parts.items()
            if part not in (TowerPart.FITTING, TowerPart.ANTENNA, TowerPart.PLATFORM)
        ):
            sheet[key].checks = [
                unchecked(
                    "analysis",
                    guyed if tower.is_guyed else "Its bars do not make a stable frame. Look for missing ones.",
                )
            ]
        return None
    used = check_lattice(analysis, frame, sheet) if isinstance(frame, Lattice) else check_shaft(analysis, frame, sheet)
    service = list(check_service(analysis))
    main = [body for body in dict.fromkeys(frame.bodies) if tower.parts[body.id] in (TowerPart.LEG, TowerPart.SHAFT)]
    highest = max(body.top for body in main)
    for body in (body for body in main if body.top > highest - 0.3):
        sheet[body.id].checks += service
    check_footings(analysis, weights, sheet)
    return used


def _doubts(analysis: TowerAnalysis, gravity: Gravity) -> Iterator[Check]:
    """What leaves every figure in doubt."""
    if analysis.context.basis.wind_pressure is None:
        yield unchecked(
            "wind", "The wind pressure is not known; the figures are for 0.35 kN/m². Set site.wind_pressure."
        )
    if any(body.id not in gravity.dead for body in analysis.tower.frame.bodies):
        yield unchecked("analysis", "Part of the tower is a surface without a volume, so its stiffness is not known.")


def _gaps(context: Context) -> Iterator[Check]:
    if context.settings.site.ice_thickness_mm is None:
        yield unchecked("ice", "The ice is not given. Set site.ice_thickness_mm, which is 0 where there is no icing.")


def _balance(analysis: TowerAnalysis, gravity: Gravity) -> Iterator[Balance]:
    """What is supported is summed from the reactions, and not from what was applied."""
    tower = analysis.tower
    for case, applied in analysis.applied.items():
        below = sum(weight for key, weight in gravity.weights(case).items() if tower.parts[key] is TowerPart.FOUNDATION)
        if analysis.frame.is_mechanism:
            message = "No path to the ground was found for these, or for part of them. Their load is stranded."
            analysis.context.findings.add("warning", "stranded", message, tower.bodies)
            yield Balance(case, applied, below, applied - below)
        else:
            yield Balance(
                case,
                applied,
                below + float(analysis.actions.effect(analysis.solution.reactions[:, 2], case).sum()),
                0.0,
            )


def _report(analysis: TowerAnalysis, result: TowerResult, share: Share) -> None:
    context, tower = analysis.context, analysis.tower
    add, site = context.findings.add, context.settings.site
    add(
        "assumption",
        "ground-level",
        f"Tower {result.number}: the ground is at z = {analysis.ground:.2f} m. Else set site.ground_level.",
    )
    add(
        "note",
        "tower-scope",
        "GB 50135-2006 was withdrawn in 2019, and much of it is applied as recalled. Treat its checks as indicative.",
    )
    own = (step for kind in ("ice", "member") for one in share.loads[kind].values() for step in one.steps)
    context.report_recalled((*result.steps, *own))
    report_no_earthquake(context)
    if site.seismic_acceleration and not (site.ground_class and site.seismic_group):
        add(
            "assumption",
            "seismic-site",
            "Ground class II and group 2 stand in for what is not given. Set site.ground_class and site.seismic_group.",
        )
    if not analysis.wind.is_straight:
        add(
            "assumption",
            "uneven-taper",
            f"Tower {result.number} does not taper evenly, so its βz takes no relief from taper.",
        )
    if tower.is_guyed:
        add("assumption", "guyed-mast", "The βz of a guyed mast is taken from the mast without its guys.")
    elif not tower.footings:
        add(
            "warning",
            "no-footing",
            f"Tower {result.number} has no footing in the model, so its foundation is not checked.",
        )
    if isinstance(frame := tower.frame, Lattice):
        if bare := [b.id for b in frame.bodies if not ((o := context.model.elements[b.id].override).bolts or o.flange)]:
            add(
                "assumption",
                "tower-joints",
                "The joints of these are not checked, and no holes are taken off. Set override.bolts or "
                "override.flange.",
                bare,
            )
        if arms := [frame.bodies[n].id for n, reach in outriggers(frame).items() if reach > _LONG_FITTING]:
            add(
                "warning",
                "cross-arms",
                "These reach out like cross-arms. Conductors, and their pull and breaking, put no load on them.",
                arms,
            )
