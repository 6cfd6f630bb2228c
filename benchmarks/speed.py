"""Times each stage of an assessment against plain tessellation of the same file, in one run.

python benchmarks/speed.py MODEL.ifc [MODEL.ifc ...]
"""

import sys
import time
from itertools import pairwise
from pathlib import Path

import ifcopenshell.geom

import ifc_loads
from ifc_loads._read import open_source


def tessellation_seconds(path: Path) -> float:
    start = time.perf_counter()
    file = open_source(path).file
    for _ in ifcopenshell.geom.iterate(ifcopenshell.geom.settings(), file, 2):
        pass
    return time.perf_counter() - start


def stage_seconds(path: Path) -> dict[str, float]:
    starts = {"Opening": time.perf_counter()}

    def note(stage: str, share: float) -> None:
        starts.setdefault(stage, time.perf_counter())

    ifc_loads.assess(path, city="Beijing", progress=note)
    marks = [*starts.values(), time.perf_counter()]
    return {stage: end - start for stage, (start, end) in zip(starts, pairwise(marks), strict=True)}


def main(paths: list[Path]) -> None:
    baseline, totals = 0.0, dict[str, float]()
    for path in paths:
        plain, stages = tessellation_seconds(path), stage_seconds(path)
        print(f"{path.stem:32} {sum(stages.values()) / plain:6.2f} x")
        baseline += plain
        totals = {stage: totals.get(stage, 0.0) + seconds for stage, seconds in stages.items()}
    for stage, seconds in totals.items():
        print(f"{'All: ' + stage:32} {seconds / baseline:6.2f} x")


if __name__ == "__main__":
    main([Path(argument) for argument in sys.argv[1:]])
