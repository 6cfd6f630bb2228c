"""What each deck is used as where the sky does not reach it: floor, balcony, canopy, or a layer of something else."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from .bodies import Body, Form, Kind, Role
from .enclosure import Enclosure
from .exposure import Exposure
from .faces import Face, sample_points
from .planar import Region, grown, is_wider, opened, overlap, pieces, union, without
from .roofs import Roof
from .scene import UP, Scene
from .sky import Skyline
from .tolerances import HEADROOM

_THICKEST_BUILD_UP = 0.7
_DEEPEST_BALCONY = 4.0
_GUARD = 0.75  # the lowest railing or parapet that protects people


@dataclass(frozen=True, eq=False)
class Platform:
    """A covered part of a deck. Its role is floor, balcony, canopy or stair."""

    body: Body
    plan: Region
    level: float
    role: Role


class Access:
    """Signs that people go out onto a surface."""

    def __init__(self, bodies: Sequence[Body], openings: Sequence[Face], free: Sequence[Face]) -> None:
        self._doors = [
            (b.hull, b.bottom) for b in bodies if b.kind is Kind.DOOR or (b.kind is Kind.WINDOW and b.height > 2)
        ]
        self._doors += [(o.trace, o.shape.bounds[1]) for o in openings if o.shape.bounds[3] - o.shape.bounds[1] > 1.8]
        self._railings = [(b.hull, b.bottom) for b in bodies if b.role is Role.RAILING or b.kind is Kind.RAILING]
        self._walls = [
            (f.trace, f.shape.bounds[1]) for f in free if _GUARD < f.shape.bounds[3] - f.shape.bounds[1] < 1.6
        ]

    @staticmethod
    def _any(signs: list[tuple[Region, float]], plan: Region, level: float) -> bool:
        return any(-0.35 < foot - level < 0.45 and plan.distance(shape) < 0.55 for shape, foot in signs)

    def reaches(self, plan: Region, level: float) -> bool:
        return self._any(self._doors, plan, level) or self._any(self._railings, plan, level)

    def is_balcony(self, plan: Region, level: float) -> bool:
        return is_wider(plan, 0.6) and (self.reaches(plan, level) or self._any(self._walls, plan, level))


def under_roofing(decks: Sequence[Body], roofs: Sequence[Roof]) -> dict[Body, Region]:
    """Decks that lie directly under a roof's top layer, with the plan over which they do."""
    roofing = Skyline([facet for roof in roofs for facet in roof.facets])
    found = {}
    for deck in decks:
        if deck.role not in (None, Role.ROOF) or not roofing.near(deck.hull, 0):
            continue
        points = sample_points(deck.plan)
        facets, heights = roofing.at(points)
        others = np.array([index >= 0 and roofing.facets[index].body is not deck for index in facets])
        gaps = heights - _upper_side(deck, points)
        close = others & (gaps > -0.05) & (gaps < _THICKEST_BUILD_UP)
        if close.sum() > 0.6 * max(others.sum(), 0.2 * len(points)):
            above = {roofing.facets[index].body for index in facets[close]}
            found[deck] = overlap(deck.plan, union(f.plan for f in roofing.near(deck.hull, 0) if f.body in above))
    return found


def _upper_side(deck: Body, points: np.ndarray) -> np.ndarray:
    if deck.is_level_deck:
        return np.full(len(points), deck.top)
    origins = np.column_stack([points, np.full(len(points), deck.top + 1)])
    return deck.top + 1 - np.minimum(Scene([deck.mesh.triangles]).cast(origins, -UP)[0], deck.height + 1)


def floor_finishes(decks: Sequence[Body]) -> dict[Body, list[Body]]:
    """Thin decks that lie on or in thicker ones, and coverings, with the decks under them."""
    tree = shapely.STRtree([deck.hull for deck in decks])
    found = {}
    for deck in decks:
        if deck.role not in (None, Role.FINISH):
            continue
        below = [
            other
            for other in (decks[index] for index in tree.query(deck.hull, "intersects"))
            if other.kind is not Kind.COVERING and other.bottom < deck.bottom - 0.01
            if other.top > deck.bottom - 0.12 and other.top < deck.top + 0.01 and other.height > deck.height - 0.01
        ]
        resting = below and overlap(deck.plan, union(other.plan for other in below)).area > 0.7 * deck.plan.area
        if resting or deck.kind is Kind.COVERING or deck.role:
            found[deck] = below if resting else []
    return found


def is_beside(plan: Region, indoors: Region) -> bool:
    """Against the walls, and no deeper than a balcony."""
    return indoors.distance(plan) < 0.5 and plan.difference(grown(indoors, _DEEPEST_BALCONY)).area < 0.1 * plan.area


def platforms(
    deck: Body, roofed: Region, enclosure: Enclosure | None, exposure: Exposure, access: Access, ground: float
) -> list[Platform]:
    """Without an enclosure the building has no cladding, and all of a covered deck is floor."""
    level = deck.top
    covered = deck.plan if roofed.is_empty else opened(without(deck.plan, roofed), 0.9)
    if deck.role in (Role.FLOOR, Role.BALCONY, Role.CANOPY, Role.STAIR):
        return [Platform(deck, covered, level, deck.role)] if pieces(covered) else []
    if deck.role is Role.ROOF or covered.is_empty:
        return []
    found = []
    if enclosure is not None and level > ground + HEADROOM:
        indoors = enclosure.at(level + HEADROOM)
        for part in pieces(opened(without(covered, indoors), 0.25)):
            if not exposure.is_open_air(part, level):
                continue
            if is_beside(part, indoors):
                found.append(
                    Platform(deck, part, level, Role.BALCONY if access.is_balcony(part, level) else Role.CANOPY)
                )
            elif not roofed.is_empty and part.area < 0.5 * roofed.area:
                covered = without(covered, part)  # a strip of roof under higher eaves
    rest = opened(without(covered, union(platform.plan for platform in found)), 0.45) if found else covered
    return found + [Platform(deck, rest, level, Role.FLOOR)] * (not rest.is_empty)


def is_deck(body: Body) -> bool:
    return body.form is Form.DECK and (
        bool(body.role) or body.kind not in (Kind.STAIR, Kind.RAILING, Kind.DOOR, Kind.WINDOW)
    )
