"""Wind on the main structure (8.1.1-1, Table 8.3.1): forces on the walls storey by storey, and pressures on the roofs.

As in design software, a storey takes the pressure at its top over its whole height.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from ifc_loads_geometry import Building, Cover, EdgeKind, Facet, Form, RoofForm, Slope
from ifc_loads_geometry.faces import plan_points
from ifc_loads_geometry.planar import Array, across, breadth, closed, edges, extent, filled, overlap, sides, union
from ifc_loads_tables import Traced, table

from ..._result import MainWind, StoreyForce
from ..context import Context, given
from ..directions import winds
from . import wind_clauses as clauses
from .wind_clauses import rule
from .wind_vibration import vibrates, vibration_factor


@dataclass(frozen=True, eq=False)
class WindForces:
    """Horizontal forces at points, for the four directions, and the downward pressure on each roof facet."""

    points: Array  # (k, 3)
    levels: Array  # (k,) the floor that each belongs to
    forces: Array  # (k, 4, 2)
    on_roof: Array  # (k,)
    roof_pressures: dict[Facet, Array]
    summaries: tuple[MainWind, ...]


def main_wind(
    context: Context, building: Building, floors: Sequence[float], periods: Sequence[Traced], damping: float
) -> WindForces:
    """`floors` are the levels of the storeys' tops, and `periods` those along the building's X and Y."""
    strips = np.array(list(_strips(context, building, floors))).reshape(-1, 8)
    points, normals, areas, tops = strips[:, :3], strips[:, 3:5], strips[:, 5], strips[:, 6]
    facets = [
        (cover, slope, facet) for cover in building.covers for slope in cover.roof.slopes for facet in slope.facets
    ]
    pitched = [
        (n, spot) for n, (_, slope, facet) in enumerate(facets) if not slope.is_flat for spot in plan_points(facet.plan)
    ]
    owners = np.array([n for n, _ in pitched], dtype=int)
    roof_points = np.array([[*spot, facets[n][2].height(spot)] for n, spot in pitched]).reshape(-1, 3)
    thrusts = (
        np.array([facets[n][2].gradient * facets[n][2].plan.area for n in owners]).reshape(-1, 2)
        / np.bincount(owners)[owners, None]
    )
    all_points = np.vstack([points, roof_points])
    levels = np.r_[
        strips[:, 7], [min(floors, key=lambda level: abs(level - z), default=building.top) for z in roof_points[:, 2]]
    ]
    forces, pressures, summaries = np.zeros((len(all_points), 4, 2)), np.zeros((len(facets), 4)), []
    for number, (name, wind) in enumerate(winds(building, building.axis).items()):
        profile = _Profile(context, building, wind, periods[number % 2], damping)
        shape, shape_step = _wall_shapes(context, building, wind, normals)
        pressures[:, number] = [
            _roof_shape(context, c, s, f, wind) * profile.pressure(c.roof.high) for c, s, f in facets
        ]
        on_walls = -(shape * areas * np.array([profile.pressure(top) for top in tops]))[:, None] * normals
        forces[:, number] = np.vstack([on_walls, pressures[owners, number, None] * thrusts])
        along = forces[:, number] @ wind
        storeys = tuple(StoreyForce(float(z), float(along[levels == z].sum())) for z in np.unique(levels)[::-1])
        overturning = sum(storey.force * (storey.level - building.ground) for storey in storeys)
        steps = (*profile.steps(building.top), shape_step)
        summaries.append(MainWind(name, float(along.sum()), float(overturning), storeys, steps))
    on_roof = np.arange(len(all_points)) >= len(points)
    by_facet = {facet: row for (_, _, facet), row in zip(facets, pressures, strict=True)}
    return WindForces(
        all_points, levels, forces, on_roof, by_facet, tuple(summaries) if context.basis.wind_pressure else ()
    )


class _Profile:
    def __init__(self, context: Context, building: Building, wind: Array, period: Traced, damping: float) -> None:
        self._context, self._building, self._period, self._damping = context, building, period, damping
        self._width = breadth(building.plan, across(wind))
        self._known: dict[float, tuple[Traced, ...]] = {}

    def pressure(self, level: float) -> float:
        """βz·μz·η·w0"""
        return self.steps(level)[-1].value

    def steps(self, level: float) -> tuple[Traced, ...]:
        z = round(max(level - self._building.ground, 0.0), 2)
        if z not in self._known:
            self._known[z] = tuple(self._steps(z))
        return self._known[z]

    def _steps(self, z: float) -> Iterator[Traced]:
        settings, basis, height = (
            self._context.settings,
            self._context.basis,
            self._building.top - self._building.ground,
        )
        basic = (basis.wind_pressure.value if basis.wind_pressure else 0.0) * settings.wind.main_factor
        yield (mu_z := clauses.height_factor(z, basis.terrain, settings.wind.profile == "formula"))
        gust = rule("vibration").trace(
            "βz", 1.0, "", "not over 30 m tall and 1.5 times its width", H=height, B=self._width
        )
        if basic and vibrates(height, self._width):
            yield self._period
            tabulated = settings.wind.mode_shape == "table"
            gust = vibration_factor(
                z, mu_z.value, height, self._width, self._period.value, self._damping, basic, basis.terrain, tabulated
            )
        yield gust
        if settings.design.rules == "GB55001":
            floor = table("gb55001/climate", "main_gust")
            yield (gust := floor.trace("β", max(gust.value, floor["least"]), "", "max(βz, 1.2)"))
        eta = self._context.topography(z)
        yield from filter(None, [eta])
        inputs = {"β": gust.value, "μz": mu_z.value, "η": eta.value if eta else 1.0, "w0": basic}
        yield Traced("wk/μs", float(np.prod(list(inputs.values()))), "kN/m²", "GB 50009 8.1.1-1", "β·μz·η·w0", inputs)


def _wall_shapes(context: Context, building: Building, wind: Array, normals: Array) -> tuple[Array, Traced]:
    """μs of each strip, and the overall value that they add up to."""
    terms, height = rule("main_walls"), building.top - building.ground
    ratio = breadth(building.plan, wind) / breadth(building.plan, across(wind))
    leeward = (
        terms.interpolate("depth_ratio", ratio, "tall_leeward") if height > terms["tall_from"] else terms["leeward"]
    )
    overall = tabulated = terms.trace("μs", terms["windward"] - leeward, "", "windward and leeward together", D_B=ratio)
    if context.settings.wind.shape_factor is not None:
        overall = given("μs", context.settings.wind.shape_factor, "", "wind.shape_factor")
    elif context.settings.wind.enclosure == "open":
        overall = rule("main_members").trace("μs", rule("main_members")["value"], "", "on each member, unshielded")
    elif building.plan_shape == "round":
        slenderness = height / breadth(building.plan, wind)
        overall = rule("main_round").trace(
            "μs", rule("main_round").interpolate("slenderness", slenderness, "value"), "", H_d=slenderness
        )
    facing = normals @ wind
    shapes = np.where(facing < -0.2, terms["windward"], np.where(facing > 0.2, leeward, terms["side"]))
    return shapes * overall.value / tabulated.value, overall


def _roof_shape(context: Context, cover: Cover, slope: Slope, facet: Facet, wind: Array) -> float:
    roof, gable = cover.roof, rule("shape_gable")
    if cover.situation in ("canopy", "balcony", "basement"):
        return 0.0 if cover.situation == "basement" else float(rule("main_canopy")["value"])
    span = next(span for span in roof.spans if slope in span.slopes)
    facing = 0.0 if slope.is_flat else float(slope.fall @ wind)
    if stated := context.settings.wind.roof_shape_factors:
        return stated[0] if facing < -0.5 else stated[1] if facing > 0.5 else min(stated)
    if span.form is RoofForm.ARCH and abs(span.axis @ wind) > 0.7:
        arch, (low, high) = rule("shape_arch"), extent(span.plan, wind)
        share = (sum(extent(facet.plan, wind)) / 2 - low) / (high - low)
        windward = arch.interpolate("rise_ratio", span.rise / span.width, "windward")
        return float(windward if share < 0.25 else arch["crown"] if share < 0.75 else arch["leeward"])
    if slope.is_flat:
        return float(gable["windward"][0])
    if abs(facing) <= 0.5:
        message = "Table 8.3.1 has no value for wind along a ridge; −0.7, as on the side walls, is recalled practice."
        context.findings.add("unverified", "wind-along-ridge", message, [facet.body.id])
        return float(rule("main_along_ridge")["value"])
    sheltered = extent(span.plan, wind)[0] > extent(roof.plan, wind)[0] + 1
    if facing > 0 or sheltered:
        return float(gable["leeward"])
    mu = gable.interpolate("angle", slope.angle, "windward")
    return mu if abs(mu) >= 0.1 else 0.1 if mu >= 0 else -0.1


def _strips(context: Context, building: Building, floors: Sequence[float]) -> Iterator[list[float]]:
    """Pieces of wall about a metre wide: x, y, z, the normal, the area, the level of its top and that of its floor."""
    for start, end, outward, bottoms, tops in _walls(context, building):
        points = np.linspace(start, end, 2 * len(tops) + 1)[1::2]
        width = float(np.linalg.norm(end - start)) / len(tops)
        for point, bottom, top in zip(points, bottoms, tops, strict=True):
            marks = [bottom, *(level for level in floors if bottom + 0.3 < level < top - 0.05), top]
            for low, high in zip(marks, marks[1:] if top > bottom + 0.05 else (), strict=False):
                floor = next((level for level in floors if level >= high - 0.3), floors[-1] if floors else building.top)
                lifts = np.linspace(low, high, 7)[1::2]
                yield from ([*point, z, *outward, width * (high - low) / 3, high, floor] for z in lifts)


def _walls(context: Context, building: Building) -> Iterator[tuple[Array, Array, Array, Array, Array]]:
    """The sides of the building's mass, clad or not, with the levels between which each metre of them is exposed."""
    if context.settings.wind.enclosure == "open":
        for body in (b for b in building.bodies if b.form is not Form.SMALL and b.top > building.ground):
            for start, end, outward in edges(body.hull):
                yield start, end, outward, np.array([max(body.bottom, building.ground)]), np.array([body.top])
        return
    roofs = sorted(
        (c.roof for c in building.covers if c.situation in ("enclosed", "open")), key=lambda roof: -roof.high
    )
    facets = [facet for roof in roofs for facet in roof.facets]
    if building.is_roofless or not roofs:
        for start, end, outward in sides(building.plan, 0.002):
            count = _metres(start, end)
            yield start, end, outward, np.full(count, building.ground), np.full(count, building.top)
        return
    whole = filled(building.plan)
    for roof in roofs:
        own = closed(overlap(filled(roof.gross), whole), 0.6)
        others = union(other.gross for other in roofs if other is not roof)
        parapets = [edge for edge in roof.edges_of(EdgeKind.UPSTAND) if edge.length > 1]
        lines = shapely.STRtree([shapely.LineString([edge.start, edge.end]) for edge in parapets])
        for start, end, outward in sides(own, 0.002):
            points = np.linspace(start, end, 2 * _metres(start, end) + 1)[1::2]
            tops = _heights(roof.facets, points)
            for spot, edge in zip(*lines.query(shapely.points(points), "dwithin", 0.85), strict=True):
                tops[spot] = max(tops[spot], float(parapets[edge].slope.height(points[spot])) + parapets[edge].rise[0])
            beyond = points + 1.0 * outward
            inside = shapely.contains_xy(whole, *beyond.T) & shapely.dwithin(others, shapely.points(beyond), 0.5)
            yield start, end, outward, np.where(inside, _heights(facets, beyond), building.ground), tops


def _metres(start: Array, end: Array) -> int:
    return max(int(np.ceil(np.linalg.norm(end - start) - 0.02)), 1)


def _heights(facets: Sequence[Facet], points: Array) -> Array:
    """The height of the nearest roof, carried on to each point."""
    nearest = [facets[index] for index in shapely.STRtree([f.plan for f in facets]).nearest(shapely.points(points))]
    return np.array(
        [np.clip(f.height(p), f.heights.min(), f.heights.max()) for f, p in zip(nearest, points, strict=True)]
    )
