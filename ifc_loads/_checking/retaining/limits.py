"""The limits on the sizes of a wall, by its form."""

from collections.abc import Iterator
from math import atan2, degrees

import numpy as np

from ifc_loads_checks import Check
from ifc_loads_checks.gb50330.rules import at_least, at_most

from .outcome import Outcome
from .strips import Strip

# By the life and the class of the rock.
_SHOTCRETE = {
    "permanent": {"I": 50, "II": 100, "III": 150, "IV": 150},
    "temporary": {"I": 50, "II": 80, "III": 100, "IV": 100},
}
_BOLTED_HEIGHT = {
    "permanent": {"I": 30, "II": 30, "III": 15, "IV": 0},
    "temporary": {"I": 30, "II": 30, "III": 25, "IV": 0},
}


def standing_limits(outcome: Outcome) -> Iterator[Check]:
    placed, cut, in_rock = outcome.placed, outcome.placed.cut, bool(outcome.given.context.settings.soil.rock_class)
    foot, top = cut.base[0][1], 1e3 * float(np.ptp(cut.faces_at(cut.top - 0.02)))
    height = placed.level - foot
    if outcome.form == "gravity wall":
        dead = outcome.given.dead.get(cut.body_at(placed.crest).id)
        narrowest = 200 if dead and dead.material.endswith("concrete") else 400
        steepest = degrees(atan2(1, 5 if in_rock else 10))
        yield at_most("wall height", height, 12 if in_rock else 10, "11.1.2", "m", advisory=True)
        yield at_least("top width", top, narrowest, "11.3", advisory=True)
        yield at_most("base tilt", degrees(cut.tilt), steepest, "11.3", "°", advisory=True)
    else:
        yield at_most("wall height", height, 10 if cut.rib else 6, "12.1", "m", advisory=True)
        yield at_least("top width", top, 200, "12.3")
        yield at_least("base thickness", 1e3 * (cut.shoulder - foot), 200, "12.3")
    if rib := cut.rib:
        thinnest = max(300, 1e3 * rib.spacing / 8)
        yield at_most("counterfort spacing", rib.spacing, height / 2, "12.3", "m", advisory=True)
        yield at_least("counterfort thickness", 1e3 * rib.thickness, thinnest, "12.3", advisory=True)
    if placed.knows_front:
        yield at_least("embedment", placed.front - foot, 0.3 if in_rock else 0.5, "11.3", "m", advisory=True)


def held_limits(outcome: Outcome, strip: Strip, is_anchored: bool) -> Iterator[Check]:
    soil, life, height = outcome.given.context.settings.soil, outcome.demand.life, outcome.placed.height
    if outcome.form == "bolted face" and soil.rock_class:
        yield at_least("shotcrete", 1e3 * strip.depth, _SHOTCRETE[life][soil.rock_class], "10.3")
        yield at_most("wall height", height, _BOLTED_HEIGHT[life][soil.rock_class], "10.1.1", "m", advisory=True)
    elif strip.is_pile and strip.is_embedded:
        share = 0 if is_anchored else 1 / 4 if soil.k else 1 / 3
        yield at_most("wall height", height, 25 if is_anchored else 12, "13.1.3", "m", advisory=True)
        yield at_least("embedment", strip.embedment, share * strip.body.height, "13.3", "m", advisory=True)
    elif strip.is_pile:
        yield at_least("column depth", 1e3 * strip.depth, 400, "9.3", advisory=True)
    else:
        yield at_least("facing", 1e3 * strip.depth, 200, "9.3", advisory=True)
