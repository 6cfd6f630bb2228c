"""Joins what each kind of structure found."""

import dataclasses
from collections.abc import Callable, Mapping
from typing import Any

from ifc_loads_checks import Verdict

from .._checking.share import Share
from .._errors import Finding, Findings
from .._loads.context import Context, Worked
from .._model import Element
from .._recognise import Structures
from .._result import (
    FORMAT_VERSION,
    Basis,
    BridgeResult,
    BuildingResult,
    ElementResult,
    Result,
    RetainingResult,
    TowerResult,
)
from .._settings.cladding import CladdingOverride
from .._version import program_version
from .buildings import check_buildings, homes_of
from .rounding import rounded

_KINDS = ("dead", "live", "snow", "wind", "earth", "actions", "ice", "tower", "bridge", "cladding", "member")
_OF_BUILDINGS = ("snow-insensitive", "no-snow-pressure", "least-wind-pressure")
_OF_WIND = ("terrain", "station-values", "no-wind-pressure")
_NEEDS = {
    "snow": ("snow_mu",),
    "wind": ("wind_mu_min", "wind_mu_max", "tributary_area", "dominant_opening"),
    "live": ("use", "live_load"),
    "member": (
        "bearing",
        "joints",
        "unbraced_length",
        "bars",
        "pad",
        "confinement",
        "tie_bars",
        "wall_bars",
        "anchor",
        "loose_block",
    ),
    "bridge": ("tendons", "anchorage", "deck_bars"),
    "cladding": tuple(CladdingOverride.model_fields),
    "tower": ("wind_area", "shape_factor", "bolts", "flange", "shaft_bars"),
    "dead": ("material", "unit_weight", "self_weight", "finishes"),
}


def assemble(context: Context, structures: Structures, advance: Callable[[float], None]) -> Result:
    buildings, housed = check_buildings(context, structures.earthworks.terrain, advance)
    bridges, towers, retaining, others = _other_structures(context, structures, buildings, housed)
    whole = Share.joined([housed, *others])
    _report_idle_soil(context, bool(retaining or whole.loads["earth"]), bool(towers))
    for number, verdict in whole.verdicts.items():
        context.report_recalled((step for check in verdict.checks for step in check.steps), [number])
    elements, homes = [], homes_of(context)
    for element in context.model.elements.values():
        own = {kind: whole.loads[kind][element.id] for kind in _KINDS if element.id in whole.loads[kind]}
        _report_idle_overrides(element, own, context.findings)
        role = whole.roles.get(element.id, "excluded" if element.override.exclude else "no-geometry")
        elements.append(_element(element, str(role), homes.get(element.id), own, whole.verdicts.get(element.id)))
    basis, findings = _site(context, whole, bool(others))
    result = Result(
        FORMAT_VERSION, program_version(), context.model.schema, basis, findings, tuple(buildings),
        tuple(elements), whole.balance, tuple(bridges), tuple(towers), tuple(retaining),
    )  # fmt: skip
    return rounded(result)


def _other_structures(
    context: Context, structures: Structures, buildings: list[BuildingResult], housed: Share
) -> tuple[list[BridgeResult], list[TowerResult], list[RetainingResult], list[Share]]:
    """Each kind is imported only for a model that has it, which spares every other run a good part of its start."""
    bridges, towers, retaining, shares = [], [], list[RetainingResult](), []
    if structures.bridges:
        from .._checking.bridge import check_bridge

        bridges = [check_bridge(context, bridge, number) for number, bridge in enumerate(structures.bridges, 1)]
    if structures.towers:
        from .._checking.tower import check_tower

        towers = [check_tower(context, *placed, number) for number, placed in enumerate(structures.towers.items(), 1)]
    if structures.earthworks.walls or structures.earthworks.slopes:
        from .._checking.retaining import check_earthworks

        retaining, share = check_earthworks(context, structures.earthworks, buildings, housed.loads["dead"])
        shares = [share]
    shares += [share for _, share in (*bridges, *towers)]
    return [one for one, _ in bridges], [one for one, _ in towers], retaining, shares


def _report_idle_soil(context: Context, has_earth: bool, has_towers: bool) -> None:
    settings = context.settings
    if not has_earth and (settings.retaining.model_fields_set or (settings.soil.model_fields_set and not has_towers)):
        message = "[soil] or [retaining] is set, but no retaining wall, slope, basement or tower was found."
        context.findings.add("warning", "setting-unused", message)


def _site(context: Context, whole: Share, has_others: bool) -> tuple[Basis, tuple[Finding, ...]]:
    """Without buildings, only what the other structures take from the site is told."""
    standards = tuple(dict.fromkeys((*context.basis.standards, *whole.standards)))
    basis, idle = dataclasses.replace(context.basis, standards=standards), tuple[str, ...]()
    if has_others and not context.survey.buildings:
        idle = _OF_BUILDINGS if whole.wind_pressure else _OF_BUILDINGS + _OF_WIND
        basis = dataclasses.replace(
            basis, wind_pressure=basis.wind_pressure and (whole.wind_pressure or basis.wind_pressure)
        )
    return basis, tuple(finding for finding in context.findings.ordered() if finding.code not in idle)


def _element(
    element: Element, role: str, building: int | None, loads: Mapping[str, Worked[Any]], check: Verdict | None
) -> ElementResult:
    fields: dict[str, Any] = {kind: loads[kind].load if kind in loads else None for kind in _KINDS}
    calculation = {kind: worked.steps for kind, worked in loads.items()}
    identity = element.id, element.global_id, element.ifc_class, element.name, element.storey
    return ElementResult(*identity, role, building, check=check, calculation=calculation, **fields)


def _report_idle_overrides(element: Element, loads: Mapping[str, Worked[Any]], findings: Findings) -> None:
    changes = element.override.changes()
    for kind, keys in _NEEDS.items():
        for key in (key for key in keys if key in changes and kind not in loads and not element.override.exclude):
            message = f"override.{key} has no effect on these, which take no {kind} load. Correct their role first."
            findings.add("warning", "override-idle", message, [element.id])
    if element.override.exclude:
        findings.add("note", "excluded", "Excluded by the settings: these carry and cause no load.", [element.id])
