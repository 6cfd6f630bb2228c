"""Panes, mullions, transoms, windows, doors and purlins."""

from .envelope import STANDARDS, check_cladding

__all__ = ["STANDARDS", "check_cladding"]
