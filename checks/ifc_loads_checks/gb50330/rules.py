"""The standard's tables, and what its factors depend on."""

from dataclasses import dataclass

from ifc_loads_tables import Table, Traced, table

from ..records import Check, limited


def rule(name: str) -> Table:
    return table("gb50330/slopes", name)


def step(symbol: str, value: float, unit: str, clause: str, formula: str = "", **inputs: float) -> Traced:
    return Traced(symbol, float(value), unit, f"GB 50330 {clause}", formula, {k: float(v) for k, v in inputs.items()})


def at_least(name: str, value: float, limit: float, unit: str, clause: str, advisory: bool = False) -> Check:
    return limited(name, value >= limit * (1 - 2e-3), step("x", value, unit, clause, "x ≥ xmin", xmin=limit), advisory)


def at_most(name: str, value: float, limit: float, unit: str, clause: str, advisory: bool = False) -> Check:
    return limited(name, value <= limit * (1 + 2e-3), step("x", value, unit, clause, "x ≤ xmax", xmax=limit), advisory)


@dataclass(frozen=True)
class Demand:
    """`acceleration` is in g, and 0 where no earthquake is to be taken."""

    safety_class: int
    life: str  # "permanent" or "temporary"
    acceleration: float = 0.0

    def of(self, by_class: list[float]) -> float:
        return by_class[self.safety_class - 1]

    def quake(self, name: str) -> float:
        return rule("quake").interpolate("acceleration", self.acceleration, name)

    @property
    def cases(self) -> tuple[bool, ...]:
        """Whether each case to check has an earthquake."""
        return (False, True) if self.life == "permanent" and self.quake("coefficient") else (False,)

    @property
    def member_factor(self) -> float:
        """From characteristic to design effects on concrete."""
        return float(rule("design")["factor"] * self.of(rule("design")["importance"]))
