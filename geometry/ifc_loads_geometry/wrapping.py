"""Bars that are no members, because they lie within something else or around another bar."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
import shapely

from .bodies import Body, Form
from .nearness import near_bodies
from .planar import grown, overlap, union

_WIDEST_CASING = 1.0  # m between the heights of two bars, beyond which neither can be in the other


def cast_in(bars: Sequence[Body], hosts: Sequence[Body]) -> list[Body]:
    """Anchor rails, conduits and lattice girders: slim bars that lie within a wall or a slab."""
    tree, found = shapely.STRtree([host.hull for host in hosts]), []
    for bar in (bar for bar in bars if bar.sizes[2] < 0.07 and bar.sizes[1] < 0.11):
        around = [
            h.plan
            for h in (hosts[n] for n in tree.query(bar.hull))
            if min(h.top, bar.top) - max(h.bottom, bar.bottom) > 0.15 * bar.height
            and (h.is_level_deck or h.form is Form.UPRIGHT)
        ]
        if around and overlap(bar.hull, grown(union(around), 0.01)).area > 0.8 * bar.hull.area:
            found.append(bar)
    return found


def casings(bars: Sequence[Body]) -> dict[Body, list[Body]]:
    """Bars that wrap other bars for most of their length, or repeat one, with what they wrap."""
    inside: dict[Body, list[Body]] = defaultdict(list)
    for first, second in zip(*near_bodies(bars, 0, _WIDEST_CASING), strict=True):
        inner, outer = sorted(
            (bars[first], bars[second]), key=lambda bar: (round(bar.sizes[1] * bar.sizes[2], 4), bar.id)
        )
        if abs(inner.axes[0] @ outer.axes[0]) < 0.999 or (outer.sizes[1:] > 1.6 * inner.sizes[1:] + 0.2).any():
            continue
        own, wrapped = (bar.mesh.vertices @ outer.axes.T for bar in (outer, inner))
        shared = np.minimum(own.max(axis=0), wrapped.max(axis=0)) - np.maximum(own.min(axis=0), wrapped.min(axis=0))
        if (shared > 0.8 * np.ptp(wrapped, axis=0)).all():
            inside[outer].append(inner)
    return {outer: bars for outer, bars in inside.items() if sum(bar.sizes[0] for bar in bars) > 0.7 * outer.sizes[0]}
