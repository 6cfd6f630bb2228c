"""A line chart with two numbered axes. lxml builds the markup, so text is always escaped."""

from collections.abc import Sequence

import numpy as np
from lxml import etree
from markupsafe import Markup

from ifc_loads_geometry.planar import Array

from .explain import one_line

_WIDTH, _LEFT, _RIGHT, _TOP, _BOTTOM = 520, 52, 14, 10, 34

Curve = tuple[Sequence[float] | Array, Sequence[float] | Array, str]  # x, y and a colour


def chart(
    curves: Sequence[Curve], x_label: str, y_label: str, height: int = 230, downwards: bool = False, dots: bool = False
) -> Markup:
    """Both axes include zero. `downwards` draws positive values under the axis, as moments are drawn."""
    ticks = [_ticks(np.concatenate([[0.0], *(np.asarray(curve[n], float) for curve in curves)])) for n in (0, 1)]
    spans = (_LEFT, _WIDTH - _RIGHT), (height - _BOTTOM, _TOP)[:: -1 if downwards else 1]
    root = etree.Element("svg", viewBox=f"0 0 {_WIDTH} {height}", role="img")
    root.set("aria-label", one_line(y_label))

    def placed(values: Sequence[float] | Array, axis: int) -> list[float]:
        return list(np.interp(values, ticks[axis][[0, -1]], spans[axis]))

    def text(x: float, y: float, words: str, **more: str) -> None:
        etree.SubElement(root, "text", {"x": f"{x:.1f}", "y": f"{y:.1f}", **more}).text = one_line(words)

    for value, x in zip(ticks[0], placed(ticks[0], 0), strict=True):
        etree.SubElement(root, "path", d=f"M{x:.1f} {_TOP}V{height - _BOTTOM}", stroke="#e3e6e9" if value else "#555")
        text(x, height - _BOTTOM + 13, f"{value:g}")
    for value, y in zip(ticks[1], placed(ticks[1], 1), strict=True):
        etree.SubElement(root, "path", d=f"M{_LEFT} {y:.1f}H{_WIDTH - _RIGHT}", stroke="#e3e6e9" if value else "#555")
        text(_LEFT - 4, y + 3.5, f"{value:g}", style="text-anchor:end")
    text((_LEFT + _WIDTH - _RIGHT) / 2, height - 5, x_label)
    text(-(height - _BOTTOM + _TOP) / 2, 10, y_label, transform="rotate(-90)")
    for xs, ys, colour in curves:
        points = [f"{x:.1f} {y:.1f}" for x, y in zip(placed(xs, 0), placed(ys, 1), strict=True)]
        path = "".join(f"M{point}h0" for point in points) if dots else "M" + "L".join(points)
        style = {"fill": "none", "stroke": colour, "stroke-width": "6" if dots else "1.5", "stroke-linecap": "round"}
        etree.SubElement(root, "path", {"d": path, **style})
    return Markup(etree.tostring(root, encoding="unicode"))


def _ticks(values: Array) -> Array:
    reach = max(float(np.ptp(values)), 1e-6)
    decade = 10.0 ** np.floor(np.log10(reach / 7))
    step = next(size * decade for size in (1, 2, 5, 10, 20) if reach / (size * decade) <= 7)
    first = np.floor(values.min() / step + 1e-6)
    return np.arange(first, max(np.ceil(values.max() / step - 1e-6), first + 1) + 1) * step + 0.0
