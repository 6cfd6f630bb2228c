"""Chinese for what people read. Results are worded in English, and translated where they are shown."""

from .catalogue import Language, Translate, translator

__all__ = ["Language", "Translate", "translator"]
