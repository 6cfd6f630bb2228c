"""Finds a root. SciPy's optimisers would take longer to import than a whole run spends on this."""

from collections.abc import Callable


def root_between(function: Callable[[float], float], low: float, high: float) -> float:
    """By bisection, of a function whose signs differ at the two ends."""
    is_positive = function(low) > 0
    for _ in range(48):
        middle = (low + high) / 2
        low, high = (middle, high) if (function(middle) > 0) == is_positive else (low, middle)
    return (low + high) / 2
