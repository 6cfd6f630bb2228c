"""Bishop's simplified method (A.0.1) on many circles at once, and the search for the worst."""

from dataclasses import dataclass, field

import numpy as np

from ..standard import Array
from .ground import Ground

_SHALLOWEST = 0.3  # m; a thinner skin is a matter of protecting the face
_ROUNDS, _KEPT = 5, 4


@dataclass(frozen=True, eq=False)
class Structure:
    """Circles pass under the points of `keeps`. `anchors` are rows of head (x, z), middle of the bond (x, z), force."""

    keeps: Array = field(default_factory=lambda: np.empty((0, 2)))
    anchors: Array = field(default_factory=lambda: np.empty((0, 5)))


@dataclass(frozen=True, eq=False)
class Circle:
    factor: float
    centre: tuple[float, float]
    radius: float
    ends: tuple[float, float]
    least_m: float  # mθ; under 0.2 the method is doubtful

    def points(self) -> Array:
        x = np.linspace(*self.ends, 41)
        return np.column_stack([x, self.centre[1] - np.sqrt(np.maximum(self.radius**2 - (x - self.centre[0]) ** 2, 0))])


def circles_through(ground: Ground, trials: Array) -> Array:
    """From rows of the two ends' x and a share of the deepest arc, to rows of the ends' x, the centre and the
    radius."""
    first, last, share = trials.T
    low, high = ground.level(first), ground.level(last)
    run, rise = last - first, high - low
    half = np.maximum(share * (np.pi / 2 - np.abs(np.arctan2(rise, run))), 1e-3)  # the arc never overhangs
    away = 0.5 / np.tan(half)
    radius = np.hypot(run, rise) / 2 / np.sin(half)
    return np.column_stack([first, last, (first + last) / 2 - away * rise, (low + high) / 2 + away * run, radius])


def bishop(ground: Ground, circles: Array, slices: int, quake: float, structure: Structure) -> tuple[Array, Array]:
    """Fs and the least mθ of each circle. Fs is infinite where it is no slip surface, or nothing drives it."""
    factors, least = np.full(len(circles), np.inf), np.ones(len(circles))
    valid = circles[:, 1] - circles[:, 0] > 0.1
    for x, z in structure.keeps:
        valid &= (
            (circles[:, 0] < x) & (x < circles[:, 1]) & (np.hypot(x - circles[:, 2], z - circles[:, 3]) < circles[:, 4])
        )
    first, last, centre_x, centre_z, radius = circles[valid].T[:, :, None]
    width = (last - first) / slices
    edges = first + width * np.arange(slices + 1)
    x, top = edges[:, 1:] - width / 2, np.diff(ground.area_to(edges)) / width
    sine = (x - centre_x) / radius
    cosine = np.sqrt(np.maximum(1 - sine**2, 1e-12))
    base = centre_z - radius * cosine
    weight = ground.weight(x, base, top) * width + np.diff(ground.load_to(edges))
    cohesion, friction = ground.strength(x, base)
    holding = cohesion * width + np.maximum(weight - ground.pore_pressure(top, base) * width, 0) * friction
    driving = (weight * (sine + quake * cosine)).sum(axis=1) - _held(circles[valid], structure.anchors)
    depth = top - base
    is_slip = (depth.min(axis=1) > -0.05) & (depth.max(axis=1) > _SHALLOWEST) & (driving > 1e-6)
    holding, driving, cosine, tilt = holding[is_slip], driving[is_slip], cosine[is_slip], (friction * sine)[is_slip]
    found = (holding / cosine).sum(axis=1) / driving + 1e-9
    for _ in range(50):
        m = np.maximum(cosine + tilt / found[:, None], 0.02)
        before, found = found, (holding / m).sum(axis=1) / driving + 1e-9
        if (np.abs(found - before) < 1e-4 * found)[found < 2 * found.min(initial=np.inf)].all():
            break
    kept = np.flatnonzero(valid)[is_slip]
    factors[kept], least[kept] = found, m.min(axis=1)
    return factors, least


def _held(circles: Array, anchors: Array) -> Array:
    """The moment over the radius of the anchors whose bond lies beyond each circle."""
    total = np.zeros(len(circles))
    for *points, force in anchors:
        head, bond = np.array(points[:2]), np.array(points[2:])
        arm, way = head - circles[:, 2:4], (bond - head) / np.linalg.norm(bond - head)
        holds = (np.linalg.norm(arm, axis=1) < circles[:, 4]) & (
            np.linalg.norm(bond - circles[:, 2:4], axis=1) > circles[:, 4]
        )
        total += holds * force * (arm[:, 0] * way[1] - arm[:, 1] * way[0]) / circles[:, 4]
    return total


def critical_circle(
    ground: Ground, quake: float = 0.0, structure: Structure | None = None, count: int = 4000, slices: int = 50
) -> Circle | None:
    """About `count` circles: half on a grid, and half in shrinking clouds round the best few. None on level ground."""
    structure, (left, right) = structure or Structure(), ground.surface[[0, -1], 0]
    per_side = max(round((count / 12) ** 0.5), 4)
    low, high = _stretches(ground, structure)
    grid = np.meshgrid(np.linspace(*low, per_side), np.linspace(*high, per_side), np.linspace(0.15, 1, 6))
    trials = np.stack(grid, axis=-1).reshape(-1, 3)
    reach = np.array([np.ptp(low) / per_side, np.ptp(high) / per_side, 0.17])
    factors = bishop(ground, circles_through(ground, trials), slices, quake, structure)[0]
    cloud = np.random.default_rng(0).uniform(
        -1, 1, (_ROUNDS, _KEPT, max((count - len(trials)) // (_ROUNDS * _KEPT), 8), 3)
    )
    for number, offsets in enumerate(cloud):
        best = np.argsort(factors)[:_KEPT]
        near = np.clip(
            trials[best, None] + offsets * reach * 1.5 / 2**number, [left, left, 0.02], [right, right, 1]
        ).reshape(-1, 3)
        trials = np.vstack([trials[best], near])
        factors = np.r_[factors[best], bishop(ground, circles_through(ground, near), slices, quake, structure)[0]]
    if not np.isfinite(factors.min()):
        return None
    circle = circles_through(ground, trials[[np.argmin(factors)]])
    factor, least = (float(one[0]) for one in bishop(ground, circle, slices, quake, structure))
    first, last, x, z, radius = circle[0].tolist()
    return Circle(factor, (x, z), radius, (first, last), least)


def _stretches(ground: Ground, structure: Structure) -> tuple[tuple[float, float], tuple[float, float]]:
    """Where circles may come out at the bottom, and at the top."""
    x, z = ground.surface.T
    if len(structure.keeps):
        return (x[0], structure.keeps[:, 0].min() - 0.05), (structure.keeps[:, 0].max() + 0.05, x[-1])
    rising = np.flatnonzero(np.diff(z) > 0.05 * np.diff(x))
    toe, crest = (x[rising[0]], x[rising[-1] + 1]) if len(rising) else (x[0], x[-1])
    reach = 2 * np.ptp(z)
    return (max(toe - reach, x[0]), crest), (toe, min(crest + reach, x[-1]))
