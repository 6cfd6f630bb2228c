"""The Blender extension, and scripts on a live file. .ci/blender makes the environment that real Blender needs."""

import os
import subprocess
import tomllib
import zipfile
from pathlib import Path

import ifcopenshell
import pytest

import ifc_loads
from ifc_loads._blender import build
from sample_models import office
from sample_models.builder import Export, i_section
from shapes import bays, block, gable, platform, stepped

BLENDER_PYTHON = os.environ.get("IFC_LOADS_BPY_PYTHON")
needs_blender = pytest.mark.skipif(
    not BLENDER_PYTHON, reason="IFC_LOADS_BPY_PYTHON names no Python with bpy; .ci/blender makes one"
)
SCENARIOS = Path(__file__).parent / "blender"
# bpy 4.2 crashes in the interpreter's shutdown once any add-on has been registered, so that is skipped.
PYTEST = "import os, sys, pytest; code = pytest.main(sys.argv[1:]); sys.stdout.flush(); os._exit(code)"


@pytest.mark.parametrize("schema", ["IFC2X3", "IFC4", "IFC4X3"])
def test_annotating_twice_can_be_undone_and_redone(schema):
    file = ifcopenshell.file.from_string(stepped(export=Export(schema, "mm")).text())
    states = [sorted(map(str, file))]
    for city in ("北京", "沈阳"):
        file.begin_transaction()
        result = ifc_loads.assess(file, city=city)
        assert not file.transaction.operations
        ifc_loads.annotate(file, result)
        file.end_transaction()
        states.append(sorted(map(str, file)))
    assert states[0] != states[1] != states[2]
    for step, expected in ((file.undo, 1), (file.undo, 0), (file.redo, 1), (file.redo, 2)):
        step()
        assert sorted(map(str, file)) == states[expected]


def run_in_blender(*arguments, folder):
    # A folder of its own for Blender's settings, so that the user's are left alone.
    environment = {"BLENDER_USER_RESOURCES": str(folder / "user"), "BLENDER_TEST_FOLDER": str(folder)}
    (folder / "user").mkdir(exist_ok=True)
    done = subprocess.run(
        [BLENDER_PYTHON, *map(str, arguments)], cwd=folder, env=os.environ | environment, capture_output=True,
        encoding="utf-8", errors="replace", timeout=1200,
    )  # fmt: skip
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@needs_blender
def test_the_windows_zip_is_valid_and_repeats_nothing_of_bonsai(tmp_path):
    archive = zipfile.ZipFile(build.build("windows-x64", "3.11", tmp_path))
    manifest = tomllib.loads(archive.read("blender_manifest.toml").decode())
    wheels = [Path(name).name for name in archive.namelist() if name.endswith(".whl")]
    assert manifest["wheels"] == [f"./wheels/{name}" for name in wheels]
    assert all(name.endswith(("win_amd64.whl", "none-any.whl")) for name in wheels)
    assert {name.split("-")[0].lower() for name in wheels} == {
        "ifc_loads", "scipy", "trimesh", "embreex", "manifold3d", "pydantic", "pydantic_core", "annotated_types",
         "jinja2",
    }  # fmt: skip
    scripts = run_in_blender("-c", "import bpy; print(bpy.utils.system_resource('SCRIPTS'))", folder=tmp_path)
    validator = Path(scripts.splitlines()[0], "addons_core", "bl_pkg", "cli", "blender_ext.py")
    assert "Success" in run_in_blender(validator, "validate", archive.filename, folder=tmp_path)


@needs_blender
def test_the_extension_in_blender(tmp_path):
    on_map = Export(unit="mm", turn=30, shift=(512_345.678, 3_456_789.012, 43.5))
    models = {
        "stepped": stepped(),
        "stepped-map": stepped(export=on_map),
        "block-map": block(export=on_map),
        "bays-map": bays(export=on_map),
        "gable": gable(25),
        "weak": platform(i_section(120, 74, 5, 8)),
        "office": office.build(),
    }
    texts = {name: model.text() for name, model in models.items()}
    texts["raw-text"] = texts["stepped"].replace("low-roof", "裙房屋面")
    for name, text in texts.items():
        (tmp_path / f"{name}.ifc").write_bytes(text.encode())
    build.build("linux-x64", "3.11", tmp_path)
    output = run_in_blender("-c", PYTEST, "-q", SCENARIOS / "scenarios.py", folder=tmp_path)
    assert " passed" in output and "skipped" not in output
