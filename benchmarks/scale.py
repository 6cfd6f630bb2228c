"""Times whole runs, from reading to written files, on a building and on one with ten times the elements.

python -m benchmarks.scale [SMALL LARGE]

Each run has a process of its own. Times are CPU seconds of all its threads and children, without the imports.
"""

import json
import resource
import subprocess
import sys
import tempfile
from itertools import pairwise
from pathlib import Path

from .big_building import building_text

MOST_GROWTH = 1.5  # of the time for each element
MOST_MEMORY = 4000  # MB
_MEMORY = "Peak memory (MB)"


def _usage() -> tuple[float, float]:
    """CPU seconds and peak megabytes so far."""
    both = [resource.getrusage(who) for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)]
    peak = max(one.ru_maxrss for one in both) * (1 if sys.platform == "darwin" else 1024)
    return sum(one.ru_utime + one.ru_stime for one in both), peak / 1e6


def measure(model: Path) -> dict[str, float]:
    from ifc_loads._api import assess_source, checked_settings
    from ifc_loads._outputs import output_files
    from ifc_loads._read import open_source
    from ifc_loads._write import write_together

    starts: dict[str, float] = {}

    def note(stage: str, share: float = 0.0) -> None:
        if stage not in starts:
            starts[stage], peak = _usage()
            print(f"{model.stem}: {stage} from {starts[stage]:.1f} s, {peak:.0f} MB", file=sys.stderr, flush=True)

    note("Opening")
    source = open_source(model)
    assessment = assess_source(source, checked_settings(None, "Beijing", None), note)
    note("Writing")
    write_together(model.with_suffix(""), output_files(source, assessment, model, "en"))
    end, peak = _usage()
    seconds = {
        stage: last - first for stage, (first, last) in zip(starts, pairwise([*starts.values(), end]), strict=True)
    }
    return seconds | {"Whole run": end - starts["Opening"], _MEMORY: peak}


def run(size: int, folder: Path) -> dict[str, float]:
    text, elements = building_text(size)
    (model := folder / f"office{size}.ifc").write_text(text, encoding="ascii")
    command = [sys.executable, "-m", "benchmarks.scale", "--measure", str(model)]
    answer = subprocess.run(command, check=True, stdout=subprocess.PIPE, cwd=Path(__file__).parents[1])
    figures: dict[str, float] = json.loads(answer.stdout)
    return {"Elements": elements} | figures


def main(sizes: list[int]) -> bool:
    with tempfile.TemporaryDirectory() as folder:
        small, large = (run(size, Path(folder)) for size in sizes)
    print(f"{'':24}{'small':>10}{'large':>10}{'ratio':>8}")
    for name, figure in small.items():
        print(f"{name:24}{figure:10.1f}{large[name]:10.1f}{large[name] / max(figure, 1e-3):8.1f}")
    growth = (large["Whole run"] / large["Elements"]) / (small["Whole run"] / small["Elements"])
    print(f"Each element costs {growth:.2f} times as much. The limits are {MOST_GROWTH} times and {MOST_MEMORY} MB.")
    return growth <= MOST_GROWTH and large[_MEMORY] <= MOST_MEMORY


if __name__ == "__main__":
    if sys.argv[1:2] == ["--measure"]:
        print(json.dumps(measure(Path(sys.argv[2]))))
    else:
        sys.exit(not main([int(size) for size in sys.argv[1:]] or [5_000, 50_000]))
