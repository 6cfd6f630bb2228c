"""A unit as a flat grillage on the frame solver, and the influence surfaces of its forces."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy import sparse

from ifc_loads_geometry import Body
from ifc_loads_geometry.bridge import SEGMENTS, Alignment, Seat, Unit
from ifc_loads_geometry.bridge.layers import depth_of
from ifc_loads_geometry.bridge.profiles import rectangle_torsion
from ifc_loads_geometry.planar import Array, band

from ..elements import Frame, shape_functions
from ..solver import Solver

SAMPLES = np.array([0.0, 0.5, 1.0])  # of each segment; both ends, since shear jumps between segments
_RIGID = 1e10  # kN/m
_CRACKED_TWIST = 0.5  # of open sections, whose torsion is not needed for equilibrium and is not checked
_MOMENT, _SHEAR, _TORQUE = ((4, 1), (10, -1)), ((2, 1), (8, -1)), ((3, -1), (9, 1))  # end force and its sign


@dataclass(frozen=True, eq=False)
class Responses:
    """The rows of each kind. Forces are by (line, segment, end), and the others by (line, span) or (line, support)."""

    moment: Array
    shear: Array
    torque: Array
    deflection: Array
    rotation: Array
    reaction: Array  # by seat
    cross: Mapping[Body, Array]  # by (bay, end), the moment and then the shear
    count: int


class Grillage:
    def __init__(
        self, unit: Unit, alignment: Alignment, moduli: list[float], seat_stiffness: Mapping[Seat, float]
    ) -> None:
        """`moduli` are those of the lines."""
        self.unit, self.seats = unit, [seat for row in unit.seats for seat in row]
        lines, self._moduli = unit.lines, moduli
        self.stations = np.array([np.r_[line.stations[:, :-1].ravel(), line.supports[-1]] for line in lines])
        self._nodes = np.arange(self.stations.size).reshape(self.stations.shape)
        offsets = np.repeat([line.t for line in lines], self.stations.shape[1])
        self._points = alignment.world(np.column_stack([self.stations.ravel(), offsets, 0 * offsets]))
        self._alignment = alignment
        self._elements: list[tuple[tuple[int, int], Array, tuple[float, ...], tuple[bool, bool]]] = []
        self.rigidity = np.array([self._add_line(n) for n in range(len(lines))])
        self._along = np.arange(self.rigidity.size).reshape(self.rigidity.shape)
        self._cross = self._add_cross_members()
        self._seat_stiffness = np.array([seat_stiffness.get(seat, _RIGID) for seat in self.seats])
        self._seat_elements = len(self._elements) + np.arange(len(self.seats))
        self._solver = Solver(self._frame())
        self.lengths = self._solver.lengths[self._along]
        self.is_mechanism = bool(len(self._solver.mechanism()))
        self.responses, self._forces, self._moves = self._pick()
        (first, last), axes = unit.roadway.edges, np.array([line.t for line in lines])
        within = np.interp(np.arange(2 * len(axes) - 1) / 2, np.arange(len(axes)), axes)
        self.knots = np.r_[min(first, axes[0] - 0.01), within, max(last, axes[-1] + 0.01)]  # edges, lines and between
        self.knot_lengths = np.array([np.interp(self.knots, axes, column) for column in self.lengths.T])

    def _add_line(self, number: int) -> list[float]:
        line, modulus = self.unit.lines[number], self._moduli[number]
        segments = [pair for span in line.profiles for pair in pairwise(span)]
        for (start, end), pair in zip(pairwise(self._nodes[number]), segments, strict=True):
            inertia, torsion = (float(np.mean([getattr(one, name) for one in pair])) for name in ("inertia", "torsion"))
            whole = pair[0].cell or any(self.unit.hinged) or len(self.unit.lines) == 1
            twist = 0.4 * modulus * torsion * (1 if whole else _CRACKED_TWIST)
            self._add((start, end), (1.0, twist, 1.0, modulus * inertia))
        return [element[2][3] for element in self._elements[-len(segments) :]]

    def _add(self, nodes: tuple[int, int], stiffness: tuple[float, ...], hinge: float | None = None) -> int:
        """With a `hinge`, the element ends at that share of the way, and a rigid arm goes on from there."""
        ends = self._points[list(nodes)]
        if hinge:
            ends = np.array([ends[0], ends[0] + hinge * (ends[1] - ends[0])])
        self._elements.append((nodes, ends, stiffness, (False, bool(hinge))))
        return len(self._elements) - 1

    def _add_cross_members(self) -> dict[Body, list[int]]:
        """The slab between neighbouring lines at every station, and the cross beams at the nearest one."""
        found: dict[Body, list[int]] = {}
        for n, (one, other) in enumerate(pairwise(self.unit.lines)):
            modulus, joint = min(self._moduli[n : n + 2]), (one.strip[1] + other.strip[0]) / 2
            near = one.middle.outline.bounds[2] - 0.03, other.middle.outline.bounds[0] + 0.03
            thickness = max(min(one.middle.thickness(near[0]), other.middle.thickness(near[1])), 0.02)
            thickness = one.middle.depth if self.unit.hinged[n] else thickness
            pitch = np.diff(self.stations[n : n + 2].mean(axis=0))
            hinge = (joint - one.t) / (other.t - one.t) if self.unit.hinged[n] else None
            for k, width in enumerate((np.r_[pitch, 0] + np.r_[0, pitch]) / 2):
                bending = modulus * width * thickness**3 / 12
                twist = 1e-6 * bending if hinge else _CRACKED_TWIST * 0.8 * bending
                self._add(tuple(self._nodes[n : n + 2, k]), (1.0, twist, 1.0, bending), hinge)
            clear = one.middle.webs[-1][1], other.middle.webs[0][0]
            for beam in self.unit.cross_beams:
                _, low, _, high = beam.hull.bounds
                if min(high, clear[1]) - max(low, clear[0]) > 0.7 * (clear[1] - clear[0]) > 0:
                    cut = band(beam.hull, np.array([0.0, 1]), joint - 0.05, joint + 0.05)
                    station = (beam.hull if cut.is_empty else cut).centroid.x
                    k = int(np.argmin(np.abs(self.stations[n : n + 2].mean(axis=0) - station)))
                    width, depth = cross_section(beam)
                    stiffness = (
                        1.0,
                        _CRACKED_TWIST * 0.4 * modulus * rectangle_torsion(width, depth),
                        1.0,
                        modulus * width * depth**3 / 12,
                    )
                    found.setdefault(beam, []).append(self._add(tuple(self._nodes[n : n + 2, k]), stiffness))
        return found

    def _frame(self) -> Frame:
        """Each seat is a strut from a fixed node up to a rigid arm of the nearest line."""
        heads = self._alignment.world(np.array([(seat.s, seat.t, 0.0) for seat in self.seats]))
        feet, count = heads - [0, 0, 1], len(self._points)
        supports = [number for number, row in enumerate(self.unit.seats) for _ in row]
        for n, (seat, support) in enumerate(zip(self.seats, supports, strict=True)):
            line = int(np.argmin([abs(line.t - seat.t) for line in self.unit.lines]))
            joined = count + n, self._nodes[line, support * SEGMENTS]
            self._elements.append(
                (joined, np.array([feet[n], heads[n]]), (self._seat_stiffness[n], 1e-6, 1.0, 1.0), (True, True))
            )
        nodes, ends, stiffness, hinged = (np.array(column) for column in zip(*self._elements, strict=True))
        up = np.tile([0.0, 0, 1], (len(nodes), 1))
        up[self._seat_elements] = 1, 0, 0
        fixed = np.ones((count + len(feet), 6), dtype=bool)
        fixed[:count, 2:5] = False
        return Frame(np.vstack([self._points, feet]), nodes, ends, up, stiffness, hinged, fixed)

    def _pick(self) -> tuple[Responses, sparse.csr_matrix, sparse.csr_matrix]:
        forces: list[tuple[Array, Array, Array]] = []
        moves: list[tuple[Array, Array, Array]] = []
        count = 0

        def rows_for(columns: Array, weights: Array, into: list[tuple[Array, Array, Array]], terms: int = 1) -> Array:
            nonlocal count
            shape = columns.shape if terms == 1 else columns.shape[:-1]
            rows = count + np.arange(columns.size // terms)
            into.append((np.repeat(rows, terms), columns.ravel(), np.broadcast_to(weights, columns.shape).ravel()))
            count += len(rows)
            return rows.reshape(shape)

        def end_forces(elements: Array, *kinds: tuple[tuple[int, int], ...]) -> Array:
            places, signs = np.array([pair for kind in kinds for pair in kind]).T
            return rows_for(12 * elements[..., None] + places, signs, forces)

        moment, shear = end_forces(self._along, _MOMENT), end_forces(self._along, _SHEAR)
        torque = end_forces(self._along[: int(len(self.unit.lines) == 1)], _TORQUE)
        deflection = rows_for(6 * self._nodes[:, SEGMENTS // 2 :: SEGMENTS] + 2, np.array(-1), moves)
        tangents = self._alignment.tangents(self.stations[:, ::SEGMENTS].ravel()).reshape(len(self.stations), -1, 2)
        rotation = rows_for(
            6 * self._nodes[:, ::SEGMENTS, None] + np.array([3, 4]), tangents[..., ::-1] * [-1, 1], moves, 2
        )
        reaction = rows_for(12 * self._seat_elements, np.array(1), forces)
        cross = {beam: end_forces(np.array(own), _MOMENT, _SHEAR) for beam, own in self._cross.items()}

        def matrix(parts: list[tuple[Array, Array, Array]], width: int) -> sparse.csr_matrix:
            rows, columns, values = (np.concatenate(part) for part in zip(*parts, strict=True))
            return sparse.csr_matrix((values.astype(float), (rows, columns)), (count, width))

        responses = Responses(moment, shear, torque, deflection, rotation, reaction, cross, count)
        return responses, matrix(forces, 12 * len(self._elements)), matrix(moves, 6 * len(self._solver.frame.nodes))

    def _respond(self, elements: Array, ends: Array, cases: Array) -> Array:
        """`ends` (k, 12) are the end loads on `elements` in `cases`."""
        rows = (12 * elements.reshape(-1, 1) + np.arange(12)).ravel()
        shape = 12 * len(self._elements), int(cases.max()) + 1
        loads = sparse.csr_matrix((ends.ravel(), (rows, np.repeat(cases.ravel(), 12))), shape)
        loads.eliminate_zeros()
        return self._solver.respond(loads, self._forces, self._moves)

    def surfaces(self) -> Array:
        """(response, segment, sample, knot), for a unit load downwards. Between the knots they are straight."""
        count, axes = len(self.unit.lines), self.knots[1:-1:2]
        # Half-way between two lines each takes half, with the end moment of a fixed slab or of a hinged one.
        half = np.diff(axes) * np.where(self.unit.hinged, 0.5, 0.25)
        own, bays = np.arange(count), np.arange(count - 1)
        knots = np.r_[0, 2 * count, 2 * own + 1, 2 * bays + 2, 2 * bays + 2]
        lines, parts = np.r_[0, count - 1, own, bays, bays + 1], np.r_[np.ones(count + 2), np.full(2 * count - 2, 0.5)]
        arms = np.r_[self.knots[[0, -1]] - axes[[0, -1]], np.zeros(count), half, -half]
        cases = np.arange(len(self.knot_lengths) * len(SAMPLES) * len(self.knots)).reshape(
            -1, len(SAMPLES), len(self.knots)
        )
        elements, shares, arms, parts = np.broadcast_arrays(
            self._along[lines].T[:, None], SAMPLES[:, None], arms, parts
        )
        ends = -shape_functions(shares.ravel(), self._solver.lengths[elements.ravel()])[:, :, 2]
        ends[:, 3], ends[:, 9] = (-arms * (1 - shares)).ravel(), (-arms * shares).ravel()
        return self._respond(elements, ends * parts.reshape(-1, 1), cases[..., knots]).reshape(-1, *cases.shape)

    def restrained(self, moments: Array) -> Array:
        """What restraint adds to the free curvature of these sagging moments, given by (line, segment, end)."""
        ends, shear = np.zeros((*self._along.shape, 12)), (moments[..., 1] - moments[..., 0]) / self.lengths
        ends[..., 4], ends[..., 10], ends[..., 2], ends[..., 8] = moments[..., 0], -moments[..., 1], shear, -shear
        return self._respond(self._along, ends, np.zeros(self._along.size, int))[:, 0]

    def settled(self) -> Array:
        """(response, support), for each support sinking by a metre."""
        ends = np.zeros((len(self.seats), 12))
        ends[:, 0], ends[:, 6] = self._seat_stiffness, -self._seat_stiffness
        supports = np.array([number for number, row in enumerate(self.unit.seats) for _ in row])
        return self._respond(self._seat_elements, ends, supports)


def cross_section(beam: Body) -> tuple[float, float]:
    """The width and the depth of a cross beam, as a rectangle."""
    _, low, _, high = beam.hull.bounds
    return float(min(beam.plan.area / (high - low), beam.hull.length / 4)), depth_of(beam)
