"""What the wind meets on a tower: its panels or lengths of shaft, and what it carries."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ifc_loads_checks.gb50135.rules import rule
from ifc_loads_geometry import Body
from ifc_loads_geometry.planar import Array, across
from ifc_loads_geometry.solids import centre_of
from ifc_loads_geometry.structure import Shape
from ifc_loads_geometry.tower import Lattice, Ring, Shaft, Tower, TowerPart
from ifc_loads_geometry.tower.panels import frontal_area, outriggers, panels
from ifc_loads_tables import Traced

from ..context import given
from .clauses import ice_coat, lattice_factor, round_bar_factor, round_factor
from .pressure import Pressure

_FEW_SIDES = 8
_CORNERS_AS_RIBS = 0.02


@dataclass(frozen=True)
class Band:
    """The area above the ground, and μs for wind on a face and on the diagonal."""

    bottom: float
    top: float
    area: float
    solidity: float
    factors: tuple[Traced, Traced]

    @property
    def middle(self) -> float:
        return (self.bottom + self.top) / 2


@dataclass(frozen=True, eq=False)
class Obstacle:
    """`areas` go by the direction of the wind. `key` is 0 for equipment from the settings."""

    key: int
    point: Array
    areas: Array
    factor: Traced


def directions(tower: Tower) -> tuple[Array, Array]:
    """Degrees from the tower's axis, and unit vectors: square to each face and along each diagonal."""
    is_triangular = isinstance(tower.frame, Lattice) and len(tower.frame.legs) == 3
    angles = np.arange(0, 360, 30 if is_triangular else 45)
    turns = np.radians(angles)
    return angles, np.outer(np.cos(turns), tower.axis) + np.outer(np.sin(turns), across(tower.axis))


def bands(wind: Pressure, coats: Mapping[int, float]) -> list[Band]:
    frame = wind.tower.frame
    return list(_panels(wind, frame, coats) if isinstance(frame, Lattice) else _lengths(wind, frame, coats))


def _exposed(wind: Pressure, bottom: float, top: float) -> float:
    return float(np.clip((top - wind.ground) / (top - bottom), 0, 1))


def _panels(wind: Pressure, lattice: Lattice, coats: Mapping[int, float]) -> Iterator[Band]:
    ice = np.array([coats.get(body.id, 0.0) for body in lattice.bodies])
    sections, count = [member.section for member in lattice.members], len(lattice.legs)
    legs = {section.shape for section, part in zip(sections, lattice.parts, strict=True) if part is TowerPart.LEG}
    single = legs <= {Shape.ANGLE, Shape.CIRCLE, Shape.TUBE}
    columns = ("triangular",) * 2 if count == 3 else ("face", "diagonal" if single else "built_up")
    stated = wind.context.settings.tower.shape_factor
    for panel in panels(lattice, ice):
        mean = wind.mean((panel.bottom + panel.top) / 2)
        rounding = sum(
            panel.shares[n] * round_bar_factor(mean, sections[n].depth + 2 * ice[n])
            if sections[n].shape in (Shape.CIRCLE, Shape.TUBE)
            else panel.shares[n]
            for n in np.flatnonzero(panel.shares)
        )
        # With more than four faces, each further pair adds its wind.
        face, diagonal = (
            given("μs", stated, "", "tower.shape_factor")
            if stated
            else lattice_factor(panel.solidity, column, rounding * max(count / 4, 1))
            for column in columns
        )
        yield Band(
            panel.bottom,
            panel.top,
            panel.area * _exposed(wind, panel.bottom, panel.top),
            panel.solidity,
            (face, diagonal),
        )


def _lengths(wind: Pressure, shaft: Shaft, coats: Mapping[int, float]) -> Iterator[Band]:
    slenderness = wind.height / shaft.width((wind.tower.base + wind.tower.top) / 2)
    for (bottom, top), body, ring in zip(pairwise(shaft.levels.tolist()), shaft.bodies, shaft.middles, strict=True):
        factor, width = _shaft_factor(wind, body, ring, slenderness), ring.diameter + 2 * coats.get(body.id, 0.0)
        yield Band(bottom, top, width * (top - bottom) * _exposed(wind, bottom, top), 1.0, (factor, factor))


def _shaft_factor(wind: Pressure, body: Body, ring: Ring, slenderness: float) -> Traced:
    settings = wind.context.settings.tower
    if settings.shape_factor:
        return given("μs", settings.shape_factor, "", "tower.shape_factor")
    if ring.sides:
        message = (
            "No μs is tabulated for this polygon: it is taken as a ribbed circle, or with 8 sides "
            "or fewer as sharp-edged. Set tower.shape_factor."
        )
        wind.context.findings.add("assumption", "polygonal-shaft", message, [body.id])
    if 0 < ring.sides <= _FEW_SIDES:
        return rule("sharp").trace("μs", rule("sharp")["value"])
    ribs = max(settings.ribs, _CORNERS_AS_RIBS * bool(ring.sides))
    return round_factor(wind.mean(ring.level), ring.diameter, slenderness, ribs)


def obstacles(wind: Pressure, coats: Mapping[int, float]) -> list[Obstacle]:
    """Nothing shields anything, but what lies inside a shaft takes no wind."""
    tower, found = wind.tower, []
    frame, ways = tower.frame, directions(tower)[1]
    arms = [frame.bodies[n] for n in outriggers(frame)] if isinstance(frame, Lattice) else []
    for body in (*tower.carried, *arms):
        override, point = wind.context.model.elements[body.id].override, centre_of(body.mesh)
        reach = np.linalg.norm(body.mesh.vertices[:, :2] - tower.centre, axis=1).max()
        if (
            override.wind_area is None
            and isinstance(frame, Shaft)
            and reach < frame.width(body.bottom) / 2 - 0.005
            and body.top <= tower.top + 0.05
        ):
            continue
        areas = np.array(
            [frontal_area(body.mesh, way) if override.wind_area is None else override.wind_area for way in ways]
        )
        factor = rule("sharp").trace("μs", rule("sharp")["value"])
        if tower.parts[body.id] is TowerPart.GUY:
            angles = np.degrees(np.arccos(np.clip(np.abs(ways @ body.axes[0, :2]), 0, 1)))
            factor, along = (
                rule("guys").trace("μs", rule("guys")["along"][-1]),
                np.interp(angles, rule("guys")["angle"], rule("guys")["along"]),
            )
            areas = body.sizes[0] * body.sizes[1] * along / factor.value
        if override.shape_factor:
            factor = given("μs", override.shape_factor, "", "override.shape_factor")
        growth = np.prod(1 + 2 * coats.get(body.id, 0.0) / np.maximum(body.sizes[:2], 0.005))
        found.append(Obstacle(body.id, point, areas * growth * (point[2] > wind.ground), factor))
    basic = wind.context.settings.site.ice_thickness_mm if coats else 0.0
    for one in wind.context.settings.tower.equipment:
        point = np.r_[tower.centre, tower.base + one.height]
        area = (one.area**0.5 + 2e-3 * ice_coat(basic or 0.0, point[2] - wind.ground, None)) ** 2
        found.append(Obstacle(0, point, np.full(len(ways), area), given("μs", one.shape_factor, "", "tower.equipment")))
    return found
