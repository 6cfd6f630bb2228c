"""A prestressed section at transfer and in service."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from ifc_loads_checks import Check, unchecked
from ifc_loads_checks.jtg3362 import cracking, stresses
from ifc_loads_checks.jtg3362.cracking import Exposure
from ifc_loads_checks.jtg3362.materials import at_least, concrete
from ifc_loads_checks.jtg3362.sections import Reinforced
from ifc_loads_checks.jtg3362.stresses import Fibres, PrestressClass
from ifc_loads_geometry.bridge import Profile
from ifc_loads_tables import Traced

from ..._analysis.bridge.unit import gradient_forces
from ..._loads.jtgd60.clauses import rule
from ..._settings.bridge import Bridge as BridgeKeys
from .beams import FACES, FORCE, MOMENT, facing, is_slight
from .torsion import twisted

Range = tuple[float, float]
_CLASSES: dict[str | None, PrestressClass] = {"full": "full", "a": "A", "b": "B", None: "A"}
_HANDLING = (1.2, 0.85)  # on the weight of a precast girder as it is lifted, JTG D60 4.1.10


@dataclass(frozen=True)
class Service:
    """Moments are in kN·m, and their ranges leave out the secondary moment and the gradient."""

    section: Reinforced
    precast: Reinforced | None  # the girder that is stressed, if a deck is cast on it later
    profile: Profile
    keys: BridgeKeys
    exposure: Exposure
    is_precast: bool
    x: float
    own_weight: float
    permanent: float
    secondary: Range  # at transfer, and in the end
    gradient: tuple[tuple[Traced, Traced], float]  # T1 and T2, and the moment of restraint
    lasting: Range
    frequent: Range
    characteristic: Range
    shears: tuple[Range, ...]  # frequent and characteristic
    torques: Range

    def stress(self, moment: float, level: float) -> float:
        """From loads.

        In a composite girder self-weight and prestress act on the precast part, which this allows for.
        """
        section, precast = self.section, self.precast
        if precast is None:
            return section.shape.stress(MOMENT * moment, level)
        within = level <= precast.shape.depth
        early = (precast.shape.stress(MOMENT * self.own_weight, level) + precast.prestress(level)) * within
        return early - section.prestress(level) + section.shape.stress(MOMENT * (moment - self.own_weight), level)

    def warmed(self, level: float) -> float:
        """The stress from the positive gradient (Appendix D)."""
        (top, lower), restraint = self.gradient
        profile, modulus = self.profile, self.section.concrete.modulus
        force, moment = gradient_forces(profile, (top, lower), FORCE * modulus)
        held = rule("temperature")["expansion"] * modulus * top.value * (level >= self.section.shape.depth)
        bending = (restraint - moment) * (level / 1e3 - profile.outline.centroid.y) / profile.inertia
        return float(held + (bending - force / profile.area) / FORCE)


def service_checks(acts: Service) -> Iterator[Check]:
    place = Traced(
        "x",
        acts.x,
        "m",
        "JTG D60 4.1.6",
        "",
        {"Ms,min": acts.frequent[0], "Ms,max": acts.frequent[1], "Mp2": acts.secondary[1]},
    )
    for check in (*_fibres(acts), *_web(acts), *_transfer(acts)):
        yield replace(check, steps=(place, *check.steps))


def _fibres(acts: Service) -> Iterator[Check]:
    kind, depth = _CLASSES[acts.keys.prestress_class], acts.section.shape.depth
    reverse = rule("gradient")["reverse"]
    for _, side, sign in FACES:
        section, levels = facing(acts.section, sign), (0.0, depth)[::sign]
        warm = [(one, reverse * one, 0.0) for one in map(acts.warmed, levels)]

        def fibres(
            moment: float,
            gradient: float,
            levels: tuple[float, ...] = levels,
            warm: list[tuple[float, float, float]] = warm,
        ) -> Range:
            return acts.stress(moment, levels[0]) + gradient * min(warm[0]), acts.stress(
                moment, levels[1]
            ) + gradient * max(warm[1])

        loads = Fibres(
            fibres(acts.permanent, 0),
            fibres(acts.lasting[side], 0),
            fibres(acts.frequent[side], 0.8),
            fibres(acts.characteristic[side], 1),
        )
        secondary, frequent = sign * MOMENT * acts.secondary[1], sign * MOMENT * acts.frequent[side]
        # A face that no moment stretches, as at the free ends, is not what the classes speak of; nor is a topping.
        if not is_slight(section, frequent + max(secondary, 0)):
            if sign > 0 or acts.precast is None:
                yield from stresses.crack_resistance(
                    section, loads, secondary, kind, acts.is_precast or bool(acts.precast)
                )
            if kind == "B" and loads.frequent[0] + section.prestress(0, secondary=secondary) < 0:
                yield from _class_b(acts, section, frequent + secondary, sign * MOMENT * acts.lasting[side] + secondary)
        yield from stresses.service_stresses(section, loads, secondary, sign * MOMENT * acts.characteristic[side], kind)
    if acts.precast:  # whose own top may be pressed harder than the deck
        level = acts.precast.shape.depth
        stress = acts.stress(acts.characteristic[1], level) + acts.section.prestress(level)
        yield stresses.concrete_stress(acts.section.concrete, stress, 0.0)


def _class_b(acts: Service, section: Reinforced, frequent: float, lasting: float) -> Iterator[Check]:
    if not section.bottom or not section.pulled or acts.precast or frequent <= 0:
        yield unchecked(
            "cracks", "The cracks of class B are covered for a girder cast whole, with bars and tendons at the face."
        )
        return
    stress = cracking.decompressed_stress(section, frequent)
    width = cracking.bending_cracks(section, frequent, lasting, 1.0, acts.exposure.wider, stress)
    yield cracking.crack_check(width, acts.exposure, "reinforced" if section.pulled[0].steel.fk < 1200 else "strand")
    least = 0.003 * section.shape.web * section.effective
    yield at_least("least steel", section.bottom.area, least, "9.1.13", "mm²")


def _web(acts: Service) -> Iterator[Check]:
    section, shape, kind = acts.section, twisted(acts.profile), _CLASSES[acts.keys.prestress_class]
    thin = (
        2
        * shape.walls[shape.long > 1e3 * acts.profile.depth]
        * (shape.short - shape.walls[0])
        * (shape.long - shape.walls[1])
        if shape.walls
        else shape.modulus
    )
    for number, (moments, gradient) in enumerate(((acts.frequent, 0.8), (acts.characteristic, 1.0))):
        found = []
        for moment, factor in ((m, f) for m in moments for f in (gradient, gradient * rule("gradient")["reverse"], 0)):

            def normal(level: float, moment: float = moment + acts.secondary[1], factor: float = factor) -> float:
                return section.prestress(level) + acts.stress(moment, level) + (factor and factor * acts.warmed(level))

            twist = MOMENT * acts.torques[number] / thin
            found.append(
                stresses.principal_stresses(section, normal, [FORCE * one for one in acts.shears[number]], twist)
            )
        tension, compression = (max(column, key=lambda step: step.value) for column in zip(*found, strict=True))
        if number == 0:
            yield stresses.principal_tension(section, tension, kind, acts.is_precast)
        else:
            yield from stresses.web_stresses(section, tension, compression)


def _transfer(acts: Service) -> Iterator[Check]:
    stressed = acts.precast or acts.section
    young = concrete(stressed.concrete.grade * acts.keys.transfer_strength)
    weight = acts.own_weight * stressed.full_area / acts.section.full_area
    for factor in _HANDLING if acts.is_precast or acts.precast else (1.0,):
        for _, _, sign in FACES:
            yield from stresses.transfer_stresses(
                facing(stressed, sign), young, sign * MOMENT * (factor * weight + acts.secondary[0])
            )
