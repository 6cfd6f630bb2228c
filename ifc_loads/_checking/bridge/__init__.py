"""The loads, forces and verdict of every part of a bridge."""

from .bridge import check_bridge

__all__ = ["check_bridge"]
