"""A cross-section as the clauses see it: a web with flanges, its bars and its tendons."""

from dataclasses import dataclass, replace
from functools import cached_property

from .materials import Concrete, Steel


@dataclass(frozen=True)
class Row:
    """The bars near one face. `inset` is to their centroid, `cover` to the outermost, and `gap` is between them."""

    area: float
    inset: float
    diameter: float
    cover: float
    gap: float | None = None


@dataclass(frozen=True)
class Links:
    """`area` is that of all legs."""

    area: float
    spacing: float
    diameter: float
    steel: Steel


@dataclass(frozen=True)
class Tendon:
    """Where it crosses a section. `height` is above the soffit, and `slope` is its rise along the member."""

    area: float
    height: float
    slope: float
    steel: Steel
    first: float  # stress after the losses of the first stage
    effective: float  # σpe
    decompression: float  # σp0
    long_term: float  # σl6
    anchored: float = 1.0  # the share of its design strength that a pretensioned end has built up


@dataclass(frozen=True)
class Flanged:
    """A box is an I whose web is the sum of its webs. Flanges are (width, thickness)."""

    depth: float
    web: float
    top: tuple[float, float] = (0.0, 0.0)
    bottom: tuple[float, float] = (0.0, 0.0)

    def flipped(self) -> "Flanged":
        return replace(self, top=self.bottom, bottom=self.top)

    def width(self, face: tuple[float, float]) -> float:
        return max(face[0], self.web)

    @property
    def strips(self) -> tuple[tuple[float, float, float], ...]:
        """The width, and the lower and upper level, of the web and of each flange's outstands."""
        return (
            (self.web, 0, self.depth),
            (self.width(self.top) - self.web, self.depth - self.top[1], self.depth),
            (self.width(self.bottom) - self.web, 0, self.bottom[1]),
        )

    def above(self, level: float, about: float, power: int) -> float:
        """The area above a level (power 0), or its first or second moment."""
        return sum(
            width * ((high - about) ** (power + 1) - (max(low, level) - about) ** (power + 1)) / (power + 1)
            for width, low, high in self.strips
            if high > level
        )

    @cached_property
    def area(self) -> float:
        return self.above(0, 0, 0)

    @cached_property
    def centroid(self) -> float:
        return self.above(0, 0, 1) / self.area

    @cached_property
    def inertia(self) -> float:
        return self.above(0, self.centroid, 2)

    def stress(self, moment: float, level: float) -> float:
        """From a sagging moment, with compression positive."""
        return moment * (level - self.centroid) / self.inertia


@dataclass(frozen=True)
class Reinforced:
    """`shape` has the effective flanges. `full_area`, with the whole flanges, takes the axial part of prestress."""

    shape: Flanged
    concrete: Concrete
    steel: Steel
    bottom: Row | None = None
    top: Row | None = None
    links: Links | None = None
    tendons: tuple[Tendon, ...] = ()
    bent: float = 0.0  # the area of bars bent up at 45°
    side: float = 0.0  # the area of bars along the webs
    full_area: float = 0.0

    def flipped(self) -> "Reinforced":
        """Upside down, so that hogging is checked as sagging."""
        tendons = tuple(replace(one, height=self.shape.depth - one.height, slope=-one.slope) for one in self.tendons)
        return replace(self, shape=self.shape.flipped(), bottom=self.top, top=self.bottom, tendons=tendons)

    @property
    def pulled(self) -> tuple[Tendon, ...]:
        """The tendons on the side that sagging stretches."""
        return tuple(one for one in self.tendons if one.height <= max(self.shape.centroid, self.shape.depth / 2))

    @property
    def tension_area(self) -> float:
        return (self.bottom.area if self.bottom else 0.0) + sum(one.area for one in self.pulled)

    @cached_property
    def ties(self) -> tuple[float, float]:
        """Ft and h0. Without tension steel, h0 is an estimate."""
        forces = [(one.area * one.steel.fd * one.anchored, one.height) for one in self.pulled]
        forces += [(self.bottom.area * self.steel.fd, self.bottom.inset)] if self.bottom else []
        total, depth = sum(force for force, _ in forces), self.shape.depth
        inset = sum(force * height for force, height in forces) / total if total else min(30 + 0.06 * depth, depth / 3)
        return total, depth - inset

    @property
    def effective(self) -> float:
        return self.ties[1]

    def prestress(self, level: float, stage: str = "effective", secondary: float = 0.0) -> float:
        """σpc at a level, with compression positive."""
        force, height = self.resultant(stage)
        moment = secondary - force * (self.shape.centroid - height)
        return force / (self.full_area or self.shape.area) + self.shape.stress(moment, level)

    def resultant(self, stage: str) -> tuple[float, float]:
        """The force on the concrete and its height. Bars take up part of it as the concrete shrinks and creeps."""
        forces = [(one.area * getattr(one, stage), one.height) for one in self.tendons]
        if stage != "first" and self.tendons:
            for row, level in ((self.bottom, 0.0), (self.top, self.shape.depth)):
                near = [one.long_term for one in self.tendons if abs(one.height - level) < self.shape.depth / 2]
                forces += [(-row.area * max(near), abs(level - row.inset))] if row and near else []
        total = sum(force for force, _ in forces)
        return (total, sum(force * height for force, height in forces) / total) if total > 0 else (0.0, 0.0)
