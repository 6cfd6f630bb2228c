"""The peak coefficients Cpe of Appendix C. A function gives nothing outside its table's range."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ifc_loads_checks.jgj102.limits import sensitive_strip
from ifc_loads_tables import Table, Traced, table

ZONES = ("Ra", "Rb", "Rc", "Rd")
_SLACK = 0.005  # a shape drawn on the limit of a range may be measured just outside it


def rule(name: str) -> Table:
    return table("envelope/wind_peaks", name)


@dataclass(frozen=True)
class Peak:
    """A zone's Cpe at each of its table's areas. A net one counts both faces, so no internal pressure adds."""

    table: str
    zone: str
    low: tuple[float, ...]
    high: tuple[float, ...]
    height: float  # above the ground, for μH
    inputs: tuple[tuple[str, float], ...]
    net: bool = False
    face: str | None = None  # of a canopy with two skins

    def at(self, area: float, sign: int) -> Traced:
        terms, values = rule(self.table), self.low if sign < 0 else self.high
        formula, inputs, value = f"zone {self.zone}", dict(self.inputs), values[0]
        if area > 1 and len(values) > 1:
            areas = terms["areas"][: len(values)]
            value = float(np.interp(np.log10(area), np.log10(areas), values))
            formula += ", linear in log A"
            inputs |= {f"Cpe({size})": one for size, one in zip(areas, values, strict=True)} | {"A": area}
        return terms.trace("Cpe", value, "", formula, **inputs)


Peaks = dict[str, tuple[Peak, ...]]  # by zone; several are alternatives


def within(value: float, low: float, high: float) -> bool:
    return low * (1 - _SLACK) <= value <= high * (1 + _SLACK)


def _peak(
    name: str, zone: str, low: Sequence[float], high: Sequence[float], height: float, inputs: Mapping[str, float],
    net: bool = False, face: str | None = None,
) -> Peak:  # fmt: skip
    return Peak(name, zone, tuple(low), tuple(high), height, tuple(inputs.items()), net, face)


def _listed(name: str, height: float, inputs: Mapping[str, float]) -> Peaks:
    terms = rule(name)
    return {z: (_peak(name, z, terms[z]["low"], terms[z]["high"], height, inputs),) for z in ZONES[:3]}


def strip_width(height: float, sides: Sequence[float]) -> float:
    return sensitive_strip(min(sides), height)


def eaves_strip_width(height: float, sides: Sequence[float]) -> float:
    terms = rule("eaves_strip")
    return float(min(terms["of_height"] * height, terms["of_side"] * min(sides)))


def _sizes(height: float, sides: Sequence[float]) -> dict[str, float]:
    return {"H": height, "B": min(sides), "D": max(sides), "a": strip_width(height, sides)}


def tall(height: float, sides: Sequence[float]) -> Peaks:
    if height <= rule("tall")["above_height"] or not within(max(sides), 0, height):
        return {}
    return _listed("tall", height, _sizes(height, sides))


def hip(height: float, sides: Sequence[float], angle: float) -> Peaks:
    terms = rule("hip")
    if not within(height, 0, min(terms["highest"], *sides)) or not within(angle, *terms["angle"]):
        return {}
    return _listed("hip", height, {**_sizes(height, sides), "θ": angle})


def open_roof(height: float, sides: Sequence[float], angle: float) -> Peaks:
    terms = rule("open")
    fits = within(height, 0, terms["highest"]) and all(within(s, height / 2, terms["longest_side"]) for s in sides)
    if not fits or not within(angle, 0, terms["angle"][-1]):
        return {}
    found: Peaks = {}
    for zone in ZONES[:2]:
        low, high = ([terms.interpolate("angle", angle, terms[zone][side])] for side in ("low", "high"))
        found[zone] = (_peak("open", zone, low, high, height, {**_sizes(height, sides), "θ": angle}, net=True),)
    return found


def curved(name: str, height: float, rise_ratio: float, height_ratio: float) -> Peaks:
    """A dome, vault or saddle. A vault's Rd has suction only."""
    terms = rule(name)
    ratios = {"rise_ratio": rise_ratio, "height_ratio": height_ratio}
    if not all(within(value, terms[key][0], terms[key][-1]) for key, value in ratios.items()):
        return {}

    def read(rows: Sequence[Sequence[float]] | None) -> list[float]:
        if rows is None:
            return [0.0]
        column = [terms.interpolate("rise_ratio", rise_ratio, row) for row in rows]
        return [terms.interpolate("height_ratio", height_ratio, column)]

    inputs = {"H": height, "f/D": rise_ratio, "h/D": height_ratio}
    return {
        zone: (_peak(name, zone, read(terms[zone]["low"]), read(terms[zone].get("high")), height, inputs),)
        for zone in ZONES
        if zone in terms.data
    }


def eaves(kind: str, size: float, height: float, sides: Sequence[float]) -> Peaks:
    """`size` is a parapet's height, a radius, or a chamfer's angle."""
    terms, parameter = rule(kind), size if kind == "chamfer" else size / height
    if not within(parameter, terms["parameter"][0], terms["parameter"][-1]):
        return {}
    symbol = {"parapet": "hp/h", "rounded": "r/h", "chamfer": "α"}[kind]
    inputs = {"h": height, symbol: parameter, "a": eaves_strip_width(height, sides)}
    found: Peaks = {}
    for zone in ZONES:
        low = [terms.interpolate("parameter", parameter, column) for column in zip(*terms[zone], strict=True)]
        found[zone] = (_peak(kind, zone, low, [terms["high"]], height, inputs),)
    return found


def _bands(limits: Sequence[float], low: float, high: float) -> list[int]:
    """The rows that a range of values touches; on a limit, both."""
    return [n for n, (a, b) in enumerate(pairwise(limits)) if a * (1 - _SLACK) <= high and low <= b * (1 + _SLACK)]


def canopy(height: float, building_height: float, depth: float, length: float, angle: float) -> Peaks:
    terms = rule("canopy")
    rows = _bands(terms["depth_ratio"], depth / length, depth / length)
    fits = within(height, *terms["height"]) and within(angle, 0, terms["steepest"])
    if not rows or not fits or building_height <= rule("tall")["above_height"]:
        return {}
    inputs = {"h": height, "D": depth, "W": length}
    return {
        zone: tuple(
            _peak("canopy", zone, terms[face][zone]["low"][n], terms[face][zone]["high"][n], height, inputs,
                  net=face == "net", face=None if face == "net" else face)
            for face in ("net", "top", "soffit")
            for n in rows
        )
        for zone in ZONES[:3]
    }  # fmt: skip


def link(underside: float, depth: float, width: float, heights: Sequence[float], widths: Sequence[float]) -> Peaks:
    """`heights` and `widths` are those of the two buildings. It is not known to which level of the bridge h goes."""
    terms = rule("link")
    slim = within(max(depth / min(heights), width / min(widths)), 0, terms["largest_share"])
    if not slim or not within(terms["lowest"], 0, underside + depth) or not within(depth / width, *terms["aspect"]):
        return {}
    rows = _bands(terms["height_ratio"], underside / max(heights), (underside + depth) / min(heights))
    inputs = {"h": underside, "H": max(heights), "hL": depth, "bL": width}
    return {
        zone: tuple(
            _peak("link", zone, terms[zone]["low"][n], terms[zone]["high"][n], max(heights), inputs) for n in rows
        )
        for zone in ZONES[:2]
    }
