"""Analyses one building: main wind, takedown, and the frame's forces."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ifc_loads_geometry import Building, Roof
from ifc_loads_geometry.planar import across
from ifc_loads_geometry.structure import Duty
from ifc_loads_geometry.tolerances import NOISE
from ifc_loads_tables import GRAVITY, Traced

from .._loads.context import Context, Worked, given
from .._loads.gb50009.snow_patches import Case
from .._loads.gb50009.wind_clauses import rule
from .._loads.gb50009.wind_main import WindForces, main_wind
from .._result import DeadLoad, WindResponse
from .channels import Channels
from .diaphragms import Elastic
from .frame_loads import frame_loads
from .frame_model import FrameModel
from .further.gather import add_actions
from .further.placing import Placing
from .further.records import FurtherLoads
from .further.wind import wind_responses
from .skeleton import Skeleton
from .solver import Loads, Solution, Solver
from .spans import Span, find_spans
from .surface_loads import SurfaceLoads
from .takedown import Takedown


@dataclass(frozen=True, eq=False)
class Analysis:
    building: Building
    takedown: Takedown
    elastic: Mapping[int, Elastic]
    model: FrameModel
    materials: Mapping[int, str]
    spans: Sequence[Span]
    solution: Solution | None
    wind: WindForces
    left_out: Mapping[int, str]  # members that are not in the frame, with the reason
    further: FurtherLoads
    wind_responses: tuple[WindResponse, ...]

    @cached_property
    def spans_of(self) -> dict[int, list[Span]]:
        found: dict[int, list[Span]] = {}
        for span in self.spans:
            found.setdefault(span.carrier, []).append(span)
        return found


def analyse(
    context: Context,
    building: Building,
    skeleton: Skeleton,
    loads: Mapping[str, Mapping[int, Worked[Any]]],
    snow: Mapping[Roof, Sequence[Case]],
) -> Analysis:
    dead, paths, elastic, model = skeleton.dead, skeleton.paths, skeleton.elastic, skeleton.model
    carriers, solver, left_out = paths.carriers, skeleton.solver, skeleton.left_out
    levels = _levels(
        [
            c.body.top
            for n, c in enumerate(carriers)
            if c.duty is Duty.DECK and c.body.is_level_deck and c.plan.area > 6 and not paths.is_on_ground(n)
        ]
    )
    floors = [level for level in levels if level > building.ground + 1.5 + NOISE]
    floors += [building.top] * (not floors or building.top > floors[-1] + 1.0 + NOISE)
    is_steel = sum(e.material == "steel" for e in elastic.values()) > sum(
        elastic[n].material == "concrete" for n, c in enumerate(carriers) if c.duty is not Duty.DECK
    )
    periods = _periods(context, building, model, solver, dead, len(floors), is_steel)
    damping = context.settings.wind.damping or (0.01 if is_steel else 0.05)
    wind = main_wind(context, building, floors, periods, damping)
    spans = list(find_spans(model))
    placing = Placing(context, building, model, spans, loads)
    add_actions(placing)
    further, responses = placing.found, wind_responses(placing, wind, periods, damping)
    channels = Channels(
        (case.name for cases in snow.values() for case in cases), levels or [building.ground], further.actions
    )
    surfaces = SurfaceLoads(context, building, channels, loads, snow, wind.roof_pressures, further)
    takedown = Takedown(building, paths, channels, dead, surfaces, skeleton.shared, further.points)
    solution = (
        solver.solve(frame_loads(model, spans, takedown, wind, building.axis, further)) if solver and spans else None
    )
    names = {n: _known_material(context, dead.get(c.body.id)) for n, c in enumerate(carriers)}
    return Analysis(building, takedown, elastic, model, names, spans, solution, wind, left_out, further, responses)


def _known_material(context: Context, dead: DeadLoad | None) -> str:
    """A material that was assumed for the weight is not checked, unless the settings give a grade of it."""
    if dead is None:
        return ""
    grades = {"steel": context.settings.design.steel_grade, "concrete": context.settings.design.concrete_grade}
    return dead.material if not dead.material_assumed or grades.get(dead.material) else ""


def _levels(tops: Sequence[float]) -> list[float]:
    """The highest of each run of slab levels that lie within a metre."""
    ordered = sorted(tops)
    return [
        level
        for level, following in zip(ordered, [*ordered[1:], np.inf], strict=False)
        if following > level + 1.0 + NOISE
    ]


def _periods(
    context: Context,
    building: Building,
    model: FrameModel,
    solver: Solver | None,
    dead: Mapping[int, DeadLoad],
    storeys: int,
    is_steel: bool,
) -> list[Traced]:
    """Along the building's X and Y: from the settings, else by Rayleigh's method on the frame, else by Appendix F."""
    if stated := context.settings.wind.periods:
        return [given("T1", period, "s", "wind.periods") for period in stated]
    estimate = rule("period").trace(
        "T1", rule("period")["steel" if is_steel else "concrete"] * storeys, "s", "by storeys", n=storeys
    )
    numbers = list(model.floor_nodes)
    if solver is None or model.held or len(numbers) < 0.8 * storeys:
        return [estimate, estimate]
    levels = np.array([model.floors[number].level for number in numbers])
    weights = np.array([model.floors[number].plan.area for number in numbers])  # 1 kN/m², half of a usual live load
    for body in (body for body in building.bodies if body.id in dead and body.top > building.ground + 1.5 + NOISE):
        weights[np.argmin(np.abs(levels - body.top))] += dead[body.id].self_weight + dead[body.id].finish_weight
    nodal, directions = np.zeros((len(solver.frame.nodes), 6, 2)), np.array([building.axis, across(building.axis)]).T
    pushes = weights * (levels - building.ground)
    for number, push in zip(numbers, pushes, strict=True):
        nodal[model.floor_nodes[number], :2] = push / len(model.floor_nodes[number]) * directions
    moved = solver.solve(Loads(nodal, np.zeros((len(solver.lengths), 3, 2))), stations=2).displacements
    sway = np.array(
        [(moved[model.floor_nodes[number], :2].mean(axis=0) * directions).sum(axis=0) for number in numbers]
    )
    periods = 2 * np.pi * np.sqrt(weights @ sway**2 / (GRAVITY * np.maximum(pushes @ sway, 1e-12)))
    return [
        Traced("T1", max(float(period), 0.05), "s", "frame analysis", "Rayleigh's method, without infill")
        for period in periods
    ]
