"""Pile caps (JTG 3362 8.5) and spread footings (5.6.3) under one pier."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import product

import numpy as np

from ifc_loads_checks import Check, rated, unchecked
from ifc_loads_checks.gb50010.beams import NO_BARS
from ifc_loads_checks.jtg3362 import caps, local
from ifc_loads_checks.jtg3362.materials import at_least, step
from ifc_loads_checks.jtg3362.sections import Flanged, Reinforced
from ifc_loads_geometry import Body
from ifc_loads_geometry.bridge.posts import Post, sides_of
from ifc_loads_geometry.planar import Array, across
from ifc_loads_tables import Traced

from . import beams
from .beams import FORCE, MOMENT, Shear
from .parts import Materials, Parts, resolved

GROUND = unchecked("ground", "What the ground can bear is not covered.")


def square_of(post: Post) -> Array:
    return np.array(post.sizes) * (0.8 if post.is_round else 1.0)


@dataclass(frozen=True, eq=False)
class Block:
    """A rectangular foundation, in mm from its centre. `sections` are a metre wide, along each of its axes."""

    axes: Array
    centre: Array
    sizes: Array
    pier: Array  # its centre
    pier_sizes: Array
    sections: list[Reinforced]
    made_of: Materials
    gaps: list[Check]
    has_bars: bool

    def place(self, post: Post) -> Array:
        return 1e3 * self.axes @ (post.centre - self.centre)


def _about(centre: Array, axes: Array, points: Array) -> Array:
    return (points - [*centre, 0]) @ axes.T


def block_of(parts: Parts, body: Body, pier: Post) -> Block | None:
    axis, sizes = sides_of(body.hull)
    if body.mesh.volume < 0.97 * sizes[0] * sizes[1] * body.height or (
        not pier.is_round and abs(axis @ pier.axis) < 0.999
    ):
        return None
    axes, centre, works, cages = np.array([axis, across(axis)]), np.array(body.hull.centroid.coords[0]), [], []
    offset = axes @ (pier.centre - centre)
    for n in (0, 1):
        turned = np.array([[*axes[n], 0], [*axes[1 - n], 0], [0, 0, 1]])
        cages.append(parts.cage([body], partial(_about, centre, turned), parts.element(body).override.bars))
        reach = sizes[1 - n] / 2 - 0.3
        works.append(cages[-1].slab(offset[n] + square_of(pier)[n] / 2, (-reach, reach), (body.bottom, body.top)))
    made_of, gaps = parts.made_of([body], cages[0])
    sections = [beams.reinforced(Flanged(1e3 * body.height, 1000), made_of, work) for work in works]
    return Block(
        axes,
        centre,
        1e3 * np.array(sizes),
        1e3 * offset,
        1e3 * square_of(pier),
        sections,
        made_of,
        gaps,
        cages[0].has_bars,
    )


def _widened(section: Reinforced, width: float) -> Reinforced:
    bottom = section.bottom and replace(section.bottom, area=section.bottom.area * width / 1000)
    return replace(section, shape=Flanged(section.shape.depth, width), bottom=bottom, top=None)


def check_pile_cap(
    parts: Parts, block: Block, piles: Sequence[Post], forces: Sequence[Traced], pier_load: Traced
) -> list[Check]:
    """`forces` are the greatest design forces of the piles."""
    places, side = np.array([block.place(pile) for pile in piles]), 1e3 * float(square_of(piles[0]).min())
    diameter, loads = 1e3 * max(piles[0].sizes), FORCE * np.array([force.value for force in forces])
    reaches = np.abs(places - block.pier) - block.pier_sizes / 2
    checks: list[Check] = []
    for axis, sense in product((0, 1), (-1, 1)):
        outside = np.flatnonzero((sense * (places[:, axis] - block.pier[axis]) > 0) & (reaches[:, axis] > 0))
        if len(outside):
            rows = [
                outside[np.round(reaches[outside, axis], -2) == one]
                for one in np.unique(np.round(reaches[outside, axis], -2))
            ]
            lateral = np.sort(places[rows[-1], 1 - axis])
            edge = block.sizes[1 - axis] / 2 - np.abs(lateral).max()
            width = caps.working_width(
                block.sizes[1 - axis], np.diff(lateral).max(initial=0), diameter, len(lateral), edge
            )
            pushes = [(len(row) * float(loads[row].max()), float(reaches[row, axis].mean())) for row in rows]
            worst = forces[int(outside[np.argmax(loads[outside])])]
            checks += _one_side(block, _widened(block.sections[axis], width), pushes, side, worst)
    checks += _punching(block, places, reaches - side / 2, side, forces, pier_load)
    checks.append(
        at_least("cap depth", block.sections[0].shape.depth, max(1.5 * diameter, 1500), "9.6.10", advisory=True)
    )
    return resolved([*checks, *beams.cover_of(block.sections[0], "foundation", parts.exposure)], block.gaps)


def _one_side(
    block: Block, section: Reinforced, rows: Sequence[tuple[float, float]], pile: float, worst: Traced
) -> Iterator[Check]:
    """`rows` are the force and the distance from the pier's face of each row of piles, the outermost last."""
    if rows[-1][1] > section.shape.depth:
        moment = step(
            "Md", sum(force * reach for force, reach in rows) / MOMENT, "kN·m", "8.5.2", "ΣNid·xi", Nid=worst.value
        )
        yield from beams.bending("sagging", section, block.made_of, moment, block.has_bars)
        for n, (_, reach) in enumerate(rows):
            strength = caps.pile_cap_shear(section, reach - pile / 2)
            yield rated("shear", sum(force for force, _ in rows[n:]) / strength.value, worst, strength)
        return
    ties = [caps.pile_tie(force, reach, section.effective) for force, reach in rows]
    pull = sum(tie.value for tie in ties)
    needed = step(
        "As",
        max(pull / section.steel.fd, 0.0015 * section.shape.web * section.effective),
        "mm²",
        "8.5.4",
        "max(T/fsd, 0.0015·bs·h0)",
        T=pull,
    )
    if not (row := section.bottom):
        yield unchecked("tie", NO_BARS, worst, *ties, needed)
        return
    yield rated("tie", needed.value / row.area, worst, *ties, needed)
    for tie in ties:
        strut = caps.strut_resistance(
            section.concrete,
            section.steel,
            tie,
            row.area * tie.value / pull,
            pile,
            row.inset + 6 * row.diameter,
            section.shape.web,
        )
        yield rated("strut", tie.inputs["C"] / strut.value, tie, strut)


def _punching(
    block: Block, places: Array, clear: Array, pile: float, forces: Sequence[Traced], pier_load: Traced
) -> Iterator[Check]:
    """Nothing is taken off the pier's load for the piles inside its cone."""
    made_of, effective = block.made_of.concrete, min(section.effective for section in block.sections)
    nearest = [float(own[own > 0].min()) if (own > 0).any() else effective for own in clear.T]
    if (clear > 0).any():
        strength = caps.pier_punching(made_of, effective, tuple(block.pier_sizes), (nearest[0], nearest[1]))
        yield rated("punching", FORCE * pier_load.value / strength.value, pier_load, strength)
    inner = block.sizes / 2 - np.abs(places) + pile / 2
    outermost = (np.abs(places) > np.abs(places).max(axis=0) - 100) & (clear > 0)
    for n in np.flatnonzero(outermost.any(axis=1)).tolist():
        if outermost[n].all():
            strength = caps.corner_punching(made_of, effective, tuple(inner[n]), tuple(clear[n]))
        elif pile + 2 * effective <= block.sizes[1 - (axis := int(np.argmax(outermost[n])))]:
            strength = caps.edge_punching(made_of, effective, inner[n, axis], clear[n, axis], pile)
        else:
            continue
        yield rated("pile punching", FORCE * forces[n].value / strength.value, forces[n], strength)


def check_footing(parts: Parts, block: Block, pressure: Traced) -> list[Check]:
    """`pressure` is the peak of the net design pressure in kN/m2, which is taken to act on each whole side."""
    checks, stress = list[Check](), pressure.value / 1e3
    for axis, section in enumerate(block.sections):
        reach = block.sizes[axis] / 2 + abs(block.pier[axis]) - block.pier_sizes[axis] / 2
        moment = step(
            "Md",
            pressure.value * (reach / 1e3) ** 2 / 2,
            "kN·m/m",
            "5.2.2",
            "ps·a²/2",
            ps=pressure.value,
            a=reach / 1e3,
        )
        checks += beams.bending("sagging", section, block.made_of, moment, block.has_bars)
        beyond, width, side = reach - section.effective, block.sizes[1 - axis], block.pier_sizes[1 - axis]
        if beyond > 0:
            corner = min(max((width - side) / 2 - section.effective, 0), beyond)
            strength = local.footing_punching(section.concrete, section.shape.depth, section.effective, side, width)
            checks.append(rated("punching", stress * (beyond * width - corner**2) / strength.value, pressure, strength))
            force = step("Vd", pressure.value * beyond / 1e3, "kN/m", "5.2.12", "ps·(a − h0)", ps=pressure.value)
            checks += beams.shearing(section, Shear(force, is_slab=True), block.has_bars)
    return [*resolved([*checks, *beams.cover_of(block.sections[0], "foundation", parts.exposure)], block.gaps), GROUND]
