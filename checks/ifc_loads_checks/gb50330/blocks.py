"""Sliding on a plane (A.0.2) and on a broken surface (A.0.3)."""

from dataclasses import dataclass, replace
from itertools import pairwise
from math import cos, sin

import numpy as np

from ..roots import root_between
from ..standard import Array
from .ground import WATER, Ground

STABLE = 99.0  # the factor of what nothing drives
_SLICES = 60


@dataclass(frozen=True)
class Block:
    """`weight` has its surcharge; `dip` is in radians, and `friction` is tanφ. Water pushes on its back."""

    weight: float
    dip: float
    length: float
    cohesion: float
    friction: float
    uplift: float
    push: float = 0.0

    def driving(self, quake: float) -> float:
        return self.weight * (sin(self.dip) + quake * cos(self.dip)) + self.push * cos(self.dip)

    def resisting(self, quake: float) -> float:
        pressed = self.weight * (cos(self.dip) - quake * sin(self.dip)) - self.uplift - self.push * sin(self.dip)
        return self.cohesion * self.length + max(pressed, 0) * self.friction


def blocks_over(ground: Ground, surface: Array, strength: tuple[float, float] | None = None) -> list[Block]:
    """From the top down. `surface` has x rising; `strength` is its own c and φ, where it has them."""
    found = []
    for start, end in pairwise(surface):
        edges = np.linspace(start[0], end[0], _SLICES + 1)
        x, length = (edges[1:] + edges[:-1]) / 2, float(np.linalg.norm(end - start))
        base, top = np.interp(x, *surface.T), np.diff(ground.area_to(edges)) / np.diff(edges)
        weights = ground.weight(x, base, top) * np.diff(edges) + np.diff(ground.load_to(edges)) + 1e-12
        cohesion, friction = ground.strength(x, base)
        own = float((cohesion * (top > base)).mean()), float(friction @ weights / weights.sum())
        held = (strength[0], float(np.tan(np.radians(strength[1])))) if strength else own
        dip = float(np.arctan2(end[1] - start[1], end[0] - start[0]))
        found.append(
            Block(float(weights.sum()), dip, length, *held, float(ground.pore_pressure(top, base).mean()) * length)
        )
    return found[::-1]


def with_crack_water(blocks: list[Block], depth: float) -> list[Block]:
    """Water this deep in a crack behind the top block. Its pressure falls evenly along the surface to the toe."""
    lengths = np.array([block.length for block in blocks])
    uplifts = WATER * depth * (1 - (np.cumsum(lengths) - lengths / 2) / lengths.sum()) * lengths
    lifted = [replace(one, uplift=max(one.uplift, own)) for one, own in zip(blocks, uplifts.tolist(), strict=True)]
    return [replace(lifted[0], push=WATER * depth**2 / 2), *lifted[1:]]


def planar_factor(block: Block, quake: float) -> float:
    driving = block.driving(quake)
    return min(block.resisting(quake) / driving, STABLE) if driving > 1e-9 else STABLE


def thrusts(blocks: list[Block], factor: float, quake: float) -> list[float]:
    """What each block passes on. With the required factor, the last is the design thrust."""
    found: list[float] = []
    for number, block in enumerate(blocks):
        turn = blocks[number - 1].dip - block.dip
        passed = max(found[-1], 0) * (cos(turn) - sin(turn) * block.friction / factor) if found else 0.0
        found.append(passed + block.driving(quake) - block.resisting(quake) / factor)
    return found


def broken_factor(blocks: list[Block], quake: float) -> float:
    def last(factor: float) -> float:
        return thrusts(blocks, factor, quake)[-1]

    return STABLE if last(STABLE) <= 0 else 0.01 if last(0.01) >= 0 else float(root_between(last, 0.01, STABLE))


def plane_from(ground: Ground, toe: float, dip: float) -> Array | None:
    """From the ground at `toe` to where it comes out again; None if it starts in the air or never comes out."""
    x = np.r_[toe, ground.surface[ground.surface[:, 0] > toe, 0]]
    plane = ground.level(toe) + (x - toe) * np.tan(np.radians(dip))
    cover = ground.level(x) - plane
    out = np.flatnonzero(cover[1:] <= 0) + 1
    if not len(out) or out[0] == 1:
        return None
    end = np.interp(0, [cover[out[0]], cover[out[0] - 1]], [x[out[0]], x[out[0] - 1]])
    return np.array([[toe, plane[0]], [end, ground.level(end)]])


def critical_plane(
    ground: Ground, quake: float, dips: Array | None = None, strength: tuple[float, float] | None = None
) -> tuple[float, Array] | None:
    """The worst of the planes from each toe, at the given dips or at any."""
    x, z = ground.surface.T
    turns = np.diff(np.r_[0, np.arctan2(np.diff(z), np.diff(x))])
    toes = x[[n for n in np.argsort(-turns)[:3] if turns[n] > 0.05]]

    def worst(tried: list[tuple[float, float]]) -> tuple[float, float, float, Array] | None:
        planes = ((toe, dip, plane_from(ground, toe, dip)) for toe, dip in tried)
        found = [
            (planar_factor(blocks_over(ground, plane, strength)[0], quake), toe, dip, plane)
            for toe, dip, plane in planes
            if plane is not None
        ]
        return min(found, key=lambda one: one[0], default=None)

    best = worst([(toe, dip) for toe in toes for dip in (np.arange(6, 88, 3.0) if dips is None else dips)])
    if best and dips is None:
        best = worst([(best[1], best[2] + change) for change in np.linspace(-2.5, 2.5, 11)])
    return (best[0], best[3]) if best else None
