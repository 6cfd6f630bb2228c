"""The panel's text, in the language of Blender's interface and cut to the sidebar's width."""

import re
from unicodedata import east_asian_width

import bpy

from .._language import Language, translator

_PIECE = re.compile(r"(?:[^\s\u2e80-\uffef]+|.)[，。；：、）\]]*\s*")  # a Latin word, or one Chinese character


def language() -> Language:
    translated = bpy.context.preferences.view.use_translate_interface
    return "zh" if translated and bpy.app.translations.locale.startswith("zh") else "en"


def say(text: str) -> str:
    return translator(language())(text)


def wrapped(text: str, columns: int) -> list[str]:
    """Blender's labels do not wrap, and cut the middle out of what is too long. A Chinese character is two columns."""
    lines = []
    for paragraph in text.split("\n"):
        line, indent = "", paragraph[: len(paragraph) - len(paragraph.lstrip())]
        for word in _PIECE.findall(paragraph):
            for piece in [word] if _width(word.rstrip()) <= columns - len(indent) else word:
                if line.strip() and _width(line + piece.rstrip()) > columns:
                    lines.append(line.rstrip())
                    line = indent
                line += piece
        lines.append(line.rstrip())
    return lines


def _width(text: str) -> int:
    return sum(2 if east_asian_width(character) in "WF" else 1 for character in text)
