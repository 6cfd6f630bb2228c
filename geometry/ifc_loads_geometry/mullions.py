"""The framing of curtain walls, and the strip of facade that each member carries."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from .bodies import Body, Form, Kind, Role
from .facades import Facade
from .planar import Region, overlap

_FARTHEST = 0.35  # from the face of the panes
_WIDEST_BAY = 4.0


@dataclass(frozen=True, eq=False)
class Mullion:
    body: Body
    facade: Facade
    tributary: Region  # in the facade's elevation


def may_be_mullion(body: Body) -> bool:
    if body.role:
        return body.role is Role.MULLION
    slender = body.kind is Kind.MEMBER and body.form in (Form.BAR, Form.SMALL) and body.sizes[1] <= 0.45
    return slender or body.kind is Kind.MULLION


def find_mullions(bodies: Sequence[Body], facades: Sequence[Facade]) -> list[Mullion]:
    waiting = [body for body in bodies if may_be_mullion(body)]
    found: list[Mullion] = []
    for facade in facades:
        panes = [face.seen_along(facade.along) for face in facade.faces if face.body.kind is Kind.PANEL]
        if not waiting or not (panes or any(body.role for body in waiting)):
            continue
        glazing = shapely.STRtree(panes)
        own = {}
        for body in waiting:
            depths = body.mesh.vertices[:, :2] @ facade.normal - facade.depth
            if depths.min() > _FARTHEST or depths.max() < -_FARTHEST or np.ptp(depths) > 0.5:
                continue
            points = np.column_stack([body.mesh.vertices[:, :2] @ facade.along, body.mesh.vertices[:, 2]])
            box = shapely.box(*points.min(axis=0), *points.max(axis=0))
            if len(glazing.query(box, "dwithin", 0.1)) or (body.role and box.intersects(facade.outline)):
                own[body] = box.bounds
        boxes = np.array(list(own.values()))
        found += [Mullion(body, facade, _tributary(index, boxes, facade)) for index, body in enumerate(own)]
        waiting = [body for body in waiting if body not in own]
    return found


def _tributary(index: int, boxes: np.ndarray, facade: Facade) -> Region:
    """Half-way to the parallel members on each side. A transom shares its panes with the mullions, so it takes half."""
    sizes = boxes[:, 2:] - boxes[:, :2]
    upright = sizes[:, 1] >= sizes[:, 0]
    along, side = (1, 0) if upright[index] else (0, 1)
    middle = (boxes[index, along] + boxes[index, along + 2]) / 2
    abreast = (upright == upright[index]) & (boxes[:, along] <= middle) & (boxes[:, along + 2] >= middle)
    centres = (boxes[:, side] + boxes[:, side + 2]) / 2
    gaps = centres[abreast] - centres[index]
    strip = boxes[index].copy()
    for sense, slot in ((-1, side), (1, side + 2)):
        ahead = gaps[(sense * gaps > 0.1) & (sense * gaps < _WIDEST_BAY)] * sense
        if len(ahead):
            reach = ahead.min() / 2 if upright[index] else min(ahead.min() / 2, sizes[index, 0] / 4)
            strip[slot] = centres[index] + sense * reach
    box = shapely.box(*strip)
    return overlap(box, facade.outline.buffer(0.25, join_style="mitre"))
