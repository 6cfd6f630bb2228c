"""What a pane, a frame, a window or a door of the envelope must resist."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Cladding:
    kind: str
