"""The result of an assessment, which feeds every writer. results.json is this record, field for field.

Units are kN and m. Loads are characteristic values. Coordinates are the model's own, in metres.
"""

from .actions import Action
from .bridge import BridgeLoad, BridgeResult, BridgeSeat, BridgeUnit, Envelope, GirderLine
from .building import (
    BuildingResult,
    MainWind,
    MemberLoads,
    Reaction,
    RoofEdge,
    RoofResult,
    SnowCase,
    SnowPatch,
    StoreyForce,
    Tributary,
    WindResponse,
)
from .cladding import Cladding
from .earth import EarthLoad, EarthSection, RetainingResult, SlipLine
from .gravity import DeadLoad, LiveLoad, LiveZone, SnowLoad
from .places import Outline, Point
from .tower import IceLoad, TowerBand, TowerFoot, TowerLoad, TowerMode, TowerResult
from .whole import FORMAT_VERSION, Balance, Basis, ElementResult, Result
from .wind import WindCase, WindLoad, WindMethod, WindZone

__all__ = [
    "FORMAT_VERSION",
    "Action",
    "Balance",
    "Basis",
    "BridgeLoad",
    "BridgeResult",
    "BridgeSeat",
    "BridgeUnit",
    "BuildingResult",
    "Cladding",
    "DeadLoad",
    "EarthLoad",
    "EarthSection",
    "ElementResult",
    "Envelope",
    "GirderLine",
    "IceLoad",
    "LiveLoad",
    "LiveZone",
    "MainWind",
    "MemberLoads",
    "Outline",
    "Point",
    "Reaction",
    "Result",
    "RetainingResult",
    "RoofEdge",
    "RoofResult",
    "SlipLine",
    "SnowCase",
    "SnowLoad",
    "SnowPatch",
    "StoreyForce",
    "TowerBand",
    "TowerFoot",
    "TowerLoad",
    "TowerMode",
    "TowerResult",
    "Tributary",
    "WindCase",
    "WindLoad",
    "WindMethod",
    "WindResponse",
    "WindZone",
]
