"""A product's body from its items, each shape built once however often it is mapped."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import shapely

from ifc_loads_geometry import Mesh, tidy_mesh
from ifc_loads_geometry.planar import Array

from ..._errors import InputError
from ..limits import require_triangles
from . import facets
from .extrusions import Extrusions
from .pieces import DeclinedError, Piece, joined, require
from .placements import Placements
from .stretching import Stretcher

_DAMAGE = (
    AttributeError,
    TypeError,
    ValueError,
    LookupError,
    RuntimeError,
    ArithmeticError,
    shapely.errors.ShapelyError,
)


class DirectMesher:
    """Placements and mapped items must be known to be free of cycles."""

    def __init__(self, file: Any, metres: float) -> None:
        self._placements = Placements(metres)
        self._extrusions = Extrusions(metres, self._placements)
        self._builders: dict[str, Callable[[Any], Piece]] = {
            "IfcExtrudedAreaSolid": self._extrusions.piece,
            "IfcFacetedBrep": partial(facets.faceted_brep, metres=metres),
            "IfcFaceBasedSurfaceModel": partial(facets.surface_model, metres=metres),
            "IfcShellBasedSurfaceModel": partial(facets.surface_model, metres=metres),
            "IfcTriangulatedFaceSet": partial(facets.triangulated_set, metres=metres),
            "IfcPolygonalFaceSet": partial(facets.polygonal_set, metres=metres),
            "IfcMappedItem": self._mapped,
        }
        self.stretcher = Stretcher(metres, self._placements)
        self._cut = _cut_by_openings(file)
        self._plausible: dict[int, bool] = {}
        self._pieces: dict[int, Piece | None] = {}
        self._meshes: dict[int, Mesh | None] = {}

    def may_build(self, product: Any, representation: Any) -> bool:
        """A first look, so that the kernel can start early on the rest."""
        try:
            return product.id() not in self._cut and self._is_plausible(representation)
        except _DAMAGE:
            return False

    def pattern_for(self, product: Any, representation: Any) -> int | None:
        """The step id of a member that was asked about before, from which `stretcher` can make this one."""
        try:
            return None if product.id() in self._cut else self.stretcher.pattern_for(product, representation)
        except _DAMAGE:
            return None

    def build(self, product: Any, representation: Any) -> tuple[Mesh, Array] | None:
        """The mesh and the matrix that places it, or None where the kernel must decide."""
        try:
            with np.errstate(all="raise", under="ignore"):
                matrix = self._placements.of_object(product.ObjectPlacement)
                while len(items := representation[3]) == 1 and items[0].is_a() == "IfcMappedItem":
                    mapping = self._placements.of_mapping(items[0])
                    if abs(abs(np.linalg.det(mapping)) - 1) > 1e-9:
                        break  # what counts as empty or closed depends on the true size
                    matrix, representation = matrix @ mapping, items[0][0][1]
                mesh = self._mesh(representation)
        except InputError:
            raise
        except _DAMAGE:
            return None
        return (mesh, matrix) if mesh else None

    def _is_plausible(self, representation: Any) -> bool:
        number = representation.id()
        if number not in self._plausible:
            self._plausible[number] = all(map(self._is_plausible_item, representation[3]))
        return self._plausible[number]

    def _is_plausible_item(self, item: Any) -> bool:
        kind = item.is_a()
        if kind == "IfcMappedItem":
            return self._is_plausible(item[0][1])
        return self._extrusions.is_straight(item) if kind == "IfcExtrudedAreaSolid" else kind in self._builders

    def _mesh(self, representation: Any) -> Mesh | None:
        number = representation.id()
        if number not in self._meshes:
            vertices, faces, sound = self._piece(representation)
            # How a badly wound surface is mended depends on the order of its triangles, so that stays the kernel's.
            self._meshes[number] = Mesh(vertices, faces, True) if sound else tidy_mesh(vertices, faces, rewind=False)
        return self._meshes[number]

    def _piece(self, representation: Any) -> Piece:
        number = representation.id()
        if number not in self._pieces:
            self._pieces[number] = None  # stays so if an item is declined
            pieces, count = [], 0
            for item in representation[3]:
                pieces.append(self._builders[item.is_a()](item))
                require_triangles(count := count + len(pieces[-1].faces), representation)
            require(pieces, "no-items")
            self._pieces[number] = joined(pieces)
        if (piece := self._pieces[number]) is None:
            raise DeclinedError("declined before")
        return piece

    def _mapped(self, item: Any) -> Piece:
        piece, matrix = self._piece(item[0][1]), self._placements.of_mapping(item)
        placed = Mesh(piece.vertices, piece.faces, False).transformed(matrix)
        return Piece(placed.vertices, placed.faces)


def _cut_by_openings(file: Any) -> set[int]:
    """The kernel takes an opening in a whole out of its parts too."""
    pending, cut = [relation[4] for relation in file.by_type("IfcRelVoidsElement")], set()
    while pending:
        element = pending.pop()
        if hasattr(element, "IsDecomposedBy") and element.id() not in cut:
            cut.add(element.id())
            pending += [part for relation in element.IsDecomposedBy for part in relation.RelatedObjects or ()]
    return cut
