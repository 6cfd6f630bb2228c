"""Cladding wind on a building: zones are laid on each surface, then cut to each element."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np
import shapely

from ifc_loads_geometry import Body, Building, Facade, Face, Facet, Role
from ifc_loads_geometry.planar import Array, Region, across, main_axis, overlap

from ..._result import WindLoad
from ..context import FLUSH_ROLES, Context, Worked
from ..envelope import findings
from ..envelope.pressure import EnvelopePressures
from ..envelope.surfaces import Surfaces
from . import wind_clauses as clauses
from .wind_cells import UNMARKED, Cell, Coefficients, all_round
from .wind_internal import internal_pressures
from .wind_pressure import Piece, Pressures
from .wind_roofs import TABULATED, roof_cells
from .wind_walls import facade_cells, screen_coefficient

_BEHIND_CLADDING = 1.0  # m; how far from the surface a purlin or rail may be
Cut = tuple[int, Piece]


def element_wind(context: Context, building: Building) -> dict[int, Worked[WindLoad]]:
    closed = context.settings.wind.enclosure == "closed"
    walls = {facade: facade_cells(building, facade) for facade in building.facades}
    internal = internal_pressures(context, building, walls)
    slopes = [
        (cover, slope, cells) for cover in building.covers for slope, cells in roof_cells(building, cover, closed)
    ]
    envelope = Surfaces(context, building) if context.settings.design.envelope_standard else None
    if envelope:
        walls = {facade: envelope.on_facade(facade, cells) for facade, cells in walls.items()}
        slopes = [(cover, slope, envelope.on_roof(cover, cells)) for cover, slope, cells in slopes]
    roofs = [(facet, cells) for _, slope, cells in slopes for facet in slope.facets]
    pieces: dict[int, list[Piece]] = defaultdict(list)
    for number, piece in _exposed(context, building, walls, roofs, envelope):
        pieces[number].append(piece)
    areas = {}
    for mullion in building.mullions:
        pieces[mullion.body.id] = list(
            _behind_facade(context, mullion.facade, mullion.tributary, walls[mullion.facade])
        )
        areas[mullion.body.id] = mullion.tributary.area
    for body in building.bodies:
        if (area := context.model.elements[body.id].override.tributary_area) is not None:
            areas[body.id] = area
            pieces[body.id] = pieces[body.id] or list(_framing(context, body, walls, roofs))
    plain = Pressures(context, building, internal)
    pressures: Pressures | EnvelopePressures = plain
    if envelope:
        raised = {
            f: [replace(c, coefficients=c.marks.coefficients or c.coefficients) for c in own]
            for f, own in walls.items()
        }
        pressures = EnvelopePressures(context, building, plain, internal_pressures(context, building, raised))
    loads = {n: pressures.on_element(n, _merged(own), areas.get(n)) for n, own in sorted(pieces.items()) if own}
    _report(context, building, loads)
    if envelope:
        findings.report(context, building, pieces, loads)
    return loads


def _exposed(
    context: Context,
    building: Building,
    walls: dict[Facade, list[Cell]],
    roofs: Sequence[tuple[Facet, list[Cell]]],
    envelope: Surfaces | None,
) -> Iterator[Cut]:
    for facade, cells in walls.items():
        for face in facade.faces:
            seen = face.seen_along(facade.along)
            for cell in cells:
                if not (part := overlap(seen, cell.region)).is_empty:
                    yield face.body.id, _on_face(context, face, face.taken_back(facade.along, part), cell)
    for screen in building.screens:
        marks = envelope.on_screen(screen) if envelope else UNMARKED
        cell = Cell(screen.face.shape, all_round(screen_coefficient(screen)), marks)
        yield screen.face.body.id, _on_face(context, screen.face, cell.region, cell)
    for facet, cells in roofs:
        if context.survey.roles[facet.body.id] in FLUSH_ROLES:
            continue
        yield from ((facet.body.id, piece) for piece in _on_facet(context, facet, facet.plan, cells))
    for platform in building.platforms:
        if platform.role in (Role.CANOPY, Role.BALCONY):
            facet = Facet(platform.body, platform.plan, np.zeros(2), platform.level)
            cell = Cell(platform.plan, all_round(clauses.projection_coefficient()))
            cells = envelope.on_platform(platform, cell) if envelope else [cell]
            yield from ((platform.body.id, piece) for piece in _on_facet(context, facet, facet.plan, cells))
    if envelope:
        yield from _envelope_only(context, envelope)


def _envelope_only(context: Context, envelope: Surfaces) -> Iterator[Cut]:
    """Surfaces that take no wind without the envelope standard."""
    for body, plan, marks in envelope.soffits():
        cell = Cell(plan, all_round(clauses.projection_coefficient()), marks)
        yield from ((body.id, p) for p in _on_facet(context, Facet(body, plan, np.zeros(2), body.bottom), plan, [cell]))
    for body, marks in envelope.balustrades():
        normal = tuple((np.round(across(main_axis(body.hull)), 5) + 0.0).tolist())
        coefficients = all_round(clauses.free_wall_coefficient("parapet"))
        yield body.id, Piece(coefficients, body.side_area, body.bottom, body.top, normal, (), marks)


def _on_face(context: Context, face: Face, part: Region, cell: Cell) -> Piece:
    normal = tuple((np.round(face.normal, 5) + 0.0).tolist())
    area = replace(face, shape=part).area
    return Piece(
        cell.coefficients, area, part.bounds[1], part.bounds[3], normal, context.outline(part, face.lifted), cell.marks
    )


def _on_facet(context: Context, facet: Facet, plan: Region, cells: Sequence[Cell]) -> Iterator[Piece]:
    lift: Callable[[Array], Array] = partial(_lift, facet)
    for cell in cells:
        if not (part := overlap(plan, cell.region)).is_empty:
            heights = facet.height(shapely.get_coordinates(part))
            area, outline = part.area * facet.stretch, context.outline(part, lift)
            yield Piece(cell.coefficients, area, float(heights.min()), float(heights.max()), None, outline, cell.marks)


def _lift(facet: Facet, points: Array) -> Array:
    return np.column_stack([points, facet.height(points)])


def _behind_facade(context: Context, facade: Facade, region: Region, cells: Sequence[Cell]) -> Iterator[Piece]:
    plane = replace(facade.faces[0], offset=facade.depth, lean=0.0)
    for cell in cells:
        if not (part := overlap(region, cell.region)).is_empty:
            yield _on_face(context, plane, part, cell)


def _framing(
    context: Context, body: Body, walls: dict[Facade, list[Cell]], roofs: Sequence[tuple[Facet, list[Cell]]]
) -> Iterator[Piece]:
    """The zones over a purlin or in front of a rail that the user has given a tributary area."""
    over = [
        (f, cells)
        for f, cells in roofs
        if f.plan.intersects(body.hull) and f.heights.min() < body.top + _BEHIND_CLADDING
    ]
    for facet, cells in over:
        yield from _on_facet(context, facet, overlap(facet.plan, body.hull), cells)
    for facade, cells in walls.items() if not over else ():
        vertices = body.mesh.vertices
        if np.abs(vertices[:, :2] @ facade.normal - facade.depth).max() < _BEHIND_CLADDING:
            seen = shapely.multipoints(np.column_stack([vertices[:, :2] @ facade.along, vertices[:, 2]])).convex_hull
            yield from _behind_facade(context, facade, overlap(seen, facade.outline), cells)


def _merged(pieces: Sequence[Piece]) -> list[Piece]:
    """One piece for each cell and face, however many facets it spans."""
    alike: dict[tuple[object, ...], list[Piece]] = defaultdict(list)
    for piece in pieces:
        marks = _values(piece.marks.coefficients), piece.marks.peaks, piece.marks.unwalled
        alike[_values(piece.coefficients), marks, piece.normal].append(piece)
    return [
        replace(
            group[0],
            area=sum(piece.area for piece in group),
            bottom=min(piece.bottom for piece in group),
            top=max(piece.top for piece in group),
            outline=tuple(polygon for piece in group for polygon in piece.outline),
        )
        for group in alike.values()
    ]


def _values(coefficients: Coefficients) -> tuple[object, ...]:
    return tuple((name, c.zone, round(c.low.value, 3), round(c.high.value, 3), c.net) for name, c in coefficients)


def _report(context: Context, building: Building, loads: dict[int, Worked[WindLoad]]) -> None:
    add = partial(context.findings.add, "assumption")
    if building.plan_shape != "rectangle" and building.facades:
        message = (
            "The plan is not a rectangle, so Table 8.3.3 does not strictly apply. Its zones are laid at every outer "
            "corner, and 1.25·μs of Table 8.3.1 governs where it is worse."
        )
        add("wind-plan", message, {face.body.id for facade in building.facades for face in facade.faces})
    for cover in building.covers:
        if cover.roof.form not in TABULATED and cover.situation in ("enclosed", "open"):
            message = "These roof forms are not in Table 8.3.3. They take the worse of its gable zones and 1.25·μs."
            add("wind-roof", message, {facet.body.id for facet in cover.roof.facets})
    for number, worked in loads.items():
        names = {zone.name for zone in worked.load.zones}
        if context.survey.roles[number] in (Role.CANOPY, Role.BALCONY):
            add(
                "wind-canopy",
                "8.3.3 gives canopies uplift only. Downward, 1.25 × 1.3 of a free canopy is taken.",
                [number],
            )
        if "parapet" in names and not context.settings.design.envelope_standard:
            add("wind-parapet", "Parapets take the windward value, 1.25 × 1.3, in both directions.", [number])
    if loads and building.top - building.ground > 150:
        message = "A building over 150 m tall may need a wind-tunnel test (GB 55001 4.6.8)."
        context.findings.add("warning", "wind-tunnel", message)
