"""Gives each carrier its design forces and its verdict."""

from .building import Checked, check_building

__all__ = ["Checked", "check_building"]
