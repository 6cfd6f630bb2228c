"""Carries every load down to the ground by simple statics, and says what does not get there."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from scipy import sparse
from scipy.sparse.linalg import splu

from ifc_loads_geometry import Body, Building, Form
from ifc_loads_geometry.cores import shared_out
from ifc_loads_geometry.memo import remembered
from ifc_loads_geometry.nearness import near_bodies
from ifc_loads_geometry.planar import Array, Region, across, extent, groups, labels, main_axis
from ifc_loads_geometry.structure import GROUND, Duty, LoadPaths, Panel
from ifc_loads_geometry.structure.carriers import spaced
from ifc_loads_geometry.tolerances import NOISE
from ifc_loads_geometry.wrapping import casings

from .._result import DeadLoad
from .channels import Channels
from .surface_loads import SurfaceLoads

_NOWHERE = -2
_DECKS_FOR_A_CORE = 4
_FARTHEST_SUPPORT = 15.0  # m; no slab spans twice this
_TOUCH, _HUNG = 0.35 + NOISE, 1.5 + NOISE  # m; ceilings hang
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
        self._load_carriers(shared)
        self._load_riders(building)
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
        laid = shared_out(lambda some: [self._lay_out(index) for index in some], decks, _DECKS_FOR_A_CORE)
        layouts = dict(zip(decks, laid, strict=True))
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
                cells, centres = _tiles(body)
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
            owners = np.where(reach > _FARTHEST_SUPPORT * 2 / 3, _NOWHERE, index)
            self.stranded_ids |= {body.id} if (owners == _NOWHERE).any() else set()
        self.on_cells[index] = np.split(values, np.cumsum([len(panel.cells) for panel in panels]))[:-1]
        self._add(owners, points, values + self._spread(weight, shapely.area(cells)), index)

    def _load_riders(self, building: Building) -> None:
        """Each part of what carries nothing goes to the nearest carrier that it touches, alone or through others."""
        carriers = self.paths.carriers
        riders = sorted(set(building.bodies) - {carrier.body for carrier in carriers}, key=lambda body: body.id)
        bodies = [*riders, *(carrier.body for carrier in carriers)]
        wrapped = casings([body for body in bodies if body.form is Form.BAR and body.sizes[0] > 1])
        first, second = near_bodies(bodies, _TOUCH, _HUNG)
        bottoms, tops = np.array([[body.bottom, body.top] for body in bodies]).T
        hung = np.array([_HUNG if body in building.layers.finishes else _TOUCH for body in bodies])
        touch = (
            (first < len(riders))
            & (bottoms[first] < tops[second] + _TOUCH)
            & (bottoms[second] < tops[first] + hung[first])
        )
        first, second = first[touch], second[touch]
        among = second < len(riders)
        cluster = labels(len(riders), first[among], second[among])
        direct, through = defaultdict(set), defaultdict(set)
        for rider, carrier in zip(first[~among], second[~among] - len(riders), strict=True):
            if len(self.paths.ports[carrier]):
                direct[rider].add(int(carrier))
                through[cluster[rider]].add(int(carrier))
        for number, body in enumerate(riders):
            inside = (
                sum(bar.mesh.volume for bar in wrapped.get(body, ())) / body.mesh.volume if body.mesh.volume else 0.0
            )
            solid = body.mesh.volume > 0.5 * np.prod(body.sizes)  # a hollow casing has no volume to share
            cells, points = _tiles(body)
            values = self._spread(self._weight(body, min(inside, 1.0) * solid), shapely.area(cells) + 1e-9)
            if self._surfaces.has_any(body):
                values += self._surfaces.over(body, cells)
            options = sorted(direct[number] or through[cluster[number]])
            if values.any():
                self.stranded_ids |= set() if options else {body.id}
                self._add(self._nearest(points, options) if options else _NOWHERE, points, values, -1)

    def _nearest(self, points: Array, options: Sequence[int]) -> Array:
        spots, distances = shapely.points(points[:, :2]), []
        for index in options:
            carrier = self.paths.carriers[index]
            rise = np.maximum(np.maximum(carrier.body.bottom - points[:, 2], points[:, 2] - carrier.body.top), 0)
            distances.append(
                np.hypot(shapely.distance(carrier.plan, spots), rise) + 0.01 * (carrier.duty is not Duty.DECK)
            )
        return np.array(options)[np.argmin(np.round(distances, 3), axis=0)]


def _cells(deck: Body, panels: Sequence[Panel]) -> Array:
    return np.concatenate([panel.cells for panel in panels]) if panels else np.array([deck.plan], dtype=object)


def _tiles(body: Body) -> tuple[Array, Array]:
    """Its plan in pieces about a metre across, and their centres at its foot."""
    if body.sizes[0] < 1.5 or body.hull.length < 3:
        return np.array([body.hull], dtype=object), np.array([[*body.hull.centroid.coords[0], body.bottom]])
    cells = _squares(body.hull, body.plan)
    return cells, np.column_stack([shapely.get_coordinates(shapely.centroid(cells)), np.full(len(cells), body.bottom)])


@remembered
def _squares(hull: Region, plan: Region) -> Array:
    axis = main_axis(hull)
    limits = [extent(hull, direction) for direction in (axis, across(axis))]
    along, sideways = (np.linspace(low, high, int(np.ceil(high - low - 1e-3) or 1) + 1) for low, high in limits)
    boxes = shapely.box(along[:-1, None], sideways[:-1], along[1:, None], sideways[1:]).ravel()
    cells = shapely.intersection(shapely.transform(boxes, lambda points: points @ [axis, across(axis)]), plan)
    return cells[shapely.area(cells) > 1e-9]
