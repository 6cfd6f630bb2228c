"""The keys of [retaining] and [[slopes]], and those of an override that describe a retaining wall's parts."""

from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from ifc_loads_tables import table

from .bars import BarGrade, Counted, Spaced, parse_bars
from .fields import AsText, Lower, Name, Number, Positive, Section, Upper, one_of
from .soil import Angle, Cohesion, Plane

Pair = tuple[Number, Number]
Pressure = Annotated[Number, Field(ge=0, le=2000)]


def _in_order(points: tuple[Pair, ...]) -> tuple[Pair, ...]:
    ordered = points if points[0][0] < points[-1][0] else points[::-1]
    if any(first[0] >= second[0] for first, second in pairwise(ordered)):
        raise ValueError("needs points [x, z] in order of x, with none over another")
    return ordered


def _not_nothing(way: Pair) -> Pair:
    if not any(way):
        raise ValueError("is a direction in plan, such as [0, 1]")
    return way


Line = Annotated[tuple[Pair, ...], Field(min_length=2), AfterValidator(_in_order)]


class SlipSurface(Section):
    """Without a strength of its own, it has that of the soils that it passes through."""

    points: Line
    friction_angle: Angle | None = None
    cohesion: Cohesion = 0.0
    crack_water: Annotated[Number, Field(ge=0, le=50)] = 0.0


class Load(Section):
    """A strip with a `pressure` and a `width`, or a line with a `force`, at a distance behind the wall."""

    distance: Annotated[Number, Field(ge=0, le=500)]
    width: Positive | None = None
    pressure: Pressure | None = None
    force: Positive | None = None

    @model_validator(mode="after")
    def _one_kind(self) -> Self:
        if (self.width is None) != (self.pressure is None) or (self.force is None) == (self.pressure is None):
            raise ValueError("needs either force, or width and pressure")
        return self


class Behind(Section):
    """What lies behind one wall or, under [retaining], behind all."""

    towards: Annotated[Pair, AfterValidator(_not_nothing)] | None = None
    fill_level: Number | None = None
    front_level: Number | None = None
    slope: Angle | None = None
    slope_height: Positive | None = None
    surcharge: Pressure | None = None
    loads: tuple[Load, ...] | None = None
    method: Annotated[Literal["auto", "rankine"], Lower] | None = None
    rock_face: Plane | None = None
    slip_surface: SlipSurface | None = None
    top_down: bool | None = None


class Retaining(Behind):
    safety_class: Literal[1, 2, 3] | None = None
    life: Annotated[Literal["permanent", "temporary"], Lower] = "permanent"
    important_buildings: bool = True
    embedment: Annotated[Literal["free", "fixed"], Lower] = "free"


class Slope(Section):
    """A section through the terrain, from below the toe to behind the crest."""

    name: Name = "slope"
    start: Pair
    end: Pair
    surcharge: Pressure = 0.0
    slip_surface: SlipSurface | None = None
    ground_type: Annotated[str, Lower, one_of(table("gb50330/slopes", "ratios").data)] | None = None

    @model_validator(mode="after")
    def _long_enough(self) -> Self:
        if abs(complex(*self.end) - complex(*self.start)) < 1:
            raise ValueError("start and end are less than 1 m apart")
        return self


class WallBars(Section):
    """`stem` is on the side of the soil and `face` on the other. `ribs` are those of a counterfort, pile or column."""

    stem: Spaced | None = None
    face: Spaced | None = None
    toe: Spaced | None = None
    heel: Spaced | None = None
    ribs: Counted | None = None
    stirrups: Spaced | None = None
    cover: Annotated[Number, Field(ge=10, le=150)] = 50.0
    grade: BarGrade | None = None


class Anchor(Section):
    """`hole` is in mm, `bond_length` in m, and `bond_strength` is frbk in kPa."""

    bars: Counted | None = None
    strands: Annotated[int, Field(ge=1, le=40)] | None = None
    grade: Annotated[str, AsText, Upper, one_of(table("gb50330/slopes", "anchors")["strengths"])]
    hole: Annotated[Number, Field(ge=30, le=1000)] | None = None
    bond_length: Annotated[Number, Field(gt=0, le=60)]
    bond_strength: Annotated[Number, Field(ge=5, le=5000)]
    grout: Annotated[int, Field(ge=25, le=60)] = 30
    prestressed: bool = False
    in_rock: bool = False

    @model_validator(mode="after")
    def _possible(self) -> Self:
        if (self.bars is None) == (self.strands is None) or self.grade.isdigit() != (self.bars is None):
            raise ValueError("needs either bars with a grade such as HRB400, or strands with one such as 1860")
        if self.bars and len(parse_bars(self.bars)) > 1:
            raise ValueError("its bars are of one size")
        return self


class LooseBlock(Plane):
    weight: Positive
    area: Positive
    bolts: Annotated[int, Field(ge=1, le=500)]


class RetainingOverride(Section):
    behind: Behind | None = None
    wall_bars: WallBars | None = None
    anchor: Anchor | None = None
    loose_block: LooseBlock | None = None
