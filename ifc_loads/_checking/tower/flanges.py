"""The flange at the foot of a leg or of a length of pole."""

from collections.abc import Iterator

import numpy as np

from ifc_loads_checks import Check
from ifc_loads_checks.gb50135.joints import Bolts, Flange, check_flange
from ifc_loads_geometry.planar import Array

from ..._analysis.tower.tower import TowerAnalysis
from ..._errors import InputError
from ..._model import Element
from ..steel import steel_of


def flange_checks(analysis: TowerAnalysis, element: Element, diameter: float, forces: Array) -> Iterator[Check]:
    """`diameter` is in mm, and `forces` are the solver's six by combination. The plate is of the tube's steel."""
    if (stated := element.override.flange) is None:
        return
    if stated.circle < diameter + 2 * stated.size:
        raise InputError(
            f"override.flange: a bolt circle of {stated.circle:g} mm does not clear {element.name!r} "
            f"(#{element.id}), which is {diameter:.0f} mm across."
        )
    made_of = steel_of(analysis.context, element, analysis.grades.get(element.id), stated.thickness)
    if isinstance(made_of, Check):
        yield made_of
        return
    bolts = Bolts(stated.count, stated.size, stated.grade)
    flange = Flange(bolts, stated.circle, diameter, stated.thickness, stated.preloaded, stated.stiffened)
    shear = np.hypot(*forces[1:3]) + 2e3 * np.abs(forces[3]) / stated.circle
    yield from check_flange(flange, made_of, 1e3 * forces[0], 1e6 * np.hypot(*forces[4:]), 1e3 * shear)
