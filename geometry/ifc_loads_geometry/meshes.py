"""Triangle meshes with a trustworthy inside and outside."""

from dataclasses import dataclass, replace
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
    def vector_areas(self) -> Array:
        return vector_areas(self.triangles)

    @cached_property
    def areas(self) -> Array:
        return np.sqrt(np.einsum("ij,ij->i", self.vector_areas, self.vector_areas))

    @cached_property
    def normals(self) -> Array:
        return self.vector_areas / np.maximum(self.areas, 1e-30)[:, None]

    @property
    def centres(self) -> Array:
        return (self.triangles[:, 0] + self.triangles[:, 1] + self.triangles[:, 2]) / 3

    @cached_property
    def flux(self) -> Array:
        """Of position through the surface. For a closed mesh it is the volume times the unit matrix."""
        centres = self.centres
        return (centres - centres.mean(axis=0)).T @ self.vector_areas

    @cached_property
    def volume(self) -> float:
        """Zero for a mesh that encloses nothing."""
        return float(np.trace(self.flux) / 3) if self.closed else 0.0

    @cached_property
    def volume_if_mended(self) -> float | None:
        """For a shell with a face or two missing, the largest of the volumes that its three axes give."""
        _, middle, largest = np.sort(np.abs(np.linalg.eigvalsh((self.flux + self.flux.T) / 2)))
        leak = np.linalg.norm(self.vector_areas.sum(axis=0)) / self.areas.sum()
        return float(largest) if leak < 0.15 and middle > 0.75 * largest > 0 else None

    def planes(self, chosen: Array) -> list[Array]:
        """The chosen faces, grouped by the plane that they lie in."""
        index = np.flatnonzero(chosen)
        normals = self.normals[index]
        offsets = np.einsum("ij,ij->i", normals, self.triangles[index, 0] - self.vertices[0])
        # The odd shift keeps round design values away from the edges of the bins.
        keys = np.floor(np.column_stack([normals * 500, offsets * 250]) + 0.4137)
        return [index[group] for group in groups(keys)]


def tidy_mesh(vertices: Array, faces: Array) -> Mesh | None:
    """Drops empty triangles and turns the rest outwards. None if nothing usable is left."""
    if not len(faces) or not np.isfinite(vertices).all():
        return None
    faces = faces[Mesh(vertices, faces, False).areas > 1e-12]
    if not len(faces):
        return None
    used = np.bincount(faces.ravel(), minlength=len(vertices)) > 0
    mesh = Mesh(vertices[used], (np.cumsum(used) - 1)[faces], False)
    if _encloses(mesh):
        return _outwards(mesh)
    rewound = replace(mesh, faces=_wound_alike(mesh.vertices, mesh.faces, mesh.areas))
    return _outwards(rewound) if _encloses(rewound) else Mesh(mesh.vertices, mesh.faces, False)


def cross(first: Array, second: Array) -> Array:
    return first[..., _NEXT] * second[..., _LAST] - first[..., _LAST] * second[..., _NEXT]  # np.cross is slow to call


def vector_areas(triangles: Array) -> Array:
    return cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0]) / 2


def _encloses(mesh: Mesh) -> bool:
    """By Gauss's theorem a closed surface gives one volume along every axis; unlike edge counts, T-joints pass."""
    volume = np.trace(mesh.flux) / 3
    leak = np.linalg.norm(mesh.vector_areas.sum(axis=0)) * np.linalg.norm(np.ptp(mesh.vertices, axis=0))
    error = max(np.linalg.norm(mesh.flux - volume * np.eye(3)), leak / 6)
    return bool(abs(volume) > 1e-5 * mesh.areas.sum() and error < 0.05 * abs(volume))


def _outwards(mesh: Mesh) -> Mesh:
    """Turns inside-out shells, but not the cavities within other shells."""
    vertices, sense = mesh.vertices, 1 if np.trace(mesh.flux) > 0 else -1
    faces = mesh.faces[:, ::sense].copy()
    if len(faces) < _FEWEST_FOR_TWO_SHELLS:
        return Mesh(vertices, faces, True)
    shell = labels(len(vertices), faces[:, [0, 1]].ravel(), faces[:, [1, 2]].ravel())[faces[:, 0]]
    middles = np.column_stack([np.bincount(shell, axis) for axis in mesh.centres.T]) / np.bincount(shell)[:, None]
    volumes = sense * np.bincount(shell, np.einsum("ij,ij->i", mesh.centres - middles[shell], mesh.vector_areas))
    if (volumes < 0).any():
        shells = groups(shell)
        boxes = np.array([[end(mesh.triangles[one], axis=(0, 1)) for end in (np.min, np.max)] for one in shells])
        for number in np.flatnonzero(volumes < 0):
            one, (low, high) = shells[number], boxes[number]
            within = ((boxes[:, 0] < low) & (boxes[:, 1] > high)).all(axis=1).any()
            if not within and _encloses(
                Mesh(mesh.triangles[one].reshape(-1, 3), np.arange(3 * len(one)).reshape(-1, 3), False)
            ):
                faces[one] = faces[one][:, ::-1]
    return Mesh(vertices, faces, True)


def _wound_alike(vertices: Array, faces: Array, areas: Array) -> Array:
    """Makes neighbours agree, by colouring the graph of every face and its flipped twin. The greater area prevails."""
    welded = np.unique(np.round(vertices, 5), axis=0, return_inverse=True)[1].ravel()[faces]
    starts, ends, count = welded.ravel(), welded[:, [1, 2, 0]].ravel(), len(faces)
    keys = np.minimum(starts, ends).astype(np.int64) * len(vertices) + np.maximum(starts, ends)
    order = np.argsort(keys, kind="stable")
    _, first, sharing = np.unique(keys[order], return_index=True, return_counts=True)
    one, other = order[first[sharing == 2]], order[first[sharing == 2] + 1]
    clash = (starts[one] == starts[other]) * count
    colour = labels(2 * count, np.r_[one // 3, one // 3 + count], np.r_[other // 3 + clash, other // 3 + count - clash])
    own, twin = colour[:count], colour[count:]
    kept = np.bincount(own, areas, colour.max() + 1).round(9)
    return np.where(
        np.where(kept[own] == kept[twin], own > twin, kept[own] < kept[twin])[:, None], faces[:, ::-1], faces
    )
