"""GB 50135 against published examples, its own tables and hand calculations."""

from math import pi

import numpy as np
import pytest
import shapely
from pytest import approx

from ifc_loads._analysis.tower.second_order import lean
from ifc_loads._loads.gb50135 import clauses
from ifc_loads_checks.gb50010.materials import materials
from ifc_loads_checks.gb50017.sections import SteelSection, steel
from ifc_loads_checks.gb50135 import foundations, joints, ring
from ifc_loads_checks.gb50135.steel import Bar, Tube, check_bar, check_tube
from ifc_loads_geometry.tower.footings import cells


def by_name(checks):
    return {check.name: check for check in checks}


def test_t1_ice_on_a_guy():
    assert clauses.ice_on_round(15, 100, 30).value == approx(0.0366, abs=1e-4)


def test_t2_chimney_wind_of_the_2006_edition():
    found = clauses.vibration_factor_2006(1.0, 100, 1.839, 0.05, 0.4, "B")
    assert (found.inputs["ξ"], found.inputs["ε1"]) == approx((1.48, 0.43), abs=0.005)
    heights = [clauses.height_factor_2006(z, "B").value for z in (87.12, 62.18, 37.22, 12.25)]
    assert heights == approx([2.00, 1.79, 1.52, 1.07], abs=0.005)


def test_t3_footing_at_the_onset_of_lift_off():
    base = foundations.Base(*cells(shapely.box(0, 0, 4.2, 4.2)))
    at_limit, beyond = (foundations.contact(base, 200 * 4.2**2, np.array([m, 0])) for m in (2469.6, 2600))
    assert (at_limit.lifted, at_limit.peak) == (0, approx(400, rel=1e-3))
    assert beyond.lifted > 0


def test_a_rectangle_that_lifts_follows_statics():
    found = foundations.contact(foundations.Base(*cells(shapely.box(0, 0, 4, 3))), 600, np.array([600, 0]))
    assert (found.peak, found.lifted) == approx((2 * 600 / (3 * 3 * 1), 0.25), rel=0.03)


@pytest.mark.parametrize(
    ("inner", "eccentricity", "xi"), [(0, 0.3, 1.421), (0, 0.5, 0.883), (0.5, 0.4, 1.023), (0.7, 0.45, 0.721)]
)
def test_round_bases_match_table_h_0_1(inner, eccentricity, xi):
    base = shapely.Point(0, 0).buffer(5, 64).difference(shapely.Point(0, 0).buffer(5 * inner, 64))
    found = foundations.contact(foundations.Base(*cells(base)), 1000, np.array([0.6, 0.8]) * 5000 * eccentricity)
    assert found.peak == approx(1000 / (xi * 25), rel=0.01)


def test_a_resultant_outside_the_base_fails_without_a_number():
    found = foundations.contact(foundations.Base(*cells(shapely.box(0, 0, 2, 2))), 100, np.array([150, 0]))
    assert [(check.name, check.status) for check in foundations.check_contact(found, 200)] == [("lift-off", "fail")]


def test_uplift_by_the_weight_of_soil():
    # h = 2.5 m, t = tan 20°: Vt = 2.5·(4 + 2·2·2.5·t + 4/3·2.5²·t²) + 4·0.5 = 23.859 m³
    soil = foundations.soil_weight(foundations.Pit((2, 2), False, 3.0, 0.75, 16, 20, 2.5))
    assert soil.value == approx(16 * (23.859 - 0.75), rel=1e-4)
    found = foundations.check_uplift(soil, 70, np.array([100.0]), np.array([40.0]))
    assert found.utilisation == approx(100 / (0.8 * 0.9 * soil.value / 2 + 70 / 1.4))


@pytest.mark.parametrize(
    ("period", "share"), [(0.05, 0.725), (0.3, 1.0), (1.0, 0.35**0.9), (3.0, 0.2**0.9 - 0.02 * 1.25)]
)
def test_the_spectrum(period, share):
    assert clauses.spectrum(period, 0.05, 0.20, "II", 1).value == approx(0.16 * share)


def test_the_spectrum_with_little_damping():
    inputs = clauses.spectrum(1, 0.01, 0.10, "II", 1).inputs
    assert (inputs["γ"], inputs["η1"], inputs["η2"]) == approx((0.97, 0.025, 1.519), abs=0.003)


@pytest.mark.parametrize(
    ("regime", "slenderness", "ribs", "value"), [(1, 25, 0, 0.6), (1, 7, 0.02, 0.8), (0.0085, 30, 0, 0.9)]
)
def test_round_shafts(regime, slenderness, ribs, value):
    assert clauses.round_factor(regime, 1, slenderness, ribs).value == approx(value)


def test_a_single_angle_in_compression():
    # L75×5: A = 741 mm², i = 15.0 mm. λ = 100 gives φ = 0.555 on curve b, and m = 0.75.
    section = SteelSection("angle", 75, 75, 5, 5, 741, (4e5, 4e5), (7320, 7320), (300, 300), 741 * 15**2)
    bar = Bar("brace", section, steel("Q235", 5), 1500, np.array([1500.0]), np.array([-40e3]), np.zeros(1))
    found = by_name(check_bar(bar))
    assert found["compression"].utilisation == approx(40e3 / (0.75 * 0.555 * 741 * 215), rel=2e-3)
    assert found["slenderness"].utilisation == approx(100 / 150)


@pytest.mark.parametrize(("ratio", "expected"), [(200, 100 / (0.7 * 215 + 11410 / 200)), (400, 400 * 215 / 76130)])
def test_local_buckling_of_a_tube(ratio, expected):
    forces = np.zeros(1), np.array([100e6]), np.zeros(1)
    found = by_name(check_tube(Tube(1000, 1000 / ratio, 1e4, 1e6, 0), steel("Q235", 5), *forces))
    assert found["local buckling"].utilisation == approx(expected)


def test_flange_bolts():
    def force(preloaded, tension, moment):
        flange = joints.Flange(joints.Bolts(4, 20, "8.8"), 1000, 800, 20, preloaded, True)
        return joints.bolt_force(flange, np.array([tension]), np.array([moment]))[0]

    assert force(True, 0, 1e8) == approx(1e8 * 500 / (2 * 500**2))
    assert force(False, 0, 1e8) == approx(1e8 * 900 / (900**2 + 2 * 400**2))
    assert force(False, 4e5, 0) == approx(1e5)


def test_the_ring_section():
    # With α = 0.4, αt is 0.4 too, so the bars take no thrust.
    section, made_of = ring.RingSection(4200, 200, 2 * pi * 2000 * 200), materials(30, "HRB400", "HRB400")
    thrust = np.array([0.4 * 14.3 * section.area])
    expected = 2000 * np.sin(0.4 * pi) / pi * (14.3 * section.area + 2 * 360 * 20e3)
    assert ring.moment_resistance(section, made_of, 20e3, thrust)[0] == approx(expected)
    needed = by_name(ring.check_ring(section, made_of, None, thrust, np.array([expected])))["ring section"]
    assert (needed.status, needed.steps[-1].value) == ("not-checked", approx(20e3))


def test_second_order_follows_the_beam_column():
    levels, thrust = np.linspace(0, 10, 41), 0.5 * pi**2 * 1e4 / 400
    found = lean(levels, np.full(40, 1e4), np.full((40, 1), thrust), (10 - levels)[:, None], 0, np.zeros(40))
    k = (thrust / 1e4) ** 0.5
    assert (10 + found.added[0, 0], found.buckling) == approx((np.tan(10 * k) / k, 0.5), rel=1e-3)
