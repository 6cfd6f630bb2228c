"""Remembers plan geometry while a stage runs, because typical floors ask the same questions of the same outlines.

Arguments must be equal to the last bit, so an answer from memory is the one that would have been worked out.
"""

from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import wraps
from hashlib import blake2b
from typing import Any, ParamSpec, TypeVar

import numpy as np
import shapely

Arguments = ParamSpec("Arguments")
Answer = TypeVar("Answer")

_MOST = 60_000  # entries in one generation; more than the largest floor asks for
_LONGEST_KEY = 120  # bytes
_ABSENT = object()


@dataclass
class _Store:
    """Two generations, so that what has not been asked for lately is forgotten."""

    recent: dict[Hashable, Any] = field(default_factory=dict)
    older: dict[Hashable, Any] = field(default_factory=dict)

    def recall(self, key: Hashable, work_out: Callable[[], Any]) -> Any:
        if (answer := self.recent.get(key, _ABSENT)) is _ABSENT:
            if (answer := self.older.pop(key, _ABSENT)) is _ABSENT:
                answer = work_out()
                if isinstance(answer, np.ndarray):
                    answer.flags.writeable = False  # it is shared from now on
            if len(self.recent) >= _MOST:
                self.recent, self.older = {}, self.recent
            self.recent[key] = answer
        return answer


_store: ContextVar[_Store | None] = ContextVar("store", default=None)


@contextmanager
def remembering() -> Iterator[None]:
    """Also a decorator. Nothing is kept afterwards, so a host such as Blender gets its memory back."""
    token = _store.set(_Store())
    try:
        yield
    finally:
        _store.reset(token)


def recall(key: Hashable, work_out: Callable[[], Answer]) -> Answer:
    store = _store.get()
    answer: Answer = work_out() if store is None else store.recall(key, work_out)
    return answer


def remembered(function: Callable[Arguments, Answer]) -> Callable[Arguments, Answer]:
    """For a pure function of geometries, arrays, lists of geometries and hashable values."""

    @wraps(function)
    def wrapper(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Answer:
        if _store.get() is None:
            return function(*args, **kwargs)
        key = function, tuple(kwargs), *map(fingerprint, (*args, *kwargs.values()))
        return recall(key, lambda: function(*args, **kwargs))

    return wrapper


def fingerprint(value: Any) -> Hashable:
    if isinstance(value, shapely.Geometry):
        # Keeping the geometry with its bytes stops another from taking its id.
        return recall(id(value), lambda: (_short(shapely.to_wkb(value)), value))[0]
    if isinstance(value, np.ndarray) and value.dtype != object:
        return value.shape, value.dtype, _short(value.tobytes())
    if isinstance(value, list | np.ndarray):
        return len(value), _short(b"".join(shapely.to_wkb(value)) if len(value) else b"")
    plain: Hashable = value
    return plain


def _short(content: bytes) -> bytes:
    return content if len(content) <= _LONGEST_KEY else blake2b(content, digest_size=20).digest()
