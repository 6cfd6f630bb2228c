"""JUnit XML: a suite for each model, and a case for each member and for each problem of the model as a whole."""

from collections.abc import Sequence

from lxml import etree

from .._language import Translate
from .._report.explain import one_line
from .records import Outcome, Problem
from .text import described

_OF_ONE_MEMBER = ("fail", "utilisation")
_LISTED = 200
_COUNTED = {"tests": "testcase", "failures": "failure", "errors": "error", "skipped": "skipped"}


def junit_xml(outcomes: Sequence[Outcome], say: Translate) -> bytes:
    root = etree.Element("testsuites", name="ifc-loads")
    for outcome in outcomes:
        suite = etree.SubElement(root, "testsuite", name=one_line(outcome.name), time=f"{outcome.seconds:.2f}")
        _fill(suite, outcome, say)
    for holder in (root, *root):
        for attribute, tag in _COUNTED.items():
            holder.set(attribute, str(sum(1 for _ in holder.iter(tag))))
    return bytes(etree.tostring(root, xml_declaration=True, encoding="UTF-8", pretty_print=True))


def _fill(suite: etree._Element, outcome: Outcome, say: Translate) -> None:
    """Only a pass is shown as one: what is waived or not checked is skipped."""
    names: set[str] = set()

    def case(name: str, tag: str = "", message: str = "", problem: Problem | None = None) -> None:
        name = one_line(name) + (f" [{len(names)}]" if one_line(name) in names else "")  # GitLab drops repeats
        names.add(name)
        added = etree.SubElement(suite, "testcase", classname=one_line(outcome.name), name=name)
        if tag:
            detail = etree.SubElement(added, tag, message=one_line(message))
            if problem:
                detail.set("type", problem.kind)
                detail.text = "\n".join(described(problem, _LISTED, say))

    def problem_case(name: str, problem: Problem) -> None:
        tag = "error" if problem.kind == "error" else "failure" if problem.fails else "skipped"
        case(name, tag, f"{say('Waived:')} {problem.waiver}" if problem.waiver else problem.message, problem)

    own = {problem.subjects[0].id: problem for problem in outcome.problems if problem.kind in _OF_ONE_MEMBER}
    for problem in outcome.problems:
        if problem.kind not in _OF_ONE_MEMBER and (problem.needs_action or problem.waiver):
            problem_case(problem.title, problem)
    for member in outcome.members:
        if member.subject.id in own:
            problem_case(str(member.subject), own[member.subject.id])
        else:
            case(str(member.subject), "" if member.status == "pass" else "skipped", member.reason)
