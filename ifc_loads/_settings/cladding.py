"""The keys of the checks of panes, frames, windows and doors."""

from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from ifc_loads_checks.jgj102.glass import TREATMENTS
from ifc_loads_tables import table

from .fields import Lower, Number, Section, Text, Upper, one_of
from .glass import glass_named

ALLOYS = tuple(table("jgj102/cladding", "alloys").data)


def _readable(text: str) -> str:
    if glass_named(text, stated=True) is None:
        raise ValueError('is not a make-up of glass in nominal thicknesses. Write "8", "6+12A+6" or "8+1.52PVB+8"')
    return text


MakeUp = Annotated[Text, AfterValidator(_readable)]
Treatment = Annotated[str, Lower, one_of(TREATMENTS)]
Alloy = Annotated[str, Upper, one_of(ALLOYS)]
Fixing = Annotated[Literal["hung", "standing"], Lower]
Area = Annotated[Number, Field(ge=0.1, le=500)]
Inertia = Annotated[Number, Field(ge=0.1, le=100_000)]
Modulus = Annotated[Number, Field(ge=0.1, le=5000)]
Side = Annotated[Number, Field(ge=100, le=6000)]


class FrameSection(Section):
    """In centimetres, as catalogues list it. x is for wind, and y for the weight of the glass."""

    area_cm2: Area
    ix_cm4: Inertia
    wx_cm3: Modulus
    shear_x_cm2: Area
    iy_cm4: Inertia | None = None
    wy_cm3: Modulus | None = None
    shear_y_cm2: Area | None = None


class Sash(Section):
    """The largest opening sash of a window."""

    width_mm: Side
    height_mm: Side
    outward_casement: bool = False
    lock_spacing_mm: Side | None = None


class Cladding(Section):
    """[cladding]. The first three stand in where the model does not say."""

    glass: MakeUp | None = None
    glass_treatment: Treatment | None = None
    alloy: Alloy | None = None
    mullions: Fixing | None = None
    anchor_reach: Annotated[Number, Field(ge=0, le=2)] = 0.3
    seismic_alpha: Annotated[Number, Field(ge=0, le=0.5)] | None = None
    sealant_strain: Annotated[Number, Field(ge=0.01, le=0.5)] | None = None


class CladdingOverride(Section):
    """Further keys of [[override]]."""

    glass: MakeUp | None = None
    glass_treatment: Treatment | None = None
    held_edges: Literal[4] | None = None
    structural_glazing: bool | None = None
    setting_blocks: bool | None = None
    sealant_bite_mm: Annotated[Number, Field(ge=1, le=100)] | None = None
    sealant_thickness_mm: Annotated[Number, Field(ge=1, le=50)] | None = None
    alloy: Alloy | None = None
    frame_section: FrameSection | None = None
    frame_span: Annotated[Number, Field(ge=0.1, le=30)] | None = None
    window_member: Annotated[Literal["single", "laminated", "insulating"], Lower] | None = None
    rated_pressure: Annotated[Number, Field(gt=0, le=20)] | None = None
    sash: Sash | None = None
