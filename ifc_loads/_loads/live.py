"""Live load on floors, roofs, balconies, stairs and railings."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from ifc_loads_geometry import Body, Building, Cover, Role
from ifc_loads_geometry.memo import remembering
from ifc_loads_geometry.planar import Region, grown, opened, overlap, union, without
from ifc_loads_tables import Traced

from .._model import Space
from .._recognise.uses import CROWDED, building_use, in_context, use_named
from .._result import LiveLoad, LiveZone
from .._settings.keys import ROOF_USES
from .context import FLUSH_ROLES, Context, Worked, given
from .live_tables import Use, live_load, railing_loads

_DEFAULT_USE = "office"
_HIGHEST_LOW_RISE = 27.0  # m; a taller dwelling is high-rise
_UNDER_WALLS = 0.7  # m; floor between spaces that is narrower goes with them


@dataclass(frozen=True, eq=False)
class _Part:
    plan: Region
    level: float
    use: Use
    space: str | None = None


@remembering()
def element_live(context: Context, building: Building) -> dict[int, Worked[LiveLoad]]:
    uses = _Uses(context, building)
    parts: dict[int, list[_Part]] = defaultdict(list)
    for platform in building.platforms:
        parts[platform.body.id] += uses.on_platform(platform.body, platform.plan, platform.level, platform.role)
    peopled = set()
    for cover in building.covers:
        plans: dict[Body, list[Region]] = defaultdict(list)
        for facet in cover.roof.facets:
            if context.survey.roles[facet.body.id] not in FLUSH_ROLES:
                plans[facet.body].append(facet.plan)
        for body, plan in building.layers.under_roofing.items():
            if abs(body.top - cover.roof.high) < cover.roof.high - cover.roof.low + 1:
                plans[body].append(overlap(plan, cover.roof.plan))
        for body, own in plans.items():
            found = list(uses.on_cover(cover, body, union(own)))
            parts[body.id] += found
            peopled |= {cover for part in found if part.use.name != "roof"}
    loads = {number: _worked(context, own) for number, own in parts.items() if own}
    guards = {
        screen.face.body.id for screen in building.screens if screen.guards in peopled and screen.face.height > 0.75
    }
    guards |= {body.id for body in building.bodies if context.survey.roles[body.id] is Role.RAILING}
    return {number: uses.on_railing() for number in guards} | loads


def _zone(context: Context, part: _Part) -> LiveZone:
    outline = context.outline(part.plan, lambda points: np.column_stack([points, np.full(len(points), part.level)]))
    pressure = part.use.pressure
    return LiveZone(part.use.name, part.space, pressure.value, part.use.psi, pressure.clause, part.plan.area, outline)


def _worked(context: Context, parts: Sequence[_Part]) -> Worked[LiveLoad]:
    zones = tuple(_zone(context, part) for part in parts)
    heaviest = max(zones, key=lambda zone: (zone.pressure, round(zone.area, 2)))
    steps: dict[str, Traced] = {str(part.use.pressure): part.use.pressure for part in parts}
    return Worked(LiveLoad(heaviest.use, heaviest.pressure, zones), tuple(steps.values()))


class _Uses:
    """Decides the use of each part of a building: override, then space, then settings, then a stated default."""

    def __init__(self, context: Context, building: Building) -> None:
        self._context, self._rules = context, context.settings.design.rules
        self._low_rise = building.top - building.ground <= _HIGHEST_LOW_RISE
        site = grown(building.plan, 4)
        self._spaces = [space for space in context.model.spaces if space.body.hull.intersects(site)]
        self._tree = shapely.STRtree([space.body.hull for space in self._spaces])
        self._named = {space.id: space.use or use_named(space.name) for space in self._spaces}
        inferred = building_use(
            context.model, [(self._named[space.id], space.body.plan.area) for space in self._spaces]
        )
        self._kind = context.settings.floors.use or inferred
        self._inferred = inferred or self._kind

    def _use(self, name: str, body: Body, space: Space | None = None, *, as_given: bool = False) -> Use:
        override, settings = self._context.model.elements[body.id].override, self._context.settings
        name = override.use or name
        if name == "corridor" or not (as_given or override.use or (space and space.use)):
            name = in_context(name, self._kind, self._low_rise)
        use = live_load(name, self._rules)
        if not use.psi_verified:
            message = f"ψq = {use.psi[2]} for {name} is recalled, and not confirmed in GB 55001."
            self._context.findings.add("unverified", "psi-recalled", message, [body.id])
        if name == "garage" and not (override.cars or override.fire_engine or override.industrial):
            message = "Garages take cars on a one-way slab, the heaviest row for cars, and no fire engine."
            self._context.findings.add("assumption", "garage", message, [body.id])
        stated = override.live_load if override.live_load is not None else space.live_load if space else None
        if stated is not None:
            if stated < use.pressure.value:
                message = f"live_load = {stated:g} is below the {use.pressure.value:g} kN/m² of {use.pressure.clause}."
                self._context.findings.add("warning", "live-below-minimum", message, [body.id])
            return replace(use, pressure=given("qk", stated, "kN/m²", "override.live_load"))
        if settings.floors.partitions and not name.startswith(("roof", "stair", "balcony", "basement")):
            inputs = {"q": use.pressure.value, "partitions": settings.floors.partitions}
            total = replace(use.pressure, value=sum(inputs.values()), formula=f"{name}: q + partitions", inputs=inputs)
            return replace(use, pressure=total)
        return use

    def _in_spaces(self, body: Body, plan: Region, level: float, roof: bool) -> tuple[list[_Part], Region]:
        """The parts under named spaces, heavier ones first so that they win overlaps, and what is left."""
        found = []
        for space in (self._spaces[n] for n in np.sort(self._tree.query(plan))):
            standing = -0.45 < space.body.bottom - level < 0.6 or (
                space.body.bottom < level < space.body.top - 2 and not roof
            )
            if not standing or not space.body.hull.intersects(plan):
                continue
            name = self._named[space.id]
            if name is None and space.live_load is None:
                if not roof and overlap(space.body.plan, plan).area > 0.5:
                    message = f"The space {space.name!r} names no known use, so it has that of the other floors."
                    self._context.findings.add("assumption", "space-unknown", message, [body.id])
            elif not opened(overlap(space.body.plan, plan), 0.3).is_empty:
                use = self._use(name or self._kind or _DEFAULT_USE, body, space)
                found.append(_Part(space.body.plan, level, use, space.name))
        found.sort(key=lambda part: -part.use.pressure.value)
        rest = without(plan, union(part.plan for part in found))
        unnamed = opened(rest, _UNDER_WALLS) if found else plan
        free, margins, parts = plan, without(rest, unnamed), []
        for part in found:
            own = overlap(free, union([part.plan, overlap(grown(part.plan, _UNDER_WALLS), margins)]))
            free = without(free, own)
            parts += [replace(part, plan=own)] * (not own.is_empty)
        return parts, free

    def on_platform(self, body: Body, plan: Region, level: float, role: Role) -> Iterator[_Part]:
        if role is not Role.FLOOR:
            name = {Role.STAIR: "stair", Role.BALCONY: "balcony", Role.CANOPY: "roof"}[role]
            yield _Part(plan, level, self._use(name, body))
            return
        parts, rest = self._in_spaces(body, plan, level, roof=False)
        yield from parts
        if rest.is_empty:
            return
        override = self._context.model.elements[body.id].override
        stated = override.use or override.live_load is not None or override.industrial or override.cars
        if not (self._context.settings.floors.use or stated):
            source = "like the rest of the building" if self._kind else "for want of anything better"
            message = (
                f"Floor that no named space covers is taken as {self._kind or _DEFAULT_USE}, {source}. Set floors.use."
            )
            self._context.findings.add("assumption", "floor-use", message, [body.id])
        yield _Part(rest, level, self._use(self._kind or _DEFAULT_USE, body, as_given=True))

    def on_cover(self, cover: Cover, body: Body, plan: Region) -> Iterator[_Part]:
        level = min(cover.roof.high, body.top)
        parts, rest = (
            self._in_spaces(body, plan, level, roof=True) if cover.roof.high - cover.roof.low < 1 else ([], plan)
        )
        yield from parts
        if not rest.is_empty:
            yield _Part(rest, level, self._use(self._roof_use(cover, body), body))

    def _roof_use(self, cover: Cover, body: Body) -> str:
        element, add = self._context.model.elements[body.id], self._context.findings.add
        if (named := use_named(element.labels)) in ROOF_USES and named:
            return named
        if cover.situation in ("canopy", "balcony"):
            return "balcony" if cover.situation == "balcony" else "roof"
        if cover.situation == "basement":
            message = (
                "A basement roof at ground level: no soil, vehicle or fire engine is allowed for. Set its live_load."
            )
            if not element.override.fire_engine:
                add("warning", "basement-roof", message, [body.id])
            return "basement-roof" if self._rules == "GB55001" else "roof-accessible"
        if cover.roof.form != "flat" or element.override.use:
            return "roof"
        if stated := self._context.settings.roofs.use:
            return stated
        verdict = "accessible, as a door or railing is on them" if cover.accessible else "not accessible"
        add(
            "assumption",
            "roof-use",
            f"These flat roofs are taken as {verdict}. Set roofs.use or override.use.",
            [body.id],
        )
        return "roof-accessible" if cover.accessible else "roof"

    def on_railing(self) -> Worked[LiveLoad]:
        kinds = {self._kind, self._inferred}
        school = "classroom" in kinds
        horizontal, vertical = railing_loads(self._rules, school, self._kind is None or bool(kinds & set(CROWDED)))
        load = LiveLoad("railing", None, (), horizontal.value, vertical.value if vertical else None)
        return Worked(load, (horizontal, *filter(None, [vertical])))
