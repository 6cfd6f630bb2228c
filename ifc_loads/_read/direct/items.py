"""Representation items as triangles, each representation built once however often it is mapped."""

from collections.abc import Callable
from functools import partial
from typing import Any

from ifc_loads_geometry.planar import Array

from ..limits import require_triangles
from . import facets
from .booleans import Cutter, cut
from .extrusions import Extrusions
from .pieces import DeclinedError, Piece, joined, require
from .placements import Placements

_BOOLEANS = ("IfcBooleanResult", "IfcBooleanClippingResult")
_HALF_SPACES = ("IfcHalfSpaceSolid", "IfcPolygonalBoundedHalfSpace")
_SOLIDS = ("IfcExtrudedAreaSolid", "IfcFacetedBrep", *_BOOLEANS)
_MOST_CUTS = 500


class Items:
    def __init__(self, metres: float, placements: Placements) -> None:
        self._placements, self._extrusions = placements, Extrusions(metres, placements)
        self._builders: dict[str, Callable[[Any], Piece]] = {
            "IfcExtrudedAreaSolid": self._extrusions.piece,
            "IfcFacetedBrep": partial(facets.faceted_brep, metres=metres),
            "IfcFaceBasedSurfaceModel": partial(facets.surface_model, metres=metres),
            "IfcShellBasedSurfaceModel": partial(facets.surface_model, metres=metres),
            "IfcTriangulatedFaceSet": partial(facets.triangulated_set, metres=metres),
            "IfcPolygonalFaceSet": partial(facets.polygonal_set, metres=metres),
            "IfcMappedItem": self._mapped,
            **dict.fromkeys(_BOOLEANS, self._difference),
        }
        self._plausible: dict[tuple[int, bool], bool] = {}
        self._pieces: dict[int, Piece | None] = {}

    def is_plausible(self, representation: Any, solid: bool) -> bool:
        """By the kinds of its items alone. What is to cut or be cut must be `solid`, not a set of faces."""
        key = representation.id(), solid
        if key not in self._plausible:
            self._plausible[key] = all(self._is_plausible_item(item, solid) for item in representation[3])
        return self._plausible[key]

    def _is_plausible_item(self, item: Any, solid: bool) -> bool:
        kind = item.is_a()
        if kind == "IfcMappedItem":
            return self.is_plausible(item[0][1], solid)
        if kind in _BOOLEANS:
            first, taken = _operands(item)
            return all(
                (one is not first and one.is_a() in _HALF_SPACES) or self._is_plausible_item(one, True)
                for one in (first, *taken)
            )
        if kind == "IfcExtrudedAreaSolid":
            return self._extrusions.is_straight(item)
        return kind in (_SOLIDS if solid else self._builders)

    def piece(self, representation: Any) -> Piece:
        number = representation.id()
        if number not in self._pieces:
            self._pieces[number] = None  # stays so if an item is declined
            pieces, count = [], 0
            for item in representation[3]:
                pieces.append(self._builders[item.is_a()](item))
                require_triangles(count := count + len(pieces[-1].faces), representation)
            require(pieces, "no-items")
            self._pieces[number] = joined(pieces)
        if (known := self._pieces[number]) is None:
            raise DeclinedError("declined-before")
        return known

    def _mapped(self, item: Any) -> Piece:
        return self.piece(item[0][1]).moved(self._placements.of_mapping(item))

    def _difference(self, item: Any) -> Piece:
        first, taken = _operands(item)
        return cut(self._builders[first.is_a()](first), [self._cutter(one) for one in taken])

    def _cutter(self, item: Any) -> Cutter:
        kind = item.is_a()
        if kind not in _HALF_SPACES:
            return Cutter(self._builders[kind](item))
        require(item[0].is_a() == "IfcPlane" and isinstance(item[1], bool), "a-curved-half-space")
        frame = self._placements.of_axes(item[0][0])
        normal: Array = frame[:3, 2] if item[1] else -frame[:3, 2]
        bounds = None if kind == "IfcHalfSpaceSolid" else self._extrusions.endless(item[3], item[2])
        return Cutter(bounds, (normal, float(normal @ frame[:3, 3])))


def _operands(item: Any) -> tuple[Any, list[Any]]:
    """The solid that a chain of differences starts from, and what is taken out of it."""
    taken: list[Any] = []
    while item.is_a() in _BOOLEANS:
        require(item[0] == "DIFFERENCE" and len(taken) < _MOST_CUTS, "not-a-difference")
        require(item[2].is_a() not in _BOOLEANS, "a-tree-of-differences")
        taken.append(item[2])
        item = item[1]
    return item, taken[::-1]
