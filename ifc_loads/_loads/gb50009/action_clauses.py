"""Cranes, temperature and accidental loads (chapters 6, 9 and 10)."""

from bisect import bisect_right
from math import sqrt

from ifc_loads_tables import GRAVITY, Traced

from ..._errors import InputError
from ..._settings import Settings
from ..._settings.actions import Crane, Explosion, Temperature, VehicleImpact
from ..context import given
from .floor_clauses import Psi, psi_of, rule
from .stations import find_station


def crane_horizontal(crane: Crane) -> tuple[Traced, Traced]:
    """Across the rail at each wheel, and along it for the whole crane. Hoists and hand cranes have neither."""
    terms, capacity, trolley, count = (
        rule("crane_horizontal"),
        crane.capacity or 0,
        crane.trolley or 0,
        len(crane.wheels),
    )
    shares = {"soft": terms["soft"][bisect_right(terms["soft_from"], capacity)], "hard": terms["hard"], "hoist": 0.0}
    share, braked = shares[crane.hook], 0 if crane.hook == "hoist" else crane.braked_wheels or count
    surge = share * (capacity + trolley) * GRAVITY / (2 * count)
    return (
        terms.trace("H", surge, "kN", "p·(Q + Q1)·g/(2n)", p=share, Q=capacity, Q1=trolley, n=count),
        terms.trace("T", terms["braking"] * braked * crane.wheel_load, "kN", "0.1·n·P", n=braked, P=crane.wheel_load),
    )


def crane_factors(crane: Crane) -> tuple[Traced, Traced, Psi]:
    """The dynamic factor, the factor on two cranes together, and ψ."""
    duty, dynamic, psi = int(crane.duty[1]), rule("crane_dynamic"), rule("crane_psi")
    value = {"soft": dynamic["soft"][duty - 1], "hard": dynamic["hard"], "hoist": dynamic["soft"][0]}[crane.hook]
    return (
        dynamic.trace("φ", value, "", crane.duty),
        rule("crane_pairs").trace("β", rule("crane_pairs")["factor"][duty - 1], "", crane.duty, n=2),
        psi_of(psi["hard"] if crane.hook == "hard" else psi["soft"][bisect_right(psi["soft_from"], duty)]),
    )


def temperature_changes(stated: Temperature, settings: Settings, is_metal: bool) -> tuple[Traced, Traced]:
    """The rise, and the fall as a negative number."""
    if not stated.closing:
        key = "override.temperature"
        return given("ΔT+", stated.rise or 0.0, "°C", key), given("ΔT−", -(stated.fall or 0.0), "°C", key)
    if is_metal and not stated.extremes and stated.widen is None:
        raise InputError(
            "override.temperature on metal needs widen or extremes: the station's temperatures are monthly means, "
            "which metal exceeds (GB 50009 9.2.2, GB 55001 4.7.3)."
        )
    low, high = stated.extremes or _station_temperatures(settings)
    low, high, (cool, warm) = low - (stated.widen or 0), high + (stated.widen or 0), stated.closing
    return (
        rule("temperature").trace("ΔT+", max(high - cool, 0), "°C", "Ts,max − T0,min", Ts=high, T0=cool),
        rule("temperature").trace("ΔT−", min(low - warm, 0), "°C", "Ts,min − T0,max", Ts=low, T0=warm),
    )


def _station_temperatures(settings: Settings) -> tuple[float, float]:
    station = find_station(settings.site.city) if settings.site.city else None
    if not station or not (station["t_min_c"] and station["t_max_c"]) or "temp" in station["suspect"].split(";"):
        raise InputError("override.temperature needs extremes: Table E.5 has no reliable temperatures for this site.")
    return float(station["t_min_c"]), float(station["t_max_c"])


def explosion_pressures(stated: Explosion) -> list[Traced]:
    """The largest is applied."""
    if stated.pressure and stated.dynamic_factor:
        value = stated.dynamic_factor * stated.pressure
        return [rule("blast").trace("qce", value, "kN/m²", "Kdc·pc", Kdc=stated.dynamic_factor, pc=stated.pressure)]
    terms, vent = rule("gas"), stated.vent_pressure or 0.0
    ratio = (stated.vent_area or 0.0) / (stated.volume or 1.0)
    printed = terms["base"] + max(vent, vent / 2 + terms["vent"] * ratio**2)
    divided = terms["base"] + vent / 2 + terms["vent"] / ratio**2
    return [
        terms.trace("pk", printed, "kN/m²", "3 + max(pv, 0.5·pv + 0.04·(Av/V)²)", pv=vent, Av_V=ratio),
        rule("gas_divided").trace("pd", divided, "kN/m²", "3 + 0.5·pv + 0.04/(Av/V)²", pv=vent, Av_V=ratio),
    ]


def vehicle_force(stated: VehicleImpact) -> Traced:
    value = stated.mass * stated.speed / stated.duration
    return rule("vehicle_impact").trace("Pk", value, "kN", "m·v/t", m=stated.mass, v=stated.speed, t=stated.duration)


def landing_force(tonnes: float) -> Traced:
    terms = rule("hard_landing")
    return terms.trace("Pk", terms["factor"] * sqrt(1000 * tonnes), "kN", "3·√m", m=1000 * tonnes)
