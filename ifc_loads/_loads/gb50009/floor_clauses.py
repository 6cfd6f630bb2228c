"""Industrial floors, vehicles, ash and equivalent uniform loads (5.1 to 5.4, Appendices B to D)."""

from dataclasses import replace
from math import radians, tan
from typing import Literal

import numpy as np

from ifc_loads_tables import Table, Traced, table

from ..._settings.actions import Ash, Industrial
from ..context import given

Psi = tuple[float, float, float]
_POISSON = 0.2


def rule(name: str) -> Table:
    return table("gb50009/actions", name)


def psi_of(values: list[float]) -> Psi:
    return values[0], values[1], values[2]


def industrial_floor(stated: Industrial, span: float, rules: str) -> tuple[list[Traced], Psi]:
    """The pressures for the slab, secondary beams and main members. `span` is also the secondary beams' spacing."""
    newer, symbols = table("gb55001/actions", "industrial"), ("qs", "qb", "qm")
    psi = rule("industrial")["psi"]
    if stated.workshop is None:
        steps = [given(symbol, stated.pressure or 0.0, "kN/m²", "override.industrial") for symbol in symbols]
    elif stated.workshop in newer["rows"]:
        steps, psi = [newer.trace(symbol, newer["rows"][stated.workshop], "kN/m²") for symbol in symbols], newer["psi"]
    else:
        source = rule("workshops")
        row, wide = source["rows"][stated.workshop], int(span > source["spans"][1] - 0.02)
        values, psi = (row[wide], row[2 + wide], row[4]), row[5:]
        steps = [source.trace(s, float(q), "kN/m²", "", l=span) for s, q in zip(symbols, values, strict=True)]
        if rules == "GB55001" and (kind := newer["least_for"].get(stated.workshop.rsplit("-", 1)[0])):
            least = newer["rows"][kind]
            steps = [s if s.value >= least else newer.trace(s.symbol, least, "kN/m²", "", q=s.value) for s in steps]
    psi = list(stated.psi or psi)
    if rules == "GB55001":
        psi = [max(pair) for pair in zip(psi, newer["psi"], strict=True)]
    return steps, psi_of(psi)


def heavy_floor_factor(pressure: float, rules: str) -> Traced | None:
    terms = table(f"{rules.lower()}/actions", "heavy_floors")
    return terms.trace("γQ", terms["factor"], "", "", q=pressure) if pressure > terms["over"] else None


def vehicle_pressure(kind: Literal["cars", "fire_engine"], span: float, two_way: bool) -> Traced:
    """GB 55001 Table 4.2.3 gives the same values."""
    terms = rule("vehicles")
    value = terms.interpolate("spans", span, kind) if two_way else terms[kind][0]
    return terms.trace("q", value, "kN/m²", "two-way" if two_way else "one-way", l=span)


def cover_factor(cover: float, angle: float, span: float, two_way: bool) -> Traced:
    terms, way = rule("soil_cover"), "two_way" if two_way else "one_way"
    depth = terms["depth_factor"] * cover * tan(radians(angle))
    value = terms.interpolate(f"{way}_spans", span, [terms.interpolate("depth", depth, row) for row in terms[way]])
    step = terms.trace("η", value, "", "se = 1.43·s·tanθ", s=cover, θ=angle, se=depth, l=span)
    return replace(step, verified=two_way or span >= terms["one_way_spans"][1] or depth <= terms["depth"][-2])


def ash_pressure(stated: Ash) -> tuple[Traced, Psi]:
    terms = rule("ash")
    if stated.furnace_volume:
        small, large = terms["furnace_volumes"]
        row = terms["furnace"][(stated.furnace_volume >= small) + (stated.furnace_volume > large)]
        value = terms.interpolate("furnace_distance", stated.furnace_distance, row)
        step = terms.trace("q", value, "kN/m²", "", V=stated.furnace_volume, d=stated.furnace_distance)
        return step, psi_of(terms["furnace_psi"])
    if stated.plant:
        return terms.trace("q", terms["plants"][stated.plant][stated.baffle], "kN/m²"), psi_of(terms["psi"])
    return given("q", stated.pressure or 0.0, "kN/m²", "override.ash"), psi_of(terms["psi"])


def ash_slope_factor(angle: float) -> Traced:
    return rule("ash").trace("μ", rule("ash").interpolate("slope", angle, [1.0, 0.0]), "", "", α=angle)


def effective_width(along: float, sideways: float, span: float) -> float:
    """Of a one-way slab under a patch whose spread sizes are `along` the span and `sideways` (C.0.5)."""
    if along >= sideways:
        return sideways + 0.7 * span if sideways <= 0.6 * span else 0.6 * sideways + 0.94 * span
    return 2 / 3 * sideways + 0.73 * span if sideways <= 2.2 * span else sideways


def one_way_equivalent(
    force: float, patch: tuple[float, float], span: float, widest: float, edge: float | None
) -> Traced:
    """`edge` is the distance from the load's centre to a free edge. No more than `widest` of slab can work."""
    along = min(patch[0], span)
    width = effective_width(along, patch[1], span)
    width = min(width if edge is None else min(width, width / 2 + edge), widest)
    moment = force * (span / 4 - along / 8)
    value = 8 * moment / (width * span**2)
    return rule("equivalent").trace("qe", value, "kN/m²", "8·M/(b·l²)", P=force, M=moment, b=width, l=span)


def cantilever_equivalent(force: float, sideways: float, span: float, widest: float) -> Traced:
    """The load is at the tip and at a corner, where it can spread to one side only."""
    width = min(sideways + span, widest)
    return rule("equivalent").trace("qe", 2 * force / (width * span), "kN/m²", "2·P/(b·l)", P=force, b=width, l=span)


def two_way_equivalent(force: float, patch: tuple[float, float], spans: tuple[float, float]) -> Traced:
    """Matches each central moment of a simply supported plate, by Navier's series (C.0.6)."""
    m, n = np.arange(1, 200, 2)[:, None], np.arange(1, 200, 2)[None, :]
    kx, ky = (m / spans[0]) ** 2, (n / spans[1]) ** 2

    def moments(a: float, b: float) -> list[float]:
        terms = np.sin(m * np.pi * a / (2 * spans[0])) * np.sin(n * np.pi * b / (2 * spans[1]))
        terms = 16 / np.pi**4 * terms / (m * n * (kx + ky) ** 2)
        return [float((terms * bend).sum()) for bend in (kx + _POISSON * ky, ky + _POISSON * kx)]

    a, b = min(patch[0], spans[0]), min(patch[1], spans[1])
    pairs = zip(moments(a, b), moments(*spans), strict=True)
    moment, unit = max(((force / (a * b) * own, whole) for own, whole in pairs), key=lambda pair: pair[0] / pair[1])
    return rule("equivalent").trace(
        "qe", moment / unit, "kN/m²", "M/M(q = 1)", P=force, M=moment, l1=spans[0], l2=spans[1]
    )
