"""Suction on facades near another building (4.3.10)."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely

from ifc_loads_geometry import Building, Facade
from ifc_loads_geometry.planar import Array, overlap, without

from ..._errors import InputError
from ..context import Context
from ..directions import winds
from ..gb50009.wind_cells import Cell
from . import clauses
from .zones import sides_of

_FACING = 0.38  # cosine within which a facade faces a neighbour


class Neighbours:
    def __init__(self, context: Context, building: Building) -> None:
        self._width = max(sides_of(building.plan))  # B is not defined; the longer side gives the larger factor
        modelled = self._near(_modelled(context, building))
        asked = context.settings.envelope.interference
        self._found = self._near(_stated(context, building)) + modelled * asked
        elements = {face.body.id for facade in building.facades for face in facade.faces}
        if modelled and not asked:
            message = (
                "Another building of the model is near enough to raise the suction on these "
                "(4.3.10). Set envelope.interference = true to allow for it."
            )
            context.findings.add("warning", "envelope-neighbours", message, elements)
        if self._found:
            message = (
                "Suction on facades is raised for neighbours of any height, in assumed zones "
                "(4.3.10). Roofs are not, as 4.5.3 gives no factor."
            )
            context.findings.add("assumption", "envelope-neighbours", message, elements)
        elif not modelled:
            message = "No neighbouring building is allowed for (4.3.10). List any under envelope.neighbours."
            context.findings.add("assumption", "envelope-neighbours", message, elements)

    def _near(self, neighbours: Iterator[tuple[Array, float]]) -> list[tuple[Array, float]]:
        return [(way, gap) for way, gap in neighbours if clauses.interference("Sc", gap, self._width).value > 1]

    def on_facade(self, facade: Facade, cells: Sequence[Cell]) -> list[Cell]:
        if not self._found:
            return list(cells)
        faces = [bool(way @ facade.normal > _FACING) for way, _ in self._found]
        if not any(faces):
            return [self._raised(cell, "Sc", faces) for cell in cells]
        left, bottom, right, top = facade.outline.bounds
        edge = min(clauses.rule("neighbours")["strip"] * self._width, (right - left) / 2)
        middle = shapely.box(left + edge, bottom - 1, right - edge, top + 1)
        return [
            self._raised(replace(cell, region=part), zone, faces)
            for cell in cells
            for zone, part in (("Sa", without(cell.region, middle)), ("Sb", overlap(cell.region, middle)))
            if not part.is_empty
        ]

    def _raised(self, cell: Cell, zone: str, faces: Sequence[bool]) -> Cell:
        factors = [
            clauses.interference(zone if facing else "Sc", gap, self._width)
            for facing, (_, gap) in zip(faces, self._found, strict=True)
        ]
        worst = max(factors, key=lambda factor: factor.value)
        raised = tuple((name, clauses.interfered(one, worst)) for name, one in cell.coefficients)
        return replace(cell, marks=replace(cell.marks, coefficients=raised))


def _stated(context: Context, building: Building) -> Iterator[tuple[Array, float]]:
    """The direction to each neighbour, and the gap."""
    buildings = context.survey.buildings
    for index, neighbour in enumerate(context.settings.envelope.neighbours, 1):
        if (neighbour.building or 0) > len(buildings):
            raise InputError(
                f"envelope.neighbours[{index}].building = {neighbour.building}: the model has {len(buildings)} "
                "building(s)."
            )
        if neighbour.building is None or buildings[neighbour.building - 1] is building:
            yield winds(building, building.axis)[neighbour.side], neighbour.gap


def _modelled(context: Context, building: Building) -> Iterator[tuple[Array, float]]:
    for other in (other for other in context.survey.buildings if other is not building):
        start, end = shapely.get_coordinates(shapely.shortest_line(building.plan, other.plan))
        if (gap := float(np.linalg.norm(end - start))) < 1e-6:
            start, end = shapely.get_coordinates([building.plan.centroid, other.plan.centroid])
        yield (end - start) / max(float(np.linalg.norm(end - start)), 1e-9), gap
