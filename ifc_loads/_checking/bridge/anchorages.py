"""The end zones of a post-tensioned girder (JTG 3362 5.7, 8.2), and the limits on its tendons."""

from collections.abc import Iterator, Sequence
from math import atan, degrees, pi

import numpy as np

from ifc_loads_checks import Check, rated, unchecked
from ifc_loads_checks.jtg3362 import local
from ifc_loads_checks.jtg3362.materials import Concrete, Steel, at_least, at_most, concrete, step
from ifc_loads_geometry.bridge import Line
from ifc_loads_geometry.bridge.lines import Cutter
from ifc_loads_geometry.structure.sections import runs_at
from ifc_loads_tables import Traced

from ..._analysis.bridge.tendons import TendonPath
from ..._settings.bridge import Anchorage
from ..bars import area_of
from .parts import Parts

_AT_THE_END = 1.0  # m past a support, within which an anchor is an end anchor


def tie_check(name: str, pull: Traced, importance: float, bars: str | None, steel: Steel, key: str) -> Check:
    needed = step(
        "As", importance * pull.value / steel.fd, "mm²", pull.clause.removeprefix("JTG 3362 "), "γ0·T/fsd", fsd=steel.fd
    )
    if bars is None:
        return unchecked(name, f"The bars of this tie are not given. Set override.{key}.", pull, needed)
    return rated(name, needed.value / area_of(bars), pull, needed)


def tendon_checks(parts: Parts, line: Line, paths: Sequence[TendonPath], steel: Steel) -> Iterator[Check]:
    for path in paths:
        most = (0.90 if path.data.kind == "bar" else 0.80) * path.data.strength  # with the 0.05·fpk for overstressing
        yield at_most("jacking stress", path.stress, most, "6.1.4", "N/mm²")
        slopes = np.gradient(path.points[:, 2], path.points[:, 0])
        radius = 1 / max(np.abs(np.gradient(slopes, path.points[:, 0])).max(), 1e-4)
        yield at_least("tendon radius", radius, 12 if path.data.kind == "bar" else 4, "9.4.10", "m", advisory=True)
    post = [path for path in paths if path.data.method == "post"]
    made_of = concrete(parts.concrete(line.bodies).grade * parts.context.settings.bridge.transfer_strength)
    for end, inwards in ((0, 1), (-1, -1)):
        own = [path for path in post if inwards * (path.points[end, 0] - line.supports[end]) < _AT_THE_END]
        if len(own) < len(post):
            yield unchecked("anchorage", "Only anchors at the ends of a girder are covered, and it has others.")
        if own:
            yield from _end_zone(
                parts, line, own, end, made_of, steel, parts.element(line.bodies[end]).override.anchorage
            )


def _end_zone(
    parts: Parts,
    line: Line,
    paths: Sequence[TendonPath],
    end: int,
    made_of: Concrete,
    steel: Steel,
    keys: Anchorage | None,
) -> Iterator[Check]:
    if keys is None:
        yield unchecked(
            "anchorage", "The anchor plates and the bars behind them are not given. Set override.anchorage."
        )
        return
    inwards = 1 if end == 0 else -1
    face = Cutter()(line.bodies, float(paths[0].points[end, 0] + 0.1 * inwards))
    if face.is_empty:
        yield unchecked("anchorage", "No section could be cut through it. It may not be a closed solid.")
        return
    _, low, _, high = face.bounds
    depth, middle = 1e3 * (high - low), (low + high) / 2
    anchors = sorted(
        (1e3 * (path.points[end, 2] - middle), 1.2 * path.stress * path.area, n) for n, path in enumerate(paths)
    )
    for height, force, n in anchors:
        width = (
            1e3
            * sum(last - first for first, last in runs_at(face, middle + height / 1e3))
            / max(paths[n].count, len(line.middle.webs))
        )
        margins = (width - keys.plate) / 2, depth / 2 - abs(height) - keys.plate / 2
        strength = local.bearing_resistance(
            made_of, (keys.plate,) * 2, margins, keys.confinement / 100 * steel.fd, pi / 4 * keys.duct**2
        )
        load = step("Fld", force / max(paths[n].count, 1e-9), "N", "5.7.1", "1.2·σcon·Ap")
        yield rated("anchor bearing", parts.importance * load.value / strength.value, load, strength)
    heights = np.array([height for height, *_ in anchors])
    groups = np.split(np.arange(len(anchors)), np.flatnonzero(np.diff(heights) >= 2 * keys.plate) + 1)
    forces = np.array([force for _, force, _ in anchors])
    for group in groups:
        total, centre = float(forces[group].sum()), float(np.average(heights[group], weights=forces[group]))
        rises = [np.diff(paths[anchors[n][2]].points[[end, end + inwards]], axis=0)[0] for n in group]
        slope = -np.sign(centre or 1) * degrees(atan(float(np.mean([rise[2] / abs(rise[0]) for rise in rises]))))
        pull = local.bursting(total, keys.plate + float(np.ptp(heights[group])), depth, abs(centre), slope)
        yield tie_check("bursting", pull, parts.importance, keys.bursting, steel, "anchorage")
    pull = local.spalling(
        [float(forces[group].sum()) for group in groups], float(np.diff(heights).max(initial=0)), depth
    )
    yield tie_check("spalling", pull, parts.importance, keys.spalling, steel, "anchorage")
    pull = local.edge_tension(float(forces.sum()), depth, abs(float(np.average(heights, weights=forces))))
    if pull.value:
        yield tie_check("edge tension", pull, parts.importance, keys.edge, steel, "anchorage")
    yield at_least("anchor confinement", keys.confinement, 0.5, "9.4.6", "%")
