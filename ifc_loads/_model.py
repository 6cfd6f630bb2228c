"""A model as read: plain records in metres, free of ifcopenshell."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from ifc_loads_geometry import Body
from ifc_loads_geometry.planar import Array

from ._errors import Finding
from ._result import Result
from ._settings import Override

ANTENNA = re.compile(r"天线|antenna|remoteradiounit|(?<![a-z])(rru|dish)(?![a-z])", re.IGNORECASE)


@dataclass(frozen=True)
class Material:
    """A material, or one layer of a layer set."""

    name: str
    category: str = ""
    thickness: float | None = None


@dataclass(frozen=True)
class Element:
    id: int  # the step id, because GlobalIds can repeat
    global_id: str
    ifc_class: str
    name: str
    type_name: str
    description: str  # with the name of its profile
    storey: str
    materials: tuple[Material, ...]
    override: Override
    body: Body | None
    types: str = ""  # its predefined type, and those of the parts of a facility that hold it
    facility: str = ""  # the class of the facility that holds it

    @property
    def layers(self) -> list[Material]:
        return [layer for layer in self.materials if layer.thickness]

    @property
    def labels(self) -> str:
        return " ".join((self.name, self.type_name, self.description))


@dataclass(frozen=True)
class Space:
    id: int
    name: str
    use: str | None  # from an override
    live_load: float | None
    body: Body


@dataclass(frozen=True, eq=False)
class Bar:
    """A run of straight pieces of one reinforcing bar."""

    path: Array
    diameter: float
    grade: str | None


@dataclass(frozen=True, eq=False)
class ModelledTendon:
    """`path` is None where the centre line cannot be read; `point` is then somewhere on it. Stresses are in MPa."""

    id: int
    name: str
    path: Array | None
    point: Array
    area: float | None
    kind: str
    strength: int | None
    stress: float | None
    friction: float | None
    slip: float | None


@dataclass(frozen=True)
class Storey:
    name: str
    level: float  # z in the model's coordinates
    elevation: float | None  # as the file states it, above the building's datum


@dataclass(frozen=True)
class Model:
    schema: str
    names: tuple[str, ...]  # of the project and its buildings
    facility: str  # "building", "bridge" or "other", as the spatial structure declares
    origin: tuple[float, float]  # taken off every plan coordinate, so that map coordinates keep their precision
    elements: Mapping[int, Element]
    spaces: tuple[Space, ...]
    bars: tuple[Bar, ...]
    tendons: tuple[ModelledTendon, ...]
    storeys: tuple[Storey, ...]
    findings: tuple[Finding, ...]


@dataclass(frozen=True)
class Assessment:
    """A result with the model it came from, for what draws the solids."""

    result: Result
    model: Model
