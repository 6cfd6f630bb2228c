"""A client's own IDS files, checked with IfcTester."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import ifcopenshell

from .._encoding import decode
from .._errors import InputError
from .._language import Translate
from .._read import Source
from .records import Problem, Subject


def read_ids(path: Path) -> str:
    """The text of an IDS file, which is known to be valid."""
    try:
        text = re.sub(r"^\s*<\?xml.*?\?>", "", decode(path.read_bytes(), str(path))[0], flags=re.DOTALL)
    except OSError as error:
        raise InputError(f"{path}: cannot read the IDS file: {error.strerror}.") from None
    try:
        _parsed(text)
    except ImportError:
        raise InputError('--ids needs IfcTester. Install it with: pip install ".[ids]"') from None
    except Exception as error:  # the XML parser, the schema and IfcTester each raise their own kinds
        reason = getattr(getattr(error, "xml_error", None), "reason", None) or str(error).split("\n")[0]
        raise InputError(f"{path}: not a valid IDS 1.0 file: {reason}") from None
    _require_matching_tester()
    return text


def _require_matching_tester() -> None:
    """pip lets IfcTester 0.9 stand beside IfcOpenShell 0.8, on which it fails."""
    import ifctester

    if ifcopenshell.version.startswith("0.8") and getattr(ifctester, "__version__", "").startswith("0.9"):
        raise InputError('IfcTester 0.9 needs IfcOpenShell 0.9. Upgrade that, or run: pip install "ifctester<0.9"')


def _parsed(text: str) -> Any:
    from ifctester import ids  # an extra

    if not text.lstrip().startswith("<"):  # IfcTester would open other text as a path or an address
        raise ValueError("it is not XML")
    return ids.from_string(text)


def ids_problems(source: Source, name: str, text: str, say: Translate) -> Iterator[Problem]:
    """Each specification's status is read, since IfcTester's own exit code is 0 on failure too."""
    document = _parsed(text)
    document.validate(source.file)
    for number, rule in enumerate(document.specifications):
        if rule.status is not False:
            continue
        failures = [(failure["element"], failure["reason"]) for one in rule.requirements for failure in one.failures]
        if rule.maxOccurs == 0:
            message, entities = "The model has elements that this specification prohibits.", rule.applicable_entities
        elif failures:
            message, entities = "These do not meet this specification.", [entity for entity, _ in failures]
        else:
            message, entities = "The model has none of the elements that this specification requires.", []
        yield Problem(
            kind="ids",
            key=f"ids {name} {number}",
            title=f"{name}: {rule.name}",
            message=say(message),
            fails=True,
            subjects=tuple(sorted(set(map(_subject, entities)), key=lambda subject: subject.id)),
            advice=rule.instructions or "",
            details=tuple(dict.fromkeys(f"{_subject(entity)}: {reason}" for entity, reason in failures)),
        )


def _subject(entity: Any) -> Subject:
    name = getattr(entity, "Name", None) or entity.is_a()
    return Subject(entity.id(), str(getattr(entity, "GlobalId", None) or ""), str(name))
