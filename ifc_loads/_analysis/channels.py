"""The quantities that flow down through a building, side by side in one vector."""

from collections.abc import Iterable, Sequence

import numpy as np

from ifc_loads_geometry.planar import Array

from .._loads.directions import DIRECTIONS
from .further.records import Further

FLOOR_LIVE = ("live residential", "live other", "live garage")  # by the row that reduces them
PSI = ("ψc·live", "ψf·live", "ψq·live")  # of floors and terraces, so that mixed uses keep their own factors
CLADDING = ("uplift", "uplift reduced", "downdraught")  # for 1 m², for 25 m², and pressure
WINDS = tuple(f"wind {direction}" for direction in DIRECTIONS)


class Channels:
    """Loads are downward in kN, and areas in m². `levels` are those of the floors, for counting storeys."""

    def __init__(self, snow_cases: Iterable[str], levels: Sequence[float], further: Sequence[Further] = ()) -> None:
        self.further = further
        self.snow = tuple(f"snow {name}" for name in dict.fromkeys(("uniform", *snow_cases)))
        self.levels = np.array(levels)
        self.storeys = tuple(f"floor {number}" for number in range(len(levels)))
        names = (
            "area",
            "dead",
            *FLOOR_LIVE,
            "terrace",
            *PSI,
            "roof live",
            *self.snow,
            *WINDS,
            *CLADDING,
            *self.storeys,
            *(name for action in further for name in action.channels),
        )
        self._index = {name: index for index, name in enumerate(names)}

    def __len__(self) -> int:
        return len(self._index)

    def __contains__(self, name: str) -> bool:
        return name in self._index

    def __getitem__(self, name: str) -> int:
        return self._index[name]

    def of(self, names: Iterable[str]) -> list[int]:
        return [self._index[name] for name in names]

    def storey_at(self, level: float) -> int:
        return self[self.storeys[int(np.argmin(np.abs(self.levels - level)))]]

    def carried(self, values: Array, applied: Array | None = None) -> dict[str, float]:
        """The further gravity cases in a row of channels. Given all that is `applied`, a moving load has one place."""
        found: dict[str, float] = {}
        for action in self.further:
            if case := action.rules.balance:
                own = self.of(action.channels)
                load = action.carried(values[own]) if applied is None else action.in_balance(values[own], applied[own])
                found[case] = found.get(case, 0.0) + load
        return found

    def total(self, values: Array, names: Iterable[str]) -> Array:
        return values[..., self.of(names)].sum(axis=-1)
