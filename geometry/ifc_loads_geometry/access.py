"""Signs that people go out onto a surface, which make it a terrace or a balcony rather than a roof or a canopy."""

from collections.abc import Sequence

from .bodies import Body, Kind, Role
from .faces import Face
from .planar import Region, grown, is_wider
from .tolerances import NOISE

_DEEPEST_BALCONY = 4.0
_GUARD_HEIGHTS = (0.75, 1.6)

Sign = tuple[Region, float]  # its plan and the level of its foot


class Access:
    def __init__(self, bodies: Sequence[Body], openings: Sequence[Face], free: Sequence[Face]) -> None:
        doors = [b for b in bodies if b.kind is Kind.DOOR or (b.kind is Kind.WINDOW and b.height > 2 + NOISE)]
        railings = [b for b in bodies if b.role is Role.RAILING or b.kind is Kind.RAILING]
        self._ways = [(body.hull, body.bottom) for body in doors + railings]
        self._ways += [(opening.trace, opening.bottom) for opening in openings if opening.height > 1.8 + NOISE]
        self._guards = [(f.trace, f.bottom) for f in free if _GUARD_HEIGHTS[0] < f.height < _GUARD_HEIGHTS[1]]

    def reaches(self, plan: Region, level: float) -> bool:
        """A door opens onto it, or a railing stands on it."""
        return bool(_on(self._ways, plan, level))

    def is_balcony(self, plan: Region, level: float, indoors: Region) -> bool:
        guarded = any(indoors.distance(trace.centroid) > 0.5 for trace in _on(self._guards, plan, level))
        return is_wider(plan, 0.6) and (self.reaches(plan, level) or (guarded and is_beside(plan, indoors)))


def _on(signs: Sequence[Sign], plan: Region, level: float) -> list[Region]:
    return [
        shape
        for shape, foot in signs
        if -0.35 + NOISE < foot - level < 0.45 - NOISE and plan.distance(shape) < 0.55 - NOISE
    ]


def is_beside(plan: Region, indoors: Region) -> bool:
    """Against the walls, and no deeper than a balcony."""
    return indoors.distance(plan) < 0.5 and plan.difference(grown(indoors, _DEEPEST_BALCONY)).area < 0.1 * plan.area
