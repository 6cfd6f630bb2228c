"""The keys of the envelope standard."""

from .fields import Section


class Envelope(Section):
    """[envelope]"""


class EnvelopeOverride(Section):
    """Further keys of [[override]]."""
