"""Bars as drawings write them: 3d20 or 2Φ22+2Φ20 for a count, and d10@150 for a spacing."""

import re
import unicodedata
from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from .fields import Number, Section, Upper

BarGrade = Annotated[Literal["HPB300", "HRB335", "HRB400", "HRB500"], Upper]
_GROUP = re.compile(r"(?P<count>[1-9]\d{0,2})?[dΦφϕøØ](?P<size>[1-5]\d|[4-9])(?:@(?P<spacing>[1-9]\d{1,2}))?")


def parse_bars(text: str) -> list[tuple[float, float]]:
    """The number (per metre, for a spacing) and the diameter of each group."""
    groups = []
    for part in unicodedata.normalize("NFKC", text).replace(" ", "").split("+"):
        found = _GROUP.fullmatch(part)
        if not found or bool(found["count"]) == bool(found["spacing"]):
            raise ValueError("should be written like 3d20, 2d22+2d20 or d10@150")
        groups.append((float(found["count"] or 1000 / int(found["spacing"])), float(found["size"])))
    return groups


def _is_spaced(text: str) -> bool:
    return "@" in unicodedata.normalize("NFKC", text)


def _written(spaced: bool | None) -> AfterValidator:
    def check(text: str) -> str:
        parse_bars(text)
        if spaced is not None and spaced != _is_spaced(text):
            raise ValueError("should give a spacing, like d8@150" if spaced else "should give a count, like 8d20")
        return text

    return AfterValidator(check)


Counted = Annotated[str, _written(False)]
Spaced = Annotated[str, _written(True)]


class Bars(Section):
    bottom: Annotated[str, _written(None)] | None = None
    top: Annotated[str, _written(None)] | None = None
    all: Counted | None = None
    stirrups: Spaced | None = None
    legs: Annotated[int, Field(ge=2, le=24)] = 2
    cover: Annotated[Number, Field(ge=10, le=100)] | None = None  # mm
    grade: BarGrade | None = None
    stirrup_grade: BarGrade | None = None
    side: Counted | None = None
    bent: Counted | None = None
    bottom_inset: Annotated[Number, Field(ge=15, le=1000)] | None = None  # mm, to the centroid of the bars
    top_inset: Annotated[Number, Field(ge=15, le=1000)] | None = None

    def suits(self, slab: bool) -> bool:
        """A slab's bars go by spacing, and a beam's by count."""
        return all(_is_spaced(text) == slab for text in (self.bottom, self.top) if text)
