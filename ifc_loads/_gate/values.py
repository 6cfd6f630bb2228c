"""An element's values as its property sets name them, and how two sets of them differ."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

from .._write.property_sets import PREFIX, PropertySet

Value = float | int | str | None
Values = Mapping[str, Value]

TOLERANCE = 0.005  # the same building, exported another way, agrees within this share
_NOISE = 0.002  # in kN and m
# These may change where no number does.
_WORDING = ("Standards", "Warnings", "Settings", "Reason", "Advice", "Clauses", "Unverified")
_TIES = ("Governing", "GoverningCase", "Building")  # may fall either way


@dataclass(frozen=True)
class Change:
    name: str
    old: Value
    new: Value

    def __str__(self) -> str:
        return f"{self.name}: {_shown(self.old)} -> {_shown(self.new)}"


def values_of(sets: Iterable[PropertySet]) -> Values:
    return {
        f"{one.name.removeprefix(PREFIX)}.{name}": value
        for one in sets
        for name, _, value in one.rows
        if name not in (*_WORDING, *_TIES, "FormatVersion")
    }


def changes(old: Values, new: Values, tolerance: float = TOLERANCE) -> Iterator[Change]:
    for name in {**new, **old}:
        before, after = old.get(name), new.get(name)
        if isinstance(before, int | float) and isinstance(after, int | float):
            same = abs(after - before) <= max(tolerance * max(abs(before), abs(after)), _NOISE)
        else:
            same = before == after
        if not same:
            yield Change(name, before, after)


def _shown(value: Value) -> str:
    if isinstance(value, float):
        return f"{value:.4g}" if abs(value) < 1000 else f"{value:.0f}"
    return "-" if value is None else str(value)
