"""The cross-section of a girder, and the web and flanges that stand for it."""

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal

import numpy as np
import shapely
from shapely.affinity import translate

from ..planar import Region, pieces
from ..structure.sections import runs_at, runs_at_each, second_moments, turned

GirderKind = Literal["slab", "T", "I", "box", "rectangle"]


@dataclass(frozen=True, eq=False)
class Profile:
    """`outline` has t across and the height above the soffit. Flanges are (width, mean thickness)."""

    outline: Region
    soffit: float
    kind: GirderKind
    depth: float  # to the mean level of the top
    area: float
    inertia: float
    torsion: float
    webs: tuple[tuple[float, float], ...]
    web: float  # the sum of their thicknesses
    top: tuple[float, float]
    bottom: tuple[float, float]

    def thickness(self, t: float) -> float:
        """Of the uppermost material at t."""
        runs = runs_at(turned(self.outline), t)
        return runs[-1][1] - runs[-1][0] if runs else 0.0

    @property
    def cell(self) -> float:
        """The widest gap between webs."""
        return max((after[0] - before[1] for before, after in zip(self.webs, self.webs[1:], strict=False)), default=0.0)


def profile_of(outline: Region, in_slab: bool = False) -> Profile:
    """`in_slab` marks a strip that was cut out of a wider slab."""
    soffit = outline.bounds[1]
    level = shapely.set_precision(translate(outline, 0, -soffit), 1e-4)
    return replace(_measured(shapely.to_wkb(shapely.normalize(level.simplify(2e-4))), in_slab), soffit=soffit)


def narrowest(outline: Region) -> tuple[float, list[tuple[float, float]]]:
    """The level at which the middle of a section has least material, and the webs there."""
    _, low, _, high = outline.bounds
    shares = sorted(np.linspace(0.2, 0.7, 11), key=lambda share: abs(share - 0.5))
    levels = low + (high - low) * np.array(shares)
    cuts = zip(levels, runs_at_each(outline, levels), strict=True)
    return min(cuts, key=lambda cut: round(_width(cut[1]), 3) or np.inf)


def _width(runs: list[tuple[float, float]]) -> float:
    return sum(end - start for start, end in runs)


@lru_cache(maxsize=4096)
def _measured(shape: bytes, in_slab: bool) -> Profile:
    outline = shapely.from_wkb(shape)
    left, _, right, height = outline.bounds
    level, webs = narrowest(outline)
    web, sideways = _width(webs) or outline.area / height, turned(outline)
    tops = [runs[-1][1] for runs in runs_at_each(sideways, np.linspace(left, right, 18)[1:-1]) if runs]
    depth = float(np.mean([top for top in tops if top > 0.75 * height] or [height]))
    upper = outline.intersection(shapely.box(left, level, right, height))
    top = _flange(upper.area, depth - level, web, sum(part.bounds[2] - part.bounds[0] for part in pieces(upper)))
    foot = max(map(_width, runs_at_each(outline, np.array([0.01, 0.05, 0.1]) * depth)))
    bottom = _flange(outline.area - upper.area, level, web, foot)
    hollow = any(part.interiors for part in pieces(outline))
    inertia = second_moments(translate(outline, -outline.centroid.x, -outline.centroid.y))[0]
    if in_slab or (depth <= 1.1 and bottom[0] > 0.8 * top[0] and bottom[0] > 0.9 * depth):
        kind: GirderKind = "slab"
    else:
        kind = "box" if hollow else "I" if bottom[1] and top[1] else "T" if top[1] else "rectangle"
    webs, web = webs or [(left, right)], web * _lean(outline, level, depth)
    torsion = _torsion(depth, webs, top, bottom, hollow, in_slab)
    return Profile(outline, 0.0, kind, depth, outline.area, inertia, torsion, tuple(webs), web, top, bottom)


def _flange(area: float, height: float, web: float, width: float) -> tuple[float, float]:
    """The thickness that gives this half of the section its area."""
    if width < 1.05 * web:
        return web, 0.0
    return width, float(np.clip((area - web * height) / (width - web), 0, height))


def _lean(outline: Region, level: float, depth: float) -> float:
    """A leaning web is thinner than a level cut shows."""
    lower, upper = runs_at_each(outline, level + np.array([-0.02, 0.02]) * depth)
    if len(lower) != len(upper) or not lower:
        return 1.0
    shifts = [(sum(after) - sum(before)) / 2 / (0.04 * depth) for before, after in zip(lower, upper, strict=True)]
    return max(float(np.mean(1 / np.hypot(1, shifts))), 0.7)


def _torsion(
    depth: float,
    webs: list[tuple[float, float]],
    top: tuple[float, float],
    bottom: tuple[float, float],
    hollow: bool,
    in_slab: bool,
) -> float:
    """A slab's twist is shared between the two directions of a grillage, so its strips and flanges count half."""
    if hollow and len(webs) > 1 and top[1] and bottom[1]:
        width, height = (sum(webs[-1]) - sum(webs[0])) / 2, depth - (top[1] + bottom[1]) / 2
        outer = (webs[0][1] - webs[0][0] + webs[-1][1] - webs[-1][0]) / 2
        return 4 * (width * height) ** 2 / (width / top[1] + width / bottom[1] + 2 * height / outer)
    flanges = sum((width - _width(webs)) * thickness**3 / 6 for width, thickness in (top, bottom))
    if in_slab:
        return flanges + _width(webs) * depth**3 / 6
    return flanges + sum(rectangle_torsion(end - start, depth) for start, end in webs)


def rectangle_torsion(width: float, depth: float) -> float:
    short, long = sorted((width, depth))
    return long * short**3 * (1 / 3 - 0.21 * short / long * (1 - (short / long) ** 4 / 12))
