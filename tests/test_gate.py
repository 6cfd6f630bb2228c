"""What passes the gate and what does not."""

import json

import ifcopenshell
import pytest

from deliveries import SETTINGS, guid, slight, sturdy, text_of, write
from sample_models.builder import Export
from shapes import bays, block

BEAMS = ("B0", "B1", "B2")


def floating():
    model = sturdy()
    model.box("IfcBeam", "adrift", (2, 1, 1), (4, 1.2, 1.3))
    return model


def waiver(global_ids, more=""):
    return f'[[gate.waiver]]\nglobal_id = {json.dumps(global_ids)}\nreason = "已加固，见联系单 12"\n{more}\n'


def test_a_sound_model_passes_and_says_what_was_not_checked(gate, tmp_path):
    code, output, _ = gate(write(tmp_path, "a.ifc", sturdy))
    assert code == 0
    assert "PASSED  3 pass, 0 fail, 3 not checked." in output


def test_a_failed_member_fails(gate, tmp_path):
    code, output, _ = gate(write(tmp_path, "a.ifc", slight))
    assert code == 1
    assert f"B1 ({guid(slight, 'B1')})" in output


def test_an_element_placed_relative_to_itself_is_not_checked_and_unfit(gate, tmp_path):
    def looped():
        model = sturdy()
        placement = model.box("IfcBeam", "looped", (2, 1, 1), (4, 1.2, 1.3)).ObjectPlacement
        placement.PlacementRelTo = placement
        return model

    output = gate(write(tmp_path, "a.ifc", looped), settings='[gate]\nfail_on = "not-checked"')[1]
    assert "Not checked: The placement or shape of these refers to itself" in output
    assert "Damaged export" in output


def test_a_model_in_which_nothing_could_be_checked_fails(gate, tmp_path):
    code, output, _ = gate(write(tmp_path, "a.ifc", block))
    assert (code, "Nothing could be checked" in output) == (1, True)


def test_stranded_load_fails_unless_waived_or_within_the_allowance(gate, tmp_path):
    path = write(tmp_path, "a.ifc", floating)
    code, output, _ = gate(path)
    assert code == 1
    assert "dead: 3.00 of" in output  # 2 x 0.2 x 0.3 m at 25 kN/m3
    assert "Floating members" in output
    assert gate(path, settings=waiver(guid(floating, "adrift")))[0] == 0
    assert gate(path, settings="[gate]\nstranded_percent = 5")[0] == 0
    assert gate(path, settings="[gate]\nstranded_percent = 0.1")[0] == 1


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ('fail_on = "not-checked"', 1),
        ('fail_on = ["assumptions"]', 1),
        ('fail_on = ["unfit"]', 1),
        ("max_utilisation = 0.05", 1),
        ("max_utilisation = 0.9", 0),
    ],
)
def test_settings_make_the_gate_stricter(gate, tmp_path, keys, expected):
    assert gate(write(tmp_path, "a.ifc", sturdy), settings=f"[gate]\n{keys}")[0] == expected


def test_assumptions_can_be_accepted_by_their_codes(gate, tmp_path):
    path = write(tmp_path, "a.ifc", sturdy)
    gate(path, "--out", "out")
    findings = json.loads((tmp_path / "out/results.json").read_text(encoding="utf-8"))["findings"]
    codes = sorted({finding["code"] for finding in findings if finding["level"] == "assumption"})
    keys = '[gate]\nfail_on = "assumptions"\naccept = {}'
    assert gate(path, settings=keys.format(json.dumps(codes)))[0] == 0
    code, output, _ = gate(path, settings=keys.format(json.dumps(codes[1:])))
    assert (code, f"[{codes[0]}]" in output) == (1, True)


def test_waivers_pass_and_are_listed_with_their_reason(gate, tmp_path):
    path, everything = write(tmp_path, "a.ifc", slight), [guid(slight, name) for name in BEAMS]
    code, output, _ = gate(path, settings=waiver(everything))
    assert (code, output.count("已加固，见联系单 12")) == (0, 3)
    assert gate(path, settings=waiver(everything[:1]))[0] == 1
    code, output, _ = gate(path, settings=waiver(everything, "up_to = 1.05"))
    assert (code, "up_to is exceeded" in output) == (1, True)


def test_a_waiver_does_not_reach_elements_that_share_a_global_id(gate, tmp_path):
    first, *others = (guid(slight, name) for name in BEAMS)
    (tmp_path / "a.ifc").write_text(text_of(slight).replace(others[0], first).replace(others[1], first))
    code, output, _ = gate("a.ifc", settings=waiver(first))
    assert code == 1
    assert "several elements have that GlobalId" in output
    assert "Clear the IFC GUID" in output


@pytest.mark.parametrize(
    ("settings", "said"),
    [
        ('[[gate.waiver]]\nglobal_id = "x"', "gate.waiver[1].reason is required"),
        ('[[gate.waiver]]\nglobal_id = "x"\nreason = " "', "reason"),
        ('[gate.waiver]\nglobal_id = "x"\nreason = "r"', "[[gate.waiver]]"),
        (waiver("x") * 2, "waived twice"),
        ("[gate]\nmax_utilisation = 90", "max_utilisation"),
        ('[gate]\nfail_on = ["unchecked"]', "not-checked"),
    ],
)
def test_bad_gate_settings_exit_2(gate, tmp_path, settings, said):
    code, _, errors = gate(write(tmp_path, "a.ifc", sturdy), settings=settings)
    assert (code, said in errors) == (2, True)


def test_an_unfit_model_is_told_what_to_mend(command, gate, tmp_path):
    model = bays(storeys=2, spans=(6,), depth=(6,), material="混凝土")
    model.box("IfcWall", "nameless", (0.2, -0.1, 0), (5.8, 0.1, 2.2), None)
    model.box("IfcBeam", "bodiless", (0, 0, 0), (1, 1, 1)).Representation = None
    (tmp_path / "a.ifc").write_text(model.text())
    command("check", "a.ifc", "--city", "北京", "--markdown", "a.md")
    summary = (tmp_path / "a.md").read_text(encoding="utf-8")
    mend = summary.split("### To mend in the model")[1].split("###")[0]
    for title in ("Missing materials", "Missing grades", "Missing uses", "Missing bars", "Failed geometry"):
        assert f"**{title}**" in mend
    assert mend.count("To mend:") == 5
    assert "nameless" in mend
    assert "bodiless" in mend


@pytest.fixture
def annotated(command, tmp_path):
    (tmp_path / "project.toml").write_text(SETTINGS, encoding="utf-8")
    command("run", write(tmp_path, "a.ifc", sturdy), "--config", "project.toml", "--out", ".")
    return tmp_path / "a.loads.ifc"


def test_current_values_pass_with_the_stored_settings_too(gate, command, annotated):
    assert gate(annotated)[0] == 0
    code, output, _ = command("check", annotated)
    assert (code, "stored in the model" in output) == (0, True)


@pytest.mark.parametrize("export", [Export("IFC2X3", "mm"), Export("IFC4X3", "ft")])
def test_current_values_pass_in_any_unit(gate, tmp_path, export):
    (tmp_path / "a.ifc").write_text(bays((6,), (6,), export=export).text())
    gate("a.ifc", "--out", "out")
    assert "Stale" not in gate("out/a.loads.ifc")[1]


def test_values_are_stale_after_a_change_of_site(gate, annotated):
    code, output, _ = gate(annotated, "--city", "哈尔滨")
    assert code == 1
    assert "Basis.BasicWindPressure: 0.45 -> 0.55" in output


@pytest.mark.parametrize("edit", ["thicker", "retouched", "stripped"])
def test_values_are_stale_after_an_edit_and_no_waiver_helps(gate, annotated, edit):
    file = ifcopenshell.open(str(annotated))
    deck = file.by_guid(guid(sturdy, "deck"))
    if edit == "thicker":
        deck.Representation.Representations[0].Items[0].Depth = 0.12
    elif edit == "retouched":
        status = next(p for p in file.by_type("IfcPropertySingleValue") if p.NominalValue[0] == "not-checked")
        status.NominalValue = file.createIfcLabel("pass")
    else:
        file.remove(deck.IsDefinedBy[-1])
    file.write(str(annotated))
    code, output, _ = gate(
        annotated, "--junit", "a.xml", settings=waiver([e.GlobalId for e in file.by_type("IfcElement")])
    )
    assert (code, "Stale values" in output) == (1, True)
    listed = annotated.with_name("a.xml").read_text(encoding="utf-8")
    assert edit != "thicker" or "Dead.SelfWeight: 60 -&gt; 72" in listed  # 6 x 4 m at 25 kN/m3


def test_a_model_cannot_bring_its_own_waivers(gate, command, tmp_path):
    everything = waiver([guid(slight, name) for name in BEAMS])
    assert gate(write(tmp_path, "a.ifc", slight), "--out", "out", settings=everything)[0] == 0
    assert command("check", "out/a.loads.ifc")[0] == 1


def test_the_gate_speaks_chinese(gate, tmp_path):
    output = gate(write(tmp_path, "a.ifc", slight), "--lang", "zh")[1]
    assert "未通过  0 个满足，3 个不满足" in output
    assert "构件不满足要求" in output
