"""results.json, and the JSON Schema that describes it."""

import dataclasses
import json
from pathlib import Path
from typing import Any

from pydantic import TypeAdapter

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


def results_schema() -> dict[str, Any]:
    schema = TypeAdapter(Result).json_schema(mode="serialization")
    schema["properties"]["format_version"]["const"] = FORMAT_VERSION
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **schema, "title": "ifc-loads results"}


if __name__ == "__main__":
    schema_path = Path(__file__).parents[1] / "results.schema.json"
    schema_path.write_bytes((json.dumps(results_schema(), ensure_ascii=False, indent=1) + "\n").encode())
