"""Retaining walls and slopes from the model to the verdict. Expected values are hand calculations."""

import tomllib
from math import cos, radians, sin, tan
from pathlib import Path

import numpy as np
import pytest
import shapely
from pytest import approx

import ifc_loads
from reported import sample
from sample_models import hillside
from sample_models.builder import Builder, Export, centred, rectangle
from sample_models.hillside import along, terrain
from towers import check, named, step

SAND = {"unit_weight": 18, "friction_angle": 30, "base_friction": 0.55, "bearing_capacity": 250}
TEE = [(-0.8, 0), (2.3, 0), (2.3, 0.4), (0.3, 0.4), (0.3, 4), (0, 4), (0, 0.4), (-0.8, 0.4)]
BLOCK = rectangle(-2.4, 0, 0, 4)
ANCHOR = {"bars": "1d32", "grade": "HRB400", "hole": 130, "bond_length": 6, "bond_strength": 150}


def wall(outline=BLOCK, material="C30 混凝土", name="挡土墙"):
    model = Builder("Case")
    along(model, "IfcWall", name, outline, (0, 12), material)
    return model


def assessed(model, soil=None, site=None, **settings):
    site = {"wind_pressure": 0.4, "snow_pressure": 0, "seismic_acceleration": 0, **(site or {})}
    return ifc_loads.assess(model.file, config={"site": site, "soil": SAND | (soil or {}), **settings})


def earth(model, **settings):
    return named(assessed(model, **settings), "挡土墙").earth


def given(result, element, name, symbol):
    return next(one.inputs[symbol] for one in check(result, element, name).steps if symbol in one.inputs)


@pytest.mark.parametrize("sense", [1, -1])
def test_s8_a_gravity_wall_whose_steeper_face_is_its_back(sense):
    found = earth(wall([(sense * y, z) for y, z in [(0, 0), (2.4, 0), (2.4, 4), (1.9, 4)]], "C20 素混凝土"))
    assert (found.thrust, found.sliding_factor, found.overturning_factor) == approx((48.0, 1.595, 3.418), abs=2e-3)


def test_water_pushes_and_lifts():
    found = earth(wall(), soil={"water_level": 2.0, "saturated_weight": 20})
    thrust = (36 + 72 + 20) / 3
    assert (found.thrust, found.water_thrust) == approx((thrust, 20))
    assert found.sliding_factor == approx(0.55 * (240 - 24) / (thrust + 20))


def test_an_earthquake_follows_mononobe_and_okabe():
    result = assessed(wall(), site={"seismic_acceleration": 0.2})
    rho = radians(3)
    factor = cos(radians(27)) ** 2 / (cos(rho) ** 2 * (1 + (0.5 * np.sin(radians(27)) / cos(rho)) ** 0.5) ** 2)
    assert given(result, "挡土墙", "sliding, with earthquake", "Eat − Gt") == approx(144 * factor + 0.05 * 240)


def test_a_joint_in_rock_governs():
    soil = {"unit_weight": 25, "friction_angle": 55, "rock_class": "III", "joints": [{"dip": 60, "friction_angle": 20}]}
    assert earth(wall(), soil=soil).thrust == approx(200 / 3**0.5 * np.tan(radians(40)))


def test_terrain_gives_the_side_and_the_slope():
    model = wall()
    terrain(model, [(-5, 17, [(-42.4, 4 + 40 * np.tan(radians(15))), (-2.4, 4), (-2.3, 0.5), (30, 0.5)])])
    result = assessed(model)
    factor = 0.75 / (1 + (0.5 * np.sin(radians(15)) / cos(radians(15))) ** 0.5) ** 2  # Coulomb
    assert named(result, "挡土墙").earth.thrust == approx(144 * factor, rel=0.01)
    assert result.retaining[0].sections[0].direction == approx((0, -1))
    assert check(result, "挡土墙", "circular slip").utilisation > 0.5


def test_fill_steeper_than_its_friction_angle_is_a_finding():
    result = assessed(wall(), retaining={"slope": 35})
    assert named(result, "挡土墙").check.status == "not-checked"
    assert "no-wedge" in {finding.code for finding in result.findings}
    assert 48 < earth(wall(), retaining={"slope": 35, "slope_height": 1.5}).thrust < 144 * 0.75


def test_soil_is_never_guessed():
    result = ifc_loads.assess(wall().file, city="北京")
    assert (named(result, "挡土墙").earth, named(result, "挡土墙").check.status) == (None, "not-checked")
    assert "soil.unit_weight, soil.friction_angle" in named(result, "挡土墙").check.reason


def test_a_cantilever_wall_with_modelled_bars():
    model = wall(TEE)
    model.bars("stem", [[(x, 0.25, 0.05), (x, 0.25, 3.9)] for x in np.arange(-0.6, 12.6, 0.2)], 0.016, (0, 0, 0))
    result = assessed(model)
    weights, arms = np.array([31, 27, 129.6]), np.array([1.55, 0.95, 2.1])
    assert result.retaining[0].form == "cantilever wall"
    assert named(result, "挡土墙").earth.overturning_factor == approx(weights @ arms / 64, rel=2e-3)
    assert given(result, "挡土墙", "stem, bending", "M") == approx(1.35e6 * 3.6**3, rel=3e-3)
    assert given(result, "挡土墙", "stem, bending", "As") == approx(1005, rel=2e-3)
    eccentricity = 1.55 - (weights @ arms - 64) / weights.sum()
    edge, root = (weights.sum() / 3.1 * (1 + 6 * eccentricity / 3.1 * (1 - 2 * x / 3.1)) - 10 for x in (0, 0.8))
    assert given(result, "挡土墙", "toe, bending", "M") == approx(1.35e6 * 0.64 * (2 * edge + root) / 6, rel=5e-3)
    assert "override.wall_bars.toe" in named(result, "挡土墙").check.reason


def test_a_counterfort_wall_of_unnamed_parts():
    model = wall(rectangle(0, 0.5, 0.3, 7.5))
    model.box("IfcFooting", "base", (0, -1, 0), (12, 4.3, 0.5))
    for n, x in enumerate((1.3, 4.3, 7.3, 10.3)):
        along(model, "IfcWall", f"rib{n}", [(0.3, 0.5), (4.3, 0.5), (0.3, 7.5)], (x, x + 0.4), "C30 混凝土")
    result = assessed(model)
    assert result.retaining[0].form == "counterfort wall"
    assert [e.role for e in result.elements] == ["retaining-wall", "wall-base", *["counterfort"] * 4]
    assert named(result, "rib0").member.design_moment == approx(1.35 * 1.1 * 7**3 * 3, rel=3e-3)
    assert named(result, "挡土墙").member.design_moment == approx(1.35 * 1.1 * 42 * 2.6**2 / 10, rel=0.01)


def anchored(thickness=0.3):
    model = wall(rectangle(-thickness, 0, 0, 6))
    for row, z in enumerate((4.5, 1.5)):
        for x in (1.5, 4.5, 7.5, 10.5):
            model.member(
                "IfcMember", f"a{row}-{x}", shapely.Point(0, 0).buffer(0.016, 2), (x, 0, z), (x, 12, z - 3.215), "Q235"
            )
    return model


def test_an_anchored_wall_built_from_the_top():
    result = assessed(anchored(), retaining={"top_down": True}, override=[{"select": "IfcMember", "anchor": ANCHOR}])
    force = 1.2 * 108 / (0.875 * 6) * 3 * 3 / cos(radians(15))  # on the lower half
    assert step(named(result, "a1-4.5").calculation["member"], "Nak").value == approx(force, rel=0.01)
    assert check(result, "a1-4.5", "anchor steel").utilisation == approx(2 * force / (0.36 * 804.2), rel=0.01)
    assert check(result, "a1-4.5", "bond to the ground").utilisation == approx(
        2.4 * force / (np.pi * 0.13 * 150 * 6), rel=0.01
    )


def test_a_thin_facing_on_rock_is_bolted():
    result = assessed(anchored(0.1), {"rock_class": "III", "friction_angle": 50})
    assert (result.retaining[0].form, check(result, "挡土墙", "shotcrete").status) == ("bolted face", "fail")
    assert "override.anchor" in named(result, "a0-1.5").check.reason


@pytest.mark.parametrize("slide", [None, [(0, 0), (8, 4)]])
def test_cantilever_piles_in_rock(slide):
    model = Builder("Case")
    model.box("IfcWall", "挡板", (0, 0.5, 0), (9, 0.7, 4))
    for x in (1.5, 4.5, 7.5):
        model.member("IfcPile", f"抗滑桩{x}", centred(800, 1000), (x, 0, -4), (x, 0, 4), "C30 混凝土", (0, 1, 0))
    behind = {"towards": [0, 1]} | ({"slip_surface": {"points": slide, "friction_angle": 10}} if slide else {})
    result = assessed(model, {"k": 3e6, "lateral_capacity": 3000}, retaining=behind)
    dip = np.arctan(0.5)
    shear = 3 * (288 * (np.sin(dip) - cos(dip) * np.tan(radians(10)) / 1.3) * cos(dip) if slide else 48)
    # Hetényi's long beam, with EI = 1.7e6 kN·m² on a working width of 1.8 m.
    beta, x = (3e6 * 1.8 / (4 * 1.7e6)) ** 0.25, np.linspace(0, 2, 100)
    moments = np.exp(-x) * shear * ((2 if slide else 4 / 3) * (np.cos(x) + np.sin(x)) + np.sin(x) / beta)
    assert result.retaining[0].form == "pile-and-plank wall"
    assert named(result, "抗滑桩4.5").member.design_moment == approx(1.35 * moments.max(), rel=0.01)


def test_a_wall_round_a_corner_is_cut_in_both_legs():
    model = Builder("Case")
    model.slab("IfcWall", "挡土墙", [(0, 0), (20, 0), (20, 2.4), (2.4, 2.4), (2.4, 20), (0, 20)], 0, 4)
    assert earth(model, retaining={"towards": [1, 1]}).overturning_factor == approx(240 * 1.2 / 64, rel=1e-3)


def test_a_basement_wall_takes_earth_at_rest_whatever_its_name():
    model = Builder("Case", storeys=(("B1", -4), ("1F", 0)))
    plan = rectangle(0, 0, 10, 8)
    model.slab("IfcSlab", "base", plan, -4.3, -4)
    model.walls("挡土墙", plan, -4, 3)
    model.box("IfcWall", "inner", (5, 0.2, -4), (5.2, 7.8, 3))
    model.slab("IfcSlab", "roof", plan, 3, 3.2)
    result = assessed(model, {"water_level": -2}, retaining={"surcharge": 10})
    found = named(result, "挡土墙0").earth
    assert (found.thrust, found.water_thrust, found.pressure_max) == approx((0.5 * (144 - 20 + 40), 20, 51))
    assert (named(result, "inner").earth, result.retaining) == (None, ())


def test_a_slope_is_found_in_the_terrain():
    model = Builder("Case")
    terrain(model, [(0, 30, [(0, 25), (30, 25), (50, 35), (80, 35)])])
    result = assessed(
        model, {"unit_weight": 20, "friction_angle": 19.6, "cohesion": 3}, design={"structure": "retaining"}
    )
    assert result.retaining[0].sections[0].slips[0].factor == approx(0.985, abs=0.005)  # ACADS
    assert (named(result, "地形").role, named(result, "地形").check.status) == ("slope", "fail")


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"retaining": {"fill_level": 9}}, "must lie between"),
        ({"retaining": {"towards": [1, 0]}}, "runs along"),
        ({"slopes": [{"start": [0, 0], "end": [0, 9]}]}, "crosses no terrain"),
        ({"override": [{"select": "IfcMember", "anchor": ANCHOR | {"bond_length": 20}}]}, "is longer than"),
        ({"override": [{"select": "IfcWall", "wall_bars": {"stem": "d20@100", "cover": 150}}]}, "leaves no room"),
    ],
)
def test_impossible_data(settings, words):
    with pytest.raises(ifc_loads.InputError, match=words):
        assessed(anchored(0.15), **settings)


def test_the_sample_site():
    result = sample("hillside").result
    assert [one.form for one in result.retaining] == ["gravity wall", "cantilever wall", "anchored wall", "slope"]
    assert {e.check.status for e in result.elements if e.check and e.building is None} == {"pass"}
    steps = result.retaining[0].sections[0].steps
    assert step(steps, "E").formula == "(E0 + Ea)/2"
    assert sum(force for _, force in result.retaining[0].sections[0].loads) > 6 * 0.2 * 25  # over the roof's own weight


def test_the_sample_turned_and_meshed_gives_the_same():
    config = tomllib.loads(Path(hillside.__file__).with_suffix(".toml").read_text(encoding="utf-8")) | {"slopes": []}
    turned = ifc_loads.assess(
        hillside.build(Export(unit="mm", turn=130, shift=(5e5, 3e6, 0), mesh_seed=1)).file, config=config
    )
    for name in ("重力式挡土墙", "悬臂式挡土墙", "桩1", "锚杆2"):
        assert named(turned, name).check.utilisation == approx(
            named(sample("hillside").result, name).check.utilisation, rel=0.01
        )


def stem_bars(model, name, places, levels=(0.05, 3.9), diameter=0.016):
    model.bars(name, [[(x, 0.25, z) for z in levels] for x in places], diameter, (0, 0, 0))


def test_the_part_of_a_wall_with_fewer_bars_governs():
    model = wall(TEE)
    stem_bars(model, "close", np.arange(0.05, 6, 0.1))
    stem_bars(model, "wide", np.arange(6.1, 12, 0.2))
    assert given(assessed(model), "挡土墙", "stem, bending", "As") == approx(1005, rel=2e-3)


def test_starter_bars_that_lap_with_those_of_the_stem_do_not_double_them():
    model = wall(TEE)
    stem_bars(model, "starters", np.arange(0.1, 12, 0.2), (0.05, 1.1))
    stem_bars(model, "stem", np.arange(0.116, 12, 0.2), (0.41, 3.9))
    result = assessed(model)
    assert given(result, "挡土墙", "stem, bending", "As") == approx(1005, rel=2e-3)
    assert given(result, "挡土墙", "stem, bending", "M") == approx(1.35e6 * 3.6**3, rel=3e-3)


def test_a_stem_drawn_down_through_its_base_is_weighed_once():
    model = wall(rectangle(0, 0, 0.3, 4))
    model.box("IfcFooting", "base", (0, -0.8, 0), (12, 2.3, 0.4))
    assert earth(model).sliding_factor == approx(0.55 * (31 + 27 + 129.6) / 48, rel=2e-3)


@pytest.mark.parametrize(
    ("dip", "friction", "used"),
    [(80, 20, 20), (70, 15, 15), (50, 10, 10), (80, 45, 30)],
    ids=["confining", "smooth", "flat and smooth", "rougher than the fill"],
)
def test_the_fill_before_a_rock_face_slides_on_it(dip, friction, used):
    found = earth(wall(), retaining={"rock_face": {"dip": dip, "friction_angle": friction}})
    assert found.thrust == approx(18 * 4**2 / 2 / tan(radians(dip)) * tan(radians(dip - used)))


def test_a_rock_face_at_the_heel_does_not_relieve_the_stem():
    result = assessed(wall(TEE), retaining={"rock_face": {"dip": 85, "friction_angle": 25}})
    assert named(result, "挡土墙").earth.thrust == approx(144 / tan(radians(85)) * tan(radians(60)))
    assert given(result, "挡土墙", "stem, bending", "M") == approx(1.35e6 * 3.6**3, rel=3e-3)


def test_bolts_hold_a_loose_block():
    block = {"weight": 400, "area": 5, "dip": 50, "friction_angle": 25, "cohesion": 10, "bolts": 4}
    override = [{"select": "IfcWall", "loose_block": block}, {"select": "IfcMember", "anchor": ANCHOR}]
    result = assessed(anchored(0.1), {"rock_class": "III", "friction_angle": 50}, override=override)
    even = 18 * 6**2 / 2 * tan(radians(20)) ** 2 / (0.9 * 6)
    pull, f = 4 * even * (3 - 0.6) * 3 / cos(radians(15)), tan(radians(25))  # of the upper row, under the ramp
    loose = 2.0 * (400 * (sin(radians(50)) - f * cos(radians(50))) - 50)
    held = pull * (cos(radians(65)) + f * sin(radians(65)))
    assert check(result, "挡土墙", "loose block").utilisation == approx(loose / held, rel=0.01)
    assert check(assessed(wall(), override=override[:1]), "挡土墙", "loose block").status == "not-checked"


@pytest.mark.parametrize("points", [[(30, 0), (42, 6)], [(30, 0), (34, 2), (42, 6)]], ids=["plane", "in two blocks"])
def test_water_in_a_crack_pushes_and_lifts_a_slope(points):
    model = Builder("Case")
    terrain(model, [(0, 20, [(0, 0), (30, 0), (35, 10), (80, 10)])])
    surface = {"points": points, "friction_angle": 30, "cohesion": 20, "crack_water": 3}
    result = assessed(model, {"unit_weight": 20}, slopes=[{"start": [10, 0], "end": [10, 80], "slip_surface": surface}])
    weight, dip, length = 20 * 59, np.arctan(0.5), np.hypot(12, 6)
    holding = (weight * cos(dip) - 45 * sin(dip) - 15 * length) * tan(radians(30)) + 20 * length
    factor = step(check(result, "地形", "slip on the given surface").steps, "Fs").value
    assert factor == approx(holding / (weight * sin(dip) + 45 * cos(dip)), rel=5e-3)


@pytest.mark.parametrize(("toe", "depth"), [("fixed", 0.75 + 3.040), ("free", 2.350)])
def test_the_embedment_of_an_anchored_wall(toe, depth):
    """1.2 × 108 kN/m act above the ground, and 36 − 48·y kPa under it, which is nothing at y = 0.75 m.

    Fixed: the anchor takes 363.15/5.25 = 69.17 and leaves 73.93 kN/m, which 48·t³/6 balances at t = 3.040 m.
    Free: about the anchor, 324 + 162·h − 90·h² − 16·h³ = 0.
    """
    model = wall(rectangle(-0.6, -6, 0, 6))
    for x in (1.5, 4.5, 7.5, 10.5):
        model.member("IfcMember", f"a{x}", shapely.Point(0, 0).buffer(0.016, 2), (x, 0, 4.5), (x, 12, 1.285), "Q235")
    result = assessed(
        model,
        {"m": 8000},
        retaining={"front_level": 0, "embedment": toe},
        override=[{"select": "IfcMember", "anchor": ANCHOR}],
    )
    found = next(one for one in named(result, "挡土墙").check.checks if one.name == "embedment")
    assert found.utilisation == approx(1.4 * depth / 6, rel=0.01)
    assert step(named(result, "a4.5").calculation["member"], "Nak").value > 0.99 * 69.17 * 3 / cos(radians(15))


def test_a_terrain_that_ends_at_the_heel_does_not_spare_the_wall_its_slip_circle():
    def circle(behind):
        model = wall(TEE)
        terrain(model, [(-5, 17, [(-30, 0.6), (0, 0.6), (0.3, 4), (behind, 4)])])
        return check(assessed(model, {"friction_angle": 18}), "挡土墙", "circular slip").utilisation

    assert circle(2.0) == approx(circle(30), rel=0.02)


def test_the_slip_circle_does_not_count_on_anchors_that_are_not_described():
    result = assessed(anchored(), retaining={"front_level": 0.3})
    assert "override.anchor," in named(result, "挡土墙").check.reason
