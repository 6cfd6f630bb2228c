"""Design forces: the frame's cases combined with the factors, reductions and ψ that one member calls for."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from ifc_loads_geometry.planar import Array
from ifc_loads_geometry.structure import Duty
from ifc_loads_geometry.tolerances import NOISE
from ifc_loads_tables import Traced, table

from .._analysis.building import Analysis
from .._analysis.channels import CLADDING, FLOOR_LIVE, PSI, WINDS
from .._analysis.combinations import Action, Situation, combine, importance_factor, life_factor
from .._analysis.frame_loads import LIVE, case_names
from .._analysis.further.records import Level, Rules, label
from .._analysis.further.wind import CROSS_WIND
from .._analysis.reduction import live_reduction
from .._analysis.spans import Span
from .._analysis.takedown import PointLoads
from .._loads.context import Context
from .._loads.gb50009.stations import find_station
from .acting import Acting, compatible

_SERVICE: dict[Situation, tuple[str, str]] = {
    "characteristic": ("Mk", "3.2.8"),
    "frequent": ("Mf", "3.2.9"),
    "quasi-permanent": ("Mq", "3.2.10"),
}
_USUAL_PSI = (0.7, 0.6, 0.5)  # for live load that reaches a member only through the frame's bending


@dataclass(frozen=True, eq=False)
class SpanForces:
    """By combination and station, in kN and m. `ultimate` includes γ0."""

    stations: Array
    ultimate: Array  # (combinations, stations, 6)
    lasting: Array  # quasi-permanent
    deflections: dict[Literal["total", "variable", "lasting"], float]
    sway: float  # between the ends, under wind alone
    reduction: Traced  # of the live load
    steps: tuple[Traced, ...]


class Combiner:
    def __init__(self, context: Context, analysis: Analysis) -> None:
        self._analysis, self._design = analysis, context.settings.design
        self.channels = analysis.takedown.channels
        self.cases = case_names(self.channels)
        self.importance = importance_factor(self._design.safety_class)
        city, psi = context.settings.site.city, table("gb50009/combinations", "psi")
        self._psi = {**psi.data, "snow": psi["snow"][(city and find_station(city)["snow_zone"]) or "I"]}
        self._open = any(cover.situation in ("open", "canopy") for cover in analysis.building.covers)
        self._life, self._place = life_factor(self._design.working_life), {n: i for i, n in enumerate(self.cases)}
        self._span_areas: dict[int, float] = {}
        self._known_rows: dict[tuple[str, ...], Array] = {}
        self._acting = Acting(self.channels.further, self.cases, self._life)
        self._permanent = np.vstack([self._rows("dead"), *(one.rows for one in self._acting.of("permanent", "slab"))])
        swaying = (one for one in self.channels.further if one.rules.tag.startswith(CROSS_WIND))
        self._swaying = np.vstack([self._rows(*WINDS), *(self._acting.action(one, "support").rows for one in swaying)])

    def _rows(self, *names: str) -> Array:
        if names not in self._known_rows:
            self._known_rows[names] = rows = np.zeros((len(names), len(self.cases)))
            rows[np.arange(len(names)), [self._place[name] for name in names]] = 1.0
            rows.flags.writeable = False
        return self._known_rows[names]

    def level(self, index: int) -> Level:
        """A main beam is one that carries other beams."""
        paths = self._analysis.takedown.paths
        duty = paths.carriers[index].duty
        if duty is not Duty.BEAM:
            return "slab" if duty is Duty.DECK else "support"
        above = paths.owners[paths.ports_onto(index)] if self.channels.further else ()
        return "main" if any(paths.carriers[n].duty is Duty.BEAM for n in above) else "secondary"

    def design_factor(self, rules: Rules) -> float:
        """On a further action where it leads."""
        if rules.nature == "accidental":
            return 1.0
        usual = table(f"{self._design.rules.lower()}/combinations", "factors")["variable"]
        return float((rules.factor or usual) * (self._life if rules.ages else 1.0) * self.importance)

    def factors(
        self, effects: Array, totals: Array, situation: Situation, level: Level, cladding: float | None = None
    ) -> Array:
        """`totals` are the member's channels; `cladding` is how far its area takes it towards the reduced suction."""
        live = self.channels.total(totals, (*FLOOR_LIVE, "terrace"))
        psi = tuple(totals[self.channels.of(PSI)] / live) if live > 1e-6 else _USUAL_PSI
        life, winds = self._life, self._rows(*WINDS)
        if cladding is not None:
            full, reduced, downward = self._rows(*CLADDING)
            winds = np.vstack([winds, (1 - cladding) * full + cladding * reduced, downward])
        floors = Action(self._rows(*LIVE, "terrace"), psi, life_factor=life, family="floors")
        apart = () if self._design.combines_roof_live else ("snow", "wind")  # GB 50009 5.3.3
        roof = Action(self._rows("roof live"), self._psi["roof"], life_factor=life, tag="roof", excludes=apart)
        weather = [
            Action(self._rows(*self.channels.snow), self._psi["snow"], True, tag="snow"),
            Action(winds, self._psi["wind"], True, tag="wind"),
        ]
        sets, rules = (
            compatible([floors, roof, *weather, *self._acting.of("variable", level, effects)]),
            self._design.rules,
        )
        found = np.concatenate([combine(effects, self._permanent, actions, situation, rules) for actions in sets])
        if situation != "fundamental":
            return found
        accidents = [
            combine(effects, self._permanent, actions, "frequent", rules, accident)
            for accident in self._acting.of("accidental", level, effects)
            for actions in sets
        ]
        return np.concatenate([found * self.importance, *accidents])

    def design_value(self, values: Array, level: Level, reduction: float = 1.0) -> float:
        """The largest downward design load from a row of channels."""
        effects = np.array([values[self.channels[name]] if name in self.channels else 0.0 for name in self.cases])
        effects[self.cases.index(LIVE[0])] = self.channels.total(values, FLOOR_LIVE) * reduction
        return float((self.factors(effects[None], values, "fundamental", level) @ effects).max())

    def reduction(self, index: int, loads: PointLoads) -> Traced:
        paths, totals = self._analysis.takedown.paths, loads.values.sum(axis=0)
        by_storey = totals[self.channels.of(self.channels.storeys)]
        residential, other, garage = (float(value) for value in totals[self.channels.of(FLOOR_LIVE)])
        duty, area, storeys = paths.carriers[index].duty, float(by_storey.sum()), None
        if duty in (Duty.COLUMN, Duty.WALL):
            storeys = int(np.count_nonzero(by_storey > max(0.1 * by_storey.max(), 1e-6)))
            beams = [n for n in np.unique(loads.sources) if n >= 0 and paths.carriers[n].duty is Duty.BEAM]
            area = max(
                (self.largest_span_area(n) for n in beams), default=float(by_storey.max()) * (duty is Duty.COLUMN)
            )
        elif duty is not Duty.BEAM:
            residential = other = garage = 0.0
        return live_reduction(self._design.rules, (residential, other, garage), area, storeys)

    def largest_span_area(self, index: int) -> float:
        if index not in self._span_areas:
            spans = self._analysis.spans_of.get(index, ())
            loads = [self.on_span(span) for span in spans] or [self._analysis.takedown.on(index)]
            self._span_areas[index] = max(
                float(self.channels.total(own.values, self.channels.storeys).sum()) for own in loads
            )
        return self._span_areas[index]

    def on_span(self, span: Span) -> PointLoads:
        """What lies on a beam's span, or comes down through a column's."""
        loads = self._analysis.takedown.on(span.carrier)
        stops, stations = self._analysis.model.stops[span.carrier], span.member.station(loads.points) + NOISE
        after = (stations >= span.stops[0].station) | (span.stops[0] is stops[0])
        if span.member.is_upright:
            return loads[stations > (span.stops[0].station + span.stops[-1].station) / 2]
        return loads[after & ((stations < span.stops[-1].station) | (span.stops[-1] is stops[-1]))]

    def span_forces(self, span: Span) -> SpanForces:
        solution, paths = self._analysis.solution, self._analysis.takedown.paths
        assert solution
        forces, movements = span.along(solution.forces).copy(), span.along(solution.movements)
        loads, section = self.on_span(span), span.member.section
        totals, reduction = loads.values.sum(axis=0), self.reduction(span.carrier, loads)
        live, level = [self.cases.index(name) for name in LIVE], self.level(span.carrier)
        # A column's reduction by storeys is for the sum of the floors above, not for the bending of the nearest.
        forces[:, : 1 if span.member.is_upright else 6, live] *= reduction.value
        on_roof = any(
            n < 0 or paths.carriers[n].duty is Duty.DECK
            for n in loads.sources[loads.values[:, self.channels["uplift"]] < 0]
        )
        cladding = (
            float(np.clip(np.log10(max(totals[self.channels["area"]], 1)) / 1.4, 0, 1))
            if on_roof or self._open
            else None
        )
        axial, major, minor = (
            forces[:, 0] / section.area,
            forces[:, 4] / section.modulus[0],
            forces[:, 5] / section.modulus[1],
        )
        targets = np.concatenate(
            [
                *(forces[:, n] for n in (0, 1, 2, 4, 5)),
                *(axial + a * major + b * minor for a in (1, -1) for b in (1, -1)),
            ]
        )
        ultimate = self.factors(np.vstack([targets, -targets]), totals, "fundamental", level, cladding)
        stations = span.stations(solution.forces.shape[1])
        sag = _relative(movements[:, 2], stations, span.supported)
        sag[:, live] *= reduction.value
        bending = np.vstack([forces[:, 4], -forces[:, 4]])
        in_service = np.vstack([bending, sag, -sag])
        passing = self.factors(in_service, totals, "characteristic", level, cladding)
        frequent = self.factors(bending, totals, "frequent", level, cladding)
        lasting = self.factors(in_service, totals, "quasi-permanent", level)
        variable = passing - self._permanent.sum(axis=0)
        total_sag, variable_sag, lasting_sag = (
            float(np.abs(rows @ sag.T).max()) for rows in (passing, variable, lasting)
        )
        sway = np.linalg.norm((movements[-1, 1:] - movements[0, 1:]) @ self._swaying.T, axis=0).max()
        design = np.moveaxis(forces @ ultimate.T, 2, 0)
        steps = [reduction] * (reduction.value < 1) + [
            self.governing(design, ultimate, f, name) for f, name in ((0, "N"), (4, "M"), (2, "V"))
        ]
        steps += [_service_moment(bending, *pair) for pair in zip(_SERVICE, (passing, frequent, lasting), strict=True)]
        deflections: dict[Literal["total", "variable", "lasting"], float] = {
            "total": total_sag,
            "variable": variable_sag,
            "lasting": lasting_sag,
        }
        return SpanForces(
            stations,
            design,
            np.einsum("sfc,kc->ksf", forces, lasting),
            deflections,
            float(sway),
            reduction,
            tuple(steps),
        )

    def governing(self, design: Array, factors: Array, component: int, symbol: str) -> Traced:
        row, station = np.unravel_index(np.abs(design[:, :, component]).round(6).argmax(), design.shape[:2])
        used = ((n, f) for n, f in zip(self.cases, factors[row].tolist(), strict=True) if f)
        named = (("live, patterned" if n in LIVE else n, f) for n, f in used)
        terms, accidental = [(name, factor) for name, factor in named if label(name) == name], False
        for one in self.channels.further:
            own = [
                (label(name), f) for name in one.cases if name not in WINDS and (f := factors[row, self._place[name]])
            ]
            if one.whole is not None:  # the factor on one wheel, times the wheels on the rail
                own = [(name, sum(f for other, f in own if other == name)) for name in dict(own)]
            terms += own
            accidental |= bool(own) and one.rules.nature == "accidental"
        formula = " + ".join(dict.fromkeys(f"{factor:.3g}·{name}" for name, factor in terms))
        source = table(f"{self._design.rules.lower()}/combinations", "accidental" if accidental else "factors")
        value, unit = float(design[row, station, component]), "kN·m" if symbol == "M" else "kN"
        return source.trace(symbol, value, unit, formula, γ0=1.0 if accidental else self.importance)


def _service_moment(bending: Array, situation: Situation, factors: Array) -> Traced:
    symbol, clause = _SERVICE[situation]
    return Traced(symbol, float((factors @ bending.T).max()), "kN·m", f"GB 50009 {clause}", f"{situation} combination")


def _relative(movements: Array, stations: Array, supported: tuple[bool, bool]) -> Array:
    """From the line between its supports, or from its one support."""
    if all(supported):
        share = ((stations - stations[0]) / np.ptp(stations))[:, None]
        return movements - (1 - share) * movements[0] - share * movements[-1]
    return movements - (movements[0] if supported[0] else movements[-1] if supported[1] else 0)
