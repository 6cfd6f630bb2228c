"""report.html: one file that needs no network and no script."""

from collections import defaultdict

from .._result import Result
from .figures import Figures
from .rendering import environment


def report_html(result: Result, model_name: str) -> str:
    weights: dict[tuple[str, str], list[float]] = defaultdict(lambda: [0, 0.0, 0.0])
    for element in result.elements:
        if dead := element.dead:
            row = weights[dead.material, dead.grade or ""]
            row[:] = row[0] + 1, row[1] + dead.self_weight, row[2] + dead.finish_weight
    order = ("fail", "not-checked", "pass")
    ranked = [
        (order.index(e.check.status), -(e.check.utilisation or 0), e)
        for e in result.elements
        if e.check and e.check.status in order
    ]
    return (
        environment()
        .get_template("report.html.j2")
        .render(
            result=result,
            model_name=model_name,
            by_id={element.id: element for element in result.elements},
            figures={
                b.number: Figures(b, [e for e in result.elements if e.building == b.number]) for b in result.buildings
            },
            by_severity=[element for _, _, element in sorted(ranked, key=lambda row: row[:2])],
            weights=sorted(weights.items(), key=lambda item: -item[1][1]),
        )
    )
