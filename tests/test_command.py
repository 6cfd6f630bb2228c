"""init, explain, and the command's manners."""

import os
import re
import subprocess
import sys
from pathlib import Path

import ifcopenshell
import pytest

from ifc_loads._settings import load_settings
from sample_models import office


def global_id(model, name):
    return next(slab.GlobalId for slab in ifcopenshell.open(str(model)).by_type("IfcSlab") if slab.Name == name)


def test_init_writes_settings_that_run(command, model, tmp_path):
    assert command("init", model, "--city", "沈阳")[0] == 0
    content = (tmp_path / "project.toml").read_text(encoding="utf-8")
    assert "18.0 x 12.0 m" in content
    assert global_id(model, "low-roof") in content
    assert command("run", model, "--config", "project.toml")[0] == 0


def test_every_commented_setting_of_init_is_valid(command, model, tmp_path):
    command("init", model)
    content = (tmp_path / "project.toml").read_text(encoding="utf-8")
    (tmp_path / "all.toml").write_text(re.sub(r"(?m)^# (?=\w+ = |\[\[)", "", content), encoding="utf-8")
    settings = load_settings(tmp_path / "all.toml")
    assert (settings.site.city, len(settings.override)) == ("北京", 2)


def test_init_keeps_existing_settings(command, model, tmp_path):
    (tmp_path / "project.toml").write_text("mine")
    assert command("init", model)[0] == 2
    assert (tmp_path / "project.toml").read_text() == "mine"


def test_explain_shows_clauses_and_numbers_from_an_annotated_model_alone(command, model):
    command("run", model, "--city", "北京", "--out", "out")
    code, output, _ = command("explain", "out/model.loads.ifc", global_id(model, "low-roof"))
    assert code == 0
    assert "μr,m = 3  ((b1 + b2)/(2h) within 2 to 4; b1 = 10, b2 = 8, h = 3)  [GB 50009 Table 7.2.1 item 8]" in output
    assert "sk = 1.2 kN/m²" in output


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (("run", "model.ifc"), "site is not given"),
        (("run", "model.ifc", "--city", "北景"), "Did you mean"),
        (("run", "model.ifc", "--city", "北京", "--terrain", "Z"), "terrain"),
        (("run", "absent.ifc", "--city", "北京"), "absent.ifc"),
        (("run", ".", "--city", "北京"), "folder"),
        (("run", "model.ifc", "--config", "absent.toml"), "absent.toml"),
        (("run", "model.ifc", "--city", "北京", "--out", "model.ifc"), "cannot write"),
        (("explain", "model.ifc", "nobody", "--city", "北京"), "nobody"),
    ],
)
def test_bad_input_exits_2_and_writes_nothing(command, model, tmp_path, arguments, said):
    code, _, errors = command(*arguments)
    assert (code, said in errors) == (2, True)
    assert list(tmp_path.iterdir()) == [model]


def test_explain_survives_a_gbk_console(model):
    arguments = [sys.executable, "-m", "ifc_loads", "explain", model, global_id(model, "low-roof"), "--city", "Beijing"]
    done = subprocess.run(arguments, capture_output=True, env={**os.environ, "PYTHONIOENCODING": "gbk"}, check=True)
    assert "北京市" in done.stdout.decode("gbk")
    assert done.stderr == b""


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_progress_shows_on_a_terminal(model):
    ours, theirs = os.openpty()
    arguments = [sys.executable, "-m", "ifc_loads", "run", model, "--city", "Beijing"]
    with subprocess.Popen(arguments, stdout=subprocess.DEVNULL, stderr=theirs, env={**os.environ, "TERM": "xterm"}):
        os.close(theirs)
        shown = b""
        while b"Writing" not in shown:
            shown += os.read(ours, 4096)  # raises if the command ends without it
    os.close(ours)
    assert b"Writing" in shown


def test_the_committed_sample_is_what_its_script_builds():
    committed = ifcopenshell.open(str(Path(office.__file__).with_suffix(".ifc")))
    built = office.build().file
    assert [(p.GlobalId, p.Name) for p in committed.by_type("IfcProduct")] == [
        (p.GlobalId, p.Name) for p in built.by_type("IfcProduct")
    ]
