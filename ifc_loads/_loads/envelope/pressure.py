"""An element's pressures by GB 50009 and by both methods of the envelope standard, and which of them governs."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ifc_loads_geometry import Building
from ifc_loads_tables import Traced

from ..._result import WindLoad, WindMethod, WindZone
from ..._settings.envelope import TunnelTest
from ..context import Context, Worked
from ..gb50009.stations import find_station, station_pressure
from ..gb50009.wind_clauses import height_factor
from ..gb50009.wind_pressure import Piece, Pressures
from . import clauses
from .peaks import Peak

GB50009, SHAPE, PEAK, TUNNEL = "GB50009", "Method1", "Method2", "Tunnel"
_FACES = {"top": "CanopyTop", "soffit": "CanopySoffit"}
_LARGE, _MIDDLE = 25.0, 10.0  # m2; where reduction by area ends, and where a canopy's changes its rate


@dataclass(frozen=True)
class _Trial:
    zone: str
    coefficient: float
    pressure: float  # for a basic pressure of 1 where the site has none
    steps: tuple[Traced, ...]


def tunnel_tests(context: Context, number: int) -> tuple[TunnelTest, ...]:
    own = context.model.elements[number].override.tunnel
    return context.settings.envelope.tunnel if own is None else own


def _fifty_year_pressure(context: Context) -> float:
    """It chooses the gust table, whatever the return period of the design."""
    settings, basic = context.settings, context.basis.wind_pressure
    site, strong = settings.site, clauses.rule("gust_strong")["from_pressure"]
    if settings.envelope.wind_pressure_50 is not None:
        return settings.envelope.wind_pressure_50
    if basic is None:
        return float(strong)
    if site.wind_pressure is None and site.city:
        return (station_pressure(find_station(site.city), "wind", 50) or basic).value
    if (site.return_period or settings.design.working_life) < 50 and basic.value < strong:
        message = (
            "The 50-year wind pressure is not known, so the site is taken as a strong-wind "
            "region. Set envelope.wind_pressure_50."
        )
        context.findings.add("assumption", "envelope-region", message)
        return float(strong)
    return basic.value


class EnvelopePressures:
    def __init__(
        self, context: Context, building: Building, plain: Pressures, internal: Mapping[str, list[Traced]]
    ) -> None:
        self._context, self._plain, self._basic = context, plain, context.basis.wind_pressure
        fifty_year = _fifty_year_pressure(context)
        gust = partial(clauses.magnification, terrain=context.basis.terrain, fifty_year=fifty_year)
        self._shape = Pressures(context, building, internal, gust)
        has_opening = any(step.inputs for options in internal.values() for step in options)
        self._semi_enclosed = context.settings.envelope.semi_enclosed or has_opening
        if self._basic and fifty_year >= clauses.rule("gust_strong")["from_pressure"]:
            message = (
                "In a strong-wind region the stages of construction need a check of their own "
                "(4.3.12), which is not made."
            )
            context.findings.add("note", "envelope-stages", message)

    def on_element(self, number: int, pieces: Sequence[Piece], area: float | None) -> Worked[WindLoad]:
        marked = [replace(piece, coefficients=piece.marks.coefficients or piece.coefficients) for piece in pieces]
        plain, shape = self._plain.on_element(number, pieces, area), self._shape.on_element(number, marked, area)
        face = self._context.model.elements[number].override.canopy_face
        zones, lows, highs, tested = [], [], [], dict[int, list[Traced]]({-1: [], 1: []})
        for piece, before, zone in zip(marked, plain.load.zones, shape.load.zones, strict=True):
            methods = [_method(GB50009, before), _method(SHAPE, zone)]
            peaks = [peak for peak in piece.marks.peaks if peak.face in (None, face)]
            if peaks:
                lows.append(self._worst(piece, peaks, area, -1))
                highs.append(self._worst(piece, peaks, area, 1))
                methods.append(self._peak_method(PEAK, lows[-1], highs[-1]))
            zone = _governed(zone, methods)
            if piece.normal is None and self._basic:
                zone = replace(zone, pressure_min_reduced=self._reduced(number, piece, peaks))
            zone = self._tested(number, zone, tested)
            zones.append(replace(zone, methods=(*zone.methods, *self._faces(piece, area))))
        load = _whole(shape.load, zones)
        steps = [*shape.steps, *_results(plain.steps)]
        if lows:
            steps += (*min(lows, key=lambda one: one.pressure).steps, *max(highs, key=lambda one: one.pressure).steps)
        for sign, own in tested.items():
            steps += sorted(own, key=lambda step: sign * step.value)[-1:]
        unique = [step for n, step in enumerate(steps) if step not in steps[:n]]
        return Worked(load, (*unique, *_verdicts(load)))

    def _worst(self, piece: Piece, peaks: Sequence[Peak], area: float | None, sign: int) -> _Trial:
        semi_enclosed = self._semi_enclosed or piece.marks.unwalled
        trials = (self._trial(peak, area or 1.0, sign, semi_enclosed) for peak in peaks)
        return max(trials, key=lambda trial: round(sign * trial.pressure, 6))

    def _trial(self, peak: Peak, area: float, sign: int, semi_enclosed: bool) -> _Trial:
        context, external = self._context, peak.at(area, sign)
        internal = None if peak.net else clauses.peak_internal(-sign, semi_enclosed)
        steps = [external, *filter(None, [internal])]
        mu_z = height_factor(peak.height, context.basis.terrain, context.settings.wind.profile == "formula")
        relief = context.topography(peak.height)
        pressure = clauses.peak_pressure(
            external.value, internal.value if internal else 0.0, mu_z.value, relief.value if relief else 1.0,
            self._basic.value if self._basic else 1.0,
        )  # fmt: skip
        if self._basic:
            steps = [replace(mu_z, symbol="μH"), *filter(None, [relief]), *steps, pressure]
        return _Trial(f"C-{peak.zone}", external.value, pressure.value, tuple(steps))

    def _peak_method(self, name: str, low: _Trial, high: _Trial) -> WindMethod:
        pressures = (low.pressure, high.pressure) if self._basic else (None, None)
        return WindMethod(name, low.zone, low.coefficient, high.coefficient, *pressures)

    def _faces(self, piece: Piece, area: float | None) -> Iterator[WindMethod]:
        """For the cladding of a canopy with two skins."""
        for face, name in _FACES.items():
            if peaks := [peak for peak in piece.marks.peaks if peak.face == face]:
                yield self._peak_method(name, *(self._worst(piece, peaks, area, sign) for sign in (-1, 1)))

    def _reduced(self, number: int, piece: Piece, peaks: Sequence[Peak]) -> float:
        """Members interpolate in log A between this and the suction on 1 m², which must not undercut the table."""
        found = [self._shape.on_element(number, [piece], _LARGE).load.pressure_min or 0.0]
        for peak in peaks:
            small, middle, large = (self._worst(piece, [peak], area, -1).pressure for area in (1, _MIDDLE, _LARGE))
            found += [large, small + (middle - small) * float(np.log10(_LARGE))]
        return min(found)

    def _tested(self, number: int, zone: WindZone, steps: Mapping[int, list[Traced]]) -> WindZone:
        """Of several tests the highest counts. A measured pressure is not reduced by area."""
        tests = [test for test in tunnel_tests(self._context, number) if test.zone in (None, zone.name)]
        if not tests or zone.pressure_min is None or zone.pressure_max is None:
            return zone
        low = min((test.pressure_min for test in tests if test.pressure_min is not None), default=None)
        high = max((test.pressure_max for test in tests if test.pressure_max is not None), default=None)
        for sign, measured, calculated in ((-1, low, zone.pressure_min), (1, high, zone.pressure_max)):
            if measured is None:
                continue
            steps[sign].append(step := clauses.tunnel_pressure(measured, calculated, sign))
            if step.value != measured:
                message = (
                    "The wind-tunnel pressures of these are under 90 % of the calculated ones, "
                    "and are raised to that (A.0.19)."
                )
                self._context.findings.add("note", "tunnel-floor", message, [number])
            if sign > 0:
                zone = replace(zone, pressure_max=step.value, governing_max=TUNNEL)
                continue
            reduced = (
                zone.pressure_min_reduced and clauses.tunnel_pressure(measured, zone.pressure_min_reduced, -1).value
            )
            zone = replace(zone, pressure_min=step.value, governing_min=TUNNEL, pressure_min_reduced=reduced)
        return replace(zone, methods=(*zone.methods, WindMethod(TUNNEL, zone.name, None, None, low, high)))


def _method(name: str, zone: WindZone) -> WindMethod:
    return WindMethod(name, zone.name, zone.mu_min, zone.mu_max, zone.pressure_min, zone.pressure_max)


def _governed(zone: WindZone, methods: Sequence[WindMethod]) -> WindZone:
    if zone.pressure_min is None:
        return replace(zone, name=methods[-1].zone, methods=tuple(methods))
    low = min(methods, key=lambda method: round(method.pressure_min or 0, 6))
    high = max(methods, key=lambda method: round(method.pressure_max or 0, 6))
    return replace(
        zone, name=low.zone, pressure_min=low.pressure_min, pressure_max=high.pressure_max, methods=tuple(methods),
        governing_min=low.name, governing_max=high.name,
    )  # fmt: skip


def _whole(load: WindLoad, zones: Sequence[WindZone]) -> WindLoad:
    every = [method for zone in zones for method in zone.methods]
    methods = tuple(_extremes([m for m in every if m.name == name]) for name in dict.fromkeys(m.name for m in every))
    load = replace(load, zones=tuple(zones), methods=methods)
    if load.pressure_min is None:
        return load
    lows, highs = [zone.pressure_min or 0 for zone in zones], [zone.pressure_max or 0 for zone in zones]
    weights = [zone.area for zone in zones]
    return replace(
        load,
        pressure_min=min(lows),
        pressure_max=max(highs),
        mean_pressure_min=float(np.average(lows, weights=weights)),
        mean_pressure_max=float(np.average(highs, weights=weights)),
        governing_min=zones[int(np.argmin(lows))].governing_min,
        governing_max=zones[int(np.argmax(highs))].governing_max,
    )


def _extremes(methods: Sequence[WindMethod]) -> WindMethod:
    def known(field: str) -> list[float]:
        return [value for method in methods if (value := getattr(method, field)) is not None]

    worst = min(methods, key=lambda method: (round(method.pressure_min or 0, 6), method.coefficient_min or 0))
    return replace(
        worst,
        coefficient_min=min(known("coefficient_min"), default=None),
        coefficient_max=max(known("coefficient_max"), default=None),
        pressure_max=max(known("pressure_max"), default=None),
    )


def _results(steps: Sequence[Traced]) -> Iterator[Traced]:
    """The pressures of GB 50009 alone, whose inputs say all that differs."""
    return (replace(step, symbol="wk,GB") for step in steps if step.symbol == "wk")


def _verdicts(load: WindLoad) -> Iterator[Traced]:
    for field, governing in (("pressure_min", load.governing_min), ("pressure_max", load.governing_max)):
        if governing:
            compared = [method for method in load.methods if method.name not in _FACES.values()]
            inputs = {m.name: value for m in compared if (value := getattr(m, field)) is not None}
            clause = clauses.rule("tunnel" if governing == TUNNEL else "governing").clause
            symbol, formula = f"wk,{field[-3:]}", f"{governing} governs"
            yield Traced(symbol, getattr(load, field), "kN/m²", clause, formula, inputs, governing != PEAK)
