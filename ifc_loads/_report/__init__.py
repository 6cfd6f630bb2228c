"""The result for people: the report, the workbook, one element's explanation, and a first settings file."""

from .._language import Language
from .._model import Assessment
from .explain import explanation
from .html import report_html
from .summary import run_summary
from .template import settings_template
from .workbook import workbook

__all__ = ["documents", "explanation", "report_html", "run_summary", "settings_template", "workbook"]


def documents(assessment: Assessment, model_name: str, language: Language) -> dict[str, bytes]:
    """The files that people read, by name."""
    return {
        "report.html": report_html(assessment.result, model_name, language, assessment.model).encode(
            "utf-8", "replace"
        ),
        "loads.xlsx": workbook(assessment.result, model_name, language),
    }
