"""The result as a whole."""

from dataclasses import dataclass
from typing import Any

from ifc_loads_checks import Verdict
from ifc_loads_tables import Traced

from .._errors import Finding, InputError
from .actions import Action
from .bridge import BridgeLoad, BridgeResult
from .building import BuildingResult, MemberLoads
from .cladding import Cladding
from .earth import EarthLoad, RetainingResult
from .gravity import DeadLoad, LiveLoad, SnowLoad
from .tower import IceLoad, TowerLoad, TowerResult
from .wind import WindLoad

FORMAT_VERSION = 1


@dataclass(frozen=True)
class Basis:
    """The standards and site values used. A pressure is null where neither the station nor the settings give one."""

    standards: tuple[str, ...]
    station: str | None
    terrain: str
    wind_pressure: Traced | None
    snow_pressure: Traced | None
    settings: dict[str, Any]


@dataclass(frozen=True)
class ElementResult:
    """`id` is the step id (#n). `calculation` holds the steps behind each load, by the name of its field."""

    id: int
    global_id: str
    ifc_class: str
    name: str
    storey: str
    role: str
    building: int | None
    dead: DeadLoad | None
    live: LiveLoad | None
    snow: SnowLoad | None
    wind: WindLoad | None
    member: MemberLoads | None
    check: Verdict | None
    calculation: dict[str, tuple[Traced, ...]]
    bridge: BridgeLoad | None = None
    cladding: Cladding | None = None
    actions: tuple[Action, ...] | None = None
    ice: IceLoad | None = None
    tower: TowerLoad | None = None
    earth: EarthLoad | None = None


@dataclass(frozen=True)
class Balance:
    case: str
    applied: float
    supported: float
    stranded: float


@dataclass(frozen=True)
class Result:
    """Everything that an assessment found. In `balance`, what is applied is either supported or stranded."""

    format_version: int
    program_version: str
    ifc_schema: str
    basis: Basis
    findings: tuple[Finding, ...]
    buildings: tuple[BuildingResult, ...]
    elements: tuple[ElementResult, ...]
    balance: tuple[Balance, ...]
    bridges: tuple[BridgeResult, ...] = ()
    towers: tuple[TowerResult, ...] = ()
    retaining: tuple[RetainingResult, ...] = ()

    def element(self, global_id: str) -> ElementResult:
        """The element with this GlobalId; the first, if the model repeats it."""
        for element in self.elements:
            if element.global_id == global_id:
                return element
        raise InputError(f"No element with a body has the GlobalId {global_id!r}.")
