"""The tendons of each line, from the settings or from the model, as paths with a steel and a jacking stress."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import shapely

from ifc_loads_geometry.bridge import Bridge, Line, Unit
from ifc_loads_geometry.planar import Array

from ..._errors import InputError
from ..._loads.context import Context
from ..._model import Element, ModelledTendon
from ..._settings.bridge import Tendons

_STEP = 0.25  # m between the points of a stated profile
_NO_DATA = Tendons()


@dataclass(frozen=True, eq=False)
class TendonPath:
    """`points` are (s, t, z), in order of s. `area` is that of all `count` tendons together."""

    points: Array
    count: float
    area: float
    data: Tendons

    @property
    def stress(self) -> float:
        """σcon, at its limit unless it is given."""
        return self.data.stress or (0.85 if self.data.kind == "bar" else 0.75) * self.data.strength


@dataclass(frozen=True)
class Placed:
    """`unusable` has, by element, why tendons that lie in it cannot be counted."""

    paths: dict[Line, list[TendonPath]]
    unusable: dict[int, str]


def named(element: Element) -> str:
    return f"{element.name or element.ifc_class} ({element.global_id})"


def place_tendons(context: Context, bridge: Bridge) -> Placed:
    placed = Placed({}, {})
    lines = [(unit, line) for unit in bridge.units if unit.form == "girder" for line in unit.lines]
    for unit, line in lines:
        placed.paths[line] = list(_stated(context, bridge, unit, line))
    stated = {line for line, paths in placed.paths.items() if paths}
    for tendon in context.model.tendons:
        point = bridge.alignment.local(tendon.point[None])[0]
        owners = [line for _, line in lines if _holds(line, point)]
        path = None if tendon.path is None else bridge.alignment.local(tendon.path)
        if owners and (path is None or np.ptp(path[:, 0]) > 2 * np.ptp(path[:, 1])):
            if owners[0] not in stated:
                _add_modelled(context, owners[0], tendon, path, placed)
            continue
        hosts = [
            b for b in bridge.bodies.values() if b.bottom < point[2] < b.top and shapely.contains_xy(b.hull, *point[:2])
        ]
        placed.unusable.update(
            dict.fromkeys((b.id for b in hosts), "Only tendons along girders are covered, and it has others.")
        )
        if not hosts and any(shapely.dwithin(body.hull, shapely.Point(point[:2]), 1.0) for body in bridge.carried):
            raise InputError(f"The tendon {tendon.name} (#{tendon.id}) lies outside the concrete of the bridge.")
    return placed


def _holds(line: Line, point: Array) -> bool:
    if not (line.strip[0] <= point[1] < line.strip[1] and line.supports[0] - 1 < point[0] < line.supports[-1] + 1):
        return False
    body = line.body_at(point[0])
    return bool(body.bottom - 0.5 < point[2] < body.top + 0.5)


def soffit_of(line: Line, s: Array) -> Array:
    return np.interp(s, line.stations.ravel(), [one.soffit for span in line.profiles for one in span])


def _depth_of(line: Line, s: Array) -> Array:
    return np.interp(s, line.stations.ravel(), [one.depth for span in line.precast or line.profiles for one in span])


def _stated(context: Context, bridge: Bridge, unit: Unit, line: Line) -> Iterator[TendonPath]:
    """The strips of one slab share its tendons equally."""
    sharing = sum(other.bodies == line.bodies for other in unit.lines)
    owners = {
        data: context.model.elements[b.id]
        for b in line.bodies
        for data in context.model.elements[b.id].override.tendons or ()
    }
    given = context.model.elements[line.bodies[0].id].override.tendons or ()
    along = shapely.LineString([(-1e5, line.t), (1e5, line.t)])
    start, end = line.bodies[0].hull.intersection(along).bounds[0], line.bodies[-1].hull.intersection(along).bounds[2]
    for data in (data for data in (*given, *(one for one in owners if one not in given)) if data.profile):
        from scipy.interpolate import PchipInterpolator  # it is slow to import, and few bridges need it

        x, heights = np.array(data.profile).T
        if x[0] < -0.05 or x[-1] > end - start + 0.1:
            raise InputError(
                f"override.tendons runs from {x[0]:g} to {x[-1]:g} m, but {named(owners[data])} is {end - start:.2f} "
                "m long."
            )
        s = start + np.union1d(x, np.linspace(x[0], x[-1], int((x[-1] - x[0]) / _STEP) + 2).round(2).clip(x[0], x[-1]))
        base = np.interp(s, s[[0, -1]], soffit_of(line, s[[0, -1]]))  # taken out, so that a gradient moves no low point
        z = base + PchipInterpolator(start + x, heights + soffit_of(line, start + x) - np.interp(start + x, s, base))(s)
        _require_inside(line, s, z, f"override.tendons of {named(owners[data])}")
        area = data.count * (data.one_area or 0) / sharing
        yield TendonPath(np.column_stack([s, np.full(len(s), line.t), z]), data.count / sharing, area, data)


def _require_inside(line: Line, s: Array, z: Array, what: str) -> None:
    heights, depths = z - soffit_of(line, s), _depth_of(line, s)
    outside = np.flatnonzero((heights < 0.01) | (heights > depths - 0.01))
    if len(outside):
        n = outside[np.argmax(np.abs(heights - depths / 2)[outside])]
        raise InputError(
            f"{what} leaves the section {s[n] - s[0]:.1f} m from its start: it is {heights[n]:.2f} m above the soffit, "
            f"and the girder is {depths[n]:.2f} m deep."
        )


def _add_modelled(context: Context, line: Line, tendon: ModelledTendon, path: Array | None, placed: Placed) -> None:
    """An entry of override.tendons without a profile supplies what IfcTendon does not say."""
    girder = context.model.elements[line.body_at(float(np.mean(line.supports))).id]
    data = next((one for one in girder.override.tendons or () if not one.profile), _NO_DATA)
    area = data.one_area or (tendon.area and 1e6 * tendon.area)
    known = {"kind": tendon.kind, "strength": tendon.strength, "stress": tendon.stress, "friction": tendon.friction,
             "slip": tendon.slip and 1e3 * tendon.slip}  # fmt: skip
    values = {key: value for key, value in known.items() if value is not None} | data.model_dump(exclude_defaults=True)
    reason = None
    if path is None:
        reason = "Its tendons are not swept along a centre line. Give them with override.tendons."
    elif not area or not (tendon.strength or data is not _NO_DATA):
        reason = "Its tendons have no area or no strength. Give them with override.tendons."
    if reason or path is None or not area:
        placed.unusable.update(dict.fromkeys((body.id for body in line.bodies), reason or ""))
        return
    what = f"The tendon {tendon.name} (#{tendon.id}) of {named(girder)}"
    try:
        data = Tendons.model_validate({**values, "area": area})
    except ValueError as error:
        fault = str(error).splitlines()
        raise InputError(
            f"{what} has impossible data; check the model's units: {' '.join(fault[1:3]).split('[')[0]}"
        ) from None
    path = path[np.argsort(path[:, 0])]
    _require_inside(line, path[:, 0], path[:, 2], what)
    for s, profile in zip(line.stations.ravel(), (one for span in line.profiles for one in span), strict=True):
        if path[0, 0] < s < path[-1, 0]:
            t, z = (np.interp(s, path[:, 0], path[:, axis]) for axis in (1, 2))
            place = shapely.Point(t, z - soffit_of(line, s))
            if not shapely.dwithin(profile.outline.convex_hull, place, 0.03):
                raise InputError(f"{what} leaves the section sideways, {s - path[0, 0]:.1f} m from its start.")
            if not shapely.dwithin(profile.outline, place, 0.15):
                placed.unusable.update(
                    dict.fromkeys((body.id for body in line.bodies), "External tendons are not covered.")
                )
    placed.paths[line].append(TendonPath(path, 1, area, data))
