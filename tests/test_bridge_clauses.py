"""JTG D60 and 3362 against outside answers, in N and mm. "calla" marks those of that library's version 0.4."""

from dataclasses import replace
from math import pi

import numpy as np
import pytest
from pytest import approx

from ifc_loads._loads.jtgd60 import clauses
from ifc_loads_checks.jtg3362 import bearings, caps, columns, cracking, flexure, local, losses, shear, widths
from ifc_loads_checks.jtg3362.materials import at_least, at_most, bar_steel, concrete, tendon_steel
from ifc_loads_checks.jtg3362.sections import Flanged, Links, Reinforced, Row, Tendon

C30, HRB400, HPB300 = concrete(30), bar_steel("HRB400"), bar_steel("HPB300")


def beam(width, depth, area, inset, flange=(0, 0), **more):
    return Reinforced(Flanged(depth, width, flange), C30, HRB400, Row(area, inset, 20, 35), **more)


def near(value, tolerance=1e-3):
    return approx(value, rel=tolerance)


def test_overturning_of_the_commentary_table_4_1():
    arms, dead = [4, 0, 0, 4, 0, 0, 4, 0], [657, 699, 3886, 1608, 1611, 3886, 657, 699]
    rows = {
        0: ([-335, 456, 1030, -245, 508, 260, -57, 273], 188, 4.59),
        3: ([-229, 515, 1068, -494, 618, 462, -119, 314], 917, 3.47),
        6: ([-58, 274, 266, -247, 503, 1031, -335, 456], 188, 4.57),
    }
    for n, (live, least, ratio) in rows.items():
        check = bearings.uplift(dead[n], live[n])
        assert (check.status, check.steps[0].value) == ("pass", near(least, 5e-3))
        assert bearings.overturning(arms, dead, live).value == near(ratio, 5e-3)


def test_lane_load_and_braking():
    """Exam solution: three 30 m spans and two lanes one way give Pk = 320 kN, and the least braking, twice."""
    assert clauses.lane_load("I", 30)[1].value == 320
    assert clauses.braking("I", 90, 30, 2).value == 330


def test_mid_span_moment_of_the_lane_load():
    """dushuang.com/detail/1773412.html has 1016.26 with the Pk = 238 of 2004; the 299 of 2015 gives 1198.4."""
    uniform, point = (step.value for step in clauses.lane_load("I", 19.5))
    for force, expected in ((238, 1016.26), (point, 1198.4)):
        assert 1.355 * 0.452 * (uniform * 19.5**2 / 8 + force * 19.5 / 4) == near(expected)


@pytest.mark.parametrize(
    ("width", "traffic", "lanes"),
    [
        (6.99, "one-way", 1),
        (7, "one-way", 2),
        (10.5, "one-way", 3),
        (6, "two-way", 2),
        (13.9, "two-way", 2),
        (14, "two-way", 4),
        (21, "two-way", 6),
    ],
)
def test_lanes_of_table_4_3_1_4(width, traffic, lanes):
    assert clauses.lane_count(width, traffic) == lanes


def test_wheel_widths():
    """app.ixiawen.com/question/45268957 and gaojiufeng.cn/?id=2030235; the pair on the cantilever is calla's."""
    width = widths.wheel_width(200, 200, 2250)
    assert (width.value, width.inputs["n"]) == (2900, 2)
    assert [widths.cantilever_width(200, 150, 1250, n).value for n in (1, 2)] == [3000, 4400]


@pytest.mark.parametrize(("sides", "status"), [((200, 450), "fail"), ((250, 400), "fail"), ((250, 450), "pass")])
def test_bearing_area(sides, status):
    """app.ixiawen.com/question/25400197"""
    assert bearings.area_check(bearings.Pad(*sides, 37, 8, 3), 950e3).status == status


@pytest.mark.parametrize(
    ("section", "depth", "moment"),
    [(beam(300, 700, 1964, 50), 156.55, 370.55e6), (beam(200, 1300, 8042, 110, (1500, 110)), 246.54, 2965.67e6)],
)
def test_flexure_of_calla_and_the_steel_that_it_needs(section, depth, moment):
    strength = flexure.moment_resistance(section)
    assert (strength.inputs["x"], strength.value) == (near(depth), near(moment))
    assert flexure.steel_required(section, moment).value == near(section.bottom.area)


@pytest.mark.parametrize(("percent", "expected"), [(1.5, 541.57e3), (3.4, 595.0e3)])
def test_shear_of_calla_with_the_cap_on_p_that_it_lacks(percent, expected):
    section = beam(200, 1300, percent * 2400, 100, (1500, 110), links=Links(157, 150, 10, HPB300), bent=1608)
    assert shear.stirrup_resistance(section, 157 / 150, 1.0).value == near(expected)
    assert shear.inclined_resistance(section, 1).value == near(281.41e3)
    assert (shear.section_limit(section).value, shear.nominal_limit(section).value) == (near(670.41e3), near(166.8e3))


def test_axial_compression_of_calla():
    column = columns.Column(500, 500, 7000, C30, HRB400, 3927, 0, 45)
    assert columns.stability(column) == 0.92
    assert columns.axial_resistance(column, 0.92).value == near(3929.6e3)


@pytest.mark.parametrize(
    ("column", "force", "moment", "eta", "strength"),
    [
        (columns.Column(600, 400, 6000, C30, HRB400, 3928, 1964, 45), 800e3, 400e6, 1.0854, 993.55e3),
        (columns.Column(1200, None, 7500, C30, HRB400, 9818, 0, 60), 6450e3, 1330.6e6, 1.1143, 11317e3),
    ],
)
def test_eccentric_compression_of_calla(column, force, moment, eta, strength):
    offset = columns.magnified_eccentricity(column, force, moment)
    assert offset.inputs["η"] == near(eta)
    assert columns.eccentric_resistance(column, offset.value).value == near(strength, 2e-3)


@pytest.mark.parametrize(("offset", "steel", "expected"), [(0.1, 0.3, 1.1617), (1.0, 0.6, 0.5238)])
def test_round_columns_of_table_f_0_1(offset, steel, expected):
    area = pi * 500**2
    column = columns.Column(1000, None, 0, C30, HRB400, steel * area * C30.fcd / 330, 0, 50)
    assert columns.eccentric_resistance(column, 500 * offset).value / (C30.fcd * area) == approx(expected, abs=1e-4)


def test_torsion_of_calla():
    section, shape = beam(400, 800, 3600, 50, links=Links(226.2, 100, 12, HRB400)), shear.Twisted(400, 800, 40)
    share = shear.torsion_share(section, shape, 400e3, 80e6)
    strength = shear.torsion_resistance(section, shape, share, 1.131, 2513)
    assert (shape.modulus, strength.inputs["ζ"], share, strength.value) == (
        near(5.333e7),
        near(1.068),
        1,
        near(132.60e6),
    )
    assert shear.shear_with_torsion(section, share, 2.262, 1).value == near(632.73e3)
    assert shear.combined_stress(section, shape, 400e3, 80e6).value == near(2.833)


def test_crack_width_of_calla_and_the_warning_of_the_other_reading():
    width = cracking.bending_cracks(beam(1000, 450, 3142, 45), 190e6, 140e6, 1.15, False)
    assert (width.inputs["σss"], width.inputs["ρte"], width.value) == (near(171.62), near(0.0349), near(0.1771))
    check = cracking.crack_check(width, cracking.Exposure("I", True))
    assert (check.status, "other reading" in check.reason) == ("pass", True)  # 1.2 times 0.177 is over 0.20


def test_cap_beam_of_calla():
    section = beam(1600, 1500, 12316, 80, links=Links(679, 150, 12, HRB400))
    found = caps.cap_moment(section, 6000), caps.cap_section_limit(section, 6000), caps.cap_shear(section, 6000, 1)
    assert [step.value for step in found] == [near(5127.4e6), near(5872.4e3), near(3917.2e3)]


def test_anchorage_zone_of_calla():
    burst = local.bursting(2800e3, 300, 1800, 450, 5)
    assert (burst.value, burst.inputs["db"]) == (near(647.0e3), near(489.2))
    assert (local.spalling([2800e3], 0, 1800).value, local.edge_tension(2800e3, 1800, 450).value) == (
        near(56e3),
        near(116.7e3),
    )


def test_strut_and_tie_of_calla():
    tie = caps.pile_tie(6000e3, 1000, 1800)
    assert (tie.inputs["θ"], tie.inputs["C"], tie.value) == (near(54.79), near(7343.1e3), near(4233.3e3))
    strut = caps.strut_resistance(C30, HRB400, tie, 22168, 960, 200 + 6 * 28, 5400)
    assert (strut.inputs["fce"], strut.value) == (near(14.80), near(79631e3))


def test_box_flange_of_calla():
    assert widths.box_width("inner span", 40000, 3500, 2200).value == near(2879)


def test_shrinkage_of_calla_and_the_final_values_of_the_commentary():
    assert losses.shrinkage(concrete(40), 55, 250, 7).value == approx(0.419e-3, abs=1e-6)
    assert losses.shrinkage(concrete(40), 55, 200, 28).value == approx(0.38e-3, abs=0.01e-3)
    assert losses.creep(concrete(40), 55, 200, 28).value == approx(2.20, abs=0.02)


@pytest.mark.parametrize("rate", [0.001, 0.01])
def test_the_set_loss_stores_the_slip(rate):
    """Whether or not it reaches the far end, the area under it is Δl·Ep."""
    lengths = np.linspace(0, 20000, 2001)
    assert losses.set_loss(lengths, rate * lengths, 6, 195000).mean() * 20000 == near(6 * 195000, 2e-3)


def test_prestress_and_the_cracked_section_by_hand():
    """400 × 1000 with 1000 mm² at 1000 MPa, 300 mm under the centre: 2.5 ± 4.5 MPa."""
    tendon = Tendon(1000, 200, 0, tendon_steel("strand", 1860), 1100, 1000, 1000, 0)
    section = Reinforced(Flanged(1000, 400), concrete(50), HRB400, tendons=(tendon,))
    assert (section.prestress(0), section.prestress(1000)) == (near(7.0), near(-2.0))
    assert flexure.moment_resistance(section).value == near(1260e3 * (800 - 1260e3 / (22.4 * 400) / 2))
    # Without steel, a force 100 mm under the top presses a triangle 300 mm deep.
    assert cracking.cracked(replace(section, tendons=()), 1e6, 900)[0] == near(700)
    # In bending, 200·x² = αE·As·(h0 − x).
    n = 195000 / 34500 * 1000
    assert 1000 - cracking.cracked(section)[0] == near((-n + (n**2 + 800 * n * 800) ** 0.5) / 400)


def test_a_limit_forgives_the_rounding_of_a_size_and_nothing_else():
    assert [at_least("web thickness", size, 160, "9.3.2").status for size in (159.6, 159.4)] == ["pass", "fail"]
    assert at_most("jacking stress", 1490, 0.8 * 1860, "6.1.4", "N/mm²").status == "fail"
    assert at_least("least steel", 0.499, 0.5, "9.1.12", "%").status == "fail"
