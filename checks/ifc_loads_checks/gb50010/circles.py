"""A round section in bending, with its bars spread evenly round it (E.0.4), in N and mm."""

from math import pi, sin

from ifc_loads_tables import Traced

from ..roots import root_between
from .materials import Materials, step


def circle_resistance(made_of: Materials, diameter: float, inset: float, steel: float) -> Traced:
    concrete, bars, radius = made_of.block_stress * pi * diameter**2 / 4, made_of.fy * steel, diameter / 2

    def thrust(alpha: float) -> float:
        return concrete * (alpha - sin(2 * pi * alpha) / (2 * pi)) + (3 * alpha - 1.25) * bars

    alpha = root_between(thrust, 0, 0.625)
    value = 2 / 3 * concrete * radius * sin(pi * alpha) ** 3 + bars * (radius - inset) * (
        sin(pi * alpha) + sin(pi * (1.25 - 2 * alpha))
    )
    formula = "(2/3)·α1·fc·A·r·sin³(πα)/π + fy·As·rs·(sin(πα) + sin(π·αt))/π"
    return step("Mu", value / pi, "N·mm", "E.0.4", formula, verified=False, α=alpha, r=radius, As=steel)


def circle_steel(made_of: Materials, diameter: float, inset: float, moment: float) -> Traced:
    """What the moment requires; at most the whole section."""

    def spare(steel: float) -> float:
        return circle_resistance(made_of, diameter, inset, steel).value - moment

    least, most = 1.0, pi * diameter**2 / 4
    area = least if spare(least) > 0 else most if spare(most) < 0 else root_between(spare, least, most)
    return step("As", area, "mm²", "E.0.4", "", verified=False, M=moment)
