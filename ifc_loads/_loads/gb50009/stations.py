"""The stations of Table E.5, found by Chinese name, English name or pinyin."""

import re
import unicodedata
from collections.abc import Mapping
from difflib import get_close_matches
from functools import lru_cache
from math import log10

from ifc_loads_tables import Traced, rows

from ..._errors import InputError

Station = Mapping[str, str]
CLAUSE = "GB 50009 Table E.5"


def full_name(station: Station) -> str:
    return f"{station['province']} {station['station']}"


def _key(name: str) -> str:
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKD", name).casefold())


def _stem(key: str) -> str:
    return re.sub(r"(?<=..)(市|县|city)$", "", key)


@lru_cache(maxsize=64)
def find_station(name: str) -> Station:
    stations, key = rows("gb50009/stations"), _key(name)
    provinces = {station["province"] for station in stations}
    province = next((p for p in sorted(provinces) if key.startswith(p)), "")
    rest = re.sub(r"^(省|市|(壮族|回族|维吾尔)?自治区)", "", key.removeprefix(province))
    if province and not rest and not any(s["province"] == province == _stem(s["station"]) for s in stations):
        capital = next(s for s in stations if s["province"] == province)
        raise InputError(f"site.city = {name!r} is a province. Name a station in it, such as {capital['station']}.")
    for pool, wanted in ((stations, key), ([s for s in stations if s["province"] == province], rest)):
        for names in (
            lambda s, wanted=wanted: s["station"] == wanted,
            lambda s, wanted=wanted: _stem(wanted) in (s["station"], s["station"].removesuffix("市")),
            lambda s, wanted=wanted: _stem(wanted) in map(_key, s["latin"].split(";")),
        ):
            found = _with_namesakes(list(filter(names, pool)), pool, name)
            if len(found) == 1:
                return found[0]
            if found:
                choices = ", ".join(f"{full_name(s)} ({s['altitude_m']} m)" for s in found)
                raise InputError(f"site.city = {name!r} fits several stations: {choices}. Give one as written here.")
    raise InputError(f"site.city = {name!r} is not a station of {CLAUSE}.{_near_misses(key)}")


def _with_namesakes(found: list[Station], pool: tuple[Station, ...] | list[Station], name: str) -> list[Station]:
    """黄山 is a summit and 黄山市 the town under it, so the short name alone must not pick one."""
    if len(found) == 1 and name.strip() != full_name(found[0]):
        return found + [station for station in pool if station["station"] == found[0]["station"] + "市"]
    return found


def _near_misses(key: str) -> str:
    known: dict[str, Station] = {}
    for station in rows("gb50009/stations"):
        for spelling in (_stem(station["station"]), *map(_key, station["latin"].split(";"))):
            known.setdefault(spelling, station)
    stem = _stem(key)
    within = [other for other in known if len(stem) > 1 and not stem.isascii() and (stem in other or other in stem)]
    close = get_close_matches(stem, list(known), n=4, cutoff=0.7 if stem.isascii() else 0.5)
    names = list(dict.fromkeys(f"{known[k]['station']} ({known[k]['latin'].split(';')[0]})" for k in within + close))
    guess = f" Did you mean {', '.join(names[:4])}?" if names else ""
    return f"{guess} Otherwise give the nearest station, or site.wind_pressure and site.snow_pressure."


def station_pressure(station: Station, quantity: str, years: float) -> Traced | None:
    """The wind or snow pressure for a return period, or None where the table has none."""
    symbol = "w0" if quantity == "wind" else "s0"
    if not station[f"{quantity}_r50"]:
        return None
    if years in (10, 50, 100):
        value = float(station[f"{quantity}_r{years:.0f}"])
        return Traced(symbol, value, "kN/m²", CLAUSE, full_name(station), {"R": years})
    ten, hundred = float(station[f"{quantity}_r10"]), float(station[f"{quantity}_r100"])
    value = max(0.0, ten + (hundred - ten) * (log10(years) - 1))
    formula = f"{full_name(station)}: x10 + (x100 − x10)·(ln R/ln 10 − 1)"
    return Traced(symbol, value, "kN/m²", "GB 50009 E.3.4", formula, {"x10": ten, "x100": hundred, "R": years})
