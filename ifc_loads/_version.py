"""The version that is installed."""

from importlib.metadata import PackageNotFoundError, version


def program_version(name: str = "ifc-loads") -> str:
    try:
        return version(name)
    except PackageNotFoundError:
        return "unknown"
