"""Our frame solver against PyNiteFEA on 3,000 members and eight cases, in one run: python -m benchmarks.solver"""

import time

import numpy as np

from ifc_loads._analysis.solver import Solver
from sample_models.frames import in_pynite, random_frame


def main() -> None:
    frame, loads = random_frame(0, (9, 9, 11), cases=8)
    start = time.perf_counter()
    solver = Solver(frame)
    solver.mechanism()
    solution = solver.solve(loads)
    ours = time.perf_counter() - start
    peer = in_pynite(frame, loads)
    start = time.perf_counter()
    peer.analyze_linear(check_stability=False)
    theirs = time.perf_counter() - start
    sway = np.array([node.DX["0"] for node in peer.nodes.values()])
    error = np.abs(solution.displacements[:, 0, 0] - sway).max() / np.abs(sway).max()
    print(f"{len(frame.connects)} members: {theirs / ours:.0f} times faster than PyNiteFEA, differing by {error:.0e}")


if __name__ == "__main__":
    main()
