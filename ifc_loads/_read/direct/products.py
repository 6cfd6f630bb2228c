"""A product's body from its items, less its openings."""

from collections import defaultdict
from typing import Any

import numpy as np
import shapely

from ifc_loads_geometry import Mesh, tidy_mesh
from ifc_loads_geometry.planar import Array

from ..._errors import InputError
from ..attributes import is_any
from ..representations import solid_representations
from .booleans import Cutter, cut
from .items import Items
from .pieces import Piece, require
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
        self._items, self.stretcher = Items(metres, self._placements), Stretcher(metres, self._placements)
        self._openings, self._cut_with_whole = _openings(file)
        self._meshes: dict[int, Mesh | None] = {}

    def may_build(self, product: Any, representation: Any) -> bool:
        """A first look, so that the kernel can start early on the rest."""
        try:
            openings = self._openings.get(product.id(), ())
            return (
                product.id() not in self._cut_with_whole
                and self._items.is_plausible(representation, solid=bool(openings))
                and all(self._items.is_plausible(_body(opening), solid=True) for opening in openings)
            )
        except _DAMAGE:
            return False

    def pattern_for(self, product: Any, representation: Any) -> int | None:
        """The step id of a member that was asked about before, from which `stretcher` can make this one."""
        if product.id() in self._openings or product.id() in self._cut_with_whole:
            return None
        try:
            return self.stretcher.pattern_for(product, representation)
        except _DAMAGE:
            return None

    def build(self, product: Any, representation: Any) -> tuple[Mesh, Array] | None:
        """The mesh and the matrix that places it, or None where the kernel must decide."""
        try:
            with np.errstate(all="raise", under="ignore"):
                matrix = self._placements.of_object(product.ObjectPlacement)
                if openings := self._openings.get(product.id()):
                    cutters = [self._cutter(opening, matrix) for opening in openings]
                    mesh = _tidied(cut(self._items.piece(representation), cutters))
                else:
                    mesh, matrix = self._shared(representation, matrix)
        except InputError:
            raise
        except _DAMAGE:
            return None
        return (mesh, matrix) if mesh else None

    def _cutter(self, opening: Any, host: Array) -> Cutter:
        matrix = np.linalg.solve(host, self._placements.of_object(opening.ObjectPlacement))
        return Cutter(self._items.piece(_body(opening)).moved(matrix))

    def _shared(self, representation: Any, matrix: Array) -> tuple[Mesh | None, Array]:
        while len(items := representation[3]) == 1 and items[0].is_a() == "IfcMappedItem":
            mapping = self._placements.of_mapping(items[0])
            if abs(abs(np.linalg.det(mapping)) - 1) > 1e-9:
                break  # what counts as empty or closed depends on the true size
            matrix, representation = matrix @ mapping, items[0][0][1]
        if (number := representation.id()) not in self._meshes:
            self._meshes[number] = None  # stays so if it is declined
            self._meshes[number] = _tidied(self._items.piece(representation))
        return self._meshes[number], matrix


def _tidied(piece: Piece) -> Mesh | None:
    return Mesh(piece.vertices, piece.faces, True) if piece.sound else tidy_mesh(*piece[:2])


def _body(opening: Any) -> Any:
    """A reference shape is already taken out of its host, so anything but one body is for the kernel to judge."""
    (body,) = solid_representations(opening)
    require(body.RepresentationIdentifier == "Body", "not-a-body")
    return body


def _openings(file: Any) -> tuple[dict[int, list[Any]], set[int]]:
    """The openings of each element, and the parts of such elements, which the kernel takes them out of too."""
    openings, pending, parts = defaultdict(list), [], set()
    for relation in file.by_type("IfcRelVoidsElement"):
        if is_any(host := relation[4], ("IfcObjectDefinition",)):
            pending += [host] * (host.id() not in openings)
            openings[host.id()].append(relation[5])
    while pending:
        for relation in pending.pop().IsDecomposedBy:
            for part in relation.RelatedObjects or ():
                if is_any(part, ("IfcObjectDefinition",)) and part.id() not in parts:
                    parts.add(part.id())
                    pending.append(part)
    return dict(openings), parts
