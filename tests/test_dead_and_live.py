"""Weights from Appendix A, and live loads from Tables 5.1.1 and 4.2.2."""

import pytest
from pytest import approx

from ifc_loads._recognise.materials import grade_named, material_in_label, material_named
from ifc_loads._recognise.uses import use_named
from sample_models import office
from sample_models.builder import rectangle
from shapes import Loaded, block


@pytest.mark.parametrize(
    ("name", "key"),
    [
        ("钢筋混凝土", "concrete"),
        ("混凝土 - 现场浇注混凝土", "concrete"),
        ("蒸压加气混凝土砌块", "aerated-concrete"),
        ("钢化玻璃", "glass"),
        ("玻璃棉", "glass-wool"),
        ("玻璃钢", "glass-fibre-plastic"),
        ("金属 - 铝-白色", "aluminium"),
        ("镀锌钢板", "steel"),
        ("Ｑ３５５Ｂ", "steel"),
        ("C35", "concrete"),
        ("面砖", "ceramic-tile"),
        ("水泥砂浆", "cement-mortar"),
        ("Concrete Masonry Units", "hollow-block"),
        ("Metal Stud Layer", "stud-layer"),
        ("STEEL/S235JR", "steel"),
        ("Misc. Air Layers - Air Space", "air"),
        ("Stair finish", None),
        ("wood_spruce_beam", "softwood"),
        ("Solid", None),
    ],
)
def test_material_names(name, key):
    assert material_named(name) == key


@pytest.mark.parametrize(
    ("label", "key"),
    [("M_W-Wide Flange:W410X60", "steel"), ("KL1 C30", "concrete"), ("保温外墙", None), ("C30", "concrete")],
)
def test_materials_in_element_names(label, key):
    assert material_in_label(label) == key


@pytest.mark.parametrize(
    ("material", "names", "labels", "grade"),
    [
        ("concrete", "混凝土C35", (), "C35"),
        ("concrete", "beton_C20/25", (), "C20/25"),
        ("concrete", "", ("框架柱-C40",), "C40"),
        ("concrete", "", ("C30",), None),
        ("concrete", "", ("C1518",), None),
        ("steel", "钢 q355b", (), "Q355B"),
        ("steel", "Steel ASTM A992", (), "A992"),
        ("steel", "", ("C20a",), None),
    ],
)
def test_grades(material, names, labels, grade):
    assert grade_named(material, names, labels) == grade


def test_weight_by_volume_leaves_out_openings():
    model = block()
    model.opening(model.made[0], (4, -0.1, 1), (6, 0.3, 2.5), "IfcWindow", "window")
    loaded = Loaded(model)
    assert loaded["wall0"].dead.self_weight == approx(25 * 0.2 * (19.8 * 5.8 - 3))
    assert loaded["window"].dead.self_weight == approx(0.45 * 3)
    assert (loaded["wall0"].dead.grade, loaded["wall0"].dead.finish_pressure) == ("C30", 0.72)


def test_weight_by_layers_needs_no_allowance():
    model = block()
    layers = [("水泥砂浆", 0.02), ("空气层", 0.03), ("加气混凝土砌块", 0.2), ("轻钢龙骨", 0.05)]
    model.box("IfcWall", "layered", (5, 1, 0), (5.3, 9, 5), layers)
    dead = Loaded(model)["layered"].dead
    assert dead.self_weight == approx(40 * (0.4 + 1.5 + 0.27))
    assert (dead.material, dead.finish_weight) == ("aerated-concrete", 0)


def test_allowances_are_stated_and_can_be_set():
    loaded = Loaded(block())
    assert (loaded["floor"].dead.finish_weight, loaded["roof"].dead.finish_pressure) == approx((0.99 * 200, 1.86))
    assert {"floor", "roof"} <= loaded.names("finishes")
    assert Loaded(block(), finishes={"floor": 1.5})["floor"].dead.finish_weight == approx(300)


def test_a_modelled_finish_replaces_the_allowance():
    model = block()
    model.box("IfcSlab", "screed", (0.2, 0.2, 0), (19.8, 9.8, 0.05), "水泥砂浆")
    loaded = Loaded(model)
    assert (loaded["screed"].role, loaded["screed"].live, loaded["floor"].dead.finish_weight) == ("finish", None, 0)
    assert loaded["floor"].live.pressure == 2.5


def test_an_unknown_material_is_an_assumption_until_the_settings_name_it():
    model = block()
    model.box("IfcBeam", "beam", (1, 5, 5), (11, 5.2, 5.5), "Solid")
    assert Loaded(model).names("material-assumed") == {"beam"}
    loaded = Loaded(model, materials={"Solid": 5.0, "Slid": 1.0})
    assert (loaded["beam"].dead.self_weight, loaded.names("material-assumed")) == (approx(5.0), None)
    assert loaded.names("override-unmatched") == set()


def test_a_shell_wound_any_way_has_its_volume_and_a_bare_surface_has_none():
    model = block()
    low, high = [(x, y, 1) for x, y in rectangle(2, 2, 4, 3)], [(x, y, 2) for x, y in rectangle(2, 2, 4, 3)]
    sides = [[low[n], low[n - 1], high[n - 1], high[n]] for n in range(4)]
    model.mesh("IfcWall", "mixed", [low, high, *sides[:2], *(side[::-1] for side in sides[2:])], "混凝土", closed=False)
    model.mesh("IfcWall", "sheet", [[(8, 2, 0), (12, 2, 0), (12, 2, 3), (8, 2, 3)]], "混凝土", closed=False)
    loaded = Loaded(model)
    assert loaded["mixed"].dead.self_weight == approx(50)
    assert (loaded["sheet"].dead, loaded.names("no-volume")) == (None, {"sheet"})


def test_a_solid_lump_of_steel_is_queried():
    model = block()
    model.box("IfcBeam", "beam", (1, 5, 5), (11, 5.2, 5.4), "Q235B")
    loaded = Loaded(model)
    assert (loaded["beam"].dead.self_weight, loaded.names("drawn-solid")) == (approx(62.8), {"beam"})


@pytest.mark.parametrize(
    ("name", "use"),
    [
        ("普通教室", "classroom"),
        ("电梯机房", "plant-room"),
        ("电梯厅", "corridor"),
        ("楼梯间", "stair"),
        ("主卧", "dwelling"),
        ("主卧卫生间", "bathroom"),
        ("密集柜书库", "compact-shelving"),
        ("不上人屋面", "roof"),
        ("上人屋面", "roof-accessible"),
        ("办公区走廊", "corridor"),
        ("Office Storage", "storage"),
        ("living-space/0", "dwelling"),
        ("Meeting_Room", "meeting-room"),
        ("Room", None),
        ("Label", None),
    ],
)
def test_space_names(name, use):
    assert use_named(name) == use


@pytest.mark.parametrize(
    ("rules", "expected"),
    [
        ("GB55001", {"office": 2.5, "meeting-room": 3.0, "corridor-office": 3.0, "bathroom": 2.5, "storage": 6.0}),
        ("GB50009", {"office": 2.0, "meeting-room": 2.0, "corridor-office": 2.5, "bathroom": 2.5, "storage": 5.0}),
    ],
)
def test_floors_take_the_uses_of_their_spaces(rules, expected):
    loaded = Loaded(office.build(), design={"rules": rules})
    live = loaded["2F 楼板"].live
    assert {zone.use: zone.pressure for zone in live.zones} == expected
    assert (live.use, live.pressure) == ("storage", expected["storage"])
    assert sum(zone.area for zone in live.zones) == approx(24 * 14, rel=1e-3)
    assert (loaded["阳台"].live.pressure, loaded["入口雨篷"].live.pressure, loaded["主楼屋面"].live.pressure) == (
        2.5,
        0.5,
        0.5,
    )
    assert loaded.names("floor-use") is None


def test_floor_between_spaces_does_not_raise_a_dwelling_to_the_default():
    model = block()
    model.space("卧室", (0.2, 0.2, 0), (9.9, 9.8, 3))
    model.space("走道", (10.1, 0.2, 0), (19.8, 9.8, 3))
    assert Loaded(model)["floor"].live.pressure == 2.0


def test_floor_without_spaces_follows_the_settings_or_is_an_assumption():
    assert Loaded(block()).names("floor-use") == {"floor"}
    loaded = Loaded(block(), floors={"use": "shop", "partitions": 1.0})
    assert (loaded["floor"].live.pressure, loaded.names("floor-use")) == (5.0, None)


@pytest.mark.parametrize(
    ("use", "rules", "stair", "railing"),
    [
        ("dwelling", "GB55001", 2.0, (1.0, None)),
        ("classroom", "GB55001", 3.5, (1.5, 1.2)),
        ("classroom", "GB50009", 3.5, (1.0, 1.2)),
    ],
)
def test_stairs_and_railings_go_by_the_building(use, rules, stair, railing):
    model = block()
    model.prism("IfcStairFlight", "flight", [(2, 2, 0), (2.4, 2, 0), (7, 2, 2.8), (7, 2, 3)], (0, 1.2, 0))
    model.box("IfcRailing", "railing", (7, 2, 3), (10, 2.02, 4.1), "玻璃")
    loaded = Loaded(model, floors={"use": use}, design={"rules": rules})
    assert loaded["flight"].live.pressure == stair
    assert (loaded["railing"].live.railing_horizontal, loaded["railing"].live.railing_vertical) == railing


def test_a_door_makes_a_roof_accessible_and_its_parapet_a_guard():
    model = block()
    model.walls("parapet", rectangle(0, 0, 20, 10), 6, 7.2)
    walls = model.walls("stairhead", rectangle(6, 3, 10, 7), 6, 8.5)
    model.box("IfcSlab", "stair roof", (6, 3, 8.5), (10, 7, 8.6))
    model.opening(walls[0], (7, 2.9, 6.2), (8, 3.3, 8.3), "IfcDoor")
    loaded = Loaded(model, floors={"use": "dwelling"})
    assert (loaded["roof"].live.pressure, loaded["stair roof"].live.pressure) == (2.0, 0.5)
    assert loaded["parapet0"].live.railing_horizontal == 1.0
    assert loaded.names("psi-recalled") == {"roof"}
