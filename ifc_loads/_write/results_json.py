"""results.json, and the JSON Schema that describes it."""

import dataclasses
import json
from pathlib import Path
from typing import Any

from pydantic import TypeAdapter, ValidationError

from .._encoding import decode
from .._errors import InputError
from .._result import FORMAT_VERSION, Result


def results_json(result: Result) -> str:
    """One line for each element and building, so that two deliveries compare well as text."""

    def dumps(value: Any) -> str:
        return json.dumps(value, default=vars, ensure_ascii=False, allow_nan=False, separators=(",", ":"))

    entries = []
    for field in dataclasses.fields(result):
        value = getattr(result, field.name)
        listed = "[\n" + ",\n".join(map(dumps, value)) + "\n]" if isinstance(value, tuple) and value else dumps(value)
        entries.append(f'"{field.name}":{listed}')
    return "{\n" + ",\n".join(entries) + "\n}\n"


def read_results(path: Path) -> Result:
    """A results.json of this or any earlier release."""
    try:
        result = TypeAdapter(Result).validate_json(decode(path.read_bytes(), str(path))[0])
    except OSError as error:
        raise InputError(f"{path}: cannot read the results: {error.strerror}.") from None
    except ValidationError as error:
        fault = error.errors()[0]
        place = ".".join(map(str, fault["loc"]))
        raise InputError(f"{path}: not a results.json that this version can read: {place} {fault['msg']}.") from None
    if result.format_version > FORMAT_VERSION:
        raise InputError(f"{path}: format version {result.format_version} needs a later ifc-loads.")
    return result


def results_schema() -> dict[str, Any]:
    schema = TypeAdapter(Result).json_schema(mode="serialization")
    schema["properties"]["format_version"]["const"] = FORMAT_VERSION
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **schema, "title": "ifc-loads results"}


if __name__ == "__main__":
    schema_path = Path(__file__).parents[1] / "results.schema.json"
    schema_path.write_bytes((json.dumps(results_schema(), ensure_ascii=False, indent=1) + "\n").encode())
