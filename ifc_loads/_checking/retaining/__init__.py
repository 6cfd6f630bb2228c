"""Prepares retaining walls and slopes for the checks of GB 50330."""

from .site import check_earthworks

__all__ = ["check_earthworks"]
