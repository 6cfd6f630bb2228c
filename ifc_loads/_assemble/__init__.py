"""Runs the loads and checks on a recognised model, and gathers them into one result."""

from .whole import assemble

__all__ = ["assemble"]
