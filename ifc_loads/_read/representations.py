"""Which of a product's representations hold its body."""

from typing import Any

_NOT_SOLID = {"axis", "footprint", "box", "annotation", "plan", "profile", "clearance", "lighting", "cog", "boundary"}


def solid_representations(product: Any) -> list[Any]:
    """The representations that may hold the product's body, the likeliest first."""
    representations = getattr(product.Representation, "Representations", None) or ()
    found = [
        shape
        for shape in representations
        if shape.is_a("IfcShapeRepresentation") and (shape.RepresentationIdentifier or "").lower() not in _NOT_SOLID
    ]
    return sorted(found, key=lambda shape: (shape.RepresentationIdentifier or "").lower() != "body")


def profile_name(product: Any) -> str:
    """The designation of the profile that a member is extruded from, if it has one."""
    item = next((item for shape in solid_representations(product) for item in shape.Items), None)
    for _ in range(20):
        if item is None or hasattr(item, "SweptArea"):
            break
        mapped = item.MappingSource.MappedRepresentation.Items if item.is_a("IfcMappedItem") else ()
        item = mapped[0] if mapped else getattr(item, "FirstOperand", None)
    return str(getattr(getattr(item, "SweptArea", None), "ProfileName", None) or "")
