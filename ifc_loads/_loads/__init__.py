"""Loads on what was recognised, a subpackage or module per standard."""
