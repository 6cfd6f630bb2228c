"""Sections and solids that the sample towers share."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Any

import numpy as np
import shapely

from .builder import Builder


def angle(leg: float, thickness: float) -> Any:
    """An equal angle from millimetres, with its heel at the origin."""
    return shapely.box(0, 0, leg / 1e3, leg / 1e3).difference(shapely.box(thickness / 1e3, thickness / 1e3, 1, 1))


def revolved(
    model: Builder, ifc_class: str, name: str, profile: Sequence[tuple[float, float]], material: str, sides: int = 48
) -> Any:
    """An anticlockwise outline of (radius, z), turned about the z axis."""
    turns = np.linspace(0, 2 * np.pi, sides, endpoint=False)
    rings = [np.column_stack([r * np.cos(turns), r * np.sin(turns), 0 * turns + z]).round(6) for r, z in profile]
    faces = []
    for lower, upper in pairwise([*rings, rings[0]]):
        for n in range(sides):
            corners = dict.fromkeys(map(tuple, (lower[n - 1], lower[n], upper[n], upper[n - 1])))
            faces += [list(corners)] if len(corners) > 2 else []
    return model.mesh(ifc_class, name, faces, material)


def tube(
    diameters: tuple[float, float], walls: tuple[float, float], levels: tuple[float, float]
) -> list[tuple[float, float]]:
    """The outline of a tapered tube, for `revolved`."""
    outer = [(diameter / 2, z) for diameter, z in zip(diameters, levels, strict=True)]
    return [*outer, *((r - wall, z) for (r, z), wall in zip(outer[::-1], walls[::-1], strict=True))]
