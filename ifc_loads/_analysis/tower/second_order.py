"""The moments that a shaft's weight adds as it leans (GB 50135 6.2)."""

from dataclasses import dataclass

import numpy as np

from ifc_loads_geometry.planar import Array


@dataclass(frozen=True, eq=False)
class Leaning:
    """By level and combination. `buckling` is the largest thrust as a share of the elastic critical one."""

    added: Array
    sway: Array
    buckling: float


def lean(levels: Array, rigidity: Array, thrust: Array, moment: Array, tilt: float, curvature: Array) -> Leaning:
    """`rigidity`, `thrust` and `curvature` go by element, and `moment` by level. All bend it the same way."""
    lengths, count = np.diff(levels), len(rigidity)
    # The turn within each element, the drift across it, and the moments that thrusts make on drifts.
    mean = (np.eye(count, count + 1) + np.eye(count, count + 1, 1)) / 2
    drifts = lengths[:, None] * (np.tri(count, k=-1) + np.eye(count) / 2)
    bending, above = drifts @ ((lengths / rigidity)[:, None] * mean), np.tri(count, count + 1).T
    first = bending @ moment + (tilt * lengths + drifts @ (lengths * curvature))[:, None]
    systems = (bending @ above)[None] * thrust.T[:, None, :]
    heaviest = systems[np.argmax(thrust.sum(axis=0))]
    buckling = float(np.abs(np.linalg.eigvals(heaviest)).max())
    drift = np.linalg.solve(np.eye(count) - systems, first.T[:, :, None])[:, :, 0].T if buckling < 0.99 else 100 * first
    return Leaning(above @ (thrust * drift), np.vstack([0 * drift[:1], np.cumsum(drift, axis=0)]), buckling)
