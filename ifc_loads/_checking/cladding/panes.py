"""Panes, windows and doors: their grade, glass and sealant."""

import re
from collections.abc import Iterator, Sequence

from ifc_loads_checks import Check, unchecked, withheld
from ifc_loads_checks.jgj102 import limits, sealant
from ifc_loads_checks.jgj102.actions import rating, wind_grade
from ifc_loads_checks.jgj102.glass import Glass, Plate, glass_checks
from ifc_loads_geometry import Body, Kind, Role
from ifc_loads_geometry.cladding import Pane, overhang
from ifc_loads_tables import Traced

from ..._result import Cladding
from ..share import plain_member
from .job import SLOPING, Item, Job
from .materials import GLAZED

_HIDDEN_FRAME = re.compile(r"隐框|structural(ly)? (glaz|silicone)|\bSSG\b", re.IGNORECASE)
_KINDS = {Kind.WINDOW: "window", Kind.DOOR: "door"}
_FIN = 4.0  # glass that spans this many times its width between two edges


def check_pane(job: Job, pane: Pane, glass: Glass | None, beams: Sequence[Body]) -> Item:
    body, element = pane.body, job.element(pane.body)
    kind = _KINDS.get(body.kind, "curtain-wall" if element.ifc_class == "IfcCurtainWall" else "pane")
    wind, checks = job.wind([body]), list[Check]()
    grade = wind_grade(wind.value) if wind else None
    if wind is None:
        checks.append(job.no_wind())
    elif element.override.rated_pressure:
        checks.append(rating(wind, element.override.rated_pressure))
    elif kind != "pane":
        checks.append(unchecked("wind resistance", "Its rated pressure is not given. Set override.rated_pressure."))
    if wind and not pane.is_upright:
        checks.append(unchecked("rules", SLOPING))
    elif wind and kind == "pane":
        checks += _glazing(job, pane, glass, wind)
    elif kind == "curtain-wall":
        checks.append(unchecked("rules", "It is drawn as one body, so its panes and frames are not known."))
    checks += _sizes(job, pane, beams)
    bites = [step.value / 1e3 for check in checks for step in check.steps if step.symbol == "cs,req"]
    record = Cladding(
        kind,
        facade=job.facades.get(body.id),
        width=float(pane.sizes[0]),
        height=float(pane.sizes[1]),
        make_up=", ".join(filter(None, (str(glass), glass.treatment))) if glass else None,
        held_edges=element.override.held_edges or sum(pane.held) if kind == "pane" else None,
        pressure=wind.value if wind else None,
        grade=int(grade.value) if grade else None,
        required_bite=max(bites, default=None),
        corners=tuple(map(job.context.point, pane.corners)),
    )
    member = plain_member(kind, job.weight(body), supports=tuple(sorted(frozenset().union(*pane.frames))))
    return Item(record, (wind, grade) if wind and grade else (), checks, member)


def _plate(pane: Pane, all_round: bool) -> Plate | None:
    """A pane on three edges is taken to span between the opposite two."""
    width, height = (1e3 * pane.sizes[:2]).tolist()
    if all_round:
        return Plate(min(width, height), max(width, height))
    for held, span, breadth in ((pane.held[:2], width, height), (pane.held[2:], height, width)):
        if all(held) and span < _FIN * breadth:
            return Plate(span, None)
    return None


def _glazing(job: Job, pane: Pane, glass: Glass | None, wind: Traced) -> Iterator[Check]:
    body, element = pane.body, job.element(pane.body)
    if glass is None and job.material(body) not in GLAZED:
        yield unchecked("material", f"No rule covers a panel of {job.material(body) or 'unknown material'}.")
        return
    plate = _plate(pane, all(pane.held) or bool(element.override.held_edges))
    if glass is None:
        yield unchecked("glass make-up", "The make-up of the glass is not given. Set cladding.glass or override.glass.")
    if not pane.is_rectangle:
        yield unchecked("pane shape", "It is not a flat rectangle, so the plate tables do not apply.")
    elif plate is None:
        reason = "It may be a fin or point-fixed, as its edges are not held. If all are, set override.held_edges."
        yield unchecked("supports", reason)
    elif glass:
        checks = glass_checks(glass, plate, wind, job.factors)
        if job.context.survey.roles[body.id] is Role.PARAPET:
            yield unchecked("loads", "It may guard people, and their load on glass is not applied.")
        if plate.length is None and any(check.status == "fail" for check in checks):
            reason = "It is too weak to span between two edges. If all four are held, set override.held_edges."
            checks = withheld(checks, [unchecked("supports", reason)])
        yield from checks
        message = "Panes are taken as held along the edges that meet a frame or the structure, and as undrilled."
        job.assume("pane-edges", message, body)
    stated = element.override.structural_glazing
    implied = pane.bonded or element.override.sealant_bite_mm or _HIDDEN_FRAME.search(element.labels)
    if stated or (stated is None and implied):
        yield from _sealant(job, pane, glass, wind, plate)
    elif stated is None and glass:
        message = "These are taken as gripped by their frames. For hidden frames set override.structural_glazing."
        job.assume("pane-gripped", message, body)


def _sealant(job: Job, pane: Pane, glass: Glass | None, wind: Traced, plate: Plate | None) -> Iterator[Check]:
    override, settings = job.element(pane.body).override, job.context.settings
    if glass is None or plate is None or plate.length is None or not pane.is_rectangle:
        yield unchecked("sealant bite", "Sealant is checked only for known glass that is held on four edges.")
        return
    pressure = job.factors.design(wind.value, glass.weight)
    needs = [sealant.wind_bite(pressure.value, plate.span)]
    if not override.setting_blocks:
        needs.append(sealant.weight_bite(job.weight_alone * glass.weight, plate.span, plate.length))
    yield sealant.bite_check(needs, override.sealant_bite_mm)
    drift, strain = settings.design.drift_limit, settings.cladding.sealant_strain
    need = sealant.joint_thickness(1 / drift, 1e3 * float(pane.sizes[1]), strain) if drift and strain else None
    yield from sealant.thickness_checks(need, override.sealant_thickness_mm, override.sealant_bite_mm)


def _sizes(job: Job, pane: Pane, beams: Sequence[Body]) -> Iterator[Check]:
    body, sash = pane.body, job.element(pane.body).override.sash
    in_curtain_wall = body.kind is not Kind.DOOR and (any(pane.frames) or body.kind is Kind.PANEL)
    if sash:
        if in_curtain_wall:
            yield limits.sash_area(sash.width_mm, sash.height_mm)
        if sash.outward_casement:
            yield from limits.casement_size(sash.width_mm, sash.height_mm)
        if sash.lock_spacing_mm:
            yield limits.lock_spacing(sash.lock_spacing_mm)
    elif in_curtain_wall and body.kind is Kind.WINDOW:
        whole = limits.sash_area(*(1e3 * pane.sizes[:2]).tolist())
        reason = "It is too large for one opening sash of a curtain wall. Set override.sash."
        yield whole if whole.status == "pass" else unchecked("sash area", reason, *whole.steps)
    is_canopy = job.context.survey.roles[body.id] is Role.CANOPY and job.material(body) == "glass"
    if is_canopy and (reach := overhang(pane, beams)) is not None:
        yield limits.glass_overhang(1e3 * reach)
