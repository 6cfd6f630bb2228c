"""An element's materials and layers, as the file states them."""

from typing import Any

import ifcopenshell.util.element

from .._model import Material


def materials_of(product: Any, metres: float) -> tuple[Material, ...]:
    """From the product or its type; a piece of a roof, stair or wall without its own takes those of the whole."""
    for holder in (product, ifcopenshell.util.element.get_type(product)):
        for relation in getattr(holder, "HasAssociations", None) or ():
            if found := _unpack(getattr(relation, "RelatingMaterial", None), metres):
                return found
    whole = ifcopenshell.util.element.get_aggregate(product)
    if whole is not None and whole.is_a("IfcElement") and not product.is_a("IfcBuildingElementPart"):
        return materials_of(whole, metres)
    return ()


def _unpack(definition: Any, metres: float) -> tuple[Material, ...]:
    if definition is None:
        return ()
    if definition.is_a("IfcMaterial"):
        return (Material(str(definition.Name or ""), str(getattr(definition, "Category", None) or "")),)
    if definition.is_a("IfcMaterialLayer"):
        (material,) = _unpack(definition.Material, metres) or (Material(str(getattr(definition, "Name", None) or "")),)
        name = material.name or ("air" if definition.IsVentilated else "")
        return (Material(name, material.category, (definition.LayerThickness or 0.0) * metres),)
    for parts in ("MaterialLayers", "MaterialProfiles", "MaterialConstituents", "Materials"):
        if hasattr(definition, parts):
            return tuple(found for part in getattr(definition, parts) or () for found in _unpack(part, metres))
    inner = next((name for name in ("ForLayerSet", "ForProfileSet", "Material") if hasattr(definition, name)), None)
    return _unpack(getattr(definition, inner), metres) if inner else ()
