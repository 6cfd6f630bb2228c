"""Rectangles with equal steel on opposite faces, and circles, in compression (5.3) and tension (5.4)."""

from collections.abc import Callable
from dataclasses import dataclass
from math import pi, sin

from ifc_loads_tables import Traced

from ..roots import root_between
from .materials import Concrete, Steel, rule, step


@dataclass(frozen=True)
class Column:
    """Bent in its `depth`; a circle has that as its diameter. `face` is the steel on each of the two far faces."""

    depth: float
    width: float | None  # None for a circle
    length: float  # l0
    concrete: Concrete
    steel: Steel
    total: float
    face: float
    inset: float

    @property
    def area(self) -> float:
        return self.depth * self.width if self.width else pi / 4 * self.depth**2

    @property
    def effective(self) -> float:
        return self.depth - self.inset


def stability(column: Column) -> float | None:
    """φ, or None beyond the table."""
    axis, ratio = (
        "side" if column.width else "diameter",
        column.length / min(column.depth, column.width or column.depth),
    )
    return rule("stability").interpolate(axis, ratio, "phi") if ratio <= rule("stability")[axis][-1] else None


def axial_resistance(column: Column, phi: float) -> Traced:
    area = column.area - column.total * (column.total > 0.03 * column.area)
    value = 0.9 * phi * (column.concrete.fcd * area + column.steel.compression * column.total)
    return step("Nu", value, "N", "5.3.1", "0.9·φ·(fcd·A + f'sd·A's)", φ=phi, A=area, As=column.total)


def magnified_eccentricity(column: Column, force: float, moment: float) -> Traced:
    first = max(abs(moment) / force, 20, column.depth / 30)
    slender, gyration = column.length / column.depth, column.depth / (12**0.5 if column.width else 4)
    factors = min(0.2 + 2.7 * first / column.effective, 1) * min(1.15 - 0.01 * slender, 1)
    eta = 1 + slender**2 * factors / (1300 * first / column.effective) if column.length / gyration > 17.5 else 1.0
    formula = "(1 + (l0/h)²·ζ1·ζ2/(1300·e0/h0))·e0"
    return step(
        "η·e0", eta * first, "mm", "5.3.9", formula, η=eta, e0=first, l0=column.length, Nd=force, Md=abs(moment)
    )


def eccentric_resistance(column: Column, eccentricity: float) -> Traced:
    """The force that the section takes at η·e0."""
    return (_rectangle if column.width else _circle)(column, eccentricity)


def _rectangle(column: Column, eccentricity: float) -> Traced:
    assert column.width
    made_of, steel, effective = column.concrete, column.steel, column.effective
    arm, lever = eccentricity + column.depth / 2 - column.inset, effective - column.inset
    push = steel.compression * column.face

    def state(depth: float) -> tuple[float, float]:
        strained = made_of.factor("strain") * steel.modulus * (made_of.factor("beta") * effective / depth - 1)
        yields = depth <= steel.balanced_in(made_of) * effective
        pull = steel.fd if yields else min(max(strained, -steel.compression), steel.fd)
        block = made_of.fcd * (column.width or 0) * min(depth, column.depth)
        return block + push - pull * column.face, block * (effective - min(depth, column.depth) / 2) + push * lever

    depth = root_between(lambda x: state(x)[0] * arm - state(x)[1], 1e-6, 5 * column.depth)
    value = min(state(depth)[0], state(depth)[1] / arm)
    if depth < 2 * column.inset and arm > lever:
        value = steel.fd * column.face * lever / (arm - lever)
    formula = "fcd·b·x + f'sd·A's − σs·As"
    return step("Nu", value, "N", "5.3.4", formula, x=depth, e=arm, b=column.width, h0=effective, As=column.face)


def _circle_state(column: Column, alpha: float) -> tuple[float, float]:
    radius, pulled = column.depth / 2, max(1.25 - 2 * alpha, 0)
    block, bars = column.concrete.fcd * column.area, min(column.steel.fd, column.steel.compression) * column.total
    force = block * (alpha - sin(2 * pi * alpha) / (2 * pi)) + (alpha - pulled) * bars
    moment = 2 / 3 * block * radius * sin(pi * alpha) ** 3
    return force, (moment + bars * (radius - column.inset) * (sin(pi * alpha) + sin(pi * pulled))) / pi


def _circle(column: Column, eccentricity: float) -> Traced:
    start = root_between(lambda alpha: _circle_state(column, alpha)[0], 0, 1)
    alpha = root_between(lambda a: _circle_state(column, a)[0] * eccentricity - _circle_state(column, a)[1], start, 1)
    formula = "α·fcd·A·(1 − sin(2πα)/(2πα)) + (α − αt)·fsd·As"
    return step("Nu", _circle_state(column, alpha)[0], "N", "5.3.8", formula, α=alpha, D=column.depth, As=column.total)


def biaxial_resistance(column: Column, first: Traced, second: Traced) -> Traced:
    squash = axial_resistance(column, 1.0).value
    value = min(1 / max(1 / first.value + 1 / second.value - 1 / squash, 1e-30), first.value, second.value)
    return step("Nu", value, "N", "5.3.11", "1/(1/Nux + 1/Nuy − 1/Nu0)", Nux=first.value, Nuy=second.value, Nu0=squash)


def bending_resistance(column: Column) -> float:
    if column.width:
        return column.steel.fd * column.face * (column.effective - column.inset)
    return _circle_state(column, root_between(lambda alpha: _circle_state(column, alpha)[0], 0, 1))[1]


def tension_resistance(column: Column, bending: float) -> Traced:
    """`bending` is e0/Mu, taken over both axes of a rectangle."""
    axial = column.steel.transverse * column.total
    clause = "5.4.3" if column.width else "5.4.4"
    return step("Nu", 1 / (1 / axial + bending), "N", clause, "1/(1/Nud + e0/Mud)", Nud=axial, As=column.total)


def steel_required(column_with: Callable[[float], Column], utilisation: Callable[[Column], float]) -> Traced:
    """The least steel that will do, from the minimum of 9.1.12 up to 5 %."""
    bare = column_with(0)
    least, most = (0.006 if bare.concrete.grade >= 50 else 0.005) * bare.area, 0.05 * bare.area
    for _ in range(12 if utilisation(column_with(least)) > 1 else 0):
        middle = (least + most) / 2
        least, most = (middle, most) if utilisation(column_with(middle)) > 1 else (least, middle)
    area = least if utilisation(column_with(least)) <= 1 else most
    return step("As", area, "mm²", "5.3, 9.1.12", "ρ·A", ρ=area / bare.area, A=bare.area)
