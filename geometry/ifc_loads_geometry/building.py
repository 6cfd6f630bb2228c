"""Recognises one building, from the top down: roofs, walls, floors."""

from collections.abc import Sequence

import numpy as np
import shapely

from .access import Access
from .bodies import Body, Kind, Role
from .cores import aside
from .covers import enclosed_under, is_clad, is_overhead, is_under_hole, situate
from .facades import Facade, find_facades
from .faces import Face, as_box
from .floors import find_floors, is_deck
from .ground import Ground, GroundSource
from .mullions import Mullion, find_mullions
from .planar import Array, Region, across, breadth, closed, filled, main_axis, opened, union
from .records import Building, Cover, Doubt, PlanShape
from .roofs import find_roofs
from .shell import Shell
from .tolerances import HEADROOM
from .walls import as_screen, sort_faces

_TALLEST_PARAPET = 2.5
_FACES_FOR_A_CORE = 50


def recognise_building(bodies: Sequence[Body], footprint: Region, site: Ground) -> Building:
    bodies = [as_box(body) if body.kind in (Kind.DOOR, Kind.WINDOW) else body for body in bodies]
    ground, source = site.around(footprint)
    shell = Shell(bodies, footprint, ground)
    ground, source = _lowered_to_doors(ground, source, shell.outdoor)

    def find_walls() -> tuple[list[Facade], list[Mullion], list[Face]]:
        backed, free = sort_faces(shell.outdoor, shell.faces, footprint, ground)
        facades = find_facades(backed, shell.openings, shell.plugged)
        return facades, find_mullions(bodies, facades), free

    with aside(find_walls, len(shell.outdoor) > _FACES_FOR_A_CORE, bodies) as walls:
        decks = [body for body in bodies if is_deck(body)]
        overhead = [sheet for sheet in shell.sheets if is_overhead(sheet, site.beside(sheet.plan, ground), decks)]
        under_holes = [sheet for sheet in shell.sheets if is_under_hole(sheet, overhead)]
        roofs = find_roofs([sheet for sheet in overhead if sheet not in under_holes], shell.skyline)
        enclosed = enclosed_under(roofs, shell.enclosure, ground)
        clad = bool(roofs) and is_clad(roofs, enclosed)
        facades, mullions, free = walls()

    access = Access(bodies, shell.openings, free)
    platforms, layers = find_floors(bodies, roofs, shell, access, ground, clad)
    floors = {p.body for p in platforms if p.role is Role.FLOOR and p.plan.area > 0.5 * p.body.plan.area}
    covers = situate(roofs, enclosed, ground, access, floors)
    screens = [as_screen(face, covers, footprint) for face in free]

    plan = _plan(covers, enclosed, footprint)
    axis = main_axis(plan)
    main = [c.roof for c in covers if c.situation in ("enclosed", "open") and c.roof.plan.area > 0.02 * plan.area]
    roofed = bool(main) and not shell.is_roofless
    doubts: dict[Doubt, list[Body]] = {
        "no-cladding": [] if clad else [f.body for c in covers if c.situation == "open" for f in c.roof.facets],
        "roof-light": [facet.body for facet in shell.roof_lights],
        "roof-hole": [facet.body for sheet in under_holes for facet in sheet.facets],
        "tall-parapet": [s.face.body for s in screens if s.kind == "parapet" and s.face.height > _TALLEST_PARAPET],
    }
    return Building(
        bodies=tuple(bodies),
        plan=plan,
        axis=axis,
        plan_shape=_plan_shape(plan, axis),
        ground=ground,
        ground_source=source,
        top=max(roof.high for roof in main) if roofed else shell.top,
        eaves=max(roof.eaves for roof in main) if roofed else shell.top,
        covers=tuple(covers),
        facades=tuple(facades),
        screens=tuple(screens),
        mullions=tuple(mullions),
        platforms=tuple(platforms),
        layers=layers,
        is_roofless=shell.is_roofless,
        doubts={doubt: frozenset(body.id for body in own) for doubt, own in doubts.items() if own},
    )


def _lowered_to_doors(ground: float, source: GroundSource, outdoor: Sequence[Face]) -> tuple[float, GroundSource]:
    """A door to the outside well under the supposed ground shows that the ground is lower there."""
    sills = [face.body.bottom for face in outdoor if face.body.kind is Kind.DOOR]
    if source in ("storey", "geometry") and sills and min(sills) < ground - HEADROOM:
        return min(sills), "door"
    return ground, source


def _plan(covers: Sequence[Cover], enclosed: Sequence[Region], footprint: Region) -> Region:
    """To the outside of the walls, or of the roofs where there are no walls."""
    parts = [
        indoors if cover.situation == "enclosed" else cover.roof.plan
        for cover, indoors in zip(covers, enclosed, strict=True)
        if cover.situation in ("enclosed", "open")
    ]
    plan = opened(closed(union(parts), 0.5), 1.0)
    return plan.simplify(0.02) if plan.area > 0.25 * footprint.area else footprint


def _plan_shape(plan: Region, axis: Array) -> PlanShape:
    length, width, area = breadth(plan, axis), breadth(plan, across(axis)), filled(plan).area
    if area > 0.95 * length * width:
        return "rectangle"
    return "round" if area > 0.94 * np.pi * shapely.minimum_bounding_radius(plan) ** 2 else "other"
