"""The quantities that flow down through a building, side by side in one vector."""

from collections.abc import Iterable, Sequence

import numpy as np

from ifc_loads_geometry.planar import Array

from .._loads.directions import DIRECTIONS

FLOOR_LIVE = ("live residential", "live other", "live garage")  # by the row that reduces them
PSI = ("ψc·live", "ψf·live", "ψq·live")  # of floors and terraces, so that mixed uses keep their own factors
CLADDING = ("uplift", "uplift reduced", "downdraught")  # for 1 m², for 25 m², and pressure
WINDS = tuple(f"wind {direction}" for direction in DIRECTIONS)


class Channels:
    """Loads are downward in kN, and areas in m². `levels` are those of the floors, for counting storeys."""

    def __init__(self, snow_cases: Iterable[str], levels: Sequence[float]) -> None:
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
        )
        self._index = {name: index for index, name in enumerate(names)}

    def __len__(self) -> int:
        return len(self._index)

    def __getitem__(self, name: str) -> int:
        return self._index[name]

    def of(self, names: Iterable[str]) -> list[int]:
        return [self._index[name] for name in names]

    def storey_at(self, level: float) -> int:
        return self[self.storeys[int(np.argmin(np.abs(self.levels - level)))]]

    def total(self, values: Array, names: Iterable[str]) -> Array:
        return values[..., self.of(names)].sum(axis=-1)
