"""Bridges: their alignment, girders, supports, roadway and substructure.

All but the alignment is in the bridge's own coordinates: s along it, t to the left of its axis, and z.
"""

from .alignment import Alignment
from .profiles import Profile
from .records import SEGMENTS, Bridge, Line, Part, Roadway, Seat, Unit
from .survey import Continuity, find_bridge

__all__ = [
    "SEGMENTS", "Alignment", "Bridge", "Continuity", "Line", "Part", "Profile", "Roadway", "Seat", "Unit",
     "find_bridge",
]  # fmt: skip
