"""The kinds of value that settings are made of, as people type them."""

import unicodedata
from collections.abc import Iterable
from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field

from .._errors import suggestion


def _plain(value: Any) -> Any:
    """Undoes a Chinese keyboard's full-width letters, and stray spaces."""
    return unicodedata.normalize("NFKC", value).strip() if isinstance(value, str) else value


def _upper(value: Any) -> Any:
    return _plain(value).upper().replace(" ", "").removesuffix("类") if isinstance(value, str) else value


def _lower(value: Any) -> Any:
    return _plain(value).lower().replace("_", "-").replace(" ", "-") if isinstance(value, str) else value


def _not_boolean(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError("must be a number")
    return _plain(value)


def _filled(value: str) -> str:
    if not value.strip():
        raise ValueError("is empty. Give it a value, or remove the line")
    return value.strip()


def one_of(known: Iterable[str]) -> AfterValidator:
    names = tuple(known)

    def check(value: str) -> str:
        if value not in names:
            raise ValueError(f"is not known.{suggestion(value, names) or ' Choose from ' + ', '.join(names) + '.'}")
        return value

    return AfterValidator(check)


Upper, Lower = BeforeValidator(_upper), BeforeValidator(_lower)
AsText = BeforeValidator(lambda value: str(value) if type(value) in (int, float) else value)  # grades 8.8 and 1860
Name = Annotated[str, AfterValidator(_filled)]  # as typed, since the model's own names keep their ② and （）
Text = Annotated[Name, BeforeValidator(_plain)]
Number = Annotated[float, BeforeValidator(_not_boolean), Field(allow_inf_nan=False)]
Positive = Annotated[Number, Field(gt=0)]
Share = Annotated[Number, Field(ge=0, le=1)]
Listed = BeforeValidator(lambda value: [value] if isinstance(value, str) else value)


class Section(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)
