"""From the active thrust to the one that a wall is designed for (7.2.3, 9.2.2, 11.2.1)."""

from dataclasses import dataclass, replace

from ifc_loads_checks.gb50330.rules import rule
from ifc_loads_tables import Traced

from .diagram import Diagram, active, at_rest, on_joints
from .fill import Fill


@dataclass(frozen=True)
class Setting:
    """`building` is the distance from the toe to the nearest foundation, over the height of the slope."""

    rock_class: str | None
    at_rest: float | None
    building: float | None
    anchors: tuple[bool, bool] | None  # whether they are prestressed, and whether their free length is in rock
    is_embedded: bool


def design_thrust(fill: Fill, setting: Setting, rho: float = 0.0) -> Diagram:
    joints, source = list(on_joints(fill, rho)), rule("near_building")
    plain = max([active(fill, rho), *joints], key=lambda one: one.total)
    found = [plain.scaled(factor) if (factor := _own_factor(fill, setting)).value != 1 else plain]
    if (near := setting.building) is not None and near <= 1:
        if setting.rock_class and near < 0.5:
            found.append(
                active(fill, rho).scaled(
                    source.trace("β1", source["rock"][setting.rock_class], "", "", **{"a/H": near})
                )
            )
        elif not setting.rock_class:
            resting, share = at_rest(fill, setting.at_rest), 1.0 if near < 0.5 else 0.5
            forces = share * resting.forces + (1 - share) * plain.forces
            total = source.trace(
                "E", float(forces.sum()), "kN/m", "E0" if near < 0.5 else "(E0 + Ea)/2", **{"a/H": near}
            )
            # Without movement there is no wall friction, but a sloping back still turns the thrust.
            dip = plain.dip - share * fill.back.delta * (not fill.is_layered)
            found.append(replace(plain, forces=forces, dip=dip, steps=(*plain.steps, *resting.steps, total)))
        raised = source.trace("k", source["plane"]["rock" if setting.rock_class else "soil"])
        found += [one.scaled(replace(raised, clause="GB 50330 7.2.5")) for one in joints]
    return max(found, key=lambda one: float(one.outward.sum()))


def _own_factor(fill: Fill, setting: Setting) -> Traced:
    if setting.anchors:
        prestressed, in_rock = setting.anchors
        return rule("anchored").trace("β2", rule("anchored")["rock" if in_rock else "soil"][prestressed])
    source = rule("height_factor")
    low, high = source["heights"]
    row = 0 if setting.rock_class or setting.is_embedded else (fill.height > low - 1e-6) + (fill.height > high + 1e-6)
    return source.trace("ψa", source["factors"][row], "", "", H=fill.height)
