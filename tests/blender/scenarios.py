"""The installed zip in real Blender. tests/test_blender.py builds the zip and the models, and starts these."""

import os
import re
import sys
from math import radians, sqrt, tan

import bonsai
import bpy
import ifcopenshell.util.element
import numpy as np
import pytest
from bonsai.bim.ifc import IfcStore
from driving import (
    EXTENSION,
    FOLDER,
    choices,
    edit_in_bonsai,
    open_model,
    overlay_area,
    overlay_objects,
    overlay_points,
    part,
    render,
    run,
    sidebar,
    tick,
    viewport,
)
from pytest import approx

# The models named *-map are in millimetres, turned by 30° and placed here.
PLACE = (512_345_678.0, 3_456_789_012.0, 43_500.0)
TURNED = (*PLACE, sqrt(3) / 2, 0.5)
WHITE, LIFT = (1, 1, 1, 1), 0.03


@pytest.fixture(scope="module", autouse=True)
def installed():
    (archive,) = FOLDER.glob("*.zip")
    bpy.ops.extensions.package_install_files(filepath=str(archive), repo="user_default", enable_on_install=True)
    bonsai.register()  # after ours, which is the harder order
    assert sys.modules["ifc_loads"].__file__.startswith(os.environ["BLENDER_USER_RESOURCES"])


@pytest.fixture(autouse=True)
def empty_scene(installed):
    IfcStore.file = None
    bpy.ops.wm.read_homefile()
    bpy.data.batch_remove(list(bpy.data.objects))


def statements(file):
    return sorted(map(str, file))


def station(file):
    return ifcopenshell.util.element.get_psets(file.by_type("IfcProject")[0]).get("CodeLoads_Basis", {}).get("Station")


def bounds(points):
    return [*points.min(axis=0), *points.max(axis=0)]


def shows_nothing():
    painted = any(tuple(obj.color) != WHITE for obj in bpy.data.objects)
    return not (painted or overlay_objects() or any("Failed" in line for line in sidebar()))


@pytest.mark.parametrize(("model", "offset"), [("stepped", None), ("stepped-map", TURNED)])
def test_drift_lies_against_the_step(model, offset):
    # Table 7.2.1 item 8: μr falls from (10 + 8) / (2 × 3) = 3 to 1 over 6 m, or is 2 over those 6 m.
    open_model(model, offset)
    run(overlay="snow", colour="none")
    assert bounds(overlay_points("2 – 3")) == approx([10, 0, 4 + LIFT, 13, 12, 4 + LIFT], abs=0.003)
    assert bounds(overlay_points("1.5 – 2")) == approx([13, 0, 4 + LIFT, 16, 12, 4 + LIFT], abs=0.003)
    assert overlay_area() == approx(18 * 12, rel=0.002)
    colour_at = render(f"drift-{model}", (9, 6, 0), 20)
    assert colour_at(5 - 9, 0) == approx([0xCF, 0xE3, 0xF2], abs=6)
    assert colour_at(12.5 - 9, 0) == approx([0x8A, 0x4F, 0xC0], abs=20)  # in the shade of the step
    assert colour_at(15.5 - 9, 0) == approx([0x3F, 0x7F, 0xD0], abs=12)


def test_offset_without_a_turn_leaves_the_building_turned():
    open_model("stepped-map", (PLACE[0] - 1000, PLACE[1], 0, 1, 0))
    run(overlay="snow")
    # Corners (10, 12), (10, 0), (13, 0) and (13, 12), turned by 30° and moved 1 m along x.
    assert bounds(overlay_points("2 – 3")) == approx([3.660, 5, 47.53, 12.258, 16.892, 47.53], abs=0.003)


def test_snow_follows_the_slope():
    open_model("gable")
    run(overlay="snow")
    points = overlay_points()
    assert points[:, 2] == approx(4 + LIFT + (8 - np.abs(points[:, 1] - 8)) * tan(radians(25)), abs=0.003)
    assert overlay_area("1 – 1.5") == approx(30 * 16 / np.cos(radians(25)), rel=0.005)  # 1.25 on either side


def test_snow_given_in_the_settings_replaces_the_drift(tmp_path):
    open_model("stepped")
    (tmp_path / "设置.toml").write_text('[[override]]\nselect = "IfcSlab, Name=low-roof"\nsnow_mu = 3.5\n')
    choices().settings = f'"{tmp_path / "设置.toml"}"'
    run(overlay="snow")
    assert overlay_area("> 3") == approx(8 * 12, rel=0.002)
    assert overlay_area("2 – 3") == 0


def test_wind_zones_stand_off_the_walls():
    # Table 8.3.3 on 20 × 10 × 6 m: Sa is E / 5 wide, with E = min(2 × 6, 10) along x and min(2 × 6, 20) along y.
    open_model("block-map", TURNED)
    run(overlay="wind")
    points = overlay_points("Sa")
    south, east = points[np.abs(points[:, 1] + LIFT) < 0.003], points[np.abs(points[:, 0] - 20 - LIFT) < 0.003]
    assert set(np.round(south[:, 0].astype(float), 2)) == {0, 2, 18, 20}
    assert set(np.round(east[:, 1].astype(float), 2)) == {0, 2.4, 7.6, 10}
    assert any(line.startswith("Sa  μsl −1.40") for line in sidebar())


def test_tributary_areas_lie_on_their_slab_and_cannot_be_picked():
    open_model("bays-map", TURNED)
    run(overlay="tributary")
    points = overlay_points("10 – 20")
    # Each inner beam carries two triangles of 9 m², which reach the middle of the bays.
    assert np.unique(np.round(points[:, 2], 2)) == approx([3 + LIFT, 6 + LIFT])
    for corner in [(3, 3), (9, 3), (3, 9), (9, 9)]:
        assert np.linalg.norm(points[:, :2] - corner, axis=1).min() < 0.15
    assert overlay_area() == approx(2 * 12.4**2, rel=0.1)
    bpy.ops.object.select_all(action="SELECT")
    assert bpy.context.selected_objects
    assert not any(obj.select_get() or "/" in obj.name for obj in overlay_objects())


def test_failures_are_red_counted_selected_and_explained():
    open_model("weak")
    run()
    assert "Failed members: 3" in sidebar()
    assert bpy.ops.ifc_loads.select_status(status="fail") == {"FINISHED"}
    assert sorted(obj.name for obj in bpy.context.selected_objects) == ["B0", "B1", "B2"]
    assert "GB 50017" in "".join(sidebar()) and "IfcBeam" in "".join(sidebar())
    bpy.data.objects["deck"].hide_render = True
    assert render("weak", (3, 2, 0), 1)(0, 0) == approx([0xD0, 0x1C, 0x1C], abs=6)
    bpy.data.objects["B0"].hide_set(True)
    bpy.ops.ifc_loads.select_status(status="fail")
    assert sorted(obj.name for obj in bpy.context.selected_objects) == ["B1", "B2"]


def test_snow_colours_render_as_the_legend_says():
    # 北京: s0 = 0.40, so 0.40 on the upper roof and 3 × 0.40 on the lower.
    open_model("stepped")
    run(colour="snow")
    assert {"0.40", "1.20", "s0 = 0.4 kN/m²"} <= set(sidebar())
    colour_at = render("snow", (9, 6, 0), 20)
    assert colour_at(-4, 0) == approx([0xFD, 0xE7, 0x25], abs=6)
    assert colour_at(8, 0) == approx([0x44, 0x01, 0x54], abs=6)


def test_clearing_gives_back_what_the_user_had():
    open_model("stepped")
    roof, layer = bpy.data.objects["low-roof"], bpy.context.view_layer
    roof.color, layer.material_override = (0.5, 0.25, 0, 0.75), bpy.data.materials.new("clay")
    viewport().shading.color_type = "RANDOM"
    materials, collections = set(bpy.data.materials.keys()), set(bpy.data.collections.keys())
    run(overlay="wind", colour="role")
    run(overlay="snow", colour="wind")
    assert tuple(roof.color) != (0.5, 0.25, 0, 0.75) and viewport().shading.color_type == "OBJECT"
    mine = bpy.data.objects.new("mine", None)
    bpy.data.collections["Load overlays"].objects.link(mine)
    choices().colour = choices().overlay = "none"
    assert tuple(roof.color) == (0.5, 0.25, 0, 0.75) and roof.active_material.name == "style"
    assert (layer.material_override.name, viewport().shading.color_type) == ("clay", "RANDOM")
    assert (set(bpy.data.materials.keys()), set(bpy.data.collections.keys())) == (materials, collections)
    assert "mine" in bpy.context.scene.objects


def test_each_run_is_one_step_of_undo():
    choices().overlay = "snow"
    file = open_model("stepped")
    untouched = statements(file)
    run()
    first = statements(file)
    choices().city = "沈阳"
    run()
    assert "沈阳" in station(file)
    bpy.ops.ed.undo()
    tick()
    assert statements(file) == first and "s0 = 0.4 kN/m²" in sidebar()
    bpy.ops.ed.undo()
    tick()
    assert statements(file) == untouched and shows_nothing() and viewport().shading.color_type == "MATERIAL"
    bpy.ops.ed.redo()
    tick()
    assert statements(file) == first and overlay_objects()
    assert bpy.ops.ifc_loads.select_status(status="not-checked") == {"FINISHED"}


def test_an_edit_withdraws_the_result_until_it_is_undone():
    file = open_model("stepped")
    choices().overlay = "snow"
    run()
    edit_in_bonsai(lambda: None)
    assert not shows_nothing()
    edit_in_bonsai(lambda: setattr(file.by_type("IfcExtrudedAreaSolid")[0], "Depth", 0.5))
    assert shows_nothing() and "The model has changed since the run. Run again." in sidebar()
    bpy.ops.ed.undo()
    tick()
    assert overlay_objects() and "Failed members: 0" in sidebar()


def test_a_scripts_edit_is_found_at_the_next_button():
    file = open_model("stepped")
    run()
    file.by_type("IfcExtrudedAreaSolid")[0].Depth = 0.5
    with pytest.raises(RuntimeError, match="The model has changed"):
        bpy.ops.ifc_loads.select_status(status="fail")
    tick()
    assert shows_nothing()


def test_a_moved_object_withdraws_the_result_and_stops_a_run():
    open_model("stepped")
    run(overlay="snow")
    bpy.data.objects["low-roof"].location.z += 1
    tick()
    assert shows_nothing()
    with pytest.raises(RuntimeError, match="1, such as low-roof"):
        run()


def test_another_site_or_changed_settings_withdraw_the_result(tmp_path):
    open_model("stepped", city="")
    (path := tmp_path / "project.toml").write_text('[site]\ncity = "沈阳"\nterrain = "C"\n', encoding="utf-8")
    choices().settings = str(path)
    run()
    assert {"Terrain category C", "w0 = 0.55 kN/m²"} <= set(sidebar())
    choices().terrain = "A"
    tick()
    assert shows_nothing()
    run()
    assert "Terrain category A" in sidebar()
    os.utime(path, (0, 0))
    tick()
    assert shows_nothing()


def test_no_result_outlives_its_file(tmp_path):
    open_model("stepped")
    run(overlay="snow")
    bpy.ops.wm.save_as_mainfile(filepath=str(tmp_path / "saved.blend"))
    open_model("stepped")
    tick()
    assert shows_nothing()
    bpy.ops.wm.open_mainfile(filepath=str(tmp_path / "saved.blend"))
    assert "low-roof" in bpy.data.objects and shows_nothing()
    assert bpy.context.view_layer.material_override is None and viewport().shading.color_type == "MATERIAL"


@pytest.mark.parametrize(
    ("city", "settings", "message"),
    [("", "", "Name a city"), ("Atlantis", "", "Atlantis"), ("北京", "missing.toml", "cannot read the settings")],
)
def test_bad_input_changes_nothing(city, settings, message):
    file = open_model("stepped", city=city)
    before, choices().settings = statements(file), settings
    with pytest.raises(RuntimeError, match=message) as refusal:
        run()
    assert "Traceback" not in str(refusal.value)
    assert statements(file) == before and not file.history and shows_nothing()


def test_text_that_bonsai_drops_is_a_warning():
    open_model("raw-text")
    run()
    assert any(line.startswith("warning: The file holds unescaped text") for line in sidebar())


def test_the_panel_says_what_is_missing(monkeypatch):
    assert sidebar() == ["No model is open. Open an IFC project in Bonsai."]
    bonsai.unregister()
    tick()
    assert sidebar()[0].startswith("Bonsai is not enabled")
    with pytest.raises(RuntimeError, match="Bonsai is not enabled"):
        run()
    bonsai.register()

    extension = sys.modules[EXTENSION]
    open_model("stepped")
    run(overlay="snow")
    extension.unregister()
    assert shows_nothing() and sidebar() == []
    with monkeypatch.context() as without_bonsai:
        for name in [name for name in sys.modules if name.startswith("ifc_loads")]:
            without_bonsai.delitem(sys.modules, name)
        without_bonsai.setitem(sys.modules, "ifcopenshell", None)
        extension.register()
        assert sidebar()[0] == "Install and enable Bonsai,"
        extension.unregister()
    extension.register()


def test_the_panel_is_chinese_when_blender_is(monkeypatch):
    open_model("office")
    for name in ("words", "panels"):
        monkeypatch.setattr(part(name), "language", lambda: "zh")  # bpy is built without translations
    run()
    lines = []
    for colour, overlay in [("utilisation", "snow"), ("role", "wind"), ("wind", "tributary"), ("live", "none")]:
        choices().colour, choices().overlay = colour, overlay
        lines += sidebar()
    assert "计算荷载并验算" in lines and "不满足: 0" in lines
    # Findings quote the settings' keys, which are English.
    labels = [line for line in lines if not re.match(r"\w+: \D", line)]
    assert [line for line in labels if re.search(r"[A-Za-z][a-z]{3,}", line)] == []
    assert all(english != chinese for (_, english), chinese in part("addon").fixed_texts().items())
    bpy.ops.ifc_loads.select_status(status="not-checked")
    wide, narrow = sidebar(), sidebar(width=280)
    assert len(narrow) > len(wide) and "".join("".join(narrow).split()) == "".join("".join(wide).split())
