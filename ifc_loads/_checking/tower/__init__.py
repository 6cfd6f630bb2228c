"""Prepares the parts of a tower for the checks of GB 50135."""

from .tower import check_tower

__all__ = ["check_tower"]
