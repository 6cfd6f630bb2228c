"""Bending, shear and cracks at one section of a girder, a cross beam, a cap beam or a slab."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from ifc_loads_checks import Check, rated, unchecked
from ifc_loads_checks.gb50010.beams import NO_BARS
from ifc_loads_checks.jtg3362 import cracking, detailing, flexure, shear
from ifc_loads_checks.jtg3362.cracking import Exposure
from ifc_loads_checks.jtg3362.materials import at_least
from ifc_loads_checks.jtg3362.sections import Flanged, Reinforced, Tendon
from ifc_loads_tables import Traced

from .cages import Steelwork
from .parts import Materials

MOMENT, FORCE = 1e6, 1e3  # from kN and m to N and mm
FACES = (("sagging", 1, 1), ("hogging", 0, -1))  # the name, the end of a range, and its sign


def reinforced(
    shape: Flanged, made_of: Materials, work: Steelwork, tendons: tuple[Tendon, ...] = (), area: float = 0.0
) -> Reinforced:
    links = made_of.links(work.stirrups)
    return Reinforced(
        shape, made_of.concrete, made_of.steel, work.bottom, work.top, links, tendons, 0.0, work.side, area
    )


def facing(section: Reinforced, sign: int) -> Reinforced:
    return section if sign > 0 else section.flipped()


def is_slight(section: Reinforced, moment: float) -> bool:
    """Whether plain concrete takes this moment with a wide margin, as at the free end of a simple span."""
    return moment <= 0.5 * section.concrete.ftd * section.shape.inertia / section.shape.centroid


def bending(
    name: str,
    section: Reinforced,
    made_of: Materials,
    design: Traced,
    has_bars: bool,
    resistance: Callable[[Reinforced], Traced] = flexure.moment_resistance,
) -> Iterator[Check]:
    """`section` has the face in tension at the bottom."""
    moment = MOMENT * abs(design.value)
    if section.tension_area:
        strength = resistance(section)
        yield rated(name, moment / max(strength.value, 1), design, made_of.traced, strength)
        if section.bottom and not section.tendons and not is_slight(section, moment):
            yield at_least("least steel", section.bottom.area, flexure.least_steel(section).value, "9.1.12", "mm²")
    elif not is_slight(section, moment):
        face = "bottom" if name.endswith("sagging") else "top"
        reason = f"There are no {face} bars where {name.split()[-1]} needs them." if has_bars else NO_BARS
        yield unchecked(name, reason, design, made_of.traced, flexure.steel_required(section, moment))
        most = flexure.balanced_moment(section)
        limit = rated("bending section limit", moment / most.value, design, most)
        # Compression bars can add about as much again, so only what lies beyond that fails whatever the bars.
        yield replace(limit, status="not-checked") if most.value < moment <= 2 * most.value else limit


def cracks(section: Reinforced, frequent: float, lasting: float, factor: float, exposure: Exposure) -> Iterator[Check]:
    """Moments are in kN·m and stretch the bottom. `factor` is C3."""
    if section.bottom and not is_slight(section, MOMENT * frequent):
        width = cracking.bending_cracks(section, MOMENT * frequent, MOMENT * lasting, factor, exposure.wider)
        yield cracking.crack_check(width, exposure)


@dataclass(frozen=True)
class Shear:
    """`factors` are α1 and α2. A slab may do without stirrups."""

    design: Traced
    factors: tuple[float, float] = (1.0, 1.0)
    is_slab: bool = False

    @property
    def force(self) -> float:
        return FORCE * abs(self.design.value)


def shearing(section: Reinforced, acts: Shear, has_bars: bool, sense: float = 0.0) -> Iterator[Check]:
    """`sense` is the sign of the shear, in the section as it is turned."""
    most, factors = shear.section_limit(section), acts.factors[0] * acts.factors[1]
    yield rated("shear section limit", acts.force / most.value, acts.design, most)
    plain = shear.nominal_limit(section, acts.factors[1], acts.is_slab and not section.links)
    if section.links:
        around = shear.stirrup_resistance(section, section.links.area / section.links.spacing, factors)
        inclined = shear.inclined_resistance(section, sense)
        total = around.value + inclined.value
        steps = (around, *[inclined] * bool(inclined.value)) if total > plain.value else (plain,)
        yield rated("shear", acts.force / max(total, plain.value), acts.design, *steps)
    elif acts.is_slab and (has_bars or acts.force <= plain.value):
        yield rated("shear", acts.force / plain.value, acts.design, plain)
    else:
        reason = "No stirrups are given. Model them, or set override.bars." if has_bars else NO_BARS
        yield unchecked("shear", reason, acts.design, shear.stirrups_required(section, acts.force, factors))


def cover_of(section: Reinforced, group: detailing.Group, exposure: Exposure) -> Iterator[Check]:
    for row in filter(None, (section.bottom, section.top)):
        yield from detailing.cover(row, section.links, group, exposure)
    strong = bool(section.bottom or section.top) and not section.steel.is_plain
    yield detailing.least_grade(section.concrete, group, exposure, strong, bool(section.tendons))
