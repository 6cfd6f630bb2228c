"""The limits of 3.1, 4.5 and chapter 9 that dimensions and bars can show. "Should" rules are advisory."""

from collections.abc import Iterator
from typing import Literal

from ..records import Check
from .columns import Column
from .cracking import Exposure
from .materials import Concrete, at_least, at_most, rule
from .sections import Links, Reinforced, Row
from .shear import least_stirrups

Group = Literal["superstructure", "pier", "foundation"]


def least_grade(made_of: Concrete, group: Group, exposure: Exposure, strong_bars: bool, prestressed: bool) -> Check:
    durable = rule("least_grade")["I" if exposure.environment == "I" else "other"][group][not exposure.long_life]
    least = max(durable, 40 if prestressed else 30 if strong_bars else 25)
    return at_least("least concrete strength", made_of.grade, least, "3.1.2, 4.5.3", "N/mm²")


def cover(row: Row, links: Links | None, group: Group, exposure: Exposure) -> Iterator[Check]:
    least = rule("cover")[exposure.environment][group][not exposure.long_life]
    yield at_least("cover", row.cover - (links.diameter if links else 0), least, "9.1.1")
    yield at_least("cover", row.cover, row.diameter, "9.1.1")


def beam_bars(section: Reinforced, near_support: bool, boxed: bool) -> Iterator[Check]:
    shape, rows = section.shape, [row for row in (section.bottom, section.top) if row]
    for row in (row for row in rows if row.gap is not None):
        yield at_least("clear spacing of bars", row.gap or 0, max(30, row.diameter), "9.3.3")
    if rows and shape.depth > 700:
        yield at_least("side bars", section.side, 0.001 * shape.web * shape.depth, "9.3.7", "mm²", advisory=True)
    if not (links := section.links):
        return
    least = (12 if boxed else 10) if section.tendons else max([8, *(row.diameter / 4 for row in rows)])
    yield at_least("stirrup diameter", links.diameter, least, "9.3.12, 9.4.1")
    ratio = 100 * links.area / (links.spacing * shape.web)
    yield at_least("least stirrups", ratio, 100 * least_stirrups(links.steel.is_plain), "9.3.12", "%")
    most = 120 if section.tendons and near_support else min(shape.depth / 2, 400)
    yield at_most("stirrup spacing", links.spacing, most, "9.3.12, 9.4.1")
    if near_support or section.tendons:
        advised = 200 if section.tendons else 100
        yield at_most("advised stirrup spacing", links.spacing, advised, "9.3.12, 9.4.1", advisory=True)


def girder_sizes(kind: str, section: Reinforced, webs: int, tip: float, root: float, cell: float) -> Iterator[Check]:
    """`tip` and `root` are thicknesses of the top flange, and `cell` is the clear width of a box."""
    shape = section.shape
    if kind == "slab":
        if cell:
            yield at_least("slab thickness", min(shape.top[1], shape.bottom[1]), 80, "9.2.1")
        return
    yield at_least("web thickness", shape.web / webs, 160, "9.3.2")
    yield at_most("web height", shape.depth - shape.top[1] - shape.bottom[1], 15 * shape.web / webs, "9.3.2")
    if tip:
        yield at_least("flange tip", tip, 100, "9.3.2")
    if kind == "box":
        yield at_least("slab thickness", min(shape.top[1], shape.bottom[1]), max(200, cell / 30), "9.3.2")
    elif root:
        yield at_least("flange root", root, shape.depth / 10, "9.3.2")


def span_limit(kind: str, span: float, continuous: bool, prestressed: bool) -> Iterator[Check]:
    if limits := rule("longest_span")["prestressed" if prestressed else "reinforced"].get(kind):
        yield at_most("advised span", span, 1000 * limits[continuous], "4.1.4, 4.1.5", advisory=True)


def slab_bars(row: Row) -> Iterator[Check]:
    yield at_least("bar diameter", row.diameter, 10, "9.2.2")
    if row.gap is not None:
        yield at_most("bar spacing", row.gap + row.diameter, 200, "9.2.2")


def column_bars(column: Column, row: Row, links: Links | None) -> Iterator[Check]:
    percent = 100 * column.total / column.area
    yield at_least("least steel", percent, 0.6 if column.concrete.grade >= 50 else 0.5, "9.1.12", "%")
    yield at_most("most steel", percent, 5, "9.6.1", "%", advisory=True)
    yield at_least("bar diameter", row.diameter, 12, "9.6.1")
    if row.gap is not None:
        yield at_least("clear spacing of bars", row.gap, 50, "9.6.1")
        yield at_most("bar spacing", row.gap, 350, "9.6.1")
    if links:
        side = min(column.depth, column.width) if column.width else 0.8 * column.depth
        most = min(10 * row.diameter, 200) if percent > 3 else min(15 * row.diameter, side, 400)
        yield at_least("stirrup diameter", links.diameter, max(8, row.diameter / 4), "9.6.1")
        yield at_most("stirrup spacing", links.spacing, most, "9.6.1")
