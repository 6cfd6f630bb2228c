"""What acts on one unit of a bridge, from its roadway and the settings; and what had to be assumed."""

from dataclasses import dataclass, replace

import numpy as np

from ifc_loads_geometry import Role
from ifc_loads_geometry.bridge import Bridge, Part, Unit
from ifc_loads_geometry.bridge.records import Stretch
from ifc_loads_tables import Traced

from ..._errors import InputError
from ..._result import DeadLoad
from ..context import Context, Worked, given
from ..gb50009.dead import dead_load
from . import clauses

_SURFACING, _ASPHALT, _BARRIER, _SETTLEMENT = 2.4, 0.1, 10.0, 0.005  # kN/m2, m, kN/m and m, where none is given
_BARRIER_WIDTH = 0.5


@dataclass(frozen=True)
class Actions:
    carriageways: tuple[Stretch, ...]
    footways: tuple[Stretch, ...]
    lanes: int
    uniform: Traced
    point: Traced
    length_factor: float
    pedestrians: Traced
    braking: Traced
    centrifugal: Traced | None  # None on a curve without a design speed
    temperature: tuple[Traced, Traced]
    gradient: tuple[Traced, Traced]
    settlement: float
    surfacing_depth: float
    surfacing: float  # allowed for what the model lacks, kN/m2
    barriers: float  # likewise, kN/m along each edge
    steps: tuple[Traced, ...]

    @property
    def road(self) -> Stretch:
        return self.carriageways[0][0], self.carriageways[-1][1]


def bridge_weights(context: Context, bridge: Bridge) -> dict[int, Worked[DeadLoad]]:
    context, found = replace(context, unit_weights=clauses.rule("weights")), {}
    for number in bridge.bodies:
        element = context.model.elements[number]
        assert element.body
        is_rail = bridge.parts[number] is Part.BARRIER and element.body.thickness < 0.08
        if worked := dead_load(context, element, element.body, Role.RAILING if is_rail else Role.BEAM, False):
            found[number] = worked
    return found


def unit_actions(context: Context, bridge: Bridge, unit: Unit, weights: dict[int, Worked[DeadLoad]]) -> Actions:
    keys, span = context.settings.bridge, float(unit.spans.max())
    girders = sorted({body.id for line in unit.lines for body in line.bodies})

    def assume(code: str, message: str) -> None:
        context.findings.add("assumption", code, message, girders)

    carriageways, footways, widths = _roadway(context, unit, girders)
    directions = [keys.traffic] if keys.traffic else ["one-way", "two-way"]
    lanes, traffic = max((sum(clauses.lane_count(width, way) for width in widths), way) for way in directions)
    if len(widths) > 1:
        lanes = sum(clauses.lane_count(width, "one-way") for width in widths)
    if keys.load_class is None:
        assume("load-class", "Highway-I loading is assumed. Set bridge.load_class.")
    if keys.traffic is None:
        assume("traffic", "The worse of one-way and two-way traffic is assumed. Set bridge.traffic.")
    if keys.climate is None:
        assume("climate", "The climate is taken as severe-cold. Set bridge.climate.")
    load_class, is_continuous = keys.load_class or "I", len(unit.spans) > 1
    if is_continuous and keys.settlement is None:
        assume("settlement", "Each pier may settle by 5 mm. Set bridge.settlement.")
    depth = sum(thickness for _, thickness in unit.roadway.layers)
    asphalt = sum(
        h
        for n, h in unit.roadway.layers
        if n in weights and weights[n].load.material in ("bitumen", "asphalt-concrete")
    )
    surfacing, barriers = keys.surfacing or 0.0, keys.barriers or 0.0
    paved = depth or any(bridge.parts[body.id] is Part.SURFACING for body in unit.lines[0].bodies)
    if not paved and keys.surfacing is None:
        assume("surfacing", "No surfacing is modelled; 100 mm of asphalt is allowed for. Set bridge.surfacing.")
        surfacing, depth = _SURFACING, _ASPHALT
    if not unit.roadway.is_kerbed and keys.barriers is None:
        assume("barriers", "No barriers are modelled; 10 kN/m is allowed along each edge. Set bridge.barriers.")
        barriers = _BARRIER
    uniform, point = clauses.lane_load(load_class, span)
    same_way = lanes if keys.traffic != "two-way" else max(lanes // 2, 1)
    braking = clauses.braking(load_class, float(unit.spans.sum()), span, same_way)
    curvature = abs(bridge.alignment.curvature)
    outwards = (
        clauses.centrifugal(keys.design_speed or 0, 1 / (curvature or 1e-30), lanes)
        if keys.design_speed or not curvature
        else None
    )
    people = clauses.pedestrians(span, keys.crowded)
    temperature, gradient = (
        clauses.temperature_range(keys.climate or "severe-cold", keys.closure_temperature),
        clauses.gradient(asphalt),
    )
    settlement = (_SETTLEMENT if keys.settlement is None else keys.settlement) * is_continuous
    steps = [
        clauses.rule("lanes").trace("n", lanes, "", f"{traffic} traffic", W=sum(widths), ξ=clauses.lane_factor(lanes)),
        uniform, point, *[people] * bool(footways), braking, *filter(None, [outwards] * bool(curvature)),
         *temperature, *gradient,
        *[given("Δ", settlement, "m", "bridge.settlement")] * bool(settlement),
        *[given("gs", surfacing, "kN/m²", "bridge.surfacing")] * bool(surfacing),
        *[given("gb", barriers, "kN/m", "bridge.barriers")] * bool(barriers),
    ]  # fmt: skip
    return Actions(
        carriageways, footways, lanes, uniform, point, clauses.length_factor(span), people, braking, outwards,
        temperature, gradient, settlement, depth or surfacing / 24, surfacing, barriers, tuple(steps),
    )  # fmt: skip


def _roadway(
    context: Context, unit: Unit, girders: list[int]
) -> tuple[tuple[Stretch, ...], tuple[Stretch, ...], list[float]]:
    """Where wheels and people can go, and the widths that give the number of lanes."""
    keys, found = context.settings.bridge, unit.roadway
    (first, last), roads, walks = found.edges, found.carriageways, found.footways
    stated, beside = keys.carriageway_width, 2 * (keys.footway_width or 0)
    if (stated or 0) + beside > last - first + 0.02:
        deck = context.model.elements[(unit.decks or unit.lines[0].bodies)[0].id]
        raise InputError(
            f"bridge.carriageway_width and footway_width need {(stated or 0) + beside:g} m, but the deck of "
            f"{deck.name or deck.ifc_class} ({deck.global_id}) is {last - first:.2f} m wide."
        )
    clear = sum(end - start for start, end in roads)
    if stated and (not found.is_kerbed or stated > clear + 0.1):
        middle = (roads[0][0] + roads[-1][1]) / 2
        start = float(np.clip(middle - stated / 2, first, max(last - stated, first)))
        roads = ((start, start + stated),)
        walks = tuple(one for one in walks if one[1] <= start + 0.1 or one[0] >= start + stated - 0.1)
        if found.is_kerbed:
            message = f"bridge.carriageway_width is more than the {clear:.2f} m that was found between the kerbs."
            context.findings.add("warning", "carriageway", message, girders)
    elif not stated:
        if not found.is_kerbed and len(roads) == 1 and not walks:
            margin = beside / 2 + _BARRIER_WIDTH * (last - first - beside > 3.8)
            roads = ((first + margin, last - margin),)
        width = sum(end - start for start, end in roads)
        message = f"The carriageway is taken as {width:.2f} m wide, from the deck. Set bridge.carriageway_width."
        context.findings.add("assumption", "carriageway", message, girders)
    if keys.footway_width is not None:
        reach = keys.footway_width
        walks = ((max(roads[0][0] - reach, first), roads[0][0]), (roads[-1][1], min(roads[-1][1] + reach, last)))
        walks = tuple(one for one in walks if one[1] - one[0] > 0.05)
    return roads, walks, [stated] if stated else [end - start for start, end in roads]
