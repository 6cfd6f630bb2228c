"""Sagging resistance (5.2.2 to 5.2.4), and the steel that a moment needs."""

from math import sqrt

from ifc_loads_tables import Traced

from .materials import step
from .sections import Reinforced


def _block(section: Reinforced, force: float) -> tuple[float, float]:
    """The depth of concrete that carries a force, and that force's moment about the tension steel."""
    shape, fcd, effective = section.shape, section.concrete.fcd, section.effective
    width, thickness = shape.width(shape.top), shape.top[1]
    if force <= fcd * width * thickness:
        depth = force / (fcd * width)
        return depth, force * (effective - depth / 2)
    flanges = fcd * (width - shape.web) * thickness
    depth = (force - flanges) / (fcd * shape.web)
    return depth, (force - flanges) * (effective - depth / 2) + flanges * (effective - thickness / 2)


def balanced_depth(section: Reinforced) -> float:
    steels = [section.steel, *(one.steel for one in section.pulled)]
    return min(steel.balanced_in(section.concrete) for steel in steels) * section.effective


def _balanced_force(section: Reinforced) -> float:
    shape = section.shape
    return section.concrete.fcd * shape.above(shape.depth - balanced_depth(section), 0, 0)


def moment_resistance(section: Reinforced) -> Traced:
    """Compression bars count only where they help. Of over-reinforcement, only what reaches ξb counts (5.2.7)."""
    pull, effective = section.ties
    pushed = [
        (one.area * (one.steel.compression - one.decompression), section.shape.depth - one.height)
        for one in section.tendons
        if one not in section.pulled
    ]

    def with_compression(parts: list[tuple[float, float]]) -> tuple[float, float]:
        force = min(pull - sum(part for part, _ in parts), _balanced_force(section))
        depth, moment = _block(section, max(force, 0))
        return moment + sum(part * (effective - inset) for part, inset in parts), depth

    value, depth = with_compression(pushed)
    if top := section.top:
        both = with_compression([*pushed, (top.area * section.steel.compression, top.inset)])
        if both[1] < 2 * top.inset:
            both = pull * (effective - top.inset) - sum(part * (inset - top.inset) for part, inset in pushed), both[1]
        value, depth = max((value, depth), both)
    formula = "fcd·Ac·zc + f'sd·A's·(h0 − a's)"
    inputs = {"x": depth, "ξb·h0": balanced_depth(section), "h0": effective, "Ft": pull, "fcd": section.concrete.fcd}
    return step("Mu", max(value, 0), "N·mm", "5.2.2, 5.2.3", formula, **inputs)


def balanced_moment(section: Reinforced) -> Traced:
    """The most that tension steel alone can give."""
    value = _block(section, _balanced_force(section))[1]
    return step("Mu,max", value, "N·mm", "5.2.1", "x = ξb·h0", x=balanced_depth(section), h0=section.effective)


def least_steel(section: Reinforced) -> Traced:
    ratio, web = max(0.45 * section.concrete.ftd / section.steel.fd, 0.002), section.shape.web
    formula = "max(0.45·ftd/fsd, 0.002)·b·h0"
    return step("As,min", ratio * web * section.effective, "mm²", "9.1.12", formula, b=web, h0=section.effective)


def steel_required(section: Reinforced, moment: float) -> Traced:
    """Past the balanced moment, with as much compression steel as that needs."""
    shape, fcd, effective = section.shape, section.concrete.fcd, section.effective
    width, thickness = shape.width(shape.top), shape.top[1]
    carried = min(moment, balanced_moment(section).value)
    flanges = 0.0
    if carried > fcd * width * thickness * (effective - thickness / 2):
        flanges, width = fcd * (width - shape.web) * thickness, shape.web
    rest = carried - flanges * (effective - thickness / 2)
    depth = effective - sqrt(max(effective**2 - 2 * rest / (fcd * width), 0))
    force = flanges + fcd * width * depth + (moment - carried) / (2 * effective - shape.depth)
    area = max(force / section.steel.fd, least_steel(section).value)
    return step("As", area, "mm²", "5.2.2, 9.1.12", "fcd·Ac/fsd", Md=moment, x=depth, h0=effective)
