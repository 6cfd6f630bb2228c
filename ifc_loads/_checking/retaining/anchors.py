"""Each anchor or rock bolt, under the force of its row."""

from collections.abc import Iterator, Sequence
from math import pi, radians, tan

from ifc_loads_checks import Check, unchecked
from ifc_loads_checks.gb50330 import anchors
from ifc_loads_checks.gb50330.rules import at_least, at_most
from ifc_loads_geometry.retaining.anchors import Tie
from ifc_loads_tables import Traced

from ..._errors import InputError
from ..._loads.context import Context
from ..._settings.bars import parse_bars
from .outcome import Outcome

NO_ANCHOR = "The anchor is not described. Set override.anchor, with its hole."
_STRAND = 0.0152, 140e-6  # its diameter and area
_THINNEST_HOLE = 0.06  # m; a thinner solid is the bar and not its grout


def anchor_of(context: Context, tie: Tie) -> anchors.Anchor | None:
    element = context.model.elements[tie.body.id]
    stated, drawn = element.override.anchor, float(tie.body.sizes[1])
    if stated is None or (stated.hole is None and drawn < _THINNEST_HOLE):
        return None
    if stated.bond_length > tie.length + 0.01:
        raise InputError(
            f"override.anchor: a bond of {stated.bond_length:g} m is longer than {element.name!r} (#{element.id}), "
            f"of {tie.length:.2f} m."
        )
    count, size = parse_bars(stated.bars)[0] if stated.bars else (stated.strands or 1, 0.0)
    diameter, area = (size / 1e3, pi * size**2 / 4e6) if size else _STRAND
    hole, free = stated.hole / 1e3 if stated.hole else drawn, max(tie.length - stated.bond_length, 0.0)
    return anchors.Anchor(
        int(count), diameter, count * area, stated.grade, hole, stated.bond_length, free, stated.bond_strength,
        stated.grout, tie.inclination, stated.prestressed, stated.in_rock,
    )  # fmt: skip


def check_tie(outcome: Outcome, tie: Tie, row: int) -> tuple[Traced, list[Check]]:
    """Returns Nak without an earthquake, and the checks."""
    forces = {
        case: anchors.axial_force(own[row] * tie.spacing, tie.inclination) for case, own in outcome.row_forces.items()
    }
    anchor, is_bolt = anchor_of(outcome.given.context, tie), outcome.form == "bolted face"
    if anchor is None:
        return forces[False], [unchecked("anchor steel", NO_ANCHOR, forces[False])]
    checks = [
        check for case, force in forces.items() for check in anchors.check_anchor(anchor, force, outcome.demand, case)
    ]
    checks += anchors.check_detailing(anchor, outcome.demand, _beyond_slip(outcome, tie, anchor.free_length), is_bolt)
    return forces[False], [*checks, *_spacings(outcome, tie, is_bolt)]


def _beyond_slip(outcome: Outcome, tie: Tie, free_length: float) -> float:
    """Along the anchor, from the flattest rupture plane through the foot of the wall to the start of the bond."""
    placed, joints = outcome.placed, outcome.given.context.settings.soil.joints
    dip = min([45 + min(soil.friction for soil in placed.ground.soils) / 2, *(joint.dip for joint in joints)])
    foot = placed.cut.faces_at(placed.front)[1]
    behind = [x - foot - (z - placed.front) / tan(radians(dip)) for x, z in (tie.at(placed.cut, s) for s in (0, 1))]
    return float(free_length + behind[0] / (behind[1] - behind[0]))


def _spacings(outcome: Outcome, tie: Tie, is_bolt: bool) -> Iterator[Check]:
    if is_bolt:
        is_sound = outcome.given.context.settings.soil.rock_class in ("I", "II")
        yield at_most(
            "bolt spacing", tie.spacing, min(3.0 if is_sound else 2.0, tie.length / 2), "10.3", "m", advisory=True
        )
    else:
        yield at_least("anchor spacing", tie.spacing, 2.0, "9.3", "m", advisory=True)


def block_checks(outcome: Outcome, ties: Sequence[Tie]) -> Iterator[Check]:
    """The least loaded row stands for the bolts through a loose block."""
    elements, wall = outcome.given.context.model.elements, outcome.given.wall
    for block in dict.fromkeys(filter(None, (elements[body.id].override.loose_block for body in wall.parts))):
        if not ties:
            yield unchecked("loose block", "Only bolts are counted on to hold a loose block, and it has none.")
            continue
        rows = zip(outcome.row_forces[False], ties, strict=True)
        pull = block.bolts * min(anchors.axial_force(force * tie.spacing, tie.inclination).value for force, tie in rows)
        plane = block.dip, block.friction_angle, block.cohesion * block.area
        for tie in ties:
            yield anchors.check_block(block.weight, *plane, pull, tie.inclination, outcome.demand)
