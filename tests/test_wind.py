"""Cladding wind on generated buildings. With w0 = 0.5 in terrain B up to 10 m, a net coefficient of 1 is 0.85 kN/m²."""

from math import radians, tan

import numpy as np
import pytest
from pytest import approx

from sample_models.builder import Builder, rectangle
from shapes import ELL, Loaded, arc, block, frame, gable, shed, stepped

UNIT = 1.7 * 0.5


def extremes(element):
    return element.wind.mu_min, element.wind.mu_max


def by_direction(element, zone):
    """Each direction's coefficients wherever the element is in that zone."""
    return {(c.mu_min, c.mu_max) for z in element.wind.zones for c in z.cases if c.zone == zone}


def test_walls_have_corner_strips_a_fifth_of_e_wide():
    loaded = Loaded(block(rectangle(0, 0, 30, 10), height=8))  # E = min(16, B)
    assert loaded.zone_area("wall0", "Sa") == approx(2 * 10 / 5 * 7.8, rel=0.01)
    assert loaded.zone_area("wall1", "Sa") == approx(2 * 16 / 5 * 7.8, rel=0.01)
    wind = loaded["wall0"].wind
    assert (wind.pressure_min, wind.pressure_max) == approx((-1.6 * UNIT, 1.2 * UNIT))
    assert wind.mean_pressure_min == approx((4 * -1.6 + 26 * -1.2) / 30 * UNIT, rel=0.005)
    corner = next(zone for zone in wind.zones if zone.name == "Sa")
    assert sorted(case.mu_min for case in corner.cases) == [-1.4, -1.0, -0.6, 1.0]


def test_flat_roof_zones():
    loaded = Loaded(block(rectangle(0, 0, 30, 20), height=5))  # E = 10 both ways
    assert loaded.zone_area("roof", "Rc") == approx(28 * 18, rel=1e-3)
    assert loaded.zone_area("roof", "Ra") == approx(4 * (2 * 2.5 * 1 - 1), rel=1e-3)
    assert extremes(loaded["roof"]) == (-2.0, 0.0)
    assert loaded["roof"].wind.pressure_min == approx(-2.2 * UNIT)


def test_gable_zones_are_interpolated_in_pitch():
    slope = Loaded(gable(22.5))["slope0"]
    assert by_direction(slope, "Rc") == {(-0.45, 0.3), (-1.2, 0.0)}
    assert by_direction(slope, "Rd") == {(-1.0, 0.0)}
    assert by_direction(slope, "Re") == {(-0.4, 0.0)}
    assert by_direction(slope, "Rb") == {(-1.5, 0.45), (-1.8, 0.0)}


def test_gable_corner_zone_is_interpolated_in_height_over_depth():
    slope = Loaded(gable(15, width=8, eaves=6, length=30))["slope0"]  # H/D = 0.75
    assert (-1.75, 0.2) in by_direction(slope, "Ra")


def test_mono_pitch_is_worst_at_its_high_corners():
    loaded = Loaded(shed([(0, 4), (8, 4 + 8 * tan(radians(15)))]))
    assert extremes(loaded["slope0"]) == approx((-2.5, 0.2))
    worst = [z for z in loaded["slope0"].wind.zones if z.mu_min == approx(-2.5)]
    assert min(y for z in worst for polygon in z.outline for _, y, _ in polygon[0]) > 6.7


def test_eaves_are_a_projection_without_internal_pressure():
    loaded = Loaded(gable(25, overhang=0.8))
    assert loaded.roof.overhang_area == approx(31.6 * 16 - 30 * 14.4, rel=0.01)
    eaves = [zone for zone in loaded["slope0"].wind.zones if zone.name == "projection"]
    assert {(zone.mu_min, zone.pressure_min) for zone in eaves} == {(-2.0, -2.0 * UNIT)}


def test_arch_takes_the_125_rule_across_its_span():
    roof = Loaded(shed(arc(20, 4), one_piece=True))["slope0"]
    assert by_direction(roof, "crown") == {(-1.0, -1.0)}
    assert by_direction(roof, "arch") == {(-0.625, -0.625), (-0.125, 0.125)}


def test_parapet_and_canopy():
    model = block()
    model.walls("parapet", rectangle(0, 0, 20, 10), 6, 7)
    model.box("IfcSlab", "canopy", (8, -2, 2.9), (12, 0, 3))
    loaded = Loaded(model)
    assert loaded["parapet0"].wind.pressure_max == approx(1.625 * UNIT)
    assert extremes(loaded["canopy"]) == (-2.0, 1.625)
    assert loaded["canopy"].wind.pressure_min == approx(-2.0 * UNIT)


def test_a_wall_that_runs_up_into_a_parapet_has_both_zones():
    model = Builder()
    model.walls("wall", rectangle(0, 0, 20, 10), 0, 7)
    model.box("IfcSlab", "roof", (0.2, 0.2, 5.8), (19.8, 9.8, 6))
    loaded = Loaded(model)
    assert loaded["wall0"].role == "facade"
    assert loaded.zone_area("wall0", "Sa") + loaded.zone_area("wall0", "Sb") == approx(20 * 6, rel=0.01)
    assert loaded.zone_area("wall0", "parapet") == approx(20 + 19.6, rel=0.02)


def test_a_wall_flush_with_the_roof_keeps_a_walls_coefficients():
    model = Builder()
    model.walls("wall", rectangle(0, 0, 20, 10), 0, 6)
    model.box("IfcSlab", "roof", (0.2, 0.2, 5.8), (19.8, 9.8, 6))
    assert extremes(Loaded(model)["wall0"]) == (-1.4, 1.0)


def test_only_the_part_of_a_wall_above_a_lower_roof_is_loaded():
    loaded = Loaded(stepped())
    assert sum(zone.area for zone in loaded["high-wall1"].wind.zones) == approx(12 * 2.8, rel=0.01)
    assert loaded["low-wall3"].wind is None


def test_an_l_plan_has_strips_at_outer_corners_only():
    loaded = Loaded(block(ELL))
    assert loaded.building.plan_shape == "other"
    assert loaded.zone_area("wall2", "Sa") == approx(12 / 5 * 5.8, rel=0.01)
    assert loaded["wall2"].wind.mu_max == 1.25 * 0.9
    assert loaded["wall0"].wind.mu_max == 1.0
    assert "wall2" in loaded.names("wind-plan")


def test_a_round_plan_takes_the_cylinders_suction():
    ring = [(10 * np.cos(t), 10 * np.sin(t)) for t in np.linspace(0, 2 * np.pi, 24, endpoint=False)]
    loaded = Loaded(block(ring, height=9))
    assert loaded.building.plan_shape == "round"
    assert extremes(loaded["wall5"]) == (-1.25 * 1.7, 1.25)


def tower():
    model = Builder()
    for level in range(3):
        model.walls(f"wall{level}-", rectangle(0, 0, 30, 30), 10 * level, 10 * level + 10 - 0.2 * (level == 2))
    model.box("IfcSlab", "roof", (0, 0, 29.8), (30, 30, 30))
    return model


AT_10, AT_30 = 1.70 * 1.00 * 0.5, 1.59 * 1.39 * 0.5


@pytest.mark.parametrize(
    ("reference", "suction", "pressure"),
    [("safe", AT_30, AT_10), ("element", AT_10, AT_10), ("building", AT_30, AT_30)],
)
def test_reference_height(reference, suction, pressure):
    wind = Loaded(tower(), wind={"reference_height": reference}, design={"rules": "GB50009"})["wall0-0"].wind
    assert (wind.pressure_min, wind.pressure_max) == approx((-1.6 * suction, 1.2 * pressure))


@pytest.mark.parametrize(("rules", "gust"), [("GB55001", 1 + 0.7 / 1.09**0.5), ("GB50009", 1.65)])
def test_gb_55001_floor_on_the_gust_factor(rules, gust):
    wind = Loaded(block(height=5), site={"terrain": "A"}, design={"rules": rules})["wall0"].wind
    assert wind.pressure_max == approx(gust * 1.09 * 1.2 * 0.5, rel=1e-5)


def test_topography():
    hill = {"kind": "hill", "height": 40, "slope": 0.25}
    assert Loaded(block(), site={"hill": hill})["wall0"].wind.pressure_max == approx(1.2 * UNIT * 1.55**2)
    assert Loaded(block(), site={"topography_factor": 1.3})["wall0"].wind.pressure_max == approx(1.2 * UNIT * 1.3)


@pytest.mark.parametrize(("width", "internal"), [(0.5, 0.2), (3, 0.4), (6, 0.6), (12, 0.8)])
def test_dominant_opening(width, internal):
    model = block()
    model.opening(model.made[0], (10 - width / 2, -0.1, 0), (10 + width / 2, 0.3, 3.5))
    loaded = Loaded(model)
    assert loaded["roof"].wind.pressure_min == approx((-2.0 - internal) * UNIT)
    # With wind along the open wall the inside is sucked too, but it is the leeward opening that loads the far wall.
    assert loaded["wall2"].wind.pressure_max == approx((1.0 + max(0.2, 0.6 * internal)) * UNIT)
    assert Loaded(model, wind={"enclosure": "closed"})["roof"].wind.pressure_min == approx(-2.2 * UNIT)


def test_a_door_is_a_dominant_opening_only_when_marked():
    model = block()
    door = model.opening(model.made[0], (7, -0.1, 0), (13, 0.3, 3.5), "IfcDoor", "door")
    assert Loaded(model)["roof"].wind.pressure_min == approx(-2.2 * UNIT)
    marked = Loaded(model, override=[{"global_id": door.GlobalId, "dominant_opening": True}])
    assert marked["roof"].wind.pressure_min == approx(-2.6 * UNIT)


def test_mullions_are_reduced_by_area_and_panes_are_not():
    model = block(rectangle(0, 0, 15, 10), height=4.2)
    model.file.remove(model.made[0])
    for n in range(11):
        model.box("IfcMember", f"mullion{n}", (1.5 * n - 0.03, 0, 0), (1.5 * n + 0.03, 0.15, 4), "铝合金")
    for n in range(10):
        model.box("IfcPlate", f"pane{n}", (1.5 * n + 0.03, 0.02, 0), (1.5 * n + 1.47, 0.03, 4), "玻璃")
    loaded = Loaded(model)
    assert (loaded["mullion5"].role, loaded["pane5"].role) == ("mullion", "facade")
    assert loaded["mullion5"].wind.tributary_area == approx(6.0)
    assert loaded["mullion5"].wind.mu_max == approx(1 - 0.2 * np.log10(6) / 1.4, abs=1e-5)
    assert extremes(loaded["pane5"]) == (-1.0, 1.0)


def test_a_purlin_with_a_tributary_area_takes_the_zones_above_it():
    model = block()
    purlin = model.box("IfcBeam", "purlin", (4, 5, 5.6), (16, 5.08, 5.8), "Q235B")
    assert Loaded(model)["purlin"].wind is None
    loaded = Loaded(model, override=[{"global_id": purlin.GlobalId, "tributary_area": 30}])
    assert loaded["purlin"].wind.mu_min == approx(-1.2 * 0.6)


def test_a_bare_frame_takes_the_worse_of_open_and_closed():
    assert extremes(Loaded(frame())["slab3"]) == (-2.0, 1.625)
    assert extremes(Loaded(frame(), wind={"enclosure": "closed"})["slab3"]) == (-2.0, 0.0)
