"""Looks a text up in zh/*.toml, where each line is "English" = "Chinese".

In both, {1}, {2}... stand for text that is copied, such as a number or a name from the model, and {t1}, {t2}... for
text that is translated in its turn. A text without an entry is tried sentence by sentence, and otherwise left as it is.
"""

import re
import tomllib
from collections.abc import Callable
from functools import cache, lru_cache
from importlib.resources import files
from typing import Literal

Language = Literal["en", "zh"]
Translate = Callable[[str], str]

_SLOT = re.compile(r"\{(t?\d+)\}")
_SENTENCE_END = re.compile(r"(?<=\.) (?=\S)")


def translator(language: Language) -> Translate:
    return _chinese if language == "zh" else str


@cache
def _entries() -> dict[str, str]:
    documents = sorted(files(__package__).joinpath("zh").iterdir(), key=lambda document: document.name)
    return {key: text for one in documents for key, text in tomllib.loads(one.read_text(encoding="utf-8")).items()}


@cache
def _patterns() -> list[tuple[re.Pattern[str], str]]:
    """The most literal first, so that a general entry does not hide a particular one."""

    def pattern(key: str) -> re.Pattern[str]:
        parts = _SLOT.split(key)
        slots = (f"(?P<_{part}>(?:(?!\\. ).)*?)" if n % 2 else re.escape(part) for n, part in enumerate(parts))
        return re.compile("".join(slots))

    keys = sorted((key for key in _entries() if _SLOT.search(key)), key=lambda key: -len(_SLOT.sub("", key)))
    return [(pattern(key), _entries()[key]) for key in keys]


@lru_cache(maxsize=20_000)
def _chinese(text: str) -> str:
    if text in _entries():
        return _entries()[text]
    for pattern, chinese in _patterns():
        if found := pattern.fullmatch(text):
            return _filled(chinese, found)
    sentences = _SENTENCE_END.split(text)
    return "".join(map(_chinese, sentences)) if len(sentences) > 1 else text


def _filled(chinese: str, found: re.Match[str]) -> str:
    return _SLOT.sub(lambda slot: (_chinese if slot[1][0] == "t" else str)(found[f"_{slot[1]}"]), chinese)
