"""The formulas of chapter 7."""

from ifc_loads_tables import Table, Traced, table


def item(name: str) -> Table:
    return table("gb50009/snow", name)


def _within(value: float, limits: list[float]) -> float:
    return min(max(value, limits[0]), limits[1])


def slope_mu(angle: float) -> Traced:
    rule = item("slope")
    return rule.trace("μr", rule.interpolate("angle", angle, "mu"), "", "by pitch", α=angle)


def gable_mu(angle: float, side: str) -> Traced:
    """The uneven case, for the "windward" or "leeward" side."""
    rule, even = item("gable"), slope_mu(angle).value
    return rule.trace("μr", rule[side] * even, "", f"{rule[side]}·μr(α)", α=angle, μr=even)


def arch_mu(span: float, rise: float) -> Traced:
    rule = item("arch")
    value = _within(span / (8 * rise), rule["uniform_limits"])
    return rule.trace("μr", value, "", "l/(8f) within 0.4 to 1.0", l=span, f=rise)


def arch_peak(span: float, rise: float) -> Traced:
    rule = item("arch")
    value = min(0.2 + 10 * rise / span, rule["peak_limit"])
    return rule.trace("μr,m", value, "", "0.2 + 10·f/l, at most 2.0", l=span, f=rise)


def step_peak(upper: float, lower: float, height: float) -> Traced:
    rule = item("step")
    value = _within((upper + lower) / (2 * height), rule["peak_limits"])
    return rule.trace("μr,m", value, "", "(b1 + b2)/(2h) within 2 to 4", b1=upper, b2=lower, h=height)


def step_length(height: float) -> Traced:
    rule = item("step")
    return rule.trace("a", _within(2 * height, rule["length_limits"]), "m", "2h within 4 to 8 m", h=height)


def upstand_peak(height: float, basic: float | None) -> Traced:
    """Without a basic pressure, the upper limit."""
    rule = item("upstand")
    value = _within(1.5 * height / basic, rule["peak_limits"]) if basic else rule["peak_limits"][1]
    return rule.trace("μr,m", value, "", "1.5·h/s0 within 1 to 2", h=height, s0=basic or 0.0)


def upstand_length(height: float) -> Traced:
    return item("upstand").trace("a", 2 * height, "m", "2h", h=height)


def snow_pressure(mu: float, basic: float) -> Traced:
    return item("pressure").trace("sk", mu * basic, "kN/m²", "μr·s0, on plan", μr=mu, s0=basic)
