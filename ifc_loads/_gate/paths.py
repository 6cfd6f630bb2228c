"""Turns files, folders and patterns into models. Windows shells leave patterns to the program."""

import glob
import os
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

from .._errors import InputError

_SUFFIXES = (".ifc", ".ifczip")


def find_models(arguments: Sequence[str], out: Path | None) -> list[Path]:
    """Each model once. A file that is named is always taken, if only to report that it is missing."""
    found: dict[Path, Path] = {}
    for argument in arguments:
        path = Path(argument).expanduser()
        if os.path.isdir(path):  # noqa: PTH112  Path.is_dir raises on Windows for a name with * in it
            models = list(_within(path, out))
        elif os.path.lexists(path) or not glob.has_magic(argument):
            models = [path]
        else:
            matches = sorted(map(Path, glob.glob(str(path), recursive=True)))  # noqa: PTH207  it may be absolute
            models = [model for match in matches for model in _within(match, out)]
        if not models:
            raise InputError(f"{argument}: no .ifc or .ifczip file is there.")
        for model in models:
            found.setdefault(model.resolve(), model)
    return list(found.values())


def _within(path: Path, out: Path | None) -> Iterator[Path]:
    """Leaves out hidden files, and what an earlier check wrote to the output folder."""
    if path.is_dir():
        for child in sorted(path.iterdir()):
            if not child.name.startswith(".") and not (child.is_symlink() and child.is_dir()):
                yield from _within(child, out)
    elif path.suffix.lower() in _SUFFIXES and not (
        out and path.name.endswith(".loads.ifc") and path.resolve().is_relative_to(out.resolve())
    ):
        yield path


def folder_names(models: Sequence[Path]) -> list[str]:
    """A name for each model's outputs, distinct even where case is ignored."""
    names, taken = [], Counter[str]()
    for model in models:
        name = model.stem
        while taken[name.casefold()]:
            taken[model.stem.casefold()] += 1
            name = f"{model.stem}-{taken[model.stem.casefold()]}"
        taken[name.casefold()] += 1
        names.append(name)
    return names
