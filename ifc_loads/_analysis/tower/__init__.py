"""A tower as a frame: its modes, its load cases and their combinations."""
