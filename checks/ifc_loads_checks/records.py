"""The one result type of every check, and an element's verdict over all of its checks."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Literal

from ifc_loads_tables import Traced

Status = Literal["pass", "fail", "not-checked", "not-applicable"]
_WORST_FIRST: tuple[Status, ...] = ("fail", "not-checked", "pass")
_BEYOND_MEASURE = 99.0


@dataclass(frozen=True)
class Check:
    name: str
    status: Status
    utilisation: float | None
    reason: str
    steps: tuple[Traced, ...]
    advisory: bool = False


@dataclass(frozen=True)
class Verdict:
    """`utilisation` is the largest of the checks that could be made, so it is no pass by itself.

    `advice` holds the limits that a standard only recommends, which change no status.
    """

    status: Status
    utilisation: float | None
    governing: str | None
    reason: str
    checks: tuple[Check, ...]
    advice: tuple[Check, ...] = ()


def rated(name: str, utilisation: float, *steps: Traced) -> Check:
    """Anything that is not a number at or under 1 fails."""
    value = float(utilisation) if utilisation <= _BEYOND_MEASURE else _BEYOND_MEASURE
    return Check(name, "pass" if value <= 1 else "fail", value, "", steps)


def limited(name: str, met: bool, step: Traced, advisory: bool = False) -> Check:
    """A limit on a size, which is met or not and has no utilisation."""
    return Check(name, "pass" if met else "fail", None, "", (step,), advisory)


def withheld(checks: Iterable[Check], gaps: Iterable[Check]) -> list[Check]:
    """Where data is missing, the checks keep their figures, but are neither a pass nor a failure."""
    missing = list(gaps)
    return [*(replace(check, status="not-checked") if missing else check for check in checks), *missing]


def unchecked(name: str, reason: str, *steps: Traced) -> Check:
    return Check(name, "not-checked", None, reason, steps)


def verdict(checks: Iterable[Check]) -> Verdict:
    """Keeps the worst of each name, as a member's spans repeat the same checks."""
    worst: dict[tuple[str, bool, bool], Check] = {}
    for check in checks:
        key = check.name, check.utilisation is None, check.advisory
        if key not in worst or _rank(check) > _rank(worst[key]):
            worst[key] = check
    kept, advice = (tuple(check for check in worst.values() if check.advisory == side) for side in (False, True))
    measured = [check for check in kept if check.utilisation is not None]
    governing = max(measured, key=lambda check: (check.status == "fail", _severity(check)), default=None)
    statuses = {check.status for check in kept}
    status: Status = next((status for status in _WORST_FIRST if status in statuses), "not-applicable")
    reasons = [f"{c.name}: utilisation {c.utilisation:.2f}." for c in measured if c.status == "fail"]
    reasons += [f"{c.name}: the limit is not met." for c in kept if c.status == "fail" and c.utilisation is None]
    reasons += dict.fromkeys(check.reason for check in kept if check.reason)
    if governing is None:
        return Verdict(status, None, None, " ".join(reasons), kept, advice)
    return Verdict(status, governing.utilisation, governing.name, " ".join(reasons), kept, advice)


def _rank(check: Check) -> tuple[bool, bool, float]:
    return check.status == "fail", check.utilisation is None and check.status == "not-checked", _severity(check)


def _severity(check: Check) -> float:
    """A check without a utilisation may still end on what it requires, such as an area of steel."""
    return check.utilisation if check.utilisation is not None else check.steps[-1].value if check.steps else 0.0
