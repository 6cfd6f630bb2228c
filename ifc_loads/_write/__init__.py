"""The result as property sets, and as files."""

from .annotate import annotate_file, annotated_text
from .files import write_together
from .results_json import results_bytes, results_json
from .stored import stored_settings

__all__ = ["annotate_file", "annotated_text", "results_bytes", "results_json", "stored_settings", "write_together"]
