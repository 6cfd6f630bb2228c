"""The along-wind vibration factor βz of a building (8.4)."""

from math import exp, pi, sqrt, tan

from ifc_loads_tables import Traced

from .wind_clauses import rule


def vibrates(height: float, width: float) -> bool:
    return bool(height > rule("vibration")["from_height"] and height / width > rule("vibration")["from_slenderness"])


def mode_shape(share: float, tabulated: bool) -> float:
    share = min(max(share, 0.0), 1.0)
    return rule("mode_shape").interpolate("height", share, "phi") if tabulated else tan(pi / 4 * share**0.7)


def resonance_squared(x: float, damping: float) -> float:
    """R² of 8.4.4."""
    return float(pi / (6 * damping) * x**2 / (1 + x**2) ** (4 / 3))


def vibration_factor(
    z: float,
    mu_z: float,
    height: float,
    width: float,
    period: float,
    damping: float,
    basic: float,
    terrain: str,
    tabulated: bool,
) -> Traced:
    terms, profile = rule("vibration"), rule("profile")
    x1 = max(30 / period / sqrt(terms["kw"][terrain] * basic), 5.0)
    resonance = sqrt(resonance_squared(x1, damping))
    tall = min(height, profile[terrain]["z_max"])
    wide = min(width, 2 * tall)
    vertical, horizontal = (
        10 * sqrt(tall + 60 * exp(-tall / 60) - 60) / tall,
        10 * sqrt(wide + 50 * exp(-wide / 50) - 50) / wide,
    )
    phi = mode_shape(z / height, tabulated)
    background = terms["k"][terrain] * tall ** terms["a1"][terrain] * horizontal * vertical * phi / mu_z
    value = 1 + 2 * profile["peak_factor"] * profile[terrain]["turbulence"] * background * sqrt(1 + resonance**2)
    inputs = {
        "z": z,
        "T1": period,
        "ζ1": damping,
        "R": resonance,
        "ρx": horizontal,
        "ρz": vertical,
        "φ1": phi,
        "Bz": background,
    }
    return terms.trace("βz", value, "", "1 + 2g·I10·Bz·√(1 + R²)", **inputs)
