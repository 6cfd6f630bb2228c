"""The panels of a lattice, and what the wind meets on each."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely

from ..meshes import Mesh
from ..planar import Array, Region, groups
from .records import Lattice, TowerPart


@dataclass(frozen=True, eq=False)
class Panel:
    """Of its fullest face. `shares` is what each bar has of `area`."""

    bottom: float
    top: float
    area: float
    solidity: float
    shares: Array


def panels(lattice: Lattice, coats: Array | None = None) -> list[Panel]:
    """`coats` is the thickness of ice on each bar."""
    faces = [
        _face(lattice, n, np.zeros(len(lattice.bodies)) if coats is None else coats) for n in range(len(lattice.legs))
    ]
    levels = _levels(lattice)
    # The outer halves of the lowest and highest level bars lie beyond the nodes.
    bounds = [levels[0] - 1, *levels[1:-1], levels[-1] + 0.2]
    found = []
    for (bottom, top), (low, high) in zip(pairwise(levels), pairwise(bounds), strict=True):
        cuts = [shapely.intersection(face, shapely.box(-1e4, low, 1e4, high)) for face in faces]
        nets = [shapely.union_all(cut[~shapely.is_empty(cut)], grid_size=1e-5) for cut in cuts]
        fullest = int(np.argmax([round(net.area, 5) for net in nets]))
        net, areas = nets[fullest], shapely.area(cuts[fullest])
        found.append(Panel(bottom, top, net.area, net.area / net.convex_hull.area, areas / areas.sum()))
    return found


def _levels(lattice: Lattice) -> list[float]:
    """Where main bracing meets all the legs, at least half a width apart."""
    main = np.array([part is TowerPart.BRACE for part in lattice.parts])[lattice.owners]
    heights = lattice.nodes[np.concatenate(lattice.legs), 2]
    levels, top = [float(heights.min())], float(heights.max())
    for z in lattice.nodes[lattice.legs[0][np.isin(lattice.legs[0], lattice.connects[main])], 2].tolist():
        if min(z - levels[-1], top - z) > lattice.width(z) * 0.45:
            levels.append(z)
    return [*levels, top]


def _face(lattice: Lattice, number: int, coats: Array) -> Array:
    """The outline of each bar that lies in a face, seen square on; empty for the others."""
    pair = [number, (number + 1) % len(lattice.legs)]
    first, second = lattice.corners(float(np.median(lattice.nodes[:, 2])))[pair]
    along = (second - first) / np.linalg.norm(second - first)
    lines = [shapely.LineString(lattice.corners(z)[pair]) for z in lattice.nodes[:, 2]]
    in_face = shapely.distance(lines, shapely.points(lattice.nodes[:, :2])) < 0.05 + 0.06 * shapely.length(lines)
    outlines = np.full(len(lattice.bodies), shapely.Polygon(), dtype=object)
    for bar, own in enumerate(groups(lattice.owners)):
        if in_face[lattice.connects[own]].all():
            outline = _silhouette(lattice.bodies[bar].mesh, along)
            outlines[bar] = outline.buffer(coats[bar], join_style="mitre") if coats[bar] else outline
    return outlines


def _silhouette(mesh: Mesh, along: Array) -> Region:
    return shapely.multipoints(np.column_stack([mesh.vertices[:, :2] @ along, mesh.vertices[:, 2]])).convex_hull


def frontal_area(mesh: Mesh, wind: Array) -> float:
    """Of all that faces the wind, unshielded, but no more than its convex outline."""
    facing = mesh.areas @ np.abs(mesh.normals[:, :2] @ wind) / (2 if mesh.closed else 1)
    return float(min(facing, _silhouette(mesh, np.array([-wind[1], wind[0]])).area))


def outriggers(lattice: Lattice) -> dict[int, float]:
    """The bars outside the legs, such as cross-arms, with how far out they reach."""
    found = {}
    for bar, member in enumerate(lattice.members):
        middle = member.point(member.length / 2)
        out = shapely.Polygon(lattice.corners(middle[2])).distance(shapely.Point(middle[:2]))
        if out > 0.05 + 0.06 * lattice.width(middle[2]):
            found[bar] = 2 * out
    return found
