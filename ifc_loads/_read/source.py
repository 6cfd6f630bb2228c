"""Opens an IFC file as exporters really write it, and refuses one that is not whole."""

import io
import re
import zipfile
import zlib
from collections import Counter
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import ifcopenshell

from .._encoding import decode
from .._errors import Finding, Findings, InputError
from .._step import COMMENT, REFERENCE, STATEMENT, STRING, escape_wide

_SCHEMA = re.compile(rf"FILE_SCHEMA\s*\(\s*\(\s*(?:{COMMENT}\s*)?'\s*([^']*?)\s*'", re.IGNORECASE | re.DOTALL)
_UNQUOTED_FIRST = re.compile(r"(?P<head>^#(?P<id>\d+)\s*=\s*(?P<type>\w+)\s*\(\s*+)(?!')[^,;]*", re.MULTILINE)
_END = re.compile(r"ENDSEC\s*;(?:\s|/\*[^*]*\*/)*END-ISO-10303-21\s*;?", re.IGNORECASE)


@dataclass(frozen=True)
class Source:
    file: ifcopenshell.file
    schema: str  # as the file names it
    text: str  # the file's own statements, in ASCII; empty for a file that was handed over open
    findings: tuple[Finding, ...]


def from_open_file(file: ifcopenshell.file) -> Source:
    _require_project(file, "the open file")
    return Source(file, file.schema_identifier, "", ())


def open_source(path: Path, data: bytes | None = None) -> Source:
    """With `data`, the path only names the model in messages."""
    findings = Findings()
    text, encoding = decode(_content(_read(path) if data is None else data, path), str(path))
    _require_whole(text, path)
    if not text.isascii():
        findings.add(
            "note", "text-repaired", f"Raw {encoding} text was rewritten in the escaped form that IFC asks for."
        )
        text = escape_wide(text)
    declared = _SCHEMA.search(text)
    if not declared:
        raise InputError(f"{path}: the header has no FILE_SCHEMA, so this is not a usable IFC file.")
    schema = _nearest_schema(declared[1], path)
    if schema != declared[1].upper():
        findings.add("note", "schema-relabelled", f"{declared[1]} was read as {schema}; the output keeps its name.")
    readable = _without_stars(text[: declared.start(1)] + schema + text[declared.end(1) :], schema, findings)
    readable = _with_global_ids(readable, schema, findings)
    try:
        file = ifcopenshell.file.from_string(readable)
    except (RuntimeError, OSError, ifcopenshell.Error) as error:
        raise InputError(f"{path}: IfcOpenShell cannot parse the file: {error}") from None
    _report_unread(text, file, path, findings)
    _require_project(file, str(path))
    return Source(file, declared[1], text, findings.ordered())


def _read(path: Path) -> bytes:
    if path.is_dir():
        raise InputError(f"{path}: this is a folder; name an .ifc or .ifczip file.")
    try:
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: cannot read the model: {error.strerror}.") from None


def _content(data: bytes, path: Path) -> bytes:
    if data.startswith(b"PK"):
        data = _unzipped(data, path)
    if not data.strip():
        raise InputError(f"{path}: the file is empty.")
    head = data[:4096].replace(b"\0", b"")
    if b"ISO-10303-21" not in head.upper():
        advice = " ifcXML is not supported." if b"<?xml" in head else ""
        raise InputError(f"{path}: not an IFC file: it does not begin with ISO-10303-21.{advice}")
    return data


def _unzipped(data: bytes, path: Path) -> bytes:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            names = [n for n in archive.namelist() if n.lower().endswith(".ifc") and not n.startswith("__MACOSX")]
            if len(names) != 1:
                raise InputError(f"{path}: the archive must hold one .ifc file, and holds {len(names)}.")
            return archive.read(names[0])
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, NotImplementedError) as error:
        raise InputError(f"{path}: the archive is damaged, cut short or locked: {error}.") from None


def _require_whole(text: str, path: Path) -> None:
    if not _END.search(text):
        line = text.count("\n") + 1
        raise InputError(f"{path}: the file is cut short at line {line}: END-ISO-10303-21 is missing. Export it again.")


def _nearest_schema(name: str, path: Path) -> str:
    if re.fullmatch(r"IFC2X[23]?(_\w+)?", name, re.IGNORECASE):
        return "IFC2X3"
    if re.fullmatch(r"IFC4X[1-4](_\w+)?", name, re.IGNORECASE):
        return "IFC4X3_ADD2"
    if re.fullmatch(r"IFC(4|2X4)(_?(ADD|RC|TC)\w*)?", name, re.IGNORECASE):
        return "IFC4"
    raise InputError(f"{path}: FILE_SCHEMA is {name!r}; only IFC2X3, IFC4 and IFC4X3 can be read.")


@cache
def _derived(schema: str, entity: str) -> tuple[bool, ...]:
    try:
        declaration: Any = ifcopenshell.schema_by_name(schema).declaration_by_name(entity)
        return tuple(declaration.derived())
    except (RuntimeError, AttributeError, IndexError):
        return ()


def _without_stars(text: str, schema: str, findings: Findings) -> str:
    """Some exporters write * for an unset attribute, and IfcOpenShell then drops the shape."""
    repaired = 0

    def repair(statement: re.Match[str]) -> str:
        nonlocal repaired
        if not statement["id"] or "*" not in statement[0]:
            return statement[0]
        derived, depth, position = _derived(schema, statement["type"]), 0, 0
        tokens = re.split(rf"({STRING}|{COMMENT}|[(),*])", statement[0], flags=re.DOTALL)
        for index, token in enumerate(tokens):
            depth += (token == "(") - (token == ")")
            position += token == "," and depth == 1
            if token == "*" and not any(derived[position : position + 1]):
                tokens[index] = "$"
                repaired += 1
        return "".join(tokens)

    text = STATEMENT.sub(repair, text)
    if repaired:
        findings.add("note", "stars-repaired", f"{repaired} unset attributes written * were read as $.")
    return text


def _with_global_ids(text: str, schema: str, findings: Findings) -> str:
    """IfcOpenShell's kernel crashes on an element whose GlobalId is not text."""

    def repair(found: re.Match[str]) -> str:
        if not _is_rooted(schema, found["type"]):
            return found[0]
        findings.add("warning", "no-global-id", "These have no usable GlobalId.", [int(found["id"])])
        return found["head"] + "''"

    return _UNQUOTED_FIRST.sub(repair, text)


@cache
def _is_rooted(schema: str, entity: str) -> bool:
    if not _derived(schema, entity):
        return False
    declaration: Any = ifcopenshell.schema_by_name(schema).declaration_by_name(entity)
    return bool(declaration.all_attributes()[0].name() == "GlobalId")


def _report_unread(text: str, file: ifcopenshell.file, path: Path, findings: Findings) -> None:
    written = [(int(found["id"]), found["type"].upper()) for found in STATEMENT.finditer(text) if found["id"]]
    repeated = [number for number, count in Counter(number for number, _ in written).items() if count > 1]
    if repeated:
        raise InputError(f"{path}: #{repeated[0]} is defined more than once. Export the model again.")
    missing = sorted({int(n) for n in set(REFERENCE.findall(text)) if n} - {number for number, _ in written})
    if missing:
        listed = ", ".join(f"#{number}" for number in missing[:5])
        message = f"The file refers to {len(missing)} entities that it lacks ({listed}). Elements may be misplaced."
        findings.add("warning", "dangling-references", message)
    read = {entity.id() for entity in file}
    unread = [(number, kind) for number, kind in written if number not in read]
    for number, kind in unread:
        if _derived(file.schema_identifier, kind):
            raise InputError(f"{path}: #{number} ({kind}) is damaged and cannot be read. Export the model again.")
    if unread:
        kinds = ", ".join(sorted({kind for _, kind in unread})[:8])
        message = f"{len(unread)} entities are unknown to the schema and carry no load: {kinds}. The output keeps them."
        findings.add("warning", "entities-unread", message)


def _require_project(file: ifcopenshell.file, place: str) -> None:
    if not file.by_type("IfcProject"):
        raise InputError(f"{place}: the model has no IfcProject, so its units are unknown.")
