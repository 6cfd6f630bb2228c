"""A building as a whole, and what its members carry."""

from dataclasses import dataclass, field

from ifc_loads_tables import Traced

from .places import Outline, Point


@dataclass(frozen=True)
class Tributary:
    """The part of one slab that bears directly on a member."""

    slab: int
    level: float
    area: float
    outline: Outline


@dataclass(frozen=True)
class MemberLoads:
    """All that a member carries, its own weight included, by simple statics; `live_load` is that of floors, unreduced.

    Design forces are the largest magnitudes from the frame, with γ0; a slab's are per metre.
    """

    kind: str
    section: str | None
    axis: tuple[Point, ...]
    supports: tuple[int, ...]
    tributary_area: float
    dead_load: float
    live_load: float
    roof_live_load: float
    snow_load: float | None
    snow_load_max: float | None
    live_reduction: float
    design_axial: float | None
    design_moment: float | None
    design_shear: float | None
    tributary: tuple[Tributary, ...]
    further: dict[str, float] = field(default_factory=dict)  # other gravity cases; a moving load at its worst place


@dataclass(frozen=True)
class SnowPatch:
    """μr runs linearly from `mu_start` at `origin` to `mu_end` at `length` along `direction`; length 0 is uniform."""

    mu_start: float
    mu_end: float
    origin: Point
    direction: Point
    length: float
    is_drift: bool
    outline: Outline


@dataclass(frozen=True)
class SnowCase:
    """The patches cover the roof. Where they overlap the larger applies, never the sum."""

    name: str
    clause: str
    patches: tuple[SnowPatch, ...]


@dataclass(frozen=True)
class RoofEdge:
    kind: str
    start: Point
    end: Point
    rise: float


@dataclass(frozen=True)
class RoofResult:
    form: str
    situation: str
    plan_area: float
    overhang_area: float
    lowest: float
    highest: float
    steepest: float
    elements: tuple[int, ...]
    outline: Outline
    edges: tuple[RoofEdge, ...]
    snow_cases: tuple[SnowCase, ...]


@dataclass(frozen=True)
class StoreyForce:
    level: float
    force: float


@dataclass(frozen=True)
class MainWind:
    """Wind on the main structure. `steps` are those at the top of the building."""

    direction: str
    base_shear: float
    overturning: float
    storeys: tuple[StoreyForce, ...]
    steps: tuple[Traced, ...]


@dataclass(frozen=True)
class WindResponse:
    """To wind along the building's X or Y. `torques` are in kN·m; accelerations are at the top, in m/s²."""

    axis: str
    cross_forces: tuple[StoreyForce, ...]
    torques: tuple[StoreyForce, ...]
    along_acceleration: float
    cross_acceleration: float | None
    steps: tuple[Traced, ...]


@dataclass(frozen=True)
class Reaction:
    """What an element puts on its foundation by simple statics, unreduced.

    `frame` has, by case, the frame's reactions on it: Fx, Fy, Fz, Mx, My and Mz in the model's axes.
    """

    element: int
    point: Point
    dead: float
    live: float
    roof_live: float
    snow: float
    frame: dict[str, tuple[float, ...]]
    further: dict[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class BuildingResult:
    """`axis` is the building's own +X. Heights are above `ground_level`."""

    number: int
    ground_level: float
    height: float
    eaves_height: float
    length: float
    width: float
    axis: Point
    plan_shape: str
    plan: Outline
    roofs: tuple[RoofResult, ...]
    main_wind: tuple[MainWind, ...]
    reactions: tuple[Reaction, ...]
    wind_responses: tuple[WindResponse, ...] = ()
