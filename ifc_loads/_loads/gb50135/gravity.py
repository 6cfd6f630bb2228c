"""The weight of a tower, the live load on its platforms, and its ice."""

from dataclasses import dataclass

from ifc_loads_geometry import Body, Role
from ifc_loads_geometry.structure import Shape
from ifc_loads_geometry.tower import Lattice, Tower, TowerPart
from ifc_loads_tables import Traced

from ..._result import DeadLoad, IceLoad, LiveLoad, LiveZone
from ..context import Context, Worked, given
from ..gb50009.dead import dead_load
from .clauses import ice_coat, ice_on_round, ice_on_surface

_PLATFORM = 2.0  # kN/m2
_PSI = (0.7, 0.6, 0.5)
_WEIGHED_AS = {TowerPart.FOUNDATION: Role.FOUNDATION, TowerPart.SHAFT: Role.COLUMN}


@dataclass(frozen=True)
class Gravity:
    """By step id. `coats` is the thickness of ice in m."""

    dead: dict[int, Worked[DeadLoad]]
    live: dict[int, Worked[LiveLoad]]
    ice: dict[int, Worked[IceLoad]]
    coats: dict[int, float]

    def weights(self, case: str) -> dict[int, float]:
        if case == "live":
            return {key: sum(z.pressure * z.area for z in one.load.zones) for key, one in self.live.items()}
        if case == "ice":
            return {key: one.load.weight for key, one in self.ice.items()}
        return {key: one.load.self_weight + one.load.finish_weight for key, one in self.dead.items()}


def tower_gravity(context: Context, tower: Tower, ground: float) -> Gravity:
    found, basic = Gravity({}, {}, {}, {}), context.settings.site.ice_thickness_mm
    for key, body in tower.bodies.items():
        part = tower.parts[key]
        # As for a railing, what names no material is of steel.
        role = _WEIGHED_AS.get(
            part, Role.FLOOR if part is TowerPart.PLATFORM and body.thickness > 0.05 else Role.RAILING
        )
        if worked := dead_load(context, context.model.elements[key], body, role, False):
            found.dead[key] = worked
        if part is TowerPart.PLATFORM:
            found.live[key] = _live(context, body)
        if basic and part is not TowerPart.FOUNDATION:
            found.ice[key], found.coats[key] = _ice(tower, body, basic, (body.bottom + body.top) / 2 - ground)
    return found


def _live(context: Context, body: Body) -> Worked[LiveLoad]:
    own, stated = context.model.elements[body.id].override.live_load, context.settings.tower.platform_live_load
    if own is not None:
        step = given("qk", own, "kN/m²", "override.live_load")
    else:
        step = given("qk", _PLATFORM if stated is None else stated, "kN/m²", "tower.platform_live_load")
    if own is None and stated is None:
        message = "Platforms are taken to carry 2.0 kN/m². Set tower.platform_live_load."
        context.findings.add("assumption", "platform-load", message, [body.id])
    zone = LiveZone("platform", None, step.value, _PSI, step.clause, body.plan.area, context.outline(body.plan))
    return Worked(LiveLoad("platform", step.value, (zone,)), (step,))


def _ice(tower: Tower, body: Body, basic: float, z: float) -> tuple[Worked[IceLoad], float]:
    frame, diameter, girth, length = tower.frame, None, None, float(body.sizes[0])
    if isinstance(frame, Lattice) and body in frame.bodies:
        member = frame.members[frame.bodies.index(body)]
        length, girth = member.length, member.section.outline.length
        diameter = member.section.depth if member.section.shape in (Shape.CIRCLE, Shape.TUBE) else None
    elif tower.parts[body.id] is TowerPart.SHAFT:
        length, diameter = body.height, frame.width((body.bottom + body.top) / 2)
    elif tower.parts[body.id] is TowerPart.GUY:
        diameter = float(body.sizes[1])
    size = diameter and 1e3 * diameter
    coat = ice_coat(basic, z, size) / 1e3
    if size:
        step = ice_on_round(basic, z, size)
        return Worked(IceLoad(step.value, None, step.value * length), (step,)), coat
    step = ice_on_surface(basic, z)
    if girth is None:
        area = float(body.mesh.areas.sum()) * (1 if body.mesh.closed else 2)
        return Worked(IceLoad(None, step.value, step.value * area), (step,)), coat
    along = Traced("ql", step.value * girth, "kN/m", step.clause, "qa·u", {"u": girth}, step.verified)
    return Worked(IceLoad(along.value, step.value, along.value * length), (step, along)), coat
