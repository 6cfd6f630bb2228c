"""Loads of the Chinese standards for IFC models. What is not named here is private."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ._api import annotate, assess
    from ._errors import InputError
    from ._result import Result

__all__ = ["InputError", "Result", "annotate", "assess"]
_HOMES = {"InputError": "._errors", "Result": "._result", "annotate": "._api", "assess": "._api"}


def __getattr__(name: str) -> Any:
    """Imported on first use, so that the command can set up its process before numpy loads."""
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    globals()[name] = found = getattr(import_module(_HOMES[name], __name__), name)
    return found


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
