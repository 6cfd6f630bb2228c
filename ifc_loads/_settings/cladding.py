"""The keys of the checks of panes, frames, windows and doors."""

from .fields import Section


class Cladding(Section):
    """[cladding]"""


class CladdingOverride(Section):
    """Further keys of [[override]]."""
