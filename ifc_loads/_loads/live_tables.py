"""Live loads by use, under either set of rules."""

from dataclasses import dataclass

from ifc_loads_tables import Traced, table

_TABLES = {
    "GB55001": [("gb55001/live", name) for name in ("floors", "garages", "roofs", "basement_roof")],
    "GB50009": [("gb50009/live", name) for name in ("floors", "roofs")],
}


@dataclass(frozen=True)
class Use:
    name: str
    pressure: Traced
    psi: tuple[float, float, float]
    psi_verified: bool = True


def live_load(use: str, rules: str) -> Use:
    source = next(found for place in _TABLES[rules] if use in (found := table(*place)).data)
    item, pressure, *psi = source[use]
    traced = Traced("qk", pressure, "kN/m²", source.clause + (f" item {item}" if item else ""), use)
    return Use(use, traced, (psi[0], psi[1], psi[2]), use not in source.data.get("recalled_psi_q", ()))


def railing_loads(rules: str, school: bool, crowded: bool) -> tuple[Traced, Traced | None]:
    """Horizontal, and vertical as a separate case where crowds gather."""
    source = table(f"{rules.lower()}/live", "railings")
    horizontal = source.trace("qh", source["horizontal_school" if school else "horizontal"], "kN/m", "at the top")
    return horizontal, source.trace("qv", source["vertical"], "kN/m", "a separate case") if crowded else None
