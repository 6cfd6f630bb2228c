"""Buildings for the envelope standard's tests, and ways to read their zones."""

from itertools import pairwise, product

import numpy as np

from sample_models.builder import Builder, rectangle
from shapes import Loaded, block


def by_standard(model, **settings):
    return Loaded(model, design={"envelope_standard": True}, **settings)


def method(load, name="Method2"):
    return next((one for one in load.methods if one.name == name), None)


def peak_zones(loaded, prefix="roof"):
    """The area, and the extremes of Cpe, of each zone of Appendix C on the elements so named."""
    found = {}
    for element in (e for e in loaded.result.elements if e.name.startswith(prefix) and e.wind):
        for zone in element.wind.zones:
            if peak := method(zone):
                area, low, high = found.get(peak.zone[2:], (0, 0, 0))
                found[peak.zone[2:]] = area + zone.area, min(low, peak.coefficient_min), max(high, peak.coefficient_max)
    return found


def with_parapet(parapet, height=10.0):
    """30 × 20 m; the roof within the parapet is 29.6 × 19.6 m."""
    model = block(rectangle(0, 0, 30, 20), height)
    model.walls("parapet", rectangle(0, 0, 30, 20), height, height + parapet)
    return model


def _ringed(rings):
    """Walls under a solid roof whose surface joins rings of points, from the eaves up."""
    model, plan, eaves = Builder(), [point[:2] for point in rings[0]], rings[0][0][2]
    model.slab("IfcSlab", "floor", plan, -0.2, 0)
    model.walls("wall", plan, 0, eaves)
    faces = [rings[0][::-1], rings[-1]]
    for lower, upper in pairwise(rings):
        faces += [[lower[n - 1], lower[n], upper[n], upper[n - 1]] for n in range(len(lower))]
    model.mesh("IfcRoof", "roof", faces, "C30 混凝土")
    return model


def with_rim(profile):
    """30 × 20 m, with the eaves shaped by (inset, z) pairs."""
    return _ringed([[(x, y, z) for x, y in rectangle(d, d, 30 - d, 20 - d)] for d, z in profile])


def dome(diameter, rise, wall):
    radius = (diameter**2 / 4 + rise**2) / (2 * rise)
    turns = np.linspace(0, 2 * np.pi, 16, endpoint=False)
    return _ringed(
        [
            [(r * np.cos(t), r * np.sin(t), wall + rise - radius + np.sqrt(radius**2 - r**2)) for t in turns]
            for r in diameter / 2 * np.array([1, 0.7, 0.4, 0.05])
        ]
    )


def saddle(side, low, high, cells=4):
    """A hyperbolic paraboloid with one pair of corners high and the other low."""
    model, marks = Builder(), np.linspace(-side / 2, side / 2, cells + 1)

    def at(x, y):
        return x, y, (low + high) / 2 + (high - low) * 2 * x * y / side**2

    for (x0, x1), (y0, y1) in product(pairwise(marks), repeat=2):
        for corners in (((x0, y0), (x1, y0), (x1, y1)), ((x0, y0), (x1, y1), (x0, y1))):
            model.prism("IfcSlab", f"roof{corners}", [at(*corner) for corner in corners], (0, 0, -0.15))
    plan = rectangle(-side / 2, -side / 2, side / 2, side / 2)
    for number, (a, b) in enumerate(pairwise([*plan, plan[0]])):
        outline = [(*a, 0), (*b, 0), (*b, at(*b)[2] - 0.15), (*a, at(*a)[2] - 0.15)]
        model.prism("IfcWall", f"wall{number}", outline, (0.2 * (a[1] - b[1]) / side, 0.2 * (b[0] - a[0]) / side, 0))
    return model


def shelter(eaves, middle):
    """A roof of 20 × 10 m on four posts."""
    model = Builder()
    for name, y in (("roof0", 0), ("roof1", 10)):
        model.prism("IfcSlab", name, [(0, y, eaves), (20, y, eaves), (20, 5, middle), (0, 5, middle)], (0, 0, -0.15))
    for x, y in product((0, 19.7), (0, 9.7)):
        model.box("IfcColumn", f"post{x}{y}", (x, y, 0), (x + 0.3, y + 0.3, eaves - 0.15))
    return model


def linked(underside):
    """Two towers 30 m tall and 24 m wide, joined by a bridge 3 m square and 12 m long."""
    model = block(rectangle(0, 0, 12, 24), 30, name="west-")
    block(rectangle(24, 0, 36, 24), 30, model, "east-")
    model.box("IfcSlab", "link-floor", (12, 10, underside), (24, 13, underside + 0.2))
    model.box("IfcSlab", "link-roof", (12, 10, underside + 2.8), (24, 13, underside + 3))
    for y in (10, 12.8):
        model.box("IfcWall", f"link-side{y}", (12, y, underside + 0.2), (24, y + 0.2, underside + 2.8))
    return model
