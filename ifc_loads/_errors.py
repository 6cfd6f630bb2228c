"""What goes wrong, and what is worth telling."""

from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Literal

Level = Literal["warning", "assumption", "unverified", "note"]


class InputError(ValueError):
    """The model or the settings cannot be used. The message names the cause and the place."""


@dataclass(frozen=True)
class Finding:
    """Something to know before relying on a result. `elements` holds the step ids (#n) of those it touches."""

    level: Level
    code: str
    message: str
    elements: tuple[int, ...] = ()


class Findings:
    """Collects findings, merging those that say the same of several elements."""

    def __init__(self, earlier: Iterable[Finding] = ()) -> None:
        self._elements: dict[tuple[Level, str, str], set[int]] = {}
        self.extend(earlier)

    def extend(self, findings: Iterable[Finding]) -> None:
        for finding in findings:
            self.add(finding.level, finding.code, finding.message, finding.elements)

    def add(self, level: Level, code: str, message: str, elements: Iterable[int] = ()) -> None:
        self._elements.setdefault((level, code, message), set()).update(elements)

    def ordered(self) -> tuple[Finding, ...]:
        rank = ("warning", "assumption", "unverified", "note")
        keys = sorted(self._elements, key=lambda key: (rank.index(key[0]), key[1:]))
        return tuple(Finding(*key, tuple(sorted(self._elements[key]))) for key in keys)


def suggestion(word: str, known: Iterable[str]) -> str:
    close = get_close_matches(word, list(known), n=3, cutoff=0.6)
    return f" Did you mean {' or '.join(close)}?" if close else ""
