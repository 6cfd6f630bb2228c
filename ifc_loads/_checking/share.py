"""What one structure adds to the result."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from ifc_loads_checks import Verdict, verdict
from ifc_loads_tables import Traced

from .._loads.context import Context, Worked
from .._result import Balance, MemberLoads, Point
from .sheet import Entry


@dataclass
class Share:
    """`loads` is by the name of an element's field, and then by step id."""

    standards: tuple[str, ...]
    roles: dict[int, str]
    balance: tuple[Balance, ...]
    wind_pressure: Traced | None = None  # as its standard raises it, if it takes wind
    loads: dict[str, dict[int, Worked[Any]]] = field(default_factory=lambda: defaultdict(dict))
    verdicts: dict[int, Verdict] = field(default_factory=dict)

    def enter(self, key: int, entry: Entry, weight: float) -> None:
        """Adds a member with its verdict."""
        axial, moment, shear = entry.design
        supports = tuple(sorted(entry.supports))
        member = plain_member(
            self.roles[key], entry.dead or weight, entry.section, entry.axis, supports, (axial, moment, shear)
        )
        self.loads["member"][key], self.verdicts[key] = Worked(member, tuple(entry.steps)), verdict(entry.checks)

    @classmethod
    def joined(cls, shares: Sequence["Share"]) -> "Share":
        rows = [row for share in shares for row in share.balance]
        balance = tuple(
            Balance(
                case,
                *(
                    float(sum(getattr(row, name) for row in rows if row.case == case))
                    for name in ("applied", "supported", "stranded")
                ),
            )
            for case in dict.fromkeys(row.case for row in rows)
        )
        raised = next((share.wind_pressure for share in shares if share.wind_pressure), None)
        whole = cls(tuple(name for share in shares for name in share.standards), {}, balance, raised)
        for share in shares:
            whole.roles |= share.roles
            whole.verdicts |= share.verdicts
            for kind, found in share.loads.items():
                whole.loads[kind] |= found
        return whole


def plain_member(
    kind: str,
    dead: float,
    section: str | None = None,
    axis: tuple[Point, ...] = (),
    supports: tuple[int, ...] = (),
    design: tuple[float | None, float | None, float | None] = (None, None, None),
) -> MemberLoads:
    """A member that carries no floor and no roof. `design` is its axial force, moment and shear."""
    return MemberLoads(kind, section, axis, supports, 0.0, dead, 0.0, 0.0, None, None, 1.0, *design, ())


def report_no_earthquake(context: Context) -> None:
    if context.settings.site.seismic_acceleration is None:
        message = "No earthquake is applied. Set site.seismic_acceleration, which is 0 to leave it out."
        context.findings.add("warning", "no-earthquake", message)
