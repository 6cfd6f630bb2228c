"""A frame as arrays, and the matrices of its elements.

Local x runs along an element, z along `up` and y = z × x. Degrees of freedom are three translations, then three
rotations. Units are any consistent set.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from ifc_loads_geometry.planar import Array

_BENDING = (([1, 5, 7, 11], 1.0), ([2, 4, 8, 10], -1.0))  # in the x-y plane, then the x-z plane


@dataclass(frozen=True, eq=False)
class Frame:
    nodes: Array  # (n, 3)
    connects: Array  # (m, 2) node numbers
    ends: Array  # (m, 2, 3); where an end is off its node, a rigid arm joins them
    up: Array  # (m, 3)
    stiffness: Array  # (m, 4): EA, GJ, EI for bending in the x-y plane, and in the x-z plane
    hinged: Array  # (m, 2) ends that pass no bending moment
    fixed: Array  # (n, 6)
    shear_stiffness: Array | None = None  # (m,) GA of walls, and inf for slender elements
    floors: Sequence[Array] = ()  # groups of nodes that move as one body in plan
    twist_springs: Sequence[tuple[int, Array, float]] = ()  # node, axis and stiffness


def element_stiffness(frame: Frame, lengths: Array) -> Array:
    local = np.zeros((len(lengths), 12, 12))
    for column, dofs in ((0, [0, 6]), (1, [3, 9])):
        local[:, np.array(dofs)[:, None], dofs] = (frame.stiffness[:, column] / lengths)[:, None, None] * [
            [1, -1],
            [-1, 1],
        ]
    for column, (dofs, sign) in enumerate(_BENDING, 2):
        rigidity = frame.stiffness[:, column]
        shear = 0 * lengths if frame.shear_stiffness is None else 12 * rigidity / (frame.shear_stiffness * lengths**2)
        twelve, six, near, far = (
            12 + 0 * lengths,
            6 * sign * lengths,
            (4 + shear) * lengths**2,
            (2 - shear) * lengths**2,
        )
        block = [
            [twelve, six, -twelve, six],
            [six, near, -six, far],
            [-twelve, -six, twelve, -six],
            [six, far, -six, near],
        ]
        local[:, np.array(dofs)[:, None], dofs] = (np.array(block) * rigidity / (lengths**3 * (1 + shear))).transpose(
            2, 0, 1
        )
    return local


def released(local: Array, hinged: Array) -> tuple[Array, Array]:
    """Condenses out the hinges. Also returns the matrix that does the same to fixed-end forces."""
    release, scale = np.tile(np.eye(12), (len(local), 1, 1)), np.abs(local).copy()
    for end, dof in ((0, 4), (0, 5), (1, 10), (1, 11)):
        which = np.flatnonzero(hinged[:, end])
        carried = (local[which, :, dof] / local[which, dof, dof][:, None])[:, :, None]
        release[which] -= carried * release[which, dof][:, None]
        local[which] -= carried * local[which, dof][:, None]
    local[np.abs(local) < 1e-12 * scale] = 0  # rounding must not hold a mechanism
    return local, release


def transformations(axes: Array, arms: Array) -> Array:
    matrices = np.zeros((len(axes), 12, 12))
    for end in (0, 1):
        moves, turns = slice(6 * end, 6 * end + 3), slice(6 * end + 3, 6 * end + 6)
        matrices[:, moves, moves] = matrices[:, turns, turns] = axes
        matrices[:, moves, turns] = np.cross(arms[:, end, None], axes)
    return matrices


def constraints(frame: Frame) -> sparse.csr_matrix:
    """Maps the independent degrees of freedom to all of them."""
    own = ~frame.fixed
    for nodes in frame.floors:
        own[nodes[:, None], [0, 1, 5]] = False
    rows = [np.flatnonzero(own)]
    count = len(rows[0])
    columns, values = [np.arange(count)], [np.ones(count)]
    for nodes in frame.floors:
        x, y = (frame.nodes[nodes, :2] - frame.nodes[nodes, :2].mean(axis=0)).T
        for dof, master, factor in ((0, 0, 1), (0, 2, -y), (1, 1, 1), (1, 2, x), (5, 2, 1)):
            rows.append(6 * nodes + dof)
            columns.append(np.full(len(nodes), count + master))
            values.append(factor * np.ones(len(nodes)))
        count += 3
    return sparse.csr_matrix(
        (np.concatenate(values), (np.concatenate(rows), np.concatenate(columns))), (own.size, count)
    )


def shape_functions(shares: Array, lengths: Array) -> Array:
    """(k, 12, 3): the end loads that stand for a unit force along each local axis."""
    shapes, rest = np.zeros((len(shares), 12, 3)), 1 - shares
    shapes[:, 0, 0], shapes[:, 6, 0] = rest, shares
    for axis, (dofs, sign) in enumerate(_BENDING, 1):
        turns = sign * lengths * shares * rest
        shapes[:, dofs, axis] = np.column_stack(
            [rest**2 * (1 + 2 * shares), turns * rest, shares**2 * (1 + 2 * rest), -turns * shares]
        )
    return shapes
