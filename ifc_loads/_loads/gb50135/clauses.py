"""The formulas and tables of chapter 4."""

from math import exp, pi, sqrt

import numpy as np

from ifc_loads_checks.gb50135.rules import rule
from ifc_loads_tables import Traced, table

from ..gb50009.wind_vibration import resonance_squared


def height_factor_2006(z: float, terrain: str) -> Traced:
    row = rule("profile")[terrain]
    within = min(max(z, row["z_min"]), row["z_max"])
    formula = f"{row['mu_10']}·(z/10)^{row['power']}"
    return rule("profile").trace("μz", row["mu_10"] * (within / 10) ** row["power"], "", formula, z=within)


def round_bar_factor(pressure: float, diameter: float) -> float:
    """What a lattice of tubes takes of the wind on one of angles. `pressure` is μz·w0."""
    return rule("lattice").interpolate("regime", pressure * diameter**2, "round")


def lattice_factor(solidity: float, column: str, rounding: float) -> Traced:
    source = rule("lattice")
    value = source.interpolate("solidity", solidity, column)
    return source.trace("μs", value * rounding, "", "μs(φ)·k", φ=solidity, k=rounding)


def round_factor(pressure: float, diameter: float, slenderness: float, ribs: float) -> Traced:
    source = rule("round")
    fast = source.interpolate(
        "ribs", ribs, [source.interpolate("slenderness", slenderness, row) for row in source["fast"]]
    )
    regime = pressure * diameter**2
    value = source.interpolate("regime", regime, [source.interpolate("slenderness", slenderness, "slow"), fast])
    return source.trace("μs", value, "", "", **{"μz·w0·d²": regime, "H/d": slenderness, "Δ/d": ribs})


def taper_factor(ratio: float) -> float:
    """θv, from the width at the top over that at the foot."""
    return rule("vibration").interpolate("taper", ratio, "theta")


def vibration_factor(
    shape: float,
    mu_z: float,
    taper: float,
    size: tuple[float, float],
    period: float,
    damping: float,
    basic: float,
    terrain: str,
) -> Traced:
    """`shape` is φ1, `taper` is θB·θv, and `size` the height and the width."""
    source, profile = rule("vibration"), table("gb50009/wind", "profile")
    x = max(30 / period / sqrt(table("gb50009/wind", "vibration")["kw"][terrain] * basic), 5.0)
    tall = min(size[0], profile[terrain]["z_max"])
    vertical = 10 * sqrt(tall + 60 * exp(-tall / 60) - 60) / tall
    horizontal = min(10 * sqrt(size[1] + 50 * exp(-size[1] / 50) - 50) / size[1], 1.0)
    background = source["k"][terrain] * tall ** source["a1"][terrain] * horizontal * vertical * shape * taper / mu_z
    resonance = resonance_squared(x, damping)
    value = 1 + 2 * profile["peak_factor"] * profile[terrain]["turbulence"] * background * sqrt(1 + resonance)
    inputs = {"T1": period, "ζ1": damping, "R": sqrt(resonance), "φ1": shape, "θB·θv": taper, "Bz": background}
    return source.trace("βz", value, "", "1 + 2g·I10·Bz·√(1 + R²)", **inputs)


def vibration_factor_2006(
    second: float, height: float, period: float, damping: float, basic: float, terrain: str
) -> Traced:
    """`second` is ε2."""
    source = rule("vibration_2006")
    dynamic = sqrt(1 + resonance_squared(30 / sqrt(source["terrain"][terrain] * basic * period**2), damping))
    first = source.interpolate("height", height, terrain)
    return source.trace("βz", 1 + dynamic * first * second, "", "1 + ξ·ε1·ε2", ξ=dynamic, ε1=first, ε2=second)


def ice_coat(basic: float, z: float, diameter: float | None) -> float:
    """The thickness in mm on a round bar of a diameter in mm, or on any other."""
    source = rule("ice")
    share = source["flat"] if diameter is None else source.interpolate("diameter", diameter, "alpha_1")
    return float(basic * share * source.interpolate("height", z, "alpha_2"))


def ice_on_round(basic: float, z: float, diameter: float) -> Traced:
    source, coat = rule("ice"), ice_coat(basic, z, diameter)
    factors = {
        "α1": source.interpolate("diameter", diameter, "alpha_1"),
        "α2": source.interpolate("height", z, "alpha_2"),
    }
    value = pi * coat * (diameter + coat) * source["unit_weight"] * 1e-6
    return source.trace("ql", value, "kN/m", "π·b·α1·α2·(d + b·α1·α2)·γ", b=basic, d=diameter, z=z, **factors)


def ice_on_surface(basic: float, z: float) -> Traced:
    source = rule("ice")
    value = ice_coat(basic, z, None) * source["unit_weight"] * 1e-3
    return source.trace("qa", value, "kN/m²", "0.6·b·α2·γ", b=basic, z=z, α2=source.interpolate("height", z, "alpha_2"))


def spectrum(period: float, damping: float, acceleration: float, ground: str, group: int) -> Traced:
    """Of the frequent earthquake. Beyond 6 s, where the curve ends, its last value is kept."""
    source, time = rule("spectrum"), min(period, 6.0)
    peak, corner = source.interpolate("acceleration", acceleration, "peak"), source["corner"][ground][group - 1]
    decay = 0.9 + (0.05 - damping) / (0.5 + 5 * damping)
    slope = max(0.02 + (0.05 - damping) / 8, 0)
    plateau = max(1 + (0.05 - damping) / (0.06 + 1.7 * damping), 0.55)
    if time <= corner:
        share = float(np.interp(time, [0, 0.1], [0.45, plateau]))
    else:
        share = plateau * max(corner / time, 0.2) ** decay - slope * max(time - 5 * corner, 0)
    return source.trace("α", peak * share, "", "α(T)", T=period, αmax=peak, Tg=corner, γ=decay, η1=slope, η2=plateau)
