"""Towers from the model to the verdict. Expected values are hand calculations."""

from collections import Counter
from itertools import product
from math import cos, pi, radians, sin, sqrt, tan
from pathlib import Path

import pytest
from pytest import approx

import ifc_loads
from reported import sample
from sample_models import lattice_tower
from sample_models.builder import Export
from towers import SITE, SOIL, assessed, check, lattice, named, pole, rod, step


@pytest.fixture(scope="module")
def square():
    return assessed(lattice(), {"ice_thickness_mm": 10})


def test_periods_and_earthquake_of_a_uniform_cantilever():
    tower = assessed(pole(), {"seismic_acceleration": 0.2, "ground_class": "II", "seismic_group": 1}).towers[0]
    area, inertia = pi * (0.3**2 - 0.29**2), pi * (0.3**4 - 0.29**4) / 4
    periods = [
        2 * pi * 20**2 / root**2 * sqrt(78.5 / 9.81 * area / (206e6 * inertia)) for root in (1.8751, 4.6941, 7.8548)
    ]
    assert [mode.period for mode in tower.modes[:3]] == approx(periods, rel=0.01)
    assert [mode.mass_share for mode in tower.modes[:2]] == approx([0.613, 0.188], abs=0.005)
    alphas = 0.16 * 1.519 * (0.35 / periods[0]) ** 0.9727, 0.16 * 1.519, 0.16 * (0.45 + 10.69 * periods[2])
    shear = 78.5 * area * 20 * sqrt(sum((a * m) ** 2 for a, m in zip(alphas, (0.613, 0.188, 0.065), strict=True)))
    assert abs(tower.feet[0].cases["earthquake 0°"][0]) + abs(tower.feet[0].cases["earthquake 0°"][1]) == approx(
        shear, rel=0.02
    )


def test_the_vibration_factor_of_a_pole():
    tower = assessed(pole(), tower={"dampers": True}).towers[0]
    x = 30 / tower.modes[0].period / sqrt(0.5)
    resonance = pi / 0.06 * x**2 / (1 + x**2) ** (4 / 3)
    background = 0.910 * 20**0.218 * 0.8656 * 0.9828 / 1.225  # ρz of 20 m; φ1 and μz at 19.75 m
    assert tower.bands[-1].vibration_factor == approx(1 + 5 * 0.14 * background * sqrt(1 + resonance), rel=0.005)


def test_a_pole_that_resonates_in_light_wind_needs_dampers():
    assert named(assessed(pole()), "shaft").check.reason == "light-wind resonance: the limit is not met."


def test_solidity_and_wind_of_a_panel(square):
    band = square.towers[0].bands[1]
    # Legs, half of two rings, and the diagonal between them.
    net = 2 * 0.08 * 2.5 + 0.05 * 1.92 + 0.08 * sqrt(1.92**2 + 2.4**2)
    assert (band.area, band.solidity) == approx((net, net / (2.08 * 2.5)), rel=0.01)
    assert band.force == approx(1.2 * (2.6 - 2 * (band.solidity - 0.1)) * 0.5 * band.area)
    assert band.diagonal_force == approx(1.2 * (3.1 - 2 * (band.solidity - 0.1)) * 0.5 * band.area)
    assert band.iced_force > 1.1 * band.force


def test_the_reactions_balance_the_wind_and_the_weights(square):
    tower = square.towers[0]
    forces = [sum(foot.cases["wind 45°"][axis] for foot in tower.feet) for axis in (0, 1)]
    assert sqrt(forces[0] ** 2 + forces[1] ** 2) == approx(sum(band.diagonal_force for band in tower.bands), rel=1e-3)
    moment = sum(band.diagonal_force * (band.bottom + band.top) / 2 for band in tower.bands)
    assert max(foot.cases["wind 45°"][2] for foot in tower.feet) == approx(moment / sqrt(8), rel=0.02)
    assert [(row.case, row.stranded, row.supported) for row in square.balance] == [
        (row.case, 0, approx(row.applied)) for row in square.balance
    ]


def test_ice_on_a_square_bar(square):
    assert named(square, "ring2-0").ice.line_load == approx(0.6 * 10 * 9e-3 * 0.2)


def test_the_floor_of_the_wind_pressure_and_the_older_profile():
    result = assessed(pole(), {"wind_pressure": 0.2, "terrain": "C"}, tower={"profile": 2006})
    assert result.basis.wind_pressure.value == 0.35
    assert result.towers[0].bands[0].height_factor == approx(0.616 * 1.5**0.44)


@pytest.mark.parametrize(("options", "legs"), [({"legs": 3}, 3), ({"bracing": "k"}, 4)])
def test_other_lattices(options, legs):
    result = assessed(lattice(**options, panels=2))
    assert Counter(e.role for e in result.elements)["leg"] == legs == len(result.towers[0].feet)
    assert {e.check.status for e in result.elements} == {"pass"}


def test_legs_without_diagonals_fail_in_bending():
    result = assessed(lattice(bracing="none", leg=0.05, rise=2.0), {"wind_pressure": 1.5})
    assert check(result, "leg0", "strength").status == "fail"


def test_a_lattice_that_lacks_a_leg_is_not_taken_for_a_pole():
    result = assessed(lattice(legs=3, panels=2), override=[{"select": "IfcMember, Name=leg0", "exclude": True}])
    assert not result.towers
    assert not any(element.check for element in result.elements)


def test_without_ice_nothing_passes():
    site = {key: value for key, value in SITE.items() if key != "ice_thickness_mm"}
    result = ifc_loads.assess(pole().file, config={"site": site, "tower": {"dampers": True}})
    assert named(result, "shaft").check.status == "not-checked"
    assert "site.ice_thickness_mm" in named(result, "shaft").check.reason


def test_a_guyed_mast_has_loads_and_no_verdict():
    model = pole(diameter=0.3)
    for n, foot in enumerate([(12, 0, 0), (-6, 10, 0), (-6, -10, 0)]):
        rod(model, f"guy{n}", foot, (0, 0, 18), 0.012)
    result = assessed(model, {"ice_thickness_mm": 10})
    assert [(e.role, e.check.status, bool(e.ice and e.tower)) for e in result.elements] == [
        (role, "not-checked", True) for role in ("shaft", "guy", "guy", "guy")
    ]
    assert "guyed mast" in named(result, "shaft").check.reason


def test_a_footing_under_a_pole():
    model = pole()
    model.box("IfcFooting", "pad", (-1.5, -1.5, -1), (1.5, 1.5, 0))
    result = assessed(model, soil=SOIL, tower={"tilt": 0.0})
    cases = result.towers[0].feet[0].cases
    push, moment = (max(map(abs, cases["wind 0°"][n : n + 2])) for n in (0, 3))
    thrust = cases["dead"][2] + 9 * 25
    peak = step(check(result, "pad", "bearing pressure").steps, "pk,max").value
    assert peak == approx(thrust / 9 + sqrt(2) * (moment + push) / 4.5, rel=0.02)  # on the diagonal
    assert check(result, "pad", "sliding").steps[0].value == approx(0.4 * 0.9 * thrust / push, rel=1e-3)
    assert "soil.bearing_capacity" in named(assessed(model), "pad").check.reason


def test_occupied_towers_are_checked_for_acceleration():
    result = assessed(pole(), tower={"occupied_height": 20})
    found, sway = check(result, "shaft", "acceleration").steps[0], check(result, "shaft", "sway").steps[0]
    assert found.value == approx(found.inputs["Af"] * (2 * pi / result.towers[0].modes[0].period) ** 2, rel=1e-4)
    assert 0.4 * 0.4 < found.inputs["Af"] / (1e3 * sway.value) < 0.4 * 0.65  # the gusts' share of the wind


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"tower": {"equipment": [{"height": 60, "area": 1, "weight": 1}]}}, "is at 60 m, but the tower is 20.0 m"),
        (
            {
                "override": [
                    {
                        "select": "IfcColumn",
                        "flange": {"count": 8, "size": 20, "grade": 8.8, "circle": 600, "thickness": 20},
                    }
                ]
            },
            "does not clear 'shaft'",
        ),
        ({"site": {"seismic_acceleration": 7}}, "is in g"),
    ],
)
def test_impossible_data(settings, words):
    with pytest.raises(ifc_loads.InputError, match=words):
        assessed(pole(sides=20), **settings)


@pytest.mark.parametrize(
    ("name", "statuses"),
    [
        ("lattice_tower", {"leg": "pass", "brace": "pass", "foundation": "pass"}),
        ("steel_pole", {"shaft": "pass", "foundation": "pass"}),
        ("chimney", {"shaft": "not-checked", "foundation": "pass"}),
    ],
)
def test_the_samples_are_found_without_a_setting_and_reach_verdicts(name, statuses):
    result = sample(name).result
    assert {(e.role, e.check.status) for e in result.elements if e.check} == set(statuses.items())
    assert not result.buildings


def test_the_chimney_resonates_strongly():
    tower = sample("chimney").result.towers[0]
    speed = (9 - 4 * 2 / 3) / (0.2 * tower.modes[0].period)
    assert step(tower.steps, "wLk").value == approx(1.56 * speed**2 / (12800 * 0.05), rel=0.005)
    assert tower.modes[0].period == approx(1.84, rel=0.15)  # GB 50009 Appendix F


def test_a_lattice_of_plain_meshes_turned_and_in_millimetres_gives_the_same():
    config = Path(lattice_tower.__file__).with_suffix(".toml")
    meshed = ifc_loads.assess(lattice_tower.build(Export(unit="mm", turn=31, mesh_seed=3)).file, config=config)
    plain = sample("lattice_tower").result
    assert [e.role for e in meshed.elements] == [e.role for e in plain.elements]
    assert [e.check.utilisation for e in meshed.elements if e.check] == approx(
        [e.check.utilisation for e in plain.elements if e.check], rel=2e-3
    )
    assert [b.force for b in meshed.towers[0].bands] == approx([b.force for b in plain.towers[0].bands], rel=1e-3)


def concrete_shaft():
    """20 m high and 3 m across, with a wall of 250 mm."""
    return pole(diameter=3.0, wall=0.25, material="C30 混凝土", sides=32)


def ring_of_bars(model, name, radius, count, diameter, levels=(0.03, 19.97), share=1.0):
    turns = [2 * pi * share * n / count for n in range(count)]
    model.bars(name, [[(radius * cos(a), radius * sin(a), z) for z in levels] for a in turns], diameter, (0, 0, 0))


def test_the_modelled_bars_of_a_shaft_give_its_strength():
    model = concrete_shaft()
    ring_of_bars(model, "outer", 1.45, 48, 0.020)
    ring_of_bars(model, "inner", 1.30, 32, 0.016)
    ring_of_bars(model, "of the flue, inside it", 0.8, 12, 0.032)
    result = assessed(model)
    found, steel = step(check(result, "shaft", "ring section").steps, "Mu"), 48 * 314.16 + 32 * 201.06
    concrete, bars = 14.3 * pi * 2750 * 250, 360 * steel
    alpha = (found.inputs["N"] + bars) / (concrete + 2.5 * bars)
    assert found.inputs["As"] == approx(steel, rel=1e-3)
    assert found.inputs["N"] == approx(1.3 * 25e3 * pi * 2.75 * 0.25 * 19.75, rel=0.01)  # half a length is on the foot
    assert found.value == approx(
        1375 / pi * ((concrete + bars) * sin(pi * alpha) + bars * sin(1.5 * pi * alpha)), rel=2e-3
    )
    assert check(result, "shaft", "inner bars").steps[0].value == approx(3200 * 201.06 / (pi * 2750 * 250), rel=2e-3)
    assert named(result, "shaft").check.status == "not-checked"  # for its cracks


def test_bars_on_one_side_of_a_shaft_are_not_spread_round_it():
    model = concrete_shaft()
    ring_of_bars(model, "outer", 1.45, 48, 0.025, share=0.5)
    assert check(assessed(model), "shaft", "least steel").status == "fail"


@pytest.mark.parametrize("material", ["C30 混凝土", "Q235"])
def test_a_shaft_with_a_door_has_no_verdict_and_stays_round(material):
    model = pole(diameter=3.0, wall=0.25 if material != "Q235" else 0.03, material=material, sides=24)
    model.opening(model.file.by_type("IfcColumn")[0], (1.0, -0.8, 1.0), (2.0, 0.8, 3.2))
    result = assessed(model, tower={"dampers": True})
    assert (named(result, "shaft").check.status, check(result, "shaft", "opening").status) == ("not-checked",) * 2
    assert [band.shape_factor for band in result.towers[0].bands] == approx([0.5] * len(result.towers[0].bands))


@pytest.mark.parametrize(("sides", "factor"), [(8, 1.3), (12, 0.9)])
def test_a_polygonal_pole_has_its_own_section_and_wind(sides, factor):
    result, turn = assessed(pole(sides=sides), tower={"dampers": True}), 2 * pi / sides
    inputs = step(check(result, "shaft", "strength").steps, "σ").inputs
    assert inputs["A"] == approx(sides / 2 * sin(turn) * (300**2 - 290**2), rel=3e-3)
    assert inputs["W"] == approx(sides / 24 * sin(turn) * (2 + cos(turn)) * (300**4 - 290**4) / 300, rel=3e-3)
    assert (result.towers[0].bands[-1].shape_factor, named(result, "shaft").check.status) == (approx(factor), "pass")


def test_thin_polygonal_poles_buckle_locally():
    assert check(assessed(pole(wall=0.003, sides=12)), "shaft", "local buckling").status == "not-checked"  # b/t = 54
    found = check(assessed(pole(wall=0.0035, sides=16)), "shaft", "local buckling").steps[0]  # b/t = 34
    assert found.inputs["fc"] == approx(0.75 * 215 + 6025 / (600 / (3.5 * cos(pi / 16))), rel=3e-3)


def test_the_vibration_factor_of_2006():
    tower = assessed(pole(), tower={"profile": 2006, "epsilon_2": [[0, 0], [0.5, 0.4], [1, 1]]}).towers[0]
    x = 30 / sqrt(0.5 * tower.modes[0].period ** 2)
    dynamic = sqrt(1 + pi / 0.06 * x**2 / (1 + x**2) ** (4 / 3))
    assert tower.bands[-1].vibration_factor == approx(1 + dynamic * 0.63 * 0.985, rel=1e-3)  # at 19.75 m
    assert tower.bands[-1].height_factor == approx(1.975**0.32, rel=1e-3)
    assert tower.bands[0].vibration_factor == approx(1.2)


def pulled_pad(side, **soil):
    """Its top is 1.2 m down, and the next is 2 m away."""
    model = lattice(panels=2)
    for n, (x, y) in enumerate(product((-1, 1), repeat=2)):
        model.box("IfcFooting", f"pad{n}", (x - side / 2, y - side / 2, -1.5), (x + side / 2, y + side / 2, -1.2))
        model.box("IfcFooting", f"stub{n}", (x - 0.2, y - 0.2, -1.2), (x + 0.2, y + 0.2, 0))
    return check(assessed(model, {"wind_pressure": 3.0, "ground_level": 0}, soil=SOIL | soil), "pad0", "pull-out")


def test_uplift_by_the_shear_method():
    found = pulled_pad(0.8, cohesion=20, uplift_factors=[4.0, 0.6])
    soil, held = found.steps
    assert soil.value == approx(0.4 * 4.0 * 20 * 1.2**2 + 0.8 * 0.6 * 17 * 1.2**3)
    assert 0.8 * 0.75 <= held.inputs["k"] <= 0.8
    resistance = held.inputs["k"] * soil.value / 2.0 + 25 * (0.8**2 * 0.3 + 0.4**2 * 1.2) / 1.4
    assert found.utilisation == approx(held.inputs["F"] / resistance, rel=1e-4)


def test_pads_that_stand_close_share_their_soil():
    spread = 1.2 * tan(radians(25))
    cone = 1.2 * (1.4**2 + 2 * 1.4 * spread + 4 / 3 * spread**2)
    wedge = (spread - 0.3) ** 2 / tan(radians(25)) / 2 * (1.4 + 2 * spread)
    assert pulled_pad(1.4).steps[0].value == approx(17 * (cone - 0.4**2 * 1.2 - wedge), rel=1e-4)


def test_sway_is_checked_where_bracing_rises_above_the_legs():
    model = lattice(panels=2)
    for n, (x, y) in enumerate(product((-1, 1), repeat=2)):
        rod(model, f"cap{n}", (x, y, 5), (0, 0, 6.2), 0.05)
    assert check(assessed(model), "leg0", "sway").status == "pass"
