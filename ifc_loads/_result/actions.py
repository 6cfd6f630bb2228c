"""The loads that the settings put on chosen elements."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Action:
    kind: str
