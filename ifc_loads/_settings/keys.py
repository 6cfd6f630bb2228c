"""Every key of project.toml. Limits are wide: they catch a wrong unit or sign, not an unusual design."""

from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from ifc_loads_geometry import Role
from ifc_loads_geometry.bridge import Part
from ifc_loads_geometry.retaining import WallPart
from ifc_loads_geometry.tower import TowerPart
from ifc_loads_tables import table

from .actions import Actions, ActionsOverride
from .bars import BarGrade, Bars, Counted
from .bridge import Anchorage, Bridge, Pad, Tendons
from .cladding import Cladding, CladdingOverride
from .envelope import Envelope, EnvelopeOverride
from .fields import Listed, Lower, Name, Number, Positive, Section, Text, Upper, one_of
from .gate import Gate
from .retaining import Retaining, RetainingOverride, Slope
from .soil import Soil
from .tower import Tower, TowerOverride

# Resolved by the kind of building, so they are in no table.
CONTEXTUAL_USES = ("corridor",)
FLOOR_USES = (*table("gb50009/live", "floors").data, *CONTEXTUAL_USES)
ROOF_USES = tuple(table("gb50009/live", "roofs").data)
MATERIALS = tuple(table("gb50009/weights", "materials").data)

AreaLoad = Annotated[Number, Field(ge=0, le=200)]
Coefficient = Annotated[Number, Field(ge=-5, le=5)]
Period = Annotated[Number, Field(gt=0, le=30)]
Joints = Annotated[Literal["rigid", "pinned"], Lower]


def _zoned(acceleration: float) -> float:
    if acceleration not in (0, *table("gb50135/towers", "spectrum")["acceleration"]):
        raise ValueError("is in g: one of 0, 0.05, 0.10, 0.15, 0.20, 0.30 and 0.40")
    return acceleration


class Hill(Section):
    kind: Annotated[Literal["hill", "escarpment"], Lower]
    height: Annotated[Number, Field(gt=0, le=9000)]
    slope: Annotated[Number, Field(gt=0, le=10)]
    from_crest: Number = 0.0


class Site(Section):
    city: Text | None = None
    terrain: Annotated[Literal["A", "B", "C", "D"], Upper] | None = None
    wind_pressure: Annotated[Number, Field(gt=0, le=5)] | None = None
    snow_pressure: Annotated[Number, Field(ge=0, le=10)] | None = None
    ice_thickness_mm: Annotated[Number, Field(ge=0, le=200)] | None = None
    seismic_acceleration: Annotated[Number, AfterValidator(_zoned)] | None = None
    ground_class: Annotated[Literal["I", "II", "III", "IV"], Upper] | None = None
    seismic_group: Literal[1, 2, 3] | None = None
    return_period: Annotated[Number, Field(ge=2, le=500)] | None = None
    confirm_station: bool = False
    ground_level: Number | None = None
    mountain: bool = False
    topography_factor: Annotated[Number, Field(ge=0.75, le=3)] | None = None
    hill: Hill | None = None

    @model_validator(mode="after")
    def _one_topography(self) -> Self:
        if self.hill and self.topography_factor is not None:
            raise ValueError("give either topography_factor or [site.hill], not both")
        return self


class Design(Section):
    rules: Annotated[Literal["GB55001", "GB50009"], Upper] = "GB55001"
    envelope_standard: bool = False
    structure: Annotated[Literal["auto", "building", "bridge", "tower", "retaining"], Lower] = "auto"
    safety_class: Literal[1, 2, 3] = 2
    working_life: Annotated[Number, Field(ge=5, le=100)] = 50
    roof_live_with_snow: bool | None = None
    drift_limit: Annotated[Number, Field(ge=30, le=5000)] | None = None
    steel_grade: Annotated[Literal["Q235", "Q345", "Q355", "Q390", "Q420"], Upper] | None = None
    concrete_grade: Annotated[str, Upper, Field(pattern=r"^C([2-7][05]|80)$")] | None = None
    bar_grade: BarGrade | None = None

    @property
    def combines_roof_live(self) -> bool:
        """GB 50009 5.3.3 excuses the combination with snow and wind; GB 55001 does not repeat that."""
        return self.rules == "GB55001" if self.roof_live_with_snow is None else self.roof_live_with_snow


class Frame(Section):
    gap: Annotated[Number, Field(ge=0.001, le=0.3)] = 0.06
    steel_beams: Joints | None = None
    steel_bases: Annotated[Literal["fixed", "pinned"], Lower] = "fixed"


class Floors(Section):
    use: Annotated[str, Lower, one_of(FLOOR_USES)] | None = None
    partitions: AreaLoad = 0.0


class Roofs(Section):
    use: Annotated[str, Lower, one_of(ROOF_USES)] | None = None


class Snow(Section):
    sensitive: bool = False
    guards: bool = False


class Wind(Section):
    profile: Annotated[Literal["table", "formula"], Lower] = "table"
    reference_height: Annotated[Literal["safe", "element", "building"], Lower] = "safe"
    enclosure: Annotated[Literal["auto", "closed", "open"], Lower] = "auto"
    shape_factor: Annotated[Number, Field(gt=0, le=5)] | None = None
    roof_shape_factors: tuple[Coefficient, Coefficient] | None = None
    main_factor: Annotated[Number, Field(ge=1, le=2)] = 1.0
    periods: tuple[Period, Period] | None = None
    damping: Annotated[Number, Field(ge=0.002, le=0.2)] | None = None
    mode_shape: Annotated[Literal["tangent", "table"], Lower] = "tangent"


class Finishes(Section):
    floor: AreaLoad | None = None
    roof: AreaLoad | None = None
    light_roof: AreaLoad | None = None
    wall: AreaLoad | None = None


class Override(EnvelopeOverride, CladdingOverride, ActionsOverride, TowerOverride, RetainingOverride):
    """Corrections to the elements or spaces that `global_id` or `select` picks."""

    global_id: Annotated[tuple[Text, ...], Listed] = ()
    select: Name | None = None
    exclude: bool | None = None
    role: Annotated[str, Lower, one_of(dict.fromkeys((*Role, *Part, *TowerPart, *WallPart)))] | None = None
    use: Annotated[str, Lower, one_of((*FLOOR_USES, *ROOF_USES))] | None = None
    live_load: AreaLoad | None = None
    material: Annotated[str, Lower, one_of(MATERIALS)] | None = None
    grade: Text | None = None
    unit_weight: Annotated[Number, Field(ge=0, le=250)] | None = None
    self_weight: Annotated[Number, Field(ge=0)] | None = None
    finishes: AreaLoad | None = None
    snow_mu: Annotated[Number, Field(ge=0, le=10)] | None = None
    wind_mu_min: Annotated[Number, Field(ge=-10, le=0)] | None = None
    wind_mu_max: Annotated[Number, Field(ge=0, le=10)] | None = None
    tributary_area: Positive | None = None
    dominant_opening: bool | None = None
    bearing: bool | None = None
    joints: Joints | None = None
    unbraced_length: Positive | None = None
    bars: Bars | None = None
    deck_bars: Bars | None = None
    tie_bars: Counted | None = None
    confinement: Annotated[Number, Field(ge=0, le=10)] | None = None  # percent
    tendons: tuple[Tendons, ...] | None = None
    anchorage: Anchorage | None = None
    pad: Pad | None = None

    def changes(self) -> dict[str, Any]:
        return {key: value for key, value in self if value is not None and key not in ("global_id", "select")}


def _complete(override: Override) -> Override:
    if bool(override.global_id) == bool(override.select):
        raise ValueError("needs either global_id or select")
    if not override.changes():
        raise ValueError("changes nothing; add a key such as role, use or exclude")
    return override


class Settings(Section):
    site: Site = Site.model_construct()
    design: Design = Design.model_construct()
    floors: Floors = Floors.model_construct()
    roofs: Roofs = Roofs.model_construct()
    snow: Snow = Snow.model_construct()
    wind: Wind = Wind.model_construct()
    frame: Frame = Frame.model_construct()
    finishes: Finishes = Finishes.model_construct()
    materials: dict[str, Annotated[Number, Field(ge=0, le=250)]] = Field(default_factory=dict)
    envelope: Envelope = Envelope.model_construct()
    cladding: Cladding = Cladding.model_construct()
    actions: Actions = Actions.model_construct()
    bridge: Bridge = Bridge.model_construct()
    tower: Tower = Tower.model_construct()
    soil: Soil = Soil.model_construct()
    retaining: Retaining = Retaining.model_construct()
    slopes: tuple[Slope, ...] = ()
    gate: Gate = Gate.model_construct()
    override: tuple[Annotated[Override, AfterValidator(_complete)], ...] = ()
