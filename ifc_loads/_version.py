"""The version that is installed."""

from importlib.metadata import PackageNotFoundError, version


def program_version() -> str:
    try:
        return version("ifc-loads")
    except PackageNotFoundError:
        return "unknown"
