"""The formulas and tables of chapter 8 that cladding needs."""

from dataclasses import dataclass, replace
from math import log10

import numpy as np

from ifc_loads_tables import Table, Traced, table


def rule(name: str) -> Table:
    return table("gb50009/wind", name)


@dataclass(frozen=True)
class Coefficient:
    """A zone's μsl for suction and for pressure. A net one already counts both faces, so no internal pressure adds."""

    zone: str
    low: Traced
    high: Traced
    net: bool = False


def height_factor(z: float, terrain: str, by_formula: bool = False) -> Traced:
    if not by_formula:
        return rule("height").trace("μz", rule("height").interpolate("z", z, terrain), "", f"terrain {terrain}", z=z)
    row = rule("profile")[terrain]
    within = min(max(z, row["z_min"]), row["z_max"])
    value = row["mu_10"] * (within / 10) ** (2 * row["alpha"])
    return rule("profile").trace("μz", value, "", f"{row['mu_10']}·(z/10)^{2 * row['alpha']:.2f}", z=within)


def gust_factor(z: float, terrain: str, by_formula: bool = False) -> Traced:
    if not by_formula:
        return rule("gust").trace("βgz", rule("gust").interpolate("z", z, terrain), "", f"terrain {terrain}", z=z)
    row = rule("profile")[terrain]
    within = min(max(z, row["z_min"]), row["z_max"])
    value = 1 + 2 * rule("profile")["peak_factor"] * row["turbulence"] * (within / 10) ** -row["alpha"]
    return rule("profile").trace(
        "βgz", value, "", "1 + 2g·I10·(z/10)^−α", z=within, I10=row["turbulence"], α=row["alpha"]
    )


def topography_factor(z: float, kind: str, height: float, slope: float, from_crest: float = 0.0) -> Traced:
    """`slope` is tan α. `from_crest` is negative towards the foot; a hill is taken as symmetric."""
    terms = rule("topography")
    kappa, tangent, run = terms["kappa"][kind], min(slope, terms["steepest"]), height / slope
    crest = (1 + kappa * tangent * (1 - min(z, 2.5 * height) / (2.5 * height))) ** 2
    behind = run * (terms["escarpment_reach"] if kind == "escarpment" else 1)
    value = float(np.interp(from_crest, [-run, 0, behind], [1, crest, 1]))
    formula = "[1 + κ·tanα·(1 − z/2.5H)]² at the crest, falling linearly to 1"
    return terms.trace("η", value, "", formula, κ=kappa, tanα=tangent, z=z, H=height, x=from_crest)


def wall_coefficient(zone: str, reach: float) -> Coefficient:
    """`reach` is E, the lesser of twice the height and the width across the wind."""
    inputs = {"E": reach} if zone in ("Sa", "Sb") else {}
    value = rule("walls").trace("μsl", rule("walls")[zone], "", f"zone {zone}", **inputs)
    return Coefficient(zone, value, value)


def gable_coefficient(zone: str, angle: float, height_ratio: float) -> Coefficient:
    terms = rule("gable")
    low, high = (terms.interpolate("angle", angle, terms[zone][side]) for side in ("suction", "pressure"))
    inputs = {"α": angle}
    if zone == "Ra":
        low = terms.interpolate(
            "height_ratio", height_ratio, [low, terms.interpolate("angle", angle, "Ra_tall_suction")]
        )
        inputs["H/D"] = height_ratio
    suction, pressure = (terms.trace("μsl", value, "", f"zone {zone}", **inputs) for value in (low, high))
    return Coefficient(zone, suction, pressure)


def mono_pitch_coefficient(zone: str, angle: float) -> Coefficient:
    """The table gives suction only; item 2 shows that a flat roof may also have none."""
    terms = rule("mono_pitch")
    low = terms.trace("μsl", terms.interpolate("angle", angle, zone), "", f"zone {zone}", α=angle)
    return Coefficient(zone, low, gable_coefficient("Rc", 0, 0).high)


def from_shape(zone: str, shape: Table, low: float, high: float, *, net: bool = False, **inputs: float) -> Coefficient:
    """The 1.25 rule, for what Table 8.3.3 does not show."""
    terms = rule("other_shapes")
    clause = f"{terms.clause} with {shape.clause}"
    values = [
        Traced("μsl", terms["factor"] * mu, "", clause, f"{zone}: 1.25·μs", {"μs": mu, **inputs}) for mu in (low, high)
    ]
    return Coefficient(zone, values[0], values[1], net)


def free_wall_coefficient(zone: str) -> Coefficient:
    """Wind can meet either face, so the windward value is given with both signs."""
    shape = rule("shape_parapet" if zone == "parapet" else "shape_free_wall")
    return from_shape(zone, shape, -shape["value"], shape["value"], net=True)


def open_roof_coefficient(angle: float, ridged: bool) -> Coefficient:
    shape = rule("shape_open_gable" if ridged else "shape_open_mono_pitch")
    magnitude = shape.interpolate("angle", angle, "magnitude")
    return from_shape("open", shape, -magnitude, magnitude, net=True, α=angle)


def projection_coefficient(high: Traced | None = None) -> Coefficient:
    """The clause gives uplift only. Unless `high` says otherwise, the downward case is that of a free canopy."""
    low = rule("projection").trace("μsl", rule("projection")["value"], "", "projecting part")
    return Coefficient("projection", low, high or open_roof_coefficient(0, ridged=False).high, net=True)


def area_reduced(mu: Traced, area: float, on_roof: bool) -> Traced:
    terms = rule("area_reduction")
    full = terms["wall"] if not on_roof else terms["roof"] if abs(mu.value) > 1 else 1.0
    share = 1.0 if area >= terms["full_area"] else log10(max(area, 1)) / terms["log_divisor"]
    formula = "μsl(1) + [μsl(25) − μsl(1)]·log A/1.4"
    reduced = terms.trace("μsl(A)", mu.value * (1 + (full - 1) * share), "", formula)
    return replace(reduced, inputs={"μsl(1)": mu.value, "μsl(25)": full * mu.value, "A": area})


def closed_internal(sign: int) -> Traced:
    return rule("internal").trace("μsi", sign * rule("internal")["closed"], "", "closed building")


def opening_internal(ratio: float, external: float) -> Traced | None:
    """None where the opening is too small to be dominant."""
    terms = rule("internal")
    shares = [
        share for least, share in zip(terms["opening_ratio"], terms["share"], strict=True) if ratio > least + 1e-9
    ]
    if not shares:
        return None
    return terms.trace(
        "μsi", shares[-1] * external, "", f"{shares[-1]}·μsl at the dominant opening", r=ratio, μsl=external
    )


def cladding_pressure(gust: float, external: float, internal: float, mu_z: float, eta: float, basic: float) -> Traced:
    value = gust * (external - internal) * mu_z * eta * basic
    inputs = {"β": gust, "μsl": external, "μsi": internal, "μz": mu_z, "η": eta, "w0": basic}
    return rule("cladding_pressure").trace("wk", value, "kN/m²", "β·(μsl − μsi)·μz·η·w0", **inputs)
