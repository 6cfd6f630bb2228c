"""Finding models, and running many of them."""

import socket
import textwrap

import pytest
from junitparser import JUnitXml

from deliveries import slight, sturdy, write
from ifc_loads._gate.paths import find_models, folder_names


def verdicts(path):
    return {
        suite.name: "error" if suite.errors else "failed" if suite.failures else "passed"
        for suite in JUnitXml.fromfile(str(path))
    }


@pytest.fixture
def tree(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("a.ifc", "楼[1].IFC", "sub/a.ifc", "sub/b.ifczip", "sub/notes.txt", ".git/c.ifc", "out/a.loads.ifc"):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).touch()


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        (["."], ["a.ifc", "sub/a.ifc", "sub/b.ifczip", "楼[1].IFC"]),
        (["**/a.ifc", "./a.ifc"], ["a.ifc", "sub/a.ifc"]),
        (["sub/*"], ["sub/a.ifc", "sub/b.ifczip"]),
        (["楼[1].IFC", "absent.ifc"], ["楼[1].IFC", "absent.ifc"]),
    ],
)
def test_files_folders_and_patterns(tree, tmp_path, arguments, expected):
    assert [path.as_posix() for path in find_models(arguments, tmp_path / "out")] == expected


def test_models_of_one_name_get_their_own_folders(tmp_path):
    names = ("a.ifc", "x/A.ifc", "a-2.ifc", "y/a.ifczip")
    assert len({name.lower() for name in folder_names([tmp_path / name for name in names])}) == 4


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (("*.ifczip",), "no .ifc or .ifczip file"),
        (("absent.ifc",), "absent.ifc"),
        (("gate.toml",), "not an IFC file"),
        (("a.ifc", "--bcf", "a.ifc"), "Name a new file"),
        (("a.ifc", "--ids", "gate.toml"), "not a valid IDS"),
    ],
)
def test_bad_input_exits_2_and_writes_nothing(gate, tmp_path, arguments, said):
    write(tmp_path, "a.ifc", sturdy)
    code, output, errors = gate(*arguments, "--junit", "junit.xml", "--out", "out")
    assert (code, output, said in errors) == (2, "", True)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a.ifc", "gate.toml"]


@pytest.fixture
def faulty_kernel(tmp_path, monkeypatch):
    """Child processes die on opening crash.ifc, and never return from opening hang.ifc."""
    (tmp_path / "site").mkdir()
    (tmp_path / "site/sitecustomize.py").write_text(
        textwrap.dedent("""
        import os, sys, time
        def hook(event, arguments):
            if event == "open" and str(arguments[0]).endswith("crash.ifc"):
                os.abort()
            if event == "open" and str(arguments[0]).endswith("hang.ifc"):
                time.sleep(600)
        sys.addaudithook(hook)
        """)
    )
    monkeypatch.setenv("PYTHONPATH", str(tmp_path / "site"))


def test_a_bad_or_crashing_model_costs_only_its_own_result(command, tmp_path, faulty_kernel):
    for name in ("crash.ifc", "好.ifc"):
        write(tmp_path / "in", name, sturdy)
    (tmp_path / "in/bad.ifc").write_text("ISO-10303-21;")
    code, output, _ = command("check", "in", "--city", "北京", "--junit", "junit.xml", "--out", "out")
    assert code == 1
    assert list(verdicts(tmp_path / "junit.xml").values()) == ["error", "error", "passed"]
    assert "cut short" in output
    assert "ended with code" in output
    assert [path.parent.name for path in tmp_path.glob("out/*/report.html")] == ["好"]


def test_a_hanging_model_is_stopped(command, tmp_path, faulty_kernel):
    code, output, _ = command("check", write(tmp_path, "hang.ifc", sturdy), "--city", "北京", "--timeout", 2)
    assert (code, "stopped after 2 s" in output) == (1, True)


def test_a_cluster_gives_the_same_verdicts_without_seeing_our_files(command, tmp_path, monkeypatch):
    from distributed import LocalCluster

    write(tmp_path / "in", "good.ifc", sturdy)
    write(tmp_path / "in", "weak.ifc", slight)
    with LocalCluster(
        n_workers=1, threads_per_worker=2, host="127.0.0.1", dashboard_address="127.0.0.1:0", local_directory=tmp_path
    ) as cluster:
        monkeypatch.chdir(tmp_path / "in")  # the workers stay behind, where these relative paths lead nowhere
        arguments = "--city", "北京", "--junit", "junit.xml", "--out", "out", "--scheduler", cluster.scheduler_address
        code, _, _ = command("check", "*.ifc", "absent.ifc", *arguments)
        assert any(cluster.scheduler.task_prefixes)
    assert code == 1
    assert verdicts("junit.xml") == {"good.ifc": "passed", "weak.ifc": "failed", "absent.ifc": "error"}
    assert (tmp_path / "in/out/weak/weak.loads.ifc").exists()


def test_a_scheduler_that_does_not_answer_is_bad_input(gate, tmp_path, monkeypatch):
    monkeypatch.setattr("ifc_loads._gate.batch._CONNECTING", 0.5)
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{ours.getsockname()[1]}"
        code, _, errors = gate(write(tmp_path, "a.ifc", sturdy), "--scheduler", address)
    assert (code, "cannot connect" in errors) == (2, True)
