"""Marks the cells of GB 50009 with what the envelope standard adds on each kind of surface."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import shapely

from ifc_loads_geometry import Body, Building, Cover, Facade, Platform, Role, Screen
from ifc_loads_geometry.planar import Region, extent, overlap
from ifc_loads_geometry.roof_shapes import find_link
from ifc_loads_geometry.tolerances import HEADROOM

from ..context import Context
from ..gb50009.wind_cells import Cell, Marks, all_round
from . import clauses, roofs, zones
from .neighbours import Neighbours

_BESIDE = 0.5  # m; how far from a deck its balustrade may be fixed


class Surfaces:
    def __init__(self, context: Context, building: Building) -> None:
        self._context, self._building = context, building
        self._neighbours = Neighbours(context, building)
        links = {c: find_link(building, c.roof) if c.situation == "enclosed" else None for c in building.covers}
        self._layouts = {cover: roofs.roof_layouts(context, building, cover, link) for cover, link in links.items()}
        self._links = [
            (cover.roof, link, found)
            for cover, link in links.items()
            if link and (found := roofs.link_peaks(building, cover.roof, link))
        ]

    def on_roof(self, cover: Cover, cells: list[Cell]) -> list[Cell]:
        for layout in self._layouts[cover]:
            cells = zones.laid(cells, layout)
        # A roof without walls may get some of them only.
        unwalled = cover.situation == "open" and self._context.settings.wind.enclosure != "closed"
        return [replace(cell, marks=replace(cell.marks, unwalled=unwalled)) for cell in cells]

    def on_facade(self, facade: Facade, cells: Sequence[Cell]) -> list[Cell]:
        cells = self._neighbours.on_facade(facade, cells)
        for roof, link, found in self._links:
            if facade in link.sides:
                left, right = extent(roof.plan, facade.along)
                side = shapely.box(left, link.underside - 0.1, right, roof.high + 0.1)
                cells = zones.laid(cells, [(side, found["Ra"]), (None, ())])
        return cells

    def on_platform(self, platform: Platform, cell: Cell) -> list[Cell]:
        if platform.role is not Role.CANOPY:
            return [cell]
        layouts = roofs.canopy_layouts(
            self._context, self._building, platform.plan, platform.level, 0, {platform.body.id}
        )
        return zones.laid([cell], layouts[0]) if layouts else [cell]

    @staticmethod
    def on_screen(screen: Screen) -> Marks:
        zone = {"parapet": "parapet", "fin": "projection"}.get(screen.kind)
        return Marks(all_round(clauses.screen_coefficient(zone))) if zone else Marks()

    def soffits(self) -> Iterator[tuple[Body, Region, Marks]]:
        """The floors of link bridges. As on every deck, upward is negative, so the signs of the table are turned."""
        for roof, link, found in self._links:
            turned = tuple(
                replace(peak, zone="Rd", low=tuple(-v for v in peak.high), high=tuple(-v for v in peak.low))
                for peak in found["Rb"]
            )
            for body in link.floors:
                yield body, overlap(body.plan, roof.plan), Marks(peaks=turned)
            message = (
                "On the floor of a link bridge upward is negative, so suction on its soffit is given as PressureMax."
            )
            self._context.findings.add("note", "envelope-soffit", message, [body.id for body in link.floors])

    def balustrades(self) -> Iterator[tuple[Body, Marks]]:
        """Railings that stand on a roof or a balcony."""
        building = self._building
        decks = [(cover.roof.plan, cover.roof.low, cover.roof.high) for cover in building.covers]
        decks += [(one.plan, one.level, one.level) for one in building.platforms if one.role is Role.BALCONY]
        for body in (body for body in building.bodies if self._context.survey.roles[body.id] is Role.RAILING):
            if any(
                low - _BESIDE < body.bottom < high + HEADROOM and plan.distance(body.hull) < _BESIDE
                for plan, low, high in decks
            ):
                yield body, Marks(all_round(clauses.screen_coefficient("parapet")))
