"""What the gate says of one model. Every writer reads these records."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from .._result import ElementResult

Kind = Literal[
    "fail", "utilisation", "stranded", "nothing-checked", "stale", "ids", "unfit", "not-checked", "assumptions",
    "warnings", "unverified", "error",
]  # fmt: skip
Vector = tuple[float, ...]


@dataclass(frozen=True)
class Subject:
    id: int
    global_id: str
    name: str

    @classmethod
    def of(cls, element: ElementResult) -> "Subject":
        return cls(element.id, element.global_id, element.name or element.ifc_class)

    def __str__(self) -> str:
        return f"{self.name} ({self.global_id or f'#{self.id}'})"


@dataclass(frozen=True)
class View:
    """A parallel projection in the model's coordinates, of what lies under `cut`."""

    eye: Vector
    direction: Vector
    up: Vector
    height: float
    cut: float
    png: bytes


@dataclass(frozen=True)
class Problem:
    """Texts are in the reader's language. `key` is not, and stays the same from one delivery to the next."""

    kind: Kind
    key: str
    title: str
    message: str
    fails: bool
    subjects: tuple[Subject, ...] = ()
    advice: str = ""
    details: tuple[str, ...] = ()
    waiver: str = ""  # the reason, if it is waived
    view: View | None = None

    @property
    def needs_action(self) -> bool:
        return self.fails or (self.kind == "unfit" and not self.waiver)


@dataclass(frozen=True)
class Member:
    subject: Subject
    status: str
    utilisation: float | None
    reason: str


@dataclass(frozen=True)
class Outcome:
    """`refused` marks bad input, as against a crash. `files` are the outputs of a run, where they are asked for."""

    name: str
    problems: tuple[Problem, ...]
    members: tuple[Member, ...] = ()
    notes: tuple[str, ...] = ()
    project: str = ""
    refused: bool = False
    seconds: float = 0.0
    files: Mapping[str, bytes] = field(default_factory=dict)

    @classmethod
    def of_error(cls, name: str, title: str, message: str, refused: bool = False) -> "Outcome":
        return cls(name, (Problem("error", "error", title, message, True),), refused=refused)

    @property
    def verdict(self) -> Literal["passed", "failed", "error"]:
        failing = {problem.kind for problem in self.problems if problem.fails}
        return "error" if "error" in failing else "failed" if failing else "passed"

    @property
    def is_fit(self) -> bool:
        return not any(problem.kind in ("unfit", "error") and not problem.waiver for problem in self.problems)

    def count(self, status: str) -> int:
        return sum(member.status == status for member in self.members)
