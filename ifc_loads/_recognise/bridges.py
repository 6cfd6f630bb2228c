"""Decides which clusters of elements are bridges, and what the model says their parts are."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from ifc_loads_geometry import Body, Role
from ifc_loads_geometry.bridge import Bridge, Part, find_bridge

from .._errors import Findings
from .._model import Element, Model
from .._settings import Settings
from .clusters import built_clusters, is_housed, report_none_found
from .materials import material_key

BRIDGE_NAME = re.compile(r"桥$|桥梁|[大中小]桥|高架|匝道|\b(bridge|viaduct|overpass)\b", re.IGNORECASE)
_OWN_WORDS = re.compile(r"桥墩|桥台|桥面|盖梁|\b(abutment|pier ?(cap|stem)|bridge)\b", re.IGNORECASE)
_RAILWAY = re.compile(
    r"道[砟床]|钢轨|轨枕|轨道板|\b(sleepers?(?! slab| beam)|track ballast|rail(way|road)? bridge)\b", re.IGNORECASE
)
_APART = 0.7  # m; an unmodelled bearing does not part a deck from its piers
_SHORTEST = 4.0
_BY_CLASS = {"IfcBearing": Part.BEARING, "IfcPile": Part.PILE, "IfcPavement": Part.SURFACING,
 "IfcCourse": Part.SURFACING,
             "IfcKerb": Part.BARRIER, "IfcRailing": Part.BARRIER}  # fmt: skip
_BY_TYPE = {"PIERCAP": Part.CAP_BEAM, "PILE_CAP": Part.PILE_CAP, "DIAPHRAGM": Part.CROSS_BEAM, "SIDEWALK": Part.FOOTWAY,
            "GIRDER_SEGMENT": Part.GIRDER, "APPROACH_SLAB": Part.APPROACH, "WEARING": Part.SURFACING,
            "PAVING": Part.SURFACING, "PARAPET": Part.BARRIER, "ARCH_SEGMENT": Part.ARCH, "PIERSTEM": Part.PIER,
            "PIERSTEM_SEGMENT": Part.PIER, "CHORD": Part.TRUSS}  # fmt: skip
# The first match wins. Only words that geometry could not stand in for, and that name one thing, are here.
_BY_NAME = [
    (part, re.compile(words, re.IGNORECASE))
    for part, words in (
        (Part.APPROACH, r"搭板|approach slab"),
        (Part.ATTACHMENT, r"垫石|挡块|伸缩[缝装]|plinth|pedestal|expansion joint"),
        (Part.BARRIER, r"护栏|防撞|栏杆|缘石|\b(barrier|guard ?rail|kerb|curb)s?\b"),
        (Part.FOOTWAY, r"人行道|\b(footway|sidewalk|footpath)\b"),
        (Part.SURFACING, r"铺装|沥青|调平层|\b(surfacing|asphalt|wearing|paving|pavement|fill(er)?|ballast)\b"),
        (Part.DECK, r"桥面板|\bdeck slab\b|^deck$"),
    )
]
_OF_ROLE: dict[str, Part] = {
    **{part: part for part in Part},
    Role.FOUNDATION: Part.FOOTING,
    Role.COLUMN: Part.PIER,
    Role.RAILING: Part.BARRIER,
    Role.FITTING: Part.ATTACHMENT,
}


def find_bridges(model: Model, settings: Settings, findings: Findings) -> list[Bridge]:
    """Without the setting or an IfcBridge, it takes a word or bearings, and nothing of a building."""
    asked, elements = settings.design.structure, [e for e in model.elements.values() if e.body]
    if asked not in ("auto", "bridge"):
        return []
    hints = {element.id: part for element in elements if (part := _hint(element))}
    named = bool(settings.bridge.model_fields_set) or any(BRIDGE_NAME.search(name) for name in model.names)
    found = []
    for cluster in built_clusters(model, (), hints, _APART):
        own = [model.elements[body.id] for body in cluster]
        certain = any(e.facility == "IfcBridge" or e.override.role == Part.GIRDER for e in own)
        stated = certain or asked == "bridge"
        if not stated and (is_housed(cluster, model) or not _is_open_above(cluster)):
            continue
        worded = any(e.ifc_class == "IfcBearing" or _OWN_WORDS.search(e.labels.replace("_", " ")) for e in own)
        hinted = named or worded
        if not (stated or hinted or _may_have_bearings(cluster)) or all(body.sizes[0] < _SHORTEST for body in cluster):
            continue
        bridge = find_bridge(cluster, hints, settings.bridge.continuity)
        if bridge is None or (stated and not certain and not worded and _is_something_else(bridge, model)):
            continue
        if stated or _convinces(bridge, hinted):
            found.append(_with_railway_flaw(bridge, model, findings))
            if not stated:
                message = 'These are taken for a bridge. If they are not one, set design.structure = "building".'
                findings.add("assumption", "taken-for-bridge", message, bridge.bodies)
    if not found and asked == "bridge":
        report_none_found(asked, findings)
    elif not found and settings.bridge.model_fields_set:
        findings.add("warning", "setting-unused", "[bridge] is set, but no bridge was found.")
    return sorted(found, key=lambda bridge: min(bridge.bodies))


def _hint(element: Element) -> Part | None:
    role, types = element.override.role, element.types.split(" ")
    if role:
        return _OF_ROLE.get(role)
    words = f"{element.name} {element.type_name}".replace("_", " ").strip()
    named = next((part for part, pattern in _BY_NAME if pattern.search(words)), None)
    made_of = {material_key(material) for material in element.materials}
    road = Part.SURFACING if made_of and made_of <= {"bitumen", "asphalt-concrete", "soil", "gravel"} else None
    if element.ifc_class == "IfcSlab" and "DECK" in types and not named:
        return road or Part.DECK
    if "ABUTMENT" in types and element.ifc_class == "IfcWall":
        return Part.ABUTMENT
    return _BY_TYPE.get(types[0]) or named or _BY_CLASS.get(element.ifc_class) or road


def _may_have_bearings(cluster: Sequence[Body]) -> bool:
    """A quick test, which spares most buildings the search: small flat blocks under heavy members, and one deck."""
    heavy = [body for body in cluster if body.sizes[0] > 8 and body.thickness > 0.1]
    pads = [body for body in cluster if 0.015 < body.height < 0.5 and 0.15 < body.sizes[1] <= body.sizes[0] < 1.5]
    under = sum(
        any(abs(b.bottom - pad.top) < 0.5 and b.hull.contains(pad.hull.centroid) for b in heavy) for pad in pads[:200]
    )
    return under >= 4


def _convinces(bridge: Bridge, hinted: bool) -> bool:
    """A roof on pads is not a bridge unless a word says so: it has no barriers or surfacing."""
    girders = [unit for unit in bridge.units if unit.form != "other"]
    if hinted:
        return bool(girders)
    on_bearings = all(seat.is_bearing for unit in girders for row in unit.seats for seat in row)

    founded = bool({Part.ABUTMENT, Part.CAP_BEAM} & set(bridge.parts.values()))
    heavy = all(unit.lines[0].middle.depth >= 0.5 and unit.flaw is None for unit in girders)
    return bool(girders) and on_bearings and founded and heavy


def _is_something_else(bridge: Bridge, model: Model) -> bool:
    """A building, or what stands higher than it is long."""
    ends = [end for body in bridge.carried for end in body.hull.bounds[::2]]
    height = max(body.top for body in bridge.carried) - min(body.bottom for body in bridge.carried)
    own = [model.elements[number] for number in bridge.bodies]
    return (
        height > max(ends) - min(ends)
        or any(element.ifc_class == "IfcRoof" or "ROOF" in element.types.split(" ") for element in own)
        or is_housed([element.body for element in own if element.body], model)
        or not _is_open_above(bridge.carried)
    )


def _with_railway_flaw(bridge: Bridge, model: Model, findings: Findings) -> Bridge:
    """Highway loads say nothing of a bridge that carries a track."""
    own = (model.elements[body.id] for body in bridge.carried)
    track = [
        e.id for e in own if e.ifc_class in ("IfcRail", "IfcTrackElement") or _RAILWAY.search(e.name.replace("_", " "))
    ]
    if not track:
        return bridge
    findings.add("warning", "railway", "These speak of a railway, but their bridge gets highway loads only.", track)
    units = (replace(unit, flaw=unit.flaw or "it carries a railway") for unit in bridge.units)
    return replace(bridge, units=tuple(units))


def _is_open_above(bodies: Iterable[Body]) -> bool:
    """Whether nothing like a roof or a further floor lies over the deck."""
    decks = [body for body in bodies if body.is_level_deck and body.hull.area > 20 and body.sizes[2] < 0.5]
    return not any(
        a.bottom > b.top + 2 and a.hull.intersection(b.hull).area > 0.5 * a.hull.area for a in decks for b in decks
    )
