"""Meshes solids with flat faces without the kernel, which is many times slower on them.

Whatever is curved, ambiguous or damaged is declined and left to the kernel. benchmarks/kernel.py compares the two.
Attributes are read by position where there are many, because by name is several times slower.
"""

from .products import DirectMesher

__all__ = ["DirectMesher"]
