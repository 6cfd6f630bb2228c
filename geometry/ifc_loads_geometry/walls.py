"""Sorts outdoor faces into those of facades and those that stand free, such as parapets and fins."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely

from .bodies import Form, Kind, Role
from .exposure import split_free
from .faces import Face
from .planar import Region, overlap, pieces
from .records import Cover, Screen
from .tolerances import NOISE, WALL_DEPTH

_WIDEST_FIN = 2.0


def sort_faces(
    outdoor: Sequence[Face], every: Sequence[Face], footprint: Region, ground: float
) -> tuple[list[Face], list[Face]]:
    """Facade faces, and faces that are free on both sides: above the ground, and with the user's roles obeyed."""
    backed, free = split_free([face for face in outdoor if face.body.role is not Role.PARAPET])
    unfound = {face.body for face in every if face.body.role is Role.FACADE} - {face.body for face in backed}
    free = [face for face in free if face.body not in unfound] + [f for f in every if f.body.role is Role.PARAPET]
    centre = np.array(footprint.centroid.coords[0])
    for body in sorted(unfound, key=lambda body: body.id):
        own = [face for face in every if face.body is body]
        backed += [face for face in own if face.depth >= centre @ face.normal] or own
    # Bare members take wind as structure, not as cladding.
    free = [face for face in free if face.body.form is not Form.BAR or face.body.kind is Kind.UNKNOWN]
    return _above(backed, ground), _above(free, ground)


def _above(faces: Sequence[Face], ground: float) -> list[Face]:
    found = []
    for face in faces:
        left, bottom, right, top = face.shape.bounds
        if bottom >= ground - 1e-3:
            found.append(face)
        elif top > ground + 0.25:
            part = overlap(face.shape, shapely.box(left - 1, ground, right + 1, top + 1))
            found += [replace(face, shape=piece) for piece in pieces(part, 0.05)]
    return found


def as_screen(face: Face, covers: Sequence[Cover], footprint: Region) -> Screen:
    left, bottom, right, top = face.shape.bounds
    for cover in covers:
        roof = cover.roof
        on_roof = roof.low - 0.8 < bottom < roof.high + 1.6 and top > roof.low + 0.1
        if on_roof and roof.plan.distance(face.trace) < WALL_DEPTH + 0.1 - NOISE:
            return Screen(face, "parapet", cover)
    if face.body.role is Role.PARAPET:
        return Screen(face, "parapet", None)
    if right - left <= min(_WIDEST_FIN, top - bottom) and footprint.distance(face.trace) < 1:
        return Screen(face, "fin", None)
    middle = face.trace.centroid
    outer = footprint.boundary.distance(middle) < 1.5 and footprint.distance(middle) < WALL_DEPTH
    return Screen(face, "open-side" if outer else "wall", None)
