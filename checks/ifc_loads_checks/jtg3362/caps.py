"""Deep cap beams (8.4) and pile caps (8.5)."""

from math import atan2, cos, degrees, sin, sqrt, tan

from ifc_loads_tables import Traced

from .materials import Concrete, Steel, step
from .sections import Reinforced
from .shear import concrete_term


def cap_moment(section: Reinforced, span: float) -> Traced:
    """For 2.5 < l/h ≤ 5."""
    pull, effective = section.ties
    most = section.steel.balanced_in(section.concrete) * effective
    depth = min(pull / (section.concrete.fcd * section.shape.web), most)
    lever = (0.75 + 0.05 * span / section.shape.depth) * (effective - depth / 2)
    value = section.concrete.fcd * section.shape.web * depth * lever
    return step("Mu", value, "N·mm", "8.4.3", "fsd·As·(0.75 + 0.05·l/h)·(h0 − x/2)", l=span, x=depth, h0=effective)


def cap_section_limit(section: Reinforced, span: float) -> Traced:
    shape = section.shape
    value = 0.033 * (span / shape.depth + 10.3) * sqrt(section.concrete.grade) * shape.web * section.effective
    return step(
        "Vmax", value, "N", "8.4.4", "0.033·(l/h + 10.3)·√fcu,k·b·h0", l=span, b=shape.web, h0=section.effective
    )


def cap_shear(section: Reinforced, span: float, factor: float) -> Traced:
    assert section.links
    shape, ratio = section.shape, section.links.area / (section.links.spacing * section.shape.web)
    root = sqrt(concrete_term(section) * ratio * section.links.steel.transverse)
    value = 0.05 * factor * (14 - span / shape.depth) * shape.web * section.effective * root
    formula = "0.05·α1·(14 − l/h)·b·h0·√((2 + 0.6P)·√fcu,k·ρsv·fsv)"
    return step("Vu", value, "N", "8.4.5", formula, α1=factor, l=span, b=shape.web, h0=section.effective, ρsv=ratio)


def corbel_tie(force: float, reach: float, column: float, effective: float) -> Traced:
    """`reach` is from the column's face, and at most the depth."""
    value = force * (reach + column / 2) / (0.9 * effective)
    return step("Tt", value, "N", "8.4.6", "Fd·(x + bc/2)/(0.9·h0)", Fd=force, x=reach, bc=column, h0=effective)


def pier_head_tie(force: float, spacing: float, width: float, height: float) -> Traced:
    """Of a single column under two bearings, each with this `force`."""
    value = 0.45 * force * max(2 * spacing - width, 0) / height
    return step("Tt", value, "N", "8.4.7", "0.45·Fd·(2s − b')/h", Fd=force, s=spacing, b=width, h=height)


def working_width(width: float, spacing: float, pile: float, count: int, edge: float) -> float:
    """bs"""
    return width if spacing <= 3 * pile else min(width, 2 * edge + 3 * pile * (count - 1))


def pile_tie(force: float, reach: float, effective: float) -> Traced:
    """`force` is that of the row, and `reach` is from its centre to the pier's face."""
    angle = atan2(effective, 0.15 * effective + reach)
    return step("T", force / tan(angle), "N", "8.5.4", "N/tanθ", N=force, θ=degrees(angle), C=force / sin(angle))


def strut_resistance(
    made_of: Concrete, steel: Steel, tie: Traced, area: float, pile: float, above_soffit: float, width: float
) -> Traced:
    """`area` is the tie's steel, `pile` the side of the pile and `above_soffit` is s + 6d."""
    angle = atan2(tie.inputs["N"], tie.value)
    strain, factor = tie.value / (area * steel.modulus), 1.30 if made_of.grade <= 50 else 1.35
    stress = factor * made_of.fcd * min(1 / (0.8 + 170 * (strain + (strain + 0.002) / tan(angle) ** 2)), 0.85)
    thickness = pile * sin(angle) + above_soffit * cos(angle)
    return step("Cu", thickness * width * stress, "N", "8.5.4", "t·bs·fce,d", t=thickness, bs=width, fce=stress)


def pile_cap_shear(section: Reinforced, clear: float) -> Traced:
    """`clear` is from the pier's face to the pile's edge, and the section is bs wide."""
    ratio = max(clear / section.effective, 0.5)
    value = 0.09 * concrete_term(section) * section.shape.web * section.effective / ratio
    formula = "0.09·(2 + 0.6P)·√fcu,k·bs·h0/m"
    return step("Vu", value, "N", "8.5.3", formula, m=ratio, bs=section.shape.web, h0=section.effective)


def _cone(clear: tuple[float, float], effective: float, factor: float) -> list[tuple[float, float]]:
    """a and α for each direction."""
    kept = [min(max(one, 0.2 * effective), effective) for one in clear]
    return [(one, factor / (one / effective + 0.2)) for one in kept]


def pier_punching(
    made_of: Concrete, effective: float, sides: tuple[float, float], clear: tuple[float, float]
) -> Traced:
    (ax, alpha_x), (ay, alpha_y) = _cone(clear, effective, 1.2)
    value = 0.6 * made_of.ftd * effective * 2 * (alpha_x * (sides[1] + ay) + alpha_y * (sides[0] + ax))
    formula = "0.6·ftd·h0·(2·αx·(by + ay) + 2·αy·(bx + ax))"
    return step("Fu", value, "N", "8.5.5", formula, h0=effective, ax=ax, ay=ay, bx=sides[0], by=sides[1])


def corner_punching(
    made_of: Concrete, effective: float, inner: tuple[float, float], clear: tuple[float, float]
) -> Traced:
    """`inner` is from the cap's edges to the pile's inner edges."""
    (ax, alpha_x), (ay, alpha_y) = _cone(clear, effective, 0.8)
    value = 0.6 * made_of.ftd * effective * (alpha_x * (inner[1] + ay / 2) + alpha_y * (inner[0] + ax / 2))
    formula = "0.6·ftd·h0·(αx·(by + ay/2) + αy·(bx + ax/2))"
    return step("Fu", value, "N", "8.5.5", formula, h0=effective, ax=ax, ay=ay, bx=inner[0], by=inner[1])


def edge_punching(made_of: Concrete, effective: float, inner: float, clear: float, pile: float) -> Traced:
    (ax, alpha), _ = _cone((clear, clear), effective, 0.8)
    value = 0.6 * made_of.ftd * effective * (alpha * (pile + effective) + 0.667 * (2 * inner + ax))
    formula = "0.6·ftd·h0·(αx·(bp + h0) + 0.667·(2·bx + ax))"
    return step("Fu", value, "N", "8.5.5", formula, h0=effective, ax=ax, bx=inner, bp=pile)
