"""What carries a building, before any load is on it: its load paths, and the part of them that stands as a frame."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np

from ifc_loads_checks.gb50010.materials import cube_strength, materials
from ifc_loads_checks.gb50017.sections import YOUNG
from ifc_loads_geometry import Building
from ifc_loads_geometry.cores import aside
from ifc_loads_geometry.structure import GROUND, Carrier, Duty, LoadPaths
from ifc_loads_geometry.structure.overlaps import shared_volumes
from ifc_loads_geometry.structure.paths import neighbours

from .._loads.context import Context
from .._recognise.materials import concrete_core
from .._result import DeadLoad
from .carriers import CONCRETE, MASONRY, find_carriers
from .diaphragms import Elastic
from .frame_model import FrameModel
from .solver import Solver

_MODULI = {"masonry": 2.4e6, "other": 1.0e7}  # kN/m²; they only share load, and nothing made of them is checked
_PAIRS_FOR_A_CORE = 150
LONGEST_CANTILEVER = 22  # depths; beyond it a support is probably missing


@dataclass(frozen=True, eq=False)
class Skeleton:
    dead: Mapping[int, DeadLoad]  # by element
    paths: LoadPaths
    shared: Mapping[int, float]  # the part of each carrier that lies within another
    elastic: Mapping[int, Elastic]
    model: FrameModel
    solver: Solver | None
    left_out: Mapping[int, str]  # members that are not in the frame, with the reason


def find_skeleton(context: Context, building: Building, dead: Mapping[int, DeadLoad]) -> Skeleton:
    named = {number: "" if load.material_assumed else load.material for number, load in dead.items()}
    carriers = find_carriers(context, building, named)
    pairs = neighbours(carriers)
    with aside(partial(shared_volumes, carriers, pairs), len(pairs) > _PAIRS_FOR_A_CORE) as find_shared:
        paths = LoadPaths(carriers, pairs, building.ground, context.settings.frame.gap)
        shared = find_shared()
    elastic = {index: _elastic(context, carrier, dead.get(carrier.body.id)) for index, carrier in enumerate(carriers)}
    return Skeleton(dead, paths, shared, elastic, *_stable_frame(context, paths, elastic))


def _elastic(context: Context, carrier: Carrier, dead: DeadLoad | None) -> Elastic:
    name, settings = dead.material if dead else "", context.settings
    element = context.model.elements[carrier.body.id]
    joints = element.override.joints
    if name == "steel":
        beams = settings.frame.steel_beams if carrier.duty is Duty.BEAM else None
        return Elastic("steel", YOUNG * 1000, joints or beams, settings.frame.steel_bases)
    if name in CONCRETE and dead:
        strength = cube_strength(dead.grade or settings.design.concrete_grade or "") or 30
        modulus, core = materials(strength, "HRB400", "HRB400").modulus * 1000, concrete_core(element)
        return Elastic("concrete", modulus, joints, core=core.thickness if core else None)
    material = "masonry" if name in (*MASONRY, "aerated-concrete") else "other"
    return Elastic(material, _MODULI[material], joints)


def _stable_frame(
    context: Context, paths: LoadPaths, elastic: Mapping[int, Elastic]
) -> tuple[FrameModel, Solver | None, dict[int, str]]:
    """Takes members out of the frame until what is left stands. Their loads still reach it through the takedown."""
    left_out = {}
    for index, carrier in enumerate(paths.carriers):
        if not carrier.member:
            continue
        if not len(paths.ports[index]):
            left_out[index] = "Nothing was found to support it."
        elif paths.is_on_ground(index):
            left_out[index] = "It lies on the ground, and bearing on soil is not analysed."
        elif not carrier.is_straight:
            left_out[index] = "It is curved or cranked, so it is not in the frame."
        elif _overreaches(paths, index):
            left_out[index] = "It would be a cantilever far too long for its depth, so a support is probably missing."
        elif index in paths.inferred and not paths.meetings_of[index]:
            left_out[index] = "It only hangs on, leans on or just misses its support."
    while True:
        members = {index for index, carrier in enumerate(paths.carriers) if carrier.member} - left_out.keys()
        simple = [index for index in left_out if _is_simple_span(paths, index)]
        model = FrameModel(paths, elastic, members, simple)
        solver = Solver(model.frame) if model.frame else None
        loose = set(solver.mechanism().tolist()) if solver else set()
        moving = [index for index in members if loose.intersection(model.elements[index])]
        if not moving:
            return model, solver, left_out
        left_out |= dict.fromkeys(moving, "It is part of a mechanism under the joints assumed.")
        message = "These can move freely with the joints assumed, and are left out of the frame. See [frame]."
        context.findings.add("warning", "mechanism", message, [paths.carriers[index].body.id for index in moving])


def _overreaches(paths: LoadPaths, index: int) -> bool:
    member = paths.carriers[index].member
    if member is None or paths.carriers[index].duty is not Duty.BEAM:
        return False
    joints = [m.stations[m.members.index(index)] for m in paths.meetings_of[index] if m.upper in (None, index)]
    held = np.r_[member.station(paths.points[paths.ports[index]]), joints]
    return bool(max(held.min(), member.length - held.max()) > max(LONGEST_CANTILEVER * member.section.depth, 3.0))


def _is_simple_span(paths: LoadPaths, index: int) -> bool:
    """A beam that is held at both ends and nowhere else has no larger sagging moment than a simple span."""
    carrier, ports = paths.carriers[index], paths.ports[index]
    if carrier.duty is not Duty.BEAM or not carrier.member or not carrier.is_straight or GROUND in paths.targets[ports]:
        return False
    stations = carrier.member.station(paths.points[ports]) / carrier.member.length
    at_start, at_end = stations < 0.12, stations > 0.88
    return bool(at_start.any() and at_end.any() and (at_start | at_end).all())
