"""Self-weight from volumes, layers and Appendix A, and allowances for finishes that the model lacks."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ifc_loads_geometry import Body, Form, Kind, Role
from ifc_loads_geometry.faces import as_box
from ifc_loads_geometry.tolerances import NOISE
from ifc_loads_tables import Traced, table

from ..._errors import suggestion
from ..._model import Element, Material
from ..._recognise.materials import concrete_core, grade_named, material_in_label, material_key
from ..._result import DeadLoad
from ..context import Context, Worked, given

_MATERIALS, _ASSEMBLIES, _FINISHES = (
    table("gb50009/weights", name) for name in ("materials", "assemblies", "finishes")
)
_THICKEST_SHEET = {"steel": 0.045, "aluminium": 0.025, "zinc": 0.01, "copper": 0.01, "glass": 0.06}  # m, when solid
_HEAVY_WALL = 5.0  # kN/m3; lighter walls and metal or glass ones are not rendered
_DRY = ("steel", "aluminium", "glass", "timber", "softwood", "hardwood", "wood-board", "gypsum", "plastic")


@dataclass(frozen=True)
class _Stuff:
    """A material with its weight, by volume or (for sheets and studs) by area."""

    name: str
    weight: Traced
    assumed: bool = False

    @property
    def by_area(self) -> bool:
        return self.weight.unit == "kN/m²"


def dead_loads(context: Context) -> dict[int, Worked[DeadLoad]]:
    bare = set()
    for building in context.survey.buildings:
        layers = building.layers
        bare |= {body.id for body in set(building.bodies) - {*layers.finished, *layers.under_roofing, *layers.roofing}}
    loads = {}
    for number, role in context.survey.roles.items():
        element = context.model.elements[number]
        if role is Role.SITE or element.body is None:
            continue
        if worked := dead_load(context, element, element.body, role, number in bare):
            loads[number] = worked
    names = {material.name for element in context.model.elements.values() for material in element.materials}
    for name in sorted(context.settings.materials.keys() - names):
        message = f"materials.{name!r} is not a material of the model.{suggestion(name, sorted(names))}"
        context.findings.add("warning", "override-unmatched", message)
    return loads


def dead_load(context: Context, element: Element, body: Body, role: Role, bare: bool) -> Worked[DeadLoad] | None:
    """A `bare` element has no finish modelled on it."""
    override = element.override
    layers = element.layers
    layered = len(layers) > 1 and override.material is None and override.unit_weight is None
    if override.self_weight is not None:
        stuff = _stated(context, element) or _Stuff("given", _MATERIALS.trace("γ", 0.0))
        steps: list[Traced] | None = [given("G", override.self_weight, "kN", "override.self_weight")]
    elif layered:
        stuffs = [_named(context, layer) or _assumed_layer(context, element, layer) for layer in layers]
        stuff = max(zip(stuffs, layers, strict=True), key=lambda pair: _per_area(*pair))[0]
        steps = _layer_steps(body, stuffs, layers)
    else:
        stuff = _single(context, element, body, role)
        steps = _solid_steps(context, body, stuff, layers[0].thickness if layers else None)
    if steps is None:
        message = "These are surfaces without a volume or layers, so they have no weight. Give override.self_weight."
        context.findings.add("warning", "no-volume", message, [element.id])
        return None
    weight = steps[-1].value
    finish = (
        _finish(context, element, body, role, stuff, weight)
        if override.finishes is not None or (bare and not layered)
        else None
    )
    pressure = finish.value if finish else 0.0
    core = concrete_core(element) if stuff.name != "steel" else None  # a screed's grade is not the slab's
    names = core.name if core else " ".join(material.name for material in element.materials)
    grade = override.grade or grade_named(stuff.name, names, (element.type_name, element.name, element.description))
    volume = body.mesh.volume if body.mesh.closed else None
    load = DeadLoad(
        weight, volume, stuff.name, stuff.assumed, grade, pressure, pressure * body.side_area if finish else 0.0
    )
    return Worked(load, (*steps, *filter(None, [finish])))


def _tabulated(context: Context, key: str, label: str = "") -> _Stuff:
    said = f"{label!r} taken as {key}" if label else key
    if context.unit_weights and key in context.unit_weights.data:
        return _Stuff(key, context.unit_weights.trace("γ", context.unit_weights[key], "kN/m³", said))
    if key in _ASSEMBLIES.data:
        return _Stuff(key, _ASSEMBLIES.trace("g", _ASSEMBLIES[key], "kN/m²", said))
    return _Stuff(key, _MATERIALS.trace("γ", _MATERIALS[key], "kN/m³", said))


def _named(context: Context, material: Material) -> _Stuff | None:
    key = material_key(material)
    if (stated := context.settings.materials.get(material.name)) is not None:
        return _Stuff(key or material.name, given("γ", stated, "kN/m³", f"materials.{material.name!r}"))
    return _tabulated(context, key, material.name) if key else None


def _stated(context: Context, element: Element) -> _Stuff | None:
    """From the override, else from the heaviest material, else from the names of the element and its type."""
    override = element.override
    known = [stuff for material in element.materials if (stuff := _named(context, material))]
    label = next(
        ((key, x) for x in (element.type_name, element.name, element.description) if (key := material_in_label(x))),
        None,
    )
    stuff = max(known, key=lambda one: one.weight.value, default=_tabulated(context, *label) if label else None)
    if stuff and stuff.name == "steel" and label and label[0] in ("steel-sheet", "sandwich-panel"):
        stuff = _tabulated(context, *label)
    if override.material:
        stuff = _tabulated(context, override.material)
    if override.unit_weight is not None:
        return _Stuff(
            stuff.name if stuff else "given", given("γ", override.unit_weight, "kN/m³", "override.unit_weight")
        )
    if len({one.name for one in known}) > 1 and not override.material:
        message = "These have several materials but no layer thicknesses. The heaviest is taken for the whole volume."
        context.findings.add("assumption", "mixed-materials", message, [element.id])
    return stuff


def _single(context: Context, element: Element, body: Body, role: Role) -> _Stuff:
    override = element.override
    if body.kind in (Kind.DOOR, Kind.WINDOW) and override.material is None and override.unit_weight is None:
        return _tabulated(context, "door" if body.kind is Kind.DOOR else "window")
    if stuff := _stated(context, element):
        return stuff
    thin = body.mesh.closed and body.thickness < 0.035
    if body.kind is Kind.PANEL and not (thin and role is Role.FITTING):
        key = "curtain-wall"
    elif role is Role.MULLION:
        key = "aluminium"
    elif role is Role.RAILING or (thin and body.form in (Form.BAR, Form.SMALL)):
        key = "steel"
    else:
        key = "concrete"
    names = ", ".join(sorted({repr(material.name) for material in element.materials}))
    cause = f"The material {names} is not recognised" if names else "No material is given"
    message = f"{cause}; {key} is assumed. Set it under [materials] or with override.material."
    context.findings.add("assumption", "material-assumed", message, [element.id])
    return replace(_tabulated(context, key), assumed=True)


def _assumed_layer(context: Context, element: Element, layer: Material) -> _Stuff:
    message = f"The layer {layer.name!r} is not recognised; concrete is assumed. Set its weight under [materials]."
    context.findings.add("assumption", "material-assumed", message, [element.id])
    return replace(_tabulated(context, "concrete", layer.name), assumed=True)


def _per_area(stuff: _Stuff, layer: Material) -> float:
    return stuff.weight.value * (1 if stuff.by_area else layer.thickness or 0)


def _layer_steps(body: Body, stuffs: Sequence[_Stuff], layers: Sequence[Material]) -> list[Traced]:
    thickness = sum(layer.thickness or 0 for layer in layers)
    steps = [
        Traced("g", _per_area(stuff, layer), "kN/m²", stuff.weight.clause, stuff.weight.formula,
               {} if stuff.by_area else {"γ": stuff.weight.value, "t": layer.thickness or 0})
        for stuff, layer in zip(stuffs, layers, strict=True)
    ]  # fmt: skip
    total = sum(step.value for step in steps)
    area = body.mesh.volume / thickness if body.mesh.closed else body.side_area
    return [*steps, Traced("G", total * area, "kN", "GB 50009 4.0.2", "Σg·A, with A = V/Σt", {"Σg": total, "A": area})]


def _solid_steps(context: Context, body: Body, stuff: _Stuff, thickness: float | None) -> list[Traced] | None:
    weight = stuff.weight
    if stuff.by_area:
        area = (as_box(body) if body.kind in (Kind.DOOR, Kind.WINDOW) else body).side_area
        return [weight, Traced("G", weight.value * area, "kN", "GB 50009 4.0.2", "g·A", {"g": weight.value, "A": area})]
    volume = (
        body.mesh.volume
        if body.mesh.closed
        else body.side_area * thickness
        if thickness
        else body.mesh.volume_if_mended
    )
    if volume is None:
        return None
    if not body.mesh.closed:
        context.findings.add(
            "assumption", "open-shell", "These are not closed solids; their volume is an estimate.", [body.id]
        )
    if body.thickness > _THICKEST_SHEET.get(stuff.name, float("inf")) and body.form is not Form.SMALL:
        message = (
            "These are drawn as solid metal or glass, and weighed so. If they are hollow or built up, their weight "
            "is too high: set override.self_weight or unit_weight."
        )
        context.findings.add("warning", "drawn-solid", message, [body.id])
    return [weight, Traced("G", weight.value * volume, "kN", "GB 50009 4.0.2", "γ·V", {"γ": weight.value, "V": volume})]


def _finish(context: Context, element: Element, body: Body, role: Role, stuff: _Stuff, weight: float) -> Traced | None:
    if element.override.finishes is not None:
        return given("gf", element.override.finishes, "kN/m²", "override.finishes")
    if body.kind in (Kind.DOOR, Kind.WINDOW, Kind.PANEL) or stuff.by_area or stuff.name == "glass":
        return None
    if role in (Role.FLOOR, Role.BALCONY, Role.STAIR):
        key = "floor"
    elif role in (Role.ROOF, Role.CANOPY):
        key = "roof" if weight > 1.5 * body.side_area + NOISE and stuff.name not in _DRY else "light_roof"
    elif role in (Role.WALL, Role.FACADE, Role.PARAPET) and body.kind is Kind.WALL:
        if stuff.name in _DRY or stuff.weight.value < _HEAVY_WALL:
            return None
        key = "wall"
    else:
        return None
    if (stated := getattr(context.settings.finishes, key)) is not None:
        return given("gf", stated, "kN/m²", f"finishes.{key}")
    allowance = _FINISHES.trace("gf", sum(_FINISHES[key].values()), "kN/m²", "allowance for finishes", **_FINISHES[key])
    parts = ", ".join(_FINISHES[key])
    message = f"No finish is modelled; {allowance.value:.2f} kN/m² is allowed ({parts}). Set finishes.{key}."
    context.findings.add("assumption", "finishes", message, [element.id])
    return allowance
