"""Panes, windows and doors as rectangles, and which of their edges are held."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np
import shapely

from ..bodies import Body
from ..planar import Array, union
from ..scene import UP, Scene
from ..tolerances import NOISE

_MOST_LEAN = float(np.sin(np.radians(15)))  # glazing that leans further is a roof light
_INSET = 0.1  # rays start this far inside an edge, clear of a frame that laps the glass
_PLAY = 0.04  # between the glass and what holds it
_STATIONS = (-0.811, -0.487, -0.163, 0.163, 0.487, 0.811)  # off the round shares, where two bars often meet
# Each ray's depth in the pane, and its way through it. Exports put a pane's middle on the very edge of a slab.
_RAYS = ((0.5, 0), (-0.5, 0), (0.0, 1), (0.0, -1))
_EDGES = ((0, -1), (0, 1), (1, -1), (1, 1))  # left, right, bottom, top: the axis that leads to each, and the sense


@dataclass(frozen=True, eq=False)
class Pane:
    """`axes` run across it, up it and through it. Edges are in the order left, right, bottom, top."""

    body: Body
    centre: Array
    axes: Array
    sizes: Array
    area: float
    held: tuple[bool, ...] = ()
    frames: tuple[frozenset[int], ...] = ()  # ids of the bars along each edge
    bonded: bool = False  # a bar lies behind an edge, and nothing grips it

    @property
    def is_upright(self) -> bool:
        return bool(abs(self.axes[2, 2]) < _MOST_LEAN)

    @property
    def is_rectangle(self) -> bool:
        """And flat, and without holes."""
        full = self.sizes[0] * self.sizes[1]
        flat = self.sizes[2] < 0.08 or self.body.mesh.volume > 0.8 * full * self.sizes[2]
        return bool(self.area > 0.97 * full and flat)

    @property
    def corners(self) -> Array:
        return self.centre + (np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]]) * self.sizes[:2] / 2) @ self.axes[:2]


def _measure(body: Body) -> Pane:
    mesh = body.mesh
    normal = mesh.normals[np.argmax(mesh.areas * (mesh.normals @ body.axes[2]) ** 8)]
    side = np.cross(UP, normal) if abs(normal[2]) < 0.999 else body.axes[0]
    side = side / np.linalg.norm(side)
    axes = np.array([side, np.cross(normal, side), normal])
    local = mesh.vertices @ axes.T
    sizes = np.round(np.ptp(local, axis=0), 5)
    area = mesh.areas @ np.abs(mesh.normals @ normal) / (2 if mesh.closed else 1)
    centre = (local.min(axis=0) + local.max(axis=0)) / 2 @ axes
    return Pane(body, centre, axes, sizes, float(min(area, sizes[0] * sizes[1])))


def find_panes(bodies: Sequence[Body], bars: Sequence[Body], structure: Sequence[Body]) -> list[Pane]:
    """An edge is held where a bar or the structure meets it all along, or a bar lies against its face."""
    panes = [_measure(body) for body in bodies]
    if not panes:
        return []
    solids = [*bars, *structure]
    origins, directions, reaches = (np.concatenate(part) for part in zip(*map(_rays, panes), strict=True))
    distances, owners = Scene([body.mesh.triangles for body in solids]).cast(origins, directions)
    hits = np.where(distances <= reaches + NOISE, owners, -1).reshape(
        len(panes), len(_EDGES), len(_RAYS), len(_STATIONS)
    )
    found = []
    for pane, own in zip(panes, hits, strict=True):
        on_bar = (own >= 0) & (own < len(bars))
        gripped, backed = own[:, :2].max(axis=1) >= 0, on_bar[:, 2:].any(axis=1)
        frames = tuple(frozenset(bars[n].id for n in edge[mask]) for edge, mask in zip(own, on_bar, strict=True))
        held = (gripped | backed).all(axis=1)
        bonded = bool((held & ~gripped.any(axis=1)).any())
        found.append(replace(pane, held=tuple(map(bool, np.ravel(held))), frames=frames, bonded=bonded))
    return found


def _rays(pane: Pane) -> tuple[Array, Array, Array]:
    """For each edge: outwards within the pane, then through each of its faces."""
    places, directions, reaches = [], [], []
    half = (pane.sizes / 2).tolist()
    for (axis, sense), (depth, way), station in product(_EDGES, _RAYS, _STATIONS):
        inset = 0.005 if way else min(_INSET, half[axis])
        place, direction = [0.0, 0.0, depth * min(half[2], _PLAY)], [0, 0, way]
        place[axis], place[1 - axis] = sense * (half[axis] - inset), station * half[1 - axis]
        direction[axis] = 0 if way else sense
        places.append(place)
        directions.append(direction)
        reaches.append(_PLAY + (half[2] if way else inset))
    return pane.centre + np.array(places) @ pane.axes, np.array(directions) @ pane.axes, np.array(reaches)


def edges_on(bars: Sequence[Body], panes: Sequence[Pane]) -> dict[int, list[tuple[Pane, int]]]:
    """The panes along each bar, with the edge of each. Rays miss a short piece, or one that lies behind another."""
    found: dict[int, list[tuple[Pane, int]]] = {bar.id: [] for bar in bars}
    for pane in panes:
        for edge, numbers in enumerate(pane.frames):
            for number in numbers:
                found[number].append((pane, edge))
    centres, axes = np.array([pane.centre for pane in panes]), np.array([pane.axes for pane in panes])
    halves = np.array([pane.sizes for pane in panes]) / 2
    for bar in (bar for bar in bars if panes and not found[bar.id]):
        middle = (bar.mesh.vertices.min(axis=0) + bar.mesh.vertices.max(axis=0)) / 2
        local = np.einsum("pij,pj->pi", axes, middle - centres)
        beyond, reach = np.abs(local) - halves, _PLAY + bar.sizes[1] / 2
        for edge, (axis, sense) in enumerate(_EDGES):
            beside = (np.abs(beyond[:, axis]) < reach) & (beyond[:, 1 - axis] < 0) & (beyond[:, 2] < reach)
            found[bar.id] += [(panes[int(n)], edge) for n in np.flatnonzero(beside & (sense * local[:, axis] > 0))]
    return found


def overhang(pane: Pane, supports: Sequence[Body]) -> float | None:
    """How far a lying pane reaches beyond the members at its level; None unless two of them carry it."""
    body = pane.body
    near = [one.hull for one in supports if one.top > body.bottom - 0.2 and one.bottom < body.top + 0.2]
    near = [hull for hull in near if hull.intersects(body.hull)]
    if len(near) < 2:
        return None
    carried = union(near).convex_hull
    return float(shapely.distance(shapely.points(shapely.get_coordinates(body.hull)), carried).max())
