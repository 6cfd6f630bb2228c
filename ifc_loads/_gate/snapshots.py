"""Frames the elements of a problem, and draws them red among their surroundings, without a graphics card."""

import struct
import zlib
from collections.abc import Collection

import numpy as np

from ifc_loads_geometry import Body, Kind
from ifc_loads_geometry.planar import Array

from .._model import Model
from .records import View

_WIDTH, _HEIGHT = 480, 360
_DIRECTION = np.array([-0.48, 0.69, -0.54]) / np.linalg.norm([-0.48, 0.69, -0.54])
_RIGHT = np.cross(_DIRECTION, [0, 0, 1]) / np.hypot(*_DIRECTION[:2])
_AXES = np.array([_RIGHT, np.cross(_RIGHT, _DIRECTION), _DIRECTION])
_LIGHT = np.array([0.25, -0.55, 0.8])
_LEAST_VIEW = 4.0  # m
_PIXELS_AT_ONCE = 4_000_000
_GREY, _RED = np.array([225, 228, 232]), np.array([235, 30, 30])


class Camera:
    def __init__(self, model: Model) -> None:
        bodies = [e.body for e in model.elements.values() if e.body]
        self._bodies, self._origin = {body.id: body for body in bodies}, np.array([*model.origin, 0])
        self._context = [body for body in bodies if body.kind not in (Kind.TERRAIN, Kind.SCENERY)] or bodies
        self._boxes = np.array([_box(body) for body in self._context])

    def view(self, ids: Collection[int]) -> View | None:
        """Of the whole model, if none of these has a body."""
        chosen = [self._bodies[number] for number in ids if number in self._bodies]
        framed = chosen or self._context
        if not framed:
            return None
        boxes = np.array([_box(body) for body in framed])
        low, high = boxes[:, 0].min(axis=0), boxes[:, 1].max(axis=0)
        size, centre = high - low, (low + high) / 2
        height = max(_LEAST_VIEW, (1.6 if len(chosen) == 1 else 1.1) * max(size[1], size[0] * _HEIGHT / _WIDTH))
        half = np.array([height * _WIDTH / _HEIGHT, height]) / 2
        cut = max(body.top for body in framed) - 0.002  # so that the slab on a beam does not hide it
        near = ((self._boxes[:, 0, :2] < centre[:2] + half) & (self._boxes[:, 1, :2] > centre[:2] - half)).all(axis=1)
        around = [body for body, seen in zip(self._context, near, strict=True) if seen and body.top < cut + 0.3]
        around = [body for body in around if body.bottom < cut and body.id not in ids]
        picture = np.full((_HEIGHT, _WIDTH, 3), 255.0)
        for bodies, colour, opacity in ((around, _GREY, 1.0), (chosen, _RED, 0.85)):
            shade = _shaded(bodies, centre, _HEIGHT / height)
            drawn = shade > 0
            picture[drawn] += opacity * (shade[drawn, None] * colour - picture[drawn])
        eye = np.r_[centre[:2], self._boxes[:, 0, 2].min(initial=low[2]) - 1] @ _AXES + self._origin
        position, direction, up = (tuple(vector.tolist()) for vector in (eye, _DIRECTION, _AXES[1]))
        return View(position, direction, up, float(height), cut, _png(picture.astype(np.uint8)))


def _box(body: Body) -> Array:
    seen = body.mesh.vertices @ _AXES.T
    return np.array([seen.min(axis=0), seen.max(axis=0)])


def _shaded(bodies: list[Body], centre: Array, scale: float) -> Array:
    """The brightness of each pixel, darker along outlines, and 0 where nothing is."""
    if not bodies:
        return np.zeros((_HEIGHT, _WIDTH))
    triangles = (np.concatenate([body.mesh.triangles for body in bodies]) @ _AXES.T - centre) * [scale, -scale, 1]
    nearest = _nearest_triangles(triangles + np.array([_WIDTH / 2, _HEIGHT / 2, 0]))
    normals = np.concatenate([body.mesh.normals for body in bodies])
    shade = np.r_[0.55 + 0.45 * np.abs(normals @ _LIGHT), 0][nearest]
    owner = np.r_[np.repeat(np.arange(len(bodies)), [len(body.mesh.faces) for body in bodies]), -1][nearest]
    outline = (owner != np.roll(owner, 1, axis=0)) | (owner != np.roll(owner, 1, axis=1))
    return np.minimum(shade, 1) * np.where(outline, 0.7, 1)


def _nearest_triangles(triangles: Array) -> Array:
    """A depth buffer, filled a row of each triangle at a time. -1 where no triangle is."""
    normals = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
    rows = np.clip(np.ceil([triangles[:, :, 1].min(axis=1), triangles[:, :, 1].max(axis=1)]), 0, _HEIGHT).astype(int)
    number, y = _ranges(rows[0], np.where(np.abs(normals[:, 2]) > 1e-9, rows[1], rows[0]))
    start, end = triangles[number], np.roll(triangles, 1, axis=1)[number]
    crosses = (start[..., 1] <= y[:, None]) != (end[..., 1] <= y[:, None])
    share = (y[:, None] - start[..., 1]) / np.where(crosses, end[..., 1] - start[..., 1], 1)
    x = start[..., 0] + share * (end[..., 0] - start[..., 0])
    left = np.clip(np.ceil(np.where(crosses, x, np.inf).min(axis=1)), 0, _WIDTH).astype(int)
    right = np.clip(np.ceil(np.where(crosses, x, -np.inf).max(axis=1)), left, _WIDTH).astype(int)
    slope = -normals[number, :2] / normals[number, 2:]
    at_zero = start[:, 0, 2] + slope[:, 1] * (y - start[:, 0, 1]) - slope[:, 0] * start[:, 0, 0]
    depths, nearest = np.full(_HEIGHT * _WIDTH, np.inf), np.full(_HEIGHT * _WIDTH, -1)
    for part in np.array_split(np.arange(len(y)), (right - left).sum() // _PIXELS_AT_ONCE + 1):
        row, column = _ranges(left[part], right[part])
        row = part[row]
        pixel, depth = y[row] * _WIDTH + column, at_zero[row] + slope[row, 0] * column
        np.minimum.at(depths, pixel, depth)
        front = depth == depths[pixel]
        nearest[pixel[front]] = number[row[front]]
    return nearest.reshape(_HEIGHT, _WIDTH)


def _ranges(starts: Array, ends: Array) -> tuple[Array, Array]:
    """Every whole number of each range, with the index of its range."""
    counts = ends - starts
    index = np.repeat(np.arange(len(counts)), counts)
    return index, np.arange(counts.sum()) + (starts - np.cumsum(counts) + counts)[index]


def _png(picture: Array) -> bytes:
    def chunk(body: bytes) -> bytes:
        return struct.pack(">I", len(body) - 4) + body + struct.pack(">I", zlib.crc32(body))

    header = b"IHDR" + struct.pack(">IIBBBBB", _WIDTH, _HEIGHT, 8, 2, 0, 0, 0)
    rows = b"".join(b"\0" + row.tobytes() for row in picture)
    return b"\x89PNG\r\n\x1a\n" + chunk(header) + chunk(b"IDAT" + zlib.compress(rows)) + chunk(b"IEND")
