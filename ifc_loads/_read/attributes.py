"""Questions that an entity's class answers, asked once for each class.

Asked for an attribute that is missing, IfcOpenShell searches its schema's rules in case it is derived, which is slow.
"""

from functools import cache
from typing import Any

import ifcopenshell


def optional(entity: Any, name: str) -> Any:
    """None if the attribute is unset or not of this class, or if this is no entity at all."""
    if not isinstance(entity, ifcopenshell.entity_instance):
        return None
    index = _places(entity.is_a(True)).get(name)
    return None if index is None else entity[index]


@cache
def _places(qualified: str) -> dict[str, int]:
    schema, _, name = qualified.partition(".")
    declaration: Any = ifcopenshell.schema_by_name(schema).declaration_by_name(name).as_entity()
    return {one.name(): index for index, one in enumerate(declaration.all_attributes())} if declaration else {}


def is_any(entity: Any, classes: tuple[str, ...]) -> bool:
    return first_class(entity, classes) is not None


def first_class(entity: Any, classes: tuple[str, ...]) -> str | None:
    """The first of the classes that the entity is of."""
    return _first_class(entity.is_a(True), classes) if isinstance(entity, ifcopenshell.entity_instance) else None


@cache
def _first_class(qualified: str, classes: tuple[str, ...]) -> str | None:
    schema, _, name = qualified.partition(".")
    declaration: Any = ifcopenshell.schema_by_name(schema).declaration_by_name(name).as_entity()
    lineage = set()
    while declaration:
        lineage.add(declaration.name())
        declaration = declaration.supertype()
    return next((one for one in classes if one in lineage), None)
