"""Worked examples with published answers. Each names its source; inputs marked † were read back from the solution."""

from math import cos, radians

import pytest
from pytest import approx

from ifc_loads._loads.gb50009 import wind_clauses as wind
from ifc_loads._loads.live_tables import live_load
from sample_models.builder import Builder, rectangle
from shapes import Loaded, block, gable

PLAIN = {"rules": "GB50009"}


def test_purlin_on_a_gable_roof():
    """https://tihaiku.com/jzgc/1080540.html: 25°, s0 = 0.5, purlins 1.5 m† apart along the slope."""
    pressure = Loaded(gable(25), design=PLAIN)["slope0"].snow.pressure_max
    assert pressure == approx(0.625)
    assert pressure * 1.5 * cos(radians(25)) == approx(0.85, abs=0.005)


def test_self_weight_of_a_beam():
    """https://m.777doc.com/doc-5740781.html, problem 1: 250 × 400 at 25 kN/m³ with 7.5 kN/m more gives 10 kN/m."""
    model = block()
    model.box("IfcBeam", "beam", (2, 5, 5), (6, 5.25, 5.4))
    assert Loaded(model)["beam"].dead.self_weight / 4 + 7.5 == approx(10)


def test_gallery_live_load_of_a_crowded_balcony():
    """https://tihaiku.com/jzgc/1083110.html takes 3.5 kN/m² on a cantilevered gallery."""
    assert live_load("balcony-crowd", "GB50009").pressure.value == 3.5


def test_height_factor_at_80_m():
    """https://app.ixiawen.com/question/48781489/12f66300acd14fe3f7e8e5a14f1e9fdb.html, terrain B."""
    assert wind.height_factor(80, "B").value == 1.87


def test_low_building_in_beijing():
    """STAAD.Pro's verification, docs.bentley.com, GUID-865E0DB7-BEC7-4B83-B0D8-A64D00CE311A: terrain A at 4.5 m."""
    loaded = Loaded(block(height=4.5), site={"city": "Beijing", "terrain": "A", "wind_pressure": None}, design=PLAIN)
    steps = {step.symbol: step.value for step in loaded["wall0"].calculation["wind"]}
    assert steps["μz"] == 1.09
    assert steps["μz"] * steps["w0"] == approx(0.491, abs=0.001)


def test_building_on_an_escarpment():
    """https://ti.zuoweng.com/ti/USt9KKKQ: 100 m tall at the crest of a 45 m slope with tan α = 0.45†, terrain B."""
    eta = wind.topography_factor(100, "escarpment", 45, 0.45).value
    assert eta == approx(1.0955, abs=5e-5)
    assert eta * wind.height_factor(100, "B").value == approx(2.191, abs=5e-4)


def test_parapet():
    """Examination question bank, subject 0f57a51550014028ad10a4811abfb73e: terrain C, w0 = 0.5, under 15 m†."""
    model = block(height=12)
    model.walls("parapet", rectangle(0, 0, 20, 10), 12, 13)
    parapet = Loaded(model, site={"terrain": "C"}, design=PLAIN)["parapet0"].wind
    assert parapet.mu_max == 1.625
    assert parapet.pressure_max == approx(1.08, abs=0.005)


def test_curtain_wall_framing_at_100_m():
    """https://app.ixiawen.com/question/48779057/dcdbfd188f848d8af2753f8430827a54.html: 40 m², windward, terrain B.

    The solution, 1.584, raises w0 to 0.55 and reduces the internal pressure too. We reduce the external one only.
    """
    model = Builder()
    wall = model.walls("wall", rectangle(0, 0, 25, 25), 0, 100)[0]
    model.box("IfcSlab", "roof", (0.2, 0.2, 99.8), (24.8, 24.8, 100))
    framing = Loaded(model, design=PLAIN, override=[{"global_id": wall.GlobalId, "tributary_area": 40}])["wall0"]
    steps = {step.symbol: step.value for step in framing.calculation["wind"]}
    assert (steps["βgz"], steps["μz"], framing.wind.mu_max) == (1.5, 2.0, 0.8)
    assert framing.wind.pressure_max == approx(1.5)
    assert wind.cladding_pressure(1.5, 0.8, -0.8 * 0.2, 2.0, 1, 0.55).value == approx(1.584)


@pytest.mark.parametrize("terrain", "ABCD")
def test_the_tables_agree_with_the_commentarys_formulas(terrain):
    """Two independent statements of the same profile, so a mistyped cell shows."""
    for z in wind.rule("height")["z"]:
        assert wind.height_factor(z, terrain).value == approx(wind.height_factor(z, terrain, True).value, abs=0.0101)
        assert wind.gust_factor(z, terrain).value == approx(wind.gust_factor(z, terrain, True).value, abs=0.0051)


@pytest.mark.parametrize(("from_crest", "share"), [(-100, 0), (-50, 0.5), (200, 0.5), (400, 0)])
def test_topography_fades_to_the_foot_and_over_four_slope_lengths_behind(from_crest, share):
    assert wind.topography_factor(0, "escarpment", 20, 0.2, from_crest).value == approx(1 + share * (1.28**2 - 1))
