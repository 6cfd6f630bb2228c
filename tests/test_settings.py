"""Overrides, and the messages for bad settings."""

import pytest
from pytest import approx

from ifc_loads import InputError
from ifc_loads._settings import load_settings
from sample_models import office
from shapes import Loaded, block, stepped


def override(model, name, **changes):
    return Loaded(model, override=[{"select": f'Name="{name}"', **changes}])


@pytest.mark.parametrize(
    ("content", "said"),
    [
        ("[site]\nsnow_presure = 1", "unknown key site.snow_presure. Did you mean snow_pressure"),
        ('city = "北京"', r"belongs under \[site\]"),
        ("[site]\nwind_pressure = 450", "site.wind_pressure = 450"),
        ("[site]\nwind_pressure = nan", "site.wind_pressure"),
        ("[site]\nwind_pressure = true", "must be a number"),
        ('[site]\nterrain = "E"', "site.terrain = 'E'"),
        ('[floors]\nuse = "ofice"', "Did you mean office"),
        ("[site]\ncity = “北京”", "line 2.*English keyboard"),
        ('[[override]]\nrole = "roof"', r"override\[1\]: needs either"),
        ('[[override]]\nselect = "IfcWall"', "changes nothing"),
        ('[override]\nselect = "IfcWall"', "double brackets"),
        ('[[override]]\nselect = "IfcWall"\nrol = "roof"', r"override\[1\].rol. Did you mean role"),
        ('[site.hill]\nkind = "hill"', "site.hill.height is required"),
        ('[site]\ncity = ""', "site.city = '': is empty"),
        ('[site]\nrole = "roof"', r"belongs under \[\[override\]\]"),
        ('[[override]]\nselect = "IfcSlab"\nfire_engine = { unit_weight = 18 }', "Did you mean soil_weight"),
        ("site = 3", "should be a table"),
    ],
)
def test_bad_settings_name_the_file_and_the_key(tmp_path, content, said):
    (path := tmp_path / "设置.toml").write_text(content, encoding="utf-8")
    with pytest.raises(InputError, match=f"(?s)设置.toml.*{said}"):
        load_settings(path)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "gbk", "utf-16", "utf-16-be"])
def test_encodings_and_loose_spelling(tmp_path, encoding):
    content = '[site]\r\ncity = "哈尔滨"\r\nterrain = "ｃ类"\r\n'
    content += '[design]\r\nrules = "gb 50009"\r\n[floors]\r\nuse = "Meeting Room"'
    (path := tmp_path / "project.toml").write_bytes(content.encode(encoding))
    settings = load_settings(path)
    assert (settings.site.city, settings.site.terrain) == ("哈尔滨", "C")
    assert (settings.design.rules, settings.floors.use) == ("GB50009", "meeting-room")


def test_names_stay_as_typed_and_grades_may_be_in_lower_case():
    layer = {"name": "②粉质黏土（可塑） ", "unit_weight": 19, "friction_angle": 20}
    bars = {"select": "IfcBeam", "bars": {"bottom": "3d20", "grade": "hrb 400"}}
    settings = load_settings({"soil": {"layers": [layer]}, "override": [bars]})
    assert (settings.soil.layers[0].name, settings.override[0].bars.grade) == ("②粉质黏土（可塑）", "HRB400")


def test_arguments_take_precedence():
    assert load_settings({"site": {"city": "北京", "terrain": "A"}}, city="上海", terrain=None).site.city == "上海"


def test_an_override_that_matches_nothing_is_reported():
    loaded = Loaded(block(), override=[{"global_id": "0" * 22, "role": "roof"}, {"select": "IfcPile", "exclude": True}])
    assert [f.message[:11] for f in loaded.result.findings if f.code == "override-unmatched"] == [
        "override[1]",
        "override[2]",
    ]


@pytest.mark.parametrize("selector", ["IfcSlab, Name=", "Name=/(/"])
def test_a_broken_selector_is_refused(selector):
    with pytest.raises(InputError, match=r"override\[1\].select"):
        Loaded(block(), override=[{"select": selector, "exclude": True}])


def test_exclusion_takes_an_element_out_of_the_geometry():
    model = block()
    model.box("IfcSlab", "cloud", (0, 0, 9), (20, 10, 9.2))
    assert Loaded(model)["roof"].snow is None
    loaded = override(model, "cloud", exclude=True)
    assert (loaded["cloud"].role, loaded["cloud"].dead, loaded["roof"].snow.plan_area) == (
        "excluded",
        None,
        approx(200),
    )


def test_loads_follow_a_corrected_role():
    floor = override(stepped(), "low-roof", role="floor")["low-roof"]
    assert (floor.role, floor.snow, floor.live.pressure) == ("floor", None, 2.5)
    canopy = override(stepped(), "low-roof", role="canopy")["low-roof"]
    assert (canopy.wind.mu_max, canopy.snow.mu_max) == (1.625, 3.0)
    assert override(block(), "wall0", role="wall")["wall0"].wind is None
    assert override(block(), "wall0", role="parapet")["wall0"].wind.mu_max == 1.625
    assert override(office.build(), "阳台", role="canopy")["阳台"].live.pressure == 0.5


def test_a_role_brings_in_what_was_covered_or_left_out():
    assert override(office.build(), "入口铺地", role="roof")["入口铺地"].snow.plan_area == approx(48 - 10)
    assert override(office.build(), "1F 内墙1", role="facade")["1F 内墙1"].wind.mu_max >= 1.0
    assert override(office.build(), "3F 楼板", role="roof")["3F 楼板"].snow is not None


def test_values():
    roof = override(block(), "roof", snow_mu=2.5, wind_mu_min=-3, unit_weight=20, finishes=1, live_load=4, grade="C40")[
        "roof"
    ]
    assert (roof.snow.pressure_max, roof.wind.pressure_min, roof.live.pressure) == approx((1.25, -3.2 * 0.85, 4))
    assert (roof.dead.self_weight, roof.dead.finish_weight, roof.dead.grade) == (approx(800), approx(200), "C40")
    assert override(block(), "wall0", self_weight=12)["wall0"].dead.self_weight == 12
    assert override(block(), "roof", material="timber")["roof"].dead.self_weight == approx(280)


def test_doubtful_values_are_warned_of():
    assert override(block(), "floor", live_load=1).names("live-below-minimum") == {"floor"}
    assert override(block(), "floor", snow_mu=2).names("override-idle") == {"floor"}


def test_a_space_can_be_given_a_use_and_later_overrides_win():
    model = block()
    space = model.space("Room", (0.2, 0.2, 0), (19.8, 9.8, 3))
    assert Loaded(model).names("space-unknown") == {"floor"}
    overrides = [{"select": "IfcSpace", "use": "shop"}, {"global_id": [space.GlobalId], "use": "gym"}]
    assert Loaded(model, override=overrides)["floor"].live.pressure == 4.5
