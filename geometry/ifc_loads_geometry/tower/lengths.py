"""The lengths over which the elements of a lattice can buckle."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from ..planar import Array, groups
from .records import Lattice, TowerPart

_HOLDS = 0.25  # the least share of a bar's direction with which it holds a joint


@dataclass(frozen=True, eq=False)
class FreeLengths:
    """By element. A joint with bars in one plane does not hold it across that plane, unless one crosses in tension."""

    between_joints: Array
    across: Array
    across_if_tied: Array
    crossing: Array  # an element of the bar that crosses it; -1 for none


def free_lengths(lattice: Lattice) -> FreeLengths:
    spans = np.diff(lattice.nodes[lattice.connects], axis=1)[:, 0]
    lengths = np.linalg.norm(spans, axis=1)
    at_node: dict[int, list[int]] = defaultdict(list)
    for element, ends in enumerate(lattice.connects.tolist()):
        for node in ends:
            at_node[node].append(element)
    found = FreeLengths(lengths.copy(), lengths.copy(), lengths.copy(), np.full(len(lengths), -1))
    for line in _lines(lattice):
        others = [[e for e in at_node[node] if e not in line] for node in lattice.connects[line[1:], 0]]
        ways = [spans[own] / lengths[own, None] for own in others]
        found.between_joints[line] = _runs(lengths[line], [len(own) > 0 for own in others])
        is_leg = lattice.parts[lattice.owners[line[0]]] is TowerPart.LEG
        crossers = [[e for e in own if (lattice.owners[own] == lattice.owners[e]).sum() > 1] for own in others]
        if not is_leg and any(crossers):
            found.crossing[line] = next(own[0] for own in crossers if own)
        normals = np.cross(np.concatenate([np.empty((0, 3)), *ways]), spans[line[0]] / lengths[line[0]])
        normals = normals[np.linalg.norm(normals, axis=1) > _HOLDS]
        for normal in np.unique(np.round(normals / np.linalg.norm(normals, axis=1, keepdims=True), 1), axis=0):
            held = [bool((np.abs(own @ normal) > _HOLDS).any()) for own in ways]
            tied = [one or bool(own and not is_leg) for one, own in zip(held, crossers, strict=True)]
            found.across[line] = np.maximum(found.across[line], _runs(lengths[line], held))
            found.across_if_tied[line] = np.maximum(found.across_if_tied[line], _runs(lengths[line], tied))
    return found


def _lines(lattice: Lattice) -> list[Array]:
    """The elements along each leg, through its splices, and along each other bar."""
    of_leg = np.array([part is TowerPart.LEG for part in lattice.parts])[lattice.owners]
    legs = [np.flatnonzero(of_leg & np.isin(lattice.connects, leg).all(axis=1)) for leg in lattice.legs]
    upwards = [own[np.argsort(lattice.nodes[lattice.connects[own, 0], 2])] for own in legs]
    return [*upwards, *(own for own in groups(lattice.owners) if not of_leg[own[0]])]


def _runs(lengths: Array, held: list[bool]) -> Array:
    run = np.r_[0, np.cumsum(held)].astype(int)
    return np.bincount(run, lengths)[run]
