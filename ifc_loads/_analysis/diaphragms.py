"""What stiffens a building's frame: the materials and joints of its carriers, its rigid floors and its walls."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ifc_loads_geometry.planar import Region, groups, grown, labels, near_pairs, union
from ifc_loads_geometry.structure import Carrier, Duty, LoadPaths


@dataclass(frozen=True)
class Elastic:
    """What the frame needs to know of a carrier's material and joints."""

    material: str  # "steel", "concrete", "masonry" or "other"
    modulus: float
    joints: str | None = None  # "rigid" or "pinned" where the user has said
    base: str = "fixed"
    core: float | None = None  # the thickness of the concrete in a layered slab or wall


@dataclass(frozen=True, eq=False)
class Floor:
    """Concrete slabs at one level. One that stands on walls which are not in the model is taken as held by them."""

    level: float
    plan: Region
    decks: frozenset[int]


def rigid_floors(paths: LoadPaths, elastic: Mapping[int, Elastic]) -> list[Floor]:
    decks = [
        index
        for index, carrier in enumerate(paths.carriers)
        if carrier.duty is Duty.DECK and elastic[index].material == "concrete" and len(paths.ports[index])
        if carrier.body.is_level_deck and 0.059 < carrier.body.height < 1 and not paths.is_on_ground(index)
    ]
    bodies = [paths.carriers[index].body for index in decks]
    first, second = near_pairs((body.plan for body in bodies), 0.65)
    tops = np.array([body.top for body in bodies])
    level = np.abs(tops[first] - tops[second]) < 0.35
    floors = []
    for group in groups(labels(len(decks), first[level], second[level])):
        plan = union(bodies[n].plan for n in group)
        if plan.area > 6:
            main = max(group, key=lambda n: round(bodies[n].plan.area, 2))
            floors.append(Floor(float(tops[main]), grown(plan, 0.45), frozenset(decks[n] for n in group)))
    return sorted(floors, key=lambda floor: floor.level)


def floors_held_by(wall: Carrier, elastic: Elastic, floors: Sequence[Floor]) -> list[int]:
    """None unless it is a straight bearing wall of concrete or masonry."""
    stiff = wall.duty is Duty.WALL and wall.bearing and elastic.material in ("concrete", "masonry")
    if not stiff or wall.spine.geom_type != "LineString" or wall.spine.length < 0.6:
        return []
    # It may stop under a beam, well short of the slab.
    reached = (n for n, floor in enumerate(floors) if wall.body.bottom + 1 < floor.level < wall.body.top + 1)
    own = [n for n in reached if floors[n].plan.intersects(wall.plan)]
    # Of floors at about one level, on its two sides, it is tied to one.
    return [
        n
        for n, below in zip(own, [None, *own], strict=False)
        if below is None or floors[n].level > floors[below].level + 0.5
    ]


def wall_stiffness(wall: Carrier, elastic: Elastic) -> tuple[list[float], float]:
    """As a wide column: EA, GJ and both EI, and then GA."""
    length, thickness = wall.spine.length, 2 * wall.half_width
    solid = min(wall.body.mesh.volume / (length * thickness * wall.body.height), 1.0)
    thickness = min(thickness, elastic.core or thickness)
    axial = length * thickness * elastic.modulus * max(solid**3, 0.01)  # openings cost more than their area
    return [axial, 0.04 * axial * thickness**2, *(axial * size**2 / 12 for size in (thickness, length))], axial / 3
