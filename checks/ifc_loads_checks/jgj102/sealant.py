"""The structural silicone that holds a pane to a hidden frame."""

from collections.abc import Iterator

from ifc_loads_tables import Traced

from ..records import Check, limited, rated, unchecked
from .actions import rule


def wind_bite(pressure: float, short: float) -> Traced:
    """`pressure` is a design value, as is `weight` below."""
    source = rule("bite")
    value = pressure * short / (2000 * source["short_term"])
    return source.trace("cs", value, "mm", "q·a/(2000·f1)", q=pressure, a=short, f1=source["short_term"])


def weight_bite(weight: float, short: float, long: float) -> Traced:
    source = rule("bite")
    value = weight * short * long / (2000 * (short + long) * source["long_term"])
    formula = "qG·a·b/(2000·(a + b)·f2)"
    return source.trace("cs", value, "mm", formula, qG=weight, a=short, b=long, f2=source["long_term"])


def joint_thickness(drift: float, height: float, strain: float) -> Traced:
    source = rule("joint")
    slip = source["drift_share"] * drift * height
    return source.trace(
        "ts", slip / (3 * strain), "mm", "us/(3·δ), us = 0.6·θ·hg", us=slip, θ=drift, hg=height, δ=strain
    )


def bite_check(needs: list[Traced], bite: float | None) -> Check:
    source = rule("joint_sizes")
    value = max(source["least_bite"], *(step.value for step in needs))
    formula = f"max(cs, {source['least_bite']})"
    if bite is None:
        reason = "The bite of the structural sealant is not given. Set override.sealant_bite_mm."
        return unchecked("sealant bite", reason, *needs, source.trace("cs,req", value, "mm", formula))
    return rated("sealant bite", value / bite, *needs, source.trace("cs,req", value, "mm", formula, c=bite))


def thickness_checks(need: Traced | None, thickness: float | None, bite: float | None) -> Iterator[Check]:
    source = rule("joint_sizes")
    least, most = source["least_thickness"], source["most_thickness"]
    steps = [need, source.trace("ts,req", max(need.value, least), "mm", f"max(ts, {least})")] if need else []
    if need is None or thickness is None:
        reason = "Set override.sealant_thickness_mm, cladding.sealant_strain and design.drift_limit."
        yield unchecked("sealant thickness", reason, *steps)
    else:
        yield rated("sealant thickness", steps[-1].value / thickness, *steps)
    if thickness is not None:
        step = source.trace("ts", thickness, "mm", f"{least} ≤ ts ≤ {most}", tmax=most)
        yield limited("sealant size", least <= thickness <= most, step)
    if thickness is not None and bite is not None:
        widest = source["most_ratio"] * thickness
        step = source.trace("cs", bite, "mm", "ts < cs ≤ 2·ts", cmax=widest)
        yield limited("sealant proportions", thickness < bite <= widest, step, advisory=True)
