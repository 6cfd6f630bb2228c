"""From an element's zones to its net pressures."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ifc_loads_geometry import Building
from ifc_loads_tables import Traced

from ..._result import Outline, Point, WindCase, WindLoad, WindZone
from .. import gb55001
from ..context import Context, Worked, given
from ..directions import DIRECTIONS
from . import wind_clauses as clauses
from .wind_cells import UNMARKED, Marks
from .wind_clauses import Coefficient


@dataclass(frozen=True, eq=False)
class Piece:
    """The part of one element that lies in one cell."""

    coefficients: tuple[tuple[str, Coefficient], ...]
    area: float
    bottom: float
    top: float
    normal: Point | None  # None on a roof
    outline: Outline
    marks: Marks = UNMARKED


@dataclass(frozen=True)
class _Trial:
    direction: str
    zone: str
    mu: float
    pressure: float  # for a basic pressure of 1 where the site has none
    steps: tuple[Traced, ...]


class Pressures:
    def __init__(
        self,
        context: Context,
        building: Building,
        internal: Mapping[str, list[Traced]],
        gust: Callable[[float], Traced] | None = None,
    ) -> None:
        """`gust` is the factor of another standard at each height, to take where it is no less than βgz."""
        self._gust = gust
        self._context, self._building, self._internal = context, building, internal
        self._basic = context.basis.wind_pressure
        self._tried: dict[Hashable, tuple[Coefficient, tuple[_Trial, _Trial]]] = {}
        self._profiles: dict[float, tuple[float, float, float, tuple[Traced, ...]]] = {}

    def _profile(self, level: float) -> tuple[float, float, float, tuple[Traced, ...]]:
        """β, μz and η at a level, with their steps."""
        z = round(max(level - self._building.ground, 0.0), 3)
        if z not in self._profiles:
            settings, terrain = self._context.settings, self._context.basis.terrain
            by_formula = settings.wind.profile == "formula"
            steps = [clauses.height_factor(z, terrain, by_formula), clauses.gust_factor(z, terrain, by_formula)]
            if self._gust and (other := self._gust(z)).value >= steps[1].value - 1e-9:
                steps[1] = other
            if settings.design.rules == "GB55001":
                steps.append(gb55001.cladding_gust(steps[1].value, steps[0].value))
            gust, eta = steps[-1].value, 1.0
            if relief := self._context.topography(z):
                steps.append(relief)
                eta = relief.value
            self._profiles[z] = gust, steps[0].value, eta, tuple(steps)
        return self._profiles[z]

    def _trial(
        self, piece: Piece, direction: str, coefficient: Coefficient, mu: Traced, sign: int, area: float | None
    ) -> _Trial:
        steps = [mu]
        if area is not None and mu.clause != "settings":
            steps.append(clauses.area_reduced(mu, area, on_roof=piece.normal is None))
        external, internal = steps[-1].value, 0.0
        if not coefficient.net:
            steps.append(min(self._internal[direction], key=lambda option: sign * option.value))
            internal = steps[-1].value
        reference = self._context.settings.wind.reference_height
        levels = [piece.top, piece.bottom]  # on a hill the lower can be the worse
        if reference == "building" or (reference == "safe" and sign < 0):
            levels.append(self._building.top)
        gust, mu_z, eta, profile = max(map(self._profile, levels), key=lambda p: round(p[0] * p[1] * p[2], 6))
        pressure = clauses.cladding_pressure(
            gust, external, internal, mu_z, eta, self._basic.value if self._basic else 1.0
        )
        shown = (*profile, *steps, pressure) if self._basic else tuple(steps)
        return _Trial(direction, coefficient.zone, external, pressure.value, shown)

    def _trials(
        self,
        piece: Piece,
        direction: str,
        one: Coefficient,
        stated: tuple[float | None, float | None],
        area: float | None,
    ) -> tuple[_Trial, _Trial]:
        """Suction and pressure. The panes of one row and zone share them."""
        key = id(one), direction, stated, area, piece.top, piece.bottom, piece.normal is None
        if key not in self._tried:
            low = one.low if stated[0] is None else given("μsl", stated[0], "", "override.wind_mu_min")
            high = one.high if stated[1] is None else given("μsl", stated[1], "", "override.wind_mu_max")
            trials = (
                self._trial(piece, direction, one, low, -1, area),
                self._trial(piece, direction, one, high, 1, area),
            )
            self._tried[key] = one, trials  # kept, so that its id stays its own
        return self._tried[key][1]

    def on_element(self, number: int, pieces: Sequence[Piece], area: float | None) -> Worked[WindLoad]:
        """`area` is the tributary area of a member that the wind does not strike directly."""
        override = self._context.model.elements[number].override
        zones, suctions, pushes = [], [], []
        for piece in pieces:
            lows, highs = [], []
            for direction, one in piece.coefficients:
                low, high = self._trials(piece, direction, one, (override.wind_mu_min, override.wind_mu_max), area)
                lows.append(low)
                highs.append(high)
            zones.append(self._zone(piece, lows, highs))
            suctions += lows
            pushes += highs
        suction, push = min(suctions, key=_by_pressure), max(pushes, key=_by_pressure)
        weights = [zone.area for zone in zones]
        load = WindLoad(
            mu_min=min(zone.mu_min for zone in zones),
            mu_max=max(zone.mu_max for zone in zones),
            pressure_min=self._known(suction.pressure),
            pressure_max=self._known(push.pressure),
            mean_pressure_min=self._known(np.average([zone.pressure_min or 0 for zone in zones], weights=weights)),
            mean_pressure_max=self._known(np.average([zone.pressure_max or 0 for zone in zones], weights=weights)),
            tributary_area=area,
            zones=tuple(zones),
        )
        later = (step for step in push.steps if step not in suction.steps)
        return Worked(load, (*filter(None, [self._basic]), *suction.steps, *later))

    def _known(self, pressure: float | np.floating) -> float | None:
        return float(pressure) if self._basic else None

    def _envelope(
        self, lows: Sequence[_Trial], highs: Sequence[_Trial]
    ) -> tuple[float, float, float | None, float | None]:
        return (
            min(trial.mu for trial in lows),
            max(trial.mu for trial in highs),
            self._known(min(trial.pressure for trial in lows)),
            self._known(max(trial.pressure for trial in highs)),
        )

    def _zone(self, piece: Piece, lows: Sequence[_Trial], highs: Sequence[_Trial]) -> WindZone:
        cases = []
        for name in DIRECTIONS:
            own_lows, own_highs = ([trial for trial in trials if trial.direction == name] for trials in (lows, highs))
            cases.append(WindCase(name, _worst_zone(own_lows), *self._envelope(own_lows, own_highs)))
        return WindZone(
            _worst_zone(lows), piece.area, *self._envelope(lows, highs), piece.normal, tuple(cases), piece.outline
        )


def _by_pressure(trial: _Trial) -> float:
    return round(trial.pressure, 6)


def _worst_zone(trials: Sequence[_Trial]) -> str:
    return min(trials, key=lambda trial: (round(trial.mu, 4), trial.zone)).zone
