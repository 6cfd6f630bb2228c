"""The pieces that snow cases are made of."""

from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np
import shapely

from ifc_loads_geometry.planar import Array, Region, band, union
from ifc_loads_tables import Traced


@dataclass(frozen=True, eq=False)
class Patch:
    """μr runs from `start` at `station` to `end` at `station + length` along `direction`. `steps` explain its peak."""

    region: Region
    steps: tuple[Traced, ...]
    start: float
    end: float
    direction: Array = field(default_factory=lambda: np.array([1.0, 0.0]))
    station: float = 0.0
    length: float = 0.0
    is_drift: bool = False

    def largest_on(self, region: Region) -> float:
        if self.start == self.end:
            return self.start
        along = shapely.get_coordinates(region) @ self.direction - self.station
        # Within a few millimetres of an end is at that end: outlines are not drawn more exactly.
        return float(np.interp(along, [0.004, self.length - 0.004], [self.start, self.end]).max())


@dataclass(frozen=True)
class Case:
    name: str
    clause: str
    patches: tuple[Patch, ...]


def even(region: Region, mu: Traced) -> Patch:
    return Patch(region, (mu,), mu.value, mu.value)


def evens(parts: Iterable[tuple[Region, Traced]]) -> list[Patch]:
    """Uniform patches, merged where their values agree."""
    alike: dict[float, list[tuple[Region, Traced]]] = {}
    for region, mu in parts:
        alike.setdefault(round(mu.value, 4), []).append((region, mu))
    return [even(union(region for region, _ in group), group[0][1]) for group in alike.values()]


def ramp(region: Region, direction: Array, low: float, high: float, start: float, end: float, why: Traced) -> Patch:
    """The part of a region between two stations, with μr running linearly across it."""
    return Patch(band(region, direction, low, high), (why,), start, end, direction, low, high - low)


def case(name: str, clause: str, patches: Iterable[Patch]) -> Case:
    return Case(name, clause, tuple(patch for patch in patches if not patch.region.is_empty))
