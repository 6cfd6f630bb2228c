"""The ifc-loads command."""

import contextlib
import gc
import io
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

import typer

from ._api import Progress, assess_source, checked_settings
from ._assemble import program_version
from ._errors import InputError
from ._read import open_source
from ._report import explanation, report_html, settings_template
from ._settings import load_settings
from ._write import annotated_text, results_json, stored_settings, write_together

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)

Model = Annotated[Path, typer.Argument(metavar="MODEL", help="An .ifc or .ifczip file.")]
Config = Annotated[Path | None, typer.Option(help="A settings file; `init` writes one.")]
City = Annotated[str | None, typer.Option(help="A station of GB 50009 Table E.5, in Chinese, English or pinyin.")]
Terrain = Annotated[str | None, typer.Option(help="The terrain class: A, B (assumed), C or D.")]


def _show_version(asked: bool) -> None:
    if asked:
        typer.echo(f"ifc-loads {program_version()}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Loads of the Chinese standards for IFC models."""


@app.command()
def run(
    model: Model,
    config: Config = None,
    city: City = None,
    terrain: Terrain = None,
    out: Annotated[
        Path | None, typer.Option(help="The folder to write to; <model>-loads beside the model otherwise.")
    ] = None,
) -> None:
    """Write the model with its loads, results.json and report.html."""
    settings = checked_settings(config, city, terrain)
    folder = out or model.parent / f"{model.stem}-loads"
    with _progress() as progress:
        progress("Opening the model", 0.0)
        source = open_source(model)
        result = assess_source(source, settings, progress).result
        progress("Writing", 0.0)
        contents = {
            f"{model.stem}.loads.ifc": annotated_text(source.text, source.file, result).encode("ascii"),
            "results.json": results_json(result).encode("utf-8", "replace"),
            "report.html": report_html(result, model.name).encode("utf-8", "replace"),
        }
        if any((folder / name).exists() and (folder / name).samefile(model) for name in contents):
            raise InputError(f"{model}: the output would overwrite the model. Choose another --out.")
        write_together(folder, contents)
    loaded = Counter(kind for element in result.elements for kind in element.calculation)
    counts = ", ".join(f"{kind} load on {loaded[kind]}" for kind in ("dead", "live", "snow", "wind"))
    typer.echo(f"{len(result.buildings)} building(s), {len(result.elements)} elements: {counts}.")
    verdicts = Counter(element.check.status for element in result.elements if element.check)
    typer.echo(f"Checks: {verdicts['pass']} pass, {verdicts['fail']} fail, {verdicts['not-checked']} not checked.")
    for finding in result.findings:
        if finding.level == "warning":
            typer.echo(f"Warning: {finding.message}" + f" ({len(finding.elements)} elements)" * bool(finding.elements))
    assumptions = sum(finding.level == "assumption" for finding in result.findings)
    typer.echo(f"Wrote {', '.join(contents)} to {folder}. The report lists {assumptions} assumptions to check.")


@app.command()
def init(
    model: Model,
    city: City = None,
    terrain: Terrain = None,
    out: Annotated[Path, typer.Option(help="The settings file to write.")] = Path("project.toml"),
) -> None:
    """Write commented settings from what is found in the model."""
    target = out / "project.toml" if out.is_dir() else out
    if target.exists():
        raise InputError(f"{target} exists already. Remove it, or name another file with --out.")
    # Recognition needs no site, and none of the loads that these pressures give is shown.
    settings = checked_settings({"site": {"wind_pressure": 0.5, "snow_pressure": 0.5}}, city, terrain)
    with _progress() as progress:
        result = assess_source(open_source(model), settings, progress).result
    write_together(target.parent, {target.name: settings_template(result, model.name).encode("utf-8", "replace")})
    typer.echo(f"Wrote {target}." + " Name the city in it before the first run." * (city is None))


@app.command()
def explain(
    model: Model,
    global_id: Annotated[str, typer.Argument(metavar="GLOBALID")],
    config: Config = None,
    city: City = None,
    terrain: Terrain = None,
) -> None:
    """Print one element's calculation. An annotated model brings its own settings."""
    load_settings(config, city=city, terrain=terrain)
    source = open_source(model)
    if not any(product.GlobalId == global_id for product in source.file.by_type("IfcProduct")):
        raise InputError(f"{model}: no element has the GlobalId {global_id!r}. In a shell, put it in single quotes.")
    settings = checked_settings(config or stored_settings(source.file), city, terrain)
    with _progress() as progress:
        result = assess_source(source, settings, progress).result
    result.element(global_id)
    typer.echo("\n\n".join(explanation(result, e) for e in result.elements if e.global_id == global_id))


@contextlib.contextmanager
def _progress() -> Iterator[Progress]:
    if not sys.stderr.isatty():
        yield lambda stage, share: None
        return
    from rich import console, progress  # slow to import, and only a terminal needs it

    columns = progress.SpinnerColumn("line"), progress.TextColumn("{task.description}"), progress.BarColumn()
    with progress.Progress(
        *columns, progress.TimeElapsedColumn(), console=console.Console(stderr=True), transient=True
    ) as bar:
        task = bar.add_task("", total=1.001)
        yield lambda stage, share: bar.update(task, description=stage, completed=share)


def main() -> None:
    gc.set_threshold(100_000)  # a run makes many small records and few cycles
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a Chinese Windows pipe has no ² or ³
    try:
        app(prog_name="ifc-loads")
    except InputError as error:
        typer.echo(f"Error: {error}", err=True)
        sys.exit(2)
