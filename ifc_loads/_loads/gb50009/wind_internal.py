"""Internal pressure (8.3.5): a closed building's, and that of a dominant opening."""

from collections.abc import Iterator, Mapping

from ifc_loads_geometry import Building, Facade
from ifc_loads_geometry.planar import Region, overlap, union
from ifc_loads_tables import Traced

from ..context import Context
from ..directions import DIRECTIONS
from . import wind_clauses as clauses
from .wind_cells import Cell

_DOMINANCE = 2.0  # times the area of the openings in all other walls


def internal_pressures(
    context: Context, building: Building, cells: Mapping[Facade, list[Cell]]
) -> dict[str, list[Traced]]:
    """The coefficients to try for each direction. The closed case always stays, since a door can be shut."""
    options = {name: [clauses.closed_internal(1), clauses.closed_internal(-1)] for name in DIRECTIONS}
    for facade, opening, elements in _openings(context, building):
        ratio = opening.area / facade.outline.area
        if clauses.opening_internal(ratio, 1.0) is None:
            continue
        message = (
            f"An opening of {opening.area:.1f} m², {ratio:.0%} of its wall, is taken as dominant and raises the "
            'internal pressure. If it is shut in a storm, set wind.enclosure = "closed".'
        )
        context.findings.add("assumption", "dominant-opening", message, elements)
        for cell in cells[facade]:
            if overlap(cell.region, opening).area > 0.05 * opening.area:
                for name, coefficient in cell.coefficients:
                    options[name] += filter(None, [clauses.opening_internal(ratio, coefficient.low.value)])
    return options


def _openings(context: Context, building: Building) -> Iterator[tuple[Facade, Region, set[int]]]:
    """What the user marks as open, wall by wall; and holes that nothing fills, if one wall has most of them."""
    elements = context.model.elements
    unfilled = {}
    for facade in building.facades:
        marked = [face for face in facade.faces if elements[face.body.id].override.dominant_opening]
        holes = [hole for hole in facade.openings if elements[hole.body.id].override.dominant_opening is not False]
        # Marking a wall means its holes; marking a door means the door.
        marked = [h for h in holes if elements[h.body.id].override.dominant_opening] or marked
        if marked:
            yield facade, union(face.seen_along(facade.along) for face in marked), {face.body.id for face in marked}
        elif holes:
            unfilled[facade] = union(hole.seen_along(facade.along) for hole in holes), {hole.body.id for hole in holes}
    if not unfilled or context.settings.wind.enclosure == "closed":
        return
    largest = max(unfilled, key=lambda facade: round(unfilled[facade][0].area, 2))
    others = sum(region.area for facade, (region, _) in unfilled.items() if facade is not largest)
    if unfilled[largest][0].area >= _DOMINANCE * others:
        yield largest, *unfilled[largest]
    else:
        message = (
            "Openings in several walls have no door or window. They are taken as glazed and the building as closed; "
            "mark any that stay open with dominant_opening = true."
        )
        context.findings.add(
            "assumption", "unfilled-openings", message, {n for _, own in unfilled.values() for n in own}
        )
