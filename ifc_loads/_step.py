"""The few rules of STEP text (ISO 10303-21) that reading and writing share."""

import re

STRING = r"'[^']*(?:''[^']*)*'"
COMMENT = r"/\*.*?\*/"
REFERENCE = re.compile(rf"{STRING}|{COMMENT}|#(\d+)", re.DOTALL)
# One whole `#n=TYPE(...);`, or a string or comment outside one, so that nothing inside either is mistaken for it.
STATEMENT = re.compile(
    rf"#(?P<id>\d+)\s*=\s*(?P<type>\w*)(?:[^';/]++|{STRING}|{COMMENT}|/)*+;|{STRING}|{COMMENT}", re.DOTALL
)


def escape_wide(text: str) -> str:
    """Writes every character beyond ASCII as STEP asks."""

    def escape(run: re.Match[str]) -> str:
        if ord(run[0][0]) > 0xFFFF:
            return f"\\X4\\{run[0].encode('utf-32-be').hex().upper()}\\X0\\"
        return f"\\X2\\{run[0].encode('utf-16-be', 'replace').hex().upper()}\\X0\\"

    return re.sub("[\x80-\uffff]+|[\U00010000-\U0010ffff]+", escape, text)


def quote(text: str) -> str:
    if text.isascii() and text.isprintable():
        return "'" + text.replace("\\", "\\\\").replace("'", "''") + "'"
    plain = re.sub(r"[\x00-\x1f\x7f]", " ", text)
    return "'" + escape_wide(plain.replace("\\", "\\\\").replace("'", "''")) + "'"
