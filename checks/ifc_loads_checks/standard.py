"""What the clauses of every standard are written with."""

from dataclasses import dataclass
from typing import Any

from numpy.typing import NDArray

from ifc_loads_tables import Table, Traced, table

from .records import Check, limited

Array = NDArray[Any]

# A size that is measured on a mesh is compared as a drawing would state it. Anything else must meet its limit exactly.
_ROUNDING = {"mm": 0.5, "m": 0.0005, "°": 0.05}


@dataclass(frozen=True)
class Standard:
    """`name` goes before its clauses, and `document` holds its tables."""

    name: str
    document: str

    def rule(self, name: str) -> Table:
        return table(self.document, name)

    def step(
        self,
        symbol: str,
        value: float,
        unit: str,
        clause: str,
        formula: str = "",
        /,
        *,
        verified: bool | float = True,  # wider than it need be, so that a mapping of inputs may be unpacked
        **inputs: float,
    ) -> Traced:
        numbers = {name: float(number) for name, number in inputs.items()}
        return Traced(symbol, float(value), unit, f"{self.name} {clause}", formula, numbers, bool(verified))

    def at_least(
        self, name: str, value: float, least: float, clause: str, unit: str = "mm", advisory: bool = False
    ) -> Check:
        met = value >= least - _ROUNDING.get(unit, 1e-9)
        return limited(name, met, self.step("x", value, unit, clause, "x ≥ xmin", xmin=least), advisory)

    def at_most(
        self, name: str, value: float, most: float, clause: str, unit: str = "mm", advisory: bool = False
    ) -> Check:
        met = value <= most + _ROUNDING.get(unit, 1e-9)
        return limited(name, met, self.step("x", value, unit, clause, "x ≤ xmax", xmax=most), advisory)
