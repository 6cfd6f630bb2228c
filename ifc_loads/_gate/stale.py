"""Compares the property sets that a model carries with a fresh calculation."""

from collections.abc import Iterator

from .._language import Translate
from .._read import Source
from .._result import Result
from .._write.property_sets import basis_set, element_sets
from .._write.stored import stored_sets
from .records import Problem, Subject
from .text import listed
from .values import changes, values_of


def stale_values(source: Source, result: Result, say: Translate) -> Iterator[Problem]:
    stored = stored_sets(source.file)
    if not stored:
        return
    project = source.file.by_type("IfcProject")[0].id()
    fresh = {project: [basis_set(result)], **{e.id: list(element_sets(e)) for e in result.elements}}
    subjects, details = [], []
    for number in {**fresh, **stored}:
        now, sets = values_of(fresh.get(number, ())), stored.get(number, [])
        # In both orders, so that neither of two sets with one name hides the other.
        found = [*dict.fromkeys(c for order in (sets, sets[::-1]) for c in changes(values_of(order), now))]
        if found:
            entity = source.file.by_id(number)
            subject = Subject(number, str(entity.GlobalId or ""), str(entity.Name or entity.is_a()))
            subjects += [subject] * (number != project)
            details.append(f"{subject}: {'; '.join(listed(found, 4, say))}")
    if details:
        yield Problem(
            kind="stale",
            key="stale",
            title=say("Stale values"),
            message=say("The values stored in the model differ from a fresh calculation (stored -> fresh)."),
            fails=True,
            subjects=tuple(subjects),
            advice=say("Run ifc-loads on the model again with the project's settings, and deliver its output."),
            details=tuple(details),
        )
