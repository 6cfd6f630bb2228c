"""Carries every load down to the ground by simple statics, and says what does not get there."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np
import shapely
from scipy import sparse
from scipy.sparse.linalg import splu

from ifc_loads_geometry import Body, Building
from ifc_loads_geometry.cores import aside, shared_out
from ifc_loads_geometry.planar import Array, groups
from ifc_loads_geometry.structure import GROUND, Duty, LoadPaths, Panel
from ifc_loads_geometry.structure.carriers import spaced
from ifc_loads_geometry.tolerances import NOISE

from .._result import DeadLoad
from .channels import Channels
from .riders import NOWHERE, rider_loads, tiles
from .surface_loads import SurfaceLoads

_DECKS_FOR_A_CORE, _RIDERS_FOR_A_CORE = 3, 40
_FARTHEST_SUPPORT = 15.0  # m; no slab spans twice this
_CHANNELS_AT_ONCE = 8  # the solver copies what it is given twice


@dataclass(frozen=True, eq=False)
class PointLoads:
    """Loads at points on carriers. `source` is the carrier that each comes from, or -1 for any other element."""

    carriers: Array
    points: Array
    values: Array
    sources: Array

    def __getitem__(self, which: Array) -> "PointLoads":
        return PointLoads(self.carriers[which], self.points[which], self.values[which], self.sources[which])


class Takedown:
    def __init__(
        self,
        building: Building,
        paths: LoadPaths,
        channels: Channels,
        dead: Mapping[int, DeadLoad],
        surfaces: SurfaceLoads,
        shared: Mapping[int, float],
        points: Sequence[tuple[str, int, Array, float]] = (),
    ) -> None:
        """`shared` is the part of each carrier that is weighed with another.

        `points` are further loads: the channel, the carrier, the place and the amount of each.
        """
        self.paths, self.channels, self._dead, self._surfaces = paths, channels, dead, surfaces
        self.panels: dict[int, list[Panel]] = {}
        self.on_cells: dict[int, list[Array]] = {}  # the surface loads on the cells of each panel
        self.own_weight: dict[int, float] = {}
        self.stranded_ids: set[int] = set()
        self._rows: list[tuple[Array, Array, Array, Array]] = []
        riders = partial(rider_loads, building, paths, surfaces, self._spread, self._weight)
        with aside(riders, len(building.bodies) - len(paths.carriers) > _RIDERS_FOR_A_CORE) as ridden:
            self._load_carriers(shared)
            rows, stranded = ridden()
        for row in rows:
            self._add(*row, -1)
        self.stranded_ids |= stranded
        for channel, index, point, amount in points:
            self._add(index, point[None], amount * np.eye(1, len(channels), channels[channel]), -1)
        empty = np.empty(0, int), np.empty((0, 3)), np.empty((0, len(channels))), np.empty(0, int)
        direct = PointLoads(*(np.concatenate(column) for column in zip(empty, *self._rows, strict=True)))
        self._rows.clear()
        has_path = np.array([len(ports) > 0 for ports in paths.ports] + [False, False])[direct.carriers]
        self.flows = paths.shares(direct.carriers, direct.points) @ direct.values
        if len(self.flows):
            factor = splu((sparse.identity(len(paths.owners)) - paths.transfer).tocsc())
            for first in range(0, len(channels), _CHANNELS_AT_ONCE):
                some = slice(first, first + _CHANNELS_AT_ONCE)
                self.flows[:, some] = factor.solve(self.flows[:, some])
        self.applied, self.stranded = direct.values.sum(axis=0), direct.values[~has_path].sum(axis=0)
        self.supported = self.flows[paths.targets == GROUND].sum(axis=0)
        self.stranded_ids |= {c.body.id for c, ports in zip(paths.carriers, paths.ports, strict=True) if not len(ports)}
        self._direct, self._passed = direct, PointLoads(paths.targets, paths.points, self.flows, paths.owners)
        self._by_carrier = {int(direct.carriers[group[0]]): group for group in groups(direct.carriers)}

    def on(self, index: int) -> PointLoads:
        """All that a carrier takes: its own loads (whose source is itself) and what rests on it."""
        direct = self._direct[self._by_carrier.get(index, np.empty(0, int))]
        passed = self._passed[self.paths.ports_onto(index)]
        return PointLoads(*map(np.concatenate, zip(vars(direct).values(), vars(passed).values(), strict=True)))

    def _add(self, carriers: Array | int, points: Array, values: Array, source: int) -> None:
        self._rows.append((np.broadcast_to(carriers, len(points)), points, values, np.full(len(points), source)))

    def _weight(self, body: Body, shared: float = 0.0) -> float:
        dead = self._dead.get(body.id)
        return dead.self_weight * (1 - shared) + dead.finish_weight if dead else 0.0

    def _spread(self, weight: float, shares: Array) -> Array:
        values = np.zeros((len(shares), len(self.channels)))
        values[:, self.channels["dead"]] = weight * shares / shares.sum()
        return values

    def _load_carriers(self, shared: Mapping[int, float]) -> None:
        paths = self.paths
        decks = [index for index, carrier in enumerate(paths.carriers) if carrier.duty is Duty.DECK]
        decks.sort(key=lambda index: -len(paths.ports[index]))  # so that each core gets as much to do
        layouts = dict(zip(decks, shared_out(self._lay_out, decks, _DECKS_FOR_A_CORE), strict=True))
        for index, carrier in enumerate(paths.carriers):
            body = carrier.body
            self.own_weight[index] = weight = self._weight(body, shared.get(index, 0.0))
            if carrier.duty is Duty.DECK:
                self._load_deck(index, weight, *layouts.pop(index))
                continue
            if carrier.member:
                points = carrier.member.point((np.arange(8) + 0.5) / 8 * carrier.member.length)
                self._add(index, points, self._spread(weight, np.ones(8)), index)
            else:
                plan = (
                    spaced(carrier.spine, 0.3)
                    if carrier.duty is Duty.WALL
                    else shapely.get_coordinates(body.hull.centroid)
                )
                (low, high), lifts = carrier.levels(plan), int(np.ceil(body.height / 4 - NOISE)) or 1
                points = np.vstack(
                    [np.column_stack([plan, low + (high - low) * (lift + 0.1) / lifts]) for lift in range(lifts)]
                )
                self._add(index, points, self._spread(weight, np.tile(high - low + 1e-6, lifts)), index)
            if self._surfaces.has_any(body):
                cells, centres = tiles(body)
                self._add(index, centres, self._surfaces.over(body, cells), -1)

    def _lay_out(self, index: int) -> tuple[list[Panel], Array]:
        """A deck's panels, and the surface loads on their cells."""
        body, panels = self.paths.carriers[index].body, self.paths.panels(index)
        return panels, self._surfaces.over(body, _cells(body, panels))

    def _load_deck(self, index: int, weight: float, panels: list[Panel], values: Array) -> None:
        paths, body = self.paths, self.paths.carriers[index].body
        self.panels[index] = panels
        cells, points = _cells(body, panels), np.array([[*body.hull.centroid.coords[0], body.bottom]])
        owners = np.array([index])
        if panels:
            points = paths.points[paths.ports[index][np.concatenate([panel.points for panel in panels])]]
            reach = shapely.distance(shapely.centroid(cells), shapely.points(points[:, :2]))
            owners = np.where(reach > _FARTHEST_SUPPORT * 2 / 3, NOWHERE, index)
            self.stranded_ids |= {body.id} if (owners == NOWHERE).any() else set()
        self.on_cells[index] = np.split(values, np.cumsum([len(panel.cells) for panel in panels]))[:-1]
        self._add(owners, points, values + self._spread(weight, shapely.area(cells)), index)


def _cells(deck: Body, panels: Sequence[Panel]) -> Array:
    return np.concatenate([panel.cells for panel in panels]) if panels else np.array([deck.plan], dtype=object)
