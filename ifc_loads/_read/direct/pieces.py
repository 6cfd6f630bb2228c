"""What the direct meshers give, and how they refuse."""

from typing import NamedTuple

import numpy as np

from ifc_loads_geometry import Mesh
from ifc_loads_geometry.planar import Array

FINEST = 1e-4  # m; the kernel merges and drops detail not far below this, by rules of its own


class Piece(NamedTuple):
    """Triangles, in metres. `sound` says that they are one solid, closed and turned outwards by construction."""

    vertices: Array
    faces: Array
    sound: bool = False

    def moved(self, matrix: Array) -> "Piece":
        placed = Mesh(self.vertices, self.faces, False).transformed(matrix)
        return Piece(placed.vertices, placed.faces)


class DeclinedError(ValueError):
    """The kernel must build this one."""


def require(condition: object, otherwise: str) -> None:
    """`otherwise` is a tag for a developer; no user sees it."""
    if not condition:
        raise DeclinedError(otherwise)


def joined(pieces: list[Piece]) -> Piece:
    if len(pieces) == 1:
        return pieces[0]
    starts = np.cumsum([0, *(len(piece.vertices) for piece in pieces)])
    faces = [piece.faces + start for piece, start in zip(pieces, starts, strict=False)]
    return Piece(np.concatenate([piece.vertices for piece in pieces]), np.concatenate(faces))
