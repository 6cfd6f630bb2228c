"""Cross-wind and torsional loads of rectangular buildings, and accelerations (H.2, H.3, Appendix J)."""

from dataclasses import dataclass, replace
from math import exp, pi, sqrt

import numpy as np

from ifc_loads_tables import Traced

from ..._settings.actions import Corner
from . import wind_clauses
from .wind_vibration import vibration_factor
from .wind_vortex import rule, top_speed


@dataclass(frozen=True)
class Tower:
    """A building as one wind meets it: `width` faces the wind. `mu_top` includes topography."""

    height: float
    width: float
    depth: float
    terrain: str
    basic: float
    mu_top: float
    damping: float
    corner: Corner | None = None

    @property
    def slenderness(self) -> float:
        return self.height / sqrt(self.width * self.depth)

    @property
    def ratio(self) -> float:
        return self.depth / self.width

    @property
    def speed(self) -> Traced:
        return top_speed(self.mu_top, self.basic)

    def reduced_speed(self, period: float) -> float:
        return self.speed.value * period / sqrt(self.width * self.depth)

    def suits(self, method: str, period: float) -> bool:
        """Whether it is within the range of "rectangle" (H.2.1) or "torsion" (H.3.1)."""
        terms = rule(method)
        limits = terms["slenderness"] if method == "rectangle" else (0, terms["slenderness"])
        pairs = (self.slenderness, limits), (self.ratio, terms["depth_ratio"])
        within = all(low <= round(value, 2) <= high for value, (low, high) in pairs)
        return within and self.reduced_speed(period) <= terms["reduced_speed"]


def _peak() -> float:
    return float(wind_clauses.rule("profile")["peak_factor"])


def spectrum(terrain: str, slenderness: float, ratio: float, frequency: float) -> Traced:
    """The formula from which the commentary draws the chart of H.2.4."""
    n, s, r = "ABCD".index(terrain) + 1, slenderness, ratio
    peak = 1e-5 * (191 - 9.48 * n + 1.28 * s + n * s) * (68 - 21 * r + 3 * r**2)
    size = (0.1 * n**-0.4 - 0.0004 * exp(n)) * (0.84 * s - 2.12 - 0.05 * s**2) * (0.422 + 1 / r - 0.08 / r**2)
    band = (1 + 0.00473 * exp(1.7 * n)) * (0.065 + exp(1.26 - 0.63 * s)) * exp(1.7 - 3.44 / r)
    power = (-0.8 + 0.06 * n + 0.0007 * exp(n)) * (-(s**0.34) + 0.00006 * exp(s)) * (0.414 * r + 1.67 * r**-1.23)
    x = frequency / peak
    value = size * band * x**power / ((1 - x**2) ** 2 + band * x**2)
    return rule("rectangle").trace("SFL", value, "", "Sp·βk·x^γ/((1 − x²)² + βk·x²)", f=frequency, fp=peak, s=s, D_B=r)


def corner_factors(corner: Corner | None, terrain: str, frequency: float) -> tuple[float, float]:
    """Cm and Csm."""
    if corner is None:
        return 1.0, 1.0
    t, terms = corner.ratio, rule("corners")
    if corner.kind == "recessed":
        force = 1 - 81.6 * t**1.5 + 301 * t**2 - 290 * t**2.5
    else:
        force = 1 - 2.05 * t**0.5 + 24 * t**1.5 - 36.8 * t**2
    rough = [
        terms.interpolate(
            "cut", t, [terms.interpolate("frequency", frequency, row) for row in terms[corner.kind][name]]
        )
        for name in "BD"
    ]
    return force, float(np.interp("ABCD".index(terrain), [1, 3], rough))


def _resonance(tower: Tower, period: float) -> tuple[float, float, list[Traced]]:
    """√(π·SFL·Csm/(4·(ζ1 + ζa1))), Cm, and their steps."""
    speed, terms = tower.speed, rule("aerodynamic_damping")
    frequency, t = tower.width / (period * speed.value), speed.value * period / (9.8 * tower.width)
    added = (0.0025 * (1 - t**2) * t + 0.000125 * t**2) / ((1 - t**2) ** 2 + terms["constant"] * t**2)
    # The chart is drawn for a slenderness of 6, and the formula can give more at the building's own.
    density = max(
        (spectrum(tower.terrain, s, tower.ratio, frequency) for s in (6.0, tower.slenderness)), key=lambda s: s.value
    )
    force, spectral = corner_factors(tower.corner, tower.terrain, frequency)
    steps = [speed, density, terms.trace("ζa1", added, "", "", T=t)]
    steps += [rule("corners").trace("Csm", spectral, "", "", Cm=force)] * bool(tower.corner)
    return sqrt(pi * density.value * spectral / (4 * max(tower.damping + added, 1e-9))), force, steps


def has_cross_load(tower: Tower, period: float) -> bool:
    """Whether H.2 has an answer. Past the peak the air takes damping away, and none may be left."""
    return tower.suits("rectangle", period) and tower.damping + _resonance(tower, period)[2][2].value > 0


def cross_pressure(tower: Tower, period: float, z: float, mu_z: float) -> list[Traced]:
    alpha = wind_clauses.rule("profile")[tower.terrain]["alpha"]
    root, corner, steps = _resonance(tower, period)
    gamma = rule("rectangle")["CR"][tower.terrain] - 0.019 * tower.ratio**-2.54
    force = (2 + 2 * alpha) * corner * gamma
    resonance = 1.4 / ((alpha + 0.95) * corner) * (z / tower.height) ** (0.9 - 2 * alpha) * root / gamma
    value = _peak() * tower.basic * mu_z * force * sqrt(1 + resonance**2)
    inputs = {"w0": tower.basic, "μz": mu_z, "CL": force, "RL": resonance, "TL1": period, "ζ1": tower.damping}
    return [*steps, rule("rectangle").trace("wLk", value, "kN/m²", "g·w0·μz·CL·√(1 + RL²)", **inputs)]


def torsion_pressure(tower: Tower, density: float, gyration: float, z: float) -> Traced:
    share, force = z / tower.height, (0.0066 + 0.015 * tower.ratio**2) ** 0.78
    shape = (tower.width**2 + tower.depth**2) / (20 * gyration**2) * share**-0.1
    resonance = shape * sqrt(pi * density / (4 * tower.damping))
    value = 1.8 * _peak() * tower.basic * tower.mu_top * force * share**0.9 * sqrt(1 + resonance**2)
    inputs = {"w0": tower.basic, "μH": tower.mu_top, "CT": force, "RT": resonance, "FT": density, "r": gyration}
    return rule("torsion").trace("wTk", value, "kN/m²", "1.8·g·w0·μH·CT·(z/H)^0.9·√(1 + RT²)", **inputs)


def along_acceleration(tower: Tower, period: float, shape: float, mass: float) -> Traced:
    """At the top. `mass` is in tonnes for each metre of height, and `tower.basic` is the pressure for comfort."""
    terms, terrain = rule("along_acceleration"), tower.terrain
    background = vibration_factor(
        tower.height, tower.mu_top, tower.height, tower.width, period, tower.damping, tower.basic, terrain, True
    ).inputs["Bz"]
    x1 = 30 / period / sqrt(wind_clauses.rule("vibration")["kw"][terrain] * tower.basic)
    eta = terms.interpolate("damping", tower.damping, [terms.interpolate("x1", x1, row) for row in terms["eta"]])
    eta *= sqrt(max(terms["damping"][0] / tower.damping, 1.0))  # under the table's least damping
    turbulence = wind_clauses.rule("profile")[terrain]["turbulence"]
    value = 2 * _peak() * turbulence * tower.basic * shape * tower.mu_top * background * eta * tower.width / mass
    inputs = {"wR": tower.basic, "μs": shape, "μz": tower.mu_top, "Bz": background, "ηa": eta, "B": tower.width}
    return terms.trace("aD", value, "m/s²", "2·g·I10·wR·μs·μz·Bz·ηa·B/m", **inputs, m=mass, ζ1=tower.damping)


def cross_acceleration(tower: Tower, period: float, mass: float) -> Traced:
    terms, (root, _, steps) = rule("cross_acceleration"), _resonance(tower, period)
    value = terms["factor"] * _peak() * tower.basic * tower.mu_top * tower.width / mass * root
    inputs = {"wR": tower.basic, "μH": tower.mu_top, "B": tower.width, "m": mass, "SFL": steps[1].value}
    step = terms.trace("aL", value, "m/s²", "2.8·g·wR·μH·B/m·√(π·SFL·Csm/(4·(ζ1 + ζa1)))", **inputs)
    return replace(step, verified=all(one.verified for one in steps))
