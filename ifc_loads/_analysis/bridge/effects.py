"""The effects of each action on a set of responses, and their combinations by JTG D60 4.1."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ifc_loads_geometry.planar import Array

from ..._loads.jtgd60.clauses import rule

_SIDES = np.array([-1.0, 1.0])


@dataclass(frozen=True, eq=False)
class Effects:
    """Permanent effects have the shape of the responses. Ranges add a last axis, for the least and the greatest."""

    structure: Array
    surfacing: Array  # and all else that is laid on the structure
    allowance: Array  # for what the model lacks, so it never relieves
    secondary: Array
    settlement: Array  # a range
    traffic: Array  # a range, without impact
    impact: Array  # μ for each end of that range
    others: Mapping[str, Array] = field(default_factory=dict)  # ranges

    def __getitem__(self, index: Any) -> "Effects":
        arrays = {name: value[index] for name, value in vars(self).items() if name != "others"}
        return Effects(**arrays, others={name: value[index] for name, value in self.others.items()})

    def plus(self, **ranges: Array) -> "Effects":
        return replace(self, others={**self.others, **ranges})

    @property
    def dead(self) -> Array:
        return self.structure + self.surfacing + self.allowance

    def _permanent(self, unfavourable: float = 1.0, settlement: float = 1.0, secondary: bool = True) -> Array:
        def factored(effect: Array, relieving: float = 1.0) -> Array:
            return np.where(effect[..., None] * _SIDES > 0, unfavourable, relieving) * effect[..., None]

        weight = factored(self.structure + self.surfacing) + factored(self.allowance, 0.0)
        return weight + factored(self.secondary) * secondary + settlement * self.settlement

    def ultimate(self, importance: float) -> Array:
        """Traffic leads, unless another action has the greater effect."""
        row = rule("combinations")
        variable = np.array([self.traffic * (1 + self.impact), *self.others.values()])
        leading = _SIDES * (variable * _SIDES).max(axis=0)
        total = row["variable"] * (leading + row["companion"] * (variable.sum(axis=0) - leading))
        return importance * (self._permanent(row["permanent"][0], row["settlement"]) + total)

    def _accompanying(self, without: tuple[str, ...] = ()) -> Array:
        factors = rule("combinations")["lasting"]
        ranges = (factors.get(name, 1.0) * one for name, one in self.others.items() if name not in without)
        return sum(ranges, np.zeros_like(self.traffic))

    def frequent(self, secondary: bool = True) -> Array:
        factor = rule("combinations")["frequent"]["traffic"]
        return self._permanent(secondary=secondary) + factor * self.traffic + self._accompanying()

    def lasting(self, secondary: bool = True) -> Array:
        """Of the direct actions alone, as JTG 3362 6.3 and 6.4 take it."""
        factor, direct = rule("combinations")["lasting"]["traffic"], self._accompanying(("gradient", "temperature"))
        return self._permanent(settlement=0, secondary=secondary) + factor * self.traffic + direct

    def characteristic(self, secondary: bool = True) -> Array:
        return self._permanent(secondary=secondary) + self.variable

    @property
    def variable(self) -> Array:
        return sum(self.others.values(), self.traffic * (1 + self.impact))


def as_range(*cases: Array) -> Array:
    """Of cases that exclude each other, and that may all be absent."""
    return np.stack([np.minimum(np.min(cases, axis=0), 0), np.maximum(np.max(cases, axis=0), 0)], axis=-1)


@dataclass(frozen=True, eq=False)
class Combined:
    """Every combination of every response of a unit, each as (response, range)."""

    ultimate: Array
    frequent: Array
    lasting: Array
    characteristic: Array

    @classmethod
    def of(cls, effects: Effects, importance: float) -> "Combined":
        """Service values leave out the secondary moments, which the clauses count with the prestress."""
        return cls(
            effects.ultimate(importance), effects.frequent(False), effects.lasting(False), effects.characteristic(False)
        )

    def worst(self, rows: Array, side: int) -> int:
        """Of these responses, the one with the worst design value at one end of its range."""
        return int(rows[np.argmax(self.ultimate[rows, side] * _SIDES[side])])
