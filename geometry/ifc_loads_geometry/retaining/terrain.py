"""The ground and its strata along a line in plan."""

from collections.abc import Sequence

import numpy as np
import shapely

from ..bodies import Body
from ..planar import Array, Region
from ..solids import levels

_STEP = 0.1
_GENTLEST = 0.27  # the tangent of 15°; flatter ground is no slope
_LOWEST = 2.0


class Terrain:
    def __init__(self, surfaces: Sequence[Body], strata: Sequence[Body]) -> None:
        self.surfaces, self.strata = surfaces, strata

    def profile(self, origin: Array, way: Array, first: float, last: float) -> Array:
        """Points (x, z) where there is ground."""
        x = np.arange(np.floor(first / _STEP), np.ceil(last / _STEP) + 1) * _STEP + 1e-4
        points, z = origin + np.outer(x, way), np.full(len(x), -np.inf)
        for body in (*self.surfaces, *self.strata):
            z = np.maximum(z, levels(body.mesh, points)[1])
        return np.column_stack([x, z])[np.isfinite(z)]

    def layers(self, origin: Array, way: Array, x: Array) -> dict[Body, tuple[Array, Array]]:
        """The bottom and the top of each stratum that the line crosses; inf and -inf where it is absent."""
        found = {body: levels(body.mesh, origin + np.outer(x, way)) for body in self.strata}
        return {body: pair for body, pair in found.items() if np.isfinite(pair[1]).any()}

    def slopes(self, taken: Region, most: int = 3) -> list[tuple[Body, Array, Array]]:
        """Lines up the highest faces, as their two ends in plan, apart from each other and from what is `taken`."""
        found: list[tuple[float, Body, Array, Array]] = []
        for body in (*self.surfaces, *self.strata[: 0 if self.surfaces else None]):
            mesh = body.mesh
            normals = mesh.normals if mesh.closed else mesh.normals * np.sign(mesh.normals[:, 2:])
            run = np.linalg.norm(normals[:, :2], axis=1)
            steep = np.flatnonzero((normals[:, 2] > 0.05) & (run > _GENTLEST * normals[:, 2]))
            for face in steep[np.argsort(-np.round(mesh.areas[steep] * run[steep] ** 2, 3), kind="stable")[:40]]:
                point, way = mesh.triangles[face, :, :2].mean(axis=0), -normals[face, :2] / run[face]
                if not taken.is_empty and taken.distance(shapely.Point(point)) < 3:
                    continue
                toe, crest = _face(self.profile(point, way, -80, 80))
                if (height := crest[1] - toe[1]) > _LOWEST:
                    ends = point + np.outer([toe[0] - 2 * height, crest[0] + 2.5 * height], way)
                    if not taken.intersects(shapely.LineString(ends)):
                        found.append((height**1.5 / (crest[0] - toe[0]), body, ends[0], ends[1]))
        kept: list[tuple[Body, Array, Array]] = []
        for _, body, start, end in sorted(found, key=lambda one: -round(one[0], 3)):
            if all(
                np.linalg.norm(start + end - first - last) / 2 > np.linalg.norm(last - first) / 2
                for _, first, last in kept
            ):
                kept.append((body, start, end))
        return kept[:most]


def _face(profile: Array) -> tuple[Array, Array]:
    """The toe and the crest of the steep run through x = 0."""
    if len(profile) < 3:
        return np.zeros(2), np.zeros(2)
    gentle = np.flatnonzero(np.diff(profile[:, 1]) < 0.5 * _GENTLEST * np.diff(profile[:, 0]))
    here = np.searchsorted(profile[:, 0], 0) - 1
    return profile[gentle[gentle < here].max(initial=-1) + 1], profile[
        gentle[gentle > here].min(initial=len(profile) - 1)
    ]


def simplified(points: Array) -> Array:
    return shapely.get_coordinates(shapely.LineString(points).simplify(0.005))
