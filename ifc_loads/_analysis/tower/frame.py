"""A tower's frame, and how forces are put on it."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
import shapely

from ifc_loads_geometry import Body
from ifc_loads_geometry.planar import Array, groups
from ifc_loads_geometry.solids import centre_of
from ifc_loads_geometry.tower import Lattice, Shaft, Tower, TowerPart

from ..elements import Frame
from ..solver import Solver

_SHEAR_MODULUS = 0.39  # of E
_DOWN = np.array([0.0, 0.0, -1.0])


@dataclass(frozen=True, eq=False)
class Case:
    nodal: Array  # (n, 6)
    uniform: Array  # (m, 3)


class TowerFrame:
    """A lattice has continuous legs on pins, and bracing that is pinned at its ends. A shaft is a cantilever."""

    def __init__(self, tower: Tower, moduli: Mapping[int, float]) -> None:
        self.tower, form = tower, tower.frame
        if isinstance(form, Lattice):
            self.keys = np.array([body.id for body in form.bodies])[form.owners]
            self.feet = np.array([leg[0] for leg in form.legs])
            frame = _lattice(form, np.array([moduli[key] for key in self.keys]), tower.is_guyed)
        else:
            self.keys, self.feet = np.array([body.id for body in form.bodies]), np.array([0])
            frame = _cantilever(form, np.array([moduli[key] for key in self.keys]))
        self.solver = Solver(frame)
        # Where pins would leave a joint free, as at the point of a K, the bars hold it by bending.
        for everywhere in (False, True):
            if len(loose := self.solver.mechanism()):
                hinged = frame.hinged & ~(everywhere | np.isin(self.keys, self.keys[loose]))[:, None]
                self.solver = Solver(frame := replace(frame, hinged=hinged))
        self.is_mechanism = bool(len(self.solver.mechanism()))
        self.nodes, self.connects, self.axial_stiffness = frame.nodes, frame.connects, frame.stiffness[:, 0]

    def empty(self) -> Case:
        return Case(np.zeros((len(self.nodes), 6)), np.zeros((len(self.connects), 3)))

    def nodes_near(self, z: float) -> Array:
        form = self.tower.frame
        return form.nodes_near(z) if isinstance(form, Lattice) else np.array([np.argmin(np.abs(form.levels - z))])

    def add_force(self, case: Case, point: Array, force: Array) -> None:
        """On the nearest level, with the couple that moving it there takes."""
        nodes = self.nodes_near(float(point[2]))
        centre = self.nodes[nodes].mean(axis=0)
        arms, couple = self.nodes[nodes] - centre, np.cross(point - centre, force)
        np.add.at(case.nodal[:, :3], nodes, force / len(nodes))
        if np.abs(arms).max() < 0.02:
            case.nodal[nodes[0], 3:] += couple
        else:
            turn = np.linalg.solve((arms**2).sum() * np.eye(3) - arms.T @ arms, couple)
            np.add.at(case.nodal[:, :3], nodes, np.cross(turn, arms))

    def add_along(self, case: Case, key: int, force: Array) -> None:
        """Shares a force out to the nodes of one of the frame's own bodies."""
        own = np.flatnonzero(self.keys == key)
        shares = self.solver.lengths[own] * self.axial_stiffness[own]
        np.add.at(case.nodal[:, :3], self.connects[own], (shares[:, None] / shares.sum() * force / 2)[:, None])

    def gravity(self, weights: Mapping[int, float], points: list[tuple[Array, float]]) -> Case:
        """Footings are no part of the frame."""
        case = self.empty()
        for key, weight in weights.items():
            part, body = self.tower.parts[key], self.tower.bodies[key]
            if part in (TowerPart.LEG, TowerPart.BRACE, TowerPart.REDUNDANT, TowerPart.SHAFT):
                self.add_along(case, key, weight * _DOWN)
            elif part is TowerPart.PLATFORM and len(under := self._under(body)):
                case.uniform[under] += weight * _DOWN / self.solver.lengths[under].sum()
            elif part is not TowerPart.FOUNDATION:
                points = [*points, *((point, weight * share) for point, share in self._lumps(body))]
        for point, weight in points:
            self.add_force(case, point, weight * _DOWN)
        return case

    def _lumps(self, body: Body) -> list[tuple[Array, float]]:
        """A ladder or a lining lies along many levels, and a guy hangs from its top."""
        if self.tower.parts[body.id] is TowerPart.GUY:
            return [(np.r_[self.tower.centre, body.top], 1.0)]
        centre, count = centre_of(body.mesh), int(body.height / 2) + 1
        levels = centre[2] + (np.arange(count) + 0.5 - count / 2) * body.height / count
        return [(np.r_[centre[:2], z], 1 / count) for z in levels]

    def _under(self, platform: Body) -> Array:
        ends = self.nodes[self.connects]
        level = (ends[:, :, 2] > platform.bottom - 0.3) & (ends[:, :, 2] < platform.top + 0.05)
        beneath = shapely.contains_xy(platform.plan.buffer(0.1), *ends.mean(axis=1)[:, :2].T)
        return np.flatnonzero(level.all(axis=1) & beneath & (np.abs(self.solver.axes[:, 0, 2]) < 0.1))

    def node_weights(self, case: Case) -> Array:
        """What a gravity case puts on each node, for the masses. A couple moves weight, but makes none negative."""
        weights = -case.nodal[:, 2].copy()
        np.add.at(weights, self.connects, (-case.uniform[:, 2] * self.solver.lengths / 2)[:, None])
        if isinstance(form := self.tower.frame, Lattice):  # or the flutter of single bars would split the modes
            on_legs = np.concatenate(form.legs)
            distances = np.linalg.norm(self.nodes[:, None] - self.nodes[on_legs], axis=2)
            nearest = distances <= 1.3 * distances.min(axis=1, keepdims=True)
            weights = np.bincount(on_legs, weights / nearest.sum(axis=1) @ nearest, len(weights))
        positive = np.maximum(weights, 0)
        return positive * weights.sum() / max(positive.sum(), 1e-12)

    def at_levels(self, values: Array, levels: Array) -> Array:
        """Values by node, as their mean over the legs at each level."""
        form = self.tower.frame
        lines = form.legs if isinstance(form, Lattice) else [np.arange(len(self.nodes))]
        return np.mean([np.interp(levels, self.nodes[line, 2], values[line]) for line in lines], axis=0)


def _lattice(lattice: Lattice, moduli: Array, is_clamped: bool) -> Frame:
    sections = [member.section for member in lattice.members]
    properties = np.array([(s.area, _SHEAR_MODULUS * s.torsion, s.inertia[1], s.inertia[0]) for s in sections])
    hinged = np.zeros((len(lattice.owners), 2), bool)
    for part, own in zip(lattice.parts, groups(lattice.owners), strict=True):
        hinged[own[0], 0] = hinged[own[-1], 1] = part is not TowerPart.LEG
    fixed = np.zeros((len(lattice.nodes), 6), bool)
    fixed[[leg[0] for leg in lattice.legs], : 6 if is_clamped else 3] = True
    up = np.array([member.axes[2] for member in lattice.members])[lattice.owners]
    stiffness = moduli[:, None] * properties[lattice.owners]
    return Frame(lattice.nodes, lattice.connects, lattice.nodes[lattice.connects], up, stiffness, hinged, fixed)


def _cantilever(shaft: Shaft, moduli: Array) -> Frame:
    nodes = np.column_stack([np.tile(shaft.centre, (len(shaft.levels), 1)), shaft.levels])
    connects = np.array(list(pairwise(range(len(nodes)))))
    properties = np.array([(r.area, 2 * _SHEAR_MODULUS * r.inertia, r.inertia, r.inertia) for r in shaft.middles])
    fixed = np.zeros((len(nodes), 6), bool)
    fixed[0] = True
    up, hinged = np.tile([1.0, 0, 0], (len(connects), 1)), np.zeros(connects.shape, bool)
    return Frame(nodes, connects, nodes[connects], up, moduli[:, None] * properties, hinged, fixed)
