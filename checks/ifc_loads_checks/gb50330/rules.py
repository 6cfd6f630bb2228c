"""The standard's tables, and what its factors depend on."""

from dataclasses import dataclass

from ..standard import Standard

_STANDARD = Standard("GB 50330", "gb50330/slopes")
rule, step, at_least, at_most = _STANDARD.rule, _STANDARD.step, _STANDARD.at_least, _STANDARD.at_most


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

    def shaking(self, is_seismic: bool) -> float:
        """αw, the share of a weight that an earthquake pushes outwards."""
        return self.quake("coefficient") * is_seismic

    @property
    def cases(self) -> tuple[bool, ...]:
        """Whether each case to check has an earthquake."""
        return (False, True) if self.life == "permanent" and self.quake("coefficient") else (False,)

    @property
    def member_factor(self) -> float:
        """From characteristic to design effects on concrete."""
        return float(rule("design")["factor"] * self.of(rule("design")["importance"]))
