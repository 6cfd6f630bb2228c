"""The standard's tables."""

from ifc_loads_tables import Table, table


def rule(name: str) -> Table:
    return table("gb50135/towers", name)


def by_height(name: str, height: float) -> float:
    """The allowed tilt or settlement; that of the last row for a tower beyond the table."""
    limits = rule("tilt")
    rows = zip(limits["height"], limits[name], strict=True)
    return float(next((value for top, value in rows if height <= top + 1e-6), limits[name][-1]))
