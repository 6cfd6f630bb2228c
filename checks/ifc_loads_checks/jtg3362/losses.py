"""Losses of prestress (6.2), with shrinkage and creep (Appendix C)."""

from math import sqrt

import numpy as np

from ifc_loads_tables import Traced

from ..standard import Array
from .materials import Concrete, Steel, step

FINAL_AGE = 3650.0  # days; the commentary's final values are those at ten years
_DRYING_AGE = 7.0


def _strength(made_of: Concrete) -> tuple[float, float]:
    """fcm and the factor for strong concrete. From C50 up, the values are those of C40, scaled."""
    return (0.8 * made_of.grade + 8, 1.0) if made_of.grade < 50 else (40.0, sqrt(32.4 / made_of.fck))


def shrinkage(made_of: Concrete, humidity: float, size: float, start: float, end: float = FINAL_AGE) -> Traced:
    """`size` is 2A/u, and ages are in days."""
    mean, factor = _strength(made_of)
    notional = factor * (160 + 50 * (9 - mean / 10)) * 1e-6 * 1.55 * (1 - (humidity / 100) ** 3)
    early, late = (sqrt(t / (350 * (size / 100) ** 2 + t)) for t in (max(start - _DRYING_AGE, 0), end - _DRYING_AGE))
    formula = "εcs0·(βs(t − ts) − βs(t0 − ts))"
    return step("εcs", notional * (late - early), "", "C.1.1", formula, εcs0=notional, RH=humidity, h=size, t0=start)


def creep(made_of: Concrete, humidity: float, size: float, start: float, end: float = FINAL_AGE) -> Traced:
    mean, factor = _strength(made_of)
    dryness = 1 + (1 - humidity / 100) / (0.46 * (size / 100) ** (1 / 3))
    notional = factor * dryness * 5.3 / sqrt(mean / 10) / (0.1 + start**0.2)
    delay = min(150 * (1 + (1.2 * humidity / 100) ** 18) * size / 100 + 250, 1500)
    value = notional * ((end - start) / (delay + end - start)) ** 0.3
    return step("φ", value, "", "C.2.1", "φ0·((t − t0)/(βH + t − t0))^0.3", φ0=notional, βH=delay, t0=start)


def friction_loss(jacked: float, lengths: Array, turns: Array, wobble: float, friction: float) -> Array:
    """σl1, from the length (mm) and the angle (rad) that lie between each point and the jack."""
    return jacked * (1 - np.exp(-(friction * turns + wobble * lengths / 1000)))


def set_loss(lengths: Array, friction: Array, slip: float, modulus: float) -> Array:
    """σl2 by Appendix G, from the mean friction along the tendon."""
    length, rate = lengths[-1], friction[-1] / lengths[-1]
    if slip * modulus >= rate * length**2:
        return np.asarray(slip * modulus / length + rate * (length - 2 * lengths))
    return np.asarray(2 * rate * np.maximum(sqrt(slip * modulus / rate) - lengths, 0))


def relaxation_loss(stress: float, steel: Steel, is_bar: bool, low: bool) -> float:
    """σl5. For a threaded bar, `stress` is σcon."""
    return 0.05 * stress if is_bar else max((0.3 if low else 1.0) * (0.52 * stress / steel.fk - 0.26) * stress, 0.0)


def long_term_loss(
    steel: Steel, modular: float, shrunk: float, crept: float, stress: float, ratio: float, arm: float
) -> float:
    """σl6. `stress` is σpc at the steel, `ratio` is ρ and `arm` is eps/i."""
    return 0.9 * (steel.modulus * shrunk + modular * max(stress, 0) * crept) / (1 + 15 * ratio * (1 + arm**2))
