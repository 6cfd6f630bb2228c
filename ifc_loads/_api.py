"""The two public functions, and the pipeline behind them."""

import os
from collections.abc import Callable, Iterator
from functools import partial
from importlib import import_module
from pathlib import Path

import ifcopenshell

from ._errors import Findings
from ._loads.basis import find_basis
from ._model import Assessment
from ._read import GeometryCache, Source, from_open_file, open_source, read_model
from ._result import Result
from ._settings import Settings, SettingsSource, load_settings
from ._write import annotate_file

Progress = Callable[[str, float], None]


def assess(
    model: str | os.PathLike[str] | ifcopenshell.file,
    *,
    city: str | None = None,
    terrain: str | None = None,
    config: SettingsSource = None,
    progress: Progress | None = None,
    cache: str | os.PathLike[str] | None = None,
) -> Result:
    """Finds the loads on a model, given as a path or an open file. Changes nothing.

    `config` is the path of a settings file, or a mapping of the same shape; `city` and `terrain` take precedence over
    it. `progress` is called with the name of a stage and the share of it that is done. Bad input raises InputError.
    `cache` names a folder in which the meshes are kept for the next call; without it nothing is written.
    """
    settings = checked_settings(config, city, terrain)
    source = from_open_file(model) if isinstance(model, ifcopenshell.file) else open_source(Path(model))
    kept = None if cache is None else GeometryCache(Path(cache))
    result = assess_source(source, settings, progress, kept).result
    if kept:
        kept.save()
    return result


def annotate(model: ifcopenshell.file, result: Result) -> None:
    """Adds the result to an open file as property sets, in place of those from an earlier run."""
    annotate_file(model, result)


def checked_settings(config: SettingsSource, city: str | None, terrain: str | None) -> Settings:
    """Refuses a bad site before the slow reading of the model begins."""
    settings = load_settings(config, city=city, terrain=terrain)
    find_basis(settings, Findings())
    return settings


def assess_source(
    source: Source,
    settings: Settings,
    progress: Progress | None,
    cache: GeometryCache | None = None,
) -> Assessment:
    def stage(name: str) -> Callable[[float], None]:
        advance = partial(progress or (lambda *_: None), name)
        advance(0.0)
        return advance

    # The later stages are imported here, so that it can be done while another core meshes.
    model = read_model(source, settings, stage("Reading geometry"), cache, _chores())
    from ._assemble import assemble
    from ._loads.context import Context
    from ._recognise import recognise

    findings = Findings(model.findings)
    basis = find_basis(settings, findings)
    found = recognise(model, settings, findings, stage("Recognising buildings"))
    return Assessment(
        assemble(Context(model, found.survey, settings, basis, findings), found, stage("Assigning loads")), model
    )


def _chores() -> Iterator[Callable[[], object]]:
    for name in ("ifc_loads._assemble", "ifc_loads._outputs", "scipy.spatial", "xlsxwriter"):
        yield partial(import_module, name)
    from ._report.html import preparations

    yield from preparations()
