"""The coefficients of chapter 6 and Appendix B, with Ea = ½·γ·H²·Ka. Angles are in radians.

α is the back of the wall from the horizontal, through the wall; β the ground; δ the wall friction; η = 2c/(γ·H).
"""

from dataclasses import dataclass
from math import cos, pi, sin, sqrt, tan


class NoWedgeError(ValueError):
    """The ground cannot stand at its slope, so no thrust would hold it."""


@dataclass(frozen=True)
class Back:
    alpha: float = pi / 2
    beta: float = 0.0
    delta: float = 0.0

    def surcharge_factor(self, surcharge: float, stress: float) -> float:
        """Kq; `stress` is γ·H."""
        return 1 + 2 * surcharge * sin(self.alpha) * cos(self.beta) / (stress * sin(self.alpha + self.beta))


def rankine(phi: float) -> float:
    """Ka; Kp is its inverse."""
    return tan(pi / 4 - phi / 2) ** 2


def active(back: Back, phi: float, eta: float = 0.0, kq: float = 1.0, rho: float = 0.0) -> float:
    """6.2.11, which without the seismic angle ρ is 6.2.3."""
    alpha, beta, delta = back.alpha, back.beta, back.delta
    t, turn = eta * sin(alpha) * cos(phi) * cos(rho), alpha + beta - phi - delta
    ground, wall = (
        kq * sin(alpha + beta) * sin(phi - rho - beta) + t,
        kq * sin(alpha - delta - rho) * sin(phi + delta) + t,
    )
    if ground < -1e-12 or wall < 0:
        raise NoWedgeError
    if abs(sin(turn)) < 1e-4:  # the formula is 0/0 here, but smooth
        return active(Back(alpha + 3e-4, beta, delta), phi, eta, kq, rho)
    plain = kq * (sin(alpha + beta) * sin(alpha - delta - rho) + sin(phi + delta) * sin(phi - rho - beta))
    bracket = plain + 2 * t * cos(turn) - 2 * sqrt(max(ground, 0) * wall)
    return max(sin(alpha + beta) / (cos(rho) * sin(alpha) ** 2 * sin(turn) ** 2) * bracket, 0.0)


def on_plane(back: Back, dip: float, phi: float, eta: float = 0.0, kq: float = 1.0, rho: float = 0.0) -> float:
    """6.3.1 and 6.3.5, for a wedge on a given plane. It is also 6.2.8, and with a smooth upright back 6.3.2."""
    alpha, beta = back.alpha, back.beta
    if dip <= beta + 1e-6:
        if dip + rho > phi:
            raise NoWedgeError
        return 0.0
    if alpha + dip >= pi:  # the plane does not come out behind the wall
        return 0.0
    share = sin(alpha + beta) / (cos(rho) * sin(alpha) ** 2 * sin(alpha - back.delta + dip - phi) * sin(dip - beta))
    return max(share * (kq * sin(alpha + dip) * sin(dip - phi + rho) - eta * sin(alpha) * cos(phi) * cos(rho)), 0.0)


def line_load_band(distance: float, phi: float) -> tuple[float, float]:
    """The depths between which a line load presses (B.0.1)."""
    return distance * tan(phi), distance * tan(pi / 4 + phi / 2)
