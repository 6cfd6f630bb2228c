"""From loads to forces: the takedown, the frame and its solver, and the combinations."""
