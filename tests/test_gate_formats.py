"""The gate's files, each read back by a reader that is not ours."""

import io
import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import ifcopenshell
import numpy as np
import pytest
import yaml
from bcf.bcfxml import load
from ifctester import ids
from junitparser import JUnitXml
from markdown_it import MarkdownIt
from PIL import Image

import ifc_loads
from deliveries import SETTINGS, guid, slight, sturdy, text_of, write
from ifc_loads import InputError
from ifc_loads._gate.ids import read_ids
from ifc_loads._write.ids import ids_xml
from sample_models.builder import Export
from shapes import bays

OUR_IDS = Path(ifc_loads.__file__).with_name("codeloads.ids")
NASTY = '<b>梁|*1*</b> & "x" [a](b) @all'


def nastily_named():
    model = slight()
    model.file.by_type("IfcBeam")[1].Name = NASTY
    return model


def test_junit_has_a_case_for_each_member_and_no_false_pass(gate, tmp_path):
    settings = f'[[gate.waiver]]\nglobal_id = "{guid(slight, "B0")}"\nreason = "propped"'
    models = write(tmp_path, "a.ifc", nastily_named), write(tmp_path, "b.ifc", sturdy)
    gate(*models, "--junit", "reports/junit.xml", settings=settings)
    weak, sound = JUnitXml.fromfile(str(tmp_path / "reports/junit.xml"))
    assert {case.name.rsplit(" ", 1)[0] for case in weak if case.is_failure} == {NASTY, "B2"}
    assert (weak.failures, sound.failures) == (2, 0)
    assert [case.result[0].message for case in weak if case.name.startswith("B0")] == ["Waived: propped"]
    assert sorted(case.name[:2] for case in sound if case.is_passed) == ["B0", "B1", "B2"]


def test_markdown_shows_model_text_as_text(gate, tmp_path):
    gate(write(tmp_path, "a|b.ifc" if os.name == "posix" else "a_b.ifc", nastily_named), "--markdown", "a.md")
    tokens = MarkdownIt("commonmark").enable("table").parse((tmp_path / "a.md").read_text(encoding="utf-8"))
    inline = [child for token in tokens for child in token.children or ()]
    assert any(NASTY in child.content for child in inline)
    assert not {"html_inline", "link_open", "em_open"} & {child.type for child in inline}
    assert sum(token.type == "td_open" for token in tokens) == 6


def topics(path):
    with load(path) as archive:
        assert archive.version.version_id == "2.1"
        return [(one.topic, *one.viewpoints.values()) for one in archive.topics.values()]


def test_bcf_selects_each_failure_and_looks_at_it(gate, tmp_path):
    model, shift = slight(), np.array([500_000.0, 4_300_000.0, 40.0])
    model.file.by_type("IfcSite")[0].ObjectPlacement.RelativePlacement.Location.Coordinates = shift.tolist()
    (tmp_path / "a.ifc").write_text(model.text())
    gate("a.ifc", "--bcf", "a.bcf")
    failures = {topic.title: view for topic, view in topics(tmp_path / "a.bcf") if topic.labels == ["fail"]}
    assert sorted(failures) == [f"Member fails: B{n}" for n in range(3)]
    for n in range(3):
        view = failures[f"Member fails: B{n}"]
        assert view.get_selected_guids() == [guid(slight, f"B{n}")]
        camera = view.visualization_info.orthogonal_camera
        eye, direction = (np.array([v.x, v.y, v.z]) for v in (camera.camera_view_point, camera.camera_direction))
        to_beam = shift + np.array([3, 2 * n, 2.825]) - eye
        assert np.linalg.norm(np.cross(to_beam, direction)) < 0.01
        assert to_beam @ direction > 0
        picture = np.array(Image.open(io.BytesIO(view.snapshot))).astype(int)
        red = picture[..., 0] - picture[..., 1] > 60
        assert red[180, 240]
        assert 0.002 < red.mean() < 0.2


def test_bcf_topics_keep_their_identity_between_deliveries(gate, tmp_path):
    write(tmp_path, "a.ifc", slight)
    gate("a.ifc", "--bcf", "a.bcf")
    write(tmp_path, "a.ifc", nastily_named)
    gate("a.ifc", "--bcf", "b.bcf", "--lang", "zh")
    before, after = ({topic.guid for topic, _ in topics(tmp_path / name)} for name in ("a.bcf", "b.bcf"))
    assert before == after


def failed_specifications(file):
    document = ids.open(str(OUR_IDS), validate=True)
    document.validate(file)
    assert all(rule.applicable_entities for rule in document.specifications[:2])
    return [rule.name for rule in document.specifications if not rule.status]


@pytest.mark.parametrize("export", [Export("IFC2X3", "mm"), Export("IFC4", "m"), Export("IFC4X3", "ft")])
def test_our_ids_holds_on_annotated_models_alone(export):
    file = bays((6,), (6,), export=export).file
    assert len(failed_specifications(file)) == 2
    ifc_loads.annotate(file, ifc_loads.assess(file, city="北京"))
    assert failed_specifications(file) == []
    named = {one.Name: one for one in file.by_type("IfcPropertySingleValue")}
    named["SelfWeight"].NominalValue = file.createIfcReal(1.0)
    named["Status"].NominalValue = file.createIfcLabel("fine")
    assert failed_specifications(file) == ["CodeLoads_Dead is whole", "CodeLoads_Check is whole"]


def test_the_shipped_ids_is_current():
    assert OUR_IDS.read_bytes() == ids_xml()


@pytest.mark.parametrize(
    ("entity", "least", "most", "said"),
    [
        ("IFCBEAM", 1, "unbounded", "do not meet"),
        ("IFCPILE", 1, "unbounded", "has none"),
        ("IFCWALL", 0, 0, "prohibits"),
        ("IFCPILE", 0, "unbounded", "PASSED"),
    ],
)
def test_a_clients_ids_joins_the_gate(gate, tmp_path, entity, least, most, said):
    rule = ids.Specification("甲方要求", minOccurs=least, maxOccurs=most, instructions="Give it a mark.")
    rule.applicability.append(ids.Entity(name=entity))
    rule.requirements.append(ids.Attribute(name="Tag"))
    document = ids.Ids()
    document.specifications.append(rule)
    document.to_xml(str(tmp_path / "client.ids"))
    code, output, _ = gate(write(tmp_path, "a.ifc", sturdy), "--ids", "client.ids", "--ids", "client.ids")
    assert (code, said in output) == (int(said != "PASSED"), True)


def test_web_ifc_reads_the_annotated_model(command, tmp_path):
    folder = os.environ.get("IFC_LOADS_NODE_MODULES")
    if not (folder and shutil.which("node")):
        assert not os.environ.get("IFC_LOADS_ALL_TESTS")
        pytest.skip("needs node, and IFC_LOADS_NODE_MODULES naming a node_modules folder with web-ifc")
    command("run", write(tmp_path, "a.ifc", sturdy), "--city", "北京", "--out", ".")
    arguments = ["node", Path(__file__).with_name("read_with_web_ifc.cjs"), tmp_path / "a.loads.ifc"]
    done = subprocess.run(arguments, capture_output=True, check=True, env={**os.environ, "NODE_PATH": folder})
    read = json.loads(done.stdout.splitlines()[-1])
    assert read["meshes"] == len(ifcopenshell.file.from_string(text_of(sturdy)).by_type("IfcElement"))
    assert read["deck"]["CodeLoads_Dead.SelfWeight"] == pytest.approx(6 * 4 * 0.1 * 25)
    assert read["B1"]["CodeLoads_Check.Status"] == "pass"
    assert "北京" in read["Sample"]["CodeLoads_Basis.Station"]


@pytest.mark.parametrize("number", [0, 1])
def test_the_ci_files_of_the_manual_give_what_they_upload(gate, command, tmp_path, number):
    manual = (Path(__file__).parents[1] / "docs/gate.md").read_text(encoding="utf-8")
    document = yaml.safe_load(re.findall(r"```yaml\n(.*?)```", manual, re.DOTALL)[number])
    lines = document["gate"]["script"] if number else [s.get("run", "") for s in document["jobs"]["gate"]["steps"]]
    write(tmp_path / "models", "a.ifc", sturdy)
    (tmp_path / "project.toml").write_text(SETTINGS, encoding="utf-8")
    assert command(*next(line for line in lines if line.startswith("ifc-loads")).split()[1:])[0] == 0
    assert {path.name for path in (tmp_path / "gate").iterdir()} == {"junit.xml", "summary.md", "issues.bcf", "a"}


def test_an_ifctester_that_is_too_new_is_refused(monkeypatch):
    monkeypatch.setattr("ifcopenshell.version", "0.8.5")
    monkeypatch.setattr("ifctester.__version__", "0.9.0")
    with pytest.raises(InputError, match=r"ifctester<0\.9"):
        read_ids(next(Path(ifc_loads.__file__).parent.rglob("*.ids")))
