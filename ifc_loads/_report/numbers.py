"""Numbers as the report writes them."""

from functools import lru_cache

_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def fixed(value: float | None, digits: int = 2) -> str:
    return "–" if value is None else f"{value:z.{digits}f}".replace("-", "−")


@lru_cache(maxsize=4096)
def significant(value: float) -> str:
    """Four figures, and all whole digits up to a million."""
    mantissa, _, exponent = (f"{value:.0f}" if 1e3 <= abs(value) < 1e6 else f"{value:z.4g}").partition("e")
    return mantissa.replace("-", "−") + (f"×10{str(int(exponent)).translate(_RAISED)}" if exponent else "")
