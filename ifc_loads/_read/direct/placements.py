"""Placements and mapping operators as 4 by 4 matrices, in metres."""

import math
from typing import Any

import numpy as np

from ifc_loads_geometry.planar import Array

from .pieces import require

Vector = tuple[float, float, float]
_X, _Y, _Z = (1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0)


class Placements:
    def __init__(self, metres: float) -> None:
        self._metres = metres
        self._known: dict[int, Array] = {}

    def of_object(self, placement: Any) -> Array:
        number = placement.id()
        if number not in self._known:
            require(placement.is_a() == "IfcLocalPlacement", "a-grid-or-linear-placement")
            parent, matrix = placement[0], self.of_axes(placement[1])
            self._known[number] = matrix if parent is None else self.of_object(parent) @ matrix
        return self._known[number]

    def of_axes(self, axes: Any) -> Array:
        number = axes.id()
        if number not in self._known:
            flat = axes.is_a() == "IfcAxis2Placement2D"
            require(flat or axes.is_a() == "IfcAxis2Placement3D", "another-kind-of-axes")
            z, x = _Z if flat else direction(axes[1], _Z), direction(axes[1 if flat else 2], _X)
            along = _dot(x, z)
            require(abs(along) < 0.99, "axes-that-are-nearly-parallel")
            x = _unit((x[0] - along * z[0], x[1] - along * z[1], x[2] - along * z[2]))
            self._known[number] = self._matrix(x, _cross(z, x), z, axes[0])
        return self._known[number]

    def of_mapping(self, item: Any) -> Array:
        target = item[1]
        require(target.is_a("IfcCartesianTransformationOperator3D"), "a-mapping-in-the-plane")
        x, y, z = direction(target[0], _X), direction(target[1], _Y), direction(target[4], _Z)
        require(max(abs(_dot(x, y)), abs(_dot(y, z)), abs(_dot(z, x))) < 1e-7, "skew-or-implied-axes")
        scales = [1.0 if target[3] is None else target[3]] * 3
        if target.is_a() == "IfcCartesianTransformationOperator3DnonUniform":
            scales[1:] = [scales[0] if scale is None else scale for scale in (target[5], target[6])]
        require(min(scales) > 0, "a-scale-that-is-not-positive")
        return np.asarray(self._matrix(x, y, z, target[2]) * [*scales, 1.0] @ self.of_axes(item[0][0]))

    def _matrix(self, x: Vector, y: Vector, z: Vector, point: Any) -> Array:
        require(point.is_a() == "IfcCartesianPoint", "a-point-on-a-curve")
        origin = [value * self._metres for value in (*point[0], 0.0)[:3]]
        return np.array([*zip(x, y, z, origin, strict=True), (0.0, 0.0, 0.0, 1.0)])


def direction(entity: Any, default: Vector) -> Vector:
    if entity is None:
        return default
    x, y, z = (*entity[0], 0.0)[:3]
    return _unit((x, y, z))


def _unit(vector: Vector) -> Vector:
    size = math.hypot(*vector)
    require(size > 1e-9, "a-direction-of-no-length")
    return vector[0] / size, vector[1] / size, vector[2] / size


def _dot(a: Vector, b: Vector) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def _cross(a: Vector, b: Vector) -> Vector:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]
