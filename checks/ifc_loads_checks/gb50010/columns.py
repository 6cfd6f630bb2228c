"""Concrete columns in axial and eccentric compression."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import pi

import numpy as np

from ..records import Check, rated, unchecked
from ..standard import Array
from . import flexure
from .beams import NO_BARS
from .flexure import Layer
from .materials import Materials, rule, step

_ASSUMED_INSET = 45.0


@dataclass(frozen=True)
class Column:
    """Pairs are for bending in the depth, then in the width. Forces have one entry for each combination."""

    sizes: tuple[float, float]
    is_round: bool
    lengths: tuple[float, float]  # l0
    thrust: Array  # compression is positive
    moments: tuple[Array, Array]  # the largest along the column
    end_ratios: tuple[Array, Array]  # M1/M2, positive in single curvature
    shears: tuple[float, float]
    faces: tuple[Layer, Layer] | None = None  # the bars along one face, the lesser of two opposite ones
    total_steel: float = 0.0
    stirrups: float | None = None

    @property
    def area(self) -> float:
        return self.sizes[0] * self.sizes[1] * (pi / 4 if self.is_round else 1)


def magnifiers(
    made_of: Materials,
    depth: float,
    width: float,
    inset: float,
    length: float,
    thrust: Array,
    moment: Array,
    end_ratio: Array,
) -> tuple[Array, Array]:
    """Cm and ηns of 6.2.4. They are always applied, which 6.2.3 would sometimes excuse."""
    push = np.maximum(thrust, 1.0)
    curvature = np.minimum(1, 0.5 * made_of.fc * width * depth / push)
    eta = 1 + (length / depth) ** 2 * curvature * (depth - inset) / (1300 * (moment / push + max(20, depth / 30)))
    return np.maximum(0.7, 0.7 + 0.3 * end_ratio), eta


def moment_resistance(
    made_of: Materials, depth: float, width: float, pulled: Layer, pushed: Layer, thrust: Array
) -> Array:
    """About the centre of the section, under each axial force (6.2.17); nothing beyond the axial resistance."""
    effective, fy = depth - pulled.inset, made_of.fy
    block = np.linspace(2 * pushed.inset, max(depth, 2 * pushed.inset + 1), 200)
    stress = np.clip(fy * (block / effective - made_of.beta) / (made_of.balanced - made_of.beta), -fy, fy)
    concrete = made_of.block_stress * width * block
    forces = concrete + fy * pushed.area - stress * pulled.area
    moments = (
        concrete * (depth - block) / 2
        + fy * pushed.area * (depth / 2 - pushed.inset)
        + stress * pulled.area * (depth / 2 - pulled.inset)
    )
    shallow = fy * pulled.area * (effective - pushed.inset) + thrust * (depth / 2 - pushed.inset)
    return np.maximum(np.where(thrust < forces[0], shallow, np.interp(thrust, forces, moments, right=0)), 1e-6)


def _axial(made_of: Materials, column: Column) -> Check:
    slenderness = max(length / size for length, size in zip(column.lengths, column.sizes, strict=True))
    slenderness *= 2 / 3**0.5 if column.is_round else 1  # for the same radius of gyration
    table = rule("column_buckling")
    phi = table.interpolate("slenderness", slenderness, "phi") if slenderness <= table["slenderness"][-1] else 1e-3
    concrete = column.area - column.total_steel * (column.total_steel > 0.03 * column.area)
    value = 0.9 * phi * (made_of.fc * concrete + min(made_of.fy, 400) * column.total_steel)
    inputs = {"φ": phi, "l0/b": slenderness, "A": column.area, "As'": column.total_steel, "N": column.thrust.max()}
    resistance = step("Nu", value, "N", "6.2.15", "0.9·φ·(fc·A + fy'·As')", **inputs)
    return rated("axial compression", max(column.thrust.max(), 0) / value, made_of.traced, resistance)


def _eccentric(made_of: Materials, column: Column) -> Check:
    """The two directions are added linearly, which is on the safe side of 6.2.21."""
    assert column.faces
    shares, accidents, designs, resistances = [], [], [], []
    for axis, bars in enumerate(column.faces):
        depth, width, moment = column.sizes[axis], column.sizes[1 - axis], column.moments[axis]
        cm, eta = magnifiers(
            made_of, depth, width, bars.inset, column.lengths[axis], column.thrust, moment, column.end_ratios[axis]
        )
        designs.append(np.maximum(1, cm * eta) * moment)
        resistances.append(moment_resistance(made_of, depth, width, bars, bars, column.thrust))
        shares.append(designs[-1] / resistances[-1])
        accidents.append(np.maximum(column.thrust, 0) * max(20, depth / 30) / resistances[-1])
    total = shares[0] + shares[1] + np.maximum(*accidents)
    at = int(np.argmax(total))
    inputs = {
        "N": column.thrust[at],
        "Mx": designs[0][at],
        "Mux": resistances[0][at],
        "My": designs[1][at],
        "Muy": resistances[1][at],
    }
    formula = "Mx/Mux + My/Muy + N·ea/Mu, with M = Cm·ηns·M2"
    used = step("η", min(total[at], 99), "", "6.2.4, 6.2.17", formula, verified=False, **inputs)
    return rated("eccentric compression", used.value, made_of.traced, used)


def _with_steel(column: Column, ratio: float) -> Column:
    """Twelve equal bars, four along each face."""
    face = Layer(ratio * column.area / 3, min(_ASSUMED_INSET, min(column.sizes) / 4), 20.0)
    return replace(column, faces=(face, face), total_steel=ratio * column.area)


def _strength(made_of: Materials, column: Column) -> list[Check]:
    return [_axial(made_of, column)] + [_eccentric(made_of, column)] * (not column.is_round)


def check_column(made_of: Materials, column: Column) -> Iterator[Check]:
    limits = rule("column_steel")
    if column.is_round:
        yield unchecked("eccentric compression", "Bending of a round concrete column is not covered.")
    if column.faces:
        yield from _strength(made_of, column)
        least = limits.trace("As,min", limits["least"] * column.area, "mm²", "0.55 % of the section")
        yield rated("least steel", least.value / column.total_steel, least)
    else:
        yield from _steel_required(made_of, column)
    for axis, shear in enumerate(column.shears):
        width, effective = (
            column.sizes[1 - axis] * (0.88 if column.is_round else 1),
            max(column.sizes[axis] - _ASSUMED_INSET, 1.0),
        )
        yield flexure.shear_limit(made_of, width, effective, shear)
        # αcv for the longest shear span, and no help from the thrust
        if column.stirrups is None:
            yield unchecked("shear", NO_BARS, flexure.stirrups_required(made_of, width, effective, shear, 1.75 / 4))
        else:
            yield flexure.shear_with_stirrups(made_of, width, effective, shear, column.stirrups, 1.75 / 4)


def _steel_required(made_of: Materials, column: Column) -> Iterator[Check]:
    limits = rule("column_steel")
    low, high = limits["least"], limits["most"]
    at_most = max(_strength(made_of, _with_steel(column, high)), key=lambda check: check.utilisation or 0)
    yield replace(at_most, name="compression section limit")
    for _ in range(9 if at_most.status == "pass" else 0):
        middle = (low + high) / 2
        enough = all(check.status == "pass" for check in _strength(made_of, _with_steel(column, middle)))
        low, high = (low, middle) if enough else (middle, high)
    yield unchecked(
        "compression", NO_BARS, limits.trace("As", high * column.area, "mm²", "required in all, spread evenly", ρ=high)
    )
