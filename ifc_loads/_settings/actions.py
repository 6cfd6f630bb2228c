"""The keys of the further loads of GB 50009."""

from .fields import Section


class Actions(Section):
    """[actions]"""


class ActionsOverride(Section):
    """Further keys of [[override]]."""
