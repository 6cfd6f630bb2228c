"""The cases that the frame is solved for, and their loads."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely
from scipy import sparse

from ifc_loads_geometry.planar import Array
from ifc_loads_geometry.structure import Duty
from ifc_loads_geometry.tolerances import NOISE

from .._loads.gb50009.wind_main import WindForces
from .channels import CLADDING, FLOOR_LIVE, WINDS, Channels
from .frame_model import FrameModel
from .further.records import FurtherLoads
from .solver import Loads
from .spans import PATTERNS, Span, patterns
from .takedown import Takedown

LIVE = tuple(f"live {number}" for number in range(PATTERNS))
_DOWN = np.array([0.0, 0.0, -1.0])


class _Rows:
    """Point loads. Each acts in a few of the many cases, so only those are kept."""

    def __init__(self) -> None:
        self._count, self._places, self._entries = 0, list[tuple[Array, ...]](), list[tuple[Array, ...]]()

    def add(self, elements: Array, positions: Array, directions: Array, amounts: Array) -> None:
        loads, cases = np.nonzero(amounts)
        self._places.append((elements, positions, directions))
        self._entries.append((amounts[loads, cases], (loads + self._count).astype(np.int32), cases.astype(np.int32)))
        self._count += len(elements)

    def joined(self, width: int) -> tuple[Array, Array, Array, sparse.csr_matrix]:
        elements, positions, directions = (np.concatenate(column) for column in zip(*self._places, strict=True))
        values, loads, cases = (np.concatenate(column) for column in zip(*self._entries, strict=True))
        return elements, positions, directions, sparse.csr_matrix((values, (loads, cases)), (self._count, width))


def case_names(channels: Channels) -> list[str]:
    further = (name for action in channels.further for name in action.cases if name not in WINDS)
    return ["dead", *LIVE, "terrace", "roof live", *channels.snow, *WINDS, *CLADDING, *further]


def frame_loads(
    model: FrameModel, spans: Sequence[Span], takedown: Takedown, wind: WindForces, axis: Array, further: FurtherLoads
) -> Loads:
    """A member takes what the takedown brings it from outside the frame; between members, the frame decides."""
    assert model.frame
    channels, cases = takedown.channels, case_names(takedown.channels)
    patterned = {cases.index(action.cases[0]): action.channels for action in further.actions if action.patterned}
    patterned[cases.index(LIVE[0])] = FLOOR_LIVE
    plain = [number for number, name in enumerate(cases) if name in channels and number not in patterned]
    uniform = np.zeros((len(model.frame.connects), 3, len(cases)))
    pattern = np.zeros(len(uniform), dtype=int)
    for span, number in patterns(spans, axis).items():
        pattern[list(span.elements)] = number
    framed = np.zeros(len(model.paths.carriers) + 1, dtype=bool)  # the last is for loads that come from no carrier
    framed[list(model.members)] = True
    rows = _Rows()
    for index, stops in model.stops.items():
        member, elements = model.paths.carriers[index].member, np.array(model.elements[index])
        assert member
        marks = np.array([stop.station for stop in stops])
        uniform[elements, 2, 0] = -takedown.own_weight[index] / (marks[-1] - marks[0])
        loads = takedown.on(index)
        loads = loads[~framed[loads.sources] if index in model.members else loads.sources != index]
        place = np.interp(member.station(loads.points), marks, np.arange(len(marks)))
        which = np.minimum(place.astype(int), len(elements) - 1)
        amounts = np.zeros((len(place), len(cases)))
        amounts[:, plain] = loads.values[:, channels.of(cases[number] for number in plain)]
        for first, names in patterned.items():
            amounts[np.arange(len(place)), first + pattern[elements[which]]] = channels.total(loads.values, names)
        rows.add(elements[which], place - which, np.tile(_DOWN, (len(place), 1)), amounts)
    for push in _pushes(model, further, cases):
        rows.add(*push)
    nodal = np.zeros((len(model.frame.nodes), 6, len(cases)))
    winds = [cases.index(name) for name in (*WINDS, *further.winds)]
    wind = replace(
        wind, forces=np.concatenate([wind.forces, *(own[:, None] for own in further.winds.values())], axis=1)
    )
    loose = _onto_floors(model, wind, nodal, winds)
    which, elements, positions, shares = _onto_members(model, wind.points[loose], wind.on_roof[loose])
    for way in (0, 1):
        amounts = np.zeros((len(elements), len(cases)))
        amounts[:, winds] = wind.forces[loose][which, :, way] * shares[:, None]
        rows.add(elements, positions, np.tile(np.eye(3)[way], (len(elements), 1)), amounts)
    elements, positions, directions, sizes = rows.joined(len(cases))
    # Just inside the ends, so that a load at a joint belongs to one element.
    return Loads(
        nodal,
        uniform,
        elements,
        np.clip(positions, 1e-6, 1 - 1e-6),
        directions,
        sizes,
        *_expansion(model, further, cases),
    )


def _pushes(model: FrameModel, further: FurtherLoads, cases: list[str]) -> Iterator[tuple[Array, Array, Array, Array]]:
    for case, index, station, force in further.pushes:
        marks, elements = [stop.station for stop in model.stops[index]], model.elements[index]
        place = float(np.interp(station, marks, np.arange(len(marks))))
        which = min(int(place), len(elements) - 1)
        yield (
            np.array([elements[which]]),
            np.array([place - which]),
            force[None],
            np.eye(1, len(cases), cases.index(case)),
        )


def _expansion(model: FrameModel, further: FurtherLoads, cases: list[str]) -> tuple[Array | None, Array | None]:
    """The free strain of each element, and the spread of each rigid floor, which nothing is stiff enough to hold."""
    assert model.frame
    if not further.strains:
        return None, None
    nodes = model.frame.nodes
    strains, offsets = np.zeros((len(model.frame.connects), len(cases))), np.zeros((len(nodes), 6, len(cases)))
    for case, own in further.strains.items():
        for index, strain in own.items():
            strains[model.elements.get(index, []), cases.index(case)] = strain
        for number, within in model.nodes_by_floor().items():
            strain = max((own.get(deck, 0.0) for deck in model.floors[number].decks), key=abs)
            offsets[within, :2, cases.index(case)] = strain * (nodes[within, :2] - nodes[within, :2].mean(axis=0))
    return strains, offsets


def _onto_floors(model: FrameModel, wind: WindForces, nodal: Array, cases: list[int]) -> Array:
    """Adds the forces of storeys that have a rigid floor, and returns which are left."""
    assert model.frame
    loose, spots = np.ones(len(wind.points), dtype=bool), shapely.points(wind.points[:, :2])
    for number, floor in enumerate(model.floors):
        own = loose & (np.abs(wind.levels - floor.level) < 1.0)
        own[own] = shapely.dwithin(floor.plan, spots[own], 3.0)
        loose &= ~own
        if number in model.floor_nodes:
            node = model.floor_nodes[number][0]
            forces, arms = wind.forces[own], (wind.points[own, :2] - model.frame.nodes[node, :2])[:, None]
            nodal[node, 0, cases] += forces[:, :, 0].sum(axis=0)
            nodal[node, 1, cases] += forces[:, :, 1].sum(axis=0)
            nodal[node, 5, cases] += (arms[..., 0] * forces[..., 1] - arms[..., 1] * forces[..., 0]).sum(axis=0)
    return loose


def _onto_members(model: FrameModel, points: Array, on_roof: Array) -> tuple[Array, Array, Array, Array]:
    """Wind on a wall goes to the nearest column, unless a bearing wall is nearer; on a roof, to any member.

    Returns the point, the element, the position along it and the share of each load. Equally near ones share.
    """
    assert model.frame
    carriers, found = model.paths.carriers, [(np.empty(0, int), np.empty(0, int), np.empty(0), np.empty(0))]
    owned = [(element, carriers[index].duty) for index in sorted(model.members) for element in model.elements[index]]
    if not owned or not len(points):
        return found[0]
    to_wall = np.full(len(points), 1e5)
    for wall in (carrier for carrier in carriers if carrier.duty is Duty.WALL and carrier.bearing):
        beside = (
            (points[:, 2] > wall.body.bottom - 0.5 + NOISE) & (points[:, 2] < wall.body.top + 1.5 - NOISE) & ~on_roof
        )
        to_wall[beside] = np.minimum(
            to_wall[beside], shapely.distance(wall.plan, shapely.points(points[beside, :2])) + 0.5
        )
    elements = np.array([element for element, _ in owned])
    unfit = np.array([[duty is not Duty.COLUMN, duty is Duty.BRACE] for _, duty in owned]).T
    starts, runs = model.frame.ends[elements, 0], np.diff(model.frame.ends[elements], axis=1)[:, 0]
    for batch in np.array_split(np.arange(len(points)), len(points) * len(elements) // 1_000_000 + 1):
        offsets = points[batch, None] - starts
        along = np.clip((offsets * runs).sum(axis=2) / (runs**2).sum(axis=1), 0, 1)
        gaps = np.linalg.norm(offsets - along[:, :, None] * runs, axis=2) + 1e6 * unfit[on_roof[batch].astype(int)]
        nearest = (gaps < gaps.min(axis=1, keepdims=True) + 0.02) & (gaps < to_wall[batch, None] - NOISE)
        rows, columns = np.nonzero(nearest)
        found.append((batch[rows], elements[columns], along[rows, columns], 1 / nearest.sum(axis=1)[rows]))
    which, elements, positions, shares = (np.concatenate(column) for column in zip(*found, strict=True))
    return which, elements, positions, shares
