"""The annotated model, results.json and the report."""

import json
from importlib.resources import files
from pathlib import Path

import ifcopenshell
import ifcopenshell.util.element
import ifcopenshell.validate
import jsonschema
import lxml.html
import pytest
from pytest import approx

import ifc_loads
from ifc_loads._write.results_json import results_schema
from sample_models import office
from sample_models.builder import Export
from shapes import Loaded, block, stepped

OUTPUTS = ("model.loads.ifc", "results.json", "report.html", "loads.xlsx")


def named(file, name):
    return next(product for product in file.by_type("IfcProduct") if product.Name == name)


def stored(file, element, pset, name):
    """The property's type, value and unit."""
    found = file.by_id(ifcopenshell.util.element.get_psets(named(file, element))[f"CodeLoads_{pset}"]["id"])
    prop = next(prop for prop in found.HasProperties if prop.Name == name)
    return prop.NominalValue.is_a(), prop.NominalValue.wrappedValue, prop.Unit


def faults(file):
    log = ifcopenshell.validate.json_logger()
    ifcopenshell.validate.validate(file, log)
    return [entry["message"] for entry in log.statements]


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4", "IFC4X3_ADD2"])
def test_the_command_and_the_library_write_the_same_valid_sets(command, tmp_path, schema):
    model = office.build(Export(schema=schema, unit="mm"))
    (tmp_path / "model.ifc").write_bytes(model.text().encode())
    assert command("run", "model.ifc", "--city", "北京", "--out", "out")[0] == 0
    written = ifcopenshell.open(str(tmp_path / "out/model.loads.ifc"))
    ifc_loads.annotate(model.file, ifc_loads.assess(model.file, city="北京"))
    for file in (written, model.file):
        assert faults(file) == []
        assert stored(file, "裙房屋面", "Snow", "DriftLength") == ("IfcLengthMeasure", 8000.0, None)
        measure, value, unit = stored(file, "裙房屋面", "Snow", "PressureMax")
        assert (measure, unit.Prefix, unit.Name) == ("IfcPressureMeasure", "KILO", "PASCAL")
        assert value == approx(0.4 * 36 / (2 * 6.6), rel=1e-3)
        assert stored(file, "阳台栏杆", "Live", "RailingHorizontal")[2].UnitType == "LINEARFORCEUNIT"
        assert "Table 7.2.1 item 8" in stored(file, "裙房屋面", "Snow", "Clauses")[1]
    assert len(list(written)) == len(list(model.file))


def test_values_are_in_the_files_own_units():
    model = stepped(export=Export(unit="ft"))
    units = model.file.by_type("IfcUnitAssignment")[0]
    units.Units += (model.file.create_entity("IfcSIUnit", UnitType="PRESSUREUNIT", Prefix="MEGA", Name="PASCAL"),)
    ifc_loads.annotate(model.file, Loaded(model).result)
    assert stored(model.file, "low-roof", "Snow", "DriftLength")[1:] == (approx(6 / 0.3048), None)
    assert stored(model.file, "low-roof", "Snow", "PressureMax")[1:] == (approx(0.0015), None)


def test_ifc2x3_without_an_owner():
    model = block(export=Export(schema="IFC2X3"))
    model.file.remove(model.file.by_type("IfcOwnerHistory")[0])
    ifc_loads.annotate(model.file, Loaded(model).result)
    assert all(pset.OwnerHistory for pset in model.file.by_type("IfcPropertySet"))


def test_assess_changes_nothing_and_annotate_replaces_only_its_own():
    model = block()
    before = model.text()
    first = Loaded(model).result
    assert model.text() == before
    ifc_loads.annotate(model.file, first)
    borrowed = model.file.by_type("IfcPropertySingleValue")[0]
    theirs = model._root("IfcPropertySet", "CodeLoads_Mine", HasProperties=[borrowed])
    model._root("IfcRelDefinesByProperties", RelatedObjects=model.made, RelatingPropertyDefinition=theirs)
    count = len(list(model.file))
    ifc_loads.annotate(model.file, Loaded(model, site={"snow_pressure": 0.8}).result)
    assert stored(model.file, "roof", "Snow", "PressureMax")[1] == 0.8
    assert (len(list(model.file)), len(theirs.HasProperties), faults(model.file)) == (count + 1, 1, [])


def test_a_result_for_another_model_changes_nothing():
    model = office.build()
    before = model.text()
    with pytest.raises(ifc_loads.InputError, match="not for this model"):
        ifc_loads.annotate(model.file, Loaded(block()).result)
    assert model.text() == before


def test_runs_are_deterministic_and_a_second_one_replaces_the_first(command, model, tmp_path, text):
    for out in ("one", "two"):
        command("run", model, "--city", "北京", "--out", out)
    assert all((tmp_path / "one" / name).read_bytes() == (tmp_path / "two" / name).read_bytes() for name in OUTPUTS)
    command("run", model, "--city", "哈尔滨", "--out", "other")
    command("run", "other/model.loads.ifc", "--city", "北京", "--out", "again")
    assert (tmp_path / "again/model.loads.loads.ifc").read_bytes() == (tmp_path / "one/model.loads.ifc").read_bytes()
    assert model.read_text() == text


def test_the_sources_text_survives_with_comments_and_unknown_entities(command, model, text):
    extra = "/* #1=kept; */\n#99999=IFCFROMTHEFUTURE('a;b',1.50);\nENDSEC;\nEND-ISO"
    model.write_bytes(text.replace("ENDSEC;\nEND-ISO", extra).replace("\n", "\r\n").encode())
    code, output, _ = command("run", model, "--city", "北京")
    written = (model.parent / "model-loads/model.loads.ifc").read_bytes()
    assert (code, "IFCFROMTHEFUTURE" in output) == (0, True)
    assert written.startswith(model.read_bytes().rpartition(b"\r\nENDSEC")[0] + b"\r\n#100000=")


def test_a_failed_write_leaves_the_earlier_outputs(command, model, tmp_path, monkeypatch):
    command("run", model, "--city", "北京", "--out", "out")
    before = {path.name: path.read_bytes() for path in (tmp_path / "out").iterdir()}
    calls = []

    def fills_up(descriptor):
        calls.append(descriptor)
        if len(calls) == 3:
            raise OSError(28, "No space left on device")

    monkeypatch.setattr("os.fsync", fills_up)
    code, _, errors = command("run", model, "--city", "上海", "--out", "out")
    assert (code, "No space left" in errors) == (2, True)
    assert {path.name: path.read_bytes() for path in (tmp_path / "out").iterdir()} == before


def test_results_fit_the_published_schema(command, tmp_path):
    published = json.loads(files("ifc_loads").joinpath("results.schema.json").read_text(encoding="utf-8"))
    assert published["$defs"].keys() == results_schema()["$defs"].keys()
    for name, definition in results_schema()["$defs"].items():
        assert published["$defs"][name]["properties"].keys() == definition["properties"].keys()
    sample = Path(office.__file__)
    command("run", sample.with_suffix(".ifc"), "--config", sample.with_suffix(".toml"), "--out", "out")
    results = json.loads((tmp_path / "out/results.json").read_text(encoding="utf-8"))
    jsonschema.validate(results, published)
    assert (results["format_version"], results["basis"]["station"]) == (1, "北京 北京市")


def test_outlines_are_in_the_models_coordinates():
    loaded = Loaded(block(export=Export(shift=(500_000, 4_400_000, 40))))
    corners = [point for zone in loaded["roof"].wind.zones for polygon in zone.outline for point in polygon[0]]
    assert (min(corners), max(corners)) == (
        approx((500_000, 4_400_000, 46), abs=1e-3),
        approx((500_020, 4_400_010, 46), abs=1e-3),
    )


def test_the_report_is_offline_and_model_text_stays_text(command, tmp_path):
    hostile = "</title></svg><script>alert(1)</script><img src=x onerror=y>&\x01"
    model = block()
    model.space(f"办公{hostile}", (0.2, 0.2, 0), (19.8, 9.8, 3))
    model.box("IfcBeam", "beam", (1, 5, 5), (11, 5.2, 5.5), hostile)
    for product in model.file.by_type("IfcElement"):
        product.Name = hostile
    (tmp_path / "model.ifc").write_bytes(model.text().encode())
    assert command("run", "model.ifc", "--city", "北京", "--out", "out")[0] == 0
    page = lxml.html.fromstring((tmp_path / "out/report.html").read_text(encoding="utf-8"))
    assert page.xpath("//img | //link | //*[@src or @onerror or @href[not(starts-with(., '#'))]]") == []
    assert [script.get("type") for script in page.xpath("//script")] == ["application/json", None, None]
    assert page.xpath("//meta[@http-equiv]/@content")[0].startswith("default-src 'none'; script-src 'sha256-")
    assert "<script>alert(1)</script>" in page.get_element_by_id("worst").text_content()
    assert page.xpath("//h2/text()")[:3] == ["Basis and assumptions", "Verdicts", "3D view"]
    assert sum("elevation" in caption for caption in page.xpath("//figcaption/text()")) == 4
