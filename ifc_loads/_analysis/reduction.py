"""Reduction of floor live load, by area for beams and by storeys for columns and walls."""

from bisect import bisect_right

from ifc_loads_tables import Traced, table


def live_reduction(rules: str, loads: tuple[float, float, float], beam_area: float, storeys: int | None) -> Traced:
    """The factor on the sum of residential, other and garage `loads`. `storeys` is None for a beam."""
    terms = table(f"{rules.lower()}/combinations", "reduction")
    residential, other = (
        terms["large_area"] if beam_area > terms[key] + 0.05 else 1.0 for key in ("residential_area", "other_area")
    )
    inputs = {"A": beam_area}
    if storeys is not None:
        inputs["storeys"] = storeys
        if storeys > 1:
            residential = terms["by_storeys"][bisect_right(terms["storeys"], storeys) - 1]
    reduced = sum(load * factor for load, factor in zip(loads, (residential, other, terms["garage"]), strict=True))
    return terms.trace(
        "reduction",
        reduced / sum(loads) if sum(loads) > 1e-9 else 1.0,
        "",
        "weighted by the load of each use",
        **inputs,
    )
