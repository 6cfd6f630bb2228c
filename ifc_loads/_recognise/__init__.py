"""What the model's elements are: their roles from geometry, their materials and uses from names."""

from .structure import recognise

__all__ = ["recognise"]
