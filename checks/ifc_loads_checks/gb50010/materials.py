"""Concrete and bar grades."""

import re
from dataclasses import dataclass

from ifc_loads_tables import Traced

from ..standard import Standard

BAR_MODULUS = 200_000.0


_STANDARD = Standard("GB 50010", "gb50010/concrete")
rule, step = _STANDARD.rule, _STANDARD.step


@dataclass(frozen=True)
class Materials:
    grade: int
    fc: float
    ft: float
    ftk: float
    modulus: float
    fy: float
    stirrup_fy: float

    def _block(self, name: str) -> float:
        return rule("stress_block").interpolate("grade", self.grade, name)

    @property
    def block_stress(self) -> float:
        """α1·fc"""
        return self._block("alpha") * self.fc

    @property
    def beta(self) -> float:
        return self._block("beta")

    @property
    def shear_fc(self) -> float:
        """βc·fc"""
        return self._block("shear") * self.fc

    @property
    def balanced(self) -> float:
        """ξb"""
        return self.beta / (1 + self.fy / (BAR_MODULUS * self._block("strain")))

    @property
    def traced(self) -> Traced:
        verified = self.grade <= 50  # the stress block of stronger concrete is recalled
        return step("fc", self.fc, "N/mm²", "4.1, 4.2", f"C{self.grade}", verified=verified, ft=self.ft, fy=self.fy)


def cube_strength(grade: str) -> int | None:
    """The tabulated grade at or under a Chinese one (C35) or a European one (C30/37); None under C20."""
    found = re.fullmatch(r"C(\d\d)(?:/(\d\d))?", grade.upper().strip())
    strength = int(found[2] or found[1]) if found else 0
    return max((value for value in rule("concrete")["grade"] if value <= strength), default=None)


def materials(strength: int, bars: str, stirrups: str) -> Materials:
    row = rule("concrete")
    fc, ft, ftk, modulus = (row[name][row["grade"].index(strength)] for name in ("fc", "ft", "ftk", "modulus"))
    return Materials(strength, fc, ft, ftk, modulus, rule("bars")[bars], min(rule("bars")[stirrups], 360))
