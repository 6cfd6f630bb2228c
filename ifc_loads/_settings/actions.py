"""The keys of the further loads of GB 50009."""

from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from ifc_loads_tables import table

from .fields import Lower, Number, Positive, Section, Share, Upper, one_of

_WORKSHOPS = (*table("gb50009/actions", "workshops")["rows"], *table("gb55001/actions", "industrial")["rows"])
_PLANTS = table("gb50009/actions", "ash")["plants"]
_GAS = table("gb50009/actions", "gas")
_IMPACT = table("gb50009/actions", "vehicle_impact")
_LIFT = table("gb50009/actions", "lift")["factor"]

Pressure = Annotated[Number, Field(gt=0, le=200)]
Force = Annotated[Number, Field(gt=0, le=10_000)]
Size = Annotated[Number, Field(gt=0, le=30)]
Degrees = Annotated[Number, Field(ge=-100, le=300)]
Change = Annotated[Number, Field(ge=0, le=300)]
Dynamic = Annotated[Number, Field(ge=table("gb50009/actions", "dynamic")["least"], le=5)]


class Industrial(Section):
    workshop: Annotated[str, Lower, one_of(_WORKSHOPS)] | None = None
    pressure: Pressure | None = None
    psi: tuple[Share, Share, Share] | None = None

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if (self.workshop is None) == (self.pressure is None):
            raise ValueError("needs either workshop or pressure")
        least = table("gb50009/actions", "industrial")["psi"]
        if self.psi and any(own < limit for own, limit in zip(self.psi, least, strict=True)):
            raise ValueError(f"psi must be at least {least} (GB 50009 5.2.3)")
        return self


class Equipment(Section):
    weight: Force
    footprint: tuple[Size, Size]
    topping: Annotated[Number, Field(ge=0, le=3)] = 0.0
    dynamic_factor: Annotated[Number, Field(ge=1, le=5)] = 1.0


class FireEngine(Section):
    cover: Annotated[Number, Field(ge=0, le=10)] = 0.0
    spread_angle: Annotated[Number, Field(gt=0, le=45)] = 35.0
    soil_weight: Annotated[Number, Field(ge=0, le=30)] | None = None


class Ash(Section):
    plant: Annotated[str, Lower, one_of(_PLANTS)] | None = None
    baffle: Annotated[Literal["none", "inside", "outside"], Lower] = "none"
    furnace_volume: Positive | None = None
    furnace_distance: Annotated[Number, Field(ge=0, le=200)] = 0.0
    pressure: Annotated[Number, Field(gt=0, le=10)] | None = None
    drift: Annotated[Literal["step", "gutter"], Lower] | None = None

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if sum(value is not None for value in (self.plant, self.furnace_volume, self.pressure)) != 1:
            raise ValueError("needs one of plant, furnace_volume and pressure")
        if self.plant and self.baffle not in _PLANTS[self.plant]:
            raise ValueError(f"Table 5.4.1-1 gives {self.plant} only baffle = {' or '.join(_PLANTS[self.plant])}")
        return self


class Crane(Section):
    wheel_load: Force
    wheels: Annotated[tuple[Annotated[Number, Field(ge=0, le=30)], ...], Field(min_length=1, max_length=16)]
    duty: Annotated[str, Upper, one_of(f"A{number}" for number in range(1, 9))]
    hook: Annotated[Literal["soft", "hard", "hoist"], Lower] = "soft"
    capacity: Annotated[Number, Field(gt=0, le=1000)] | None = None  # t
    trolley: Annotated[Number, Field(ge=0, le=1000)] | None = None  # t
    braked_wheels: Annotated[int, Field(ge=1, strict=True)] | None = None
    second_crane_gap: Size | None = None

    @model_validator(mode="after")
    def _whole(self) -> Self:
        if self.hook != "hoist" and (self.capacity is None or self.trolley is None):
            raise ValueError("needs capacity and trolley, in tonnes, for the load across the rail")
        if any(second <= first for first, second in pairwise(self.wheels)):
            raise ValueError("wheels are positions along one rail in rising order, such as [0, 4.4]")
        if (self.braked_wheels or 0) > len(self.wheels):
            raise ValueError("has more braked_wheels than wheels")
        return self


class Temperature(Section):
    rise: Change | None = None
    fall: Change | None = None
    closing: tuple[Degrees, Degrees] | None = None
    extremes: tuple[Degrees, Degrees] | None = None
    widen: Change | None = None
    expansion: Annotated[Number, Field(ge=1, le=200)] | None = None  # millionths a degree

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        stated = [self.rise is not None, self.fall is not None]
        if any(stated) if self.closing else not all(stated):
            raise ValueError("needs either both rise and fall, or closing")
        if not self.closing and (self.extremes or self.widen is not None):
            raise ValueError("extremes and widen go with closing")
        if any(pair and pair[0] > pair[1] for pair in (self.closing, self.extremes)):
            raise ValueError("closing and extremes are written [lowest, highest]")
        return self


class Explosion(Section):
    pressure: Annotated[Number, Field(gt=0, le=5000)] | None = None
    dynamic_factor: Annotated[Number, Field(gt=0, le=5)] | None = None
    vent_pressure: Annotated[Number, Field(ge=0, le=100)] | None = None
    vent_area: Positive | None = None
    volume: Annotated[Number, Field(gt=0, lt=_GAS["largest_volume"])] | None = None
    acts: Annotated[Literal["down", "up", "both"], Lower] = "both"

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        keys = {key for key, value in self if value is not None} - {"acts"}
        if keys not in ({"pressure", "dynamic_factor"}, {"vent_pressure", "vent_area", "volume"}):
            raise ValueError("needs pressure and dynamic_factor, or for gas vent_pressure, vent_area and volume")
        low, high = _GAS["vent_ratio"]
        if self.vent_area and self.volume and not low <= round(self.vent_area / self.volume, 9) <= high:
            raise ValueError(f"GB 50009 10.2.3 holds for vent_area/volume from {low} to {high}")
        return self


class LiftImpact(Section):
    weight: Force
    footprint: tuple[Size, Size] = (0.3, 0.3)
    factor: Annotated[Number, Field(ge=_LIFT[0], le=_LIFT[1])] = _LIFT[1]


class VehicleImpact(Section):
    mass: Annotated[Number, Field(gt=0, le=200)] = _IMPACT["mass"]  # t
    speed: Annotated[Number, Field(gt=0, le=60)] = _IMPACT["speed"]
    duration: Annotated[Number, Field(ge=0.01, le=5)] = _IMPACT["duration"]
    height: Annotated[Number, Field(gt=0, le=5)] = _IMPACT["height"]
    traffic: Annotated[Literal["X", "Y"], Upper] | None = None


class HardLanding(Section):
    mass: Annotated[Number, Field(gt=0, le=60)]  # t


class Corner(Section):
    kind: Annotated[Literal["chamfered", "recessed"], Lower]
    ratio: Annotated[Number, Field(ge=0.05, le=0.2)]


class CrossWind(Section):
    corner: Corner | None = None
    second_period: Size | None = None
    torsion_period: Size | None = None
    torsion_spectrum: Annotated[Number, Field(gt=0, le=10)] | None = None
    gyration_radius: Annotated[Number, Field(gt=0, le=200)] | None = None
    comfort_pressure: Annotated[Number, Field(gt=0, le=5)] | None = None
    comfort_damping: Annotated[Number, Field(ge=0.01, le=0.05)] | None = None
    acceleration_limit: Annotated[Number, Field(gt=0, le=2)] | None = None

    @model_validator(mode="after")
    def _whole(self) -> Self:
        if self.torsion_spectrum and not self.torsion_period:
            raise ValueError("torsion_spectrum needs torsion_period")
        return self


class Actions(Section):
    """[actions]"""

    cross_wind: CrossWind | None = None


class ActionsOverride(Section):
    """Further keys of [[override]]."""

    industrial: Industrial | None = None
    equipment: Equipment | None = None
    cars: bool | None = None
    fire_engine: FireEngine | None = None
    helipad: Annotated[Literal["light", "medium", "heavy"], Lower] | None = None
    ash: Ash | None = None
    maintenance: bool | None = None
    dynamic_factor: Dynamic | None = None
    crane: Crane | None = None
    temperature: Temperature | None = None
    explosion: Explosion | None = None
    lift_impact: LiftImpact | None = None
    vehicle_impact: VehicleImpact | None = None
    hard_landing: HardLanding | None = None

    def action_keys(self) -> list[str]:
        return [key for key in ActionsOverride.model_fields if getattr(self, key)]
