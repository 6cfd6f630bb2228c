import pytest

from ifc_loads import _cli
from shapes import stepped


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
