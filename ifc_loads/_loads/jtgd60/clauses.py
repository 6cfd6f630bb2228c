"""The values of the actions, each from its clause."""

from bisect import bisect_right
from math import log, sqrt

from ifc_loads_tables import GRAVITY, Table, Traced, table


def rule(name: str) -> Table:
    return table("jtgd60/actions", name)


def lane_load(load_class: str, span: float) -> tuple[Traced, Traced]:
    """qk and Pk of one lane."""
    row = rule("lane_load")
    factor = row["class_factor"][load_class]
    return (
        row.trace("qk", factor * row["uniform"], "kN/m", "k·10.5", k=factor),
        row.trace("Pk", factor * row.interpolate("span", span, "point"), "kN", "k·2·(L0 + 130)", k=factor, L0=span),
    )


def lane_count(width: float, traffic: str) -> int:
    """Beyond the table, a lane for every further 3.5 m."""
    limits = rule("lanes")[traffic]
    return bisect_right(limits, width + 1e-6) + 1 + int(max(width - limits[-1], 0) // 3.5)


def lane_factor(lanes: int) -> float:
    factors = rule("lanes")["factor"]
    return float(factors[min(lanes, len(factors)) - 1])


def length_factor(span: float) -> float:
    row = rule("length_factor")
    return float(row["factor"][bisect_right(row["from_span"], span)])


def impact(kind: str, span: float, rigidity: float, weight: float) -> tuple[Traced, Traced]:
    """The frequency and μ. `kind` is simple, sagging or hogging; `weight` is per metre."""
    factor = rule("frequency")[kind]
    hertz = factor / span**2 * sqrt(rigidity * GRAVITY / weight)
    value = 0.05 if hertz < 1.5 else 0.45 if hertz > 14 else 0.1767 * log(hertz) - 0.0157
    mark = "2" if kind == "hogging" else "1"
    return (
        rule("frequency").trace(f"f{mark}", hertz, "Hz", "c/l²·√(EI·g/G)", c=factor, l=span, EI=rigidity, G=weight),
        rule("impact").trace(f"μ{mark}", value, "", "0.05 ≤ 0.1767·ln f − 0.0157 ≤ 0.45", f=hertz),
    )


def braking(load_class: str, length: float, span: float, lanes: int) -> Traced:
    """For the lanes that run one way."""
    row, (uniform, point) = rule("braking"), lane_load(load_class, span)
    one = max(0.1 * (uniform.value * length + point.value) * length_factor(length), row["least"][load_class])
    multiple = row["lanes"][lanes - 1] if lanes <= len(row["lanes"]) else lanes * lane_factor(lanes)
    return row.trace(
        "Fbk", multiple * one, "kN", "n·max(0.1·(qk·L + Pk), Fmin)", n=multiple, L=length, Fmin=row["least"][load_class]
    )


def centrifugal(speed: float, radius: float, lanes: int) -> Traced:
    weight = sum(rule("vehicle")["axles"]) * max(n * lane_factor(n) for n in range(1, lanes + 1))
    return Traced(
        "Fc",
        weight * speed**2 / (127 * radius),
        "kN",
        "JTG D60 4.3.3",
        "W·V²/(127·R)",
        {"W": weight, "V": speed, "R": radius},
    )


def pedestrians(span: float, crowded: bool) -> Traced:
    row = rule("pedestrians")
    factor = row["crowded"] if crowded else 1.0
    return row.trace("qr", factor * row.interpolate("span", span, "pressure"), "kN/m²", "k·q(L0)", k=factor, L0=span)


def temperature_range(climate: str, closure: float) -> tuple[Traced, Traced]:
    """The rise and the fall from closure."""
    row = rule("temperature")
    highest, lowest = row[climate]
    return (
        row.trace("ΔT+", highest - closure, "°C", "Tmax − T0", Tmax=highest, T0=closure),
        row.trace("ΔT−", closure - lowest, "°C", "T0 − Tmin", Tmin=lowest, T0=closure),
    )


def gradient(asphalt: float) -> tuple[Traced, Traced]:
    """T1 and T2 under this thickness of asphalt."""
    row = rule("gradient")
    top, lower = (row.interpolate("asphalt", asphalt, name) for name in ("top", "lower"))
    return row.trace("T1", top, "°C", "", h=asphalt), row.trace("T2", lower, "°C", "", h=asphalt)
