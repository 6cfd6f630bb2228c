"""The keys of [soil]. Units are kN, m and degrees, and levels are the model's z."""

from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from ifc_loads_tables import table

from .fields import Lower, Name, Number, Section, Upper, one_of

Angle = Annotated[Number, Field(ge=0, lt=90)]
UnitWeight = Annotated[Number, Field(gt=0, le=40)]
Cohesion = Annotated[Number, Field(ge=0)]
Factor = Annotated[Number, Field(ge=0, le=50)]


class Layer(Section):
    """It lies under `top`, or in the model's solids whose name or material holds its `name`."""

    name: Name = "layer"
    top: Number | None = None
    unit_weight: UnitWeight
    saturated_weight: UnitWeight | None = None
    friction_angle: Angle
    cohesion: Cohesion = 0.0


class Plane(Section):
    """A joint or a rock face that dips out of the slope."""

    dip: Annotated[Number, Field(gt=0, lt=90)]
    friction_angle: Angle
    cohesion: Cohesion = 0.0


class Soil(Section):
    unit_weight: UnitWeight | None = None
    saturated_weight: UnitWeight | None = None
    friction_angle: Angle | None = None
    cohesion: Cohesion | None = None
    wall_friction: Angle | None = None
    base_friction: Annotated[Number, Field(ge=0, le=2)] | None = None
    at_rest: Annotated[Number, Field(ge=0.1, le=3)] | None = None
    bearing_capacity: Annotated[Number, Field(ge=10, le=50_000)] | None = None
    subgrade: Annotated[Number, Field(ge=100, le=1e7)] | None = None
    water_level: Number | None = None
    water_method: Annotated[Literal["separate", "combined"], Lower] = "separate"
    layers: tuple[Layer, ...] = ()
    rock_class: Annotated[Literal["I", "II", "III", "IV"], Upper] | None = None
    joints: tuple[Plane, ...] = ()
    m: Annotated[Number, Field(ge=100, le=1e6)] | None = None
    k: Annotated[Number, Field(ge=1000, le=1e7)] | None = None
    lateral_capacity: Annotated[Number, Field(ge=10, le=1e5)] | None = None
    backfill: Annotated[str, Lower, one_of(table("gb50135/towers", "backfill").data)] | None = None
    uplift_angle: Annotated[Number, Field(ge=0, le=45)] | None = None
    uplift_factors: tuple[Factor, Factor] | None = None

    @model_validator(mode="after")
    def _possible(self) -> Self:
        if any(upper <= lower for upper, lower in pairwise(one.top for one in self.layers if one.top is not None)):
            raise ValueError("layers go from the top down, each with a lower top")
        if self.m and self.k:
            raise ValueError("give either m, for soil, or k, for rock")
        soils: list[Soil | Layer] = [self, *self.layers]
        for one in soils:
            if one.saturated_weight and one.saturated_weight < max(one.unit_weight or 0, 10):
                raise ValueError("saturated_weight is less than the unit weight of the soil or of water")
        return self
