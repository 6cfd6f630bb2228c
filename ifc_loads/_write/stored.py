"""Reads back what an earlier run wrote into a model, in kN and m."""

import json
from collections import defaultdict
from typing import Any

import ifcopenshell
import ifcopenshell.util.element

from .._errors import InputError
from .property_sets import PREFIX, SET_NAMES, TEXT, PropertySet, Row
from .units import declared_units, in_our_units


def stored_settings(file: ifcopenshell.file) -> dict[str, Any] | None:
    """The settings of the run that annotated this model."""
    project = file.by_type("IfcProject")[0]
    stored = ifcopenshell.util.element.get_psets(project).get(f"{PREFIX}Basis", {}).get("Settings")
    try:
        return dict(json.loads(stored)) if stored else None
    except (ValueError, TypeError):
        raise InputError(f"{PREFIX}Basis.Settings in the model is damaged. Give the settings with --config.") from None


def stored_sets(file: ifcopenshell.file) -> dict[int, list[PropertySet]]:
    """Our sets, by the step id of what they describe."""
    units, found = declared_units(file.by_type("IfcProject")[0]), defaultdict(list)
    for relation in file.by_type("IfcRelDefinesByProperties"):
        definition = relation.RelatingPropertyDefinition
        bundle = getattr(definition, "wrappedValue", definition)  # IFC4 lets one relation hold several sets
        for pset in bundle if isinstance(bundle, tuple) else (bundle,):
            if getattr(pset, "Name", None) in SET_NAMES and pset.is_a("IfcPropertySet"):
                rows = tuple(_row(one, units) for one in pset.HasProperties or ())
                for product in relation.RelatedObjects or ():
                    found[product.id()].append(PropertySet(pset.Name, rows))
    return dict(found)


def _row(prop: Any, units: dict[Any, Any]) -> Row:
    stored = getattr(prop, "NominalValue", None)
    if stored is None:
        return prop.Name, TEXT, None
    measure, value = stored.is_a(), stored.wrappedValue
    if not isinstance(value, int | float):
        return prop.Name, measure, str(value)
    return prop.Name, measure, in_our_units(measure, value, prop.Unit, units)
