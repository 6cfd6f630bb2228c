"""Keeps a model's meshes in one file, so that a run after a change of settings need not build them again."""

import contextlib
import hashlib
import os
import zipfile
from importlib.resources import files
from importlib.resources.abc import Traversable
from pathlib import Path

import ifcopenshell
import numpy as np
import shapely

from ifc_loads_geometry import Mesh
from ifc_loads_geometry.planar import Array

from .._version import program_version
from .built import Built, is_sane
from .source import Source

NAME = ".geometry-cache.npz"
MOST_BYTES = 10**9


class GeometryCache:
    """Nothing is written before `save`. The cache only ever saves time, so none of its failures is an error."""

    def __init__(self, folder: Path) -> None:
        self._path = folder / NAME
        self._key, self._built, self._loaded = b"", Built(), 0

    def load(self, source: Source) -> Built:
        """What is known of this model. What the caller adds to it is saved."""
        self._key, self._built = _key(source), Built()
        with contextlib.suppress(Exception):  # zipfile and numpy raise a dozen kinds on a damaged file
            self._built = _unpacked(self._arrays())
        self._loaded = len(self._built.shapes) + len(self._built.failed)
        return self._built

    def save(self) -> None:
        if len(self._built.shapes) + len(self._built.failed) == self._loaded:
            return
        arrays = {"key": np.frombuffer(self._key, np.uint8), **_packed(self._built)}
        if sum(array.nbytes for array in arrays.values()) > MOST_BYTES - 10_000:
            return
        draft = self._path.with_name(f"{NAME}.{os.getpid()}.part")
        try:
            with contextlib.suppress(OSError):
                self._path.parent.mkdir(parents=True, exist_ok=True)
                with draft.open("wb") as stream:
                    np.savez(stream, **arrays)  # type: ignore[arg-type]
                draft.replace(self._path)
        finally:
            with contextlib.suppress(OSError):
                draft.unlink()

    def _arrays(self) -> dict[str, Array]:
        _require(self._path.is_file())
        with self._path.open("rb") as stream:
            with zipfile.ZipFile(stream) as archive:
                _require(all(entry.compress_type == zipfile.ZIP_STORED for entry in archive.infolist()))
                _require(sum(entry.file_size for entry in archive.infolist()) <= MOST_BYTES)
                _require(archive.testzip() is None)
            stream.seek(0)
            with np.load(stream, allow_pickle=False) as stored:
                _require(stored["key"].tobytes() == self._key)
                return {name: stored[name] for name in stored.files}


def _key(source: Source) -> bytes:
    """The reader's own code is part of it, so that no one has to remember to raise a version."""
    libraries = ifcopenshell.version, program_version("manifold3d"), shapely.__version__, shapely.geos_version
    digest = hashlib.sha256(f"{libraries} {np.__version__}".encode())

    def add(entry: Traversable) -> None:
        if entry.is_dir():
            for child in sorted(entry.iterdir(), key=lambda child: child.name):
                add(child)
        elif entry.name.endswith(".py"):
            digest.update(entry.read_bytes())

    geometry = files("ifc_loads_geometry")
    for code in (files(__package__), files("ifc_loads") / "_step.py", geometry / "meshes.py", geometry / "planar.py"):
        add(code)
    digest.update((source.text or source.file.to_string()).encode("utf-8", "replace"))
    return digest.digest()


def _packed(built: Built) -> dict[str, Array]:
    shapes = sorted(built.shapes.items())
    meshes = {mesh: index for index, mesh in enumerate(dict.fromkeys(mesh for _, (mesh, _) in shapes))}
    return {
        "vertices": np.concatenate([np.empty((0, 3)), *(mesh.vertices for mesh in meshes)]),
        "faces": np.concatenate([np.empty((0, 3), np.int32), *(mesh.faces.astype(np.int32) for mesh in meshes)]),
        "meshes": np.array([(len(m.vertices), len(m.faces), m.closed) for m in meshes], np.int64).reshape(-1, 3),
        "products": np.array([(number, meshes[mesh]) for number, (mesh, _) in shapes], np.int64).reshape(-1, 2),
        "matrices": np.array([matrix for _, (_, matrix) in shapes], float).reshape(-1, 4, 4),
        "failed": np.array(sorted(built.failed), np.int64),
        "partial": np.array(sorted(built.partial), np.int64),
    }


def _unpacked(arrays: dict[str, Array]) -> Built:
    for name, empty in _packed(Built()).items():
        found = arrays[name]
        _require((found.dtype, found.ndim, found.shape[1:]) == (empty.dtype, empty.ndim, empty.shape[1:]))
    meshes, vertex, face = {}, 0, 0
    for index, (vertex_count, face_count, closed) in enumerate(arrays["meshes"].tolist()):
        faces = arrays["faces"][face : face + face_count].astype(np.int64)
        _require(face_count > 0 and faces.min() >= 0 and faces.max() < vertex_count)
        meshes[index] = Mesh(arrays["vertices"][vertex : vertex + vertex_count], faces, bool(closed))
        vertex, face = vertex + vertex_count, face + face_count
    _require((vertex, face) == (len(arrays["vertices"]), len(arrays["faces"])))
    placed = zip(arrays["products"].tolist(), arrays["matrices"], strict=True)
    shapes = {number: (meshes[index], matrix) for (number, index), matrix in placed}
    _require(all(map(is_sane, shapes.values())))
    return Built(shapes, set(arrays["failed"].tolist()), set(arrays["partial"].tolist()))


def _require(condition: object) -> None:
    if not condition:
        raise ValueError("not a cache of this model")
