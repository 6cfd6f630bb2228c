"""The sections of a girder's line as the clauses see them, with the effective widths of JTG 3362 4.3."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from shapely.affinity import translate

from ifc_loads_checks.jtg3362 import widths
from ifc_loads_checks.jtg3362.sections import Flanged
from ifc_loads_geometry import Body
from ifc_loads_geometry.bridge import SEGMENTS, Line, Profile, Unit
from ifc_loads_tables import Traced

from .cages import Cage, Steelwork


@dataclass(frozen=True, eq=False)
class Station:
    span: int
    index: int
    s: float
    body: Body
    profile: Profile
    shape: Flanged
    width: Traced | None  # how the top flange's width was found
    precast: Flanged | None
    work: Steelwork
    from_support: float
    near_inner_support: bool

    @property
    def ends(self) -> tuple[list[int], list[int]]:
        """The segments that meet here, and the end of each."""
        pairs = [(self.index - 1, 1)] * (self.index > 0) + [(self.index, 0)] * (self.index < SEGMENTS)
        return [self.span * SEGMENTS + segment for segment, _ in pairs], [end for _, end in pairs]


def gross(profile: Profile) -> Flanged:
    top, bottom = ((1e3 * width, 1e3 * thickness) for width, thickness in (profile.top, profile.bottom))
    return Flanged(1e3 * profile.depth, 1e3 * profile.web, top, bottom)


def stations_of(unit: Unit, line: Line, cages: dict[Body, Cage]) -> Iterator[Station]:
    spans = len(line.profiles)
    for span, (places, profiles) in enumerate(zip(line.stations.tolist(), line.profiles, strict=True)):
        for index, (s, profile) in enumerate(zip(places, profiles, strict=True)):
            nearer = span + (2 * index > SEGMENTS)
            from_support, is_inner = abs(s - line.supports[nearer]), 0 < nearer < spans
            shape, width = _effective(unit, line, profile, span, nearer if is_inner else None, from_support)
            precast = gross(line.precast[span][index]) if line.precast else None
            body, whole = line.body_at(s), gross(profile)
            inside = min(max(s, places[0] + 0.1), places[-1] - 0.1)
            outline = translate(profile.outline, 0, profile.soffit)
            work = cages[body].section(inside, outline, (whole.width(whole.bottom), whole.width(whole.top)))
            near_inner = is_inner and from_support < 0.25 * (places[-1] - places[0])
            yield Station(span, index, s, body, profile, shape, width, precast, work, from_support, near_inner)


def _effective(
    unit: Unit, line: Line, profile: Profile, span: int, support: int | None, from_support: float
) -> tuple[Flanged, Traced | None]:
    """`support` is the inner support that is nearest, if any."""
    whole, lengths = gross(profile), [1e3 * (last - first) for first, last in pairwise(line.supports)]
    if profile.kind in ("slab", "rectangle") or not profile.top[1]:
        return whole, None
    place: widths.Place = (
        "simple" if len(lengths) == 1 else "end span" if span in (0, len(lengths) - 1) else "inner span"
    )
    length, at_end = lengths[span], 1e3 * from_support < 0.05 * lengths[span]
    if support is not None and 1e3 * from_support < 0.1 * length:
        place, length = "inner support", lengths[support - 1] + lengths[support]
    left, _, right, _ = profile.outline.bounds
    if profile.kind != "box":
        number, overhang = unit.lines.index(line), None
        apart = [1e3 * abs(unit.lines[n].t - line.t) for n in (number - 1, number + 1) if 0 <= n < len(unit.lines)]
        if len(apart) == 1:
            overhang = 1e3 * (profile.webs[0][0] - left if number == 0 else right - profile.webs[-1][1])
        spacing = sum(apart) / len(apart) if apart else whole.top[0]
        width = widths.tee_width(place, length, whole.web, whole.top[1], spacing, overhang)
        return Flanged(whole.depth, whole.web, (min(width.value, whole.top[0]), whole.top[1]), whole.bottom), width
    cells = [500 * (after[0] - before[1]) for before, after in pairwise(profile.webs) for _ in range(2)]
    parts = [*cells, *(1e3 * wing for wing in (profile.webs[0][0] - left, right - profile.webs[-1][1]) if wing > 0.01)]
    found = [widths.box_width(place, length, part, whole.depth, at_end) for part in parts]
    lost = [part - step.value for part, step in zip(parts, found, strict=True)]
    top, bottom = (whole.top[0] - sum(lost), whole.top[1]), (whole.bottom[0] - sum(lost[: len(cells)]), whole.bottom[1])
    return Flanged(whole.depth, whole.web, top, bottom), max(found, key=lambda step: step.inputs["bi"], default=None)
