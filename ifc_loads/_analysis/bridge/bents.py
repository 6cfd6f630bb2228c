"""The forces in a bridge's substructure, as sums over its seats, so that traffic can be placed for each of them.

A load is an array (6, case): Fs, Ft and N downwards, and the moments about s, t and z through the origin. The cases are
a unit reaction at each seat, the substructure's weight, and a unit force at the seats along and then across the bridge.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np
import shapely

from ifc_loads_geometry import Body
from ifc_loads_geometry.bridge import Bridge, Part, Seat
from ifc_loads_geometry.bridge.posts import Beam, Post, beam_of, post_of
from ifc_loads_geometry.planar import Array, groups, labels, overlap
from ifc_loads_geometry.solids import centre_of

from ..elements import Frame
from ..solver import Loads, Solver

WEIGHT, ALONG, ACROSS = -3, -2, -1
_DOWN = np.array([1, 1, -1, 1, 1, 1])[:, None]


@dataclass(frozen=True, eq=False)
class CapForces:
    """At both ends of each piece between `stations`: (piece, end, case). `columns` are the stations of the columns."""

    beam: Beam
    stations: Array
    moment: Array
    shear: Array
    columns: list[tuple[float, Post]]
    seats: Array  # their stations


@dataclass(eq=False)
class Bent:
    """Bodies that stand together under some seats. `loads` is what each passes down, its own weight included."""

    bodies: list[Body]
    seats: list[Seat]
    loads: dict[Body, Array] = field(default_factory=dict)
    incoming: dict[Body, list[tuple[Body | None, Array, Array]]] = field(default_factory=dict)  # from, where, load
    caps: dict[Body, CapForces] = field(default_factory=dict)
    framed: set[Body] = field(default_factory=set)  # those whose moments are known

    @property
    def cases(self) -> int:
        return len(self.seats) + 3

    def on(self, body: Body) -> Array:
        """All that is put on a body."""
        return sum((load for *_, load in self.incoming[body]), np.zeros((6, self.cases)))


def at_point(point: Array, forces: Array, moments: Array | float = 0.0) -> Array:
    """A load from (3, case) forces, with N downwards, that act at a point."""
    return np.vstack([forces, np.cross(point, forces * _DOWN[:3], axisb=0, axisc=0) + moments])


def about(point: Array, load: Array) -> Array:
    """The same load, with its moments about another point."""
    return np.vstack([load[:3], load[3:] - np.cross(point, load[:3] * _DOWN[:3], axisb=0, axisc=0)])


def find_bents(bridge: Bridge, weights: Mapping[int, float]) -> list[Bent]:
    bodies = list(bridge.below)
    number = {body: n for n, body in enumerate(bodies)}
    links = [(number[body], number[under]) for body, supports in bridge.below.items() for under in supports]
    seats = [seat for unit in bridge.units for row in unit.seats for seat in row]
    bents = []
    for group in groups(labels(len(bodies), [a for a, _ in links], [b for _, b in links])) if bodies else ():
        own = sorted((bodies[n] for n in group), key=lambda body: -body.bottom)
        bents.append(bent := Bent(own, [seat for seat in seats if seat.body in set(own)]))
        _trace(bent, bridge, weights)
    return bents


def _trace(bent: Bent, bridge: Bridge, weights: Mapping[int, float]) -> None:
    """From the top down. A cap on columns is a frame; anything else is rigid on equal springs."""
    bent.incoming = {body: [] for body in bent.bodies}
    for n, seat in enumerate(bent.seats):
        forces, point = np.zeros((3, bent.cases)), np.array([seat.s, seat.t, seat.level])
        forces[2, n], forces[0, ALONG], forces[1, ACROSS] = 1, 1 / len(bent.seats), 1 / len(bent.seats)
        assert seat.body
        bent.incoming[seat.body].append((None, point, at_point(point, forces)))
    for body in bent.bodies:
        forces = np.zeros((3, bent.cases))
        forces[2, WEIGHT] = weights.get(body.id, 0.0)
        bent.loads[body] = at_point(centre_of(body.mesh), forces) + bent.on(body)
        supports = bridge.below[body]
        points = np.array([[*_contact(body, under), body.bottom] for under in supports]).reshape(-1, 3)
        posts = [post_of(under) for under in supports if bridge.parts[body.id] is Part.CAP_BEAM]
        beam = beam_of(body) if posts and all(posts) else None
        if beam and all(post and post.sizes[1] < 0.7 * beam.length for post in posts):
            passed = _frame(bent, body, beam, [post for post in posts if post], forces[2, WEIGHT])
        else:
            passed = _shared(bent.loads[body], points)
        givers = [giver for giver, *_ in bent.incoming[body] if giver and bridge.parts[giver.id] is Part.CAP_BEAM]
        if all(giver in bent.caps or len(bridge.below[giver]) == 1 for giver in givers):
            bent.framed.add(body)
        for under, point, load in zip(supports, points, passed, strict=True):
            bent.incoming[under].append((body, point, load))


def _contact(body: Body, under: Body) -> tuple[float, ...]:
    shared = overlap(body.hull, under.hull)
    place = shapely.shortest_line(body.hull, under.hull).centroid if shared.is_empty else shared.centroid
    return tuple(place.coords[0])


def _shared(load: Array, points: Array) -> list[Array]:
    """Vertical forces take the moments as far as the points' spread allows, and each point an equal part of the
    rest."""
    if len(points) < 2:
        return [load] * len(points)
    centre = points.mean(axis=0)
    local, arms = about(centre, load), (points - centre)[:, [1, 0]] * [-1, 1]
    spread = np.linalg.pinv(arms.T @ arms, rcond=1e-3) if np.abs(arms).max() > 0.05 else np.zeros((2, 2))
    extra = arms @ spread @ local[3:5]
    rest = np.vstack([local[3:5] - arms.T @ extra, local[5:]]) / len(points)
    return [
        at_point(point, local[:3] / len(points) + np.outer([0, 0, 1], own), rest)
        for point, own in zip(points, extra, strict=True)
    ]


def _frame(bent: Bent, cap: Body, beam: Beam, posts: Sequence[Post], weight: float) -> list[Array]:
    """The cap on columns that are fixed at their feet. Returns what it gives each column."""
    places = [float(beam.station(np.r_[post.centre, 0])) for post in posts]
    loaded = [float(beam.station(point)) for _, point, _ in bent.incoming[cap]]
    marks = np.clip(
        [0, beam.length, *places, *loaded, *((a + b) / 2 for a, b in pairwise(sorted(places)))], 0, beam.length
    )
    stations = np.unique(np.round(marks / 0.02)) * 0.02
    count, heads = len(stations), [int(np.argmin(np.abs(stations - place))) for place in places]
    feet = np.array([[*post.centre, post.bottom] for post in posts])
    nodes = np.vstack([beam.point(stations), feet])
    connects = np.array([*pairwise(range(count)), *((count + n, head) for n, head in enumerate(heads))])
    ends = nodes[connects]
    ends[count - 1 :, 1, :2] = feet[:, :2]
    up = np.array([*[(0, 0, 1)] * (count - 1), *((*post.axis, 0) for post in posts)], dtype=float)
    stiffness = np.array([*[beam.stiffness] * (count - 1), *(post.stiffness for post in posts)])
    fixed = np.zeros((len(nodes), 6), dtype=bool)
    fixed[count:] = True
    nodal, uniform = np.zeros((len(nodes), 6, bent.cases)), np.zeros((len(connects), 3, bent.cases))
    for (*_, load), place in zip(bent.incoming[cap], loaded, strict=True):
        node = int(np.argmin(np.abs(stations - place)))
        nodal[node] += about(nodes[node], load) * _DOWN
    uniform[: count - 1, 2, WEIGHT] = -weight / np.ptp(stations)
    frame = Frame(nodes, connects, ends, up, stiffness, np.zeros((len(connects), 2), dtype=bool), fixed)
    solution = Solver(frame).solve(Loads(nodal, uniform), stations=2)
    forces = solution.forces[: count - 1]
    bent.caps[cap] = CapForces(
        beam,
        stations,
        forces[:, :, 4],
        forces[:, :, 2],
        sorted(zip(places, posts, strict=True), key=lambda pair: pair[0]),
        np.array(loaded),
    )
    return [
        at_point(foot, -held[:3] * _DOWN[:3], -held[3:])
        for foot, held in zip(feet, solution.reactions[count:], strict=True)
    ]
