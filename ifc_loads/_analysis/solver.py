"""A linear 3D frame, factorised once for any number of cases."""

from dataclasses import dataclass, field

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import LinearOperator, eigsh, splu

from ifc_loads_geometry.planar import Array

from .elements import Frame, constraints, element_stiffness, released, shape_functions, transformations

_SOFT = 1e-13  # of each diagonal term, added so that a mechanism can be factorised and then found
_ELEMENTS_AT_ONCE = 500  # forces at stations take several times their own memory to work out


@dataclass(frozen=True, eq=False)
class Loads:
    """Global components, with the cases last."""

    nodal: Array  # (n, 6, c)
    uniform: Array  # (m, 3, c) per length
    elements: Array = field(default_factory=lambda: np.empty(0, int))  # (k,) of each point load
    positions: Array = field(default_factory=lambda: np.empty(0))  # (k,) as a share of the length
    directions: Array = field(default_factory=lambda: np.empty((0, 3)))  # (k, 3)
    amounts: Array | sparse.csr_matrix | None = None  # (k, c)
    strains: Array | None = None  # (m, c) that each element would take if it were free
    offsets: Array | None = None  # (n, 6, c) imposed on nodes, beyond the movement of their floor or support


@dataclass(frozen=True, eq=False)
class Solution:
    """Forces are N (tension positive), Vy, Vz, T, My (positive when it compresses the +z side) and Mz (the +y side)."""

    displacements: Array  # (n, 6, c)
    reactions: Array  # (n, 6, c)
    forces: Array  # (m, stations, 6, c)
    movements: Array  # (m, stations, 3, c) in local axes; between the ends, without shear strain


@dataclass(frozen=True, eq=False)
class _Points:
    """Point loads on a run of elements, which count from its first, in their local axes."""

    elements: Array
    positions: Array
    directions: Array
    amounts: Array

    def summed(self, weights: Array, count: int) -> Array:
        """Adds up each element's point loads, with (k, r) weights, into (m, r, c)."""
        width = weights.shape[1]
        rows = (self.elements[:, None] * width + np.arange(width)).ravel()
        matrix = sparse.csc_matrix(
            (weights.ravel(), rows, width * np.arange(len(weights) + 1)), (count * width, len(weights))
        )
        return (matrix @ self.amounts).reshape(count, width, self.amounts.shape[1])

    def at_ends(self, lengths: Array) -> Array:
        shapes = shape_functions(self.positions, lengths[self.elements])
        return self.summed(np.einsum("kij,kj->ki", shapes, self.directions), len(lengths))


class Solver:
    def __init__(self, frame: Frame) -> None:
        self.frame = frame
        spans = frame.ends[:, 1] - frame.ends[:, 0]
        self.lengths = np.linalg.norm(spans, axis=1)
        along = spans / self.lengths[:, None]
        side = np.cross(frame.up, along)
        side /= np.linalg.norm(side, axis=1, keepdims=True)
        self.axes = np.stack([along, side, np.cross(along, side)], axis=1)
        self._local, self._release = released(element_stiffness(frame, self.lengths), frame.hinged)
        self._to_local = transformations(self.axes, frame.ends - frame.nodes[frame.connects])
        self._dofs = (6 * frame.connects[:, :, None] + np.arange(6)).reshape(-1, 12)
        self._stiffness = self._assembled()
        self._free = constraints(frame)
        reduced = (self._free.T @ self._stiffness @ self._free).tocsc()
        diagonal = reduced.diagonal()
        self._soft = _SOFT * np.maximum(diagonal, 1e-6 * np.median(diagonal[diagonal > 0]) if diagonal.any() else 1.0)
        options = {"permc_spec": "MMD_AT_PLUS_A", "diag_pivot_thresh": 0.0, "options": {"SymmetricMode": True}}
        self._factor = splu(reduced + sparse.diags(self._soft, format="csc"), **options) if len(diagonal) else None

    def _assembled(self) -> sparse.csr_matrix:
        blocks = self._to_local.transpose(0, 2, 1) @ self._local @ self._to_local
        rows, columns = [np.repeat(self._dofs, 12, axis=1).ravel()], [np.tile(self._dofs, 12).ravel()]
        values = [blocks.ravel()]
        for node, axis, stiffness in self.frame.twist_springs:
            dofs = 6 * node + np.arange(3, 6)
            rows.append(np.repeat(dofs, 3))
            columns.append(np.tile(dofs, 3))
            values.append(stiffness * np.outer(axis, axis).ravel())
        size = 6 * len(self.frame.nodes)
        return sparse.csr_matrix(
            (np.concatenate(values), (np.concatenate(rows), np.concatenate(columns))), (size, size)
        )

    def _solved(self, right: Array) -> Array:
        return self._factor.solve(right) if self._factor else right

    def mechanism(self) -> Array:
        """The elements that can move without straining anything. A joint that can only spin is harmless."""
        scale = np.sqrt(self._soft / _SOFT)[:, None]
        motion = np.random.default_rng(0).normal(size=(len(scale), 3)) / scale
        for _ in range(3):  # what the structure resists dies away, and what only the soft springs hold remains
            motion = self._solved(self._soft[:, None] * motion)
        local = self._to_local @ (self._free @ motion)[self._dofs]
        travel = np.abs(local[:, [0, 1, 2, 6, 7, 8]]).max(axis=(1, 2))
        return np.flatnonzero(travel * np.sqrt(self.frame.stiffness[:, 0] / self.lengths) > 1e-4)

    def modes(self, masses: Array, direction: Array, count: int) -> tuple[Array, Array]:
        """The longest periods, and the movement of each node along a direction in which alone its mass acts."""
        rows = np.repeat(np.arange(len(masses)), 3)
        along = sparse.csr_matrix((np.tile(direction, len(masses)), (rows, 6 * rows + np.arange(len(rows)) % 3)),
                                  (len(masses), self._free.shape[0])) @ self._free  # fmt: skip
        weighted = (sparse.diags(np.sqrt(masses)) @ along).tocsr()
        # The flexibility, made symmetric by the masses, has 1/ω² as its eigenvalues and is already factorised.
        flexibility = LinearOperator((len(masses),) * 2, lambda x: weighted @ self._solved(weighted.T @ x), dtype=float)
        start = np.random.default_rng(0).random(len(masses))
        values, vectors = eigsh(flexibility, min(count, len(masses) - 1), v0=start, tol=1e-9)
        order = np.argsort(-values)[: np.count_nonzero(values > 1e-10 * values.max())]
        return 2 * np.pi * np.sqrt(values[order]), along @ self._solved(weighted.T @ vectors[:, order]) / values[order]

    def respond(self, loads: sparse.spmatrix, forces: sparse.spmatrix, moves: sparse.spmatrix) -> Array:
        """A few responses to many cases, as influence lines need.

        `loads` (12m, cases) holds the local end loads that stand for what lies on each element, or for a strain that
        it is given. A response adds up local end forces by `forces` (r, 12m) and displacements by `moves` (r, 6n).
        """
        count = len(self.lengths)
        rows = np.arange(12 * count).reshape(-1, 12)

        def blocks(values: Array, columns: Array, width: int) -> sparse.csr_matrix:
            places = np.repeat(rows, 12, axis=1).ravel(), np.tile(columns, 12).ravel()
            matrix = sparse.csr_matrix((values.ravel(), places), (12 * count, width))
            matrix.eliminate_zeros()
            return matrix

        to_local = blocks(self._to_local, self._dofs, 6 * len(self.frame.nodes)) @ self._free
        freed = blocks(self._release, rows, 12 * count) @ loads
        reader = forces @ blocks(self._local, rows, 12 * count) @ to_local + moves @ self._free
        responses = reader @ self._solved((to_local.T @ freed).toarray(order="F"))
        own = (forces @ freed).tocoo()
        responses[own.row, own.col] -= own.data
        return np.asarray(responses)

    def solve(self, loads: Loads, stations: int = 13) -> Solution:
        count, cases = len(self.lengths), loads.nodal.shape[2]
        uniform = self.axes @ loads.uniform
        amounts = np.zeros((0, cases)) if loads.amounts is None else loads.amounts
        local = np.einsum("kij,kj->ki", self.axes[loads.elements], loads.directions)
        batches = []
        for first in range(0, count, _ELEMENTS_AT_ONCE):
            some = slice(first, first + _ELEMENTS_AT_ONCE)
            batches.append((some, np.flatnonzero((loads.elements >= first) & (loads.elements < some.stop))))

        def points(some: slice, own: Array) -> _Points:
            sizes = amounts[own] if isinstance(amounts, np.ndarray) else amounts[own].toarray()
            return _Points(loads.elements[own] - some.start, loads.positions[own], local[own], sizes)

        # Two Gauss points integrate the cubic shape functions exactly.
        spread = sum(shape_functions(np.full(count, 0.5 + way / 12**0.5), self.lengths) for way in (-1, 1))
        equivalent = (spread * self.lengths[:, None, None] / 2) @ uniform
        for some, own in batches:
            equivalent[some] += points(some, own).at_ends(self.lengths[some])
        if loads.strains is not None:
            equivalent[:, [0, 6]] += (self.frame.stiffness[:, :1] * loads.strains)[:, None] * [[-1], [1]]
        equivalent = self._release @ equivalent
        applied = loads.nodal.reshape(-1, cases).copy()
        np.add.at(applied, self._dofs, self._to_local.transpose(0, 2, 1) @ equivalent)
        offsets = np.zeros_like(applied) if loads.offsets is None else loads.offsets.reshape(-1, cases)
        displacements = self._free @ self._solved(self._free.T @ (applied - self._stiffness @ offsets)) + offsets
        moved = self._to_local @ displacements[self._dofs]
        start = (self._local @ moved - equivalent)[:, :6]

        reactions = (self._stiffness @ displacements - applied).reshape(-1, 6, cases) * self.frame.fixed[:, :, None]
        forces, movements = np.empty((count, stations, 6, cases)), np.empty((count, stations, 3, cases))
        for some, own in batches:
            forces[some], movements[some] = self._along(
                some, stations, start[some], moved[some], uniform[some], points(some, own)
            )
        return Solution(displacements.reshape(-1, 6, cases), reactions, forces, movements)

    def _along(
        self, some: slice, stations: int, start: Array, moved: Array, uniform: Array, loads: _Points
    ) -> tuple[Array, Array]:
        """The forces and movements along some elements, from the forces at their starts and how their ends moved."""
        lengths = self.lengths[some]
        count, cases = len(lengths), start.shape[2]
        x = (lengths[:, None] * np.linspace(0, 1, stations))[:, :, None]
        past = lengths[loads.elements, None] * (np.linspace(0, 1, stations) - loads.positions[:, None])

        def integral(axis: int, times: int) -> Array:
            """The sum of all loads along a local axis up to each station, integrated `times` times."""
            factorial = (1, 1, 2, 6, 24)
            points = loads.summed(loads.directions[:, axis, None] * (past > 0) * past**times / factorial[times], count)
            ends = start[:, None, axis] * x**times / factorial[times]
            return ends + uniform[:, None, axis] * x ** (times + 1) / factorial[times + 1] + points

        torque = np.broadcast_to(-start[:, None, 3], (count, stations, cases))
        moments = integral(2, 1) + start[:, None, 4], integral(1, 1) - start[:, None, 5]
        forces = np.stack([-integral(0, 0), integral(1, 0), integral(2, 0), torque, *moments], axis=2)
        stiffness = self.frame.stiffness[some, :, None, None]
        strains = (
            -integral(0, 1) / stiffness[:, 0],
            (integral(1, 3) - start[:, None, 5] * x**2 / 2) / stiffness[:, 2],
            (integral(2, 3) + start[:, None, 4] * x**2 / 2) / stiffness[:, 3],
        )
        share = np.linspace(0, 1, stations)[:, None]
        movements = [
            own - share * own[:, -1:] + (1 - share) * moved[:, None, axis] + share * moved[:, None, axis + 6]
            for axis, own in enumerate(strains)
        ]
        return forces, np.stack(movements, axis=2)
