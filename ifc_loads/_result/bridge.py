"""A bridge, and the traffic on its elements."""

from dataclasses import dataclass

from ifc_loads_tables import Traced

from .places import Outline, Point


@dataclass(frozen=True)
class BridgeLoad:
    """The lane load of one lane. `distribution_factor` is the girder's share at mid-span, with the lane factor."""

    span: float
    lanes: int
    lane_load: float
    point_load: float
    impact_factor: float | None
    distribution_factor: float | None


@dataclass(frozen=True)
class Envelope:
    """Values at a series of places. Traffic is characteristic and without impact; design values have γ0."""

    dead: tuple[float, ...]
    traffic_min: tuple[float, ...]
    traffic_max: tuple[float, ...]
    design_min: tuple[float, ...]
    design_max: tuple[float, ...]


@dataclass(frozen=True)
class GirderLine:
    """`stations` run along the bridge, and come twice where two segments meet. `offset` is to the left of its axis."""

    elements: tuple[int, ...]
    offset: float
    section: str
    stations: tuple[float, ...]
    moment: Envelope
    shear: Envelope


@dataclass(frozen=True)
class BridgeSeat:
    """`element` is the bearing, or what the girder rests on; null if nothing is modelled there."""

    element: int | None
    station: float
    offset: float
    point: Point


@dataclass(frozen=True)
class BridgeUnit:
    """The spans between two joints. `section` is an outline in (offset, z). `reactions` follow `seats`."""

    form: str
    spans: tuple[float, ...]
    skew: float
    carriageways: tuple[tuple[float, float], ...]
    footways: tuple[tuple[float, float], ...]
    lanes: int
    section: Outline
    steps: tuple[Traced, ...]
    girders: tuple[GirderLine, ...]
    seats: tuple[BridgeSeat, ...]
    reactions: Envelope


@dataclass(frozen=True)
class BridgeResult:
    """Station 0 is at `origin`, where the axis runs along `direction`. A positive `radius` turns left."""

    number: int
    origin: Point
    direction: Point
    radius: float | None
    elements: tuple[int, ...]
    units: tuple[BridgeUnit, ...]
