"""The files of a run."""

from pathlib import Path

from ._language import Language
from ._model import Assessment
from ._read import Source
from ._report import documents
from ._write import annotated_text, results_json


def output_files(source: Source, assessment: Assessment, model: Path, language: Language) -> dict[str, bytes]:
    result = assessment.result
    return {
        f"{model.stem}.loads.ifc": annotated_text(source.text, source.file, result).encode("ascii"),
        "results.json": results_json(result).encode("utf-8", "replace"),
        **documents(assessment, model.name, language),
    }
