"""Table 7.2.1 on generated roofs. Expected values are worked by hand from the table."""

from itertools import pairwise
from math import radians, tan

import numpy as np
import pytest
from pytest import approx

from sample_models.builder import Builder, rectangle
from shapes import Loaded, arc, block, gable, hipped, shed, stepped


def case_names(loaded):
    return {case.name for case in loaded.roof.snow_cases}


@pytest.mark.parametrize(("angle", "mu"), [(10, 1.0), (25, 1.0), (32.5, 0.775), (45, 0.4), (57.5, 0.05), (62, 0.0)])
def test_item_1_mono_pitch(angle, mu):
    loaded = Loaded(shed([(0, 4), (6, 4 + 6 * tan(radians(angle)))]))
    assert loaded.roof.form == "mono-pitch"
    assert case_names(loaded) == {"uniform"}
    assert loaded["slope0"].snow.mu_max == approx(mu, abs=1e-3)
    assert loaded["slope0"].snow.plan_area == approx(180, rel=1e-3)


@pytest.mark.parametrize(("angle", "mu"), [(19, 1.0), (20, 1.25), (30, 1.25 * 0.85), (31, 0.82)])
def test_item_2_is_uneven_from_20_to_30_degrees_and_mirrored(angle, mu):
    loaded = Loaded(gable(angle))
    assert loaded.roof.form == "gable"
    assert [loaded[name].snow.mu_max for name in ("slope0", "slope1")] == approx([mu, mu], abs=1e-3)


def test_item_2_loads_the_lee_side():
    loaded = Loaded(gable(25))
    towards_north = "gable uneven +Y" if loaded.building.axis[0] > 0 else "gable uneven -Y"
    assert (loaded.mu(towards_north, 15, 4), loaded.mu(towards_north, 15, 12)) == (0.75, 1.25)


@pytest.mark.parametrize("one_piece", [True, False])
def test_item_3_arch(one_piece):
    loaded = Loaded(shed(arc(20, 3), one_piece=one_piece))  # l/8f = 0.833; 0.2 + 10f/l = 1.7
    assert loaded.roof.form == "arch"
    assert loaded.mu("uniform", 15, 3) == approx(20 / 24, rel=1e-3)
    profiles = sorted(
        [loaded.mu(f"arch uneven {way}", 15, y) for y in (2.5, 4.999, 9.999, 15.001)] for way in ("+Y", "-Y")
    )
    assert profiles == [approx([0.425, 0.85, 0, 1.7], abs=0.01), approx([0.85, 1.7, 0, 0.85], abs=0.01)]


def test_item_3_leaves_flanks_over_60_degrees_bare():
    loaded = Loaded(shed(arc(16, 7.5, pieces=36), one_piece=True))
    assert (loaded.mu("uniform", 15, 0.4), loaded.mu("uniform", 15, 7.9)) == (0, 0.4)
    assert loaded["slope0"].snow.mu_max == 2.0


MONITOR = [(0, 6), (9, 7.5), (9, 9.5), (12, 10), (15, 9.5), (15, 7.5), (24, 6)]


def test_item_4_monitor():
    loaded = Loaded(shed(MONITOR))
    assert loaded.roof.form == "monitor"
    assert case_names(loaded) == {"uniform", "monitor uneven"}
    assert [loaded.mu("monitor uneven", 15, y) for y in (4, 11, 20)] == [1.1, 0.8, 1.1]


def test_item_5_baffles():
    model = shed(MONITOR)
    for y in (6, 17.9):
        model.box("IfcWall", f"baffle{y}", (0, y, 6.9), (30, y + 0.1, 9.5))
    loaded = Loaded(model)
    assert [loaded.mu("monitor baffles", 15, y) for y in (3, 7.5, 11, 16.5, 21)] == [1.0, 1.4, 0.8, 1.4, 1.0]


def test_a_wide_high_span_is_a_step_and_no_monitor():
    loaded = Loaded(shed([(0, 4), (6, 5), (6, 8), (14, 9), (22, 8), (22, 5), (28, 4)]))
    assert loaded["slope0"].snow.governing_case == "step 1"


@pytest.mark.parametrize("face", [0.0, 1.0], ids=["upright", "steep"])
def test_item_6_sawtooth(face):
    tooth, rise = 6, 6 * tan(radians(30))
    profile = [point for n in range(3) for point in ((n * (tooth + face), 5), (n * (tooth + face) + tooth, 5 + rise))]
    loaded, foot = Loaded(shed(profile)), tooth + face
    assert loaded.roof.form == "sawtooth"
    assert case_names(loaded) == {"uniform", "sawtooth 1", "sawtooth 2"}
    assert loaded.mu("uniform", 15, foot + 1) == 1.0
    assert [loaded.mu("sawtooth 1", 15, foot + x) for x in (1, 5)] == [1.4, 0.6]
    assert [loaded.mu("sawtooth 2", 15, foot + x) for x in (1.5, 5)] == approx([(2 + 0.85) / 2, 0.85], abs=0.02)


def two_gables(angle, gutter=0.0):
    top = 5 + 6 * tan(radians(angle))
    return shed([(0, 5), (6, top), (12, 5), *[(12 + gutter, 5)] * bool(gutter), (18 + gutter, top), (24 + gutter, 5)])


@pytest.mark.parametrize("gutter", [0.0, 0.6])
def test_item_7_two_gables(gutter):
    loaded = Loaded(two_gables(35, gutter))
    assert loaded.roof.form == "multi-span"
    assert loaded.mu("uniform", 15, 3) == 1.0
    assert [loaded.mu("valley 1", 15, y) for y in (3, 9, 12.3, 15, 22)] == approx([0.7, 1.4, 1.4, 1.4, 0.7])
    assert [loaded.mu("valley 2", 15, y) for y in (3, 9, 11.999)] == approx([0.7, 1.35, 2.0], abs=0.01)


def test_item_7_is_uniform_up_to_25_degrees():
    assert case_names(Loaded(two_gables(25))) == {"uniform"}


def test_item_7_two_arches():
    loaded = Loaded(shed(arc(12, 2, pieces=12) + arc(12, 2, start=12, pieces=12)[1:]))
    assert loaded.roof.form == "multi-span"
    assert [loaded.mu("valley 2", 15, y) for y in (3, 9, 15)] == approx([0.75, 1.375, 1.375], abs=0.02)


@pytest.mark.parametrize(
    ("upper", "lower", "step", "peak", "length"),
    [(10, 8, 3, 3.0, 6), (10, 8, 1.5, 4.0, 4), (6, 10, 5, 2.0, 8), (15, 3, 3, 3.0, 6)],
)
def test_item_8_step(upper, lower, step, peak, length):
    loaded = Loaded(stepped(upper, lower, step))
    snow = loaded["low-roof"].snow
    assert (snow.mu_max, snow.drift_length, snow.pressure_max) == approx((peak, length, 0.5 * peak))
    assert loaded["high-roof"].snow.mu_max == 1.0
    # A short roof cuts the diagram off and does not squeeze it.
    assert loaded.mu("step 1", upper + 2.5, 6) == approx(peak - (peak - 1) * 2.5 / length, abs=1e-3)
    assert loaded.mu("step 2", upper + 2.5, 6) == 2.0


def test_item_8_measures_widths_over_parapets_and_heights_between_roofs():
    model = stepped()
    model.walls("parapet", rectangle(0, 0, 10, 12), 7, 8)
    assert Loaded(model)["low-roof"].snow.mu_max == approx(3.0)


def test_item_8_on_a_canopy():
    model = block(rectangle(0, 0, 20, 16))
    model.box("IfcSlab", "canopy", (8, -2, 2.9), (12, 0, 3))
    snow = Loaded(model)["canopy"].snow
    assert (snow.mu_max, snow.drift_length) == approx((18 / 6, 6))


def test_a_drift_runs_on_to_the_next_element_at_its_own_value():
    model = block(rectangle(0, 0, 10, 12), 7, name="high-")
    model.walls("wall", rectangle(10, 0, 18, 12), 0, 3.8)
    for name, start, end in (("near", 10, 13), ("middle", 13, 16), ("far", 16, 18)):
        model.box("IfcSlab", name, (start, 0, 3.8), (end, 12, 4))
    loaded = Loaded(model)
    assert [loaded[name].snow.cases["step 1"] for name in ("near", "middle", "far")] == approx([3, 2, 1], abs=0.01)
    assert loaded["far"].snow.drift_length is None


@pytest.mark.parametrize(("height", "peak"), [(0.5, 1.5), (1.2, 2.0)])
def test_item_9_parapet(height, peak):
    model = block()
    model.walls("parapet", rectangle(0, 0, 20, 10), 6, 6 + height)
    loaded = Loaded(model)
    assert (loaded["roof"].snow.mu_max, loaded["roof"].snow.drift_length) == approx((peak, 2 * height))
    assert loaded.mu("parapet", 10, 0.2 + height) == approx((peak + 1) / 2)
    assert loaded.mu("parapet", 0.2 + height, 0.2 + height) == approx((peak + 1) / 2)  # the larger, not the sum
    assert loaded.mu("parapet", 10, 5) == 1.0


def test_item_9_chimney_on_a_steep_roof_falls_to_that_roofs_value():
    model = gable(45)
    model.box("IfcChimney", "chimney", (10, 3, 0), (11, 4, 9))
    loaded = Loaded(model)
    assert loaded["slope0"].snow.mu_max == 2.0
    assert loaded.mu("parapet", 25, 3.5) == approx(0.4)


def test_item_10_long_span():
    loaded = Loaded(gable(6, width=120, length=130))
    assert [loaded.mu("long span", 15, y) for y in (10, 50, 70, 110)] == [0.8, 1.2, 1.2, 0.8]
    assert "long span" not in case_names(Loaded(gable(6, width=90, length=130)))


def test_hip_roof_is_loaded_as_a_gable_from_four_sides_and_says_so():
    loaded = Loaded(hipped())
    assert loaded.roof.form == "hip"
    assert {loaded[name].snow.mu_max for name in ("south", "east", "north", "west")} == {1.25}
    assert "south" in loaded.names("snow-shape")


def test_snow_guards_keep_snow_on_a_steep_roof():
    assert Loaded(gable(62, width=8), snow={"guards": True})["slope0"].snow.mu_max == 1.0


@pytest.mark.parametrize(("rules", "mu"), [("GB55001", 1.0), ("GB50009", 0.0)])
def test_a_parapet_at_the_foot_stops_sliding_under_gb_55001(rules, mu):
    model = gable(62, width=8)
    model.box("IfcWall", "parapet", (0, -0.2, 3), (30, 0, 5))
    assert Loaded(model, design={"rules": rules}).mu("uniform", 15, 3) == mu


def test_profiled_sheet_takes_the_roofs_pitch_and_not_its_ribs():
    model = block(height=4)
    model.file.remove(next(slab for slab in model.file.by_type("IfcSlab") if slab.Name == "roof"))
    ribs = [
        (x + dx, z) for x in [n / 2 for n in range(40)] for dx, z in ((0, 3.8), (0.2, 3.8), (0.25, 3.9), (0.45, 3.9))
    ]
    ribs.append((20, 3.8))
    section = [(x, 0, z + 0.01) for x, z in ribs] + [(x, 0, z) for x, z in ribs[::-1]]
    model.prism("IfcSlab", "sheet", section, (0, 10, 0), "压型钢板")
    loaded = Loaded(model)
    assert loaded.roof.form == "flat"
    assert loaded["sheet"].snow.cases == {"uniform": 1.0}
    assert loaded["sheet"].snow.plan_area == approx(200, rel=0.005)


def test_a_dome_is_loaded_as_an_arch_from_every_side():
    def ring(rise):
        turns = np.linspace(0, 2 * np.pi, 24, endpoint=False)
        return [(10 * np.cos(rise) * np.cos(t), 10 * np.cos(rise) * np.sin(t), 4 + 5 * np.sin(rise)) for t in turns]

    model, rings = Builder(), [ring(rise) for rise in np.linspace(0, 1.45, 7)]
    model.walls("wall", [point[:2] for point in rings[0]], 0, 4)
    faces = [[low[n - 1], low[n], high[n], high[n - 1]] for low, high in pairwise(rings) for n in range(24)]
    model.mesh("IfcRoof", "dome", [*faces, rings[-1], rings[0][::-1]], "混凝土")
    loaded = Loaded(model)
    assert (loaded.roof.form, len(case_names(loaded)), loaded["dome"].snow.mu_max) == ("dome", 5, 2.0)


def test_a_drift_crosses_a_movement_joint():
    model = block(rectangle(10.1, 0, 18, 12), 4, block(rectangle(0, 0, 10, 12), 7, name="high-"), "low-")
    assert Loaded(model)["low-roof"].snow.mu_max == approx(3.0)


def test_a_step_under_half_a_metre_drifts_as_a_parapet():
    snow = Loaded(stepped(step=0.4))["low-roof"].snow
    assert (snow.mu_max, snow.drift_length) == approx((1.2, 0.8))
