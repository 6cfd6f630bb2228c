"""Steel grades, and sections with their class."""

from dataclasses import dataclass
from math import sqrt

from ifc_loads_tables import Traced

from ..standard import Standard

YOUNG = 206_000.0
GRADES = ("Q235", "Q345", "Q355", "Q390", "Q420")
DOUBLY_SYMMETRIC = ("I", "box", "tube", "rectangle", "circle")


_STANDARD = Standard("GB 50017", "gb50017/steel")
rule, step = _STANDARD.rule, _STANDARD.step


@dataclass(frozen=True)
class SteelSection:
    """Pairs are for bending in the depth (about x), then in the width (about y)."""

    shape: str
    depth: float
    width: float
    web: float
    flange: float
    area: float
    inertia: tuple[float, float]
    modulus: tuple[float, float]
    shear_area: tuple[float, float]
    least_inertia: float
    rolled: bool = False

    @property
    def thickest(self) -> float:
        return min(self.width, self.depth) if self.shape in ("rectangle", "circle") else max(self.web, self.flange)

    def radius(self, axis: int) -> float:
        skew = self.shape == "angle" or (self.shape == "general" and axis == 1)
        return sqrt((self.least_inertia if skew else self.inertia[axis]) / self.area)


@dataclass(frozen=True)
class Steel:
    grade: str
    nominal: float
    f: Traced
    fv: Traced

    @property
    def epsilon(self) -> float:
        return sqrt(235 / self.nominal)


def chinese_grade(grade: str) -> str | None:
    """The grade of Table 4.4.1 that stands for a Chinese or foreign one, such as Q355B or S235JR."""
    known = {**{name: name for name in GRADES}, **rule("equivalents").data}
    plain = grade.upper().replace(" ", "")
    return next((known[name] for name in sorted(known, key=len, reverse=True) if plain.startswith(name)), None)


def steel(grade: str, thickness: float) -> Steel | None:
    """None for a plate thicker than the table goes."""
    row = rule(grade)
    for limit, f, fv in zip(row["thickness"], row["f"], row["fv"], strict=True):
        if thickness <= limit + 0.05:
            strengths = (
                row.trace(symbol, value, "N/mm²", grade, t=thickness) for symbol, value in (("f", f), ("fv", fv))
            )
            return Steel(grade, row["nominal"], *strengths)
    return None


def section_class(section: SteelSection, epsilon: float, gradient: float | None) -> Traced:
    """S1 to S5 as a number. `gradient` is α0 of a beam-column's web, and None for a beam."""
    opened, closed = rule("open_class"), rule("closed_class")
    web_limits = opened["web"]
    if gradient is not None:
        terms = ((33, 13, 1.3), (38, 13, 1.39), (40, 18, 1.5), (45, 25, 1.66))
        web_limits = [base + factor * gradient**power for base, factor, power in terms]
    web = (section.depth - 2 * section.flange) / section.web, web_limits
    source, parts = opened, {}
    if section.shape in ("I", "channel"):
        outstand = (section.width - section.web) / (2 if section.shape == "I" else 1)
        parts = {"b/t": (outstand / section.flange, opened["flange"]), "h0/tw": web}
    elif section.shape in ("angle", "T"):
        parts = {"b/t": (max(section.width, section.depth) / min(section.web, section.flange) - 2, opened["flange"])}
    elif section.shape == "box":
        limits = closed["beam_flange" if gradient is None else "column_flange"]
        source, parts = closed, {"b0/t": ((section.width - 2 * section.web) / section.flange, limits), "h0/tw": web}
    elif section.shape == "tube":
        source, parts = closed, {"D/t": (section.depth / section.web, [limit * epsilon for limit in closed["tube"]])}
    found = max(
        (1 + sum(ratio > limit * epsilon + 1e-3 for limit in limits) for ratio, limits in parts.values()), default=1
    )
    return source.trace("S", found, "", "section class", εk=epsilon, **{name: part[0] for name, part in parts.items()})


def plasticity(section: SteelSection, section_class: float) -> tuple[float, float]:
    factors = {"I": (1.05, 1.2), "box": (1.05, 1.05), "tube": (1.15, 1.15)}
    return factors.get(section.shape, (1.0, 1.0)) if section_class <= 3 else (1.0, 1.0)
