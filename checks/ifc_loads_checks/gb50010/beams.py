"""The checks of one span of a concrete beam, or of a strip of slab."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ..records import Check, rated, unchecked
from . import flexure
from .flexure import Layer
from .materials import Materials, rule, step

NO_BARS = "No bars are given; the steel required is listed. Model them, or set override.bars."


@dataclass(frozen=True)
class Station:
    """Forces are magnitudes. Pairs are for the bottom face (sagging), then the top (hogging)."""

    moments: tuple[float, float]
    lasting_moments: tuple[float, float]  # quasi-permanent
    shear: float
    layers: tuple[Layer | None, Layer | None] = (None, None)
    stirrups: float | None = None  # Asv/s


@dataclass(frozen=True)
class BeamSpan:
    width: float
    depth: float
    length: float  # doubled for a cantilever
    stations: Sequence[Station]
    flexibility: float  # the quasi-permanent deflection times EI
    outdoors: bool = False
    shear_factor: float = 0.7
    is_slab: bool = False

    @property
    def assumed_inset(self) -> float:
        return 25.0 if self.is_slab else 45.0


def check_span(made_of: Materials, span: BeamSpan) -> Iterator[Check]:
    span = replace(span, stations=_envelopes(span.stations))
    reinforced = any(layer for station in span.stations for layer in station.layers)
    for face, name in enumerate(("sagging", "hogging")):
        yield from (_reinforced if reinforced else _unreinforced)(made_of, span, face, name)
    yield from _shear(made_of, span)
    if reinforced:
        yield from _deflection(made_of, span)


def _envelopes(stations: Sequence[Station]) -> list[Station]:
    """Stations with the same bars need checking only once, for the worst of their forces."""
    alike: dict[object, list[Station]] = {}
    for station in stations:
        alike.setdefault((station.layers, station.stirrups), []).append(station)

    def largest(pairs: list[tuple[float, float]]) -> tuple[float, float]:
        return max(pair[0] for pair in pairs), max(pair[1] for pair in pairs)

    return [
        replace(
            own[0],
            moments=largest([s.moments for s in own]),
            lasting_moments=largest([s.lasting_moments for s in own]),
            shear=max(s.shear for s in own),
        )
        for own in alike.values()
    ]


def _unreinforced(made_of: Materials, span: BeamSpan, face: int, name: str) -> Iterator[Check]:
    moment = max(station.moments[face] for station in span.stations)
    needed, pushed = flexure.steel_required(made_of, span.width, span.depth, span.assumed_inset, moment)
    yield unchecked(name, NO_BARS, made_of.traced, needed)
    limits = rule("column_steel")
    ratio = limits.trace(
        "ρ", (needed.value + pushed) / (span.width * span.depth), "", "all steel required, at most 5 %"
    )
    yield rated("bending section limit", ratio.value / limits["most"], needed, ratio)


def _reinforced(made_of: Materials, span: BeamSpan, face: int, name: str) -> Iterator[Check]:
    largest = max(max(station.moments) for station in span.stations)
    least = flexure.least_steel(made_of, span.width, span.depth)
    for station in span.stations:
        moment, bars = station.moments[face], station.layers[face]
        if moment <= 0.02 * largest:
            continue
        if bars is None:
            needed, _ = flexure.steel_required(made_of, span.width, span.depth, span.assumed_inset, moment)
            yield unchecked(name, f"There are no {('bottom', 'top')[face]} bars where {name} needs them.", needed)
            continue
        resistance = flexure.moment_resistance(made_of, span.width, span.depth, bars, station.layers[1 - face])
        yield rated(
            name, moment / resistance.value, made_of.traced, step("M", moment, "N·mm", "6.2.10", "design"), resistance
        )
        if moment >= max(other.moments[face] for other in span.stations):
            yield rated("least steel", least.value / bars.area, least)
        if lasting := station.lasting_moments[face]:
            yield flexure.cracking(flexure.crack_width(made_of, span.width, span.depth, bars, lasting), span.outdoors)


def _shear(made_of: Materials, span: BeamSpan) -> Iterator[Check]:
    for station in span.stations:
        inset = max((layer.inset for layer in station.layers if layer), default=span.assumed_inset)
        effective = max(span.depth - inset, span.depth / 2)
        if span.is_slab:
            yield flexure.slab_shear(made_of, effective, station.shear)
            continue
        yield flexure.shear_limit(made_of, span.width, effective, station.shear)
        arguments = made_of, span.width, effective, station.shear
        if station.stirrups is None:
            yield unchecked("shear", NO_BARS, flexure.stirrups_required(*arguments, span.shear_factor))
        else:
            yield flexure.shear_with_stirrups(*arguments, station.stirrups, span.shear_factor)


def _deflection(made_of: Materials, span: BeamSpan) -> Iterator[Check]:
    """The stiffness under the largest sagging moment stands for the span; a cantilever has only hogging."""
    sagging, hogging = (max(station.lasting_moments[face] for station in span.stations) for face in (0, 1))
    face = int(sagging < 0.1 * hogging)
    station = max(span.stations, key=lambda one: one.lasting_moments[face])
    if bars := station.layers[face]:
        stiffness = flexure.long_term_stiffness(made_of, span.width, span.depth, bars, station.lasting_moments[face])
        yield flexure.deflection(span.length, span.flexibility / stiffness.value, stiffness)
