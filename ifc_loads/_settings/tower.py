"""The keys of [tower], and those of an override that describe a tower's parts. Sizes of joints are in mm."""

from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from ifc_loads_tables import table

from .bars import BarGrade, Spaced
from .fields import AsText, Name, Number, Section, Share, Upper, one_of

_BOLTS = table("gb50135/towers", "bolts")
Height = Annotated[Number, Field(gt=0, le=700)]
ShapeFactor = Annotated[Number, Field(gt=0, le=5)]
WindArea = Annotated[Number, Field(ge=0, le=2000)]
Force = Annotated[Number, Field(ge=0, le=1e6)]


class Equipment(Section):
    """What the model lacks. `height` is above the tower's foot."""

    name: Name = "equipment"
    height: Height
    area: WindArea
    weight: Force
    shape_factor: ShapeFactor = 1.3
    live_load: Force = 0.0


class Tower(Section):
    profile: Literal[2012, 2006] = 2012
    epsilon_2: tuple[tuple[Share, Annotated[Number, Field(ge=0, le=2)]], ...] = ()
    damping: Annotated[Number, Field(ge=0.002, le=0.2)] | None = None
    shape_factor: ShapeFactor | None = None
    ribs: Annotated[Number, Field(ge=0, le=0.08)] = 0.0
    wind_with_ice: Annotated[Number, Field(ge=0.25, le=0.7)] = 0.25
    platform_live_load: Annotated[Number, Field(ge=0, le=50)] | None = None
    maintenance_load: Force = 0.0
    temperature_change: Annotated[Number, Field(ge=0, le=100)] | None = None
    sunshine: Annotated[Number, Field(ge=0, le=60)] = 20.0
    tilt: Annotated[Number, Field(ge=0, le=0.02)] | None = None
    sway_limit: Annotated[Number, Field(ge=20, le=2000)] | None = None
    occupied_height: Height | None = None
    acceleration_limit: Annotated[Number, Field(ge=10, le=1000)] | None = None
    dampers: bool = False
    equipment: tuple[Equipment, ...] = ()

    @model_validator(mode="after")
    def _possible(self) -> Self:
        if self.epsilon_2 and self.profile != 2006:
            raise ValueError("epsilon_2 belongs to profile = 2006")
        if any(a[0] >= b[0] for a, b in pairwise(self.epsilon_2)) or (self.epsilon_2 and self.epsilon_2[-1][0] != 1):
            raise ValueError("epsilon_2 needs pairs of z/H and ε2, in order up to z/H = 1")
        return self


class _Bolted(Section):
    count: Annotated[int, Field(ge=1, le=400)]
    size: int
    grade: Annotated[str, AsText, Upper, one_of(_BOLTS["grades"])]

    @model_validator(mode="after")
    def _known_size(self) -> Self:
        if str(self.size) not in _BOLTS["areas"]:
            raise ValueError(f"size is one of {', '.join(_BOLTS['areas'])}")
        return self


class Bolts(_Bolted):
    """At each end of a bar. `holes` is how many lie in one cross-section."""

    planes: Literal[1, 2] = 1
    holes: Annotated[int, Field(ge=1, le=8)] | None = None

    @model_validator(mode="after")
    def _takes_shear(self) -> Self:
        if not _BOLTS["grades"][self.grade][1]:
            raise ValueError(f"{self.grade} is a grade of anchor bolts, which take no shear")
        return self


class Flange(_Bolted):
    """At the foot of a leg or of a length of pole."""

    count: Annotated[int, Field(ge=4, le=400)]
    circle: Annotated[Number, Field(ge=50, le=20_000)]
    thickness: Annotated[Number, Field(ge=5, le=100)]
    stiffened: bool = True
    preloaded: bool = False


class ShaftBars(Section):
    """`hoops` are those of each face."""

    outer: Spaced
    inner: Spaced
    hoops: Spaced
    grade: BarGrade | None = None


class TowerOverride(Section):
    wind_area: WindArea | None = None
    shape_factor: ShapeFactor | None = None
    bolts: Bolts | None = None
    flange: Flange | None = None
    shaft_bars: ShaftBars | None = None
