"""Wind on cladding."""

from dataclasses import dataclass

from .places import Outline, Point


@dataclass(frozen=True)
class WindCase:
    """The external coefficients for wind blowing towards `direction`, in the building's own axes."""

    direction: str
    zone: str
    mu_min: float
    mu_max: float
    pressure_min: float | None
    pressure_max: float | None


@dataclass(frozen=True)
class WindZone:
    """A part of an element with the same coefficients throughout, named after the zone of its worst suction."""

    name: str
    area: float
    mu_min: float
    mu_max: float
    pressure_min: float | None
    pressure_max: float | None
    normal: Point | None  # in plan, for an upright face
    cases: tuple[WindCase, ...]
    outline: Outline


@dataclass(frozen=True)
class WindLoad:
    """Coefficients are external and pressures net, with suction negative. Means are weighted by area."""

    mu_min: float
    mu_max: float
    pressure_min: float | None
    pressure_max: float | None
    mean_pressure_min: float | None
    mean_pressure_max: float | None
    tributary_area: float | None
    zones: tuple[WindZone, ...]
