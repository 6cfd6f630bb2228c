"""Effective widths: of slabs under wheels (4.2), and of flanges (4.3)."""

from typing import Literal

from ifc_loads_tables import Traced

from .materials import step

Place = Literal["simple", "end span", "inner span", "inner support"]
AXLE_SPACING = 1400.0


def wheel_width(contact: float, surfacing: float, span: float) -> Traced:
    """At mid-span of a one-way slab; `n` is the number of wheels that share it."""
    single = max(contact + 2 * surfacing + span / 3, 2 * span / 3)
    wheels = 2 if single > AXLE_SPACING else 1
    formula = "max(a1 + 2h + l/3, 2l/3) + (n − 1)·d"
    return step("a", single + (wheels - 1) * AXLE_SPACING, "mm", "4.2.3", formula, h=surfacing, l=span, n=wheels)


def cantilever_width(contact: float, surfacing: float, reach: float, wheels: int = 1) -> Traced:
    value = contact + 2 * surfacing + 2 * reach + (wheels - 1) * AXLE_SPACING
    return step("a", value, "mm", "4.2.5", "a1 + 2h + 2·lc + (n − 1)·d", h=surfacing, lc=reach, n=wheels)


def tee_width(
    place: Place, span: float, web: float, flange: float, spacing: float, overhang: float | None = None
) -> Traced:
    """`span` is the sum of both over an inner support. An outer beam has an `overhang`."""
    term = span * {"simple": 1 / 3, "end span": 0.27, "inner span": 0.2, "inner support": 0.07}[place]
    inner = max(min(term, spacing, web + 12 * flange), web)
    if overhang is None:
        return step("b'f", inner, "mm", "4.3.3", "min(li, s, b + 12·h'f)", li=term, s=spacing, b=web)
    value = inner / 2 + web / 2 + min(6 * flange, overhang)
    return step("b'f", value, "mm", "4.3.3", "min(li, s, b + 12·h'f)/2 + b/2 + min(6·h'f, bc)", li=term, bc=overhang)


def box_width(place: Place, span: float, width: float, depth: float, at_support: bool = False) -> Traced:
    """Of one part of a flange, beside a web."""
    length = span * {"simple": 1.0, "end span": 0.8, "inner span": 0.6, "inner support": 0.2}[place]
    u, at_support = width / length, at_support or place == "inner support"
    if depth >= width / 0.3:
        ratio = 1.0
    elif u >= 0.7:
        ratio = (0.104 if at_support else 0.173) / u
    elif at_support:
        ratio = 21.86 * u**4 - 38.01 * u**3 + 24.57 * u**2 - 7.67 * u + 1.27
    else:
        ratio = -6.44 * u**4 + 10.10 * u**3 - 3.56 * u**2 - 1.44 * u + 1.08
    return step("bmi", min(ratio, 1) * width, "mm", "4.3.4", "ρ·bi", ρ=min(ratio, 1), bi=width, li=length)
