"""The spacing of the members under metal roofing. Their strength is checked with the frame."""

from collections.abc import Mapping

import numpy as np
import shapely

from ifc_loads_checks.jgj102.limits import purlin_spacing, sensitive_strip
from ifc_loads_geometry import EdgeKind, Role
from ifc_loads_geometry.cladding import purlin_bays
from ifc_loads_geometry.planar import across, breadth

from ..._result import Cladding, MemberLoads
from .job import Item, Job

_METAL = ("steel-sheet", "sandwich-panel", "steel", "aluminium", "zinc", "copper")


def check_purlins(job: Job, members: Mapping[int, MemberLoads]) -> dict[int, Item]:
    building, context = job.building, job.context
    width = min(breadth(building.plan, axis) for axis in (building.axis, across(building.axis)))
    strip = sensitive_strip(width, (building.top + building.eaves) / 2 - building.ground)
    advisory, found = not context.settings.design.envelope_standard, dict[int, Item]()
    for roof in (cover.roof for cover in building.covers):
        decks = {f.body.id for f in roof.facets if f.body.id in members and job.material(f.body) in _METAL}
        under = {n for deck in decks for n in members[deck].supports if context.survey.roles[n] is Role.BEAM}
        # A rafter that the roofing happens to touch carries purlins, and is not one.
        under -= {n for beam in under for n in members[beam].supports}
        if len(under) < 2:
            continue
        ridges = [shapely.LineString([e.start, e.end]) for e in roof.edges if e.kind in (EdgeKind.RIDGE, EdgeKind.HIP)]
        edges = shapely.GeometryCollection([roof.plan.boundary, *ridges])
        axes = {n: np.array(members[n].axis) - [*context.model.origin, 0] for n in sorted(under)}
        for number, spacing, bay in sorted(purlin_bays(axes), key=lambda one: one[1]):
            if roof.plan.contains(bay.centroid):
                check = purlin_spacing(1e3 * spacing, bay.distance(edges) < strip, advisory)
                earlier = found[number].checks if number in found else []
                found[number] = Item(Cladding("purlin", spacing=spacing), check.steps, [*earlier, check])
    return found
