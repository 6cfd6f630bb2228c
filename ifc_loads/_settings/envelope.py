"""The keys of the envelope standard."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from .fields import Lower, Number, Section, Text, Upper


class Neighbour(Section):
    """A building that is not in the model. `side` is in the building's own axes, as the report draws them."""

    side: Annotated[Literal["+X", "-X", "+Y", "-Y"], Upper]
    gap: Annotated[Number, Field(gt=0, le=5000)]
    building: Annotated[int, Field(ge=1)] | None = None


class TunnelTest(Section):
    """Net characteristic pressures in kN/m², for one zone or for all."""

    zone: Text | None = None
    pressure_min: Annotated[Number, Field(ge=-50, le=0)] | None = None
    pressure_max: Annotated[Number, Field(ge=0, le=50)] | None = None

    @model_validator(mode="after")
    def _has_a_pressure(self) -> Self:
        if self.pressure_min is None and self.pressure_max is None:
            raise ValueError("needs pressure_min or pressure_max")
        return self


class Envelope(Section):
    """[envelope]"""

    wind_pressure_50: Annotated[Number, Field(gt=0, le=5)] | None = None
    semi_enclosed: bool = False
    eaves_shelter: bool = False
    interference: bool = False
    neighbours: tuple[Neighbour, ...] = ()
    tunnel: tuple[TunnelTest, ...] = ()


class EnvelopeOverride(Section):
    """Further keys of [[override]]."""

    canopy_face: Annotated[Literal["net", "top", "soffit"], Lower] | None = None
    tunnel: tuple[TunnelTest, ...] | None = None
