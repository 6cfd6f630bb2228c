"""A tower's bands, modes and reactions, and the wind on each element, as records of the result."""

import numpy as np

from ifc_loads_geometry.planar import Array
from ifc_loads_geometry.tower import Lattice

from ..._analysis.tower.tower import TowerAnalysis
from ..._loads.context import Worked
from ..._loads.gb50135.exposure import Band
from ..._result import TowerBand, TowerFoot, TowerLoad, TowerMode, TowerResult

_SHAFTS = {"steel": "steel shaft", "concrete": "concrete shaft"}


def tower_result(analysis: TowerAnalysis, number: int, used: Array | None) -> TowerResult:
    """`used` is the utilisation of each element of the frame, if it was checked."""
    tower, context, frame, wind = analysis.tower, analysis.context, analysis.frame, analysis.wind
    levels = np.array([analysis.bands[0].bottom, *(band.top for band in analysis.bands)])
    middles = frame.nodes[frame.connects, 2].mean(axis=1)

    def force(band: Band, direction: int) -> float:
        return band.area * wind.steps(band.middle, band.factors[direction])[-1].value

    bands = [
        TowerBand(
            band.bottom - analysis.ground,
            band.top - analysis.ground,
            tower.frame.width(band.middle),
            band.area,
            band.solidity,
            band.factors[0].value,
            wind.height_factor(band.middle).value,
            wind.vibration(band.middle).value,
            force(band, 0),
            force(band, 1),
            force(analysis.iced_bands[n], 0) if analysis.iced_bands else 0.0,
            None
            if used is None
            else float(used[(middles > band.bottom) & (middles <= band.top)].max(initial=0)) or None,
        )
        for n, band in enumerate(analysis.bands)
    ]
    form = (
        "guyed mast"
        if tower.is_guyed
        else "lattice tower"
        if isinstance(tower.frame, Lattice)
        else _SHAFTS[analysis.material]
    )
    return TowerResult(
        number=number,
        form=form,
        centre=context.point(tower.centre),
        axis=tuple(tower.axis.tolist()),
        ground_level=analysis.ground,
        height=wind.height,
        elements=tuple(sorted(tower.bodies)),
        steps=(*analysis.steps, *wind.steps(analysis.bands[-1].middle, analysis.bands[-1].factors[0])),
        bands=tuple(bands),
        modes=tuple(
            TowerMode(m.period, m.mass_share, tuple(analysis.shape(m, levels).tolist())) for m in analysis.modes[:4]
        ),
        feet=() if tower.is_guyed or frame.is_mechanism else tuple(_foot(analysis, node) for node in frame.feet),
    )


def _foot(analysis: TowerAnalysis, node: int) -> TowerFoot:
    frame, actions = analysis.frame, analysis.actions
    own = np.flatnonzero((frame.connects == node).any(axis=1))
    names = [
        name for name in (*actions.sums, *actions.modes) if not name.startswith("iced") and "resonance" not in name
    ]
    cases = {
        name: tuple(np.round(actions.effect(analysis.solution.reactions[node], name), 3).tolist()) for name in names
    }
    leg = own[np.argmax(frame.axial_stiffness[own])]
    return TowerFoot(int(frame.keys[leg]), analysis.context.point(frame.nodes[node]), cases)


def wind_loads(analysis: TowerAnalysis) -> dict[int, Worked[TowerLoad]]:
    places = {thing.key: (float(thing.point[2]), thing.factor) for thing in analysis.obstacles if thing.key}
    for body in analysis.tower.frame.bodies:
        middle = (body.bottom + body.top) / 2
        band = min(analysis.bands, key=lambda band: round(abs(band.middle - middle), 3))
        places.setdefault(body.id, (band.middle, band.factors[0]))
    found = {}
    for key, (z, factor) in places.items():
        steps = analysis.wind.steps(z, factor)
        found[key] = Worked(TowerLoad(z - analysis.ground, factor.value, steps[0].value, steps[-1].value), steps)
    return found
