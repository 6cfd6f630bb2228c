"""The keys of [soil]. Units are kN, m and degrees."""

from typing import Annotated

from pydantic import Field

from ifc_loads_tables import table

from .fields import Lower, Number, Section, one_of

Angle = Annotated[Number, Field(ge=0, lt=90)]


class Soil(Section):
    unit_weight: Annotated[Number, Field(gt=0, le=40)] | None = None
    friction_angle: Angle | None = None
    cohesion: Annotated[Number, Field(ge=0)] | None = None
    wall_friction: Angle | None = None
    base_friction: Annotated[Number, Field(ge=0, le=2)] | None = None
    bearing_capacity: Annotated[Number, Field(ge=10, le=50_000)] | None = None
    subgrade: Annotated[Number, Field(ge=100, le=1e7)] | None = None
    water_level: Number | None = None
    backfill: Annotated[str, Lower, one_of(table("gb50135/towers", "backfill").data)] | None = None
    uplift_angle: Annotated[Number, Field(ge=0, le=45)] | None = None
    uplift_factors: tuple[Annotated[Number, Field(ge=0, le=50)], Annotated[Number, Field(ge=0, le=50)]] | None = None
