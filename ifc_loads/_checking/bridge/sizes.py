"""The limits of JTG 3362 chapter 9 on the sizes of a girder."""

from collections.abc import Iterator

import numpy as np

from ifc_loads_checks import Check
from ifc_loads_checks.jtg3362 import cracking, detailing, flexure
from ifc_loads_checks.jtg3362.materials import at_least, at_most
from ifc_loads_checks.jtg3362.sections import Reinforced
from ifc_loads_geometry.bridge import Line, Unit

from .stations import Station


def size_checks(unit: Unit, line: Line, station: Station, section: Reinforced, is_composite: bool) -> Iterator[Check]:
    """At the middle of a span."""
    profile = station.profile
    left, _, right, _ = profile.outline.bounds
    edges = [left + 0.02] * (line is unit.lines[0]) + [right - 0.02] * (line is unit.lines[-1])
    tip = min((profile.thickness(t) for t in edges), default=0.0) * bool(profile.top[1])
    root = profile.thickness(profile.webs[0][0] - 0.01) * bool(profile.top[1]) * (not unit.decks)
    if profile.kind != "rectangle":
        yield from detailing.girder_sizes(
            profile.kind, section, len(profile.webs), 1e3 * tip, 1e3 * root, 1e3 * profile.cell
        )
    if is_composite and station.precast:
        yield at_least("topping thickness", section.shape.depth - station.precast.depth, 150, "9.3.16", advisory=True)
    if profile.kind in ("T", "I") and len(unit.lines) > 1:
        beams_at = [
            beam.hull.centroid.x
            for beam in unit.cross_beams
            if abs(beam.hull.centroid.y - line.t) < 3 or beam.sizes[0] > 4
        ]
        first, last = line.supports[station.span : station.span + 2]
        widest = np.diff(np.clip(sorted([first, last, *beams_at]), first, last)).max()
        # Mandatory, but a model often leaves cross beams out or merges them with its girders.
        yield at_most("cross beam spacing", 1e3 * widest, 10_000, "9.3.1", advisory=True)
    if section.tendons:
        strength, limit = flexure.moment_resistance(section), cracking.cracking_moment(section)
        yield at_least("least steel", strength.value, limit.value, "9.1.13", "N·mm")
