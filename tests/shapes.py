"""Small buildings for tests, and a way to read their results by element name."""

from itertools import pairwise, product
from math import radians, tan

import numpy as np

import ifc_loads
from sample_models.builder import Builder, rectangle

SITE = {"wind_pressure": 0.5, "snow_pressure": 0.5, "terrain": "B"}


class Loaded:
    def __init__(self, model, **settings):
        site = {**SITE, **settings.pop("site", {})}
        self.result = ifc_loads.assess(model.file, config={"site": site, **settings})
        self.by_name = {element.name: element for element in self.result.elements}

    def __getitem__(self, name):
        return self.by_name[name]

    @property
    def building(self):
        return self.result.buildings[0]

    @property
    def roof(self):
        return self.building.roofs[0]

    def names(self, code):
        """The elements that findings with this code touch, or None without such a finding."""
        found = [finding for finding in self.result.findings if finding.code == code]
        ids = {number for finding in found for number in finding.elements}
        return {element.name for element in self.result.elements if element.id in ids} if found else None

    def mu(self, case, x, y):
        """The snow coefficient at a point, read from the patches as a user of results.json would."""
        import shapely

        values = []
        for roof in self.building.roofs:
            for patch in (p for c in roof.snow_cases if c.name == case for p in c.patches):
                if any(shapely.Polygon(rings[0], rings[1:]).contains(shapely.Point(x, y)) for rings in patch.outline):
                    along = (np.array([x, y]) - patch.origin) @ patch.direction
                    values.append(np.interp(along, [0, patch.length or 1], [patch.mu_start, patch.mu_end]))
        return max(values)

    def zone_area(self, name, zone):
        return sum(z.area for z in self[name].wind.zones if z.name == zone)


def block(plan=None, height=6.0, model=None, name="", export=None):
    """Floor, walls `wall0`... (south, east, north, west for a rectangle) and a flat `roof`."""
    model, plan = model or Builder(export=export), plan or rectangle(0, 0, 20, 10)
    model.slab("IfcSlab", f"{name}floor", plan, -0.2, 0)
    model.made = model.walls(f"{name}wall", plan, 0, height - 0.2)
    model.slab("IfcSlab", f"{name}roof", plan, height - 0.2, height)
    return model


def shed(profile, length=30.0, overhang=0.0, export=None, one_piece=False):
    """A hall along x under a roof with the (y, z) `profile`; its pieces are `slope0`... from the south."""
    model = Builder(export=export)
    first, last = profile[0][0] + overhang, profile[-1][0] - overhang
    ys, zs = np.array(profile, float).T

    def under(y):
        return float(np.interp(y, ys, zs)) - 0.15

    model.box("IfcSlab", "floor", (0, first, -0.2), (length, last, 0))
    model.box("IfcWall", "south", (0.2, first, 0), (length - 0.2, first + 0.2, min(under(first), under(first + 0.2))))
    model.box("IfcWall", "north", (0.2, last - 0.2, 0), (length - 0.2, last, min(under(last), under(last - 0.2))))
    top = [(first, under(first)), *((y, z - 0.15) for y, z in profile if first < y < last), (last, under(last))]
    for name, x in (("west", 0), ("east", length - 0.2)):
        model.prism("IfcWall", name, [(x, y, z) for y, z in [(last, 0), (first, 0), *top]], (0.2, 0, 0))
    for number, piece in enumerate([profile] if one_piece else pairwise(profile)):
        (y0, z0), (y1, z1) = piece[0], piece[-1]
        if y0 == y1:
            model.box(
                "IfcWall", f"riser{number}", (0, y0 - 0.02, min(z0, z1) - 0.15), (length, y0 + 0.02, max(z0, z1) - 0.15)
            )
            continue
        section = [*piece, *((y, z - 0.15) for y, z in piece[::-1])]
        model.prism("IfcSlab", f"slope{number}", [(-overhang, y, z) for y, z in section], (length + 2 * overhang, 0, 0))
    return model


def gable(angle, width=16.0, eaves=4.0, **options):
    return shed([(0, eaves), (width / 2, eaves + width / 2 * tan(radians(angle))), (width, eaves)], **options)


def arc(span, rise, eaves=4.0, start=0.0, pieces=24):
    radius = (span**2 / 4 + rise**2) / (2 * rise)
    turns = np.linspace(-1, 1, pieces + 1) * np.arcsin(span / 2 / radius)
    return [(start + span / 2 + radius * np.sin(t), eaves + rise - radius * (1 - np.cos(t))) for t in turns]


def hipped(angle=25.0, export=None):
    model = Builder(export=export)
    model.box("IfcSlab", "floor", (0, 0, -0.2), (20, 10, 0))
    model.walls("wall", rectangle(0, 0, 20, 10), 0, 3.85)
    top = 4 + 5 * tan(radians(angle))
    a, b, c, d = [(x, y, 4) for x, y in rectangle(0, 0, 20, 10)]
    west, east = (5, 5, top), (15, 5, top)
    for name, face in {
        "south": [a, b, east, west],
        "east": [b, c, east],
        "north": [c, d, west, east],
        "west": [d, a, west],
    }.items():
        model.prism("IfcSlab", name, face, (0, 0, -0.15))
    return model


def stepped(upper=10.0, lower=8.0, step=3.0, export=None):
    model = block(rectangle(0, 0, upper, 12), 4 + step, name="high-", export=export)
    return block(rectangle(upper, 0, upper + lower, 12), 4, model, "low-")


def frame(storeys=3, export=None):
    model = Builder(export=export)
    for level in range(1, storeys + 1):
        model.box("IfcSlab", f"slab{level}", (0, 0, 3 * level - 0.15), (12, 12, 3 * level))
        for x in (0, 5.8, 11.6):
            model.box("IfcBeam", f"beam{level}-{x}", (x, 0, 3 * level - 0.6), (x + 0.3, 12, 3 * level - 0.15))
            for y in (0, 5.8, 11.6):
                model.box(
                    "IfcColumn", f"column{level}-{x}-{y}", (x, y, 3 * level - 3), (x + 0.4, y + 0.4, 3 * level - 0.6)
                )
    return model


ELL = [(0, 0), (30, 0), (30, 10), (12, 10), (12, 24), (0, 24)]


def bays(spans=(6, 6), depth=(6, 6), storeys=2, export=None, beams="XY", column=0.4, material="C30 混凝土"):
    """A frame on a grid: columns C<storey>-<i><j>, beams X<storey>-<span><line> and Y..., slabs slab<storey>."""
    model, half = Builder(export=export), column / 2
    xs, ys = np.cumsum([0, *spans]).tolist(), np.cumsum([0, *depth]).tolist()
    for level in range(1, storeys + 1):
        top = 3.0 * level
        model.box("IfcSlab", f"slab{level}", (-half, -half, top - 0.2), (xs[-1] + half, ys[-1] + half, top))
        for (i, x), (j, y) in product(enumerate(xs), enumerate(ys)):
            model.box(
                "IfcColumn",
                f"C{level}-{i}{j}",
                (x - half, y - half, top - 3),
                (x + half, y + half, top - 0.2),
                material,
            )
            if "X" in beams and x < xs[-1]:
                model.box(
                    "IfcBeam",
                    f"X{level}-{i}{j}",
                    (x + half, y - 0.15, top - 0.8),
                    (xs[i + 1] - half, y + 0.15, top - 0.2),
                    material,
                )
            if "Y" in beams and y < ys[-1]:
                model.box(
                    "IfcBeam",
                    f"Y{level}-{j}{i}",
                    (x - 0.15, y + half, top - 0.8),
                    (x + 0.15, ys[j + 1] - half, top - 0.2),
                    material,
                )
    return model


def platform(section, material="Q235", supports=(0, 6), deck="C30 混凝土", length=None):
    """Three beams B0 to B2, 2 m apart, on cross walls at x = `supports`, under a 100 mm deck at 3 m."""
    model, depth, length = Builder(), section.bounds[3] - section.bounds[1], length or supports[-1]
    for number, x in enumerate(supports):
        model.box("IfcWall", f"wall{number}", (x - 0.1, -0.5, 0), (x + 0.1, 4.5, 2.9 - depth))
    for number in range(3):
        model.member(
            "IfcBeam",
            f"B{number}",
            section,
            (-0.1, 2 * number, 2.9 - depth / 2),
            (length + 0.1, 2 * number, 2.9 - depth / 2),
            material,
        )
    model.box("IfcSlab", "deck", (0, 0, 2.9), (length, 4, 3), deck)
    return model


def check_of(element, name):
    return next(check for check in element.check.checks if check.name == name)
