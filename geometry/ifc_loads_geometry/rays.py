"""The first triangle that each ray hits."""

from collections.abc import Callable

import numpy as np

from .planar import Array

Caster = Callable[[Array, Array], Array]  # from origins and directions to the triangles hit, or -1
_SIZE = 100.0  # Embree works in single precision, so every scene is brought to this size at the origin


def caster(triangles: Array) -> Caster:
    vertices = triangles.reshape(-1, 3)
    faces = np.arange(len(vertices), dtype=np.int32).reshape(-1, 3)
    try:
        from embreex import mesh_construction, rtcore_scene
    except ImportError:  # Embree has no wheel for this machine
        import trimesh  # slow to import, and slower to cast

        fallback: Caster = trimesh.Trimesh(vertices, faces, process=False).ray.intersects_first
        return fallback
    corner, scale = vertices.min(axis=0), _SIZE / max(float(np.linalg.norm(np.ptp(vertices, axis=0))), 1e-9)
    scene = rtcore_scene.EmbreeScene()
    mesh_construction.TriangleMesh(scene, ((vertices - corner) * scale).astype(np.float32), faces)

    def cast(origins: Array, directions: Array) -> Array:
        origins, directions = (one.astype(np.float32).astype(float) for one in (origins, directions))  # as trimesh does
        units = directions / np.maximum(np.linalg.norm(directions, axis=1, keepdims=True), 1e-30)
        return np.asarray(scene.run(((origins - corner) * scale).astype(np.float32), units.astype(np.float32)))

    return cast
