"""The checks of one line of a unit, station by station."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ifc_loads_checks import Check, rated, unchecked
from ifc_loads_checks.jtg3362 import composite, cracking, detailing, flexure
from ifc_loads_checks.jtg3362.materials import Steel, step
from ifc_loads_checks.jtg3362.sections import Reinforced
from ifc_loads_geometry import Body
from ifc_loads_geometry.bridge import SEGMENTS, Line
from ifc_loads_geometry.planar import Array
from ifc_loads_tables import Traced

from ..._analysis.bridge.effects import Combined
from ..._analysis.bridge.unit import UnitAnalysis
from ..._loads.jtgd60.clauses import rule
from . import beams
from .beams import FACES, MOMENT, Shear, facing
from .deflection import deflection_checks
from .parts import Parts, resolved
from .prestressed import Service, service_checks
from .sizes import size_checks
from .stations import Station, stations_of
from .torsion import torsion_checks

_SITE_LOAD = 2.5  # kN/m2 on a deck that is being cast
_MOST_SKEW = 15.0


def construction_of(parts: Parts, analysis: UnitAnalysis) -> str:
    """A deck on several girders is taken as cast on them later, which is the safe reading."""
    unit, stated = analysis.unit, parts.context.settings.bridge.construction
    several = len({line.bodies for line in unit.lines}) > 1
    found = stated or ("cast-in-place" if not several else "composite" if unit.decks else "precast")
    return "precast" if found == "composite" and not unit.decks else found


class GirderChecker:
    def __init__(self, parts: Parts, analysis: UnitAnalysis, combined: Combined, line: Line) -> None:
        self._parts, self._analysis, self._combined, self._line = parts, analysis, combined, line
        self._unit, self._rows, self._effects = analysis.unit, analysis.grillage.responses, analysis.effects
        self._number, self._prestress = self._unit.lines.index(line), analysis.prestress.get(line)
        self._construction = construction_of(parts, analysis)
        self._is_composite = self._construction == "composite"
        decks = self._unit.decks
        self._cages = {
            body: parts.cage([body, *decks], lambda points: points, parts.element(body).override.bars)
            for body in line.bodies
        }
        self._stations = list(stations_of(self._unit, line, self._cages))
        self._materials = {body: parts.made_of([body, *decks], cage) for body, cage in self._cages.items()}
        self._has_steel = bool(self._prestress) or any(cage.has_bars for cage in self._cages.values())

    @property
    def steel(self) -> Steel:
        return self._materials[self._line.bodies[0]][0].steel

    def checks(self) -> dict[Body, list[Check]]:
        found: dict[Body, list[Check]] = defaultdict(list)
        sections = [self._section(station) for station in self._stations]
        for station, section in zip(self._stations, sections, strict=True):
            found[station.body] += self._at(station, section)
        for span in range(len(self._line.profiles)):
            own = slice(span * (SEGMENTS + 1), (span + 1) * (SEGMENTS + 1))
            found[self._stations[own][SEGMENTS // 2].body] += self._of_span(self._stations[own], sections[own])
        for body in (body for body in self._line.bodies if body not in found):
            nearest = min(self._stations, key=lambda station: abs(station.s - body.hull.centroid.x))
            found[body] = [*found[nearest.body], unchecked("section", "It is too short to hold a section of its own.")]
        return {body: resolved([*checks], [*self._materials[body][1], *self._gaps()]) for body, checks in found.items()}

    def _of_span(self, stations: list[Station], sections: list[Reinforced]) -> Iterator[Check]:
        middle, spans = stations[SEGMENTS // 2], 1e3 * np.diff(self._line.supports)
        yield from size_checks(self._unit, self._line, middle, sections[SEGMENTS // 2], self._is_composite)
        if self._has_steel:
            yield from detailing.span_limit(
                middle.profile.kind, spans[middle.span], len(spans) > 1, bool(self._prestress)
            )
        yield from deflection_checks(
            self._analysis, self._combined, self._number, stations, sections, self._is_composite
        )

    def _gaps(self) -> Iterator[Check]:
        if self._line.middle.kind == "slab" and self._unit.skew > _MOST_SKEW and not any(self._unit.hinged):
            yield unchecked("skew", "A slab with more than 15° of skew needs a plate analysis.")
        if len(self._unit.spans) > 1 and self._construction != "cast-in-place":
            reason = (
                "Precast spans made continuous need an analysis by stages. If it is cast whole, "
                "set bridge.construction."
            )
            yield unchecked("construction stages", reason)

    def _section(self, station: Station) -> Reinforced:
        tendons = self._prestress.tendons[station.span][station.index] if self._prestress else ()
        section = beams.reinforced(
            station.shape, self._materials[station.body][0], station.work, tendons, 1e6 * station.profile.area
        )
        share = station.shape.width(station.shape.top) / max(1e3 * station.profile.top[0], station.shape.web)
        # Bars beyond the effective flange are not counted on.
        return (
            replace(section, top=replace(section.top, area=section.top.area * share))
            if section.top and share < 1
            else section
        )

    def _worst(self, rows: Array, station: Station, side: int) -> int:
        """Of the two segments that meet at a station, the response with the worse design value."""
        return self._combined.worst(rows[self._number][station.ends], side)

    def _design(
        self, symbol: str, unit: str, row: int, side: int, station: Station, value: float | None = None
    ) -> Traced:
        value = self._combined.ultimate[row, side] if value is None else value
        return self._parts.design(symbol, unit, self._effects[row], side, value, x=station.s - self._line.supports[0])

    def _at(self, station: Station, section: Reinforced) -> Iterator[Check]:
        made_of, combined = self._materials[station.body][0], self._combined
        is_slab, exposure = station.profile.kind == "slab", self._parts.exposure
        for name, side, sign in FACES:
            row, turned = self._worst(self._rows.moment, station, side), facing(section, sign)
            if sign * combined.ultimate[row, side] > 0:
                design = self._design("Md", "kN·m", row, side, station)
                for check in beams.bending(name, turned, made_of, design, self._has_steel):
                    yield (
                        replace(check, steps=(station.width, *check.steps))
                        if station.width and check.name == name
                        else check
                    )
            frequent, lasting = sign * combined.frequent[row, side], sign * combined.lasting[row, side]
            if self._is_composite and sign > 0 and station.precast:
                yield from self._staged(station, section, row)
            elif not section.tendons:
                yield from beams.cracks(turned, frequent, lasting, 1.15 if is_slab else 1.0, exposure)
        yield from self._shear(station, section)
        if section.tendons:
            yield from service_checks(self._service(station, section))
        yield from beams.cover_of(section, "superstructure", exposure)
        if not is_slab:
            yield from detailing.beam_bars(section, station.from_support < 0.01, station.profile.kind == "box")

    def _shear(self, station: Station, section: Reinforced) -> Iterator[Check]:
        """At a support, for the shear half a depth away (5.2.8)."""
        ultimate, kind = self._combined.ultimate, self._parts.context.settings.bridge.prestress_class
        low, high = (ultimate[self._worst(self._rows.moment, station, side), side] for side in (0, 1))
        sign = -1 if station.near_inner_support and -low > high else 1
        for side, sense in ((1, 1), (0, -1)):
            row = self._worst(self._rows.shear, station, side)
            value = ultimate[row, side]
            if station.from_support < 0.01:
                segment, end = (own[0] for own in station.ends)
                share = min(station.profile.depth / 2 / self._analysis.grillage.lengths[self._number, segment], 1)
                value += share * (ultimate[self._rows.shear[self._number, segment, 1 - end], side] - value)
            if sense * value <= 0:
                continue
            turned = replace(facing(section, sign), bent=station.work.bent[sense < 0])
            helps = (
                bool(section.tendons)
                and kind != "b"
                and not self._is_composite
                and sign * section.prestress(0) > sign * section.prestress(section.shape.depth)
            )
            factors = 0.9 if station.near_inner_support else 1.0, 1.25 if helps else 1.0
            acts = Shear(self._design("Vd", "kN", row, side, station, value), factors, station.profile.kind == "slab")
            yield from beams.shearing(turned, acts, self._has_steel, sense * sign)
            if self._is_composite and section.links:
                bond = composite.interface_resistance(turned)
                yield rated("interface shear", acts.force / bond.value, acts.design, bond)
            if len(self._unit.lines) == 1:
                twist = self._torque(station)
                yield from torsion_checks(station.profile, turned, acts, twist, max(-low, high))

    def _torque(self, station: Station) -> Traced:
        pairs = [(self._worst(self._rows.torque, station, side), side) for side in (0, 1)]
        row, side = max(pairs, key=lambda pair: abs(self._combined.ultimate[pair]))
        return self._design("Td", "kN·m", row, side, station)

    def _precast(self, station: Station, section: Reinforced) -> Reinforced:
        assert station.precast
        return replace(section, shape=station.precast, top=None, full_area=station.precast.area)

    def _simple_moment(self, station: Station, load: float) -> float:
        first, last = self._line.supports[station.span : station.span + 2]
        return float(load * (station.s - first) * (last - station.s) / 2)

    def _own_weight(self, station: Station, shared: float) -> float:
        """Until the deck has set, a girder cannot pass any of its weight to its neighbours, as the grillage does."""
        alone = self._simple_moment(station, rule("weights")["concrete"] * station.profile.area)
        return max(shared, alone) if self._is_composite and len(self._unit.spans) == 1 else shared

    def _staged(self, station: Station, section: Reinforced, row: int) -> Iterator[Check]:
        """The girder alone under the wet deck, and the cracks that this leaves (8.1)."""
        precast, first = self._precast(station, section), self._own_weight(station, float(self._effects.structure[row]))
        if first <= 0 or not precast.tension_area:
            return
        site = self._simple_moment(station, _SITE_LOAD * (self._line.strip[1] - self._line.strip[0]))
        design = step(
            "M1d", 1.2 * first + 1.4 * site, "kN·m", "8.1.4", "1.2·M1Gk + 1.4·M1Qk", M1Gk=first, M1Qk=site, q=_SITE_LOAD
        )
        strength = flexure.moment_resistance(precast)
        yield rated("precast girder", MOMENT * design.value / max(strength.value, 1), design, strength)
        if section.bottom and not section.tendons:
            frequent, lasting = (MOMENT * one[row, 1] for one in (self._combined.frequent, self._combined.lasting))
            stress = composite.staged_steel_stress(
                section, precast, MOMENT * first, frequent - MOMENT * first, strength.value
            )
            yield rated("bar stress", stress.value / (0.75 * section.steel.fk), stress)
            width = cracking.bending_cracks(section, frequent, lasting, 1.0, self._parts.exposure.wider, stress.value)
            yield cracking.crack_check(width, self._parts.exposure)

    def _service(self, station: Station, section: Reinforced) -> Service:
        moments, shears = (rows[self._number][station.ends] for rows in (self._rows.moment, self._rows.shear))
        torques = self._rows.torque[0][station.ends] if len(self._rows.torque) else None
        combined, effects = self._combined, self._effects

        def extremes(values: Array, rows: Array) -> tuple[float, float]:
            return float(values[rows, 0].min()), float(values[rows, 1].max())

        def twist(values: Array) -> float:
            return 0.0 if torques is None else float(np.abs(values[torques] + effects.secondary[torques, None]).max())

        own_weight = self._own_weight(station, float(effects.structure[moments].mean()))
        return Service(
            section=section,
            precast=self._precast(station, section) if station.precast and self._is_composite else None,
            profile=station.profile,
            keys=self._parts.context.settings.bridge,
            exposure=self._parts.exposure,
            is_precast=self._construction == "precast" and len(self._line.bodies) == 1,
            x=station.s - float(self._line.supports[0]),
            own_weight=own_weight,
            permanent=float(effects.dead[moments].mean()),
            secondary=(float(self._analysis.first_secondary[moments].mean()), float(effects.secondary[moments].mean())),
            gradient=(self._analysis.actions.gradient, float(self._analysis.gradient[moments].mean())),
            lasting=extremes(combined.lasting, moments),
            frequent=extremes(combined.frequent - 0.8 * effects.others["gradient"], moments),
            characteristic=extremes(combined.characteristic - effects.others["gradient"], moments),
            shears=tuple(
                extremes(one + effects.secondary[:, None], shears)
                for one in (combined.frequent, combined.characteristic)
            ),
            torques=(twist(combined.frequent), twist(combined.characteristic)),
        )
