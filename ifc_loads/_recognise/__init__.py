"""What the model's elements are: their roles from geometry, their materials and uses from names."""

from .structure import Structures, recognise

__all__ = ["Structures", "recognise"]
