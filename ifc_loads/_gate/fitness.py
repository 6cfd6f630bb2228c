"""Whether a delivery is fit to be checked, and what to mend in the authoring tool if it is not."""

from collections.abc import Iterator
from dataclasses import dataclass

from ifc_loads_checks.gb50010.beams import NO_BARS

from .._result import Result

_MATERIALS = (
    "Missing materials",
    "Give these elements, or their types or layers, a material whose name says what it is, and export materials.",
)
_GRADES = "Missing grades", "Put the grade in the name of the material, such as C30, Q355B or HRB400."
_BARS = "Missing bars", "Model the bars, and export them as IfcReinforcingBar swept along their centre lines."
_USES = "Missing uses", "Place rooms on these floors, name them after their use, and export them as IfcSpace."
_GLOBAL_IDS = (
    "Duplicate or missing GlobalIds",
    "Clear the IFC GUID that copying left on these elements, and export again.",
)
_FLOATING = "Floating members", "Extend these to what supports them, or model and export the missing support."
_GEOMETRY = (
    "Failed geometry",
    "Redraw these as closed solids, remove cuts that only touch a face, or export them as meshes.",
)
_FILE = "Damaged export", "Export the whole model again, with its units, as IFC2X3, IFC4 or IFC4X3."
_BY_CODE = {
    "material-assumed": _MATERIALS,
    **dict.fromkeys(("floor-use", "space-unknown"), _USES),
    **dict.fromkeys(("duplicate-global-id", "no-global-id"), _GLOBAL_IDS),
    **dict.fromkeys(("stranded", "hung"), _FLOATING),
    **dict.fromkeys(("geometry-failed", "geometry-partial", "no-body", "no-volume"), _GEOMETRY),
    **dict.fromkeys(("dangling-references", "cyclic-reference", "no-length-unit", "implausible-size"), _FILE),
}


@dataclass(frozen=True)
class Defect:
    title: str
    advice: str
    messages: tuple[str, ...]
    elements: tuple[int, ...]


def defects(result: Result) -> list[Defect]:
    messages: dict[tuple[str, str], dict[str, None]] = {}
    elements: dict[tuple[str, str], set[int]] = {}
    for kind, message, touched in _evidence(result):
        messages.setdefault(kind, {})[message] = None
        elements.setdefault(kind, set()).update(touched)
    return [Defect(*kind, tuple(messages[kind]), tuple(sorted(elements[kind]))) for kind in messages]


def _evidence(result: Result) -> Iterator[tuple[tuple[str, str], str, tuple[int, ...]]]:
    members = {e.id for e in result.elements if e.check and e.check.status != "not-applicable"}
    members -= {e.id for e in result.elements if e.cladding and e.cladding.kind != "purlin"}
    for finding in result.findings:
        # Cladding and finishes are meant to hang; members are not.
        touched = tuple(n for n in finding.elements if n in members or finding.code != "hung")
        if finding.code in _BY_CODE and (touched or not finding.elements):
            yield _BY_CODE[finding.code], finding.message, touched
    for element in result.elements:
        for check in element.check.checks if element.check else ():
            if check.status == "not-checked" and check.name.endswith("grade"):
                yield _GRADES, check.reason, (element.id,)
            elif check.reason == NO_BARS:
                yield _BARS, check.reason, (element.id,)
