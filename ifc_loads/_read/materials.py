"""An element's materials and layers, as the file states them."""

from typing import Any

import ifcopenshell.util.element

from .._model import Material
from .attributes import optional


def materials_of(product: Any, metres: float) -> tuple[Material, ...]:
    """From the product or its type; a piece of a roof, stair or wall without its own takes those of the whole."""
    if found := _own(product, metres) or _own(ifcopenshell.util.element.get_type(product), metres):
        return found
    whole = ifcopenshell.util.element.get_aggregate(product)
    if whole is not None and whole.is_a("IfcElement") and not product.is_a("IfcBuildingElementPart"):
        return materials_of(whole, metres)
    return ()


def _own(holder: Any, metres: float) -> tuple[Material, ...]:
    relations = getattr(holder, "HasAssociations", None) or ()
    return next(filter(None, (_unpack(optional(relation, "RelatingMaterial"), metres) for relation in relations)), ())


def _unpack(definition: Any, metres: float) -> tuple[Material, ...]:
    if definition is None:
        return ()
    if definition.is_a("IfcMaterial"):
        return (Material(str(definition.Name or ""), str(optional(definition, "Category") or "")),)
    if definition.is_a("IfcMaterialLayer"):
        (material,) = _unpack(definition.Material, metres) or (Material(str(optional(definition, "Name") or "")),)
        name = material.name or ("air" if definition.IsVentilated else "")
        return (Material(name, material.category, (definition.LayerThickness or 0.0) * metres),)
    for parts in ("MaterialLayers", "MaterialProfiles", "MaterialConstituents", "Materials"):
        if listed := optional(definition, parts):
            return tuple(found for part in listed for found in _unpack(part, metres))
    inner = (optional(definition, name) for name in ("ForLayerSet", "ForProfileSet", "Material"))
    return _unpack(next((one for one in inner if one is not None), None), metres)
