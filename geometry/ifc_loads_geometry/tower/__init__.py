"""Lattice towers, poles and shafts, from their solids."""

from .records import Footing, Lattice, Ring, Shaft, Tower, TowerPart
from .survey import find_tower

__all__ = ["Footing", "Lattice", "Ring", "Shaft", "Tower", "TowerPart", "find_tower"]
