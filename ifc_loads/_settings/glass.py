"""Make-ups of glass as the trade writes them, such as 6+12A+6 or 8+1.52PVB+8."""

import re
import unicodedata

from ifc_loads_checks.jgj102.glass import TREATMENTS, Glass

NOMINAL = (3, 4, 5, 6, 8, 10, 12, 15, 19, 22, 25)
CAVITY = re.compile(r"(?<![a-z])(a|ar|air|argon)(?![a-z])|空气|氩", re.IGNORECASE)
INTERLAYER = re.compile(r"pvb|sgp|eva|胶片|interlayer", re.IGNORECASE)
_NUMBER = re.compile(r"\d+(?:\.\d+)?")
_TREATED = re.compile(
    r"(非钢化|未钢化|浮法|普通|float|annealed|(?:un|non[- ]?)(?:tempered|toughened))"
    r"|(半钢化|heat[- ]?strengthened|(?:semi|half)[- ]?(?:tempered|toughened)|(?<![a-z])HS(?![a-z]))"
    r"|(钢化|toughened|tempered|(?<![a-z])TP(?![a-z]))",
    re.IGNORECASE,
)
_COMPOUND = re.compile(r"中空|夹[胶层]|真空|[双三]层|[双三]玻|insulat|laminat|double|triple|igu", re.IGNORECASE)
_SINGLE = re.compile(r"(?<![\d.×x*])(\d{1,2}) ?(?:mm|厚)", re.IGNORECASE)
_THICKEST_SINGLE = 19  # a greater thickness in a name is that of a whole unit


def treatment_named(text: str) -> str | None:
    """The weakest that the text names."""
    found = [match.lastindex or 1 for match in _TREATED.finditer(text)]
    return TREATMENTS[min(found) - 1] if found else None


def glass_named(text: str, stated: bool = False) -> Glass | None:
    """A lone thickness counts only beside a treatment, unless the user `stated` it."""
    text = unicodedata.normalize("NFKC", text)
    if "+" in text:
        return _compound(text)
    sizes = _NUMBER.findall(text) if stated else _SINGLE.findall(text)
    treatment = treatment_named(text)
    if len(sizes) != 1 or float(sizes[0]) not in NOMINAL or _COMPOUND.search(text):
        return None
    size = float(sizes[0])
    return Glass(((size,),), treatment) if stated or (treatment and size <= _THICKEST_SINGLE) else None


def _compound(text: str) -> Glass | None:
    """Plies and what lies between them alternate. 6+6 does not say what that is, and is not read."""
    terms = text.split("+")
    numbers = [_NUMBER.findall(term) for term in terms]
    if len(terms) % 2 == 0 or not all(numbers[::2]) or any(len(own) > 1 for own in numbers[2:-1:2]):
        return None
    plies = [float(numbers[0][-1]), *(float(own[0]) for own in numbers[2::2])]
    leaves = [[plies[0]]]
    for between, size, ply in zip(terms[1::2], numbers[1::2], plies[1:], strict=True):
        if INTERLAYER.search(between) or (size and float(size[0]) < 3.1):
            leaves[-1].append(ply)
        elif CAVITY.search(between):
            leaves.append([ply])
        else:
            return None
    if any(ply not in NOMINAL for ply in plies):
        return None
    # "6钢化+12A+6" and "TP6+12A+6" treat one ply alone.
    marked = [bool(treatment_named(term)) for term in terms[::2]]
    own_mark = treatment_named(_NUMBER.split(terms[0])[-1]) or re.search(r"(TP|HS) ?\d+\D*$", terms[0], re.IGNORECASE)
    partial = bool(own_mark or any(marked[1:-1])) and not all(marked)
    return Glass(tuple(map(tuple, leaves)), None if partial else treatment_named(text))
