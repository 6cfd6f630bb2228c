"""Wind on the main structure."""

import numpy as np
import pytest
from pytest import approx

from ifc_loads._loads.gb50009.wind_vibration import vibration_factor
from sample_models.builder import Builder, rectangle
from shapes import Loaded, bays, block, gable, stepped


def shears(loaded):
    return [wind.base_shear for wind in loaded.building.main_wind]


@pytest.mark.parametrize(("rules", "beta"), [("GB55001", 1.2), ("GB50009", 1.0)])
def test_a_low_block(rules, beta):
    loaded = Loaded(block(), design={"rules": rules})
    unit = beta * 1.3 * 0.5 * 6
    assert shears(loaded) == approx([10 * unit, 20 * unit] * 2, rel=2e-3)
    assert loaded.building.main_wind[0].overturning == approx(60 * unit, rel=2e-3)


def test_a_step_exposes_only_what_rises_above_the_lower_roof():
    assert shears(Loaded(stepped()))[:2] == approx([0.78 * 12 * 7, 0.78 * (10 * 7 + 8 * 4)], rel=0.01)


def test_a_steep_roof_adds_its_own_thrust():
    rise = 4 * 3**0.5
    assert shears(Loaded(gable(60, width=8, eaves=3)))[1] == approx(0.6 * 30 * 1.3 * (3 + rise), rel=0.01)


def test_other_shapes_by_setting():
    assert shears(Loaded(block(), wind={"shape_factor": 2.0}))[0] == approx(1.2 * 2.0 * 0.5 * 60, rel=2e-3)


def test_an_open_frame_catches_wind_on_its_members_alone():
    silhouette = 4 * 0.4 * 2.8 + 2 * 5.6 * 0.6 + 2 * 0.3 * 0.6 + 6.4 * 0.2
    assert shears(Loaded(bays((6,), (6,), 1), wind={"enclosure": "open"}))[0] == approx(0.78 * silhouette, rel=0.01)


def test_vibration_factor_by_hand():
    """https://app.ixiawen.com/question/48781489/12f66300acd14fe3f7e8e5a14f1e9fdb.html: R = 1.145, βz = 1.442."""
    beta = vibration_factor(80, 1.87, 100, 25, 1.8, 0.05, 0.55, "B", tabulated=True)
    assert (beta.inputs["R"], beta.value) == approx((1.145, 1.442), abs=5e-4)


def test_storey_forces_of_commercial_software():
    """YJK 2.0.0, from github.com/jiegouyun/outreaderjs, fixtures/yjk/3/wmass.out; widths fitted to the top."""
    model, plan = Builder(), rectangle(0, 0, 33.28, 27.49)
    model.walls("wall", plan, 0, 98.8)
    for storey in range(32):
        model.slab("IfcSlab", f"slab{storey}", rectangle(0.2, 0.2, 33.08, 27.29), 5.6 + 3 * storey, 5.8 + 3 * storey)
    settings = {"profile": "formula", "periods": [2.66, 2.77], "damping": 0.05, "shape_factor": 1.4}
    loaded = Loaded(model, site={"terrain": "C", "wind_pressure": 0.75}, design={"rules": "GB50009"}, wind=settings)
    levels = [98.8, 83.8, 68.8, 53.8, 38.8, 23.8, 11.8, 5.8]
    published = [
        ([231.1, 205.9, 181.3, 156.3, 129.7, 99.4, 74.6, 130.2], 4891.7),
        ([278.6, 248.4, 218.7, 188.6, 156.5, 120.0, 90.1, 157.4], 5902.9),
    ]
    for wind, (forces, shear) in zip(loaded.building.main_wind, published, strict=False):
        ours = {round(storey.level, 1): storey.force for storey in wind.storeys}
        assert [ours[level] for level in levels] == approx(forces, rel=1.5e-3)
        assert wind.base_shear == approx(shear, rel=1e-3)


def test_the_period_comes_from_the_frame_and_the_frame_carries_the_base_shear():
    loaded = Loaded(bays((6,), (6,), storeys=12, column=0.6))
    wind = loaded.building.main_wind[0]
    period = next(step for step in wind.steps if step.symbol == "T1")
    assert period.clause == "frame analysis"
    assert 0.05 * 12 < period.value < 0.12 * 12  # the range of Appendix F, which counts on infill
    assert next(step for step in wind.steps if step.symbol == "βz").value > 1.5
    held = np.sum([reaction.frame["wind +X"][:2] for reaction in loaded.building.reactions], axis=0)
    assert held @ loaded.building.axis == approx(-wind.base_shear, rel=1e-3)


def test_walls_take_the_wind_off_the_columns():
    model = bays(storeys=3)
    bare = Loaded(model)
    for y in (0, 12):
        model.box("IfcWall", f"shear{y}", (0.2, y - 0.1, 0), (5.8, y + 0.1, 8.8))
    column_shear = [
        next(
            abs(r.frame["wind +X"][0]) + abs(r.frame["wind +Y"][0])
            for r in one.building.reactions
            if r.element == one["C1-11"].id
        )
        for one in (bare, Loaded(model))
    ]
    assert column_shear[1] < 0.2 * column_shear[0]
