"""The keys of [bridge], and those of an override that describe a bridge's parts. Sizes of parts are in mm."""

from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from ifc_loads_tables import table

from .bars import Counted
from .fields import Lower, Number, Positive, Section, Upper, one_of

_TENDONS = table("jtg3362/concrete", "tendons")
Size = Annotated[Number, Field(ge=1, le=5000)]


class Bridge(Section):
    load_class: Annotated[Literal["I", "II"], Upper] | None = None
    carriageway_width: Positive | None = None
    traffic: Annotated[Literal["one-way", "two-way"], Lower] | None = None
    footway_width: Annotated[Number, Field(ge=0, le=20)] | None = None
    crowded: bool = False
    safety_class: Literal[1, 2, 3] = 1
    design_life: Literal[30, 50, 100] = 100
    environment: Annotated[Literal["I", "II", "III", "IV", "V", "VI", "VII"], Upper] | None = None
    continuity: Annotated[Literal["auto", "simple", "continuous"], Lower] = "auto"
    construction: Annotated[Literal["cast-in-place", "precast", "composite"], Lower] | None = None
    surfacing: Annotated[Number, Field(ge=0, le=100)] | None = None
    barriers: Annotated[Number, Field(ge=0, le=100)] | None = None
    climate: Annotated[Literal["severe-cold", "cold", "warm"], Lower] | None = None
    closure_temperature: Annotated[Number, Field(ge=-10, le=34)] = 15.0
    settlement: Annotated[Number, Field(ge=0, le=0.1)] | None = None
    design_speed: Annotated[Number, Field(ge=10, le=140)] | None = None
    box_factor: Annotated[Number, Field(ge=1, le=1.5)] = 1.15
    prestress_class: Annotated[Literal["full", "a", "b"], Lower] | None = None
    humidity: Annotated[Number, Field(ge=40, lt=99)] = 55.0
    stressing_age: Annotated[Number, Field(ge=3, le=360)] = 7.0
    transfer_strength: Annotated[Number, Field(ge=0.8, le=1)] = 0.8
    wider_cracks: bool = False


class Tendons(Section):
    """Like tendons on one path: `profile` holds [distance from the girder's start, height above its soffit] in m."""

    profile: tuple[tuple[Number, Number], ...] = ()
    count: Annotated[int, Field(ge=1, le=200)] = 1
    strands: Annotated[int, Field(ge=1, le=61)] | None = None
    strand_size: Number = 15.2
    area: Annotated[Number, Field(ge=10, le=20000)] | None = None
    kind: Annotated[Literal["strand", "wire", "bar"], Lower] = "strand"
    strength: int = 1860
    stress: Annotated[Number, Field(ge=300, le=2000)] | None = None
    method: Annotated[Literal["post", "pre"], Lower] = "post"
    stressed_from: Annotated[Literal["both", "start", "end"], Lower] = "both"
    duct: Annotated[str, Lower, one_of(table("jtg3362/concrete", "ducts").data)] = "metal"
    friction: Annotated[Number, Field(ge=0, le=1)] | None = None
    slip: Annotated[Number, Field(ge=0, le=30)] = 6.0
    curing: Annotated[Number, Field(ge=0, le=80)] = 0.0
    low_relaxation: bool = True

    @property
    def one_area(self) -> float | None:
        return self.area or (self.strands and self.strands * _TENDONS["strand_area"][f"{self.strand_size:g}"])

    @model_validator(mode="after")
    def _possible(self) -> Self:
        if str(self.strength) not in _TENDONS[self.kind]["fd"]:
            raise ValueError(f"the strength of {self.kind} is one of {', '.join(_TENDONS[self.kind]['fd'])}")
        if f"{self.strand_size:g}" not in _TENDONS["strand_area"]:
            raise ValueError(f"strand_size is one of {', '.join(_TENDONS['strand_area'])}")
        if self.stress and self.stress >= self.strength:
            raise ValueError("the jacking stress is not under the strength")
        if self.profile and (len(self.profile) < 2 or any(a[0] >= b[0] for a, b in pairwise(self.profile))):
            raise ValueError("the profile needs two points or more, in order along the girder")
        if self.profile and not self.one_area:
            raise ValueError("needs strands or area")
        return self


class Anchorage(Section):
    plate: Size
    duct: Annotated[Number, Field(ge=0, le=300)] = 0.0
    confinement: Annotated[Number, Field(ge=0, le=10)] = 0.0  # percent
    bursting: Counted
    spalling: Counted
    edge: Counted | None = None

    @model_validator(mode="after")
    def _possible(self) -> Self:
        if self.duct >= self.plate:
            raise ValueError("the duct is not smaller than the plate")
        return self


class Pad(Section):
    """A laminated pad has `rubber`, `layer` and `plate`; a pot or spherical bearing has a `capacity` in kN."""

    kind: Annotated[Literal["elastic", "sliding", "fixed"], Lower] = "elastic"
    rubber: Size | None = None
    layer: Size | None = None
    plate: Size | None = None
    shear_modulus: Annotated[Number, Field(ge=0.5, le=2.5)] = 1.0
    stress_limit: Annotated[Number, Field(ge=5, le=30)] = 10.0
    friction: Annotated[Number, Field(gt=0, le=1)] | None = None
    capacity: Positive | None = None

    @model_validator(mode="after")
    def _possible(self) -> Self:
        sizes = (self.rubber, self.layer, self.plate)
        if not all(sizes) and (any(sizes) or self.kind == "elastic"):
            raise ValueError("a laminated pad needs rubber, layer and plate, in mm")
        if self.rubber and self.layer and self.layer > self.rubber:
            raise ValueError("one layer is thicker than all the rubber")
        return self
