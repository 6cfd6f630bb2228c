"""Values in the file's own units where it names them, and with an explicit unit where it does not."""

import math
from typing import Any

import ifcopenshell.util.unit

from .property_sets import AREA, FORCE, LENGTH, LINE_LOAD, MOMENT, PRESSURE
from .sinks import DERIVED, Choice, Sink

# The unit type, the SI unit that we compute in, and that unit's size in N and m.
_OURS = {
    PRESSURE: ("PRESSUREUNIT", "KILO", "PASCAL", 1000.0),
    FORCE: ("FORCEUNIT", "KILO", "NEWTON", 1000.0),
    LENGTH: ("LENGTHUNIT", None, "METRE", 1.0),
    AREA: ("AREAUNIT", None, "SQUARE_METRE", 1.0),
}
_DERIVED = {LINE_LOAD: ("LINEARFORCEUNIT", -1), MOMENT: ("TORQUEUNIT", 1)}  # with the power of the metre


class Units:
    def __init__(self, project: Any, schema: str, sink: Sink) -> None:
        self._sink = sink
        self._unnamed = [None] * (schema == "IFC4X3")  # IfcDerivedUnit gained a name there
        declared = declared_units(project)
        self._sizes = {measure: _size(declared.get(kind)) for measure, (kind, *_) in _OURS.items()}
        self._explicit: dict[str, Any] = {}

    def convert(self, measure: str, value: float) -> tuple[float, Any]:
        """The number to store, and the unit to store with it (None for the file's own)."""
        if theirs := self._sizes.get(measure):
            return float(f"{value * _OURS[measure][3] / theirs:.10g}"), None
        return float(f"{value:.10g}"), self._unit(measure) if measure in (*_OURS, *_DERIVED) else None

    def _unit(self, measure: str) -> Any:
        if measure not in self._explicit:
            if measure in _DERIVED:
                kind, power = _DERIVED[measure]
                parts = [
                    self._sink.add("IfcDerivedUnitElement", self._unit(m), n) for m, n in ((FORCE, 1), (LENGTH, power))
                ]
                unit = self._sink.add("IfcDerivedUnit", parts, Choice(kind), None, *self._unnamed)
            else:
                kind, prefix, name, _ = _OURS[measure]
                unit = self._sink.add(
                    "IfcSIUnit", DERIVED, Choice(kind), Choice(prefix) if prefix else None, Choice(name)
                )
            self._explicit[measure] = unit
        return self._explicit[measure]


def declared_units(project: Any) -> dict[Any, Any]:
    return {getattr(unit, "UnitType", None): unit for unit in getattr(project.UnitsInContext, "Units", None) or ()}


def in_our_units(measure: str, value: float, unit: Any, declared: dict[Any, Any]) -> float:
    """A stored number in kN and m. Without a unit of its own or of the file's, it is in N and m."""
    if measure not in (*_OURS, *_DERIVED):
        return value
    kind, ours = (_OURS[measure][0], _OURS[measure][3]) if measure in _OURS else (_DERIVED[measure][0], 1000.0)
    return value * _any_size(unit or declared.get(kind)) / ours


def _any_size(unit: Any) -> float:
    if unit is not None and unit.is_a("IfcDerivedUnit"):
        return math.prod(_any_size(part.Unit) ** part.Exponent for part in unit.Elements)
    if unit is not None and unit.is_a("IfcSIUnit") and unit.Name == "GRAM":
        return float(ifcopenshell.util.unit.get_prefix_multiplier(unit.Prefix) / 1000)
    return _size(unit) or 1.0


def _size(unit: Any) -> float | None:
    """In N and m; None for a unit that other programs may not convert as we would."""
    if unit is None:
        return None
    if unit.is_a("IfcSIUnit") and unit.Name in ("PASCAL", "NEWTON", "METRE", "SQUARE_METRE"):
        return float(
            ifcopenshell.util.unit.get_prefix_multiplier(unit.Prefix) ** (2 if unit.Name == "SQUARE_METRE" else 1)
        )
    if unit.is_a("IfcConversionBasedUnit") and (base := _size(unit.ConversionFactor.UnitComponent)):
        return float(unit.ConversionFactor.ValueComponent.wrappedValue * base)
    return None
