"""What `check` and `diff` do, apart from reading their arguments."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from .._api import assess_source, checked_settings
from .._errors import InputError
from .._language import Language, translator
from .._read import Source, open_source
from .._result import Result
from .._settings import load_settings
from .._write import stored_settings, write_together
from .._write.results_json import read_results
from .batch import run_batch
from .bcf import bcf_archive
from .differences import differences
from .ids import read_ids
from .junit import junit_xml
from .paths import find_models, folder_names
from .records import Outcome
from .text import markdown, terminal_lines, totals
from .worker import Job

_WRITERS = {"junit": junit_xml, "bcf": bcf_archive, "markdown": lambda *given: markdown(*given).encode()}


def check_models(
    arguments: Sequence[str],
    *,
    config: Path | None,
    city: str | None,
    terrain: str | None,
    language: Language,
    ids: Sequence[Path],
    out: Path | None,
    reports: Mapping[str, Path],
    timeout: float,
    parallel: int | None,
    scheduler: str | None,
    show: Callable[[str], None],
) -> bool:
    """Whether every model passes. `reports` has the path for each format that is wanted."""
    say = translator(language)
    settings = checked_settings(config, city, terrain) if config or city else load_settings(None, terrain=terrain)
    models = find_models(arguments, out)
    _refuse_to_overwrite(reports, [*models, *ids, *filter(None, [config])])
    texts = {str(path): read_ids(path) for path in ids}
    given = settings if config else None
    wants = "bcf" in reports, out is not None
    jobs = [Job(str(model), given, city, terrain, settings.gate, language, texts, *wants) for model in models]
    names = [""] if [str(model) for model in models] == [str(Path(arguments[0]))] else folder_names(models)
    outcomes: list[Outcome] = []
    for outcome, name in zip(run_batch(jobs, timeout, parallel, scheduler), names, strict=True):
        outcomes.append(_saved(outcome, out / name, models, say("Its outputs cannot be written")) if out else outcome)
        if not outcome.refused:
            show("\n".join(terminal_lines(outcomes[-1], say)))
    refusals = [outcome for outcome in outcomes if outcome.refused]
    if len(refusals) == len(outcomes):
        raise InputError("\n  ".join(outcome.problems[0].message for outcome in refusals))
    show("\n".join([*(line for outcome in refusals for line in terminal_lines(outcome, say)), totals(outcomes, say)]))
    for kind, path in reports.items():
        write_together(path.parent, {path.name: _WRITERS[kind](outcomes, say)})
    return all(outcome.verdict == "passed" for outcome in outcomes)


def _refuse_to_overwrite(reports: Mapping[str, Path], inputs: Sequence[Path]) -> None:
    taken = {path.resolve() for path in inputs}
    for kind, path in reports.items():
        # A pattern that the shell expands straight after the option would hand it a model.
        if path.resolve() in taken or path.suffix.lower() in (".ifc", ".ifczip") or path.is_dir():
            raise InputError(f"--{kind} {path}: this is a folder, an input or another output. Name a new file.")
        taken.add(path.resolve())


def _saved(outcome: Outcome, folder: Path, models: Sequence[Path], title: str) -> Outcome:
    try:
        if {(folder / name).resolve() for name in outcome.files} & {model.resolve() for model in models}:
            raise InputError(f"{folder}: the output would overwrite a model. Choose another --out.")
        if outcome.files:
            write_together(folder, outcome.files)
    except InputError as error:
        failure = Outcome.of_error(outcome.name, title, str(error))
        outcome = replace(outcome, problems=(*failure.problems, *outcome.problems))
    return replace(outcome, files={})


def compare(
    paths: Sequence[Path], config: Path | None, city: str | None, terrain: str | None, share: float, language: Language
) -> list[str]:
    """A model is calculated afresh; one without settings of its own takes those of the other delivery."""
    load_settings(config, city=city, terrain=terrain)
    opened = [read_results(path) if path.suffix.lower() == ".json" else open_source(path) for path in paths]
    stored = [stored_settings(one.file) if isinstance(one, Source) else one.basis.settings for one in opened]

    def result(side: int) -> Result:
        delivery = opened[side]
        if not isinstance(delivery, Source):
            return delivery
        settings = checked_settings(config or stored[side] or stored[1 - side], city, terrain)
        return assess_source(delivery, settings, None).result

    return differences(result(0), result(1), share, translator(language))
