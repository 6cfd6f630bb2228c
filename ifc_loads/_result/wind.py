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
class WindMethod:
    """What one method gives under the envelope standard.

    `name` is GB50009 or Method1, whose coefficients are μsl; Method2, CanopyTop or CanopySoffit, whose coefficients are
    Cpe; or Tunnel, with the pressures as measured.
    """

    name: str
    zone: str
    coefficient_min: float | None
    coefficient_max: float | None
    pressure_min: float | None
    pressure_max: float | None


@dataclass(frozen=True)
class WindZone:
    """A part of an element with the same coefficients throughout, named after the zone of its worst suction.

    Under the envelope standard the pressures are the governing ones, while `mu_min`, `mu_max` and `cases` are
    Method1's.
    """

    name: str
    area: float
    mu_min: float
    mu_max: float
    pressure_min: float | None
    pressure_max: float | None
    normal: Point | None  # in plan, for an upright face
    cases: tuple[WindCase, ...]
    outline: Outline
    methods: tuple[WindMethod, ...] = ()
    governing_min: str | None = None
    governing_max: str | None = None
    pressure_min_reduced: float | None = None  # for members that carry 25 m² of a roof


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
    methods: tuple[WindMethod, ...] = ()
    governing_min: str | None = None
    governing_max: str | None = None
