"""Bolts and flanges, in N and mm."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import pi, sqrt

import numpy as np

from ..gb50017.sections import Steel
from ..records import Check, rated, unchecked
from ..standard import Array
from .rules import rule


@dataclass(frozen=True)
class Bolts:
    count: int
    size: int
    grade: str

    @property
    def tension(self) -> float:
        """What one can take."""
        return float(rule("bolts")["areas"][str(self.size)] * rule("bolts")["grades"][self.grade][0])

    @property
    def shear(self) -> float:
        return float(pi * self.size**2 / 4 * rule("bolts")["grades"][self.grade][1])


def check_bolts(bolts: Bolts, planes: int, ply: float, made_of: Steel, force: float, share: float) -> Iterator[Check]:
    """At one end of a bar. `share` is the reduction for a single angle."""
    source, total = rule("bolts"), share * bolts.count
    inputs = {"N": force, "n": bolts.count, "d": bolts.size, "m": share}
    step = source.trace("Nv", total * planes * bolts.shear, "N", "m·n·nv·(π·d²/4)·fvb", nv=planes, **inputs)
    yield rated("bolt shear", force / step.value, step)
    strength = source["bearing"]["235" if made_of.nominal < 345 else "345"]
    step = source.trace("Nc", total * bolts.size * ply * strength, "N", "m·n·d·t·fcb", t=ply, fcb=strength, **inputs)
    yield rated("bolt bearing", force / step.value, step)


@dataclass(frozen=True)
class Flange:
    """`circle` is the diameter through the bolts, and `tube` that of what it joins."""

    bolts: Bolts
    circle: float
    tube: float
    thickness: float
    preloaded: bool
    stiffened: bool


def bolt_force(flange: Flange, tension: Array, moment: Array) -> Array:
    """The most loaded bolt's.

    The flange turns about its centre if preloaded or wholly open, else about the tube's wall.
    """
    count = flange.bolts.count
    y = flange.circle / 2 * np.cos(2 * pi * np.arange(count) / count)
    about_centre = moment * y.max() / (y @ y) + tension / count
    arms = np.maximum(y + flange.tube / 2, 0)
    about_wall = (moment + tension * flange.tube / 2) * arms.max() / (arms @ arms)
    is_open = tension / count >= moment * y.max() / (y @ y)
    return np.maximum(np.where(flange.preloaded | is_open, about_centre, about_wall), 0)


def check_flange(flange: Flange, made_of: Steel, tension: Array, moment: Array, shear: Array) -> Iterator[Check]:
    bolts, source = flange.bolts, rule("flanges")
    forces = bolt_force(flange, tension, moment)
    # Anchor bolts take no shear: friction or a key does.
    ratios = np.hypot(forces / bolts.tension, shear / bolts.count / bolts.shear if bolts.shear else 0)
    at = int(np.argmax(ratios))
    inputs = {"M": float(moment[at]), "N": float(tension[at]), "n": bolts.count, "Ntb": bolts.tension}
    step = source.trace("Nt", float(forces[at]), "N", "M·yn/Σy² + N/n", **inputs)
    yield rated("flange bolts", float(ratios[at]), step)
    if not flange.stiffened:
        yield unchecked("flange plate", "The rule for a flange without stiffeners, with prying, is not available.")
        return
    # The table of plate moments is unavailable. A strip that spans simply between two stiffeners has more.
    width, span = flange.circle - flange.tube, pi * flange.circle / bolts.count
    per_width = float(forces.max()) * span / (8 * width)
    step = source.trace("t", sqrt(5 * per_width / made_of.f.value), "mm", "√(5·M/f), M = Nt·b/(8a)", a=width, b=span)
    yield rated("flange plate", (step.value / flange.thickness) ** 2, step)
