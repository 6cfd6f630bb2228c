"""Bytes to text, for models and settings alike."""

import codecs
import re

from ._errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def decode(data: bytes, place: str) -> tuple[str, str]:
    """The text and the name of its encoding: by its mark, else UTF-8, else GBK, else Western European."""
    declared = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), None) or _unmarked_utf16(data)
    if declared:
        try:
            return data.decode(declared).lstrip("\ufeff"), declared.removesuffix("-sig").upper()
        except UnicodeDecodeError as error:
            raise InputError(f"{place}: the text is damaged or cut short at byte {error.start} ({declared}).") from None
    try:
        return data.decode("utf-8"), "UTF-8"
    except UnicodeDecodeError:
        pass
    if not _looks_western(data):
        try:
            return data.decode("gb18030"), "GBK"
        except UnicodeDecodeError as error:
            line = data.count(b"\n", 0, error.start) + 1
            raise InputError(f"{place}: line {line} is neither UTF-8 nor GBK text. Save the file as UTF-8.") from None
    return data.decode("cp1252", errors="replace"), "Windows-1252"


def _unmarked_utf16(data: bytes) -> str | None:
    head = data[:200]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) <= len(head) / 8 or min(even, odd) > len(head) / 16:
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _looks_western(data: bytes) -> bool:
    """Accented letters stand alone among ASCII, whereas most Chinese characters are two high bytes."""
    runs = re.findall(rb"[\x80-\xff]+", data)
    return sum(len(run) == 1 for run in runs) > 0.7 * sum(map(len, runs))
