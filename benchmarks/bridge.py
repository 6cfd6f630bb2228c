"""Ten spans against one, after reading, in one run: python -m benchmarks.bridge"""

import time
from pathlib import Path

import ifc_loads
from sample_models import box_girder_bridge, t_girder_bridge
from sample_models.builder import Builder


def seconds(model: Builder, settings: Path) -> float:
    marks: dict[str, float] = {}

    def mark(stage: str, share: float) -> None:
        marks.setdefault(stage, time.perf_counter())

    ifc_loads.assess(model.file, config=settings, progress=mark)
    return time.perf_counter() - marks["Recognising buildings"]


def main() -> None:
    for sample, name in ((t_girder_bridge, "simple T girders"), (box_girder_bridge, "a continuous box")):
        settings = Path(str(sample.__file__)).with_suffix(".toml")
        one, ten = (min(seconds(sample.build(spans=spans), settings) for _ in range(3)) for spans in (1, 10))
        print(f"{name}: ten spans take {ten / one:.1f} times as long as one")


if __name__ == "__main__":
    main()
