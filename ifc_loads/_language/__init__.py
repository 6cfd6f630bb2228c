"""Chinese for what people read. Results are worded in English, and translated where they are shown."""

from .catalogue import Language, Translate, has_chinese, translator
from .wording import Wording

__all__ = ["Language", "Translate", "Wording", "has_chinese", "translator"]
