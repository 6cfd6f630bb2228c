"""A tower, and the wind and ice on its elements."""

from dataclasses import dataclass

from ifc_loads_tables import Traced

from .places import Point


@dataclass(frozen=True)
class IceLoad:
    """`line_load` is along a bar or up a shaft, at mid-height; `pressure` is on the surface of what is not round."""

    line_load: float | None
    pressure: float | None
    weight: float


@dataclass(frozen=True)
class TowerLoad:
    """The wind on a face at the element's height: on its panel's net area, or on its own frontal area."""

    height: float
    shape_factor: float
    vibration_factor: float
    wind_pressure: float


@dataclass(frozen=True)
class TowerBand:
    """A panel, or a length of shaft. Heights are above the ground. `utilisation` is the largest in the band."""

    bottom: float
    top: float
    width: float
    area: float
    solidity: float
    shape_factor: float
    height_factor: float
    vibration_factor: float
    force: float
    diagonal_force: float
    iced_force: float
    utilisation: float | None


@dataclass(frozen=True)
class TowerMode:
    """`shape` is at the bottom of each band and at the top of the last; it is 1 where it is largest."""

    period: float
    mass_share: float
    shape: tuple[float, ...]


@dataclass(frozen=True)
class TowerFoot:
    """By case, the characteristic reactions on it: Fx, Fy, Fz, Mx, My and Mz in the model's axes."""

    element: int
    point: Point
    cases: dict[str, tuple[float, ...]]


@dataclass(frozen=True)
class TowerResult:
    """Wind directions turn anticlockwise from `axis`, which is square to a face. `height` is above the ground."""

    number: int
    form: str
    centre: Point
    axis: Point
    ground_level: float
    height: float
    elements: tuple[int, ...]
    steps: tuple[Traced, ...]
    bands: tuple[TowerBand, ...]
    modes: tuple[TowerMode, ...]
    feet: tuple[TowerFoot, ...]
