"""What the survey of a tower returns."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from ..bodies import Body
from ..planar import Array, Region
from ..structure import Member


class TowerPart(StrEnum):
    LEG = "leg"
    BRACE = "brace"
    REDUNDANT = "redundant"
    SHAFT = "shaft"
    PLATFORM = "platform"
    ANTENNA = "antenna"
    GUY = "guy"
    FITTING = "fitting"
    FOUNDATION = "foundation"


@dataclass(frozen=True, eq=False)
class Lattice:
    """Bars cut into elements at their joints. Each element runs the way of its bar."""

    bodies: tuple[Body, ...]
    members: tuple[Member, ...]
    parts: tuple[TowerPart, ...]
    nodes: Array
    connects: Array  # (m, 2)
    owners: Array  # (m,) the bar of each element
    legs: tuple[Array, ...]  # the nodes up each leg, anticlockwise in plan

    def corners(self, z: float) -> Array:
        """Where the legs are in plan at a level."""
        return np.array([[np.interp(z, *self.nodes[leg][:, [2, axis]].T) for axis in (0, 1)] for leg in self.legs])

    def width(self, z: float) -> float:
        corners = self.corners(z)
        return float(np.linalg.norm(corners - np.roll(corners, 1, axis=0), axis=1).max())

    def nodes_near(self, z: float) -> Array:
        """One on each leg."""
        return np.array([leg[np.argmin(np.round(np.abs(self.nodes[leg, 2] - z), 3))] for leg in self.legs])


@dataclass(frozen=True)
class Ring:
    """A level cut through a shaft.

    `sides` is 0 where it is round; `inertia` and `modulus` are the least of any axis.
    """

    level: float
    diameter: float
    wall: float
    area: float
    inertia: float
    modulus: float
    sides: int
    is_whole: bool  # no opening breaks it


@dataclass(frozen=True, eq=False)
class Shaft:
    """Elements between `levels`, each with its body and with a cut at its foot and one at its middle."""

    centre: Array
    levels: Array
    bodies: tuple[Body, ...]
    feet: tuple[Ring, ...]
    middles: tuple[Ring, ...]

    def width(self, z: float) -> float:
        cuts = [ring for pair in zip(self.feet, self.middles, strict=True) for ring in pair]
        return float(np.interp(z, [ring.level for ring in cuts], [ring.diameter for ring in cuts]))


@dataclass(frozen=True, eq=False)
class Footing:
    """A pad or raft, first among its `bodies`, with what stands on it. `supports` number the tower's feet."""

    bodies: tuple[Body, ...]
    base: Region
    supports: tuple[int, ...]
    is_piled: bool


@dataclass(frozen=True, eq=False)
class Tower:
    """`axis` is square to a face. `carried` is all that only adds weight and wind."""

    frame: Lattice | Shaft
    bodies: Mapping[int, Body]
    parts: Mapping[int, TowerPart]
    carried: tuple[Body, ...]
    footings: tuple[Footing, ...]
    centre: Array
    axis: Array
    base: float
    top: float

    @property
    def is_guyed(self) -> bool:
        return TowerPart.GUY in self.parts.values()
