"""Looks a text up in zh/*.toml, where each line is "English" = "Chinese".

In both, {1}, {2}... stand for text that is copied, such as a number or a name from the model, and {t1}, {t2}... for
text that is translated in its turn. A text without an entry is tried in parts, such as sentences or the terms of a
sum. Symbols, numbers and the keys of settings need no entry. What has no Chinese is left in English.
"""

import re
import tomllib
from collections.abc import Callable, Iterator
from functools import cache, lru_cache
from importlib.resources import files
from typing import Literal

Language = Literal["en", "zh"]
Translate = Callable[[str], str]

SLOT = re.compile(r"\{(t?\d+)\}")
_SLOT_TEXT = r"""['"].*?['"]|(?:(?!\. ).)*?"""  # only a quoted name may run over the end of a sentence
_SENTENCE_END = re.compile(r"(?<=\.) (?=\S)")
_JOINS = ((_SENTENCE_END, ""), (re.compile(r" \+ "), " + "), (re.compile(": "), "："), (re.compile(", "), "，"),
          (re.compile("·"), "·"))  # fmt: skip
_WORD = re.compile(r"(?<![A-Za-zΑ-ω])[A-Za-z][a-z]{2,}(?![A-Za-zα-ω\d])")
# Functions, keys of settings, and symbols: a letter with a subscript that has no vowel, or with a usual one.
_NOTATION = re.compile(
    r"\b(max|min|log|sin|cos|tan|cot|exp|fyv|fc[ue]|bmi|[MN]u[dxy]|[A-Za-z](min|max|lim|cor)|phi|frbk|Nak|Ea[ntxz]|Ifc\w+"
    r"|[A-Zb-df-hj-np-tv-z][b-df-hj-np-tv-z]{2}|[a-z]{2,}(\.[a-z_]+)+)\b"
)


def translator(language: Language) -> Translate:
    return _chinese if language == "zh" else str


def has_chinese(text: str) -> bool:
    """Whether all of the text's English would be translated."""
    return _whole(text) is not None


@cache
def entries() -> dict[str, str]:
    documents = sorted(files(__package__).joinpath("zh").iterdir(), key=lambda document: document.name)
    return {key: text for one in documents for key, text in tomllib.loads(one.read_text(encoding="utf-8")).items()}


@cache
def _slotted() -> list[tuple[str, str]]:
    """Keys with their longest run of text. The most literal come first, so that no general entry hides them."""
    keys = sorted((key for key in entries() if SLOT.search(key)), key=lambda key: -len(SLOT.sub("", key)))
    return [(key, max(SLOT.split(key)[::2], key=len)) for key in keys]


@cache
def _pattern(key: str) -> re.Pattern[str]:
    parts = enumerate(SLOT.split(key))
    return re.compile("".join(f"(?P<_{part}>{_SLOT_TEXT})" if n % 2 else re.escape(part) for n, part in parts))


def _matches(text: str) -> Iterator[tuple[str, dict[str, str]]]:
    """The Chinese of each entry that fits, with the text in its slots."""
    for key, literal in _slotted():
        if literal in text and (found := _pattern(key).fullmatch(text)):
            yield entries()[key], {name[1:]: value for name, value in found.groupdict().items()}


def _filled(chinese: str, slots: dict[str, str]) -> str:
    return SLOT.sub(lambda slot: _chinese(slots[slot[1]]) if slot[1][0] == "t" else slots[slot[1]], chinese)


@lru_cache(maxsize=20_000)
def _whole(text: str) -> str | None:
    if text in entries():
        return entries()[text]
    for chinese, slots in _matches(text):
        if all(value != text and has_chinese(value) for name, value in slots.items() if name[0] == "t"):
            return _filled(chinese, slots)
    if not _WORD.search(_NOTATION.sub("", text)):
        return text
    for join, chinese_join in _JOINS:
        for cut in join.finditer(text):
            if (head := _whole(text[: cut.start()])) is not None and (tail := _whole(text[cut.end() :])) is not None:
                return head + chinese_join + tail
    return None


def _chinese(text: str) -> str:
    return _in_part(text) if (whole := _whole(text)) is None else whole


def _in_part(text: str) -> str:
    for chinese, slots in _matches(text):
        if text not in slots.values():
            return _filled(chinese, slots)
    sentences = _SENTENCE_END.split(text)
    return " ".join(map(_chinese, sentences)) if len(sentences) > 1 else text
