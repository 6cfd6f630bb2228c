"""The keys of [gate]. They say what a delivery must meet, and change no result."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from .fields import Listed, Lower, Name, Number, Section, Text

Cause = Annotated[Literal["not-checked", "assumptions", "warnings", "unverified", "unfit"], Lower]


class Waiver(Section):
    global_id: Annotated[tuple[Text, ...], Listed, Field(min_length=1)]
    reason: Name
    up_to: Annotated[Number, Field(gt=0)] | None = None


class Gate(Section):
    fail_on: Annotated[tuple[Cause, ...], Listed] = ()
    accept: Annotated[tuple[Annotated[str, Lower], ...], Listed] = ()
    max_utilisation: Annotated[Number, Field(gt=0, le=1)] | None = None
    stranded_percent: Annotated[Number, Field(ge=0, le=100)] = 0.0
    waiver: tuple[Waiver, ...] = ()

    @model_validator(mode="after")
    def _waived_once(self) -> Self:
        seen: set[str] = set()
        for waiver in self.waiver:
            if repeated := seen.intersection(waiver.global_id):
                raise ValueError(f"{min(repeated)} is waived twice")
            seen.update(waiver.global_id)
        return self
