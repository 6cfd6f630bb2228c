"""The standards' numbers, their reader and the traced-value record. Private to ifc-loads."""

from .reader import Table, rows, table
from .traced import Traced

__all__ = ["Table", "Traced", "rows", "table"]
