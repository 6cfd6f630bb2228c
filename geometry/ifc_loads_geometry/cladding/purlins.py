"""The bays of roofing between purlins."""

from collections.abc import Iterator, Mapping

import numpy as np
import shapely

from ..planar import Array, Region

_DOUBLED = 0.05  # members this close are one line
_LEAST_SHARED = 0.5  # m; less is a lap with the next span


def purlin_bays(axes: Mapping[int, Array]) -> Iterator[tuple[int, float, Region]]:
    """From the ends of the members under one roofing: each one's distance to its neighbours, with that bay in plan."""
    ends = np.array(list(axes.values()))
    runs = ends[:, 1] - ends[:, 0]
    lengths = np.linalg.norm(runs, axis=1)
    directions = runs / lengths[:, None]
    for number, own, along, length in zip(axes, ends, directions, lengths, strict=True):
        stations = np.clip((ends - own[0]) @ along, 0, length)
        offsets = ends.mean(axis=1) - own[0]
        offsets -= np.outer(offsets @ along, along)
        sides, gaps = offsets[:, :2] @ [-along[1], along[0]], np.linalg.norm(offsets, axis=1)
        abreast = (np.abs(directions @ along) > 0.99) & (np.ptp(stations, axis=1) > _LEAST_SHARED)
        for sense in (1, -1):
            if len(beside := np.flatnonzero(abreast & (sense * sides > _DOUBLED))):
                other = beside[gaps[beside].argmin()]
                edge = own[0] + np.outer(stations[other], along)
                yield (
                    number,
                    float(gaps[other]),
                    shapely.multipoints(np.vstack([edge, edge + offsets[other]])[:, :2]).convex_hull,
                )
