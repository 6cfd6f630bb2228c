"""Builds the extension's zip from a checkout: python -m ifc_loads._blender.build --platform windows-x64"""

import argparse
import json
import re
import subprocess
import sys
import tempfile
import tomllib
import zipfile
from dataclasses import dataclass
from pathlib import Path

_HERE = Path(__file__).parent
_CHECKOUT = _HERE.parents[1]

# Blender installs every extension's wheels into one folder, where a second copy would replace Bonsai's.
PROVIDED = {"numpy", "ifcopenshell", "shapely", "lxml", "networkx", "markupsafe", "typing-extensions"}
_UNUSED = {"plotly", "xlsxwriter", "typer", "rich", "rtree"}
_PYDANTIC = "pydantic<2.10"  # later ones need a newer typing-extensions than earlier Bonsai releases bring


@dataclass(frozen=True)
class Blenders:
    """The releases with one Python. `numpy` is no newer than any that they bundle."""

    first: str
    before: str | None
    numpy: str


PYTHONS = {"3.11": Blenders("4.2.0", "5.1.0", "1.24.3"), "3.13": Blenders("5.1.0", None, "2.2.*")}
PLATFORMS = {
    "windows-x64": ["win_amd64"],
    "linux-x64": ["manylinux_2_28_x86_64", "manylinux_2_27_x86_64", "manylinux_2_17_x86_64", "manylinux2014_x86_64"],
    "macos-arm64": ["macosx_13_0_arm64"],
}


def build(platform: str, python: str, out: Path) -> Path:
    project = tomllib.loads((_CHECKOUT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    # pip would judge the markers by this machine, not by the target.
    needed = [line.partition(";")[0] for line in project["dependencies"] if _name(line) not in PROVIDED | _UNUSED]
    with tempfile.TemporaryDirectory() as folder:
        _pip("wheel", "--no-deps", "--wheel-dir", folder, str(_CHECKOUT))
        _pip(
            "download", "--only-binary=:all:", "--dest", folder, "--python-version", python,
            *(f"--platform={tag}" for tag in PLATFORMS[platform]),
            *needed, _PYDANTIC, f"numpy=={PYTHONS[python].numpy}",
        )  # fmt: skip
        wheels = [wheel for wheel in sorted(Path(folder).glob("*.whl")) if _name(wheel.name, "-") not in PROVIDED]
        out.mkdir(parents=True, exist_ok=True)
        target = out / f"ifc_loads-{project['version']}-py{python.replace('.', '')}-{platform}.zip"
        with zipfile.ZipFile(target, "w") as archive:
            names = [wheel.name for wheel in wheels]
            archive.writestr("blender_manifest.toml", manifest(project["version"], platform, python, names))
            archive.write(_HERE / "entry.py", "__init__.py")
            archive.write(_CHECKOUT / "LICENSE", "LICENSE")
            for wheel in wheels:
                archive.write(wheel, f"wheels/{wheel.name}")
    return target


def manifest(version: str, platform: str, python: str, wheels: list[str]) -> str:
    fields = {
        "version": version,
        "platforms": [platform],
        "blender_version_min": PYTHONS[python].first,
        "blender_version_max": PYTHONS[python].before,
        "wheels": [f"./wheels/{name}" for name in wheels],
    }
    added = "".join(f"{key} = {json.dumps(value, indent=2)}\n" for key, value in fields.items() if value)
    return (_HERE / "blender_manifest.toml").read_text(encoding="utf-8") + added


def _name(text: str, end: str = r"[^\w.-]") -> str:
    return re.split(end, text)[0].lower().replace("_", "-")


def _pip(*arguments: str) -> None:
    if subprocess.run([sys.executable, "-m", "pip", "--quiet", *arguments], check=False).returncode:
        sys.exit(f"pip {arguments[0]} failed, for the reason above. No zip was written.")


def main() -> None:
    parser = argparse.ArgumentParser(description="Builds the Blender extension's zip.")
    parser.add_argument("--platform", choices=PLATFORMS, default="windows-x64")
    parser.add_argument("--python", choices=PYTHONS, default="3.11", help="3.11 for Blender 4.2 to 5.0, 3.13 from 5.1")
    parser.add_argument("--out", type=Path, default=Path("dist"))
    arguments = parser.parse_args()
    if not (_CHECKOUT / "pyproject.toml").is_file():
        parser.error("run this in a clone of the repository")
    sys.stdout.write(f"{build(arguments.platform, arguments.python, arguments.out)}\n")


if __name__ == "__main__":
    main()
