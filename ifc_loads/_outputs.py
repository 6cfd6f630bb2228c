"""The files of a run."""

from pathlib import Path

from ifc_loads_geometry.cores import aside

from ._language import Language
from ._model import Assessment
from ._read import Source
from ._report import report_bytes, workbook
from ._write import annotated_text, results_bytes


def output_files(source: Source, assessment: Assessment, model: Path, language: Language) -> dict[str, bytes]:
    result = assessment.result
    with (
        aside(
            lambda: annotated_text(source.text, source.file, result, source.last_number).encode("ascii")
        ) as annotated,
        aside(lambda: workbook(result, model.name, language)) as book,
    ):
        report = report_bytes(result, model.name, language, assessment.model)
        listed = results_bytes(result)
        return {
            f"{model.stem}.loads.ifc": annotated(),
            "results.json": listed,
            "report.html": report,
            "loads.xlsx": book(),
        }
