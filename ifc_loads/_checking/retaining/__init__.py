"""Prepares retaining walls and slopes for the checks of GB 50330."""

from .site import STANDARD, check_earthworks

__all__ = ["STANDARD", "check_earthworks"]
