"""The commented settings that `init` writes."""

import json
from collections import Counter

from .._result import Result
from .explain import one_line
from .rendering import environment

_LISTED_ROLES = ("roof", "canopy", "balcony", "parapet")
_SHOWN_CODES = (
    "ground-level",
    "floor-use",
    "space-unknown",
    "roof-use",
    "material-assumed",
    "dominant-opening",
    "basement-earth",
)


def settings_template(result: Result, model_name: str) -> str:
    notes = {code: [one_line(f.message) for f in result.findings if f.code == code] for code in _SHOWN_CODES}
    listed = [element for element in result.elements if element.role in _LISTED_ROLES]
    listed.sort(
        key=lambda element: (_LISTED_ROLES.index(element.role), -(element.snow.plan_area if element.snow else 0))
    )
    return (
        environment()
        .get_template("project.toml.j2")
        .render(
            result=result,
            site=result.basis.settings.get("site", {}),
            model_name=one_line(model_name),
            roles=Counter(element.role for element in result.elements).most_common(),
            warnings=[one_line(finding.message) for finding in result.findings if finding.level == "warning"],
            notes=notes,
            listed=listed,
            quoted=lambda text: json.dumps(one_line(text), ensure_ascii=False),
        )
    )
