"""The project's settings: their keys, and how a file of them is read."""

from .keys import Override, Settings
from .loading import SettingsSource, load_settings

__all__ = ["Override", "Settings", "SettingsSource", "load_settings"]
