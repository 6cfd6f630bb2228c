"""Judges one model. Run as a process of its own, so that a crash or a hang of the geometry kernel costs no other."""

import gc
import pickle
import sys
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from .._api import assess_source, checked_settings
from .._errors import InputError
from .._language import Language, translator
from .._model import Model
from .._outputs import output_files
from .._read import open_source
from .._settings import Settings
from .._settings.gate import Gate
from .._write import stored_settings
from .ids import ids_problems
from .records import Outcome, Problem
from .rules import Rules, members_of
from .snapshots import Camera
from .stale import stale_values


@dataclass(frozen=True)
class Job:
    """All that a worker needs. `content` is the model itself, for a worker that may not see our files."""

    path: str
    settings: Settings | None  # without them, those stored in the model
    city: str | None
    terrain: str | None
    gate: Gate
    language: Language
    ids: Mapping[str, str]  # the text of each file, by its name
    wants_views: bool
    wants_files: bool
    content: bytes | None = None


def judge(job: Job) -> Outcome:
    say = translator(job.language)
    try:
        source = open_source(Path(job.path), job.content)
        stored = stored_settings(source.file) if job.settings is None else None
        assessment = assess_source(source, job.settings or checked_settings(stored, job.city, job.terrain), None)
    except InputError as error:
        message = str(error) if str(error).startswith(job.path) else f"{job.path}: {error}"
        return Outcome.of_error(job.path, say("The model cannot be used"), message, refused=True)
    result = assessment.result
    rules = Rules(result, job.gate, say)
    further = [*stale_values(source, result, say)]
    further += [problem for name, text in job.ids.items() for problem in ids_problems(source, name, text, say)]
    problems = rules.problems(further)
    notes = [say("The settings are those stored in the model. Give --config to hold it to your own.")] * bool(stored)
    return Outcome(
        name=job.path,
        problems=_with_views(problems, assessment.model) if job.wants_views else problems,
        members=members_of(result, say),
        notes=(*notes, *rules.idle_waivers()),
        project=str(source.file.by_type("IfcProject")[0].GlobalId or ""),
        files=output_files(source, assessment, Path(job.path), job.language) if job.wants_files else {},
    )


def _with_views(problems: tuple[Problem, ...], model: Model) -> tuple[Problem, ...]:
    camera = Camera(model)
    return tuple(
        replace(problem, view=camera.view({one.id for one in problem.subjects})) if problem.needs_action else problem
        for problem in problems
    )


def main() -> None:
    """The answer goes to a file, because the kernel may print."""
    gc.set_threshold(100_000)
    Path(sys.argv[1]).write_bytes(pickle.dumps(judge(pickle.load(sys.stdin.buffer))))
