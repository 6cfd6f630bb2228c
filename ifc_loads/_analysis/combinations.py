"""Combinations of cases. Instead of listing them all, each effect of interest picks the ones that make it largest."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Literal

import numpy as np
from scipy import sparse

from ifc_loads_geometry.planar import Array
from ifc_loads_tables import table

Situation = Literal["fundamental", "characteristic", "frequent", "quasi-permanent"]
_MANY = 100  # rows, such as the places of a crane, from which a sparse product is quicker


@dataclass(frozen=True, eq=False)
class Action:
    """Rows of weights on the cases: parts that may each be there or not, or else alternatives to choose one of."""

    rows: Array
    psi: tuple[float, float, float]
    alternatives: bool = False
    life_factor: float = 1.0  # γL
    factor: float | None = None  # γQ, where it is not the usual one
    family: str = ""  # actions of one family lead together
    tag: str = ""
    excludes: tuple[str, ...] = ()  # the tags of actions that it never meets

    @cached_property
    def _sparse(self) -> sparse.csr_matrix:
        return sparse.csr_matrix(self.rows)

    def leads_with(self, leader: "Action") -> bool:
        return self is leader or bool(self.family and self.family == leader.family)

    def worst(self, effects: Array) -> Array:
        """The weights that make each effect largest. What relieves it is left off."""
        each = effects @ self.rows.T if len(self.rows) < _MANY else (self._sparse @ effects.T).T
        if not self.alternatives:
            return (each > 1e-9) @ self.rows
        return self.rows[each.argmax(axis=1)] * (each.max(axis=1) > 1e-9)[:, None]


def life_factor(years: float) -> float:
    return table("gb50009/combinations", "working_life").interpolate("years", years, "factor")


def importance_factor(safety_class: int) -> float:
    return float(table("gb55001/combinations", "importance")["by_class"][safety_class - 1])


def combine(
    effects: Array,
    permanent: Array,
    actions: Sequence[Action],
    situation: Situation,
    rules: str,
    accident: Action | None = None,
) -> Array:
    """A row of factors on the cases for each combination, each action leading in turn. `effects` has such rows too.

    The accidental combination is the frequent one with an `accident` added.
    """
    factors = table(f"{rules.lower()}/combinations", "factors")
    partial = [(action.factor or factors["variable"]) * action.life_factor for action in actions]
    found: list[tuple[float, ...]] = []  # the factor on adverse permanent load, then that on each action
    for leader in actions:
        if situation == "fundamental":
            weights = [f * (1 if a.leads_with(leader) else a.psi[0]) for f, a in zip(partial, actions, strict=True)]
            found.append((factors["permanent"], *weights))
        elif situation == "characteristic":
            found.append((1, *(1 if a.leads_with(leader) else a.psi[0] for a in actions)))
        else:
            frequent = situation == "frequent"
            found.append((1, *(a.psi[1 if frequent and a.leads_with(leader) else 2] for a in actions)))
    if situation == "fundamental" and "permanent_governing" in factors.data:
        weights = [factor * action.psi[0] for factor, action in zip(partial, actions, strict=True)]
        found.append((factors["permanent_governing"], *weights))
    sets = np.array(list(dict.fromkeys(found)), dtype=float)
    sets[:, 0] -= 1  # all permanent load is there once, and the adverse part takes the rest of its factor
    parts = np.array([(effects @ permanent.T > 0) @ permanent, *(action.worst(effects) for action in actions)])
    always = permanent.sum(axis=0) + (accident.worst(effects) if accident else 0.0)
    # Each row once. Most effects pick alike, so the rows are told apart by their sums before any is built.
    keys = _unrelated(effects.shape[1])
    first = np.unique((sets @ (parts @ keys) + always @ keys).round(7), return_index=True)[1]
    which, effect = np.divmod(first, len(effects))
    rows = np.einsum("ra,arc->rc", sets[which], parts[:, effect]) + (always[effect] if accident else always)
    return rows.round(9)


@cache
def _unrelated(count: int) -> Array:
    """Weights under which different rows have different sums."""
    return np.sqrt(np.arange(2, count + 2) * np.pi)
