"""Adds our property sets to a model, in place of any that an earlier run left. Nothing else is touched."""

import re
from base64 import b64encode
from collections import Counter
from collections.abc import Sequence
from hashlib import sha1
from string import ascii_lowercase, ascii_uppercase, digits
from typing import Any

import ifcopenshell

from .._errors import InputError
from .._result import Result
from .._step import REFERENCE, STATEMENT
from .property_sets import SET_NAMES, PropertySet, basis_set, element_sets
from .sinks import Choice, FileSink, Sink, TextSink, Typed
from .units import Units

_NAMESPACE = bytes.fromhex("6f1c9d527b1e4c0a9d550a3c5e1b8f27")
_TO_IFC = bytes.maketrans(
    f"{ascii_uppercase}{ascii_lowercase}{digits}+/".encode(), f"{digits}{ascii_uppercase}{ascii_lowercase}_$".encode()
)
_LONGEST_LABEL = 255
_CLOSING = re.compile(r"(\);)\s*ENDSEC;\s*END-ISO-10303-21;\s*\Z")
_NUMBER, _PIECE = re.compile(r"#(\d{1,18})"), 10**7

Target = tuple[Any, Sequence[PropertySet]]


def annotate_file(file: ifcopenshell.file, result: Result) -> None:
    targets = _targets(file, result)  # first, so that a result for another model changes nothing
    for entity in _stale(file):
        file.remove(entity)
    _add(file, FileSink(file), targets)


def annotated_text(text: str, file: ifcopenshell.file, result: Result, last: int = 0) -> str:
    """Splices the sets into the source's own text, which keeps even what IfcOpenShell would drop or reformat.

    `last` is the highest number that the text defines or refers to, where that is known.
    """
    body, end = _without(text, stale := {entity.id() for entity in _stale(file)})
    sink = TextSink(last if last and not stale else _last_number(body))
    _add(file, sink, _targets(file, result))
    newline = "\r\n" if re.match(r"[^\n]*\r\n", text) else "\n"
    return newline.join([body, *sink.lines]) + text[end:]


def _without(text: str, numbers: set[int]) -> tuple[str, int]:
    """The text up to its last statement, less those of the numbers; and where the rest begins."""
    if not numbers and (closing := _CLOSING.search(text, max(len(text) - 200, 0))):
        return text[: closing.end(1)], closing.end(1)
    kept, position, end = [], 0, 0
    for statement in STATEMENT.finditer(text):
        end = statement.end() if statement["id"] else end
        if statement["id"] and int(statement["id"]) in numbers:
            kept.append(text[position : statement.start()].rstrip("\r\n"))
            position = end
    return "".join([*kept, text[position:end]]), end


def _last_number(body: str) -> int:
    """References count too: one that dangles must not come to mean something of ours."""
    last, end = 0, 0
    while end < len(body):  # in pieces, as a list of every number would be several times the size of the file
        start, end = end, body.find("#", end + _PIECE) % (len(body) + 1)
        last = max(last, *map(int, set(_NUMBER.findall(body, start, end))), 0)
    if last < 2**31 - 10**8 and re.search(rf"#{last}\s*=", body):
        return last
    return max(int(found[1]) for found in REFERENCE.finditer(body) if found[1])  # a name may hold a # too


def _targets(file: ifcopenshell.file, result: Result) -> list[Target]:
    products = file.by_type("IfcProduct")
    by_id = {product.id(): product for product in products}
    counts = Counter(product.GlobalId for product in products)
    unique = {product.GlobalId: product for product in products if counts[product.GlobalId] == 1}
    targets: list[Target] = [(file.by_type("IfcProject")[0], [basis_set(result)])]
    for element in result.elements:
        product = by_id.get(element.id)
        if product is None or (element.global_id and product.GlobalId != element.global_id):
            product = unique.get(element.global_id)
        if product is None:
            raise InputError(
                f"The result is not for this model: it has no element {element.global_id} ({element.name})."
            )
        targets.append((product, list(element_sets(element))))
    return targets


def _stale(file: ifcopenshell.file) -> list[Any]:
    """What an earlier run added, each entity before those that it refers to. What others also use stays."""
    sets = [pset for pset in file.by_type("IfcPropertySet") if pset.Name in SET_NAMES]
    relations = {
        pset: [
            user
            for user in file.get_inverse(pset)
            if user.is_a("IfcRelDefinesByProperties") and user.RelatingPropertyDefinition == pset
        ]
        for pset in sets
    }
    # A set that another tool has hung on a type, or bundled with its own, cannot go without altering theirs.
    sets = [pset for pset in sets if len(relations[pset]) == file.get_total_inverses(pset)]
    stale = {entity.id(): entity for pset in sets for entity in (*relations[pset], pset)}
    layer = [prop for pset in sets for prop in pset.HasProperties or ()]
    while layer:
        unique = {entity.id(): entity for entity in layer if entity.id() not in stale}
        unused = [e for e in unique.values() if all(user.id() in stale for user in file.get_inverse(e))]
        stale |= {entity.id(): entity for entity in unused}
        layer = [part for entity in unused for part in file.traverse(entity, max_levels=1)[1:] if part.id()]
    return list(stale.values())


def _owner(file: ifcopenshell.file, sink: Sink) -> Any:
    """IFC2X3 requires an owner history; the project's own serves."""
    if file.schema != "IFC2X3":
        return None
    if known := file.by_type("IfcProject")[0].OwnerHistory or next(iter(file.by_type("IfcOwnerHistory")), None):
        return known
    organisation = sink.add("IfcOrganization", None, "ifc-loads", None, None, None)
    person = sink.add("IfcPerson", None, "", *[None] * 6)
    user = sink.add("IfcPersonAndOrganization", person, organisation, None)
    application = sink.add("IfcApplication", organisation, "1", "ifc-loads", "ifc-loads")
    return sink.add("IfcOwnerHistory", user, application, None, Choice("NOCHANGE"), None, None, None, 0)


def _add(file: ifcopenshell.file, sink: Sink, targets: Sequence[Target]) -> None:
    owner = _owner(file, sink)
    units, seen = Units(targets[0][0], file.schema, sink), Counter[str]()
    for product, sets in targets:
        seen[product.GlobalId] += 1
        for pset in sets:
            seed = f"{product.GlobalId}/{seen[product.GlobalId]}/{pset.name}"
            properties = [_property(sink, units, *row) for row in pset.rows]
            added = sink.add("IfcPropertySet", _global_id(seed), owner, pset.name, None, properties)
            sink.add("IfcRelDefinesByProperties", _global_id(f"{seed}/relation"), owner, None, None, [product], added)


def _property(sink: Sink, units: Units, name: str, measure: str, value: Any) -> Any:
    unit = None
    if measure == "IfcLabel":
        value = value[:_LONGEST_LABEL]
    elif measure not in ("IfcText", "IfcInteger"):
        value, unit = units.convert(measure, value)
    return sink.add("IfcPropertySingleValue", name, None, Typed(measure, value), unit)


def _global_id(seed: str) -> str:
    """The version 5 UUID of the seed, in the 22 characters of IFC."""
    raw = bytearray(sha1(_NAMESPACE + seed.encode("utf-8", "replace"), usedforsecurity=False).digest()[:16])
    raw[6], raw[8] = raw[6] & 0x0F | 0x50, raw[8] & 0x3F | 0x80
    return b64encode(b"\0\0" + raw)[2:].translate(_TO_IFC).decode("ascii")
