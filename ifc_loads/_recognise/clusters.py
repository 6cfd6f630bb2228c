"""What the searches for bridges, towers and retaining walls share."""

from collections.abc import Collection, Sequence

from ifc_loads_geometry import Body, Kind, Role
from ifc_loads_geometry.surroundings import clusters

from .._errors import Findings
from .._model import Model


def built_clusters(model: Model, taken: Collection[int], hinted: Collection[int], gap: float) -> list[list[Body]]:
    """Without the site, unless a role or a hint brings a part of it in."""
    bodies = [
        body
        for element in model.elements.values()
        if (body := element.body) and element.id not in taken and body.role is not Role.SITE
        if body.role or element.id in hinted or body.kind not in (Kind.TERRAIN, Kind.SCENERY)
    ]
    return clusters(bodies, gap)


def is_housed(cluster: Sequence[Body], model: Model) -> bool:
    if any(body.kind in (Kind.DOOR, Kind.WINDOW, Kind.MULLION) for body in cluster):
        return True
    return any(space.body.hull.intersects(body.hull) for space in model.spaces[:20] for body in cluster)


def report_none_found(asked: str, findings: Findings) -> None:
    message = (
        f'design.structure is "{asked}", but nothing in the model has that form. Correct it, or name the parts '
        "with override.role."
    )
    findings.add("warning", "structure-not-found", message)
