"""The bars of a lattice tower."""

from collections.abc import Iterator

import numpy as np
import shapely

from ifc_loads_checks import Check, unchecked
from ifc_loads_checks.gb50017.sections import Steel
from ifc_loads_checks.gb50135.joints import Bolts, check_bolts
from ifc_loads_checks.gb50135.rules import rule
from ifc_loads_checks.gb50135.steel import Bar, check_bar
from ifc_loads_geometry.planar import Array, groups
from ifc_loads_geometry.structure import Section
from ifc_loads_geometry.structure.sections import second_moments
from ifc_loads_geometry.tower import Lattice
from ifc_loads_geometry.tower.lengths import free_lengths

from ..._analysis.tower.tower import TowerAnalysis
from ..._errors import InputError
from ..._model import Element
from ..sheet import Sheet
from ..steel import steel_of, steel_section
from .flanges import flange_checks

_HOLE_CLEARANCE = 1.5  # mm


def check_lattice(analysis: TowerAnalysis, lattice: Lattice, sheet: Sheet) -> Array:
    """Returns the utilisation of each element."""
    context, combinations = analysis.context, analysis.ultimate
    forces, free = combinations.of(analysis.solution.forces), free_lengths(lattice)
    used = np.zeros(len(forces))
    for body, member, part, own in zip(
        lattice.bodies, lattice.members, lattice.parts, groups(lattice.owners), strict=True
    ):
        element, entry = context.model.elements[body.id], sheet[body.id]
        axial = forces[own, 1, 0]
        entry.carries(axial, forces[own][:, :, 4:], forces[own][:, :, 1:3])
        worst = np.unravel_index(np.argmax(np.round(np.abs(axial), 4)), axial.shape)
        entry.steps.append(rule("combinations").trace("N", float(axial[worst]), "kN", combinations.names[worst[1]]))
        if analysis.materials.get(body.id) != "steel":
            entry.checks.append(unchecked("material", "Only lattices of steel are checked."))
            continue
        if isinstance(section := steel_section(element, member.section), Check):
            entry.checks.append(section)
            continue
        if isinstance(made_of := steel_of(context, element, analysis.grades.get(body.id), section.thickest), Check):
            entry.checks.append(made_of)
            continue
        bolts, ply = element.override.bolts, min(section.web, section.flange)
        hole = (bolts.holes or (2 if part == "leg" else 1)) * (bolts.size + _HOLE_CLEARANCE) * ply if bolts else 0.0
        if hole >= 0.7 * section.area:
            raise InputError(
                f"override.bolts: the holes would take most of the section of {element.name!r} (#{element.id})."
            )
        for n, stress in zip(own, _bending_stress(member.section, forces[own]), strict=True):
            is_tied = (free.crossing[n] >= 0) & (forces[free.crossing[n], 1, 0] > 0)
            lengths = free.between_joints[n], np.where(is_tied, free.across_if_tied[n], free.across[n])
            if (stated := element.override.unbraced_length) is not None:
                lengths = stated, np.full(len(is_tied), stated)
            bar = Bar(part, section, made_of, 1e3 * lengths[0], 1e3 * lengths[1], 1e3 * forces[n, 1, 0], stress, hole)
            entry.checks += (checks := list(check_bar(bar)))
            used[n] = max((one.utilisation or 0 for one in checks if one.name != "slenderness"), default=0)
        entry.checks += _joints(element, bar, made_of, axial, ply)
        entry.checks += flange_checks(analysis, element, section.depth, forces[own[0], 0])
    return used


def _bending_stress(section: Section, forces: Array) -> Array:
    """By element and combination, in N/mm2, about whatever axes the section really bends."""
    deep, wide, product = second_moments(section.outline)
    corners = shapely.get_coordinates(section.outline.convex_hull.simplify(section.depth / 500))
    per_moment = corners @ np.linalg.inv([[wide, product], [product, deep]])
    return np.abs(np.einsum("kj,msjc->mskc", per_moment, forces[:, :, [5, 4]])).max(axis=(1, 2)) / 1e3


def _joints(element: Element, bar: Bar, made_of: Steel, axial: Array, ply: float) -> Iterator[Check]:
    if stated := element.override.bolts:
        share = rule("single_angle")["strength"] if bar.is_single_angle else 1.0
        bolts = Bolts(stated.count, stated.size, stated.grade)
        yield from check_bolts(bolts, stated.planes, ply, made_of, 1e3 * float(np.abs(axial).max()), share)
