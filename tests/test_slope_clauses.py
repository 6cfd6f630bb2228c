"""GB 50330 against published examples, trial wedges and closed forms."""

from math import cos, pi, radians, sin, tan

import numpy as np
import pytest
from pytest import approx

from ifc_loads._loads.gb50330 import clauses
from ifc_loads._loads.gb50330.clauses import Back
from ifc_loads._loads.gb50330.diagram import active
from ifc_loads._loads.gb50330.fill import Fill
from ifc_loads._loads.gb50330.wedges import wedge_thrust
from ifc_loads_checks.gb50010.circles import circle_resistance, circle_steel
from ifc_loads_checks.gb50010.materials import materials
from ifc_loads_checks.gb50330 import anchors, blocks, piles, walls
from ifc_loads_checks.gb50330.circles import Structure, bishop, critical_circle
from ifc_loads_checks.gb50330.ground import Ground, Soil
from ifc_loads_checks.gb50330.rules import Demand


def soil(unit_weight, friction, cohesion):
    return Soil("soil", unit_weight, friction, cohesion, unit_weight)


def ground(points, *properties, **more):
    return Ground(np.array(points, float), (soil(*properties),), **more)


def test_s1_acads():
    assert 0.98 < critical_circle(ground([(20, 25), (30, 25), (50, 35), (70, 35)], 20, 19.6, 3)).factor < 0.99


def test_s2_fredlund_and_krahn():
    slope = ground([(-180, 20), (-140, 20), (-60, 60), (0, 60)], 120, 20, 600)
    circle = np.array([[-120 - (80**2 - 70**2) ** 0.5, -120 + (80**2 - 30**2) ** 0.5, -120, 90, 80]])
    assert bishop(slope, circle, 100, 0, Structure())[0] == approx([2.076], abs=0.004)


def test_s3_broken_surface():
    found = blocks.blocks_over(
        ground([(0, 0), (10, 10), (30, 10)], 20, 22, 12), np.array([(0, 0), (5, 1), (11, 4), (16, 10.0)])
    )
    assert [block.weight for block in found] == approx([300, 650, 200], rel=1e-3)
    assert (factor := blocks.broken_factor(found, 0)) == approx(1.183, abs=1e-3)
    assert blocks.thrusts(found, factor, 0) == approx([85.65, 90.84, 0], abs=0.05)
    assert blocks.thrusts(found, 1.35, 0)[-1] == approx(58.83, abs=0.05)


def test_s4_worst_plane():
    factor, plane = blocks.critical_plane(ground([(-5, 0), (0, 0), (10, 10), (60, 10)], 20, 30, 10), 0)
    assert (factor, np.degrees(np.arctan2(10, plane[1, 0]))) == (approx(1.5135, abs=1e-3), approx(32.9, abs=0.5))


def test_s5_rankine_in_layers():
    layers = Ground(
        np.array([(0, 6.0), (50, 6)]),
        (soil(17.5, 30, 0), soil(18.15, 18, 10)),
        np.zeros(1),
        np.array([[np.inf, 4.4]]),
        np.array([[0, 1]]),
    )
    assert active(Fill(layers, np.array([0, 6.0]), np.zeros(2), 0, 0)).total == approx(101.3, abs=0.1)


def test_s6_confined_fill():
    factor = clauses.on_plane(Back(*np.radians([70, 30, 10])), radians(50), radians(12), 2 * 25 / (20 * 6))
    assert factor * 20 * 36 / 2 == approx(178.0, abs=0.1)


def test_s7_sliding_on_a_tilted_base():
    forces = [walls.Force(0, 480, 0, 0), walls.Force(400 * sin(radians(60)), 400 * cos(radians(60)), 0, 0)]
    assert walls.sliding_factor(forces, radians(10), 0.4).value == approx(1.309, abs=1e-3)


def test_s9_anchor():
    force = anchors.axial_force(1140, 15).value
    assert (force, anchors.ground_bond(force, 1, 0.15, 500).value) == approx((1180.2, 5.01), abs=0.02)


@pytest.mark.parametrize("seed", range(25))
def test_the_closed_forms_are_the_worst_trial_wedge(seed):
    random = np.random.default_rng(seed)
    phi, cohesion, surcharge, height = random.uniform([20, 0, 0, 3], [40, 12, 30, 10])
    alpha, beta, delta, rho = np.radians(random.uniform([70, 0, 0, 0], [100, phi - 10, phi / 2, 6]))
    back, stress, head = Back(alpha, beta, delta), 19 * height, np.array([0, height])
    kq, eta = back.surcharge_factor(surcharge, stress), 2 * cohesion / stress
    closed = clauses.active(back, radians(phi), eta, kq, rho)
    slope = ground([head, head + 1e4 * np.array([1, tan(beta)])], 19, phi, cohesion)
    tried = wedge_thrust(slope, slope.soils[0], head, np.array([height / tan(alpha), 0]), delta, rho, surcharge)
    assert closed * stress * height / 2 == approx(tried, rel=2e-3, abs=0.05)
    dips = np.linspace(max(beta, radians(phi) - rho) + 0.01, pi / 2, 500)
    assert max(clauses.on_plane(back, dip, radians(phi), eta, kq, rho) for dip in dips) == approx(closed, abs=1e-4)


def test_an_inclined_face_with_a_level_thrust_is_6_2_10():
    face, phi, eta = radians(70), radians(25), 0.1
    dip = np.arctan(cos(phi) / ((1 + 1 / tan(face) / (eta + tan(phi))) ** 0.5 - sin(phi)))
    expected = (1 / tan(dip) - 1 / tan(face)) * tan(dip - phi) - eta * cos(phi) / (sin(dip) * cos(dip - phi))
    assert clauses.active(Back(pi - face, 0, pi / 2 - face), phi, eta) == approx(expected)


def test_a_line_load_adds_its_wedge_increment():
    def thrust(**loads):
        return active(Fill(ground([(0, 6), (50, 6)], 18, 30, 0, **loads), np.array([0, 6.0]), np.zeros(2), 0, 0)).total

    assert thrust(lines=((2.0, 50.0),)) - thrust() == approx(50 / 3**0.5)
    assert thrust(strips=((1.0, 2.0, 30.0),)) - thrust() == approx(30 / 3 * 3**0.5)


def test_a_long_pile_on_even_springs_follows_hetenyi():
    depths = np.linspace(0, 30, 301)
    bent = piles.beam_on_springs(depths, 1e5, 2e4 * piles.shares(depths), np.eye(301)[0] * 100)
    beta = (2e4 / 4e5) ** 0.25
    assert (bent.movement[0], bent.moment.max()) == approx((2 * 100 * beta / 2e4, 0.3224 * 100 / beta), rel=2e-3)


def test_embedment_with_a_free_toe():
    # Sand with Ka = 1/3 and Kp = 3, dug to 6 m, with an anchor at the top: (6 + d)³/9 = 3·d²·(3 + d/3), so d = 2.405.
    depths = np.linspace(0, 20, 2001)
    found = piles.embedment(depths, [(6, 18 * (depths / 3 - 3 * np.maximum(depths - 6, 0)))], [0.0], False)
    assert (found.depth, found.forces[0]) == approx((2.405, 3 * 8.405**2 - 27 * 2.405**2), rel=3e-3)


def test_embedment_by_the_equivalent_beam():
    # The net pressure is nothing 0.75 m down. Above, 108 kN act 2.75 m and 13.5 kN 0.5 m over that point.
    depths = np.linspace(0, 20, 2001)
    found = piles.embedment(depths, [(6, 18 * (depths / 3 - 3 * np.maximum(depths - 6, 0)))], [0.0], True)
    anchor = (108 * 2.75 + 13.5 * 0.5) / 6.75
    assert (found.forces[0], found.depth) == approx((anchor, 0.75 + (6 * (121.5 - anchor) / 48) ** 0.5), rel=3e-3)


def test_water_in_a_crack():
    block = blocks.Block(1000, radians(30), 10, 20, tan(radians(30)), 0)
    expected = (200 + (866.03 - 45 * 0.5 - 150) * tan(radians(30))) / (500 + 45 * 0.86603)
    assert blocks.planar_factor(*blocks.with_crack_water([block], 3), 0) == approx(expected, rel=1e-4)


def test_a_loose_block():
    found = anchors.check_block(200, 50, 30, 20, 150, 15, Demand(2, "permanent"))
    assert found.utilisation == approx(
        2 * (153.21 - 0.57735 * 128.56 - 20) / (150 * (0.42262 + 0.57735 * 0.90631)), rel=1e-3
    )


def test_a_round_pile():
    # α = 0.25 when As = fc·A·(0.25 − 1/2π)/(0.5·fy), and then αt = 0.75.
    made_of, area = materials(30, "HRB400", "HRB400"), pi * 500**2
    steel = 14.3 * area * (0.25 - 0.5 / pi) / 180
    moment = (2 / 3 * 14.3 * area * 500 * 0.5**1.5 + 360 * steel * 440 * 2**0.5) / pi
    assert circle_resistance(made_of, 1000, 60, steel).value == approx(moment)
    assert circle_steel(made_of, 1000, 60, moment).value == approx(steel)
