"""What a further action is to the takedown, the frame and the combinations."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from ifc_loads_geometry import Body
from ifc_loads_geometry.planar import Array, Region
from ifc_loads_tables import Traced

from ..._loads.context import Worked
from ..._result import Action, LiveLoad
from ..spans import PATTERNS

Level = Literal["slab", "secondary", "main", "support"]
LEVELS: tuple[Level, ...] = ("slab", "secondary", "main", "support")


@dataclass(frozen=True)
class Rules:
    """How an action combines. Actions of one `family` lead together; `excludes` names the `tag` of others."""

    name: str
    psi: tuple[float, float, float] | None = None
    nature: Literal["variable", "permanent", "accidental"] = "variable"
    balance: str | None = None  # the gravity case that it counts towards
    family: str = ""
    tag: str = ""
    excludes: tuple[str, ...] = ()
    factor: float | None = None  # γQ, where it is not the usual one
    ages: bool = False  # whether γL applies
    outdoors: bool = False


@dataclass(frozen=True, eq=False)
class Further:
    """`rows` are weights on `cases`, for each level of member: alternatives, or parts that may each be there.

    `channels` are its gravity loads in the takedown. Each is a case too, unless the action is `patterned`: then its
    one channel is split span by span into all the cases.
    """

    rules: Rules
    cases: tuple[str, ...]
    rows: Mapping[Level, Array]
    channels: tuple[str, ...] = ()
    alternatives: bool = True
    patterned: bool = False
    whole: Array | None = None  # rows on the channels alone, unfactored: each place where it can stand

    def carried(self, values: Array) -> float:
        """The most that a member takes, from its values of the channels."""
        return float(values.sum() if self.whole is None else (self.whole @ values).max())

    def in_balance(self, values: Array, applied: Array) -> float:
        """A moving load is counted at one place, where most of it is on the structure."""
        return float(
            values.sum() if self.whole is None else self.whole[(self.whole @ applied).round(6).argmax()] @ values
        )


@dataclass(eq=False)
class FurtherLoads:
    """All the further actions on one building. Carriers are named by their index."""

    actions: list[Further] = field(default_factory=list)
    spreads: dict[Body, list[tuple[str, Region, float]]] = field(default_factory=lambda: defaultdict(list))
    replaced: set[Body] = field(default_factory=set)  # whose ordinary live load is among the spreads, or gone
    points: list[tuple[str, int, Array, float]] = field(default_factory=list)  # channel, carrier, place, kN down
    pushes: list[tuple[str, int, float, Array]] = field(default_factory=list)  # case, carrier, station, force
    strains: dict[str, dict[int, float]] = field(default_factory=dict)  # by case and carrier
    winds: dict[str, Array] = field(default_factory=dict)  # by case, forces at the points of the main wind
    patches: dict[int, list[tuple[Rules, float, tuple[float, float]]]] = field(
        default_factory=lambda: defaultdict(list)
    )
    gaps: dict[int, dict[str, None]] = field(default_factory=lambda: defaultdict(dict))  # why a member cannot pass
    records: dict[int, Worked[tuple[Action, ...]]] = field(default_factory=dict)  # by step id
    live: dict[int, Worked[LiveLoad]] = field(default_factory=dict)  # in place of the ordinary live load
    used: set[tuple[int, str]] = field(default_factory=set)  # the step id and key of each setting that took effect
    _shared: dict[object, str] = field(default_factory=dict)

    def case_names(self, label: str, count: int) -> tuple[str, ...]:
        """For the next action to be added. What is shown of a name ends at its #."""
        return tuple(f"{label}#{len(self.actions)}.{number}" for number in range(count))

    def record(self, body: Body, key: str, action: Action, steps: Iterable[Traced | None]) -> None:
        known = self.records.get(body.id, Worked[tuple[Action, ...]]((), ()))
        self.records[body.id] = Worked((*known.load, action), (*known.steps, *filter(None, steps)))
        self.used.add((body.id, key))

    def spread(
        self,
        body: Body,
        region: Region,
        pressure: float,
        rules: Rules,
        factors: tuple[float, ...] = (1.0, 1.0, 1.0, 1.0),
        *,
        patterned: bool = True,
        senses: tuple[int, ...] = (1,),
    ) -> None:
        """A pressure on plan, times `factors` for each level. Loads that combine alike share their cases."""
        key = rules, tuple(round(factor, 9) for factor in factors), patterned, senses
        if key not in self._shared:
            cases = self.case_names(rules.name, PATTERNS if patterned else 1)
            parts = np.vstack([sense * np.eye(len(cases)) for sense in senses])
            rows = {level: factor * parts for level, factor in zip(LEVELS, factors, strict=True)}
            self.actions.append(Further(rules, cases, rows, cases[:1], alternatives=False, patterned=patterned))
            self._shared[key] = cases[0]
        self.spreads[body].append((self._shared[key], region, pressure))


def by_level(on_beams: Array, on_supports: Array) -> dict[Level, Array]:
    return {"slab": on_beams, "secondary": on_beams, "main": on_beams, "support": on_supports}


def label(case: str) -> str:
    return case.partition("#")[0]
