"""Lanes and pedestrians, placed where an influence surface makes them worst (JTG D60 4.3.1, 4.3.6)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ifc_loads_geometry.planar import Array

from ..._loads.jtgd60.actions import Actions
from ..._loads.jtgd60.clauses import lane_factor, rule

_SIMPSON = np.array([1, 4, 1]) / 6
_VALUES_AT_ONCE = 400_000


@dataclass(frozen=True, eq=False)
class Deck:
    """What surfaces are laid over: the knots across, and the length of each segment at each knot."""

    knots: Array
    lengths: Array  # (segment, knot)
    actions: Actions

    def shares(self, offsets: Array) -> Array:
        """(knot, offset). Beyond the edges the last slope goes on."""
        left = np.clip(np.searchsorted(self.knots, offsets) - 1, 0, len(self.knots) - 2)
        share = (offsets - self.knots[left]) / np.diff(self.knots)[left]
        found = np.zeros((len(self.knots), len(offsets)))
        found[left, np.arange(len(offsets))], found[left + 1, np.arange(len(offsets))] = 1 - share, share
        return found

    def along(self, surfaces: Array, shares: Array) -> tuple[Array, Array]:
        """The areas and the peaks of the influence lines that `shares` cut, each by (response, line, sign)."""
        weights = ((self.lengths @ shares)[:, None] * _SIMPSON[:, None]).reshape(-1, shares.shape[1])
        areas, peaks = [], []
        for part in np.array_split(surfaces, len(surfaces) * weights.size // _VALUES_AT_ONCE + 1):
            lines = (part.reshape(-1, len(self.knots)) @ shares).reshape(len(part), *weights.shape)
            peaks.append(np.stack([-lines.min(axis=1), lines.max(axis=1)], axis=-1).clip(0))
            net, gross = np.einsum("rsp,sp->rp", lines, weights), np.einsum("rsp,sp->rp", np.abs(lines), weights)
            areas.append(np.stack([gross - net, gross + net], axis=-1) / 2)
        return np.concatenate(areas), np.concatenate(peaks)


class Lanes:
    """The places across the road that can be worst for a lane: at a kerb, with a wheel on a girder, or beside
    another."""

    def __init__(self, decks: Sequence[Deck]) -> None:
        vehicle, (left, right) = rule("vehicle"), decks[0].actions.road
        self._decks, self._half = decks, vehicle["track"] / 2
        self._count, pitch = max(deck.actions.lanes for deck in decks), vehicle["track"] + vehicle["between"]
        middle, margin = (left + right) / 2, vehicle["from_kerb"] + self._half
        first, last = min(left + margin, middle), max(right - margin, middle)
        anchors = np.r_[
            first, last, [knot + side for knot in decks[0].knots[1:-1:2] for side in (-self._half, self._half)]
        ]
        places = (anchors[:, None] + pitch * np.arange(1 - self._count, self._count)).ravel()
        self.places = np.unique(np.round(places[(places > first - 1e-6) & (places < last + 1e-6)], 5))
        self._before = np.searchsorted(self.places, self.places - pitch + 1e-3, side="right")  # how many fit beside

    def _wheels(self, deck: Deck) -> Array:
        return (deck.shares(self.places - self._half) + deck.shares(self.places + self._half)) / 2

    def _single(self, surfaces: Sequence[Array], point_factor: Array) -> Array:
        """The effect of one lane at each place, by (response, place, sign). One Pk serves all the decks."""
        spread, points = [], []
        for deck, own in zip(self._decks, surfaces, strict=True):
            areas, peaks = deck.along(own, self._wheels(deck))
            spread.append(deck.actions.length_factor * deck.actions.uniform.value * areas)
            points.append(deck.actions.length_factor * deck.actions.point.value * peaks)
        return np.sum(spread, axis=0) + np.max(points, axis=0) * point_factor[:, None, None]

    def _totals(self, single: Array) -> list[Array]:
        """For 1, 2... lanes, the best sum with the last of them at each place."""
        totals = [single]
        for _ in range(1, self._count):
            best = np.concatenate(
                [np.full_like(single[:, :1], -np.inf), np.maximum.accumulate(totals[-1], axis=1)], axis=1
            )
            totals.append(single + best[:, self._before])
        return totals

    def envelope(self, surfaces: Sequence[Array], point_factor: Array) -> Array:
        """The least and the greatest effect, over every number of lanes."""
        totals = self._totals(self._single(surfaces, point_factor))
        return np.max([lane_factor(n) * total.max(axis=1) for n, total in enumerate(totals, 1)], axis=0) * [-1, 1]

    def lifting(self, surface: Array, point_factor: float) -> Array:
        """The loads, by (segment, sample, knot), that give one response of one deck its least value."""
        deck = self._decks[0]
        totals = [total[0, :, 0] for total in self._totals(self._single([surface[None]], np.array([point_factor])))]
        count = 1 + int(np.argmax([lane_factor(n) * total.max() for n, total in enumerate(totals, 1)]))
        loads, room = np.zeros(surface.shape), len(self.places)
        for total in totals[:count][::-1]:
            place = int(np.argmax(total[:room]))
            shares, room = self._wheels(deck)[:, place], self._before[place]
            line = surface @ shares
            lane = deck.actions.uniform.value * (line < 0) * np.outer(deck.lengths @ shares, _SIMPSON)
            lane.flat[np.argmin(line)] += point_factor * deck.actions.point.value * (line.min() < 0)
            loads += lane[..., None] * shares
        return loads * lane_factor(count) * deck.actions.length_factor


def _footway_strips(deck: Deck) -> tuple[Array, Array]:
    """The shares of their centres, and their loads per metre."""
    edges = np.array([np.linspace(*footway, 4) for footway in deck.actions.footways]).reshape(-1, 4)
    centres = ((edges[:, 1:] + edges[:, :-1]) / 2).ravel()
    return deck.shares(centres), deck.actions.pedestrians.value * np.diff(edges).ravel()


def pedestrian_envelope(deck: Deck, surfaces: Array) -> Array:
    if not deck.actions.footways:
        return np.zeros((len(surfaces), 2))
    shares, loads = _footway_strips(deck)
    return np.einsum("rps,p->rs", deck.along(surfaces, shares)[0], loads) * [-1, 1]


def pedestrians_lifting(deck: Deck, surface: Array) -> Array:
    shares, loads = _footway_strips(deck)
    strips = (surface @ shares < 0) * (deck.lengths @ shares)[:, None] * _SIMPSON[:, None] * loads
    return np.asarray(strips @ shares.T)
