"""The further actions as weights on all of a building's cases, and which actions can act together."""

from collections.abc import Mapping, Sequence
from functools import cache

import numpy as np

from ifc_loads_geometry.planar import Array

from .._analysis.combinations import Action
from .._analysis.further.records import Further, Level


class Acting:
    def __init__(self, further: Sequence[Further], cases: Sequence[str], life: float) -> None:
        self._further, self._life, self._count = further, life, len(cases)
        place = {name: number for number, name in enumerate(cases)}
        self._columns = {one: [place[name] for name in one.cases] for one in further}
        self._known: dict[tuple[Further, Level], Action] = {}

    def action(self, one: Further, level: Level) -> Action:
        if (one, level) not in self._known:
            rules, rows = one.rules, np.zeros((len(one.rows[level]), self._count))
            rows[:, self._columns[one]] = one.rows[level]
            life = self._life if rules.ages else 1.0
            self._known[one, level] = Action(
                rows,
                rules.psi or (1, 1, 1),
                one.alternatives,
                life,
                rules.factor,
                rules.family,
                rules.tag,
                rules.excludes,
            )
        return self._known[one, level]

    def of(self, nature: str, level: Level, effects: Array | None = None) -> list[Action]:
        """Given `effects`, only those that have any."""
        return [
            self.action(one, level)
            for one in self._further
            if one.rules.nature == nature and (effects is None or np.abs(effects[:, self._columns[one]]).max() > 1e-9)
        ]


def compatible(actions: Sequence[Action]) -> list[list[Action]]:
    """The largest sets in which no action excludes another."""
    excluded: dict[str, set[str]] = {}
    for action in actions:
        excluded.setdefault(action.tag, set()).update(action.excludes)
    sets = _largest_sets(tuple(excluded), _pairs(excluded))
    return [[action for action in actions if action.tag in own] for own in sets]


def _pairs(excluded: Mapping[str, set[str]]) -> tuple[tuple[str, str], ...]:
    return tuple((tag, other) for tag, others in excluded.items() for other in sorted(others) if other in excluded)


@cache
def _largest_sets(tags: tuple[str, ...], pairs: tuple[tuple[str, str], ...]) -> list[frozenset[str]]:
    sets = [frozenset(tags)]
    for first, second in pairs:
        split = (
            part for own in sets for part in ([own - {second}, own - {first}] if {first, second} <= own else [own])
        )
        unique = list(dict.fromkeys(split))
        sets = [own for own in unique if not any(own < other for other in unique)]
    return sets
