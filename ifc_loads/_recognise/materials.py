"""Materials and grades from names in Chinese and English, with the commonest words of other exporters' templates."""

import re
import unicodedata
from functools import lru_cache

from .._model import Element, Material

# The first match wins, so compounds come before the words inside them.
_WORDS = (
    ("air", r"空气|空腔|\bair\b|\bcavity\b|\bluft|luchtspouw"),
    ("sandwich-panel", r"夹[芯心]板|sandwich panel|insulated metal panel"),
    ("steel-sheet", r"压型钢?板|彩钢|profiled (steel|sheet)|corrugated|standing seam|(metal|steel) (deck|roof)"),
    ("stud-layer", r"龙骨|\bstuds?\b|\bfurring\b"),
    ("glass-wool", r"玻璃棉|glass ?wool|fib(er|re) ?glass|\bbatts?\b"),
    ("foam-glass", r"泡沫玻璃|foam(ed)? glass"),
    ("glass-fibre-plastic", r"玻璃钢|\b(grp|frp)\b"),
    ("perlite", r"珍珠岩|perlite"),
    ("foam-insulation", r"聚苯|挤塑|聚氨酯|polystyrene|polyurethane|\b(eps|xps|pir|pur?)\b"),
    ("aerated-concrete", r"加气|aerated|\b(aac|alc)\b|porenbeton"),
    ("foamed-concrete", r"泡沫混凝土|foam(ed)? concrete"),
    ("asphalt-concrete", r"沥青(混凝土|砼)|asphalt concrete"),
    ("ceramsite-block", r"陶粒.*砌块"),
    ("lightweight-concrete", r"轻[质骨集].*(混凝土|砼)|陶粒|light ?weight concrete|concrete,? light|leichtbeton"),
    ("cinder-fill", r"[炉焦]渣|cinder"),
    ("lime-mortar", r"(混合|石灰)砂浆|lime (mortar|render)"),
    ("cement-mortar", r"砂浆|抹灰|找平|mortar|screed|grout|render|stucco|dekvloer|intonaco|enlucido"),
    ("rock-wool", r"岩棉|矿棉|保温|隔热|(rock|mineral|stone) ?wool|insulat|isolatie|aislamiento|dämm"),
    ("gypsum", r"石膏|gypsum|plaster|drywall|\bgips"),
    ("hollow-brick", r"空心砖|hollow brick"),
    ("hollow-block", r"砌块|concrete (masonry|block)|\bcmu\b|blockwork|bloque de hormig"),
    ("plain-concrete", r"素(混凝土|砼)|plain concrete"),
    ("concrete", r"混凝土|砼|concrete|beton|hormig[oó]n|calcestruzzo|\br\.?c\b|^c[1-8][05]\b"),
    ("ceramic-tile", r"[面瓷地]砖|陶瓷|(?<![a-z])瓦|\btiles?\b|cer[aá]mic"),
    ("sand-lime-brick", r"灰砂砖|sand.?lime|kalkzandsteen|kalksandstein"),
    ("granite", r"花岗|大理石|石材|granite|marble|travertine"),
    ("limestone", r"石灰[石岩]|limestone"),
    ("sandstone", r"砂岩|sandstone"),
    ("brick", r"砖|砌体|brick|masonry|metselwerk|mauerwerk|laterizio|mamposter|ladrillo"),
    ("glass", r"玻璃|glass|glazing|glazed|\bglas\b|cristal|vidrio"),
    ("plastic", r"塑料|塑钢|橡胶|rubber|elastomer|plastic|\bu?pvc\b|neoprene|polycarbonate|vinyl"),
    ("aluminium", r"铝|alumin"),
    ("copper", r"铜|copper|brass|bronze"),
    ("zinc", r"(?<!镀)锌|\bzin[ck]\b"),
    ("bitumen", r"沥青|卷材|防水|bitum|asphalt|\bfelt\b|membrane|epdm|damp.?proof|vapou?r|folie|roofing.*barrier"),
    ("steel", r"钢|金属|steel|\bmetal\b|\biron\b|\bsta[ah]l\b|acero|acciaio|\bq[2-4]\d[05]|\bs(235|275|355)"),
    ("wood-board", r"胶合板|刨花板|密度板|plywood|\b(mdf|osb)\b|particle ?board|chipboard|underlayment"),
    ("hardwood", r"硬木|橡木|hardwood|\boak\b"),
    ("softwood", r"松木|杉木|softwood|\b(pine|spruce|fir)\b"),
    ("timber", r"木|\bwood|timber|lumber|glulam|\bclt\b|\bholz|\bhout\b|madera|legno"),
    ("gravel", r"[碎卵砾]石|gravel|pebble"),
    ("soil", r"[覆填植]土|\b(soil|earth|sand)\b"),
)
_PATTERNS = [(key, re.compile(pattern, re.IGNORECASE)) for key, pattern in _WORDS]
_STEEL_SECTION = re.compile(
    r"(?<![A-Za-z])(HE[ABM] ?\d|IPE ?\d|UNP ?\d|H[WMN]? ?\d{3}[xX×*]\d|W\d+[xX]\d|HSS\d|[SRC]HS|\d{3}(UB|UC|PFC))"
)
_CONCRETE_GRADE = re.compile(r"(?<![A-Za-z0-9])C(?:[1-7][05]|80|12|16)(?:/\d\d)?(?![0-9A-Za-z]|[-.*×]\d)")
_STEEL_GRADE = re.compile(
    r"(?<![A-Za-z0-9])(?:Q(?:235|345|355|390|420|460)(?:GJ)?[A-E]?|S(?:235|275|355|420|460)(?:J[R02])?"
    r"|A(?:36|53|500|572|992)|345 ?MPa)(?![0-9])",
    re.IGNORECASE,
)
_SERIAL = re.compile(r":\d{4,}$")  # Revit ends each name with its own number


def _plain(text: str) -> str:
    return unicodedata.normalize("NFKC", text).replace("_", " ").strip()


@lru_cache(maxsize=4096)
def material_named(text: str) -> str | None:
    """The key of the weights table that a material's name means."""
    plain = _plain(text)
    return next((key for key, pattern in _PATTERNS if pattern.search(plain)), None)


def material_key(material: Material) -> str | None:
    return material_named(material.name) or material_named(material.category)


def material_in_label(label: str) -> str | None:
    """As `material_named`, for the name of an element or type, where a word may describe a place or a finish."""
    return _in_label(_SERIAL.sub("", label))


@lru_cache(maxsize=4096)
def _in_label(label: str) -> str | None:
    found = material_named(label)
    if found in ("air", "soil", "bitumen", "rock-wool", "foam-insulation", "stud-layer", "ceramic-tile", "gypsum"):
        found = None  # "insulated wall" is not made of insulation
    if found:
        return found
    if _STEEL_SECTION.search(_plain(label)):
        return "steel"
    return "concrete" if _grade_in_label(_CONCRETE_GRADE, label) else None


def concrete_core(element: Element) -> Material | None:
    """The one layer of a build-up that bears: its thickest concrete, else its thickest layer of unknown material."""
    if len(element.layers) < 2 or element.override.material:
        return None
    for wanted in (("concrete", "plain-concrete"), (None,)):
        if found := [one for one in element.layers if material_key(one) in wanted]:
            return max(found, key=lambda layer: layer.thickness or 0)
    return None


def grade_named(material: str, material_names: str, labels: tuple[str, ...]) -> str | None:
    pattern = {"concrete": _CONCRETE_GRADE, "plain-concrete": _CONCRETE_GRADE, "steel": _STEEL_GRADE}.get(material)
    if pattern is None:
        return None
    stated = pattern.search(_plain(material_names))
    return stated[0].upper() if stated else next(filter(None, (_grade_in_label(pattern, x) for x in labels)), None)


def _grade_in_label(pattern: re.Pattern[str], label: str) -> str | None:
    """A label that is nothing but "C30" is the mark of column 30."""
    found = pattern.search(plain := _plain(label))
    return found[0].upper() if found and found[0] != plain else None
