"""Concrete, bars and tendons."""

from dataclasses import dataclass
from functools import cache
from typing import Literal

from ..standard import Standard

TendonKind = Literal["strand", "wire", "bar"]
TRANSVERSE_LIMIT = 330.0  # on the strength of steel in shear, torsion and punching, and in a tie


_STANDARD = Standard("JTG 3362", "jtg3362/concrete")
rule, step, at_least, at_most = _STANDARD.rule, _STANDARD.step, _STANDARD.at_least, _STANDARD.at_most


@dataclass(frozen=True)
class Concrete:
    grade: float
    fck: float
    ftk: float
    fcd: float
    ftd: float
    modulus: float

    def factor(self, name: str) -> float:
        return rule("high_strength").interpolate("grade", self.grade, name)


@dataclass(frozen=True)
class Steel:
    fk: float
    fd: float
    compression: float
    modulus: float
    balanced: tuple[float, ...]

    @property
    def transverse(self) -> float:
        return min(self.fd, TRANSVERSE_LIMIT)

    @property
    def is_plain(self) -> bool:
        return self.fk == 300

    def balanced_in(self, made_of: Concrete) -> float:
        """ξb"""
        return self.balanced[sum(made_of.grade > limit for limit in (50, 60, 70))]


@cache
def concrete(grade: float) -> Concrete:
    """Between the grades, as for the strength at stressing, by interpolation; under C25 in proportion."""
    row, scale = rule("concrete"), min(grade / 25, 1)
    fck, ftk, fcd, ftd = (scale * row.interpolate("grade", grade, name) for name in ("fck", "ftk", "fcd", "ftd"))
    return Concrete(grade, fck, ftk, fcd, ftd, row.interpolate("grade", grade, "modulus"))


@cache
def bar_steel(grade: str) -> Steel:
    row = rule("bars")[grade]
    return Steel(row["fk"], row["fd"], row["compression"], row["modulus"], tuple(row["balanced"]))


@cache
def tendon_steel(kind: TendonKind, strength: int) -> Steel:
    row = rule("tendons")[kind]
    balanced = tuple(rule("tendons")["balanced"])
    return Steel(strength, row["fd"][str(strength)], row["compression"], row["modulus"], balanced)
