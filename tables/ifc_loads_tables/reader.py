"""Reads the tables shipped beside this module.

Every table names its clause and its evidence: "two witnesses" (a scan and a transcription agree), "one witness" (a
single transcription), "commentary", "recalled", or "assumed" (a rule of this program, where the text is lost).
The last two reach the results flagged as unverified.
"""

import csv
import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any

import numpy as np

from .traced import Traced

_UNVERIFIED = ("recalled", "assumed")


@dataclass(frozen=True)
class Table:
    clause: str
    evidence: str
    data: Mapping[str, Any]

    def __getitem__(self, key: str) -> Any:
        return self.data[key]

    def interpolate(self, axis: str, at: float, values: str | Sequence[float]) -> float:
        """Linear between the entries, and constant beyond the first and the last."""
        return float(np.interp(at, self[axis], self[values] if isinstance(values, str) else values))

    def trace(self, symbol: str, value: float, unit: str = "", formula: str = "", **inputs: float) -> Traced:
        return Traced(symbol, value, unit, self.clause, formula, inputs, self.evidence not in _UNVERIFIED)


def _text(name: str) -> str:
    return files(__package__).joinpath(name).read_text(encoding="utf-8")


@cache
def _document(name: str) -> dict[str, Any]:
    return tomllib.loads(_text(f"{name}.toml"))


@cache
def table(document: str, name: str) -> Table:
    """The table `name` of a document such as "gb50009/snow"."""
    data = dict(_document(document)[name])
    return Table(data.pop("clause"), data.pop("evidence"), data)


@cache
def rows(document: str) -> tuple[Mapping[str, str], ...]:
    """The rows of a CSV table; lines that start with # describe it."""
    return tuple(csv.DictReader(line for line in _text(f"{document}.csv").splitlines() if not line.startswith("#")))
