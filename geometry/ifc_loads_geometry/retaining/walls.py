"""Gathers the bodies of each retaining wall."""

from collections.abc import Mapping, Sequence

import numpy as np
import shapely

from ..bodies import Body, Kind
from ..planar import groups, labels, near_pairs
from .records import Wall, WallPart

_TOUCH = 0.08


def find_walls(named: Sequence[Body], others: Sequence[Body], hints: Mapping[int, WallPart]) -> list[Wall]:
    """`named` are said to retain soil, or to be parts of what does. Of the `others`, those that touch them may join."""
    shapes = {body: hints.get(body.id) or _shape(body) for body in named}
    plates = [body for body in named if shapes[body] is WallPart.WALL]
    shapes |= {body: WallPart.COUNTERFORT for body in plates if body.id not in hints and _is_rib(body, plates)}
    joined = dict(shapes)
    for _ in range(2):  # piles join a plank, and then anchors join those piles
        core = [body for body, part in joined.items() if part in (WallPart.WALL, WallPart.PILE)]
        tree = shapely.STRtree([body.hull for body in core])
        for body in (body for body in others if core and body not in joined):
            touched = [core[n] for n in tree.query(body.hull, "dwithin", _TOUCH) if _touch(body, core[n])]
            if touched and (part := _joining(body, touched, any(joined[one] is WallPart.PILE for one in touched))):
                joined[body] = part
    core = [body for body, part in joined.items() if part in (WallPart.WALL, WallPart.PILE)]
    rest, walls = [body for body in joined if body not in core], []
    for group in _runs(core, joined):
        own = [body for body in rest if any(_touch(body, other) for other in group)]
        walls.append(Wall({body: joined[body] for body in sorted([*group, *own], key=lambda body: body.id)}))
    return [wall for wall in walls if wall.bodies(WallPart.WALL) or len(wall.bodies(WallPart.PILE)) > 1]


def _touch(first: Body, second: Body) -> bool:
    overlap = min(first.top, second.top) - max(first.bottom, second.bottom)
    return bool(overlap > -_TOUCH and first.hull.distance(second.hull) < _TOUCH)


def _shape(body: Body) -> WallPart:
    if body.kind is Kind.WALL:
        return WallPart.WALL
    length, width, _ = body.sizes
    rise = abs(body.axes[0, 2])
    if length > 15 * width and width < 0.3 and 0.03 < rise < 0.85:
        return WallPart.ANCHOR
    if rise > 0.95 and body.height > 2.5 * width and body.sizes[2] > width / 2.2:
        return WallPart.PILE
    if body.height > 1.5 or (rise < 0.1 and body.height > 1.5 * body.sizes[2]):
        return WallPart.WALL
    return WallPart.BASE if width > 1.5 * body.height else WallPart.WALL


def _is_rib(body: Body, plates: Sequence[Body]) -> bool:
    """A short plate that meets the side of a longer one."""
    for plate in plates:
        if plate.hull.length > 1.5 * body.hull.length and body.hull.length < 2 * body.height and _touch(body, plate):
            normal = plate.axes[2, :2]
            if abs(body.axes[2, :2] @ normal) < 0.3 and body.mesh.volume < 0.8 * body.hull.area * body.height:
                return True
    return False


def _joining(body: Body, touched: Sequence[Body], at_pile: bool) -> WallPart | None:
    shape, bottom, top = _shape(body), min(one.bottom for one in touched), max(one.top for one in touched)
    if shape is WallPart.ANCHOR or (shape is WallPart.PILE and body.top > (bottom + top) / 2 > body.bottom):
        return shape
    if at_pile and shape is WallPart.WALL and _is_plank(body) and body.top < top + 0.5 and body.kind is not Kind.BEAM:
        return shape
    is_narrow = body.hull.area < (top - bottom + 1) * body.hull.length / 2
    if body.kind in (Kind.FOUNDATION, Kind.SLAB, Kind.UNKNOWN) and shape is not WallPart.PILE and is_narrow:
        under = any(body.hull.intersection(one.hull).area > 0.5 * one.hull.area for one in touched)
        if under and body.top < bottom + 0.4 * (top - bottom):
            return WallPart.BASE
    if body.kind in (Kind.WALL, Kind.UNKNOWN, Kind.MEMBER) and _is_rib(body, touched):
        return WallPart.COUNTERFORT
    is_coping = body.bottom > top - 1.2 and body.height < 1.3 and body.sizes[1] < 2.5 and body.kind is not Kind.RAILING
    return WallPart.CAPPING if is_coping else None


def _runs(core: Sequence[Body], parts: Mapping[Body, WallPart]) -> list[list[Body]]:
    """Plates that only meet end to end are separate walls."""
    if not core:
        return []

    def belong(first: Body, second: Body) -> bool:
        piles = (parts[first] is WallPart.PILE) + (parts[second] is WallPart.PILE)
        if piles == 2:
            return bool(
                first.hull.distance(second.hull) < 4 * first.sizes[1]
                and first.bottom < second.top
                and second.bottom < first.top
            )
        shared = first.hull.intersection(second.hull).area > 0.4 * min(first.hull.area, second.hull.area)
        return _touch(first, second) and bool(
            shared or (piles and _is_plank(first if parts[second] is WallPart.PILE else second))
        )

    pairs = [
        pair
        for pair in zip(*near_pairs((body.hull for body in core), 6.0), strict=True)
        if belong(core[pair[0]], core[pair[1]])
    ]
    first, second = np.array(pairs, int).reshape(-1, 2).T
    return [[core[n] for n in group] for group in groups(labels(len(core), first, second))]


def _is_plank(plate: Body) -> bool:
    return bool(plate.sizes[2] < 0.6)
