"""What a pane, a frame, a window or a door of the envelope must resist."""

from dataclasses import dataclass

from .places import Point


@dataclass(frozen=True)
class Cladding:
    """`kind` is pane, window, door, curtain-wall (one that is drawn as a single body), mullion, transom or purlin.

    `pressure` is the rated pressure P3 that is required, and `grade` the band that holds it. The `wall_` values are
    the largest over the panes of the same facade. A frame's `span` is between its supports. The required section
    properties are for wind, in the metal that `make_up` names.
    """

    kind: str
    facade: int | None = None
    width: float | None = None
    height: float | None = None
    make_up: str | None = None
    held_edges: int | None = None
    span: float | None = None
    spacing: float | None = None
    pressure: float | None = None
    grade: int | None = None
    wall_pressure: float | None = None
    wall_grade: int | None = None
    required_inertia_cm4: float | None = None
    required_modulus_cm3: float | None = None
    required_bite: float | None = None
    corners: tuple[Point, ...] = ()
