"""Sections and thrusts as records of the result."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np
import shapely

from ifc_loads_checks import Check
from ifc_loads_checks.gb50330.ground import Ground
from ifc_loads_geometry.planar import Array, pieces
from ifc_loads_geometry.retaining.anchors import Tie
from ifc_loads_geometry.retaining.terrain import simplified

from ..._loads.context import Worked
from ..._result import EarthLoad, EarthSection, Point
from .outcome import Outcome, Push


def line(points: Array) -> tuple[Point, ...]:
    return tuple(map(tuple, np.round(points, 3).tolist()))


def highest(checks: Iterable[Check]) -> float | None:
    return max((check.utilisation for check in checks if check.utilisation is not None), default=None)


def strata_lines(ground: Ground) -> Iterator[tuple[Point, ...]]:
    """Where one soil lies on another, under the surface."""
    x, thick = ground.stations, np.diff(ground.tops[:, 1:], append=-np.inf) < -0.01
    for kind in range(len(ground.soils) if len(x) > 1 else 0):
        begins = (ground.kinds[:, 1:] == kind) & thick
        z = np.where(begins, ground.tops[:, 1:], -np.inf).max(axis=1)
        shown = np.flatnonzero((z > -1e5) & (z < ground.level(x) - 0.05))
        for run in np.split(shown, np.flatnonzero(np.diff(shown) > 1) + 1):
            if len(run) > 1:
                yield line(simplified(np.column_stack([x[run], z[run]])))


def _pressure_line(push: Push) -> Array:
    """From the middles of the strips out to the two ends of the back."""
    pressures = push.pressures
    ends = np.maximum(1.5 * pressures[[0, -1]] - 0.5 * pressures[[1, -2]], 0)
    return np.column_stack(
        [np.r_[ends[0], pressures, ends[1]], np.r_[push.diagram.head[1], push.levels, push.diagram.foot[1]]]
    )


def wall_section(outcome: Outcome, ties: Sequence[Tie]) -> EarthSection:
    cut, ground = outcome.placed.cut, outcome.placed.ground
    assert outcome.shown
    return EarthSection(
        origin=outcome.given.context.point(cut.origin),
        direction=tuple(cut.way.tolist()),
        outline=tuple(
            tuple(line(shapely.get_coordinates(ring)[:-1]) for ring in (one.exterior, *one.interiors))
            for one in pieces(cut.outline, 0)
        ),
        ground=line(ground.surface),
        strata=tuple(strata_lines(ground)),
        water_level=ground.water,
        anchors=tuple(line(np.array([tie.at(cut, 0), tie.at(cut, tie.length)])) for tie in ties),
        loads=ground.lines,
        pressure=line(simplified(_pressure_line(outcome.shown))),
        slips=tuple(outcome.slips),
        utilisation=highest(check for own in outcome.checks.values() for check in own if "least" not in check.name),
        steps=tuple(outcome.steps),
    )


def earth_load(outcomes: Sequence[Outcome]) -> Worked[EarthLoad]:
    """The greatest thrust, with its steps, and the least factors."""
    pushes = {outcome: outcome.shown for outcome in outcomes if outcome.shown}
    worst = max(pushes, key=lambda outcome: pushes[outcome].diagram.total)
    sliding, overturning = (
        min((one for outcome in outcomes if (one := outcome.factors[n]) is not None), default=None) for n in (0, 1)
    )
    push = pushes[worst]
    load = EarthLoad(
        push.diagram.height,
        push.diagram.total,
        float(push.water.sum()),
        float(_pressure_line(push)[:, 0].max()),
        sliding,
        overturning,
    )
    return Worked(load, tuple(worst.steps))
