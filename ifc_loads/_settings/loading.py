"""Reads settings, and turns every fault in them into one message that names the place."""

import os
import re
import tomllib
from collections.abc import Mapping
from pathlib import Path
from typing import Any, get_args

from pydantic import BaseModel, ValidationError

from .._encoding import decode
from .._errors import InputError, suggestion
from .keys import Settings

SettingsSource = str | os.PathLike[str] | Mapping[str, Any] | None


def load_settings(source: SettingsSource, **site: Any) -> Settings:
    """Settings from a TOML file or a mapping of the same shape; `site` values that are not None take precedence."""
    if source is None or isinstance(source, Mapping):
        data, place = dict(source or {}), "settings"
    else:
        data, place = _read_toml(Path(source)), str(source)
    given = {key: value for key, value in site.items() if value is not None}
    _validated({"site": given}, "arguments")
    if isinstance(data.get("site", {}), Mapping):
        data["site"] = {**data.get("site", {}), **given}
    return _validated(data, place)


def _validated(data: Mapping[str, Any], place: str) -> Settings:
    try:
        return Settings.model_validate(data)
    except ValidationError as error:
        raise InputError(f"{place}: " + "\n  ".join(_describe(fault) for fault in error.errors())) from None


def _read_toml(path: Path) -> dict[str, Any]:
    try:
        text, _ = decode(path.read_bytes(), str(path))
    except OSError as error:
        raise InputError(f"{path}: cannot read the settings: {error.strerror}.") from None
    text = re.sub(r"\r+\n?", "\n", text).rstrip("\x1a")
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        number = re.search(r"line (\d+)", str(error))
        line = text.split("\n")[int(number[1]) - 1] if number else ""
        wide = re.search("[“”‘’＝，．［］【】＃\u3000\u00a0]", line)
        advice = f" Retype {wide[0]!r} with an English keyboard." if wide else ""
        raise InputError(f"{path}: not valid TOML: {error}: {line.strip()[:80]}{advice}") from None


def _describe(fault: Mapping[str, Any]) -> str:
    location = fault["loc"]
    key = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in location).lstrip(".")
    if fault["type"] == "extra_forbidden":
        return f"unknown key {key}.{_advice(location)}"
    if fault["type"] == "missing":
        return f"{key} is required."
    if fault["type"] == "tuple_type" and isinstance(fault["input"], Mapping):
        return f"write [[{'.'.join(part for part in location if isinstance(part, str))}]], with double brackets."
    message = fault["msg"].removeprefix("Value error, ").replace("Input should", "should")
    if fault["type"] == "model_type":
        message = f"should be a table, written [{key}]"
    shown = "" if isinstance(fault["input"], Mapping) else f" = {fault['input']!r}"
    return f"{key}{shown}: {message}" + ("" if message.endswith((".", "?")) else ".")


def _advice(location: tuple[Any, ...]) -> str:
    section: type[BaseModel] = Settings
    tables = [part for part in location[:-1] if isinstance(part, str)]
    for part in tables:
        section = _section_of(section.model_fields[part].annotation) or section
    name = str(location[-1])
    # Within a value such as a crane, a key of that name elsewhere means something else.
    for home, field in Settings.model_fields.items() if len(tables) < 2 else ():
        other = _section_of(field.annotation)
        if other and name in other.model_fields:
            return f" It belongs under [[{home}]]." if field.default == () else f" It belongs under [{home}]."
    return suggestion(name.lower(), section.model_fields) or f" Known keys: {', '.join(section.model_fields)}."


def _section_of(annotation: Any) -> type[BaseModel] | None:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return annotation
    return next(filter(None, map(_section_of, get_args(annotation))), None)
