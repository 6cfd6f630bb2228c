"""Small towers of round bars and tubes."""

from itertools import pairwise

import numpy as np
import shapely

import ifc_loads
from sample_models.builder import Builder
from sample_models.tower_parts import revolved, tube

SITE = {"wind_pressure": 0.5, "snow_pressure": 0, "terrain": "B", "ice_thickness_mm": 0, "seismic_acceleration": 0}
SOIL = {"unit_weight": 17, "bearing_capacity": 200, "base_friction": 0.4, "subgrade": 2e4, "backfill": "stiff-clay"}


def rod(model, name, start, end, size, material="Q235"):
    """A square bar, whose projection is easy to work out by hand."""
    section = shapely.box(-size / 2, -size / 2, size / 2, size / 2)
    up = (1, 0, 0) if np.allclose(start[:2], end[:2]) else (0, 0, 1)
    return model.member("IfcMember", name, section, list(start), list(end), material, up)


def lattice(legs=4, panels=3, bracing="single", width=2.0, rise=2.5, leg=0.08, export=None, without=()):
    model = Builder("Case", export)
    turns = (np.arange(legs + 1) + 0.5) * 2 * np.pi / legs
    plan = np.column_stack([np.cos(turns), np.sin(turns)]) * width / 2 / np.sin(np.pi / legs)
    for n, (first, second) in enumerate(pairwise(plan)):
        rod(model, f"leg{n}", (*first, 0), (*first, panels * rise), leg)
        for panel in range(panels):
            low, high = panel * rise, (panel + 1) * rise
            rod(model, f"ring{panel}-{n}", (*first, high), (*second, high), 0.05)
            ends = {
                "single": [(first, second)],
                "k": [(first, (first + second) / 2), (second, (first + second) / 2)],
                "none": [],
            }["none" if (panel, n) in without else bracing]
            for side, (foot, head) in enumerate(ends):
                rod(model, f"brace{panel}-{n}-{side}", (*foot, low), (*head, high), 0.08)
    return model


def pole(height=20.0, diameter=0.6, wall=0.01, material="Q235", sides=64):
    model = Builder("Case")
    revolved(model, "IfcColumn", "shaft", tube((diameter, diameter), (wall, wall), (0, height)), material, sides)
    return model


def assessed(model, site=None, **settings):
    design = {"structure": "tower", **settings.pop("design", {})}
    return ifc_loads.assess(model.file, config={"site": SITE | (site or {}), "design": design, **settings})


def named(result, name):
    return next(element for element in result.elements if element.name == name)


def check(result, element, name):
    return next(one for one in named(result, element).check.checks if one.name == name)


def step(steps, symbol):
    return next(one for one in steps if one.symbol == symbol)
