"""The four combinations of GB 50135 3.0.6, and those with an earthquake."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from ifc_loads_checks.gb50135.rules import rule
from ifc_loads_geometry.planar import Array
from ifc_loads_tables import table

from ..._settings import Settings
from ..combinations import importance_factor, life_factor

Terms = list[tuple[float, str]]  # factors on actions


@dataclass
class Actions:
    """Each action is a sum of solved cases, by their numbers; an earthquake is the root of the squares of its modes."""

    sums: dict[str, dict[int, float]] = field(default_factory=dict)
    modes: dict[str, list[int]] = field(default_factory=dict)

    def named(self, start: str) -> list[str]:
        return [name for name in self.sums if name.startswith(start)]

    def effect(self, effects: Array, name: str) -> Array:
        """`effects` has the cases last. An earthquake takes the signs of its first mode."""
        if own := self.modes.get(name):
            return np.copysign(np.linalg.norm(effects[..., own], axis=-1), effects[..., own[0]])
        return effects[..., list(self.sums[name])] @ np.array(list(self.sums[name].values()))


class Combinations:
    def __init__(self, actions: Actions, found: Sequence[Terms]) -> None:
        self._actions, known = actions, [*actions.sums, *actions.modes]
        kept = dict.fromkeys(
            tuple((factor, name) for factor, name in terms if factor and name in known) for terms in found
        )
        self.names = [" + ".join(f"{factor:.3g}·{name}" for factor, name in terms) for terms in kept]
        self._factors = np.zeros((len(known), len(kept)))
        for column, terms in enumerate(kept):
            for factor, name in terms:
                self._factors[known.index(name), column] += factor
        self.dead = self._factors[known.index("dead")]

    def of(self, effects: Array) -> Array:
        """From effects by case to effects by combination."""
        known = [*self._actions.sums, *self._actions.modes]
        return np.stack([self._actions.effect(effects, name) for name in known], axis=-1) @ self._factors


def _variable(actions: Actions, settings: Settings) -> Iterator[Terms]:
    psi = rule("combinations")
    live = (psi["live"], "live")
    for wind in actions.named("wind"):
        yield [(1, wind), live]
        yield [(1, "live"), (1, "maintenance"), (psi["wind"], wind)]
        for change in actions.named("temperature"):
            yield [(1, change), (psi["wind"], wind), live]
    for wind in actions.named("iced wind"):
        yield [(1, "ice"), (settings.tower.wind_with_ice, wind), live]


def _seismic(actions: Actions, dead: float, leading: float, other: float, wind: float) -> Iterator[Terms]:
    for name in actions.modes:
        angle = int(name.split(" ")[1].rstrip("°"))
        for sense, turn in ((1, 0), (-1, 180)):
            for weight, upwards in ((dead, -1), (1.0, 1)):
                rest = [(weight, "dead"), (0.5 * weight, "live"), (wind, f"wind {angle + turn}°")]
                yield [*rest, (sense * leading, name), (upwards * other, "vertical earthquake")]
                if "vertical earthquake" in actions.sums:
                    yield [*rest, (sense * other, name), (upwards * leading, "vertical earthquake")]


def _without_gravity(terms: Terms) -> Terms:
    """What only relieves uplift and overturning is left off."""
    return [(factor, name) for factor, name in terms if name not in ("live", "maintenance")]


def ultimate(actions: Actions, settings: Settings) -> Combinations:
    """With γ0, which an earthquake does not take."""
    design, psi, quake = settings.design, rule("combinations"), rule("seismic_factors")
    factors: Mapping[str, float] = table(f"{design.rules.lower()}/combinations", "factors").data
    importance, found = max(importance_factor(design.safety_class), 1.0), []

    def factored(dead: float, terms: Terms) -> Terms:
        lives = {"live": life_factor(design.working_life)}
        return [
            (importance * dead, "dead"),
            *((importance * factors["variable"] * lives.get(n, 1) * f, n) for f, n in terms),
        ]

    for terms in _variable(actions, settings):
        found += [factored(factors["permanent"], terms), factored(1.0, _without_gravity(terms))]
    if heavy := factors.get("permanent_governing"):
        found += [factored(heavy, [(psi["wind"], wind), (psi["live"], "live")]) for wind in actions.named("wind")]
    dead, leading, other = quake[design.rules]
    return Combinations(
        actions, [*found, *_seismic(actions, dead, leading, other, quake["wind"] * factors["variable"])]
    )


def characteristic(actions: Actions, settings: Settings) -> Combinations:
    plain = [
        [(1.0, "dead"), *own] for terms in _variable(actions, settings) for own in (terms, _without_gravity(terms))
    ]
    return Combinations(actions, [*plain, *_seismic(actions, 1.0, 1.0, 0.4, rule("seismic_factors")["wind"])])
