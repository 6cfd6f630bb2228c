"""The standards' numbers, their reader and the traced-value record. Private to ifc-loads."""

from .reader import Table, rows, table
from .traced import Traced

GRAVITY = 9.81  # m/s²

__all__ = ["GRAVITY", "Table", "Traced", "rows", "table"]
