"""Published examples of GB 50017 and GB 50010, in N and mm."""

import numpy as np
import pytest
from pytest import approx

from ifc_loads_checks import rated, unchecked, verdict
from ifc_loads_checks.gb50010 import columns, flexure
from ifc_loads_checks.gb50010.flexure import Layer
from ifc_loads_checks.gb50010.materials import cube_strength, materials
from ifc_loads_checks.gb50017.buckling import axial_phi, effective_length_factor
from ifc_loads_checks.gb50017.members import Forces, Restraint, SteelMember
from ifc_loads_checks.gb50017.sections import SteelSection, chinese_grade, steel

C30 = materials(30, "HRB400", "HRB400")


def steel_checks(section, grade, restraint, axial=0.0, moment=0.0, shear=0.0):
    n, m, v, zero = (np.array([[value]]) for value in (axial, moment, shear, 0.0))
    member = SteelMember(section, steel(grade, section.thickest), restraint, Forces(n, (m, zero), (v, zero)))
    return {check.name: check for check in member.checks()}


def test_rolled_column():
    """https://app.ixiawen.com/question/45427941/7fdd0d0e1b016e05052842a0fac68d26.html: I32a, λy = 133.6, φ = 0.372."""
    inertia = (6700 * 128**2, 6700 * 26.2**2)
    section = SteelSection(
        "I", 320, 130, 9.5, 15, 6700, inertia, (692e3, 70.8e3), (2600, 2600), inertia[1], rolled=True
    )
    check = steel_checks(section, "Q235", Restraint("column", (7000, 3500), 0, np.zeros(1)), axial=-450e3)[
        "compression"
    ]
    assert (check.steps[0].inputs["λ"], check.steps[0].value) == approx((133.6, 0.372), rel=3e-3)
    assert check.status == "pass"


def test_welded_beam():
    """https://www.360docs.net/doc/5f7780933.html: σ = 192.3 and τ = 33.5. Its 18 mm flange has f = 205, not 215."""
    inertia = (323_046_144, 10.2e6)
    section = SteelSection(
        "I", 450, 150, 12, 18, 10368, inertia, (inertia[0] / 225, 136e3), (inertia[0] * 12 / 840_294, 3600), inertia[1]
    )
    checks = steel_checks(
        section, "Q235", Restraint("beam", (7000, 1000), 0, np.zeros(1)), moment=290.1e6, shear=154.8e3
    )
    assert (checks["bending"].steps[-1].value, checks["shear"].steps[-1].value) == approx((192.3, 33.5), rel=2e-3)
    assert checks["bending"].utilisation == approx(192.4 / 205, rel=1e-3)


def test_lateral_torsional_buckling():
    """A MIDAS Gen tutorial quoted in github.com/Dennis5882/steel-frame: HW200 in Q355 over 6 m gives 0.912."""
    inertia = (47.2e6, 6353 * 50.2**2)
    section = SteelSection("I", 200, 200, 8, 12, 6353, inertia, (472e3, 160e3), (1400, 3200), inertia[1], rolled=True)
    checks = steel_checks(
        section, "Q355", Restraint("beam", (6000, 6000), 6000, np.zeros(1), whole_span=True), moment=101.58e6
    )
    assert checks["lateral buckling"].utilisation == approx(0.912, abs=1e-3)


@pytest.mark.parametrize(
    ("curve", "expected"),
    [
        ("a", [0.981, 0.883, 0.638, 0.339]),
        ("b", [0.970, 0.807, 0.555, 0.308]),
        ("c", [0.966, 0.709, 0.463, 0.280]),
        ("d", [0.937, 0.618, 0.394, 0.248]),
    ],
)
def test_buckling_curves(curve, expected):
    assert [axial_phi(slenderness, 235, curve).value for slenderness in (20, 60, 100, 150)] == approx(
        expected, abs=1e-3
    )


def test_effective_lengths():
    cases = [(1, 1, False), (1, 1, True), (0, 10, True), (0, 0, False)]
    assert [effective_length_factor(*case).value for case in cases] == approx([0.774, 1.32, 2.03, 1.0], abs=5e-3)


def test_slender_plates_and_single_symmetry_are_not_passed():
    slender = SteelSection("I", 600, 300, 4, 8, 7136, (4.87e8, 3.6e7), (1.62e6, 2.4e5), (2200, 3200), 3.6e7)
    assert (
        steel_checks(slender, "Q235", Restraint("beam", (6000, 1000), 0, np.zeros(1)), moment=1e6)[
            "section class"
        ].status
        == "not-checked"
    )
    channel = SteelSection("channel", 200, 73, 7, 11, 2883, (1.78e7, 1.28e6), (1.78e5, 2.4e4), (1200, 1000), 1.28e6)
    assert (
        steel_checks(channel, "Q235", Restraint("column", (2000, 2000), 0, np.zeros(1)), axial=-1e5)[
            "compression"
        ].status
        == "not-checked"
    )


def test_foreign_grades():
    assert [chinese_grade(name) for name in ("Q355B", "S235JR", "S275", "A992", "X70")] == [
        "Q355",
        "Q235",
        "Q235",
        "Q345",
        None,
    ]
    assert [cube_strength(name) for name in ("C35", "C30/37", "C65", "C15")] == [35, 35, 60, None]


def test_eccentric_column():
    """Cheng and Wang, 混凝土结构, examples 5-4 and 5-5, as quoted in github.com/warmwaver/calla.

    The published bars should just resist N·ei = 396 kN × 571 mm.
    """
    thrust = np.array([396e3])
    cm, eta = columns.magnifiers(C30, 400, 300, 40, 2400, thrust, np.array([218e6]), np.array([0.92]))
    assert (cm[0], eta[0]) == approx((0.976, 1.017), abs=5e-4)
    for pulled, pushed in ((1782, 660), (1606, 942)):
        resistance = columns.moment_resistance(C30, 400, 300, Layer(pulled, 40, 20), Layer(pushed, 40, 20), thrust)
        assert resistance[0] == approx(396e3 * 571, rel=0.01)


def test_crack_widths():
    """The same book, examples 8-3 and 8-4; the second as the quoting source corrects it."""
    tie = flexure.crack_width(materials(40, "HRB400", "HRB400"), 200, 160, Layer(804.4, 39, 16), tension=142e3)
    beam = flexure.crack_width(C30, 200, 500, Layer(804.4, 41, 16), moment=64.29e6)
    assert (tie.value, beam.value) == approx((0.197, 0.188), rel=0.01)


def test_bending_by_hand():
    """x = 360 × 1256/(14.3 × 250) = 126.5, so Mu = 452 160 × (460 − 63.2)."""
    resistance = flexure.moment_resistance(C30, 250, 500, Layer(1256, 40, 20), None).value
    assert resistance == approx(179.4e6, rel=1e-3)
    assert flexure.steel_required(C30, 250, 500, 40, resistance)[0].value == approx(1256)
    assert C30.balanced == approx(0.518, abs=5e-4)


def test_a_verdict_is_never_better_than_its_worst_check():
    good, bad, open_ = rated("a", 0.5), rated("b", 1.01), unchecked("c", "no data")
    assert [verdict(checks).status for checks in ([], [good], [good, open_], [open_, bad])] == [
        "not-applicable",
        "pass",
        "not-checked",
        "fail",
    ]
    assert rated("d", float("nan")).status == "fail"
