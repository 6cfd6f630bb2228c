"""What a pane or a frame is made of, from the settings first and then from the model's names and layers."""

import re
from collections.abc import Sequence
from dataclasses import replace

from ifc_loads_checks.gb50017.sections import chinese_grade, steel
from ifc_loads_checks.jgj102.frames import Metal, Profile, aluminium
from ifc_loads_checks.jgj102.glass import TREATMENTS, Glass
from ifc_loads_geometry import Body
from ifc_loads_geometry.structure import Section

from ..._model import Element
from ..._recognise.materials import material_key
from ..._settings.cladding import ALLOYS, FrameSection
from ..._settings.glass import CAVITY, INTERLAYER, NOMINAL, glass_named, treatment_named
from .job import Job

GLAZED = ("glass", "curtain-wall")  # the second is what a panel without a material is weighed as
_ALLOY = re.compile(r"(6[0-4]\d\dA?)[-_ ]?(T\d{1,2})(?!\d)", re.IGNORECASE)


def _names(element: Element) -> list[str]:
    return [*(one.name for one in element.materials), element.type_name, element.name, element.description]


def glass_of(job: Job, body: Body) -> Glass | None:
    """The drawn thickness is never taken for that of the glass."""
    element, defaults = job.element(body), job.context.settings.cladding
    is_default = False
    if element.override.glass:
        glass = glass_named(element.override.glass, stated=True)
    elif job.material(body) not in GLAZED and not any(material_key(one) == "glass" for one in element.materials):
        # "6+12A+6 钢化" is weighed as whatever its other words suggest, but only glass is written so.
        glass = next((found for name in _names(element) if "+" in name and (found := glass_named(name))), None)
    else:
        glass = _layered(element) or next(filter(None, map(glass_named, _names(element))), None)
        if glass is None and defaults.glass and job.material(body) in GLAZED:
            glass, is_default = glass_named(defaults.glass, stated=True), True
    if glass is None:
        return None
    if treatment := element.override.glass_treatment or (None if is_default else glass.treatment):
        return replace(glass, treatment=treatment)
    texts = [*_names(element), element.override.glass or ""]
    named = treatment_named(" ".join(texts))
    by_ply = len(element.layers) > 1 or any("+" in text for text in texts)
    assumed = glass.treatment or (None if by_ply else named) or defaults.glass_treatment
    # A default makes no ply stronger than the model calls it.
    return replace(glass, treatment=_weakest([assumed, named or assumed]))


def _weakest(treatments: Sequence[str | None]) -> str | None:
    return None if None in treatments else next(one for one in TREATMENTS if one in treatments)


def _layered(element: Element) -> Glass | None:
    leaves: list[list[float]] = [[]]
    treatments = []
    for layer in element.layers if len(element.layers) > 2 else ():
        size, key = round(1e3 * (layer.thickness or 0), 1), material_key(layer)
        if INTERLAYER.search(layer.name):
            continue
        if key == "air" or CAVITY.search(layer.name):
            leaves.append([])
        elif key == "glass" and size in NOMINAL:
            leaves[-1].append(size)
            treatments.append(treatment_named(layer.name))
        else:
            return None
    if not all(leaves):
        return None
    return Glass(tuple(map(tuple, leaves)), _weakest(treatments))


def metal_of(job: Job, body: Body, thickest: float) -> Metal | None:
    """None for a frame of another material."""
    element, settings, dead = job.element(body), job.context.settings, job.load("dead", body)
    match = _ALLOY.search(" ".join((element.override.grade or "", *_names(element))))
    named = f"{match[1]}-{match[2]}".upper() if match else None
    if alloy := element.override.alloy or named:
        return aluminium(alloy) if alloy in ALLOYS else Metal("aluminium")
    if job.material(body) == "steel":
        grade = chinese_grade(dead.grade or settings.design.steel_grade or "")
        found = steel(grade, thickest) if grade else None
        return Metal("steel", found.f, found.fv, found) if found else Metal("steel")
    if job.material(body) in ("aluminium", ""):
        return aluminium(settings.cladding.alloy) if settings.cladding.alloy else Metal("aluminium")
    return None


def stated_profile(stated: FrameSection) -> Profile:
    def pair(strong: float, weak: float | None, scale: float) -> tuple[float, float | None]:
        return strong * scale, weak and weak * scale

    inertia, modulus = pair(stated.ix_cm4, stated.iy_cm4, 1e4), pair(stated.wx_cm3, stated.wy_cm3, 1e3)
    return Profile(1e2 * stated.area_cm2, inertia, modulus, pair(stated.shear_x_cm2, stated.shear_y_cm2, 1e2))


def drawn_profile(section: Section) -> Profile:
    def pair(values: tuple[float, float], scale: float) -> tuple[float, float]:
        return values[0] * scale, values[1] * scale

    properties = pair(section.inertia, 1e12), pair(section.modulus, 1e9), pair(section.shear_area, 1e6)
    return Profile(1e6 * section.area, *properties, round(1e3 * min(section.web, section.flange), 2))
