"""The checks of a bridge, each reached from a model."""

import tomllib
from math import exp, pi
from pathlib import Path

import pytest
from pytest import approx

from ifc_loads import InputError
from reported import sample
from sample_models import box_girder_bridge
from shapes import Loaded, check_of
from spans import beam_and_slab, crossing, planks, slab, spine, step_of

BOX = tomllib.loads(Path(box_girder_bridge.__file__).with_suffix(".toml").read_text(encoding="utf-8"))
WEIGHT = 25 * box_girder_bridge.section().area + 24 * 0.65 + 2 * 25 * 0.328  # kN/m, with asphalt and barriers
BARS = {"bottom": "12d32", "top": "2d20", "side": "8d12", "stirrups": "d12@100", "grade": "HRB400"}
DRAPED = {"profile": [[0.1, 0.9], [10.2, 0.2], [20.3, 0.9]], "count": 4, "strands": 12, "duct": "plastic"}


def named(name):
    return {element.name: element for element in sample(name).result.elements}


def checks(element):
    return {check.name: check for check in element.check.checks}


def on(select, **keys):
    return {"select": select, **keys}


@pytest.mark.parametrize(
    ("bridge", "name", "expected"),
    [
        ("t_girder_bridge", "T梁1-1", {"sagging", "shear", "cracks", "deflection", "precamber",
         "deck slab, punching", "cover"}),
        ("t_girder_bridge", "横隔梁1-11", {"sagging", "hogging", "shear"}),
        ("t_girder_bridge", "支座1-1a", {"bearing area", "bearing shear", "bearing slip", "bearing rotation",
         "bearing uplift"}),
        ("t_girder_bridge", "盖梁1", {"sagging", "hogging", "shear", "cantilever tie", "local bearing"}),
        ("t_girder_bridge", "墩柱1左", {"compression", "eccentric compression"}),
        ("t_girder_bridge", "承台1左", {"tie", "strut", "punching", "pile punching"}),
        ("box_girder_bridge", "箱梁", {"hogging", "torsion", "crack resistance", "principal tension",
         "tendon stress", "overturning",
                                     "compression at transfer", "anchor bearing", "bursting", "diaphragm"}),
        ("box_girder_bridge", "独柱墩1", {"eccentric compression", "pier head tie", "local bearing"}),
    ],
)  # fmt: skip
def test_the_samples_run_through_to_verdicts(bridge, name, expected):
    element = named(bridge)[name]
    assert (element.check.status, expected - set(checks(element))) == ("pass", set())


def test_modelled_bars_give_the_strength_by_hand():
    strength = step_of(checks(named("t_girder_bridge")["T梁1-3"])["sagging"].steps, "Mu")
    pull = 330 * 12 * pi * 14**2
    assert strength.value == approx(pull * (1300 - 118 - pull / (18.4 * 1700) / 2), rel=1e-3)


def test_what_is_not_analysed_does_not_pass():
    elements = named("t_girder_bridge")
    assert [elements[name].check.status for name in ("桥台0", "桩1左-0")] == ["not-checked"] * 2


def test_single_bearings_let_the_box_overturn():
    girder = Loaded(box_girder_bridge.build(single_bearings=True), **BOX)["箱梁"]
    # Two end bearings hold it, 3 m from their neighbours. Each has about half of 0.4·w·l, less the secondary part.
    assert check_of(girder, "overturning").steps[0].inputs["Sbk"] == approx(3 * 2 * 0.2 * 25 * WEIGHT * 1e6, rel=0.15)
    assert check_of(girder, "overturning").status == "fail"


def test_without_bars_the_steel_required_is_given_and_it_suffices():
    bare = crossing(spine((20,)))["girder"]
    needed = check_of(bare, "sagging").steps[-1]
    assert (bare.check.status, needed.symbol) == ("not-checked", "As")
    assert check_of(bare, "shear section limit").status == "pass"
    bars = {**BARS, "bottom": f"{int(needed.value / (pi * 16**2)) + 1}d32", "bottom_inset": 120}
    assert (
        0.95
        < check_of(crossing(spine((20,)), override=[on("IfcBeam", bars=bars)])["girder"], "sagging").utilisation
        <= 1
    )


def test_a_section_that_no_bars_could_save_fails_without_them():
    assert check_of(crossing(beam_and_slab(32, depth=0.6))["G0"], "shear section limit").status == "fail"


def test_a_missing_grade_gives_figures_but_no_verdict():
    girder = crossing(spine((20,)), override=[on("IfcBeam", bars={**BARS, "grade": None})])["girder"]
    assert (girder.check.status, girder.check.utilisation > 1) == ("not-checked", True)


def test_a_composite_girder_is_checked_in_both_stages():
    girder = crossing(beam_and_slab(), override=[on("IfcBeam", bars=BARS)])["G1"]
    assert {"precast girder", "interface shear", "bar stress", "cracks"} <= set(checks(girder))
    first = step_of(check_of(girder, "precast girder").steps, "M1d")
    assert first.inputs["M1Gk"] == approx(25 * (0.4 * 1.3 + 2.2 * 0.2) * 50, rel=0.01)


def test_the_deck_slab_takes_the_wheels_by_hand():
    """Span 2.0 m, no surfacing: a = 4/3 m at the middle, where one 70 kN wheel stands on 0.6 m."""
    bars = {"bottom": "d14@100", "top": "d14@100", "grade": "HRB400"}
    deck = crossing(beam_and_slab(), {"carriageway_width": 7.5}, override=[on("IfcSlab", bars=bars)])["deck"]
    moment = step_of(check_of(deck, "sagging").steps, "Md")
    assert moment.inputs["G"] == approx(0.5 * 5 * 2**2 / 8, rel=0.01)
    assert moment.inputs["Q"] == approx(0.5 * 70 / (4 / 3) * (2 / 4 - 0.6 / 8), rel=0.01)
    assert check_of(deck, "punching").utilisation < 1


def test_losses_by_hand():
    """A parabola with a sag of 0.7 m over 20.2 m turns by 4·f/l up to its middle."""
    girder = crossing(spine((20,)), override=[on("IfcBeam", tendons=[DRAPED], bars=BARS)])["girder"]
    losses = {step.symbol: step.value for step in girder.calculation["member"]}
    assert losses["σl1"] == approx(1395 * (1 - exp(-(0.2 * 4 * 0.7 / 20.2 + 0.0015 * 10.1))), rel=0.02)
    rate = 1395 * (1 - exp(-(0.2 * 8 * 0.7 / 20.2 + 0.0015 * 20.2))) / 20200
    assert losses["σl2"] == approx(2 * rate * ((6 * 195000 / rate) ** 0.5 - 10100), rel=0.03)
    force, offset = 48 * 139 * (1395 - losses["σl1"] - losses["σl2"]), 897.7 - 200
    assert losses["σl4"] == approx(3 / 8 * 195000 / 30600 * force * (1 / 2.75e6 + offset**2 / 5.910e11), rel=0.01)
    first = 1395 - losses["σl1"] - losses["σl2"] - losses["σl4"]
    assert losses["σl5"] == approx(0.3 * (0.52 * first / 1860 - 0.26) * first, rel=1e-3)
    assert losses["σpe"] == approx(first - losses["σl5"] - losses["σl6"])
    assert 80 < losses["σl6"] < 160
    assert "override.anchorage" in girder.check.reason


def test_a_straight_tendon_gives_the_secondary_moment_by_hand():
    """Over the middle support of two equal spans, 1.5·P·e sagging."""
    straight = {**DRAPED, "profile": [[0.1, 0.5], [40.3, 0.5]], "method": "pre", "slip": 0}
    plain, stressed = (crossing(spine((20, 20)), override=own) for own in ([], [on("IfcBeam", tendons=[straight])]))
    before, after = (one.result.bridges[0].units[0].girders[0].moment.dead[23] for one in (plain, stressed))
    stress = step_of(stressed["girder"].calculation["member"], "σpe").value
    assert after - before == approx(1.5 * 48 * 139 * stress * 0.3977e-3, rel=0.04)


@pytest.mark.parametrize(
    ("kind", "count", "status", "name"),
    [("full", 3, "fail", "crack resistance"), ("A", 4, "pass", "decompression"), ("B", 2, "pass", "cracks")],
)
def test_classes_of_prestress(kind, count, status, name):
    override = [on("IfcBeam", tendons=[{**DRAPED, "count": count}], bars={**BARS, "bottom": "24d28"})]
    assert (
        check_of(crossing(spine((20,)), {"prestress_class": kind}, override=override)["girder"], name).status == status
    )


def test_pretensioned_planks_and_a_solid_slab_need_no_stirrups_or_anchors():
    strands = {"profile": [[0, 0.05], [13, 0.05]], "count": 9, "strands": 1, "method": "pre"}
    plank = crossing(planks(), override=[on("IfcBeam", tendons=[strands])])["P4"]
    assert {"crack resistance", "tension at transfer"} <= set(checks(plank))
    assert "anchorage" not in checks(plank)
    solid = crossing(slab(), override=[on("IfcSlab", bars={"bottom": "d28@100", "top": "d12@200", "grade": "HRB400"})])[
        "slab"
    ]
    assert step_of(check_of(solid, "shear").steps, "Vc").inputs["k"] == 0.625


def test_advice_changes_no_status_and_a_mandatory_limit_does():
    girder = named("t_girder_bridge")["T梁1-1"]
    assert girder.check.advice
    wide = crossing(
        spine((20,)), override=[on("IfcBeam", bars={**BARS, "bottom": "44d32", "stirrups": "d16@450", "legs": 8})]
    )["girder"]
    assert "stirrup spacing: the limit is not met." in wide.check.reason
    assert "advised span" in {one.name for one in wide.check.advice if one.status == "fail"}
    assert "advised span" not in wide.check.reason


def test_a_footing_and_a_pile_in_tension():
    model = spine((20, 20))
    wall = next(wall for wall in model.file.by_type("IfcWall") if wall.Name == "wall1")
    model.box("IfcFooting", "footing", (17, -3, -1), (23, 3, 0))
    pads = on("IfcBearing", pad={"rubber": 45, "layer": 8, "plate": 3})
    loaded = crossing(
        model, override=[pads, on("IfcFooting", bars={"bottom": "d25@100", "cover": 50, "grade": "HRB400"})]
    )
    assert loaded[wall.Name].role == "pier"
    assert {"sagging", "punching", "ground"} <= set(checks(loaded["footing"]))
    model.box("IfcPile", "pile", (17.2, -0.3, -9), (17.8, 0.3, -1))
    model.box("IfcPile", "other", (18.6, -0.3, -9), (19.2, 0.3, -1))
    loaded = crossing(model, override=[pads, on("IfcPile", bars={"all": "12d25", "cover": 50, "grade": "HRB400"})])
    assert step_of(check_of(loaded["pile"], "tension").steps, "Nu").value == approx(330 * 12 * pi * 12.5**2)


@pytest.mark.parametrize(
    ("override", "said"),
    [
        (
            on("IfcBeam", tendons=[{**DRAPED, "profile": [[0, 0.9], [10, -0.1], [20, 0.9]]}]),
            r"of girder \(.{22}\) leaves the section 10.0 m",
        ),
        (on("IfcBeam", tendons=[{**DRAPED, "profile": [[0, 0.9], [25, 0.9]]}]), r"girder \(.{22}\) is 20.40 m long"),
        (on("IfcBeam", tendons=[{**DRAPED, "stress": 1900}]), "not under the strength"),
        (on("IfcBeam", bars={**BARS, "bottom": "600d32"}), "does not fit in girder"),
        (on("IfcBearing", pad={"rubber": 120, "layer": 8, "plate": 3}), r"pad\d+ \(.{22}\) is 84 mm high"),
    ],
)
def test_impossible_data_names_the_element(override, said):
    with pytest.raises(InputError, match=said):
        crossing(spine((20,)), override=[override])


def test_a_modelled_tendon_outside_its_girder_is_refused_and_one_without_an_area_gives_no_verdict():
    model = spine((20,))
    tendon = model.tendon("N1", [(0, 0, 5.8), (10, 0, 5.2), (20, 0, 5.8)], 0.002, 1395e6)
    tendon.CrossSectionArea = None
    assert "no area or no strength" in crossing(model)["girder"].check.reason
    model.tendon("N2", [(0, 0, 5.8), (10, 0, 4.8), (20, 0, 5.8)], 0.002, 1395e6)
    with pytest.raises(InputError, match=r"The tendon N2 \(#\d+\) of girder"):
        crossing(model)


def test_stirrups_without_a_grade_give_no_verdict_beside_tendons():
    girder = crossing(spine((20,)), override=[on("IfcBeam", tendons=[DRAPED], bars={"stirrups": "d12@100"})])["girder"]
    assert (check_of(girder, "shear").status, "design.bar_grade" in girder.check.reason) == ("not-checked", True)


def test_a_bridge_that_carries_a_track_gets_no_verdict_from_highway_loads():
    model = spine((20,))
    model.box("IfcBuildingElementProxy", "道砟", (0, -1.8, 6.5), (20, 1.8, 6.8))
    girder = crossing(model, override=[on("IfcBeam", bars=BARS)])["girder"]
    assert (girder.check.status, "it carries a railway" in girder.check.reason) == ("not-checked", True)


def test_a_deck_that_floats_over_its_girders_gives_no_verdict():
    girder = crossing(beam_and_slab(gap=0.25), override=[on("IfcBeam", bars=BARS)])["G1"]
    assert (girder.check.status, "is missing, and so is its weight" in girder.check.reason) == ("not-checked", True)
