"""Two places that new entities can go: an open file, or the end of a file's text."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple, Protocol

from .._step import quote


class Typed(NamedTuple):
    measure: str
    value: float | int | str


@dataclass(frozen=True)
class Choice:
    """A value of an enumeration."""

    name: str


DERIVED = object()


class Sink(Protocol):
    def add(self, entity: str, *attributes: Any) -> Any:
        """Adds an entity, and returns what later attributes use to refer to it."""


class FileSink:
    def __init__(self, file: Any) -> None:
        self._file = file

    def add(self, entity: str, *attributes: Any) -> Any:
        created = self._file.create_entity(entity)
        for index, value in enumerate(attributes):
            if isinstance(value, Typed):
                created[index] = self._file.create_entity(value.measure, value.value)
            elif value is not None and value is not DERIVED:
                created[index] = value.name if isinstance(value, Choice) else value
        return created


class _Reference(int):
    def id(self) -> int:
        return int(self)


class TextSink:
    def __init__(self, last_id: int) -> None:
        self._last_id = last_id
        self.lines: list[str] = []

    def add(self, entity: str, *attributes: Any) -> _Reference:
        self._last_id += 1
        self.lines.append(f"#{self._last_id}={entity.upper()}({','.join([_step(one) for one in attributes])});")
        return _Reference(self._last_id)


_quoted = lru_cache(maxsize=4096)(quote)  # names and clauses repeat from element to element


def _step(value: Any) -> str:
    if value is None or value is DERIVED:
        return "$" if value is None else "*"
    if isinstance(value, _Reference):
        return f"#{value:d}"
    if isinstance(value, str):
        return _quoted(value)
    if isinstance(value, float):
        digits, _, exponent = repr(value).partition("e")
        return (digits if "." in digits else digits + ".") + (f"E{exponent}" if exponent else "")
    if isinstance(value, int):
        return str(value)
    if isinstance(value, Choice):
        return f".{value.name}."
    if isinstance(value, Typed):
        return f"{value.measure.upper()}({_step(value.value)})"
    if isinstance(value, list | tuple):
        return f"({','.join(map(_step, value))})"
    return f"#{value.id()}"
