"""Dead, live and snow loads on an element."""

from dataclasses import dataclass

from .places import Outline


@dataclass(frozen=True)
class DeadLoad:
    """`finish_pressure` is an allowance for what the model lacks; it is not part of `self_weight`."""

    self_weight: float
    volume: float | None
    material: str
    material_assumed: bool
    grade: str | None
    finish_pressure: float
    finish_weight: float


@dataclass(frozen=True)
class LiveZone:
    use: str
    space: str | None
    pressure: float
    psi: tuple[float, float, float]  # combination, frequent, quasi-permanent
    clause: str
    area: float
    outline: Outline


@dataclass(frozen=True)
class LiveLoad:
    """`use` and `pressure` are those of the heaviest zone. Railing loads are per metre of its top."""

    use: str
    pressure: float | None
    zones: tuple[LiveZone, ...]
    railing_horizontal: float | None = None
    railing_vertical: float | None = None


@dataclass(frozen=True)
class SnowLoad:
    """`plan_area` is open to the sky, so it is zero for a slab under roofing. `cases` holds the largest μr of each."""

    plan_area: float
    mu_max: float
    pressure_max: float | None
    drift_length: float | None
    governing_case: str
    cases: dict[str, float]
