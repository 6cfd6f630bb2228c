"""A number that explains itself."""

from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Traced:
    """A value with the clause, formula and inputs that gave it."""

    symbol: str
    value: float
    unit: str
    clause: str
    formula: str = ""
    inputs: Mapping[str, float] = field(default_factory=dict)
    verified: bool = True

    def __str__(self) -> str:
        result = f"{self.value:.4g}" if abs(self.value) < 1000 else f"{self.value:.0f}"
        given = ", ".join(f"{name} = {number:.4g}" for name, number in self.inputs.items())
        working = "; ".join(part for part in (self.formula, given) if part)
        source = self.clause + ("" if self.verified else ", UNVERIFIED")
        return f"{self.symbol} = {result} {self.unit}".strip() + (f"  ({working})" if working else "") + f"  [{source}]"
