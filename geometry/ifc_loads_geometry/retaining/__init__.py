"""Retaining walls, their sections, and the ground along a line."""

from .records import Cut, Rib, Wall, WallPart
from .terrain import Terrain
from .walls import find_walls

__all__ = ["Cut", "Rib", "Terrain", "Wall", "WallPart", "find_walls"]
