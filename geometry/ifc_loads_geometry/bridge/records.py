"""What the recognition of a bridge returns."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from typing import Literal

import numpy as np

from ..bodies import Body
from ..planar import Array
from .alignment import Alignment
from .profiles import Profile

SEGMENTS = 12  # in each span
Form = Literal["girder", "arch", "truss", "other"]
Stretch = tuple[float, float]


class Part(StrEnum):
    """What a body does in its bridge."""

    GIRDER = "girder"
    DECK = "deck"
    CROSS_BEAM = "cross-beam"
    SURFACING = "surfacing"
    FOOTWAY = "footway"
    BARRIER = "barrier"
    ARCH = "arch"
    TRUSS = "truss"
    BEARING = "bearing"
    CAP_BEAM = "cap-beam"
    PIER = "pier"
    ABUTMENT = "abutment"
    PILE_CAP = "pile-cap"
    FOOTING = "footing"
    PILE = "pile"
    APPROACH = "approach"
    ATTACHMENT = "attachment"


SPANNING = (Part.GIRDER, Part.DECK, Part.CROSS_BEAM, Part.ARCH, Part.TRUSS)
SUPPORTING = (Part.BEARING, Part.CAP_BEAM, Part.PIER, Part.ABUTMENT, Part.PILE_CAP, Part.FOOTING, Part.PILE)


@dataclass(frozen=True, eq=False)
class Seat:
    """Where the superstructure rests: on a bearing, or directly on `body`. None if nothing is modelled there."""

    s: float
    t: float
    level: float
    size: tuple[float, float]  # along and across
    body: Body | None
    is_bearing: bool


@dataclass(frozen=True, eq=False)
class Line:
    """A girder, or a strip of a slab, with the deck that it takes. `profiles` has SEGMENTS + 1 for each span."""

    t: float
    strip: Stretch
    bodies: tuple[Body, ...]
    supports: Array
    profiles: tuple[tuple[Profile, ...], ...]
    precast: tuple[tuple[Profile, ...], ...] | None  # without the deck, where that is a body of its own

    @property
    def stations(self) -> Array:
        """(spans, SEGMENTS + 1)"""
        return np.linspace(self.supports[:-1], self.supports[1:], SEGMENTS + 1, axis=1)

    @property
    def middle(self) -> Profile:
        """At the middle of the longest span."""
        return self.profiles[int(np.argmax(np.diff(self.supports)))][SEGMENTS // 2]

    def body_at(self, s: float) -> Body:
        return min(self.bodies, key=lambda body: max(body.hull.bounds[0] - s, s - body.hull.bounds[2]))


@dataclass(frozen=True)
class Roadway:
    edges: Stretch
    carriageways: tuple[Stretch, ...]
    footways: tuple[Stretch, ...]
    is_kerbed: bool  # barriers, kerbs or footways bound the carriageway
    layers: tuple[tuple[int, float], ...]  # the id and the thickness of each layer of surfacing


@dataclass(frozen=True, eq=False)
class Unit:
    """The spans between two joints. `flaw` says why a grillage cannot stand for it."""

    form: Form
    lines: tuple[Line, ...]
    hinged: tuple[bool, ...]  # whether each pair of neighbouring lines is joined in shear only
    seats: tuple[tuple[Seat, ...], ...]  # by support
    decks: tuple[Body, ...]
    cross_beams: tuple[Body, ...]
    ends: Stretch  # the overhangs before the first support and after the last
    skew: float  # degrees
    roadway: Roadway
    flaw: str | None

    @property
    def spans(self) -> Array:
        return np.diff(np.mean([line.supports for line in self.lines], axis=0))


@dataclass(frozen=True, eq=False)
class Bridge:
    """`carried` is the superstructure. `below` has what each part of the substructure rests on or hangs on."""

    alignment: Alignment
    bodies: Mapping[int, Body]
    parts: Mapping[int, Part]
    units: tuple[Unit, ...]
    carried: tuple[Body, ...]
    below: Mapping[Body, tuple[Body, ...]]
