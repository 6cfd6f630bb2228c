"""What bends as one beam in a wall that anchors or its embedment hold."""

from dataclasses import dataclass, replace

import numpy as np
import shapely
from shapely.affinity import affine_transform

from ifc_loads_checks.gb50017.sections import YOUNG
from ifc_loads_checks.gb50330.piles import working_width
from ifc_loads_geometry import Body
from ifc_loads_geometry.planar import across, breadth, extent
from ifc_loads_geometry.retaining import WallPart
from ifc_loads_geometry.retaining.cuts import spacing
from ifc_loads_geometry.structure.sections import section_of

from .outcome import Outcome

_CONCRETE, _STEEL = 0.85 * 3e7, 1000 * YOUNG  # kN/m2
_EMBEDDED = 1.5  # m; a shallower foot is only a pin


@dataclass(frozen=True)
class Strip:
    """One pile with its share of the wall; without piles, 1 m of the wall. `working` is its width in the ground."""

    body: Body
    part: WallPart
    depth: float
    embedment: float
    rigidity: float
    shape: str = "rectangle"
    width: float = 1.0
    spacing: float = 1.0
    working: float = 1.0

    @property
    def is_pile(self) -> bool:
        return self.part is WallPart.PILE

    @property
    def is_embedded(self) -> bool:
        return self.embedment > _EMBEDDED


def strip_of(outcome: Outcome) -> Strip:
    placed, cut, wall = outcome.placed, outcome.placed.cut, outcome.given.wall
    body = min(cut.pieces, key=lambda body: cut.pieces[body].bounds[1])
    dead, depth = outcome.given.dead.get(body.id), float(np.ptp(cut.faces_at(placed.front + 0.05)))
    modulus = _STEEL if dead and dead.material == "steel" else _CONCRETE
    plain = Strip(body, wall.parts[body], depth, placed.front - cut.outline.bounds[1], modulus * depth**3 / 12)
    if not plain.is_pile:
        return plain
    along = across(cut.way)
    plan = shapely.GeometryCollection([one.hull for one in wall.bodies(WallPart.WALL, WallPart.PILE)])
    centres = shapely.get_coordinates(shapely.centroid([one.hull for one in wall.bodies(WallPart.PILE)]))
    share, width = spacing(cut.origin, centres, along, extent(plan, along)), breadth(body.hull, along)
    section = section_of(affine_transform(body.plan, [*along, *cut.way, 0, 0]))
    working = min(working_width(width, section.shape == "circle"), share)
    rigidity = modulus * section.inertia[0]
    return replace(plain, rigidity=rigidity, shape=section.shape, width=width, spacing=share, working=working)
