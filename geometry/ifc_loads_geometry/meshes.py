"""Triangle meshes with a trustworthy inside and outside."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .planar import Array, groups, labels

_NEXT, _LAST = np.array([1, 2, 0]), np.array([2, 0, 1])
_FEWEST_FOR_TWO_SHELLS = 16


@dataclass(frozen=True, eq=False)
class Mesh:
    vertices: Array
    faces: Array
    closed: bool  # if so, every face points outwards

    def transformed(self, matrix: Array) -> "Mesh":
        mirrored = np.linalg.det(matrix[:3, :3]) < 0
        faces = self.faces[:, ::-1] if mirrored else self.faces
        return Mesh(self.vertices @ matrix[:3, :3].T + matrix[:3, 3], faces, self.closed)

    @cached_property
    def triangles(self) -> Array:
        return self.vertices[self.faces]

    @cached_property
    def _vector_areas(self) -> Array:
        return _vector_areas(self.triangles)

    @cached_property
    def areas(self) -> Array:
        return np.linalg.norm(self._vector_areas, axis=1)

    @cached_property
    def normals(self) -> Array:
        return self._vector_areas / np.maximum(self.areas, 1e-30)[:, None]

    @cached_property
    def volume(self) -> float:
        """Zero for a mesh that encloses nothing."""
        return float(_volumes(self.triangles).sum()) if self.closed else 0.0

    @cached_property
    def volume_if_mended(self) -> float | None:
        """For a shell with a face or two missing, the largest of the volumes that its three axes give."""
        centres = self.triangles.mean(axis=1)
        flux = (centres - centres.mean(axis=0)).T @ self._vector_areas
        _, middle, largest = np.sort(np.abs(np.linalg.eigvalsh((flux + flux.T) / 2)))
        leak = np.linalg.norm(self._vector_areas.sum(axis=0)) / self.areas.sum()
        return float(largest) if leak < 0.15 and middle > 0.75 * largest > 0 else None

    def planes(self, chosen: Array) -> list[Array]:
        """The chosen faces, grouped by the plane that they lie in."""
        index = np.flatnonzero(chosen)
        normals = self.normals[index]
        offsets = np.einsum("ij,ij->i", normals, self.triangles[index, 0] - self.vertices[0])
        # The odd shift keeps round design values away from the edges of the bins.
        keys = np.floor(np.column_stack([normals * 500, offsets * 250]) + 0.4137)
        return [index[group] for group in groups(np.unique(keys, axis=0, return_inverse=True)[1].ravel())]


def tidy_mesh(vertices: Array, faces: Array, rewind: bool = True) -> Mesh | None:
    """Drops empty triangles and turns the rest outwards.

    None if nothing usable is left, or if neighbours disagree on their winding and `rewind` is off.
    """
    if not len(faces) or not np.isfinite(vertices).all():
        return None
    faces = faces[np.linalg.norm(_vector_areas(vertices[faces]), axis=1) > 1e-12]
    if not len(faces):
        return None
    used, faces = np.unique(faces, return_inverse=True)
    vertices, faces = vertices[used], faces.reshape(-1, 3)
    if _encloses(vertices[faces]):
        return Mesh(vertices, _outwards(vertices, faces), True)
    rewound = _wound_alike(vertices, faces)
    if not rewind and (rewound != faces).any():
        return None
    if _encloses(vertices[rewound]):
        return Mesh(vertices, _outwards(vertices, rewound), True)
    return Mesh(vertices, faces, False)


def _vector_areas(triangles: Array) -> Array:
    first, second = triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0]
    return (first[:, _NEXT] * second[:, _LAST] - first[:, _LAST] * second[:, _NEXT]) / 2  # np.cross is slow to call


def _volumes(triangles: Array) -> Array:
    centres = triangles.mean(axis=1)
    return np.einsum("ij,ij->i", centres - centres.mean(axis=0), _vector_areas(triangles)) / 3


def _encloses(triangles: Array) -> bool:
    """By Gauss's theorem a closed surface gives one volume along every axis; unlike edge counts, T-joints pass."""
    vector_areas, centres = _vector_areas(triangles), triangles.mean(axis=1)
    flux = (centres - centres.mean(axis=0)).T @ vector_areas
    volume, area = np.trace(flux) / 3, np.linalg.norm(vector_areas, axis=1).sum()
    leak = np.linalg.norm(vector_areas.sum(axis=0)) * np.linalg.norm(np.ptp(triangles, axis=(0, 1)))
    error = max(np.linalg.norm(flux - volume * np.eye(3)), leak / 6)
    return bool(abs(volume) > 1e-5 * area and error < 0.05 * abs(volume))


def _outwards(vertices: Array, faces: Array) -> Array:
    """Turns inside-out shells, but not the cavities within other shells."""
    shells = []
    if len(faces) >= _FEWEST_FOR_TWO_SHELLS:
        shells = groups(labels(len(vertices), faces[:, [0, 1]].ravel(), faces[:, [1, 2]].ravel())[faces[:, 0]])
    if len(shells) < 2:
        return faces if _volumes(vertices[faces]).sum() > 0 else faces[:, ::-1]
    faces = faces.copy() if _volumes(vertices[faces]).sum() > 0 else faces[:, ::-1].copy()
    boxes = np.array([[vertices[faces[one]].min(axis=(0, 1)), vertices[faces[one]].max(axis=(0, 1))] for one in shells])
    for one, (low, high) in zip(shells, boxes, strict=True):
        triangles = vertices[faces[one]]
        within = ((boxes[:, 0] < low) & (boxes[:, 1] > high)).all(axis=1).any()
        if not within and _volumes(triangles).sum() < 0 and _encloses(triangles):
            faces[one] = faces[one][:, ::-1]
    return faces


def _wound_alike(vertices: Array, faces: Array) -> Array:
    """Makes neighbours agree, by colouring the graph of every face and its flipped twin."""
    welded = np.unique(np.round(vertices, 5), axis=0, return_inverse=True)[1].ravel()[faces]
    starts, ends, count = welded.ravel(), welded[:, [1, 2, 0]].ravel(), len(faces)
    keys = np.minimum(starts, ends).astype(np.int64) * len(vertices) + np.maximum(starts, ends)
    order = np.argsort(keys, kind="stable")
    _, first, sharing = np.unique(keys[order], return_index=True, return_counts=True)
    one, other = order[first[sharing == 2]], order[first[sharing == 2] + 1]
    clash = (starts[one] == starts[other]) * count
    colour = labels(2 * count, np.r_[one // 3, one // 3 + count], np.r_[other // 3 + clash, other // 3 + count - clash])
    return np.where((colour[:count] > colour[count:])[:, None], faces[:, ::-1], faces)
