"""The stick model of a building: joints from its members' meetings, with rigid floors and walls for stiffness."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np
import shapely

from ifc_loads_geometry.planar import Array, labels
from ifc_loads_geometry.structure import GROUND, Carrier, Duty, LoadPaths

from .diaphragms import Elastic, floors_held_by, rigid_floors, wall_stiffness
from .elements import Frame

_SAME_JOINT = 0.35  # m along a member
_STIFF = 1e7  # kN·m per radian


@dataclass(eq=False)
class Stop:
    """A place on a member where something meets it. Neighbouring ones are merged."""

    station: float
    keys: list[int] = field(default_factory=list)
    meets: set[int] = field(default_factory=set)
    rests_on: set[int] = field(default_factory=set)
    node: int = -1
    floor: int | None = None
    hinged: bool = False


class FrameModel:
    def __init__(
        self, paths: LoadPaths, elastic: Mapping[int, Elastic], members: Collection[int], isolated: Collection[int] = ()
    ) -> None:
        """`isolated` members stand alone as simple spans."""
        self.paths, self._elastic, self.members = paths, elastic, set(members)
        self.floors = rigid_floors(paths, elastic)
        self.stops: dict[int, list[Stop]] = {}
        self.elements: dict[int, list[int]] = defaultdict(list)
        self.walls: list[int] = []
        self._nodes: list[Array] = []
        self._rows: list[tuple[tuple[int, int], Array, Array, list[float], tuple[bool, bool], float]] = []
        self._fixed: dict[int, set[int]] = defaultdict(set)
        self._floor_of: dict[int, int] = {}
        self._springs: list[tuple[int, Array, float]] = []
        self._join(sorted(self.members))
        self._add_walls()
        self.held = self._held_floors()
        for index in sorted(self.members):
            self._support(index)
            self._add_elements(index)
        for index in sorted(isolated):
            self._add_simple_span(index)
        self.floor_nodes = {n: np.array(nodes) for n, nodes in self.nodes_by_floor().items() if n not in self.held}
        self.frame = self._frame() if self._rows else None

    def _carrier(self, index: int) -> Carrier:
        return self.paths.carriers[index]

    def _node(self, point: Array) -> int:
        self._nodes.append(point)
        return len(self._nodes) - 1

    def _join(self, members: Sequence[int]) -> None:
        marks: dict[int, list[Stop]] = {index: [] for index in members}
        meetings = [found for found in self.paths.meetings if self.members.issuperset(found.members)]
        for key, found in enumerate(meetings):
            for own, other, station in zip(found.members, found.members[::-1], found.stations, strict=True):
                marks[own].append(Stop(station, [key], {other}, {other} if found.upper == own else set()))
        count = len(meetings)
        for index in members:
            self.stops[index] = self._merged(index, marks[index] + self._outside_stops(index))
            for stop in self.stops[index]:
                stop.keys.append(count)
                count += 1
        links = [(stop.keys[0], key) for stops in self.stops.values() for stop in stops for key in stop.keys]
        joint = labels(count, [a for a, _ in links], [b for _, b in links])
        known: dict[int, int] = {}
        # A joint sits on its column, or else on the member that is supported there.
        for index in sorted(members, key=lambda index: self._carrier(index).duty is not Duty.COLUMN):
            member = self._carrier(index).member
            assert member
            for stop in self.stops[index]:
                point = member.point(stop.station)
                stop.node = known.setdefault(joint[stop.keys[0]], len(self._nodes))
                if stop.node == len(self._nodes):
                    self._node(point)
                stop.floor = self._floor_at(point, member.section.depth)
                if stop.floor is not None:
                    self._floor_of.setdefault(stop.node, stop.floor)

    def _outside_stops(self, index: int) -> list[Stop]:
        """Its ends, its bearings on what is not in the frame, and for a column the slabs that it holds."""
        carrier, paths = self._carrier(index), self.paths
        assert carrier.member
        stops = [
            Stop(float(np.clip(station, 0, carrier.member.length)), rests_on={lower})
            for lower, points in paths.supports_of(index).items()
            if lower not in self.members
            for station in carrier.member.station(points)
        ]
        if carrier.duty is Duty.COLUMN:
            levels = [
                f.level
                for f in self.floors
                if f.plan.distance(carrier.plan) < 0.1 and carrier.body.bottom + 1 < f.level < carrier.body.top - 0.5
            ]
            stops += [Stop((level - 0.15 - carrier.member.start[2]) / carrier.member.axes[0, 2]) for level in levels]
        return stops

    def _merged(self, index: int, marks: list[Stop]) -> list[Stop]:
        carrier = self._carrier(index)
        assert carrier.member
        length = carrier.member.length
        reach = min(_SAME_JOINT * (2 if carrier.duty is Duty.COLUMN else 1), length / 2.5)
        clusters: list[list[Stop]] = []
        for mark in sorted(marks, key=lambda mark: mark.station):
            if clusters and mark.station < max(clusters[-1][0].station + reach, clusters[-1][-1].station + 0.03):
                clusters[-1].append(mark)
            else:
                clusters.append([mark])
        stops = []
        for cluster in clusters:
            # A beam spans from its supports, and a column's joint is where its beams are.
            beams = [m for m in cluster if any(self._carrier(n).duty is Duty.BEAM for n in m.meets)]
            leading = (beams if carrier.duty is Duty.COLUMN else [m for m in cluster if m.rests_on]) or cluster
            keys = [key for mark in cluster for key in mark.keys]
            meets, rests = (set().union(*(getattr(mark, name) for mark in cluster)) for name in ("meets", "rests_on"))
            stops.append(Stop(float(np.mean([mark.station for mark in leading])), keys, meets, rests))
        if not stops or stops[0].station > reach:
            stops.insert(0, Stop(0.0))
        return (
            stops
            if len(stops) > 1 and stops[-1].station >= length - reach
            else [*stops, Stop(max(length, stops[-1].station + 0.01))]
        )

    def _floor_at(self, point: Array, depth: float) -> int | None:
        near = [n for n, floor in enumerate(self.floors) if -0.3 < floor.level - point[2] < 0.75 + depth / 2]
        return next((n for n in near if shapely.intersects_xy(self.floors[n].plan, *point[:2])), None)

    def _add_walls(self) -> None:
        """Each straight bearing wall is one wide column between the floors that it holds."""
        tops: dict[int, int] = {}
        for index, wall in sorted(enumerate(self.paths.carriers), key=lambda pair: (pair[1].body.bottom, pair[0])):
            floors = floors_held_by(wall, self._elastic[index], self.floors) if len(self.paths.ports[index]) else []
            if not floors:
                continue
            start, end = np.array(wall.spine.coords)
            points = [np.r_[(start + end) / 2, z] for z in (wall.body.bottom, *(self.floors[n].level for n in floors))]
            supports = self.paths.supports_of(index)
            under = max((n for n in supports if n in tops), key=lambda n: len(supports[n]), default=None)
            nodes = [self._node(points[0]) if under is None else tops[under], *map(self._node, points[1:])]
            self._floor_of |= dict(zip(nodes[1:], floors, strict=True))
            if under is None and (floor := self._floor_at(points[0], 0)) is not None:
                self._floor_of[nodes[0]] = floor
                self._fixed[nodes[0]] |= {2}
            elif under is None:
                self._fixed[nodes[0]] |= set(range(6))
            tops[index] = nodes[-1]
            self.walls.append(index)
            stiffness, shear = wall_stiffness(wall, self._elastic[index])
            for pair, ends in zip(pairwise(nodes), pairwise(points), strict=True):
                self.elements[index].append(len(self._rows))
                self._rows.append((pair, np.array(ends), np.r_[end - start, 0], stiffness, (False, False), shear))

    def _held_floors(self) -> set[int]:
        held = set()
        for number, floor in enumerate(self.floors):
            touched = any(
                self._floor_of.get(self._rows[e][0][1]) == number for n in self.walls for e in self.elements[n]
            )
            walls = {
                n
                for deck in floor.decks
                for n in self.paths.supports_of(deck)
                if n != GROUND and self._carrier(n).duty is Duty.WALL
            }
            posts = any(
                stop.floor == number and stop is not stops[0]
                for n, stops in self.stops.items()
                for stop in stops
                if self._carrier(n).duty is Duty.COLUMN
            )
            if not touched and (any(self._carrier(n).bearing for n in walls) or not posts):
                held.add(number)
        return held

    def _support(self, index: int) -> None:
        carrier = self._carrier(index)
        assert carrier.member
        for stop in self.stops[index]:
            if stop.rests_on - self.members:
                self._fixed[stop.node] |= {2} if stop.node in self._floor_of else {0, 1, 2}
                alone = sum(bool(other.rests_on or other.meets) for other in self.stops[index]) == 1
                if carrier.duty is Duty.COLUMN or alone or self._elastic[index].joints == "rigid":
                    self._fixed[stop.node] |= {3, 4} if stop.node in self._floor_of else {3, 4, 5}
                else:
                    self._springs.append((stop.node, carrier.member.axes[0], _STIFF))

    def _is_hinged(self, index: int, stop: Stop) -> bool:
        """The stated defaults: concrete is monolithic; steel is rigid at columns and splices; all else is pinned."""
        carrier, own = self._carrier(index), self._elastic[index]
        if not (stop.meets or stop.rests_on):
            return False
        if own.joints:
            return own.joints == "pinned"
        if carrier.duty is Duty.COLUMN:
            return bool(stop.rests_on - self.members) and own.base == "pinned"
        if sum(bool(other.rests_on) for other in self.stops[index]) < 2 and carrier.duty is Duty.BEAM:
            return False  # a cantilever, or one half of a spliced span
        under = [self._carrier(n).duty if n in self.members else None for n in stop.rests_on]
        if carrier.duty is Duty.BRACE or own.material == "other" or None in under:
            return True
        if own.material == "concrete":
            return any(self._elastic[n].material != "concrete" for n in stop.rests_on)
        return bool(under) and Duty.COLUMN not in under

    def _add_elements(self, index: int) -> None:
        stops, member, modulus = self.stops[index], self._carrier(index).member, self._elastic[index].modulus
        assert member
        if index in self.members:
            for stop in (stops[0], stops[-1]):
                stop.hinged = self._is_hinged(index, stop)
        section = member.section
        # Cracked concrete keeps little of its torsional stiffness.
        torsion = 0.4 * section.torsion * (0.1 if self._elastic[index].material == "concrete" else 1.0)
        stiffness = [modulus * value for value in (section.area, torsion, section.inertia[1], section.inertia[0])]
        for first, second in pairwise(stops):
            self.elements[index].append(len(self._rows))
            ends = member.point(np.array([first.station, second.station]))
            self._rows.append(
                ((first.node, second.node), ends, member.axes[2], stiffness, (first.hinged, second.hinged), np.inf)
            )

    def _add_simple_span(self, index: int) -> None:
        member, ports = self._carrier(index).member, self.paths.ports[index]
        assert member
        stations = member.station(self.paths.points[ports])
        self.stops[index] = []
        for port in (stations.argmin(), stations.argmax()):
            node = self._node(member.point(stations[port]))
            self._fixed[node] |= set(range(6))
            self.stops[index].append(
                Stop(float(stations[port]), rests_on={int(self.paths.targets[ports[port]])}, node=node, hinged=True)
            )
        self._add_elements(index)

    def nodes_by_floor(self) -> dict[int, list[int]]:
        nodes = defaultdict(list)
        for node, floor in self._floor_of.items():
            nodes[floor].append(node)
        return nodes

    def _frame(self) -> Frame:
        fixed = np.zeros((len(self._nodes), 6), dtype=bool)
        for node, dofs in self._fixed.items():
            fixed[node, list(dofs)] = True
        for node, floor in self._floor_of.items():
            fixed[node, [0, 1, 5]] = floor in self.held
        connects, ends, up, stiffness, hinged, shear = (np.array(column) for column in zip(*self._rows, strict=True))
        return Frame(
            np.array(self._nodes),
            connects,
            ends,
            up,
            stiffness,
            hinged,
            fixed,
            shear,
            list(self.floor_nodes.values()),
            self._springs,
        )
