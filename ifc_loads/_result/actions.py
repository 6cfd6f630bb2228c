"""The loads that the settings put on chosen elements."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Action:
    """Characteristic values, without `dynamic_factor`. An accidental or permanent action has no `psi`.

    `pressure` is that for the slab itself. `force` is vertical; for a crane it and `across` are of one wheel.
    """

    kind: str
    psi: tuple[float, float, float] | None = None
    pressure: float | None = None
    force: float | None = None
    along: float | None = None
    across: float | None = None
    dynamic_factor: float | None = None
    rise: float | None = None  # °C
    fall: float | None = None
