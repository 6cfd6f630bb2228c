"""A precast girder with a deck cast on it (8.1)."""

from ifc_loads_tables import Traced

from .materials import step
from .sections import Reinforced


def interface_resistance(section: Reinforced) -> Traced:
    """With all stirrups carried into the deck."""
    assert section.links
    links, web = section.links, section.shape.web
    value = 0.12 * section.concrete.fcd * web + 0.85 * links.steel.transverse * links.area / links.spacing
    formula = "0.12·fcd·b·h0 + 0.85·fsv·(Asv/sv)·h0"
    return step("Vu", value * section.effective, "N", "8.1.8", formula, b=web, h0=section.effective, sv=links.spacing)


def staged_steel_stress(whole: Reinforced, precast: Reinforced, first: float, later: float, strength: float) -> Traced:
    """`first` is M1Gk, `later` is M2s, and `strength` is the precast part's Mu."""
    assert whole.bottom
    ratio = 1.0 if first < 0.35 * strength else precast.shape.depth / whole.shape.depth
    value = (first / precast.effective + 0.5 * (1 + ratio) * later / whole.effective) / (0.87 * whole.bottom.area)
    formula = "(M1Gk/h01 + 0.5·(1 + h1/h)·M2s/h0)/(0.87·As) ≤ 0.75·fsk"
    return step("σss", value, "N/mm²", "8.1.13", formula, M1Gk=first, M2s=later, h01=precast.effective)
