"""Punching (5.6), local bearing (5.7), anchorage zones (8.2) and support diaphragms (8.3)."""

from math import radians, sin, sqrt

import numpy as np

from ifc_loads_tables import Traced

from .materials import Concrete, step


def _size_factor(depth: float) -> float:
    return float(np.interp(depth, [300, 800], [1.0, 0.85]))


def punching_resistance(made_of: Concrete, depth: float, effective: float, sides: tuple[float, float]) -> Traced:
    perimeter = 2 * (sum(sides) + 2 * effective)
    value = 0.7 * _size_factor(depth) * made_of.ftd * perimeter * effective
    return step("Fu", value, "N", "5.6.1", "0.7·βh·ftd·Um·h0", βh=_size_factor(depth), Um=perimeter, h0=effective)


def footing_punching(made_of: Concrete, depth: float, effective: float, side: float, width: float) -> Traced:
    """On one side of a column that is `side` wide, in a footing that is `width` wide."""
    mean = (side + min(side + 2 * effective, width)) / 2
    value = 0.7 * _size_factor(depth) * made_of.ftd * mean * effective
    return step("Fu", value, "N", "5.6.3", "0.7·βh·ftd·bm·h0", βh=_size_factor(depth), bm=mean, h0=effective)


def bearing_resistance(
    made_of: Concrete, sides: tuple[float, float], margins: tuple[float, float], confining: float, hole: float = 0.0
) -> Traced:
    """`margins` are the distances to the nearer edges. `confining` is ρv·fsd, of a mesh or spiral as large as Al."""
    loaded, short = sides[0] * sides[1], min(sides)
    spread = [side + 2 * min(short, max(margin, 0)) for side, margin in zip(sides, margins, strict=True)]
    beta = sqrt(spread[0] * spread[1] / loaded)
    plain = made_of.factor("bearing") * beta * made_of.fcd
    value = min(1.3 * plain, 0.9 * (plain + made_of.factor("confinement") * confining)) * (loaded - hole)
    formula = "min(1.3·ηs·β·fcd, 0.9·(ηs·β·fcd + k·ρv·βcor·fsd))·Aln"
    return step("Fu", value, "N", "5.7.1, 5.7.2", formula, β=beta, Aln=loaded - hole, **{"ρv·fsd": confining})


def bursting(force: float, plate: float, depth: float, eccentricity: float, slope: float) -> Traced:
    """`force` is Pd, and `slope` is in degrees, positive towards the centroid."""
    gamma, lean = 2 * eccentricity / depth, sin(radians(slope))
    value = 0.25 * force * (1 + gamma) ** 2 * max(1 - gamma - plate / depth, 0) + 0.5 * force * abs(lean)
    place = 0.5 * (depth - 2 * eccentricity) + eccentricity * lean
    formula = "0.25·Pd·(1 + γ)²·(1 − γ − a/h) + 0.5·Pd·|sinα|"
    return step("Tb", value, "N", "8.2.2", formula, Pd=force, γ=gamma, a=plate, h=depth, α=slope, db=place)


def spalling(forces: list[float], apart: float, depth: float) -> Traced:
    """`apart` is the widest gap between anchors."""
    value = max(0.02 * max(forces), 0.45 * float(np.mean(forces)) * (2 * apart / depth - 1))
    return step("Ts", value, "N", "8.2.3, 8.2.4", "max(0.02·Pd, 0.45·Pd·(2s/h − 1))", Pd=max(forces), s=apart)


def edge_tension(force: float, depth: float, eccentricity: float) -> Traced:
    gamma = 2 * eccentricity / depth
    value = force * (3 * gamma - 1) ** 2 / (12 * gamma) if gamma > 1 / 3 else 0.0
    return step("Tet", value, "N", "8.2.5", "Pd·(3γ − 1)²/(12γ)", Pd=force, γ=gamma)


def diaphragm_tie(reaction: float, spacing: float, between_webs: float, depth: float) -> Traced:
    """For Bw/h up to 2. With one bearing, `reaction` is half of it and `spacing` half its width."""
    value = (0.2 + max(between_webs / depth - 0.5, 0) * max(0.87 - spacing / between_webs, 0)) * reaction
    formula = "(0.20 + (Bw/h − 0.5)·(0.87 − s/Bw))·Vd"
    return step("Tt", value, "N", "8.3.2", formula, Bw=between_webs, h=depth, s=spacing, Vd=reaction)
