"""The properties of CodeLoads_Cladding."""

from collections.abc import Iterator

from .._result import Cladding

_PRESSURE, _LENGTH = "IfcPressureMeasure", "IfcLengthMeasure"


def cladding_rows(cladding: Cladding) -> Iterator[tuple[str, str, float | int | str | None]]:
    """Section properties are plain numbers with their unit in the name, as few files declare units for them."""
    yield "Kind", "IfcLabel", cladding.kind
    yield "Facade", "IfcInteger", cladding.facade
    yield "MakeUp", "IfcLabel", cladding.make_up
    yield "HeldEdges", "IfcInteger", cladding.held_edges
    yield "Span", _LENGTH, cladding.span
    yield "Spacing", _LENGTH, cladding.spacing
    yield "Pressure", _PRESSURE, cladding.pressure
    yield "RequiredGrade", "IfcInteger", cladding.grade
    yield "WallPressure", _PRESSURE, cladding.wall_pressure
    yield "WallGrade", "IfcInteger", cladding.wall_grade
    yield "RequiredInertia_cm4", "IfcReal", cladding.required_inertia_cm4
    yield "RequiredModulus_cm3", "IfcReal", cladding.required_modulus_cm3
    yield "RequiredBite", _LENGTH, cladding.required_bite
