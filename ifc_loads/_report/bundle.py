"""The page's scripts, and the policy that lets nothing else run or load."""

from base64 import b64encode
from dataclasses import dataclass
from functools import cache
from hashlib import sha256
from importlib.resources import files
from importlib.util import find_spec
from pathlib import Path

_OWN = ("data.js", "calculation.js", "tables.js", "solids.js", "view.js", "print.js")


@dataclass(frozen=True)
class Script:
    source: bytes
    digest: str


def _script(source: bytes) -> Script:
    source = source.replace(b"\r\n", b"\n") if b"\r" in source else source  # as a browser does before it hashes
    return Script(source, b64encode(sha256(source).digest()).decode("ascii"))


@cache
def own_script() -> Script:
    folder = files(__package__).joinpath("scripts")
    return _script(b'"use strict";\n' + b"\n".join(folder.joinpath(name).read_bytes() for name in _OWN))


@cache
def plotly_script() -> Script | None:
    """The bundle inside the plotly package, found without importing it. Blender's Python may lack the package."""
    spec = find_spec("plotly")
    path = Path(spec.origin).parent / "package_data" / "plotly.min.js" if spec and spec.origin else None
    return _script(path.read_bytes()) if path and path.is_file() else None


def policy(*scripts: Script | None) -> str:
    digests = " ".join(f"'sha256-{script.digest}'" for script in scripts if script)
    return f"default-src 'none'; script-src {digests}; style-src 'unsafe-inline'; base-uri 'none'; form-action 'none'"
