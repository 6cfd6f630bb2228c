"""Finds the problems in a result, and which of them fail the gate."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace

from .._language import Translate
from .._result import ElementResult, Result
from .._settings.gate import Gate, Waiver
from .fitness import defects
from .records import Kind, Member, Problem, Subject

_NEGLIGIBLE = 1e-3  # kN
_STRANDED_CODES = ("stranded", "outside-buildings")
_LOST_CODES = ("geometry-failed", "no-body", "cyclic-reference")
_LEVELS: dict[str, tuple[Kind, str]] = {
    "warning": ("warnings", "Warning"),
    "assumption": ("assumptions", "Assumption"),
    "unverified": ("unverified", "Unverified value"),
}
_NEVER_WAIVED = ("stale", "nothing-checked")


def members_of(result: Result, say: Translate) -> tuple[Member, ...]:
    return tuple(
        Member(Subject.of(element), check.status, check.utilisation, say(check.reason))
        for element in result.elements
        if (check := element.check) and check.status != "not-applicable"
    )


class Rules:
    def __init__(self, result: Result, gate: Gate, say: Translate) -> None:
        self._result, self._gate, self._say = result, gate, say
        self._elements = {element.id: element for element in result.elements}
        self._repeats = Counter(element.global_id for element in result.elements)
        self._waivers = {global_id: waiver for waiver in gate.waiver for global_id in waiver.global_id}
        self._used: set[str] = set()

    def problems(self, further: Iterable[Problem] = ()) -> tuple[Problem, ...]:
        """`further` are those found in the file and not in the result. What fails comes first."""
        found = [*self._coverage(), *self._members(), *self._stranded(), *further, *self._fitness(), *self._findings()]
        split = [part for problem in found for part in self._with_waivers(problem)]
        return tuple(sorted(split, key=lambda problem: not problem.fails))

    def idle_waivers(self) -> Iterator[str]:
        """After `problems`. Settings are shared among models, so a waiver for another model is no fault."""
        for global_id in (one for one in self._waivers if self._repeats[one] and one not in self._used):
            if self._repeats[global_id] > 1:
                yield self._say(f"The waiver of {global_id} is not applied, as several elements have that GlobalId.")
            else:
                yield self._say(f"The waiver of {global_id} is not used: it is not needed, or up_to is exceeded.")

    def _subjects(self, numbers: Iterable[int]) -> tuple[Subject, ...]:
        known = self._elements
        return tuple(Subject.of(known[n]) if n in known else Subject(n, "", "") for n in numbers)

    def _coverage(self) -> Iterator[Problem]:
        say = self._say
        verdicts = {number: element.check for number, element in self._elements.items() if element.check}
        if not any(check.status in ("pass", "fail") for check in verdicts.values()):
            message = "No member reached a verdict, so this model cannot pass."
            yield Problem("nothing-checked", "nothing-checked", say("Nothing could be checked"), say(message), True)
        reasons: dict[str, list[int]] = defaultdict(list)
        for number, check in verdicts.items():
            if check.status == "not-checked":
                reasons[check.reason].append(number)
        for finding in (one for one in self._result.findings if one.code in _LOST_CODES and one.elements):
            reasons[finding.message] += finding.elements
        fails = "not-checked" in self._gate.fail_on
        for reason, numbers in sorted(reasons.items(), key=lambda item: -len(item[1])):
            subjects = self._subjects(numbers)
            yield Problem("not-checked", f"not-checked {reason}", say("Not checked"), say(reason), fails, subjects)

    def _members(self) -> Iterator[Problem]:
        say, limit, seen = self._say, self._gate.max_utilisation, Counter[str]()
        for element in sorted(self._elements.values(), key=lambda element: -_utilisation(element)):
            check, subject = element.check, Subject.of(element)
            seen[element.global_id] += 1
            key = f"member {element.global_id} {seen[element.global_id]}"
            if check and check.status == "fail":
                yield Problem("fail", key, say("Member fails"), say(check.reason), True, (subject,))
            elif check and limit and _utilisation(element) > limit:
                message = f"{check.governing}: utilisation {_utilisation(element):.3f} is over the limit of {limit:g}."
                yield Problem("utilisation", key, say("Over the utilisation limit"), say(message), True, (subject,))

    def _stranded(self) -> Iterator[Problem]:
        say, rows = self._say, [row for row in self._result.balance if abs(row.stranded) > _NEGLIGIBLE]
        if not rows:
            return
        share = self._gate.stranded_percent / 100
        numbers = {n for finding in self._result.findings if finding.code in _STRANDED_CODES for n in finding.elements}
        yield Problem(
            kind="stranded",
            key="stranded",
            title=say("Stranded load"),
            message=say("Some load does not reach the ground, so the members under it are checked without it."),
            fails=any(abs(row.stranded) > share * row.applied for row in rows),
            subjects=self._subjects(sorted(numbers)),
            details=tuple(say(f"{r.case}: {r.stranded:.2f} of {r.applied:.1f} kN is stranded.") for r in rows),
        )

    def _fitness(self) -> Iterator[Problem]:
        say, fails = self._say, "unfit" in self._gate.fail_on
        for defect in defects(self._result):
            first, *others = map(say, defect.messages)
            subjects, advice = self._subjects(defect.elements), say(defect.advice)
            yield Problem("unfit", defect.title, say(defect.title), first, fails, subjects, advice, tuple(others))

    def _findings(self) -> Iterator[Problem]:
        for finding in (finding for finding in self._result.findings if finding.level in _LEVELS):
            kind, title = _LEVELS[finding.level]
            fails = kind in self._gate.fail_on and finding.code not in self._gate.accept
            key, title = f"{finding.code} {finding.message}", f"{self._say(title)} [{finding.code}]"
            yield Problem(kind, key, title, self._say(finding.message), fails, self._subjects(finding.elements))

    def _with_waivers(self, problem: Problem) -> Iterator[Problem]:
        """Splits a problem into what remains and what each reason waives."""
        if not problem.needs_action or not problem.subjects or problem.kind in _NEVER_WAIVED:
            yield problem
            return
        by_reason: dict[str, list[Subject]] = defaultdict(list)
        for subject in problem.subjects:
            waiver = self._waiver_of(subject)
            by_reason[waiver.reason if waiver else ""].append(subject)
            self._used |= {subject.global_id} if waiver else set()
        for reason, subjects in by_reason.items():
            yield replace(problem, subjects=tuple(subjects), fails=problem.fails and not reason, waiver=reason)

    def _waiver_of(self, subject: Subject) -> Waiver | None:
        waiver = self._waivers.get(subject.global_id)
        if waiver is None or self._repeats[subject.global_id] > 1:
            return None
        element = self._elements.get(subject.id)
        return None if element and waiver.up_to and _utilisation(element) > waiver.up_to else waiver


def _utilisation(element: ElementResult) -> float:
    return (element.check and element.check.utilisation) or 0.0
