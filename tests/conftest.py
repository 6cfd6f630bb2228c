import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # pytest's workers already fill the cores

import pytest

from deliveries import SETTINGS
from ifc_loads import _cli
from ifc_loads._gate.worker import judge
from shapes import stepped

SLOW = ("browser", "damage", "direct_meshing", "gate_batch", "gate_formats", "geometry_cache", "invariance", "limits")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if item.path.stem.removeprefix("test_") in SLOW:
            item.add_marker(pytest.mark.slow)


@pytest.fixture
def command(monkeypatch, capsys, tmp_path):
    """Runs the command in a scratch folder, and returns its exit code, output and errors."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        monkeypatch.setattr("sys.argv", ["ifc-loads", *map(str, arguments)])
        with pytest.raises(SystemExit) as stopped:
            _cli.main()
        return (stopped.value.code, *capsys.readouterr())

    return run


@pytest.fixture(scope="session")
def text():
    """A small model as STEP text, with roofs named high-roof and low-roof."""
    return stepped().text()


@pytest.fixture
def model(tmp_path, text):
    path = tmp_path / "model.ifc"
    path.write_bytes(text.encode())
    return path


@pytest.fixture
def gate(command, monkeypatch, tmp_path):
    """Runs `check` with these lines added to the settings. Models are judged in this process, which is quicker."""
    monkeypatch.setattr("ifc_loads._gate.batch.isolated", lambda job, *_: judge(job))

    def run(*arguments, settings=""):
        (tmp_path / "gate.toml").write_text(SETTINGS + settings, encoding="utf-8")
        return command("check", *arguments, "--config", "gate.toml", "--jobs", 1)

    return run
