"""The formulas and tables of the envelope standard's chapter 4 and Appendix A."""

from dataclasses import replace

import numpy as np

from ifc_loads_tables import Table, Traced, table

from ..gb50009.wind_clauses import Coefficient

TITLE = "建筑外围护结构抗风设计标准"


def rule(name: str) -> Table:
    return table("envelope/wind", name)


def magnification(z: float, terrain: str, fifty_year: float) -> Traced:
    terms = rule("gust_strong" if fifty_year >= rule("gust_strong")["from_pressure"] else "gust")
    return terms.trace("β", terms.interpolate("z", z, terrain), "", f"terrain {terrain}", z=z, w50=fifty_year)


def interference(zone: str, gap: float, width: float) -> Traced:
    """On a boundary between two columns the larger factor holds."""
    terms = rule("neighbours")
    column = int(np.searchsorted(terms["gap_ratio"], gap / width - 1e-4))
    return terms.trace("k", [*terms[zone], 1.0][column], "", f"zone {zone}", S=gap, B=width)


def interfered(coefficient: Coefficient, factor: Traced) -> Coefficient:
    """Only suction is raised."""
    mu = coefficient.low.value
    if mu >= 0:
        return coefficient
    inputs = {"k": factor.value, "μsl": mu, **factor.inputs}
    return replace(
        coefficient, low=replace(factor, symbol="μsl", value=factor.value * mu, formula="k·μsl", inputs=inputs)
    )


def screen_coefficient(zone: str) -> Coefficient:
    terms = rule("screens")
    low, high = (terms.trace("μsl", sign * terms["value"], "", "projecting part") for sign in (-1, 1))
    return Coefficient(zone, low, high, net=True)


def peak_internal(sign: int, semi_enclosed: bool) -> Traced:
    terms = rule("internal")
    if semi_enclosed:
        return terms.trace("Cpi", sign * terms["semi_enclosed"], "", "semi-enclosed building")
    return terms.trace("Cpi", sign * terms["closed"], "", "closed building")


def peak_pressure(external: float, internal: float, mu_z: float, eta: float, basic: float) -> Traced:
    """Cpe is a peak, so there is no gust factor."""
    inputs = {"Cpe": external, "Cpi": internal, "μH": mu_z, "η": eta, "w0": basic}
    value = (external - internal) * mu_z * eta * basic
    return rule("peak_pressure").trace("wk", value, "kN/m²", "(Cpe − Cpi)·μH·η·w0", **inputs)


def tunnel_pressure(measured: float, calculated: float, sign: int) -> Traced:
    terms = rule("tunnel")
    value = sign * max(sign * measured, sign * terms["floor"] * calculated)
    return terms.trace("wk", value, "kN/m²", "the worse of the test's wt and 0.9·wk", wt=measured, wk=calculated)
