"""Vortex resonance of round sections (8.5.3 and H.1), for buildings and towers alike."""

from math import sqrt
from typing import Literal

from ifc_loads_tables import Table, Traced, table

Regime = Literal["none", "mild", "strong"]


def rule(name: str) -> Table:
    return table("gb50009/cross_wind", name)


def critical_speed(diameter: float, period: float) -> Traced:
    """With a taper of up to 0.02, `diameter` is that at two thirds of the height."""
    strouhal = rule("vortex")["strouhal"]
    speed = diameter / (period * strouhal)
    return rule("vortex").trace("vcr", speed, "m/s", "D/(T·St)", D=diameter, T=period, St=strouhal)


def top_speed(mu_top: float, basic: float) -> Traced:
    density = rule("vortex")["air_density"]
    speed = sqrt(2000 * mu_top * basic / density)
    return rule("vortex").trace("vH", speed, "m/s", "√(2000·μH·w0/ρ)", μH=mu_top, w0=basic, ρ=density)


def reynolds(speed: float, diameter: float) -> Traced:
    value = rule("vortex")["reynolds"] * speed * diameter
    return rule("vortex").trace("Re", value, "", "69000·v·D", v=speed, D=diameter)


def regime(critical: float, top: float, diameter: float) -> Regime:
    """Mild resonance is met by detailing, or by a vcr of 15 m/s or more; strong resonance needs the load of H.1."""
    terms, number = rule("vortex"), reynolds(critical, diameter).value
    if number < terms["subcritical"] and top > critical:
        return "mild"
    return "strong" if number >= terms["transcritical"] and terms["speed_margin"] * top > critical else "none"


def resonance_start(height: float, critical: float, top: float, terrain: str) -> Traced:
    alpha = table("gb50009/wind", "profile")[terrain]["alpha"]
    value = height * (critical / (rule("vortex")["speed_margin"] * top)) ** (1 / alpha)
    return rule("resonance").trace("H1", value, "m", "H·(vcr/(1.2·vH))^(1/α)", H=height, vcr=critical, vH=top, α=alpha)


def mode_factor(start_share: float, mode: int, structure: Literal["tower", "building"]) -> Traced:
    """`start_share` is H1/H. Towers have modes 1 to 4, and buildings 1 and 2."""
    terms = rule("resonance")
    if not 1 <= mode <= len(terms[structure]):
        raise ValueError(f"Table H.1.1 has no mode {mode} for a {structure}.")
    value = terms.interpolate("start", start_share, terms[structure][mode - 1])
    return terms.trace("λj", value, "", "", j=mode, H1_H=start_share)


def resonance_pressure(factor: float, critical: float, shape: float, damping: float) -> Traced:
    """On the projected area, where the mode's shape is `shape`; it has the sign of the shape."""
    value = abs(factor) * critical**2 * shape / (rule("resonance")["divisor"] * damping)
    formula = "|λj|·vcr²·φj/(12800·ζj)"
    return rule("resonance").trace("wLk", value, "kN/m²", formula, λj=factor, vcr=critical, φj=shape, ζj=damping)
