"""Chapter 4 and Appendix A of the envelope standard. With w0 = 0.5 in terrain B up to 10 m, β·μz·w0 is 0.92 kN/m²."""

import ifcopenshell.util.element
import pytest
from pytest import approx

import ifc_loads
from envelopes import by_standard, linked, method
from ifc_loads._language import has_chinese
from sample_models.builder import rectangle
from shapes import Loaded, block, hipped

UNIT = 1.84 * 0.5


@pytest.fixture(scope="module")
def house():
    return block()


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ({"site": {"wind_pressure": 0.49}}, 1.70 * 0.49),
        ({"site": {"wind_pressure": 0.5}}, 1.84 * 0.5),
        ({"site": {"wind_pressure": 0.6}, "envelope": {"wind_pressure_50": 0.45}}, 1.70 * 0.6),
        ({"site": {"wind_pressure": 0.4, "return_period": 10}}, 1.84 * 0.4),
        ({"site": {"wind_pressure": None, "city": "北京", "return_period": 100}}, 1.70 * 0.5),  # 0.45 in 50 years
    ],
)
def test_the_fifty_year_pressure_chooses_the_gust_table(house, settings, expected):
    assert by_standard(house, **settings)["wall0"].wind.pressure_max == approx(1.2 * expected)


def test_without_the_standard_its_keys_change_nothing(house):
    loaded = Loaded(house, envelope={"tunnel": [{"pressure_min": -9}]})
    assert (loaded["wall0"].wind.pressure_min, loaded["wall0"].wind.methods) == (approx(-1.6 * 0.85), ())
    assert loaded.names("setting-unused") == set()


def test_a_stated_neighbour_raises_suction_only(house):
    loaded = by_standard(house, envelope={"neighbours": [{"side": "-y", "gap": 6}]})  # S = 0.3B, on a boundary
    facing, behind = loaded["wall0"].wind, loaded["wall2"].wind
    assert (facing.mu_min, facing.mu_max, behind.mu_min) == approx((-1.4 * 1.5, 1.0, -1.4 * 1.1))
    assert max(zone.mu_min for zone in facing.zones) == approx(-1.3)
    assert facing.pressure_min == approx(-2.3 * UNIT)
    assert method(facing, "GB50009").pressure_min == approx(-1.6 * 0.85)


def test_a_modelled_neighbour_counts_on_request():
    model = block(rectangle(0, 25, 20, 35), model=block(), name="other-")  # S = 0.75B
    assert by_standard(model, envelope={"interference": True})["wall2"].wind.mu_min == approx(-1.4 * 1.3)
    unasked = by_standard(model)
    assert unasked["wall2"].wind.mu_min == -1.4
    assert [f.level for f in unasked.result.findings if f.code == "envelope-neighbours"] == ["warning"]


def test_a_dominant_opening_makes_the_building_semi_enclosed():
    model = block(height=30)
    model.opening(model.made[0], (5, -0.1, 0), (15, 0.3, 5))
    assert method(by_standard(model)["roof"].wind).pressure_min == approx(-6.05 * 1.39 * 0.5)


def test_tunnel_pressures_keep_their_floor_and_the_higher_test_counts(house):
    tests = [{"zone": "Sa", "pressure_min": -0.5, "pressure_max": 2.0}, {"zone": "Sa", "pressure_max": 2.5}]
    loaded = by_standard(
        house, override=[{"select": "Name=wall0", "tunnel": [*tests, {"zone": "Sx", "pressure_max": 9}]}]
    )
    zones = {zone.name: (zone.pressure_min, zone.pressure_max) for zone in loaded["wall0"].wind.zones}
    assert zones == {"Sa": approx((0.9 * -1.6 * UNIT, 2.5)), "Sb": approx((-1.2 * UNIT, 1.2 * UNIT))}
    assert loaded.names("tunnel-floor") == loaded.names("tunnel-unused") == {"wall0"}
    assert loaded["wall1"].wind.pressure_min == approx(-1.6 * UNIT)


def test_a_balustrade_on_a_roof_takes_the_fallback():
    model = block()
    model.box("IfcRailing", "glass", (0, 0.05, 6), (20, 0.07, 7.1), "玻璃")
    loaded = by_standard(model)
    assert (loaded["glass"].wind.pressure_min, loaded["glass"].wind.pressure_max) == approx((-2 * UNIT, 2 * UNIT))
    assert "glass" in loaded.names("envelope-fallback")


@pytest.mark.parametrize(
    ("envelope", "message"),
    [
        ({"tunnel": [{"zone": "Sa"}]}, "needs pressure_min or pressure_max"),
        ({"tunnel": [{"pressure_min": 2}]}, r"envelope.tunnel\[1\].pressure_min"),
        ({"neighbours": [{"side": "+X", "gap": 5, "building": 2}]}, "the model has 1 building"),
    ],
)
def test_bad_settings(house, envelope, message):
    with pytest.raises(ifc_loads.InputError, match=message):
        by_standard(house, envelope=envelope)


def test_both_methods_reach_the_property_set():
    model = hipped()
    result = by_standard(model).result
    ifc_loads.annotate(model.file, result)
    slope = next(slab for slab in model.file.by_type("IfcSlab") if slab.Name == "south")
    wind = ifcopenshell.util.element.get_pset(slope, "CodeLoads_Wind")
    assert (wind["CpeMin"], wind["GoverningMin"]) == (-4.5, "Method2")
    assert (
        wind["PressureMin"] == wind["PressureMin_Method2"] < wind["PressureMin_Method1"] < wind["PressureMin_GB50009"]
    )
    assert "wk" in wind["Unverified"]
    assert result.basis.standards[-1] == "建筑外围护结构抗风设计标准"


def test_steps_and_findings_have_chinese():
    envelope = {"neighbours": [{"side": "+Y", "gap": 9}], "tunnel": [{"zone": "Sa", "pressure_min": -1}]}
    result = by_standard(linked(13), envelope=envelope, override=[{"select": "IfcSlab", "tributary_area": 4}]).result
    steps = [step for element in result.elements for step in element.calculation.get("wind", ())]
    texts = {text for step in steps for text in (step.symbol, step.clause, step.formula, *step.inputs)}
    texts |= {finding.message for finding in result.findings if finding.code.startswith(("envelope", "tunnel"))}
    assert "Envelope standard C.8.1" in texts
    assert [text for text in texts if not has_chinese(text)] == []
