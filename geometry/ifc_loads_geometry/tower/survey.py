"""From a cluster of bodies to a tower."""

from collections.abc import Mapping, Sequence

import numpy as np

from ..bodies import Body, Kind
from ..planar import Array, across, main_axis
from .footings import find_footings
from .lattice import find_lattice
from .records import Lattice, Shaft, Tower, TowerPart
from .shaft import find_shaft

_CARRIED = (TowerPart.PLATFORM, TowerPart.ANTENNA, TowerPart.GUY, TowerPart.FITTING, TowerPart.FOUNDATION)


def find_tower(bodies: Sequence[Body], hints: Mapping[int, TowerPart]) -> Tower | None:
    """None where neither a lattice nor a shaft makes up most of the height."""
    parts = {body.id: part for body in bodies if (part := _plain_part(body, hints)) in _CARRIED and part}
    rest = [body for body in bodies if body.id not in parts]
    if not rest:
        return None
    low, high = min(body.bottom for body in rest), max(body.top for body in rest)
    parts |= {body.id: TowerPart.GUY for body in rest if _is_guy(body, high - low)}
    frame = _frame([body for body in rest if body.id not in parts], hints, high - low)
    if frame is None:
        return None
    if isinstance(frame, Lattice):
        parts |= {body.id: part for body, part in zip(frame.bodies, frame.parts, strict=True)}
        feet, top = frame.nodes[[leg[0] for leg in frame.legs]], float(frame.nodes[:, 2].max())
    else:
        parts |= {body.id: TowerPart.SHAFT for body in frame.bodies}
        feet, top = np.r_[frame.centre, frame.levels[0]][None], float(frame.levels[-1])
    for body in (body for body in bodies if body.id not in parts):
        parts[body.id] = _other_part(body, float(feet[:, 2].max()))
    footings = find_footings([body for body in bodies if parts[body.id] is TowerPart.FOUNDATION], feet)
    carried = tuple(body for body in bodies if parts[body.id] in _CARRIED[:-1])
    square = [one.base for one in footings if one.base.area > 0.9 * one.base.minimum_rotated_rectangle.area]
    axis = _axis(feet) if len(feet) > 1 else main_axis(square[0]) if square else np.array([1.0, 0.0])
    by_id = {body.id: body for body in bodies}
    return Tower(frame, by_id, parts, carried, footings, feet[:, :2].mean(axis=0), axis, float(feet[:, 2].min()), top)


def _plain_part(body: Body, hints: Mapping[int, TowerPart]) -> TowerPart | None:
    of_kind = {Kind.FOUNDATION: TowerPart.FOUNDATION, Kind.STAIR: TowerPart.FITTING, Kind.RAILING: TowerPart.FITTING}
    return hints.get(body.id) or of_kind.get(body.kind)


def _is_guy(body: Body, height: float) -> bool:
    slope = abs(body.axes[0, 2])
    return bool(
        body.sizes[0] > max(200 * body.sizes[1], 0.3 * height) and 0.2 < slope < 0.97 and body.height > 0.2 * height
    )


def _frame(bodies: Sequence[Body], hints: Mapping[int, TowerPart], height: float) -> Lattice | Shaft | None:
    """A lattice round a flue or a ladder's pipe is the structure; a ladder beside a shaft is not."""
    bars = [
        body for body in bodies if body.sizes[0] > max(4 * body.sizes[1], 0.3) and body.sizes[2] > body.sizes[1] / 6
    ]
    stated = [body for body in bodies if hints.get(body.id) is TowerPart.SHAFT]
    lattice = find_lattice(bars, hints) if len(bars) >= 9 and not stated else None
    if lattice and min(np.ptp(lattice.nodes[leg, 2]) for leg in lattice.legs) > 0.5 * height:
        return lattice
    shaft = find_shaft(stated or bodies)
    if shaft is None or np.ptp(shaft.levels) < 0.6 * height:
        return None
    # One leg of a lattice that could not be made out is no pole.
    own = sum(body.mesh.volume for body in set(shaft.bodies))
    return shaft if stated or own > sum(body.mesh.volume for body in bars if body not in shaft.bodies) else None


def _other_part(body: Body, base: float) -> TowerPart:
    if body.top < base + 0.3 and body.thickness > 0.1:
        return TowerPart.FOUNDATION
    is_deck = body.height < 0.5 and body.plan.area > 0.8 and body.bottom > base + 2
    return TowerPart.PLATFORM if is_deck and body.kind is not Kind.MEMBER else TowerPart.FITTING


def _axis(feet: Array) -> Array:
    """Square to the widest face."""
    sides = np.roll(feet[:, :2], -1, axis=0) - feet[:, :2]
    widest = sides[np.argmax(np.round(np.linalg.norm(sides, axis=1), 1))]
    return across(widest / np.linalg.norm(widest))
