"""What recognition returns."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from .bodies import Body, Role
from .facades import Facade
from .faces import Face
from .floors import Layers, Platform
from .ground import GroundSource
from .mullions import Mullion
from .planar import Array, Region
from .roofs import Roof

Situation = Literal["enclosed", "open", "canopy", "balcony", "basement"]
PlanShape = Literal["rectangle", "round", "other"]
Doubt = Literal["no-cladding", "roof-light", "roof-hole", "tall-parapet"]


@dataclass(frozen=True, eq=False)
class Cover:
    """A roof surface and what is under it."""

    roof: Roof
    situation: Situation
    overhang: Region  # the part of an enclosed roof that is outside the walls
    accessible: bool  # a door or a railing says that people go there


@dataclass(frozen=True, eq=False)
class Screen:
    """A face that is outdoors on both sides."""

    face: Face
    kind: Literal["parapet", "fin", "open-side", "wall"]  # "open-side": an outer wall of a building that is not closed
    guards: Cover | None  # the roof or balcony that a parapet stands on


@dataclass(frozen=True, eq=False)
class Building:
    bodies: tuple[Body, ...]
    plan: Region
    axis: Array  # along the longer side
    plan_shape: PlanShape
    ground: float
    ground_source: GroundSource
    top: float  # of the highest roof
    eaves: float
    covers: tuple[Cover, ...]
    facades: tuple[Facade, ...]
    screens: tuple[Screen, ...]
    mullions: tuple[Mullion, ...]
    platforms: tuple[Platform, ...]
    layers: Layers
    is_roofless: bool
    doubts: Mapping[Doubt, frozenset[int]]  # with the ids of the bodies concerned


@dataclass(frozen=True, eq=False)
class Survey:
    buildings: tuple[Building, ...]
    roles: Mapping[int, Role]  # of every body
