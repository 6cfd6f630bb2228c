"""The one result type of every check, and an element's verdict over all of its checks."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from ifc_loads_tables import Traced

Status = Literal["pass", "fail", "not-checked", "not-applicable"]
_BEYOND_MEASURE = 99.0


@dataclass(frozen=True)
class Check:
    name: str
    status: Status
    utilisation: float | None
    reason: str
    steps: tuple[Traced, ...]


@dataclass(frozen=True)
class Verdict:
    """`utilisation` is the largest of the checks that could be made, so it is no pass by itself."""

    status: Status
    utilisation: float | None
    governing: str | None
    reason: str
    checks: tuple[Check, ...]


def rated(name: str, utilisation: float, *steps: Traced) -> Check:
    """Anything that is not a number at or under 1 fails."""
    value = float(utilisation) if utilisation <= _BEYOND_MEASURE else _BEYOND_MEASURE
    return Check(name, "pass" if value <= 1 else "fail", value, "", steps)


def unchecked(name: str, reason: str, *steps: Traced) -> Check:
    return Check(name, "not-checked", None, reason, steps)


def verdict(checks: Iterable[Check]) -> Verdict:
    """Keeps the worst of each name, as a member's spans repeat the same checks."""
    worst: dict[tuple[str, bool], Check] = {}
    for check in checks:
        key = check.name, check.utilisation is None
        if key not in worst or _severity(check) > _severity(worst[key]):
            worst[key] = check
    kept = tuple(worst.values())
    measured = [check for check in kept if check.utilisation is not None]
    governing = max(measured, key=lambda check: (check.status == "fail", _severity(check)), default=None)
    statuses = {check.status for check in kept}
    order: tuple[Status, ...] = ("fail", "not-checked", "pass")
    status: Status = next((status for status in order if status in statuses), "not-applicable")
    reasons = [f"{c.name}: utilisation {c.utilisation:.2f}." for c in kept if c.status == "fail"]
    reasons += dict.fromkeys(check.reason for check in kept if check.reason)
    if governing is None:
        return Verdict(status, None, None, " ".join(reasons), kept)
    return Verdict(status, governing.utilisation, governing.name, " ".join(reasons), kept)


def _severity(check: Check) -> float:
    """A check without a utilisation may still end on what it requires, such as an area of steel."""
    return check.utilisation if check.utilisation is not None else check.steps[-1].value if check.steps else 0.0
