"""Small bridges for tests. They run along x from 0, with their soffit at z = 5."""

from itertools import pairwise

import numpy as np
import shapely

from sample_models.bridge_parts import BEARING, along, bearing, new_bridge
from shapes import Loaded

BARE = {"surfacing": 0, "barriers": 0, "settlement": 0, "load_class": "I"}


def crossing(model, bridge=(), **settings):
    return Loaded(model, bridge={**BARE, **dict(bridge)}, **settings)


def on_walls(model, supports, offsets, width, skew=0.0, size=(0.3, 0.3)):
    """Without `offsets`, the deck rests on the walls themselves."""
    slope, top = np.tan(np.radians(skew)), 5 - BEARING * bool(len(offsets))
    for n, x in enumerate(supports):
        plan = [
            (x + dx + y * slope, y)
            for dx, y in ((-0.3, -width / 2), (0.3, -width / 2), (0.3, width / 2), (-0.3, width / 2))
        ]
        model.slab("IfcWall", f"wall{n}", plan, 0, top)
        for k, y in enumerate(offsets):
            bearing(model, f"pad{n}{k}", x + y * slope, y, 5, size)
    return model


def spine(spans, export=None):
    """One T girder `girder`, 1.5 m deep, with a web 1.4 m wide and a flange of 4 × 0.25 m, so one lane."""
    model, supports = new_bridge("bridge", export), np.cumsum([0, *spans])
    section = shapely.union(shapely.box(-2, 6.25, 2, 6.5), shapely.box(-0.7, 5, 0.7, 6.5)).simplify(1e-6)
    along(model, "IfcBeam", "girder", section, (-0.2, supports[-1] + 0.2), "C40 混凝土")
    return on_walls(model, supports, (-0.5, 0.5), 4)


def beam_and_slab(span=20.0, depth=1.3, cross=(), skew=0.0, export=None, classes=("IfcBeam", "IfcSlab"), gap=0.0):
    """Four girders G0 to G3, 0.4 m wide and 2.2 m apart, under a deck of 8.8 × 0.2 m; cross beams at `cross`."""
    model, offsets, slope = new_bridge("bridge", export), (-3.3, -1.1, 1.1, 3.3), np.tan(np.radians(skew))

    def strip(ifc_class, name, ends, sides, low, high):
        plan = [(x + y * slope, y) for x, y in zip(np.array(ends)[[0, 1, 1, 0]], np.repeat(sides, 2), strict=True)]
        model.slab(ifc_class, name, plan, low, high, "C40 混凝土")

    for n, y in enumerate(offsets):
        strip(classes[0], f"G{n}", (-0.3, span + 0.3), (y - 0.2, y + 0.2), 5, 5 + depth)
    for x in cross:
        for one, other in pairwise(offsets):
            strip(classes[0], f"X{x}", (x - 0.25, x + 0.25), (one + 0.2, other - 0.2), 5.05, 5 + depth)
    strip(classes[1], "deck", (-0.3, span + 0.3), (-4.4, 4.4), 5 + depth + gap, 5.2 + depth + gap)
    return on_walls(model, (0, span), offsets, 8.8, skew)


def slab(span=8.0, width=12.0, skew=0.0):
    model, slope = new_bridge("bridge", None), np.tan(np.radians(skew))
    plan = [
        (x + y * slope, y)
        for x, y in ((-0.3, -width / 2), (span + 0.3, -width / 2), (span + 0.3, width / 2), (-0.3, width / 2))
    ]
    model.slab("IfcSlab", "slab", plan, 5, 5.5, "C40 混凝土")
    return on_walls(model, (0, span), (), width, skew)


def planks(count=9, span=12.6):
    """Hollow planks P0..., 0.99 m wide and 0.6 m deep."""
    model = new_bridge("bridge", None)
    offsets = np.arange(count) - (count - 1) / 2
    for n, y in enumerate(offsets):
        section = shapely.box(y - 0.495, 5, y + 0.495, 5.6).difference(shapely.box(y - 0.33, 5.1, y + 0.33, 5.5))
        along(model, "IfcBeam", f"P{n}", section, (-0.2, span + 0.2), "C40 混凝土")
    return on_walls(model, (0, span), offsets, count, size=(0.2, 0.2))


def curved(radius=60.0, span=20.0):
    """A solid girder 2 m wide and 1.2 m deep, which turns left, on two bearings 1.4 m apart at each end."""
    model = new_bridge("bridge", None)

    def at(s, t):
        return (radius - t) * np.sin(s / radius), radius - (radius - t) * np.cos(s / radius)

    stations = np.linspace(-0.3, span + 0.3, 41)
    model.slab(
        "IfcBeam", "girder", [*(at(s, -1) for s in stations), *(at(s, 1) for s in stations[::-1])], 5, 6.2, "C40 混凝土"
    )
    for n, s in enumerate((0, span)):
        model.slab(
            "IfcWall",
            f"wall{n}",
            [at(s - 0.4, -1.2), at(s + 0.4, -1.2), at(s + 0.4, 1.2), at(s - 0.4, 1.2)],
            0,
            5 - BEARING,
        )
        for side, t in (("outer", -0.7), ("inner", 0.7)):
            bearing(model, f"{side}{n}", *at(s, t), 5, (0.3, 0.3))
    return model


def truss():
    model, bar = new_bridge("bridge", None), shapely.box(-0.1, -0.1, 0.1, 0.1)
    model.box("IfcSlab", "deck", (0, -3, 5.2), (24, 3, 5.4))
    for y in (-3.1, 3.1):
        model.member("IfcMember", "chord", bar, (-0.2, y, 5.1), (24.2, y, 5.1), "Q345")
        model.member("IfcMember", "top chord", bar, (3, y, 9), (21, y, 9), "Q345")
        for n in range(8):
            model.member(
                "IfcMember",
                "diagonal",
                bar,
                (3 * n, y, 9 if n % 2 else 5.2),
                (3 * n + 3, y, 5.2 if n % 2 else 9),
                "Q345",
            )
    return on_walls(model, (0, 24), (-3.1, 3.1), 7)


def step_of(steps, symbol):
    return next(step for step in steps if step.symbol == symbol)
