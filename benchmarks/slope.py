"""The circle search against pyslope, for the same numbers of circles and slices.

Run with `python -m benchmarks.slope`, after `pip install -e ".[benchmark]"`.
"""

import contextlib
import io
from collections.abc import Callable
from time import perf_counter

import numpy as np
from pyslope import Material, Slope

from ifc_loads_checks.gb50330.circles import critical_circle
from ifc_loads_checks.gb50330.ground import Ground, Soil

CIRCLES, SLICES = 5000, 50
# The height and run of each slope, and its soils as γ, φ, c and the depth to their bottom.
SLOPES: tuple[tuple[float, float, list[tuple[float, float, float, float]]], ...] = (
    (10, 20, [(20, 19.6, 3, 60)]),
    (10, 10, [(20, 30, 10, 60)]),
    (8, 12, [(18, 28, 5, 3), (20, 20, 15, 60)]),
)


def timed(work: Callable[[], float]) -> tuple[float, float]:
    """The factor, and the best time of three."""
    times = []
    for _ in range(3):
        start = perf_counter()
        factor = work()
        times.append(perf_counter() - start)
    return factor, min(times)


def compare(height: float, run: float, layers: list[tuple[float, float, float, float]]) -> str:
    def ours() -> float:
        surface = np.array([(-3 * height, 0), (0, 0), (run, height), (run + 3 * height, height)])
        soils = tuple(Soil("soil", weight, friction, cohesion, weight) for weight, friction, cohesion, _ in layers)
        tops = np.array([[np.inf, *(height - layer[3] for layer in layers[:-1])]])
        circle = critical_circle(
            Ground(surface, soils, np.zeros(1), tops, np.arange(len(layers))[None]), count=CIRCLES, slices=SLICES
        )
        assert circle
        return circle.factor

    def theirs() -> float:
        slope = Slope(height=height, angle=None, length=run)
        slope.set_materials(*(Material(*layer) for layer in layers))
        slope.update_analysis_options(slices=SLICES, iterations=CIRCLES)
        with contextlib.redirect_stderr(io.StringIO()):
            slope.analyse_slope()
        return float(slope.get_min_FOS())

    (own, own_time), (peer, peer_time) = timed(ours), timed(theirs)
    factors = f"Fs {own:.3f} against {peer:.3f} ({own / peer - 1:+.1%})"
    return f"{height} m in {run} m: {factors}, {peer_time / own_time:.0f} times faster"


if __name__ == "__main__":
    for one in SLOPES:
        print(compare(*one))
