"""Outcomes as lines for a terminal, and as a Markdown summary."""

import re
from collections.abc import Iterator, Sequence

from .._language import Translate
from .._report.explain import one_line
from .records import Outcome, Problem

_SHOWN = 20  # problems in each list; JUnit and BCF hold them all
_SECTIONS = (
    ("Why it fails", lambda problem: problem.fails),
    ("To mend in the model", lambda problem: problem.needs_action and not problem.fails),
    ("Waived", lambda problem: problem.waiver),
    ("Allowed by the settings, but to be read", lambda problem: not problem.needs_action and not problem.waiver),
)


def listed(items: Sequence[object], most: int, say: Translate) -> list[str]:
    """The first of a long list, and how many are left out."""
    rest = [say(f"and {len(items) - most} more")] if len(items) > most else []
    return [*map(str, items[:most]), *rest]


def described(problem: Problem, most: int, say: Translate) -> list[str]:
    """Everything under a problem's title, with at most so many elements and details."""
    named = problem.subjects if problem.kind not in ("stale", "ids") or not problem.details else ()
    lines = [problem.message, *listed(problem.details, most, say), ", ".join(listed(named, most, say))]
    lines += [f"{say('To mend:')} {problem.advice}"] * bool(problem.advice)
    lines += [f"{say('Waived:')} {problem.waiver}"] * bool(problem.waiver)
    return [one_line(line) for line in lines if line]


def headline(outcome: Outcome, say: Translate) -> str:
    if outcome.verdict == "error":
        return say("ERROR")
    counts = f"{outcome.count('pass')} pass, {outcome.count('fail')} fail, {outcome.count('not-checked')} not checked."
    fitness = "The model is fit to be checked." if outcome.is_fit else "The model is not fit to be checked in full."
    return f"{say(outcome.verdict.upper())}  {say(counts)} {say(fitness)}"


def totals(outcomes: Sequence[Outcome], say: Translate) -> str:
    passed, failed, errors = (sum(o.verdict == verdict for o in outcomes) for verdict in ("passed", "failed", "error"))
    return say(f"Models: {passed} passed, {failed} failed, {errors} with an error.")


def terminal_lines(outcome: Outcome, say: Translate) -> Iterator[str]:
    yield f"{one_line(outcome.name)}: {headline(outcome, say)}"
    for heading, problems, rest in _sections(outcome, say, len(_SECTIONS) - 1):
        yield f"  {heading}"
        for problem in problems:
            first, *others = described(problem, 3, say)
            yield f"    {one_line(problem.title)}: {first}"
            yield from (f"      {line}" for line in others)
        yield from (f"    {line}" for line in rest)
    yield from (f"  {one_line(note)}" for note in outcome.notes)


def markdown(outcomes: Sequence[Outcome], say: Translate) -> str:
    headings = ("Model", "Verdict", "pass", "fail", "not-checked", "Fit to be checked")
    lines = [f"# {say('Delivery check')}", "", totals(outcomes, say), ""]
    lines += ["| " + " | ".join(map(say, headings)) + " |", "|---|---|--:|--:|--:|---|"]
    for outcome in outcomes:
        counts = (str(outcome.count(status)) for status in headings[2:5])
        fit = say("yes" if outcome.is_fit else "no")
        lines.append(f"| {_plain(outcome.name)} | **{say(outcome.verdict.upper())}** | {' | '.join(counts)} | {fit} |")
    for outcome in outcomes:
        lines += ["", f"## {_plain(outcome.name)}", *(line for note in outcome.notes for line in ("", _plain(note)))]
        for heading, problems, rest in _sections(outcome, say, len(_SECTIONS)):
            lines += ["", f"### {heading}", ""]
            for problem in problems:
                first, *others = map(_plain, described(problem, 5, say))
                lines += [f"- **{_plain(problem.title)}**: {first}", *(f"  - {line}" for line in others)]
            lines += [f"- {line}" for line in rest]
    return "\n".join(lines) + "\n"


def _sections(outcome: Outcome, say: Translate, count: int) -> Iterator[tuple[str, list[Problem], list[str]]]:
    """Each heading with its problems, and a line on those left out. Waivers are never left out."""
    for heading, belongs in _SECTIONS[:count]:
        if problems := list(filter(belongs, outcome.problems)):
            # The first of every kind is shown, so that many failed members hide no other cause.
            seen: dict[str, list[Problem]] = {}
            for problem in problems:
                seen.setdefault(problem.kind, []).append(problem)
            shown = problems if heading == "Waived" else [p for group in seen.values() for p in group[:_SHOWN]]
            rest = [say(f"and {len(problems) - len(shown)} more")] * (len(shown) < len(problems))
            yield say(heading), shown, rest


def _plain(text: str) -> str:
    """Model text must not become markup, a link, a formula or a mention."""
    return re.sub(r"([\\`*_\[\]<>|#$~&@!]|(?<=\w):(?=//)|(?<=www)\.)", r"\\\1", one_line(text))
