"""The structure in a building: members and their sections, what rests on what, and tributary areas."""

from .carriers import Carrier, Duty
from .joints import Meeting
from .members import Member, measure_member
from .paths import GROUND, LoadPaths
from .sections import Section, Shape
from .tributary import Panel

__all__ = ["GROUND", "Carrier", "Duty", "LoadPaths", "Meeting", "Member", "Panel", "Section", "Shape", "measure_member"]
