"""`diff`, between models and stored results."""

import gzip
from pathlib import Path

import ifcopenshell.guid
import pytest

from deliveries import guid, slight, sturdy, write

RELEASED = Path(__file__).with_name("released")


def revised():
    model = sturdy()
    model.file.by_type("IfcSlab")[0].Representation.Representations[0].Items[0].Depth = 0.12
    model.box("IfcColumn", "post", (2.9, 1.9, 0), (3.1, 2.1, 2.5))
    return model


def renumbered():
    model = sturdy()
    for element in model.file.by_type("IfcElement"):
        element.GlobalId = ifcopenshell.guid.new()
    return model


@pytest.fixture
def diff(command, tmp_path):
    def run(old, new, *more):
        return command("diff", write(tmp_path, "a.ifc", old), write(tmp_path, "b.ifc", new), "--city", "北京", *more)

    return run


def test_new_global_ids_alone_are_no_change(diff):
    assert diff(sturdy, renumbered, "--exit-code")[:2] == (0, "No load or verdict has changed.\n")


def test_changed_verdicts_are_shown(diff):
    code, output, _ = diff(sturdy, slight)
    assert code == 0
    line = next(line for line in output.splitlines() if guid(sturdy, "B1") in line)
    assert ": pass 0." in line
    assert "-> fail" in line


def test_changed_loads_and_added_and_removed_elements_are_shown(diff):
    code, output, _ = diff(sturdy, revised, "--exit-code")
    assert code == 1
    assert "Dead.SelfWeight: 60 -> 72" in output  # 6 x 4 m at 25 kN/m3, 100 and 120 mm thick
    assert "Added (1)\n  post" in output
    assert "Removed (1)\n  post" in diff(revised, sturdy)[1]
    assert "SelfWeight" not in diff(sturdy, revised, "--tolerance", 25)[1]


def test_stored_results_are_compared_with_their_own_settings(command, tmp_path):
    path = write(tmp_path, "a.ifc", sturdy)
    command("run", path, "--city", "北京", "--out", "old")
    command("run", path, "--city", "哈尔滨", "--out", "new")
    assert command("diff", "old/results.json", path, "--exit-code")[0] == 0
    assert "BasicSnowPressure: 0.4 -> 0.45" in command("diff", "old/results.json", "new/a.loads.ifc")[1]


def test_what_the_first_release_stored_still_opens(command, tmp_path):
    for name in ("results.json", "platform.loads.ifc"):
        (tmp_path / name).write_bytes(gzip.decompress((RELEASED / f"1-{name}.gz").read_bytes()))
    code, output, _ = command("diff", "results.json", "platform.loads.ifc")
    assert code == 0
    assert not any(word in output for word in ("Added", "Removed", "Verdicts", "Basis", "Total loads"))


@pytest.mark.parametrize("content", ["{}", "[", '{"format_version": 1}'])
def test_a_file_that_is_not_our_results_exits_2(command, tmp_path, content):
    (tmp_path / "a.json").write_text(content)
    code, _, errors = command("diff", "a.json", "a.json")
    assert (code, "not a results.json" in errors) == (2, True)
