"""What `run` says when it has finished."""

from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path

from .._language import Wording
from .._result import Result
from .explain import one_line


def run_summary(result: Result, written: Iterable[str], folder: Path, t: Wording) -> Iterator[str]:
    loaded = Counter(kind for element in result.elements for kind in element.calculation)
    if result.buildings or not (result.bridges or result.towers or result.retaining):
        yield t(
            "{1} building(s), {2} elements: dead load on {3}, live load on {4}, snow load on {5}, wind load on {6}.",
            len(result.buildings),
            len(result.elements),
            *(loaded[kind] for kind in ("dead", "live", "snow", "wind")),
        )
    for bridge in result.bridges:
        spans = " + ".join(f"{span:.2f}" for unit in bridge.units for span in unit.spans)
        yield t(
            "Bridge {1}: spans of {2} m, {3} lane(s).", bridge.number, spans, max(unit.lanes for unit in bridge.units)
        )
    for tower in result.towers:
        height, period = f"{tower.height:.1f}", f"{tower.modes[0].period:.2f}"
        yield t("Tower {1}: {t2}, {3} m high, T1 = {4} s.", tower.number, tower.form, height, period)
    if result.retaining:
        slopes = sum(one.form == "slope" for one in result.retaining)
        yield t("{1} retaining wall(s), {2} slope(s).", len(result.retaining) - slopes, slopes)
    verdicts = Counter(element.check.status for element in result.elements if element.check)
    yield t("Checks: {1} pass, {2} fail, {3} not checked.", verdicts["pass"], verdicts["fail"], verdicts["not-checked"])
    for finding in result.findings:
        if finding.level == "warning" and finding.elements:
            yield one_line(t("Warning: {t1} ({2} elements)", finding.message, len(finding.elements)))
        elif finding.level == "warning":
            yield one_line(t("Warning: {t1}", finding.message))
    assumptions = sum(finding.level == "assumption" for finding in result.findings)
    yield t("Wrote {1} to {2}. The report lists {3} assumptions to check.", t.listed(written), folder, assumptions)
