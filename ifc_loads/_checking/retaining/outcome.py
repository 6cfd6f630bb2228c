"""One section of a wall while it is being checked."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from math import radians

import numpy as np
import shapely

from ifc_loads_checks import Check
from ifc_loads_checks.gb50330.rules import Demand, step
from ifc_loads_geometry.planar import Array
from ifc_loads_geometry.retaining import Wall, WallPart
from ifc_loads_tables import Traced

from ..._loads.context import Context
from ..._loads.gb50330.diagram import Diagram
from ..._loads.gb50330.fill import Fill
from ..._loads.gb50330.placing import Placed
from ..._loads.gb50330.thrust import Setting, design_thrust
from ..._result import DeadLoad, SlipLine
from ..modelled import BarIndex


@dataclass(frozen=True)
class Given:
    """What all the sections of a wall share."""

    context: Context
    wall: Wall
    dead: dict[int, DeadLoad]
    bars: BarIndex


@dataclass(frozen=True, eq=False)
class Push:
    """The earth and the water on one back. `water` is by strip, as the diagram's forces are."""

    diagram: Diagram
    water: Array

    @property
    def outward(self) -> Array:
        return self.diagram.outward + self.water

    @property
    def levels(self) -> Array:
        return self.diagram.points[:, 1]

    @property
    def pressures(self) -> Array:
        return self.outward * len(self.water) / self.diagram.height

    def about(self, z: float) -> tuple[float, float]:
        """The moment and the shear of what lies above a level."""
        above = self.outward * (self.levels > z)
        return float(above @ (self.levels - z)), float(above.sum())


@dataclass(eq=False)
class Outcome:
    """`checks` go by the part that they speak of."""

    given: Given
    placed: Placed
    demand: Demand
    form: str
    anchors: tuple[bool, bool] | None = None
    checks: dict[WallPart, list[Check]] = field(default_factory=lambda: defaultdict(list))
    forces: dict[WallPart, tuple[float, float]] = field(default_factory=dict)  # the design moment and shear
    steps: list[Traced] = field(default_factory=list)
    shown: Push | None = None
    factors: tuple[float | None, float | None] = (None, None)
    slips: list[SlipLine] = field(default_factory=list)
    row_forces: dict[bool, list[float]] = field(default_factory=dict)  # per metre, without and with an earthquake

    def push(self, fill: Fill, is_seismic: bool) -> Push:
        context, placed = self.given.context, self.placed
        soil, near = context.settings.soil, placed.building if context.settings.retaining.important_buildings else None
        setting = Setting(
            soil.rock_class,
            soil.at_rest,
            None if near is None else near / placed.height,
            self.anchors,
            self.form == "pile-and-plank wall",
        )
        rho = radians(self.demand.quake("wet" if fill.is_wet else "dry")) * is_seismic
        diagram = design_thrust(fill, setting, rho)
        before = fill.ground.pore_pressure(np.array(placed.front), diagram.points[:, 1]) * (not fill.combined)
        return Push(diagram, (fill.pore_pressures - before) * np.diff(fill.depths))

    def push_on_stem(self, foot: float, is_seismic: bool) -> Push:
        """On an upright, smooth back from the crest down to a level."""
        crest = self.placed.crest
        fill = self.placed.fill(self.given.context, crest, np.array([crest[0], foot]), False)
        return self.push(replace(fill, at_rock=False), is_seismic)

    def weights(self, above: float = -1e5) -> Iterator[tuple[float, Array]]:
        """Of what each body in the section has above a level, with its centre. Overlaps count once."""
        free = shapely.box(-1e4, above, 1e4, 1e5)
        for body, piece in self.placed.cut.pieces.items():
            dead, own = self.given.dead.get(body.id), piece.intersection(free)
            free = free.difference(piece)
            if dead and dead.volume and own.area:
                yield own.area * dead.self_weight / dead.volume, np.array(own.centroid.coords[0])

    def show(self, push: Push) -> None:
        self.shown = push
        self.steps += push.diagram.steps
        if push.water.any():
            self.steps.append(step("Ew", push.water.sum(), "kN/m", "6.2.6", "Σγw·hw·Δh"))
