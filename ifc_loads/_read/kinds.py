"""What a product's class and name suggest that it is. Recognition takes this as a hint."""

import re
from typing import Any

import ifcopenshell.util.element

from ifc_loads_geometry import Kind

from .._model import ANTENNA
from .attributes import first_class, is_any
from .relations import Relations

# Never tessellated. Bars are part of their concrete's unit weight.
_NO_PART = (
    "IfcFeatureElement", "IfcFurnishingElement", "IfcDistributionElement", "IfcVirtualElement", "IfcTransportElement",
    "IfcReinforcingElement", "IfcFastener", "IfcDiscreteAccessory", "IfcMechanicalFastener", "IfcVibrationIsolator",
    "IfcEquipmentElement", "IfcElectricalElement", "IfcVehicle", "IfcSign", "IfcMooringDevice", "IfcTendonConduit",
)  # fmt: skip
_BY_CLASS = {
    "IfcWall": Kind.WALL, "IfcChimney": Kind.WALL, "IfcCurtainWall": Kind.PANEL, "IfcPlate": Kind.PANEL,
    "IfcSlab": Kind.SLAB, "IfcRoof": Kind.SLAB, "IfcShadingDevice": Kind.SLAB, "IfcCovering": Kind.COVERING,
    "IfcBeam": Kind.BEAM, "IfcColumn": Kind.COLUMN, "IfcMember": Kind.MEMBER, "IfcDoor": Kind.DOOR,
    "IfcWindow": Kind.WINDOW, "IfcStair": Kind.STAIR, "IfcStairFlight": Kind.STAIR, "IfcRamp": Kind.STAIR,
    "IfcRampFlight": Kind.STAIR, "IfcRailing": Kind.RAILING, "IfcFooting": Kind.FOUNDATION, "IfcPile": Kind.FOUNDATION,
    "IfcDeepFoundation": Kind.FOUNDATION, "IfcSite": Kind.TERRAIN, "IfcGeotechnicalElement": Kind.SCENERY,
    "IfcEarthworksElement": Kind.SCENERY, "IfcKerb": Kind.SCENERY, "IfcPavement": Kind.SLAB,
}  # fmt: skip
_CLASSES = tuple(_BY_CLASS)
_TERRAIN = re.compile(r"地形|\b(terrain|topo(graphy|surface|solid)?)\b", re.IGNORECASE)
_SCENERY = re.compile(
    r"乔木|灌木|树木|植物|(?<!树脂)树(?![脂形状枝])|配景|模型文字|轿车|围栏|栅栏"
    r"|\b(trees?|shrubs?|planting|rpc|entourage|model text|fence)\b",
    re.IGNORECASE,
)


def takes_part(product: Any) -> bool:
    return not is_any(product, _NO_PART) or _is_antenna(product)


def _is_antenna(product: Any) -> bool:
    """It loads a tower. On a building it is scenery."""
    if not product.is_a("IfcDistributionElement"):
        return False
    return bool(ANTENNA.search(f"{product.Name} {ifcopenshell.util.element.get_predefined_type(product)}"))


def kind_of(product: Any, labels: str, relations: Relations) -> Kind:
    kind = _BY_CLASS.get(first_class(product, _CLASSES) or "", Kind.UNKNOWN)
    if _is_antenna(product):
        return Kind.SCENERY
    whole, predefined = relations.whole(product), relations.predefined_type(product)
    if whole is not None and whole.is_a("IfcElement"):
        outer = kind_of(whole, "", relations)
        if kind is Kind.UNKNOWN or outer in (Kind.RAILING, Kind.DOOR, Kind.WINDOW):
            kind = outer
        elif outer is Kind.STAIR and kind is Kind.SLAB:
            kind = Kind.STAIR
        elif kind is Kind.MEMBER and (outer is Kind.PANEL or relations.is_glazed_roof(whole)):
            kind = Kind.MULLION
    if kind is Kind.SLAB and predefined == "LANDING":
        return Kind.STAIR
    if kind is Kind.MEMBER and predefined == "MULLION":
        return Kind.MULLION
    if kind is not Kind.UNKNOWN:
        return kind
    words = labels.replace("_", " ")
    if predefined == "TERRAIN" or _TERRAIN.search(words):
        return Kind.TERRAIN
    if predefined == "PROVISIONFORVOID" or product.is_a("IfcGeographicElement") or _SCENERY.search(words):
        return Kind.SCENERY
    return kind
