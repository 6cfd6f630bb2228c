"""IFC in, plain records out."""

from .cache import GeometryCache
from .model import read_model
from .source import Source, from_open_file, open_source

__all__ = ["GeometryCache", "Source", "from_open_file", "open_source", "read_model"]
