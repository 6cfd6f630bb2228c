"""Buckling coefficients and effective lengths: Appendices C, D and E."""

from math import cos, pi, sin, sqrt

from ifc_loads_tables import Traced

from ..roots import root_between
from .sections import YOUNG, SteelSection, rule


def curves(section: SteelSection, nominal: float) -> tuple[str, str]:
    """Table 7.2.1-1. A section that is not known to be rolled is taken as welded with rolled edges."""
    if section.thickest >= 40:
        return "c", "d"
    if section.shape == "I":
        stocky_mild = section.width / section.depth > 0.8 and nominal <= 235
        return ("a", "b") if section.rolled and not stocky_mild else ("b", "c")
    if section.shape == "box" and min(section.width / section.flange, section.depth / section.web) <= 20:
        return "c", "c"
    return ("b", "b") if section.shape in ("box", "tube", "channel", "angle") else ("c", "c")


def axial_phi(slenderness: float, nominal: float, curve: str) -> Traced:
    source = rule("curve_d" if curve == "d" else "curves")
    first, *rest = source[curve]
    relative = slenderness / pi * sqrt(nominal / YOUNG)
    if relative <= 0.215:
        value = 1 - first * relative**2
    else:
        second, third = rest[:2] if relative <= 1.05 else rest[2:]
        total = second + third * relative + relative**2
        value = (total - sqrt(total**2 - 4 * relative**2)) / (2 * relative**2)
    return source.trace("φ", value, "", f"curve {curve}", λ=slenderness, λn=relative)


def lateral_phi(section: SteelSection, length: float, epsilon: float, loaded_on_top: bool) -> Traced:
    """For an I section. Between restraints βb = 1, as for a uniform moment; a whole span loaded on top has less."""
    slenderness = length / section.radius(1)
    ratio = length * section.flange / (section.width * section.depth)
    beta = (0.69 + 0.13 * ratio if ratio <= 2 else 0.95) if loaded_on_top else 1.0
    shape = (
        section.area
        * section.depth
        / section.modulus[0]
        * sqrt(1 + (slenderness * section.flange / (4.4 * section.depth)) ** 2)
    )
    elastic = beta * 4320 / slenderness**2 * shape * epsilon**2
    value = min(1.0, 1.07 - 0.282 / elastic) if elastic > 0.6 else elastic
    inputs = {"l1": length, "λy": slenderness, "βb": beta, "elastic": elastic}
    return Traced("φb", value, "", "GB 50017 C.0.1", "1.07 − 0.282/φb above 0.6", inputs)


def beam_column_phi(section: SteelSection, length: float, epsilon: float) -> Traced:
    slenderness = length / section.radius(1)
    if slenderness > 120 * epsilon:
        return lateral_phi(section, length, epsilon, loaded_on_top=False)
    value = min(1.0, 1.07 - slenderness**2 / (44_000 * epsilon**2))
    return Traced("φb", value, "", "GB 50017 C.0.5", "1.07 − λy²/(44000·εk²)", {"λy": slenderness})


def effective_length_factor(top: float, bottom: float, sways: bool) -> Traced:
    """From K, the beams' I/l over the columns', at each end. A column that no beam holds leans on the others."""
    product, total = top * bottom, top + bottom

    def braced(u: float) -> float:
        return (u**2 + 2 * total - 4 * product) * u * sin(u) - 2 * (total * u**2 + 4 * product) * cos(u) + 8 * product

    def swaying(u: float) -> float:
        return (36 * product - u**2) * sin(u) + 6 * total * u * cos(u)

    value = 1.0
    if total > 1e-6:
        value = pi / (root_between(swaying, 1e-6, pi) if sways else root_between(braced, pi, 2 * pi))
    return Traced(
        "μ", value, "", "GB 50017 Appendix E", "sway frame" if sways else "braced frame", {"K1": top, "K2": bottom}
    )
