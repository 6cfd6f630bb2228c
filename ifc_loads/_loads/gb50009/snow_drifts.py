"""Drifts against steps (Table 7.2.1 item 8, which canopies follow too) and against parapets (item 9)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from ifc_loads_geometry import Edge, EdgeKind, Roof, is_level_with, step_widths
from ifc_loads_geometry.planar import Region, overlap, strip, union
from ifc_loads_geometry.tolerances import NOISE
from ifc_loads_tables import Traced

from . import snow_clauses as clauses
from .snow_clauses import item
from .snow_patches import Case, Patch, case, even


@dataclass(frozen=True, eq=False)
class Drift:
    roof: Roof
    edge: Edge
    peak: Traced
    length: Traced

    def reaches(self, roof: Roof) -> bool:
        """A step's drift runs on over kerbs and skylights; a parapet's stays on its own roof."""
        return roof is self.roof or (self.edge.kind is EdgeKind.STEP and is_level_with(roof, self.edge))

    def patch(self, region: Region, peak: Traced, end: float) -> Patch:
        inward, length = -self.edge.outward, self.length.value
        swept = [strip(self.edge.start, self.edge.end, inward, -0.01, length)]
        # Around a curved wall, the wedges between the strips of its facets are drift too.
        for other in self.roof.edges_of(self.edge.kind):
            if 0.6 < other.outward @ self.edge.outward < 0.9999 and np.allclose(other.start, self.edge.end, 0, 0.01):
                corners = [self.edge.end, self.edge.end + length * inward, self.edge.end - length * other.outward]
                swept.append(shapely.Polygon(corners))
        lying = overlap(region, union(swept))
        return Patch(lying, (peak, self.length), peak.value, end, inward, float(self.edge.start @ inward), length, True)


def find_drifts(roofs: Sequence[Roof], basic: float | None) -> list[Drift]:
    """Where the height varies along an edge, the lower end gives a step's peak and the higher end its length."""
    drifts = []
    for roof in roofs:
        for edge in roof.edges:
            least, most = (round(rise, 4) for rise in edge.rise)
            if edge.kind is EdgeKind.STEP:
                peak = clauses.step_peak(*step_widths(edge, roof, roofs), least)
                drifts.append(Drift(roof, edge, peak, clauses.step_length(most)))
            elif edge.kind is EdgeKind.UPSTAND and most > 0:
                drifts.append(Drift(roof, edge, clauses.upstand_peak(most, basic), clauses.upstand_length(most)))
    return drifts


def drift_cases(roof: Roof, uniform: Case, drifts: Sequence[Drift]) -> Iterator[Case]:
    own, rule = [drift for drift in drifts if drift.reaches(roof)], item("step")
    steps = [drift for drift in own if drift.edge.kind is EdgeKind.STEP]
    sloping = [patch for drift in steps if not (patch := drift.patch(roof.plan, drift.peak, 1.0)).region.is_empty]
    if sloping:
        rest = even(roof.plan, rule.trace("μr", 1.0, "", "beyond the drift"))
        block = rule.trace("μr", rule["even"], "", "over the drift's length")
        yield case("step 1", rule.clause, [rest, *sloping])
        yield case("step 2", rule.clause, [rest, *(drift.patch(roof.plan, block, block.value) for drift in steps)])
    heaped = [
        patch
        for drift in own
        for base in uniform.patches
        if drift.edge.kind is EdgeKind.UPSTAND and drift.peak.value > base.start + NOISE
        if not (patch := drift.patch(base.region, drift.peak, base.start)).region.is_empty
    ]
    if heaped:
        yield case("parapet", item("upstand").clause, [*uniform.patches, *heaped])
