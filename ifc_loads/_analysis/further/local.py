"""Concentrated loads that may stand anywhere: machines, maintenance, helicopters and falling lifts."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ifc_loads_geometry.planar import Array
from ifc_loads_geometry.structure import Duty, Panel
from ifc_loads_tables import Traced

from ..._loads.context import given
from ..._loads.gb50009 import floor_clauses as clauses
from ..._loads.gb50009.action_clauses import landing_force
from ..._loads.gb50009.floor_clauses import psi_of, rule
from ..._result import Action
from ..spans import patterns
from .placing import Placing, places_along
from .records import Rules

Patch = tuple[float, float]


def add_local_loads(placing: Placing) -> None:
    record = placing.found.record
    for index, body, stated in placing.chosen("equipment", Duty.DECK, Duty.BEAM):
        floor = placing.found.records.get(body.id)
        psi = next((a.psi for a in floor.load if a.kind == "industrial floor"), None) if floor else None
        # A machine stays where it is, so without a workshop's ψ it is never reduced.
        rules = Rules("equipment", psi or (1.0, 1.0, 1.0), balance="equipment", family="floors")
        step = local_load(placing, index, rules, stated.weight, stated.footprint, stated.dynamic_factor, stated.topping)
        action = Action(
            "equipment", rules.psi, step.value if step else None, stated.weight, dynamic_factor=stated.dynamic_factor
        )
        record(body, "equipment", action, [given("P", stated.weight, "kN", "override.equipment"), step])
    for index, body, stated in placing.chosen("lift_impact", Duty.DECK, Duty.BEAM):
        force = rule("lift").trace("Pk", stated.factor * stated.weight, "kN", "k·G", k=stated.factor, G=stated.weight)
        step = local_load(placing, index, Rules("lift impact", nature="accidental"), force.value, stated.footprint)
        record(
            body, "lift_impact", Action("lift impact", None, step.value if step else None, force.value), [force, step]
        )
    for index, body, stated in placing.chosen("hard_landing", Duty.DECK, Duty.BEAM):
        force, side = landing_force(stated.mass), rule("hard_landing")["side"]
        step = local_load(placing, index, Rules("hard landing", nature="accidental"), force.value, (side, side))
        record(
            body, "hard_landing", Action("hard landing", None, step.value if step else None, force.value), [force, step]
        )
    _maintenance(placing)


def local_load(
    placing: Placing, index: int, rules: Rules, force: float, patch: Patch, dynamic: float = 1.0, topping: float = 0.0
) -> Traced | None:
    """The members under a slab take the force itself; the slab takes the equivalent pressure, which is returned."""
    placing.moving_point(rules, force, dynamic, ([place] for place in _places(placing, index)))
    carrier = placing.paths.carriers[index]
    if carrier.duty is not Duty.DECK or not (bays := placing.bays(index)):
        return None
    if any(bay.on_columns or not any(map(any, bay.held)) for bay in bays):
        placing.gap(index, "Appendix C gives no equivalent load for a slab on columns.", below=False)
    spread = 2 * topping + min(carrier.body.height, carrier.body.mesh.volume / carrier.body.plan.area)
    steps = (_equivalent(bay, force, sides, spread) for bay in bays for sides in (patch, (patch[1], patch[0])))
    step = max(steps, key=lambda one: one.value)
    placing.found.spread(
        carrier.body, carrier.body.plan, step.value, replace(rules, balance=None), (dynamic, 0, 0, 0), patterned=False
    )
    placing.found.patches[index].append((rules, force * dynamic, patch))
    return step


def _equivalent(bay: Panel, force: float, sides: Patch, spread: float) -> Traced:
    patch = sides[0] + spread, sides[1] + spread
    if all(map(all, bay.held)) and not bay.is_one_way:
        return clauses.two_way_equivalent(force, patch, bay.spans)
    spanning, rooted = ([axis for axis in (0, 1) if test(bay.held[axis])] for test in (all, any))
    axis = (spanning or rooted or [0])[0]
    if rooted and not spanning:
        return clauses.cantilever_equivalent(force, patch[1], bay.spans[axis], bay.spans[1 - axis])
    edge = None if all(bay.held[1 - axis]) else sides[1] / 2
    return clauses.one_way_equivalent(force, patch, bay.spans[axis], bay.spans[1 - axis], edge)


def _places(placing: Placing, index: int) -> Iterator[tuple[int, Array]]:
    """Along a beam, or along the beams under a slab; on its other supports, in the middle of where it bears."""
    paths, carrier = placing.paths, placing.paths.carriers[index]
    middle = np.array([*carrier.body.hull.centroid.coords[0], carrier.body.bottom])
    supports = {n: points for n, points in paths.supports_of(index).items() if n >= 0}
    if carrier.duty is Duty.BEAM or not supports or paths.is_on_ground(index):
        supports = {
            index: carrier.member.point(np.array([0, carrier.member.length])) if carrier.member else middle[None]
        }
    for lower, points in supports.items():
        spans = placing.spans_of(lower) if paths.carriers[lower].duty is Duty.BEAM else []
        if lower != index and paths.carriers[lower].duty is Duty.DECK:
            placing.gap(lower, "A concentrated load on the slab above is not followed through this one.")
        if not spans:
            yield lower, points.mean(axis=0)
        for span in spans:
            stations = span.member.station(points)
            if stations.max() > span.stops[0].station and stations.min() < span.stops[-1].station:
                yield from ((lower, point) for point in places_along(span))


def _maintenance(placing: Placing) -> None:
    """Beams share cases, so that hundreds of purlins cost no more than four; neighbours in a line are kept apart."""
    terms = rule("maintenance")
    rules = Rules(
        "maintenance",
        psi_of(terms["psi"]),
        balance="maintenance",
        family="maintenance",
        tag="maintenance",
        excludes=("roof",),
    )
    force = terms.trace("P", terms["force"], "kN")
    chosen = list(placing.chosen("maintenance", Duty.BEAM, Duty.DECK))
    if not chosen:
        return
    pattern = patterns(placing.spans, placing.building.axis)
    places: dict[tuple[int, int], list[tuple[int, Array]]] = defaultdict(list)
    for index, body, _ in chosen:
        step = None
        if placing.paths.carriers[index].duty is Duty.BEAM:
            if not (spans := placing.spans_of(index)):
                continue
            for span in spans:
                for number, point in enumerate(places_along(span)):
                    places[pattern[span] % 4, number].append((index, point))
        elif bays := placing.bays(index):
            # One load on each metre of width: twice its mean pressure gives its moment at midspan or at a root.
            length = min(bay.spans[0] for bay in bays)
            step = terms.trace("qe", 2 * force.value / length, "kN/m²", "2·P/l", P=force.value, l=length)
            placing.found.spread(body, body.plan, step.value / 2, rules, (2.0, 2.0, 2.0, 1.0))
        else:
            continue
        action = Action("maintenance", rules.psi, step.value if step else None, force.value)
        placing.found.record(body, "maintenance", action, [force, step])
        message = "That the maintenance load takes the place of the roof's live load is recalled, and not confirmed."
        placing.context.findings.add("unverified", "maintenance-alone", message, [body.id])
    placing.moving_point(rules, force.value, 1.0, places.values())
