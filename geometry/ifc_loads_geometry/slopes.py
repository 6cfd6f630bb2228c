"""Merges what the sky sees into continuous sheets, and each sheet into slopes, across elements."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from .bodies import Form, Kind, Role
from .planar import Array, Region, closed, groups, grown, is_wider, labels, near_pairs, opened, overlap, pieces, union
from .sky import Facet
from .tolerances import FLAT, JOINT, LEVEL_JUMP, NOISE

_NARROWEST_ROOF = 0.7  # the tops of walls, beams and copings are narrower
_NARROWEST_SLOPE = 0.3  # ridge cappings and the cut ends of slabs are narrower
_SAME_PITCH = np.radians(1.5)


@dataclass(frozen=True, eq=False)
class Slope:
    """One plane of a roof."""

    facets: tuple[Facet, ...]
    gradient: Array

    @cached_property
    def plan(self) -> Region:
        return union(facet.plan for facet in self.facets)

    @property
    def angle(self) -> float:
        return round(float(np.degrees(np.arctan(np.linalg.norm(self.gradient)))), 3)

    @property
    def is_flat(self) -> bool:
        return self.angle <= FLAT

    @property
    def fall(self) -> Array:
        """The downhill direction; zero on a level slope."""
        return -self.gradient / max(float(np.linalg.norm(self.gradient)), 1e-9)

    @cached_property
    def low(self) -> float:
        return min(float(facet.heights.min()) for facet in self.facets)

    @cached_property
    def high(self) -> float:
        return max(float(facet.heights.max()) for facet in self.facets)

    @cached_property
    def _level(self) -> float:
        largest = max(self.facets, key=lambda facet: facet.plan.area)
        centre = shapely.get_coordinates(largest.plan.centroid)[0]
        return float(largest.height(centre) - self.gradient @ centre)

    def height(self, points: Array) -> Array:
        return points @ self.gradient + self._level


@dataclass(frozen=True, eq=False)
class Sheet:
    """Slopes that join without a step."""

    slopes: tuple[Slope, ...]

    @cached_property
    def plan(self) -> Region:
        return closed(union(slope.plan for slope in self.slopes), JOINT)

    @property
    def facets(self) -> list[Facet]:
        return [facet for slope in self.slopes for facet in slope.facets]

    @property
    def low(self) -> float:
        return min(slope.low for slope in self.slopes)

    @property
    def high(self) -> float:
        return max(slope.high for slope in self.slopes)


def find_sheets(facets: Sequence[Facet]) -> list[Sheet]:
    """The surfaces that are wide enough to be a roof, a canopy or paving."""
    sheets = []
    for group in _continuous(facets):
        if kept := _roof_like(group):
            sheets += [
                Sheet(tuple(_slopes(part))) for part in (_continuous(kept) if len(kept) < len(group) else [kept])
            ]
    return sheets


def _continuous(facets: Sequence[Facet]) -> list[list[Facet]]:
    if not facets:
        return []
    first, second = near_pairs((facet.plan for facet in facets), JOINT)
    plans = np.array([facet.plan for facet in facets], dtype=object)
    contacts = shapely.intersection(shapely.buffer(plans, JOINT, quad_segs=2)[first], plans[second])
    linked = np.array([_joins(facets[a], facets[b], c) for a, b, c in zip(first, second, contacts, strict=True)], bool)
    return [[facets[i] for i in group] for group in groups(labels(len(facets), first[linked], second[linked]))]


def _joins(one: Facet, other: Facet, contact: Region) -> bool:
    """Level along the whole contact: a sloping roof passes the level of a flat one at a point without joining it."""
    points = shapely.get_coordinates(contact)
    if not len(points):
        return False
    allowed = LEVEL_JUMP + JOINT * np.linalg.norm(one.gradient - other.gradient)
    smallest = min(one.plan.length, other.plan.length)
    long_enough = contact.length > min(6 * JOINT, smallest / 2) + NOISE
    return bool(long_enough and np.abs(one.height(points) - other.height(points)).max() <= allowed + NOISE)


def _roof_like(facets: list[Facet]) -> list[Facet]:
    named = [facet for facet in facets if facet.body.role in (Role.ROOF, Role.CANOPY, Role.BALCONY)]
    if not named and sum(facet.plan.area for facet in facets) < 0.25:
        return []
    outline = closed(union(facet.plan for facet in facets), JOINT)
    decks = [facet for facet in facets if facet.body.form is Form.DECK]
    slabs = [facet for facet in decks if facet.body.kind is Kind.SLAB and facet.body.is_level_deck]
    width = 2.0 if not decks else 0.45 if len(slabs) == len(facets) else _NARROWEST_ROOF
    core = grown(opened(outline, width), JOINT)
    if not is_wider(core, width):
        return named
    return [facet for facet in facets if facet in named or overlap(facet.plan, core).area > 0.3 * facet.plan.area]


def _slopes(facets: list[Facet]) -> list[Slope]:
    facets = sorted(facets, key=lambda facet: -round(facet.plan.area, 4))
    normals = np.array([np.r_[facet.gradient, 1] / facet.stretch for facet in facets])
    pitch = np.full(len(facets), -1)
    for seed in range(len(facets)):
        if pitch[seed] < 0:
            pitch[(pitch < 0) & (normals @ normals[seed] > np.cos(_SAME_PITCH))] = seed
    first, second = near_pairs((facet.plan for facet in facets), JOINT)
    alike = pitch[first] == pitch[second]
    alike[alike] = [_coplanar(facets[a], facets[b]) for a, b in zip(first[alike], second[alike], strict=True)]
    slopes = []
    for group in groups(labels(len(facets), first[alike], second[alike])):
        gradient = np.average([facets[i].gradient for i in group], axis=0, weights=[facets[i].plan.area for i in group])
        slopes.append(Slope(tuple(facets[i] for i in group), gradient))
    return _absorb_narrow(slopes)


def _coplanar(one: Facet, other: Facet) -> bool:
    point = shapely.get_coordinates(shapely.shortest_line(one.plan, other.plan))[0]
    return bool(abs(one.height(point) - other.height(point)) <= LEVEL_JUMP + NOISE)


def _absorb_narrow(slopes: list[Slope]) -> list[Slope]:
    """Trim goes with the slope beside it, unless the roof is curved and made of narrow slopes throughout."""
    broad = [s for s in slopes if is_wider(grown(s.plan, JOINT / 2), _NARROWEST_SLOPE / s.facets[0].stretch + JOINT)]
    if sum(slope.plan.area for slope in broad) < 0.5 * sum(slope.plan.area for slope in slopes):
        return slopes
    members = {slope: list(slope.facets) for slope in broad}
    plans = [slope.plan for slope in broad]
    for facet in (facet for slope in slopes if slope not in members for facet in slope.facets):
        shared = shapely.area(shapely.intersection(plans, facet.plan.buffer(_NARROWEST_SLOPE)))
        best = np.argmax(shared) if shared.any() else np.argmin(shapely.distance(plans, facet.plan))
        members[broad[best]].append(facet)
    return [Slope(tuple(own), slope.gradient) for slope, own in members.items() if pieces(slope.plan)]
