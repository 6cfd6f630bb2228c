"""Loads of the Chinese standards for IFC models. What is not named here is private."""

from ._api import annotate, assess
from ._errors import InputError
from ._result import Result

__all__ = ["InputError", "Result", "annotate", "assess"]
