"""Gathers what the stages of checking find of each element."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from ifc_loads_checks import Check
from ifc_loads_tables import Traced

from .._result import Point


@dataclass
class Entry:
    """`design` is the axial force, the moment and the shear."""

    checks: list[Check] = field(default_factory=list)
    steps: list[Traced] = field(default_factory=list)
    dead: float = 0.0
    section: str | None = None
    axis: tuple[Point, ...] = ()
    supports: set[int] = field(default_factory=set)
    design: list[float | None] = field(default_factory=lambda: [None, None, None])

    def carries(self, *forces: Iterable[float] | None) -> None:
        for n, values in enumerate(forces):
            if values is not None:
                self.design[n] = float(np.abs(np.array(list(values))).max(initial=self.design[n] or 0.0))


Sheet = defaultdict[int, Entry]
