"""codeloads.ids, which says what an annotated model holds. Rewrite it with `python -m ifc_loads._write.ids`."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import get_args

from lxml import etree
from lxml.builder import ElementMaker

from ifc_loads_checks import Status

from .property_sets import AREA, FORCE, LABEL, LENGTH, LINE_LOAD, MOMENT, PREFIX, PRESSURE, REAL, TEXT

_SPACES = {None: "http://standards.buildingsmart.org/IDS", "xs": "http://www.w3.org/2001/XMLSchema"}
_IDS, _XS = (ElementMaker(namespace=space, nsmap=_SPACES) for space in _SPACES.values())
_MEMBERS = ("IFCBEAM", "IFCCOLUMN", "IFCSLAB", "IFCWALL", "IFCWALLSTANDARDCASE")
_CHOICES = {"Terrain": tuple("ABCD"), "Status": get_args(Status)}
# By set, the type of each property; one that ends in ? may be absent.
PROPERTIES = {
    "Basis": {"FormatVersion": "IfcInteger", "Standards": TEXT, "Terrain": LABEL, "BasicWindPressure?": PRESSURE,
              "BasicSnowPressure?": PRESSURE},
    "Element": {"Role": LABEL},
    "Dead": {"SelfWeight": FORCE, "Material": LABEL, "FinishPressure?": PRESSURE, "FinishWeight?": FORCE},
    "Live": {"Use": LABEL, "Pressure?": PRESSURE, "RailingHorizontal?": LINE_LOAD, "RailingVertical?": LINE_LOAD},
    "Snow": {"PlanArea": AREA, "MuRMax": REAL, "PressureMax?": PRESSURE, "DriftLength?": LENGTH},
    "Wind": {"Zones": LABEL, "MuSlMin": REAL, "MuSlMax": REAL, "PressureMin?": PRESSURE, "PressureMax?": PRESSURE},
    "Actions": {"Kinds": TEXT},
    "Member": {"TributaryArea": AREA, "DeadLoad": FORCE, "LiveLoad": FORCE, "LiveReduction": REAL, "SnowLoad?": FORCE,
               "DesignAxial?": FORCE, "DesignMoment?": MOMENT, "DesignShear?": FORCE},
    "Bridge": {"Span": LENGTH, "Lanes": "IfcInteger", "LaneLoad": LINE_LOAD, "PointLoad": FORCE, "ImpactFactor?": REAL,
               "DistributionFactor?": REAL},
    "Cladding": {"Kind": LABEL, "Span?": LENGTH, "Pressure?": PRESSURE, "RequiredGrade?": "IfcInteger"},
    "Ice": {"Weight": FORCE, "LineLoad?": LINE_LOAD, "Pressure?": PRESSURE},
    "Tower": {"Height": LENGTH, "ShapeFactor": REAL, "VibrationFactor": REAL, "WindPressure": PRESSURE},
    "Earth": {"Thrust": LINE_LOAD, "SlidingFactor?": REAL, "OverturningFactor?": REAL},
    "Check": {"Status": LABEL, "Utilisation?": REAL, "Governing?": LABEL, "Reason?": TEXT},
}  # fmt: skip


def ids_xml() -> bytes:
    info = _IDS.info(
        _IDS.title("ifc-loads property sets"),
        _IDS.description("The CodeLoads sets are there, whole and typed. This says nothing of passing or failing."),
    )
    root = _IDS.ids(info, _IDS.specifications(*_specifications()))
    return bytes(etree.tostring(root, xml_declaration=True, encoding="UTF-8", pretty_print=True))


def _specifications() -> Iterator[etree._Element]:
    yield _specification("The project states its basis", _entity(("IFCPROJECT",)), "Basis", required=True)
    bodied = [*_entity(_MEMBERS), _IDS.attribute(_IDS.name(_IDS.simpleValue("Representation")))]
    yield _specification("Beams, columns, slabs and walls have a role", bodied, "Element")
    for name in (name for name in PROPERTIES if name != "Basis"):
        anything = _IDS.baseName(_XS.restriction(_XS.pattern(value=".+"), base="xs:string"))
        yield _specification(f"{PREFIX}{name} is whole", [_IDS.property(_set(name), anything)], name)


def _specification(title: str, applies: Sequence[etree._Element], name: str, required: bool = False) -> etree._Element:
    properties = [
        _IDS.property(
            _set(name),
            _IDS.baseName(_IDS.simpleValue(key.rstrip("?"))),
            *([_IDS.value(_one_of(_CHOICES[key]))] if key in _CHOICES else []),
            dataType=measure.upper(),
            cardinality="optional" if key.endswith("?") else "required",
        )
        for key, measure in PROPERTIES[name].items()
    ]
    applicability = _IDS.applicability(*applies, minOccurs=str(int(required)), maxOccurs="unbounded")
    versions = "IFC2X3 IFC4 IFC4X3_ADD2"
    return _IDS.specification(applicability, _IDS.requirements(*properties), name=title, ifcVersion=versions)


def _set(name: str) -> etree._Element:
    return _IDS.propertySet(_IDS.simpleValue(PREFIX + name))


def _entity(classes: Sequence[str]) -> list[etree._Element]:
    return [_IDS.entity(_IDS.name(_one_of(classes)))]


def _one_of(values: Sequence[str]) -> etree._Element:
    return _XS.restriction(*(_XS.enumeration(value=value) for value in values), base="xs:string")


if __name__ == "__main__":
    (Path(__file__).parents[1] / "codeloads.ids").write_bytes(ids_xml())
