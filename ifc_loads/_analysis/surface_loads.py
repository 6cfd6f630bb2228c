"""Integrates an element's live load, snow and wind over any set of cells of its plan."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence

import numpy as np
import shapely

from ifc_loads_geometry import Body, Building, Facet, Roof
from ifc_loads_geometry.faces import plan_points
from ifc_loads_geometry.memo import remembered
from ifc_loads_geometry.nearness import nearest
from ifc_loads_geometry.planar import Array, Region, across, extent, grown, main_axis, pieces, solid
from ifc_loads_geometry.tolerances import NOISE
from ifc_loads_tables import table

from .._loads.context import FLUSH_ROLES, Context, Worked
from .._loads.gb50009.snow_patches import Case
from .._loads.live_tables import live_load
from .._result import LiveLoad, LiveZone, Outline, WindLoad
from .channels import CLADDING, PSI, Channels
from .further.records import FurtherLoads

_GRID = 0.2  # m; snow is averaged over points this far apart
_AS_THE_BUILDING = ("kitchen", "restaurant-kitchen", "bathroom", "corridor", "stair", "balcony")


class SurfaceLoads:
    def __init__(
        self,
        context: Context,
        building: Building,
        channels: Channels,
        loads: Mapping[str, Mapping[int, Worked[LiveLoad] | Worked[WindLoad]]],
        snow: Mapping[Roof, Sequence[Case]],
        roof_wind: Mapping[Facet, Array],
        further: FurtherLoads,
    ) -> None:
        """`roof_wind` is the main wind's pressure on each facet, for the four directions."""
        self._context, self._channels, self._loads, self._snow, self._roof_wind = (
            context,
            channels,
            loads,
            snow,
            roof_wind,
        )
        self._facets: dict[Body, list[tuple[Roof, Facet]]] = defaultdict(list)
        for roof in snow:
            for facet in roof.facets:
                self._facets[facet.body].append((roof, facet))
        self._further = further
        self._sheltered = set(building.layers.under_roofing)
        zones = [
            z for body in building.bodies if isinstance(live := self._load("live", body), LiveLoad) for z in live.zones
        ]
        rooms = [z for z in zones if not z.use.startswith((*_AS_THE_BUILDING, "roof", "basement", "garage"))]
        self._is_residential = sum(z.area * (1 if self._row(z.use) else -1) for z in rooms) > 0

    def _load(self, kind: str, body: Body) -> LiveLoad | WindLoad | None:
        return worked.load if (worked := self._loads[kind].get(body.id)) else None

    def _row(self, use: str) -> bool:
        return live_load(use, self._context.settings.design.rules).pressure.clause.endswith("item 1(1)")

    def has_any(self, body: Body) -> bool:
        return (
            body in self._facets
            or body in self._further.spreads
            or (isinstance(live := self._load("live", body), LiveLoad) and bool(live.zones))
        )

    def over(self, body: Body, cells: Array) -> Array:
        """A row of channels for each cell. The cells tile the body's plan."""
        values = np.zeros((len(cells), len(self._channels)))

        def areas(region: Region) -> Array:
            return _areas(cells, body.plan, region)

        if isinstance(live := self._load("live", body), LiveLoad):
            for zone in live.zones:
                # The roofing over a slab brings its own loads down.
                if not (body in self._sheltered and body not in self._facets and zone.use.startswith("roof")):
                    own = areas(region_of(self._context, zone.outline))
                    values[:, self._channels["area"]] += own
                    if body not in self._further.replaced:
                        self._add_live(values, zone, own, body.top)
        for channel, region, pressure in self._further.spreads.get(body, ()):
            values[:, self._channels[channel]] += pressure * areas(region)
        for roof, facet in self._facets.get(body, ()):
            exposed = areas(facet.plan)
            values[:, self._channels.of(self._channels.snow)] += exposed[:, None] * self._mean_snow(
                roof, facet, cells, exposed
            )
            values[:, self._channels["wind +X"] + np.arange(4)] += np.outer(exposed, self._roof_wind[facet])
            if self._context.survey.roles[body.id] in FLUSH_ROLES:
                values[:, self._channels["area"]] += exposed
        if (
            isinstance(wind := self._load("wind", body), WindLoad)
            and self._context.survey.roles[body.id] not in FLUSH_ROLES
        ):
            self._add_cladding(values, wind, areas)
        return values

    def _add_live(self, values: Array, zone: LiveZone, areas: Array, level: float) -> None:
        channels, load = self._channels, areas * zone.pressure
        if zone.use == "roof":
            values[:, channels["roof live"]] += load
            return
        values[:, channels.of(PSI)] += np.outer(load, zone.psi)
        if zone.use.startswith(("roof", "basement")):
            values[:, channels["terrace"]] += load
            return
        residential = self._is_residential if zone.use.startswith(_AS_THE_BUILDING) else self._row(zone.use)
        values[
            :, channels["live garage" if zone.use == "garage" else "live residential" if residential else "live other"]
        ] += load
        if not zone.use.startswith("stair"):
            values[:, channels.storey_at(level)] += areas

    def _mean_snow(self, roof: Roof, facet: Facet, cells: Array, exposed: Array) -> Array:
        """The mean pressure on each cell in each case, so that a drift stays where it lies."""
        basic = self._context.basis.snow_pressure
        means = np.zeros((len(cells), len(self._channels.snow)))
        if basic is None or not exposed.any():
            return means
        if (stated := self._context.model.elements[facet.body.id].override.snow_mu) is not None:
            return means + stated * basic.value
        points = _grid(facet.plan)
        by_case = {f"snow {case.name}": _coefficients(case, points) for case in self._snow[roof]}
        mu = np.column_stack([by_case.get(name, by_case["snow uniform"]) for name in self._channels.snow])
        which, owners = shapely.STRtree(cells).query(shapely.points(points), "intersects")
        np.add.at(means, owners, mu[which])
        counts = np.bincount(owners, minlength=len(cells))
        missed = np.flatnonzero((counts == 0) & (exposed > 0))
        means[missed] = mu[nearest(points, shapely.get_coordinates(shapely.centroid(cells[missed])))[1][:, 0]]
        return means / np.maximum(counts, 1)[:, None] * basic.value

    def _add_cladding(self, values: Array, wind: WindLoad, areas: Callable[[Region], Array]) -> None:
        full = table("gb50009/wind", "area_reduction")["roof"]
        for zone in (zone for zone in wind.zones if zone.normal is None and zone.outline):
            low, high = zone.pressure_min or 0.0, zone.pressure_max or 0.0
            # Only the external part is reduced; taking the internal one as 0.8 of a unit leaves a little too much.
            reduced = low * (full * -zone.mu_min + 0.8) / (0.8 - zone.mu_min) if zone.mu_min < -1 else low
            reduced = reduced if zone.pressure_min_reduced is None else zone.pressure_min_reduced
            values[:, self._channels.of(CLADDING)] += np.outer(
                areas(region_of(self._context, zone.outline)), [low, reduced, high]
            )


@remembered
def _areas(cells: Array, plan: Region, region: Region) -> Array:
    """How much of a region falls to each of the cells that tile a plan."""
    tree = shapely.STRtree(cells)
    found, touched = np.zeros(len(cells)), tree.query(region, "intersects")
    whole = tree.query(grown(region, NOISE / 2), "contains") if len(touched) > 4 else touched[:0]
    cut = np.setdiff1d(touched, whole, assume_unique=True)
    found[whole], found[cut] = shapely.area(cells[whole]), shapely.area(shapely.intersection(cells[cut], region))
    # A roof light lies outside the deck's own plan, but the deck carries it.
    if (missing := region.area - found.sum()) > 1e-3:
        beyond = pieces(region.difference(plan)) or [region]
        for part, share in zip(beyond, shapely.area(beyond) / shapely.area(beyond).sum(), strict=True):
            near = tree.nearest(shapely.points(plan_points(part)))
            np.add.at(found, near, missing * share / len(near))
    return found


def region_of(context: Context, outline: Outline) -> Region:
    rings = [[np.array(ring)[:, :2] - context.model.origin for ring in polygon if len(ring) > 2] for polygon in outline]
    return solid(shapely.union_all([shapely.make_valid(shapely.Polygon(own[0], own[1:])) for own in rings if own]))


def _grid(plan: Region) -> Array:
    axis = main_axis(plan)
    limits = [extent(plan, direction) for direction in (axis, across(axis))]
    step = max(_GRID, np.sqrt(plan.area / 40_000))
    marks = [
        np.linspace(low, high, 2 * int(np.ceil((high - low) / step - 1e-3) or 1) + 1)[1::2] for low, high in limits
    ]
    points = np.stack(np.meshgrid(*marks), axis=-1).reshape(-1, 2) @ [axis, across(axis)]
    inside = points[shapely.contains_xy(plan, *points.T)]
    return inside if len(inside) else shapely.get_coordinates(plan.point_on_surface())


def _coefficients(case: Case, points: Array) -> Array:
    mu = np.full(len(points), -1.0)
    for patch in case.patches:
        shapely.prepare(patch.region)
        inside = shapely.intersects_xy(patch.region, *points.T)
        along = points[inside] @ patch.direction - patch.station
        mu[inside] = np.maximum(mu[inside], np.interp(along, [0, patch.length or 1], [patch.start, patch.end]))
    return np.where(mu < 0, mu.max(initial=0), mu)
