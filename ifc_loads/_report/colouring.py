"""The colour of each element by load, role or utilisation, for the report's 3D view and for Blender."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from math import inf
from typing import Literal

from .._result import ElementResult, Result

Quantity = Literal["utilisation", "snow", "wind", "live", "role"]
Swatch = tuple[str, str]  # colour and meaning

PLAIN: Swatch = "#e4e4e0", "none"
_UNKNOWN: Swatch = "#8d8d99", "not known"
_FAIL: Swatch = "#d01c1c", "fail"
_NOT_CHECKED: Swatch = "#8d8d99", "not-checked"
_PASSES = {0.5: ("#2f7fc1", "≤ 0.5"), 0.7: ("#1e9e6a", "0.5 – 0.7"), 0.9: ("#b5cc3a", "0.7 – 0.9"),
           inf: ("#f2b21b", "0.9 – 1.0")}  # fmt: skip
_RAMP = ("#fde725", "#7ad151", "#22a884", "#2a788e", "#414487", "#440154")
_ROLES = (
    "#4e79a7", "#f28e2b", "#e15759", "#76b7b2", "#59a14f", "#edc948", "#b07aa1", "#ff9da7", "#9c755f", "#a0cbe8",
    "#ffbe7d", "#8cd17d", "#b6992d", "#499894", "#d37295", "#79706e", "#d4a6c8", "#d7b5a6", "#1b3a5c", "#7a1f1f",
)  # fmt: skip


@dataclass(frozen=True)
class Colouring:
    title: str
    legend: tuple[Swatch, ...]
    swatches: Mapping[int, Swatch]  # by step id, for every element of the result


def colouring(result: Result, quantity: Quantity) -> Colouring:
    elements = result.elements
    if quantity == "utilisation":
        legend = (*_PASSES.values(), _FAIL, _NOT_CHECKED, PLAIN)
        return Colouring("Utilisation", legend, {element.id: _verdict(element) for element in elements})
    if quantity == "role":
        roles = {role: (_ROLES[n % len(_ROLES)], role) for n, role in enumerate(sorted({e.role for e in elements}))}
        return Colouring("Role", tuple(roles.values()), {element.id: roles[element.role] for element in elements})
    title, value_of = _LOADS[quantity]
    return _banded(title, elements, {e.id: value_of(load) for e in elements if (load := getattr(e, quantity))})


def _verdict(element: ElementResult) -> Swatch:
    """Only a pass is coloured by its utilisation, so that nothing unchecked looks safe."""
    check = element.check
    if check is None or check.status != "pass":
        return {"fail": _FAIL, "not-checked": _NOT_CHECKED}.get(check.status if check else "", PLAIN)
    return next(swatch for limit, swatch in _PASSES.items() if (check.utilisation or 0) <= limit)


def _banded(title: str, elements: Sequence[ElementResult], values: Mapping[int, float | None]) -> Colouring:
    """A swatch for each value if there are few, and equal bands otherwise. A band includes its upper end."""
    known = sorted({round(value, 2) for value in values.values() if value is not None})
    if len(known) <= len(_RAMP):
        colours = (_RAMP[round(n * (len(_RAMP) - 1) / max(len(known) - 1, 1))] for n in range(len(known)))
        bands = {value: (colour, f"{value:.2f}") for value, colour in zip(known, colours, strict=True)}
    else:
        edges = [round(known[0] + (known[-1] - known[0]) * n / len(_RAMP), 2) for n in range(len(_RAMP) + 1)]
        bands = {edges[n + 1]: (colour, f"{edges[n]:.2f} – {edges[n + 1]:.2f}") for n, colour in enumerate(_RAMP)}
    swatches = dict.fromkeys((element.id for element in elements), PLAIN)
    for number, value in values.items():
        swatches[number] = _UNKNOWN if value is None else next(s for top, s in bands.items() if round(value, 2) <= top)
    return Colouring(title, (*bands.values(), *[_UNKNOWN] * (None in values.values()), PLAIN), swatches)


_LOADS: dict[str, tuple[str, Callable[..., float | None]]] = {
    "snow": ("Snow, kN/m²", lambda snow: snow.pressure_max),
    "live": ("Live load, kN/m²", lambda live: live.pressure),
    "wind": (
        "Wind, largest magnitude, kN/m²",
        lambda wind: None if wind.pressure_min is None else max(-wind.pressure_min, wind.pressure_max),
    ),
}
