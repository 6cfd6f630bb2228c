"""Places in the model's own coordinates, in metres."""

Point = tuple[float, ...]
Outline = tuple[tuple[tuple[Point, ...], ...], ...]  # polygons, each an outer ring followed by its holes
