"""Concrete slabs, bay by bay, from moment coefficients that lie on the safe side of elastic plates."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from ifc_loads_checks import Check, unchecked
from ifc_loads_checks.gb50010.beams import BeamSpan, Station, check_span
from ifc_loads_checks.gb50010.flexure import punching
from ifc_loads_checks.gb50010.materials import Materials
from ifc_loads_geometry import Body
from ifc_loads_geometry.planar import Array, Region, extent, grown, is_wider, overlap, union
from ifc_loads_geometry.structure import Carrier, Duty, Panel
from ifc_loads_tables import Traced

from .._analysis.building import Analysis
from .._analysis.channels import FLOOR_LIVE
from .._analysis.frame_loads import LIVE
from .._analysis.skeleton import LONGEST_CANTILEVER
from .._loads.context import Context
from .._settings.bars import Bars
from .bars import ModelledBars, Reinforcement, StatedBars
from .concrete import with_materials
from .design import Combiner


@dataclass(frozen=True)
class _Strip:
    """One direction of a bay. Moments are coefficients on q·l², shear on q·l, and deflection on q·l⁴/B."""

    axis: int
    span: float
    sagging: float
    hogging: tuple[float, float]
    shear: float
    deflection: float
    method: str


def _unless_rough(check: Check, is_rough: bool) -> Check:
    if not is_rough or check.status != "fail":
        return check
    reason = "It fails a simple case that describes its supports poorly. Analyse it as a plate."
    return replace(check, status="not-checked", reason=reason)


def _middle(panel: Panel) -> Array:
    """In the panel's own axes."""
    return np.array([np.mean(extent(panel.plan, direction)) for direction in panel.axes])


class Decks:
    def __init__(self, carriers: Sequence[Carrier]) -> None:
        decks = [carrier for carrier in carriers if carrier.duty is Duty.DECK]
        self._tree, self._tops = shapely.STRtree([d.plan for d in decks]), np.array([d.body.top for d in decks])

    def floor_around(self, slab: Body) -> Region:
        """The slab with those that adjoin it at its level."""
        near = np.sort(self._tree.query(shapely.box(*np.add(slab.plan.bounds, [-1, -1, 1, 1]))))
        plans = self._tree.geometries[near[np.abs(self._tops[near] - slab.top) < 0.1]]
        return union(plans[shapely.distance(plans, slab.plan) < 0.7])


class SlabChecker:
    def __init__(self, context: Context, analysis: Analysis, combiner: Combiner, decks: Decks, index: int) -> None:
        self._context, self._analysis, self._combiner, self._index = context, analysis, combiner, index
        self._paths = analysis.takedown.paths
        self._body = body = self._paths.carriers[index].body
        self._depth = min(body.height, analysis.elastic[index].core or body.height)
        self._loads = analysis.takedown.on(index)
        self._floor = decks.floor_around(body)
        self.moment = self.shear = 0.0

    def checks(
        self, grade: str | None, bars: Reinforcement, outdoors: bool, peaks: dict[str, float]
    ) -> Iterator[Check]:
        """`peaks` are the slab's largest pressures of snow and wind, and its whole weight with finishes."""
        body = self._body
        if self._depth < 0.005 or body.mesh.volume < 0.9 * body.plan.area * body.height or not body.is_level_deck:
            yield unchecked("section", "Only solid, level slabs are covered; this one is sloping, ribbed or hollow.")
            return
        if self._depth < body.height - 0.002 and isinstance(bars, ModelledBars):
            bars = StatedBars(Bars())  # their cover would be measured from the finishes
            yield unchecked("layers", "Only its concrete layer bears, and bars in a layered slab need override.bars.")
        spans: list[tuple[BeamSpan, Traced, bool]] = []
        takedown = self._analysis.takedown
        for panel, on_cells in zip(takedown.panels[self._index], takedown.on_cells[self._index], strict=True):
            if not is_wider(panel.plan, 0.45):
                continue  # the margin between a support's axis and the slab's edge
            strips = self._strips(panel)
            if not strips:
                yield unchecked("bays", "A bay has supports that no simple case describes.")
            elif not panel.is_rectangular:
                yield unchecked(
                    "bays",
                    "A bay has a large opening or is far from a rectangle; its figures are for the whole rectangle.",
                )
            design, lasting = self._pressures(panel, on_cells, peaks)
            spans += [
                (*self._span(panel, strip, design, lasting, bars, outdoors), self._is_rough(panel, strip))
                for strip in strips
            ]

        def checks(made_of: Materials) -> Iterator[Check]:
            for span, load, is_rough in spans:
                for check in check_span(made_of, span):
                    yield _unless_rough(replace(check, steps=(load, *check.steps)), is_rough)
            yield from self._punching(made_of)

        has_bars = any(layer for span, *_ in spans for station in span.stations for layer in station.layers)
        yield from with_materials(self._context, grade, bars.grades, has_bars, checks)
        if not spans:
            yield unchecked("bays", "It is too narrow to have a bay.")

    def _is_rough(self, panel: Panel, strip: _Strip) -> bool:
        """Whether the strip is so far on the safe side that its failure says nothing."""
        unlikely = np.sum(panel.held) > 1 or strip.span > LONGEST_CANTILEVER * self._depth
        return not panel.is_rectangular or (strip.method == "cantilever" and bool(unlikely))

    def _pressures(self, panel: Panel, on_cells: Array, peaks: dict[str, float]) -> tuple[float, float]:
        """The heaviest use stands for the whole bay. A wall or post inside it counts double, as at midspan."""
        combiner, loads, channels = self._combiner, self._loads, self._combiner.channels
        ports = shapely.multipoints(self._paths.points[self._paths.ports[self._index], :2])
        inside = shapely.intersects_xy(panel.plan, *loads.points[:, :2].T) & (loads.sources != self._index)
        standing = (loads.sources >= 0)[inside]
        over_support = shapely.distance(ports, shapely.points(loads.points[inside, :2])) < 0.3
        extra = np.where(standing, 2.0 * ~over_support, 1.0) @ loads.values[inside] / panel.plan.area
        own = on_cells / shapely.area(panel.cells)[:, None]
        own = own[shapely.area(panel.cells) > 0.2 * shapely.area(panel.cells).mean()]
        live, own = channels.total(own, (*FLOOR_LIVE, "terrace")), own.max(axis=0) + extra
        effects = np.zeros(len(combiner.cases))
        effects[0] = peaks["dead"] / self._body.plan.area + extra[channels["dead"]]
        effects[combiner.cases.index(LIVE[0])] = max(live.max(), 0) + channels.total(extra, (*FLOOR_LIVE, "terrace"))
        effects[combiner.cases.index("roof live")] = own[channels["roof live"]]
        effects[combiner.cases.index("snow uniform")] = max(peaks["snow"], own[channels.of(channels.snow)].max())
        effects[combiner.cases.index("downdraught")] = max(peaks["wind"], own[channels["downdraught"]])
        for name in (name for action in channels.further for name in action.channels):
            effects[combiner.cases.index(name)] = own[channels[name]]
        totals = loads.values.sum(axis=0)
        design, lasting = (
            combiner.factors(effects[None], totals, s, "slab", 0.0) @ effects
            for s in ("fundamental", "quasi-permanent")
        )
        return float(design.max()), float(lasting.max())

    def _is_continuous(self, panel: Panel, axis: int, end: int) -> bool:
        middle = _middle(panel)
        middle[axis] += (panel.spans[axis] / 2 + 0.7) * (1 if end else -1)
        return bool(shapely.intersects_xy(self._floor, *(middle @ panel.axes)))

    def _strips(self, panel: Panel) -> list[_Strip]:
        (short, long), held = panel.spans, panel.held
        if panel.on_columns:
            return self._flat_slab(panel)
        axes = [axis for axis in (0, 1) if all(held[axis])]
        if not axes:
            rooted = [(axis, end) for axis in (0, 1) for end in (0, 1) if held[axis][end]]
            return [
                _Strip(a, panel.spans[a], 0.0, (0.5 * (e == 0), 0.5 * (e == 1)), 1.0, 1 / 8, "cantilever")
                for a, e in rooted[:1]
            ]
        two_way = len(axes) == 2 and not panel.is_one_way
        strips = []
        for axis in axes if two_way else axes[:1]:
            continuous = [self._is_continuous(panel, axis, end) for end in (0, 1)]
            share, edge, span = 1.0, 1.0, panel.spans[axis]
            if two_way:  # crossing strips of equal deflection, on the short span
                share = (long**4 if axis == 0 else (short * long) ** 2) / (short**4 + long**4)
                edge, span = min(1.0, 0.68 + 0.54 * (long / short - 1)), short
            stiffness = (1.0, 0.6, 0.4)[sum(continuous)] * (share if axis == 0 else 0.0)
            hogging = edge / 8 * continuous[0], edge / 8 * continuous[1]
            strips.append(
                _Strip(
                    axis,
                    span,
                    share / 8,
                    hogging,
                    0.625 if any(continuous) else 0.5,
                    5 / 384 * stiffness,
                    "two-way" if two_way else "one-way",
                )
            )
        return strips

    def _flat_slab(self, panel: Panel) -> list[_Strip]:
        """Column strips of the direct design method, on the longest span between supports."""
        points = self._paths.points[self._paths.ports[self._index][panel.points], :2]
        reach = [
            np.abs((shapely.get_coordinates(cell) - point) @ panel.axes.T).max()
            for cell, point in zip(panel.cells, points, strict=True)
        ]
        return [_Strip(axis, 2 * max(reach), 0.08, (0.135, 0.135), 0.0, 0.009, "flat slab") for axis in (0, 1)]

    def _span(
        self, panel: Panel, strip: _Strip, design: float, lasting: float, bars: Reinforcement, outdoors: bool
    ) -> tuple[BeamSpan, Traced]:
        middle = _middle(panel) @ panel.axes
        along, width = panel.axes[strip.axis], min(panel.spans[1 - strip.axis] / 2, 2.0)
        places = [middle + sense * (panel.spans[strip.axis] / 2 - 0.2) * along for sense in (-1, 0, 1)]
        if panel.on_columns:
            ports = self._paths.ports[self._index][panel.points]
            column = self._paths.points[ports[np.argmax(shapely.area(panel.cells))], :2]
            inward = along if (middle - column) @ along >= 0 else -along
            places = [column + 0.3 * inward, column + strip.span / 2 * inward, column + 0.3 * inward]
        stations = []
        for place, coefficients in zip(
            places, ((0, strip.hogging[0]), (strip.sagging, 0), (0, strip.hogging[1])), strict=True
        ):
            moments, lasts = (
                (1e6 * load * strip.span**2 * coefficients[0], 1e6 * load * strip.span**2 * coefficients[1])
                for load in (design, lasting)
            )
            stations.append(
                Station(moments, lasts, 1e3 * design * strip.span * strip.shear, bars.slab_layers(place, along, width))
            )
        self.moment = max(self.moment, design * strip.span**2 * max(strip.sagging, *strip.hogging))
        self.shear = max(self.shear, design * strip.span * strip.shear)
        length = 1e3 * strip.span * (2 if strip.method == "cantilever" else 1)
        flexibility = strip.deflection * lasting * (1e3 * strip.span) ** 4
        load = Traced(
            "q",
            design,
            "kN/m²",
            "slab coefficients",
            strip.method,
            {"l": strip.span, "sagging": strip.sagging, "hogging": max(strip.hogging)},
        )
        return BeamSpan(1000, round(1e3 * self._depth, 1), length, stations, flexibility, outdoors, is_slab=True), load

    def _punching(self, made_of: Materials) -> Iterator[Check]:
        paths, takedown, combiner, depth = self._paths, self._analysis.takedown, self._combiner, self._depth
        effective = max(depth - 0.035, depth / 2)
        for rules, load, (a, b) in self._analysis.further.patches.get(self._index, ()):
            around, design = 2 * (a + b) + 4 * effective, combiner.design_factor(rules) * load
            yield punching(made_of, 1e3 * depth, 1e3 * effective, (1e3 * a, 1e3 * b), 1e3 * around, 1e3 * design)
        for port in paths.ports[self._index]:
            column = paths.carriers[paths.targets[port]]
            if column.duty is not Duty.COLUMN or not column.member:
                continue
            critical = grown(column.plan, effective / 2)
            perimeter = critical.exterior.intersection(grown(overlap(self._floor, grown(critical, 1)), 1e-3)).length
            force = combiner.design_value(takedown.flows[port], "slab") * 1.1  # for the moment that the column takes
            sides = 1e3 * column.member.section.depth, 1e3 * column.member.section.width
            check = punching(made_of, 1e3 * depth, 1e3 * effective, sides, 1e3 * max(perimeter, 0.01), 1e3 * force)
            yield _unless_rough(check, perimeter < 0.1 * critical.length)  # it only grazes the column
