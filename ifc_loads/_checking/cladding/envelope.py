"""Finds a building's cladding, and adds its records and verdicts to those of the structure."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ifc_loads_checks import unchecked, verdict
from ifc_loads_checks.jgj102.actions import wind_grade
from ifc_loads_geometry import Body, Building, Kind, Role
from ifc_loads_geometry.cladding import Pane, coinciding, edges_on, find_panes, find_runs, measure_bar

from ..._loads.context import Context, Worked
from ..._result import Cladding
from ..building import Checked
from ..share import plain_member
from .frames import Frames
from .further import without_passes
from .job import SLOPING, Item, Job
from .materials import GLAZED, glass_of
from .panes import check_pane
from .purlins import check_purlins

STANDARDS = ("JGJ 102-2003", "GB/T 31433-2015")
_FLOORS = (Role.FLOOR, Role.ROOF, Role.BALCONY, Role.CANOPY, Role.BEAM, Role.FOUNDATION)
_WALLS = (Role.WALL, Role.FACADE, Role.PARAPET, Role.COLUMN)
_OPENINGS = (Kind.DOOR, Kind.WINDOW)


def check_cladding(
    context: Context, building: Building, loads: Mapping[str, Mapping[int, Worked[Any]]], checked: Mapping[int, Checked]
) -> tuple[dict[int, Worked[Cladding]], dict[int, Checked]]:
    """The member records that it adds take no part in the takedown, which has already carried their weight."""
    job = Job(context, building, loads)
    glazing = _glazing(job, checked)
    items = glazing | check_purlins(job, {number: one.member.load for number, one in checked.items()})
    found = {}
    for number, item in items.items():
        if earlier := checked.get(number):
            checks = [*earlier.verdict.checks, *earlier.verdict.advice, *item.checks]
            found[number] = replace(earlier, verdict=verdict(checks))
        elif item.member:
            found[number] = Checked(Worked(item.member, ()), verdict(item.checks))
        context.report_recalled(item.steps, [number])
    found |= without_passes(job, glazing, {**checked, **found})
    return {number: Worked(item.record, item.steps) for number, item in items.items()}, found


def _is_infill(job: Job, body: Body, checked: Mapping[int, Checked]) -> bool:
    role, outdoors = job.context.survey.roles[body.id], bool(job.load("wind", body))
    if body.kind in _OPENINGS:
        return outdoors
    if role in (Role.MULLION, Role.RAILING, Role.STAIR):
        return False
    if job.element(body).override.glass:
        return True
    glazed = job.material(body) in GLAZED
    if body.kind is Kind.PANEL:
        return glazed or (outdoors and body.id not in checked)
    return glazed and outdoors


def _glazing(job: Job, checked: Mapping[int, Checked]) -> dict[int, Item]:
    roles, bodies = job.context.survey.roles, job.building.bodies
    infills = [body for body in bodies if _is_infill(job, body, checked)]
    pieces = [body for body in bodies if roles[body.id] is Role.MULLION]
    if not infills and not pieces:
        return {}
    taken = set(infills)
    solid = [body for body in bodies if body not in taken and body.kind not in (Kind.PANEL, Kind.COVERING, *_OPENINGS)]
    floors, walls = ([body for body in solid if roles[body.id] in own] for own in (_FLOORS, _WALLS))
    # Nothing is asked of what holds a window in a plain wall.
    framed = bool(pieces) or any(body.kind not in _OPENINGS for body in infills)
    panes = find_panes(infills, pieces, [*floors, *walls] if framed else [])
    glass = {pane: None if pane.body.kind in _OPENINGS else glass_of(job, pane.body) for pane in panes}
    beams = [*pieces, *(body for body in floors if roles[body.id] is Role.BEAM)]
    items = _with_wall_grades({pane.body.id: check_pane(job, pane, glass[pane], beams) for pane in panes})
    weights = {p: known.weight if (known := glass[p]) else job.weight(p.body) / max(p.area, 1e-6) for p in panes}
    items |= _frames(job, pieces, weights, floors, walls)
    if framed and job.context.settings.cladding.seismic_alpha is None:
        message = "Cladding is checked without earthquake load. To add it, set cladding.seismic_alpha."
        job.context.findings.add("assumption", "cladding-seismic", message, items)
    return items


def _with_wall_grades(items: dict[int, Item]) -> dict[int, Item]:
    """A curtain wall is tested as a whole, for the worst pressure on it."""
    walls: dict[int, float] = defaultdict(float)
    for record in (item.record for item in items.values()):
        if record.kind in ("pane", "curtain-wall") and record.facade and record.pressure:
            walls[record.facade] = max(walls[record.facade], record.pressure)
    for number, item in items.items():
        if item.record.kind in ("pane", "curtain-wall") and (pressure := walls.get(item.record.facade or 0)):
            record = replace(item.record, wall_pressure=pressure, wall_grade=int(wind_grade(pressure).value))
            items[number] = replace(item, record=record)
    return items


def _frames(
    job: Job, pieces: list[Body], weights: Mapping[Pane, float], floors: list[Body], walls: list[Body]
) -> dict[int, Item]:
    beside = edges_on(pieces, list(weights))
    items, bars = {}, []
    for body in pieces:
        # A partition that meets the back of a mullion brings it no wind.
        beside[body.id] = [one for one in beside[body.id] if job.load("wind", one[0].body)] or beside[body.id]
        panes = [pane for pane, _ in beside[body.id]]
        if not panes:
            check = unchecked("loads", "It runs along no straight edge of a pane, so its load is not known.")
        elif not all(pane.is_upright for pane in panes):
            check = unchecked("rules", SLOPING)
        elif bar := measure_bar(body, max(panes, key=lambda pane: pane.area).axes[2]):
            # A short edge can graze the bar that crosses it.
            beside[body.id] = [one for one in beside[body.id] if (one[1] < 2) == bar.is_upright] or beside[body.id]
            bars.append(bar)
            continue
        else:
            check = unchecked("rules", "It is curved or runs askew in its wall, which is not covered.")
        area = getattr(job.load("wind", body), "tributary_area", None) or 0.0
        member = replace(plain_member("mullion", job.weight(body)), tributary_area=area)
        items[body.id] = Item(Cladding("mullion", job.facades.get(body.id)), (), [check], member)
    # Where two curtain walls meet, each may bring its own mullion, and a pane meets whichever comes first.
    outdoors = [bar for bar in bars if bar.is_upright and job.wind(pane.body for pane, _ in beside[bar.body.id])]
    own = dict(beside)
    for first, second in coinciding(outdoors):
        beside[first] = [*beside[first], *own[second]]
    vouched = {body for body in pieces if job.element(body).override.frame_span}
    frames = Frames(job, beside, weights)
    for run in find_runs(bars, floors, walls, job.context.settings.cladding.anchor_reach, vouched):
        items |= frames.check(run)
    return items
