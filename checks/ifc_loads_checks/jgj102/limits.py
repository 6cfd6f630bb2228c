"""The envelope standard's limits on sizes and spacings."""

from collections.abc import Iterator

from ..records import Check, limited
from .actions import rule


def sash_area(width: float, height: float) -> Check:
    source, area = rule("sash"), width * height / 1e6
    step = source.trace("A", area, "m²", "A ≤ Amax", Amax=source["area"])
    return limited("sash area", round(area, 4) <= source["area"], step)


def lock_spacing(spacing: float) -> Check:
    source = rule("sash")
    step = source.trace("s", spacing, "mm", "s ≤ smax", smax=source["locks"])
    return limited("lock spacing", spacing <= source["locks"], step, advisory=True)


def casement_size(width: float, height: float) -> Iterator[Check]:
    source = rule("casement")
    step = source.trace("b", width, "mm", "b ≤ bmax", bmax=source["width"])
    yield limited("casement width", width <= source["width"], step, advisory=True)
    step = source.trace("h", height, "mm", "h ≤ hmax", hmax=source["height"])
    yield limited("casement height", height <= source["height"], step, advisory=True)


def glass_overhang(overhang: float) -> Check:
    source = rule("canopy_glass")
    step = source.trace("c", overhang, "mm", "c ≤ cmax", cmax=source["overhang"])
    return limited("glass overhang", round(overhang) <= source["overhang"], step)


def sensitive_strip(width: float, height: float) -> float:
    """In m, from the building's lesser plan side and its height."""
    strip = rule("purlins")["strip"]
    usual = min(strip["plan"] * width, strip["height"] * height)
    return float(max(usual, strip["least_plan"] * width, strip["least"]))


def purlin_spacing(spacing: float, sensitive: bool, advisory: bool) -> Check:
    source = rule("purlins")
    limit = source["sensitive" if sensitive else "elsewhere"]
    step = source.trace("s", spacing, "mm", "in a wind-sensitive zone" if sensitive else "s ≤ smax", smax=limit)
    return limited("purlin spacing", round(spacing) <= limit, step, advisory)
