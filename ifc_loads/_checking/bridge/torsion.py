"""Torsion with shear, in a girder that needs it for equilibrium."""

from collections.abc import Iterator

from ifc_loads_checks import Check, rated, unchecked
from ifc_loads_checks.jtg3362 import flexure, shear
from ifc_loads_checks.jtg3362.materials import step
from ifc_loads_checks.jtg3362.sections import Reinforced
from ifc_loads_checks.jtg3362.shear import Twisted
from ifc_loads_geometry.bridge import Profile
from ifc_loads_tables import Traced

from .beams import MOMENT, Shear


def twisted(profile: Profile, cover: float = 45.0) -> Twisted:
    """The box within the outer webs, or the web alone; flanges that stand out are not counted on."""
    width, depth = 1e3 * (profile.webs[-1][1] - profile.webs[0][0]), 1e3 * profile.depth
    if not profile.cell:
        return Twisted(min(width, depth), max(width, depth), cover)
    middle = (profile.webs[0][1] + profile.webs[1][0]) / 2
    slabs = 1e3 * min(profile.thickness(middle), profile.bottom[1])
    webs = 1e3 * min(end - start for start, end in (profile.webs[0], profile.webs[-1]))
    return Twisted(depth, width, cover, (slabs, webs)) if width > depth else Twisted(width, depth, cover, (webs, slabs))


def torsion_checks(
    profile: Profile, section: Reinforced, acts: Shear, design: Traced, moment: float
) -> Iterator[Check]:
    """`moment` is the design moment at the section, whose steel is not there for torsion."""
    row = section.bottom or section.top
    shape, torque = twisted(profile, row.cover if row else 45.0), MOMENT * abs(design.value)
    stress = shear.combined_stress(section, shape, acts.force, torque)
    if not shape.is_covered:
        yield unchecked("torsion", "The walls of this box are thinner than JTG 3362 5.5 covers.", design, stress)
        return
    yield rated("torsion section limit", stress.value / (0.51 * section.concrete.grade**0.5), design, stress)
    if stress.value <= 0.5 * section.concrete.ftd:
        yield rated("torsion", stress.value / (0.5 * section.concrete.ftd), design, stress)
        return
    if not (links := section.links):
        yield unchecked(
            "torsion", "Torsion needs closed stirrups and bars along the sides, and none are given.", design, stress
        )
        return
    share = shear.torsion_share(section, shape, acts.force, torque)
    spare = max(1 - MOMENT * moment / max(flexure.moment_resistance(section).value, 1), 0)
    bars = section.side + 2 * min(
        spare * section.ties[0] / section.steel.fd, *(one.area if one else 0 for one in (section.bottom, section.top))
    )
    # Shear takes the stirrups that it needs first (5.5.6), from every leg alike. It grows with their root.
    with_all = shear.shear_with_torsion(section, share, links.area / links.spacing, acts.factors[0])
    used = min((acts.force / with_all.value) ** 2, 1)
    left = step(
        "Asv1/sv",
        (1 - used) * shear.leg_area(links) / links.spacing,
        "mm²/mm",
        "5.5.6",
        "(1 − (Vd/Vu)²)·Asv1/sv",
        Vd=acts.force,
    )
    strength = shear.torsion_resistance(section, shape, share, left.value, bars)
    yield rated("shear with torsion", acts.force / with_all.value, acts.design, with_all)
    yield rated("torsion", torque / strength.value, design, with_all, left, strength)
