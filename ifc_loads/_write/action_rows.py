"""The properties of CodeLoads_Actions. Each is named after its action, such as FireEngine_Pressure."""

from collections.abc import Iterable, Iterator

from .._result import Action

_MEASURES = {
    "pressure": ("Pressure", "IfcPressureMeasure"),
    "force": ("Force", "IfcForceMeasure"),
    "along": ("ForceAlong", "IfcForceMeasure"),
    "across": ("ForceAcross", "IfcForceMeasure"),
    "dynamic_factor": ("DynamicFactor", "IfcReal"),
    "rise": ("Rise", "IfcReal"),  # a difference in °C, which the file's unit of temperature must not shift
    "fall": ("Fall", "IfcReal"),
}


def property_name(kind: str) -> str:
    return kind.title().replace(" ", "")


def action_rows(actions: Iterable[Action]) -> Iterator[tuple[str, str, float | str | None]]:
    listed = list(actions)
    yield "Kinds", "IfcText", "; ".join(action.kind for action in listed)
    for action in listed:
        name = property_name(action.kind)
        for field, (suffix, measure) in _MEASURES.items():
            yield f"{name}_{suffix}", measure, getattr(action, field)
        for suffix, value in zip(("PsiC", "PsiF", "PsiQ"), action.psi or (), strict=False):
            yield f"{name}_{suffix}", "IfcReal", value
