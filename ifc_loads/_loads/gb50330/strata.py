"""The soils in a section: from the model's solids where it has them, else from the settings."""

import numpy as np

from ifc_loads_checks.gb50330.ground import Ground, Soil
from ifc_loads_geometry import Body
from ifc_loads_geometry.planar import Array
from ifc_loads_geometry.retaining import Terrain

from ..._recognise.retaining import is_named
from ..._settings.soil import Layer
from ..context import Context

_STEP = 0.25


class NoSoilError(LookupError):
    """Its argument is the reason to give for `not-checked`."""


def _soil(layer: Layer) -> Soil:
    return Soil(
        layer.name, layer.unit_weight, layer.friction_angle, layer.cohesion, layer.saturated_weight or layer.unit_weight
    )


def ground_along(context: Context, terrain: Terrain, origin: Array, way: Array, surface: Array) -> Ground:
    """[soil] itself is the fill: it lies over the layers, and wherever nothing else is said."""
    stated, soils = context.settings.soil, list[Soil]()
    if stated.unit_weight is not None and stated.friction_angle is not None:
        soils.append(
            Soil(
                "soil",
                stated.unit_weight,
                stated.friction_angle,
                stated.cohesion or 0.0,
                stated.saturated_weight or stated.unit_weight,
            )
        )
    has_fill, x = bool(soils), np.arange(surface[0, 0], surface[-1, 0] + _STEP, _STEP)
    solids = terrain.layers(origin, way, x)
    spans = [
        (layer, np.full(len(x), -np.inf), np.full(len(x), layer.top))
        for layer in stated.layers
        if layer.top is not None
    ]
    # A lens is listed after what surrounds it, and so takes its place.
    for body in sorted(solids, key=lambda body: -body.mesh.volume):
        if layer := _layer_of(context, body):
            spans.append((layer, *solids[body]))
        elif len(terrain.strata) > 1:
            raise NoSoilError(
                f"The stratum {context.model.elements[body.id].name!r} is not described. Add it to soil.layers by name."
            )
    if not spans and not has_fill:
        missing = [f"soil.{key}" for key in ("unit_weight", "friction_angle") if getattr(stated, key) is None]
        raise NoSoilError(f"The soil is not described. Set {', '.join(missing)}.")
    if not spans:
        return Ground(surface, tuple(soils), water=stated.water_level)
    levels = np.column_stack([np.where(np.isfinite(z), z, -1e6) for _, *pair in spans for z in pair])
    tops = np.column_stack([np.full(len(x), np.inf), -np.sort(-levels)])
    kinds = np.full(tops.shape, -1)
    for layer, low, high in spans:
        soils += [_soil(layer)] * (_soil(layer) not in soils)
        kinds[(tops - 1e-3 > low[:, None]) & (tops - 1e-3 < high[:, None])] = soils.index(_soil(layer))
    described = np.flatnonzero((kinds >= 0).any(axis=1))
    nearest = described[np.abs(described - np.arange(len(x))[:, None]).argmin(axis=1)]
    tops, kinds = tops[nearest], kinds[nearest]
    kinds[:, 0] = 0 if has_fill else kinds[np.arange(len(x)), (kinds >= 0).argmax(axis=1)]
    for layer_number in range(1, kinds.shape[1]):  # a soil goes on downwards until another begins
        kinds[:, layer_number] = np.where(
            kinds[:, layer_number] < 0, kinds[:, layer_number - 1], kinds[:, layer_number]
        )
    return Ground(surface, tuple(soils), x, tops, kinds, stated.water_level)


def _layer_of(context: Context, body: Body) -> Layer | None:
    """The longest name wins, so that 粉质黏土 is not taken for 黏土."""
    named = [
        one
        for one in context.settings.soil.layers
        if one.top is None and is_named(context.model.elements[body.id], one.name)
    ]
    return max(named, key=lambda layer: len(layer.name), default=None)
