"""The result of an assessment, which feeds every writer. results.json is this record, field for field.

Units are kN and m. Loads are characteristic values. Coordinates are the model's own, in metres.
"""

from dataclasses import dataclass
from typing import Any

from ifc_loads_checks import Verdict
from ifc_loads_tables import Traced

from ._errors import Finding, InputError

FORMAT_VERSION = 1

Point = tuple[float, ...]
Outline = tuple[tuple[tuple[Point, ...], ...], ...]  # polygons, each an outer ring followed by its holes


@dataclass(frozen=True)
class Basis:
    """The standards and site values used. A pressure is null where neither the station nor the settings give one."""

    standards: tuple[str, ...]
    station: str | None
    terrain: str
    wind_pressure: Traced | None
    snow_pressure: Traced | None
    settings: dict[str, Any]


@dataclass(frozen=True)
class DeadLoad:
    """`finish_pressure` is an allowance for what the model lacks; it is not part of `self_weight`."""

    self_weight: float
    volume: float | None
    material: str
    material_assumed: bool
    grade: str | None
    finish_pressure: float
    finish_weight: float


@dataclass(frozen=True)
class LiveZone:
    use: str
    space: str | None
    pressure: float
    psi: tuple[float, float, float]  # combination, frequent, quasi-permanent
    clause: str
    area: float
    outline: Outline


@dataclass(frozen=True)
class LiveLoad:
    """`use` and `pressure` are those of the heaviest zone. Railing loads are per metre of its top."""

    use: str
    pressure: float | None
    zones: tuple[LiveZone, ...]
    railing_horizontal: float | None = None
    railing_vertical: float | None = None


@dataclass(frozen=True)
class SnowLoad:
    """`plan_area` is open to the sky, so it is zero for a slab under roofing. `cases` holds the largest μr of each."""

    plan_area: float
    mu_max: float
    pressure_max: float | None
    drift_length: float | None
    governing_case: str
    cases: dict[str, float]


@dataclass(frozen=True)
class WindCase:
    """The external coefficients for wind blowing towards `direction`, in the building's own axes."""

    direction: str
    zone: str
    mu_min: float
    mu_max: float
    pressure_min: float | None
    pressure_max: float | None


@dataclass(frozen=True)
class WindZone:
    """A part of an element with the same coefficients throughout, named after the zone of its worst suction."""

    name: str
    area: float
    mu_min: float
    mu_max: float
    pressure_min: float | None
    pressure_max: float | None
    normal: Point | None  # in plan, for an upright face
    cases: tuple[WindCase, ...]
    outline: Outline


@dataclass(frozen=True)
class WindLoad:
    """Coefficients are external and pressures net, with suction negative. Means are weighted by area."""

    mu_min: float
    mu_max: float
    pressure_min: float | None
    pressure_max: float | None
    mean_pressure_min: float | None
    mean_pressure_max: float | None
    tributary_area: float | None
    zones: tuple[WindZone, ...]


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
class ElementResult:
    """`id` is the step id (#n). `calculation` holds the steps behind each load, by the name of its field."""

    id: int
    global_id: str
    ifc_class: str
    name: str
    storey: str
    role: str
    building: int | None
    dead: DeadLoad | None
    live: LiveLoad | None
    snow: SnowLoad | None
    wind: WindLoad | None
    member: MemberLoads | None
    check: Verdict | None
    calculation: dict[str, tuple[Traced, ...]]
    bridge: BridgeLoad | None = None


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


@dataclass(frozen=True)
class Balance:
    case: str
    applied: float
    supported: float
    stranded: float


@dataclass(frozen=True)
class Result:
    """Everything that an assessment found. In `balance`, what is applied is either supported or stranded."""

    format_version: int
    program_version: str
    ifc_schema: str
    basis: Basis
    findings: tuple[Finding, ...]
    buildings: tuple[BuildingResult, ...]
    elements: tuple[ElementResult, ...]
    balance: tuple[Balance, ...]
    bridges: tuple[BridgeResult, ...] = ()

    def element(self, global_id: str) -> ElementResult:
        """The element with this GlobalId; the first, if the model repeats it."""
        for element in self.elements:
            if element.global_id == global_id:
                return element
        raise InputError(f"No element with a body has the GlobalId {global_id!r}.")
