"""Joins bars into a lattice. Real bars stop short of their joints and pass beside each other."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
import shapely

from ..bodies import Body
from ..planar import Array, groups, labels
from ..structure import Member, measure_member
from .legs import find_legs
from .records import Lattice, TowerPart

_SHORT_BY = 0.45  # m that a gusset may bridge
_CLEAR = 0.03  # m between the outlines of two bars that a bolt joins

Spot = tuple[int, float]  # a bar, and a station along it


def find_lattice(bars: Sequence[Body], hints: Mapping[int, TowerPart]) -> Lattice | None:
    """Bars that are held at one point or none are left out."""
    members = [measure_member(body) for body in bars]
    chains = find_legs(members)
    if not chains:
        return None
    in_leg = np.isin(np.arange(len(bars)), np.concatenate(chains))
    links = [*_splices(members, chains), *_meetings(members, in_leg)]
    ends = [
        (n, station) for chain in chains for n, station in ((chain[0], 0.0), (chain[-1], members[chain[-1]].length))
    ]
    nodes, along = _joints(members, in_leg, links, ends)
    along = _held(along, in_leg)
    kept = sorted(along)
    pairs = np.array([(*pair, place) for place, n in enumerate(kept) for pair in pairwise(along[n])]).reshape(-1, 3)
    used = np.unique(pairs[:, :2])
    legs = [np.unique([node for n in chain for node in along.get(n, ())]) for chain in chains]
    if min(map(len, legs)) < 2 or in_leg[kept].all():
        return None
    lattice = Lattice(
        tuple(bars[n] for n in kept),
        tuple(members[n] for n in kept),
        tuple(TowerPart.LEG if in_leg[n] else TowerPart.BRACE for n in kept),
        _straightened(nodes, [along[n] for n in kept if not in_leg[n]], np.concatenate(legs))[used],
        np.searchsorted(used, pairs[:, :2]),
        pairs[:, 2],
        tuple(np.searchsorted(used, leg[np.argsort(nodes[leg, 2])]) for leg in legs),
    )
    return replace(lattice, parts=tuple(_parts(lattice, hints)))


def _splices(members: Sequence[Member], chains: list[list[int]]) -> Iterator[tuple[Spot, Spot]]:
    for lower, upper in (pair for chain in chains for pair in pairwise(chain)):
        joint = (members[lower].point(members[lower].length) + members[upper].start) / 2
        yield (lower, float(members[lower].station(joint))), (upper, float(members[upper].station(joint)))


def _meetings(members: Sequence[Member], in_leg: Array) -> Iterator[tuple[Spot, Spot]]:
    """Each end joins a leg where it can, else the nearest bar. Bars that cross and touch are joined there."""
    starts, ways = np.array([m.start for m in members]), np.array([m.axes[0] for m in members])
    lengths = np.array([m.length for m in members])
    radii = np.array([np.linalg.norm(shapely.get_coordinates(m.section.outline), axis=1).max() for m in members])
    for n in np.flatnonzero(~in_leg):
        cosines, apart = ways @ ways[n], starts - starts[n]
        sines = np.maximum(1 - cosines**2, 1e-9)
        own = (apart @ ways[n] - cosines * np.einsum("ij,ij->i", apart, ways)) / sines
        theirs = own * cosines - np.einsum("ij,ij->i", apart, ways)
        gaps = np.linalg.norm(apart + theirs[:, None] * ways - own[:, None] * ways[n], axis=1)
        slack = np.minimum(_SHORT_BY, lengths / 4)
        meets = (sines > 0.005) & (gaps < radii + radii[n] + _CLEAR) & (theirs > -slack) & (theirs < lengths + slack)
        for station in (0.0, lengths[n]):
            near = np.flatnonzero(meets & (np.abs(own - station) < slack[n] + in_leg * radii))
            near = near[in_leg[near]] if in_leg[near].any() else near
            if len(near):
                beyond = np.maximum(np.maximum(-theirs[near], theirs[near] - lengths[near]), 0)
                host = near[np.argmin(np.round(np.abs(own[near] - station) + gaps[near] + beyond, 4))]
                yield (int(n), float(own[host])), (int(host), float(theirs[host]))
        inner = (own > slack[n]) & (own < lengths[n] - slack[n]) & (theirs > slack) & (theirs < lengths - slack)
        for other in np.flatnonzero(meets & inner):
            yield (int(n), float(own[other])), (int(other), float(theirs[other]))


def _joints(
    members: Sequence[Member], in_leg: Array, links: list[tuple[Spot, Spot]], ends: list[Spot]
) -> tuple[Array, dict[int, list[int]]]:
    """The nodes, and those along each bar. Spots that are close on one bar are one joint, which lies on its leg."""
    spots = [*(spot for link in links for spot in link), *ends]
    bars, stations = np.array([spot[0] for spot in spots]), np.array([spot[1] for spot in spots])
    order = np.lexsort((stations, bars))
    reach = np.array([min(0.1 + 1.5 * m.section.depth, 0.35, m.length / 5) for m in members])
    close = (np.diff(bars[order]) == 0) & (np.diff(stations[order]) < reach[bars[order]][1:])
    linked = 2 * np.arange(len(links))
    joint = labels(len(spots), np.r_[linked, order[:-1][close]], np.r_[linked + 1, order[1:][close]])
    points = np.array([members[bar].point(station) for bar, station in spots])
    nodes = [points[own[in_leg[bars[own]]] if in_leg[bars[own]].any() else own].mean(axis=0) for own in groups(joint)]
    along: dict[int, list[int]] = defaultdict(list)
    for spot in order:
        if joint[spot] not in along[bars[spot]]:
            along[int(bars[spot])].append(int(joint[spot]))
    return np.array(nodes), along


def _straightened(nodes: Array, runs: list[list[int]], on_legs: Array) -> Array:
    """Bracing lies beside the legs' axes, but its ends are moved onto them.

    Its inner joints must follow, or it kinks.
    """
    inner = [(node, run[0], run[-1]) for run in runs for node in run[1:-1] if node not in on_legs]
    node, first, last = np.array(inner, int).reshape(-1, 3).T
    nodes, counts = nodes.copy(), np.bincount(node, minlength=len(nodes))
    for _ in range(30):
        chords, offsets = nodes[last] - nodes[first], nodes[node] - nodes[first]
        shares = np.einsum("ij,ij->i", offsets, chords) / np.einsum("ij,ij->i", chords, chords)
        np.add.at(nodes, node, (shares[:, None] * chords - offsets) / counts[node, None])
    return nodes


def _held(along: dict[int, list[int]], in_leg: Array) -> dict[int, list[int]]:
    """Without the bars that hang by one joint, or that do not reach the legs."""
    while True:
        shared = np.bincount([node for nodes in along.values() for node in nodes])
        kept = {n: [node for node in nodes if in_leg[n] or shared[node] > 1] for n, nodes in along.items()}
        kept = {n: nodes for n, nodes in kept.items() if len(nodes) > 1}
        if kept == along or not kept:
            break
        along = kept
    first, second = np.array([pair for nodes in kept.values() for pair in pairwise(nodes)], int).reshape(-1, 2).T
    group = labels(len(shared), first, second)
    standing = {group[nodes[0]] for n, nodes in kept.items() if in_leg[n]}
    return {n: nodes for n, nodes in kept.items() if group[nodes[0]] in standing}


def _parts(lattice: Lattice, hints: Mapping[int, TowerPart]) -> Iterator[TowerPart]:
    """A redundant bar ends part of the way along a sloping brace, or lies level and inside the faces."""
    on_legs, within_slopes = set(np.concatenate(lattice.legs).tolist()), set()
    runs = [lattice.connects[own] for own in groups(lattice.owners)]
    for member, part, run in zip(lattice.members, lattice.parts, runs, strict=True):
        if part is TowerPart.BRACE and abs(member.axes[0, 2]) > 0.1:
            within_slopes.update(run[1:, 0].tolist())
    for body, member, part, run in zip(lattice.bodies, lattice.members, lattice.parts, runs, strict=True):
        middle = lattice.nodes[[run[0, 0], run[-1, 1]]].mean(axis=0)
        inner = shapely.Polygon(lattice.corners(middle[2])).buffer(-0.1 * lattice.width(middle[2]))
        is_plan = abs(member.axes[0, 2]) < 0.1 and inner.contains(shapely.Point(middle[:2]))
        is_minor = is_plan or bool({run[0, 0], run[-1, 1]} & within_slopes - on_legs)
        if part is not TowerPart.LEG and hints.get(body.id) in (TowerPart.BRACE, TowerPart.REDUNDANT):
            yield hints[body.id]
        else:
            yield TowerPart.REDUNDANT if part is TowerPart.BRACE and is_minor else part
