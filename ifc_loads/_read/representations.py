"""Which of a product's representations hold its body."""

from typing import Any

from .attributes import optional

_NOT_SOLID = {"axis", "footprint", "box", "annotation", "plan", "profile", "clearance", "lighting", "cog", "boundary"}


def solid_representations(product: Any) -> list[Any]:
    """The representations that may hold the product's body, the likeliest first."""
    representations = optional(product.Representation, "Representations") or ()
    named = [((shape[1] or "").lower(), shape) for shape in representations if shape.is_a("IfcShapeRepresentation")]
    return [shape for name, shape in sorted(named, key=lambda pair: pair[0] != "body") if name not in _NOT_SOLID]


def profile_name(product: Any) -> str:
    """The designation of the profile that a member is extruded from, if it has one."""
    item = next((item for shape in solid_representations(product) for item in shape.Items), None)
    for _ in range(20):
        if item is None or optional(item, "SweptArea") is not None:
            break
        mapped = item.MappingSource.MappedRepresentation.Items if item.is_a("IfcMappedItem") else ()
        item = mapped[0] if mapped else optional(item, "FirstOperand")
    return str(optional(optional(item, "SweptArea"), "ProfileName") or "")
