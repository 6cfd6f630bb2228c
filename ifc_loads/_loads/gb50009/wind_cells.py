"""Zones of several wind directions, laid over one another."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from ifc_loads_geometry.planar import Region, overlap, without

from ..directions import DIRECTIONS
from ..envelope.peaks import Peak
from .wind_clauses import Coefficient

Coefficients = tuple[tuple[str, Coefficient], ...]  # each with its direction
Zoning = Sequence[tuple[Region | None, Sequence[Coefficient]]]  # earlier entries win; None is all that is left


@dataclass(frozen=True, eq=False)
class Marks:
    """What the envelope standard adds to a cell."""

    coefficients: Coefficients = ()  # where its μsl differ from those of GB 50009
    peaks: tuple[Peak, ...] = ()
    unwalled: bool = False


UNMARKED = Marks()


@dataclass(frozen=True, eq=False)
class Cell:
    """A part of a surface that lies in one zone for each direction. Several coefficients are alternatives."""

    region: Region
    coefficients: Coefficients
    marks: Marks = UNMARKED


def all_round(coefficient: Coefficient) -> Coefficients:
    return tuple((name, coefficient) for name in DIRECTIONS)


def overlay(surface: Region, zonings: Mapping[str, Zoning]) -> list[Cell]:
    """Cells that cover the surface exactly once."""
    cells = [Cell(surface, ())]
    for direction, zoning in zonings.items():
        cells = [part for cell in cells for part in _split(cell, direction, zoning)]
    return cells


def _split(cell: Cell, direction: str, zoning: Zoning) -> Iterable[Cell]:
    rest = cell.region
    for region, coefficients in zoning:
        if region is not None and not rest.intersects(region):
            continue
        part = rest if region is None else overlap(rest, region)
        if not part.is_empty:
            yield Cell(part, cell.coefficients + tuple((direction, one) for one in coefficients))
            if region is None or (rest := without(rest, region)).is_empty:
                return
