"""The result for people: the HTML report, one element's explanation, and a first settings file."""

from .explain import explanation
from .html import report_html
from .template import settings_template

__all__ = ["explanation", "report_html", "settings_template"]
