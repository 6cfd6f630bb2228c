"""Files as exporters write them, and files that must be refused."""

import io
import re
import zipfile

import ifcopenshell
import pytest
from pytest import approx

import ifc_loads
from sample_models.builder import Export
from shapes import SITE, Loaded, block, stepped

NAME = "低跨屋面淺"  # in GBK its last byte is a backslash


def assess(tmp_path, data, name="model.ifc"):
    (tmp_path / name).write_bytes(data)
    result = ifc_loads.assess(tmp_path / name, config={"site": SITE})
    return {element.name: element for element in result.elements}, {
        finding.code: finding for finding in result.findings
    }


def zipped(**files):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(f"folder/{name}.IFC", content)
    return buffer.getvalue()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "gbk", "utf-16", "utf-16-le", "utf-16-be"])
def test_raw_text(tmp_path, text, encoding):
    elements, findings = assess(tmp_path, text.replace("low-roof", NAME).encode(encoding))
    assert elements[NAME].snow.mu_max == 3.0
    assert "text-repaired" in findings


def test_western_text_is_not_mistaken_for_gbk(tmp_path, text):
    assert "Küche Tür" in assess(tmp_path, text.replace("low-roof", "Küche Tür").encode("cp1252"))[0]


def test_zip(tmp_path, text):
    assert assess(tmp_path, zipped(model=text), "model.ifczip")[0]["low-roof"].snow.mu_max == 3.0


def test_stars_for_unset_attributes_but_not_in_text(tmp_path, text):
    elements, findings = assess(
        tmp_path, re.sub(r"(?<=[(,])\$(?=[,)])", "*", text).replace("low-roof", "a,*,b;").encode()
    )
    assert elements["a,*,b;"].snow.mu_max == 3.0
    assert "stars-repaired" in findings


@pytest.mark.parametrize(
    ("written", "declared"),
    [
        ("IFC2X3", "IFC2X_FINAL"),
        ("IFC2X3", "IFC2X2_FINAL"),
        ("IFC4", "IFC4X1"),
        ("IFC4", "IFC4X2"),
        ("IFC4X3_ADD2", "IFC4X3_RC3"),
        ("IFC4X3_ADD2", "IFC4X3"),
    ],
)
def test_other_schema_names_are_read_and_kept(command, tmp_path, written, declared):
    content = stepped(export=Export(schema=written)).text().replace(f"'{written}'", f"'{declared}'")
    assert assess(tmp_path, content.encode())[0]["low-roof"].snow.mu_max == 3.0
    assert command("run", "model.ifc", "--city", "北京", "--out", "out")[0] == 0
    assert f"FILE_SCHEMA(('{declared}'))" in (tmp_path / "out/model.loads.ifc").read_text()


@pytest.mark.parametrize(
    ("damage", "said"),
    [
        (lambda text: b"", "empty"),
        (lambda text: b"%PDF-1.7", "not an IFC file"),
        (lambda text: b"<?xml version='1.0'?><ifcXML/>", "ifcXML"),
        (lambda text: text[: len(text) // 2].encode(), r"cut short at line \d+"),
        (lambda text: text.encode("utf-16")[:2001], "cut short"),
        (lambda text: zipped(model=text)[:-40], "archive is damaged"),
        (lambda text: zipped(one=text, two=text), "holds 2"),
        (lambda text: text.replace("'IFC4'", "'AUTOMOTIVE_DESIGN'").encode(), "AUTOMOTIVE_DESIGN"),
        (lambda text: text.replace("#21=", "#20=").encode(), "#20 is defined more than once"),
        (lambda text: re.sub(r"#\d+=IFCPROJECT.*\n", "", text).encode(), "no IfcProject"),
    ],
)
def test_refusals(command, tmp_path, text, damage, said):
    (tmp_path / "bad.ifc").write_bytes(damage(text))
    code, output, errors = command("run", "bad.ifc", "--city", "北京", "--out", "out")
    assert (code, output) == (2, "")
    assert re.fullmatch(rf"Error: bad.ifc: .*{said}.*\n", errors)
    assert not (tmp_path / "out").exists()


def test_failed_and_missing_geometry_are_findings():
    model = block()
    model.box("IfcBeam", "flat", (1, 1, 3), (5, 1.2, 3.4)).Representation.Representations[0].Items[0].Depth = 0.0
    model.box("IfcBeam", "bodiless", (1, 2, 3), (5, 2.2, 3.4)).Representation = None
    loaded = Loaded(model)
    assert (loaded.names("geometry-failed"), loaded.names("no-body")) == ({"flat"}, {"bodiless"})
    assert (loaded["flat"].role, loaded["flat"].dead) == ("no-geometry", None)


def test_a_failed_opening_is_a_finding():
    model = block()
    model.opening(model.made[0], (4, -0.1, 1), (6, 0.3, 2)).Representation.Representations[0].Items[0].Depth = 0.0
    loaded = Loaded(model)
    assert loaded.names("geometry-partial") == {"wall0"}


def test_a_missing_global_id_and_a_dangling_reference_are_findings(tmp_path, text):
    damaged = re.sub(r"IFCSLAB\('[^']*'(?=,\$,'low-roof')", "IFCSLAB($", text)
    damaged = re.sub(r"#\d+=IFCMATERIAL\(.*\n", "", damaged)
    elements, findings = assess(tmp_path, damaged.encode())
    assert findings["no-global-id"].elements == (elements["low-roof"].id,)
    assert elements["low-roof"].snow.mu_max == 3.0
    assert {"dangling-references", "material-assumed"} <= findings.keys()


def test_an_attribute_of_the_wrong_type_is_refused_with_its_place(tmp_path, text):
    with pytest.raises(ifc_loads.InputError, match=r"damaged at #\d+ \(IfcBuildingStorey\)"):
        assess(tmp_path, text.replace(".ELEMENT.,0.)", ".ELEMENT.,'x')").encode())


def test_a_body_outside_the_body_context():
    model = block()
    model.made[0].Representation.Representations[0].RepresentationIdentifier = "Reference"
    assert Loaded(model)["wall0"].wind.mu_min == -1.4


def test_a_mirrored_instance_weighs_the_same():
    model = block()
    beam, new = model.box("IfcBeam", "beam", (1, -3, 3), (5, -2.8, 3.5)), model.file.create_entity
    source = new("IfcRepresentationMap", model._frame(), beam.Representation.Representations[0])
    mirror = new(
        "IfcCartesianTransformationOperator3D",
        model._direction((1, 0, 0)),
        model._direction((0, -1, 0)),
        model._point((0, 0, 0)),
        1.0,
        model._direction((0, 0, 1)),
    )
    item = new("IfcMappedItem", source, mirror)
    beam.Representation.Representations = [
        new("IfcShapeRepresentation", model._context, "Body", "MappedRepresentation", [item])
    ]
    assert Loaded(model)["beam"].dead.self_weight == approx(10)


def test_repeated_global_ids_are_reported_and_each_gets_its_own_loads():
    model = block()
    model.made[1].GlobalId = model.made[0].GlobalId
    loaded = Loaded(model)
    assert loaded.names("duplicate-global-id") == {"wall0", "wall1"}
    ifc_loads.annotate(model.file, loaded.result)
    weights = [ifcopenshell.util.element.get_psets(wall)["CodeLoads_Dead"]["SelfWeight"] for wall in model.made[:2]]
    assert weights == approx([19.8 * 29, 9.8 * 29])
    added = [entity.GlobalId for entity in model.file.by_type("IfcPropertySet")]
    assert len(added) == len(set(added))
