"""Builds text in one language, where the parts of a sentence are still at hand."""

from collections.abc import Iterable
from functools import cache

from .catalogue import SLOT, Language, entries, translator


class Wording:
    def __init__(self, language: Language) -> None:
        self.language = language
        self._is_chinese = language == "zh"
        self._translate = translator(language)

    def __call__(self, text: str, *values: object) -> str:
        """The text in this language. Values fill its slots, so that a name from the model is never looked up."""
        if not values:
            return self._translate(text)
        layout, translated = _layout(entries().get(text, text) if self._is_chinese else text)
        return layout.format("", *(self._translate(str(v)) if n in translated else v for n, v in enumerate(values, 1)))

    def term(self, context: str, text: str) -> str:
        """For a word with several meanings, whose entry is "context|word"."""
        return (self._is_chinese and entries().get(f"{context}|{text}")) or self._translate(text)

    def listed(self, items: Iterable[str]) -> str:
        return ("、" if self._is_chinese else ", ").join(items)

    def labelled(self, label: str, text: str) -> str:
        return f"{label}：{text}" if self._is_chinese else f"{label}: {text}"


@cache
def _layout(text: str) -> tuple[str, frozenset[int]]:
    """The text as a format string, and the numbers of the slots to translate."""
    translated = frozenset(int(slot[1:]) for slot in SLOT.findall(text) if slot[0] == "t")
    return SLOT.sub(lambda slot: "{" + slot[1].lstrip("t") + "}", text), translated
