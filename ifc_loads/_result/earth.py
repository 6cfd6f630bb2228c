"""Retaining walls and slopes, and the earth's pressure on an element."""

from dataclasses import dataclass

from ifc_loads_tables import Traced

from .places import Outline, Point

Line = tuple[Point, ...]


@dataclass(frozen=True)
class EarthLoad:
    """Per metre, at the worst sections and without an earthquake. `thrust` is the earth's, with its factors."""

    height: float
    thrust: float
    water_thrust: float
    pressure_max: float
    sliding_factor: float | None
    overturning_factor: float | None


@dataclass(frozen=True)
class SlipLine:
    method: str
    factor: float
    required: float
    points: Line


@dataclass(frozen=True)
class EarthSection:
    """Points are (x, z), with x along `direction` from `origin`.

    `pressure` is (kN/m², z), outwards and with the water.
    """

    origin: Point
    direction: Point
    outline: Outline
    ground: Line
    strata: tuple[Line, ...]
    water_level: float | None
    anchors: tuple[Line, ...]
    loads: Line  # (x, kN/m)
    pressure: Line
    slips: tuple[SlipLine, ...]
    utilisation: float | None
    steps: tuple[Traced, ...]


@dataclass(frozen=True)
class RetainingResult:
    """A wall, or with the form "slope" a section through the terrain. Its worst section comes first."""

    number: int
    name: str
    form: str
    elements: tuple[int, ...]
    sections: tuple[EarthSection, ...]
