"""Cranes as trains of wheels. A rail has a case for a wheel at each of its stations; a train adds these up."""

from collections.abc import Iterator
from itertools import pairwise, product

import numpy as np

from ifc_loads_geometry.planar import Array, groups, labels
from ifc_loads_geometry.structure import Duty, Member

from ..._loads.context import given
from ..._loads.gb50009.action_clauses import crane_factors, crane_horizontal
from ..._result import Action
from ..._settings.actions import Crane
from .placing import INSIDE, Placing
from .records import Further, Rules, by_level

_STATIONS = 13  # on each element, where the frame gives its forces
_COUPLE = 0.002  # m between the two forces that stand for a moment
_OFF_LINE, _JOINT = 0.3, 1.0  # m; girders closer than this, sideways and end to end, carry one rail


def add_cranes(placing: Placing) -> None:
    girders = [(n, crane) for n, _, crane in placing.chosen("crane", Duty.BEAM) if n in placing.model.stops]
    members = [member for n, _ in girders if (member := placing.paths.carriers[n].member)]
    links = [
        (a, b) for a in range(len(girders)) for b in range(a)
        if girders[a][1] == girders[b][1] and _in_line(members[a], members[b])
    ]  # fmt: skip
    if girders:
        for rail in groups(labels(len(girders), [a for a, _ in links], [b for _, b in links])):
            _add_rail(placing, {girders[n][0]: members[n] for n in rail}, girders[rail[0]][1])


def _in_line(first: Member, second: Member) -> bool:
    ends = second.point(np.array([0, second.length]))
    stations = first.station(ends)
    near = stations.min() < first.length + _JOINT and stations.max() > -_JOINT
    return bool(
        near
        and np.abs((ends - first.start) @ first.axes[1]).max() < _OFF_LINE
        and np.abs((ends - first.start)[:, 2]).max() < _JOINT
    )


def _add_rail(placing: Placing, girders: dict[int, Member], crane: Crane) -> None:
    found, along = placing.found, next(iter(girders.values())).axes[0]
    sideways = np.cross([0.0, 0.0, 1.0], along)
    spots = sorted(
        (float(member.point(station) @ along), index, float(station))
        for index, member in girders.items()
        for a, b in pairwise(placing.model.stops[index])
        for station in np.linspace(a.station + INSIDE, b.station - INSIDE, _STATIONS)
    )
    (surge, braking), (dynamic, pair, psi) = crane_horizontal(crane), crane_factors(crane)
    down, across, brakes = (
        found.case_names(name, len(spots)) for name in ("crane wheel", "crane surge", "crane braking")
    )
    brakes = brakes[: len(spots) // _STATIONS]  # one for each element, as it matters little where on it the brakes act
    seats = {index: _seats(placing, index) for index in girders}
    for number, (_, index, station) in enumerate(spots):
        found.points.append((down[number], index, girders[index].point(station), crane.wheel_load))
        pushes = [(across[number], surge.value * sideways)]
        if number % _STATIONS == _STATIONS // 2:
            pushes.append((brakes[number // _STATIONS], braking.value / len(crane.wheels) * along))
        found.pushes += [(case, index, station, force) for case, force in pushes]
        first, last = (placing.model.stops[index][end].station for end in (0, -1))
        shares = (last - station) / (last - first), (station - first) / (last - first)
        for (column, level, arm), share in zip(seats[index], shares, strict=False):
            found.pushes += [(case, column, level, share * force) for case, force in pushes]
            couple = share * crane.wheel_load * arm / _COUPLE
            found.pushes += [(down[number], column, level + way * _COUPLE / 2, way * couple) for way in (1, -1)]
    marks, wheels = np.array([mark for mark, _, _ in spots]), np.array(crane.wheels) - crane.wheels[0]
    trains = [(_positions(marks, wheels), 1.0)]
    if crane.second_crane_gap:
        trains.append((_positions(marks, np.r_[wheels, wheels + wheels[-1] + crane.second_crane_gap]), pair.value))
    on_beams = np.vstack([rows for train, _ in trains for rows in _with_horizontal(train, dynamic.value)])
    on_supports = np.vstack([factor * rows for train, factor in trains for rows in _with_horizontal(train, 1.0)])
    rules = Rules("crane", psi, balance="crane", family="crane")
    whole = np.vstack([train for train, _ in trains])
    found.actions.append(Further(rules, (*down, *across, *brakes), by_level(on_beams, on_supports), down, whole=whole))
    action = Action("crane", psi, None, crane.wheel_load, braking.value, surge.value, dynamic.value)
    steps = [given("P", crane.wheel_load, "kN", "override.crane"), surge, braking, dynamic, *[pair][: len(trains) - 1]]
    for index in girders:
        found.record(placing.paths.carriers[index].body, "crane", action, steps)
        reason = "A crane girder's fatigue, twist, web under the wheel and own deflection limit are not covered."
        placing.gap(index, reason, below=False)
        if not all(map(placing.reaches_ground, [column for column, _, _ in seats[index]] or [index])):
            placing.gap(index, "The horizontal load on it leaves the frame before it reaches the ground.")


def _seats(placing: Placing, index: int) -> list[tuple[int, float, Array]]:
    """For a simple span outside the frame, as on corbels: the column at each end, the station on it, and the arm.

    The takedown brings those columns the vertical load alone, on their axes.
    """
    model, girder = placing.model, placing.paths.carriers[index].member
    if index in model.members or not girder:
        return []
    seats = []
    for stop in model.stops[index]:
        (column,) = stop.rests_on
        member = placing.paths.carriers[column].member if column in model.members else None
        if not member or not member.is_upright or member.axes[0, 2] < 0:
            return []
        seat = girder.point(stop.station) + girder.section.depth / 2 * np.array([0.0, 0.0, 1.0])
        # Between two of the places where forces are read, so that none falls inside the couple.
        marks = np.unique([np.linspace(a.station, b.station, _STATIONS) for a, b in pairwise(model.stops[column])])
        level = float(member.station(seat))
        above = int(np.clip(np.searchsorted(marks, level), 1, len(marks) - 1))
        level = float(np.clip(level, marks[above - 1] + _COUPLE, marks[above] - _COUPLE))
        seats.append((column, level, (seat - member.point(level)) * [1.0, 1.0, 0.0]))
    return seats


def _positions(marks: Array, wheels: Array) -> Array:
    """For each wheel over each mark, facing either way: how many wheels each mark stands for, by the lever rule."""
    offsets = np.vstack([wheels - wheels[:, None], wheels[:, None] - wheels])
    places = (marks[:, None, None] + np.unique(offsets.round(6), axis=0)).reshape(-1, len(wheels))
    on_rail = (places > marks[0] - 2 * INSIDE) & (places < marks[-1] + 2 * INSIDE)
    place = np.interp(places, marks, np.arange(len(marks)))
    before = np.minimum(place.astype(int), len(marks) - 2)
    rows, numbers = np.zeros((len(places), len(marks))), np.arange(len(places))[:, None]
    np.add.at(rows, (numbers, before), on_rail * (before + 1 - place))
    np.add.at(rows, (numbers, before + 1), on_rail * (place - before))
    return rows


def _with_horizontal(train: Array, dynamic: float) -> Iterator[Array]:
    braking = train.reshape(len(train), -1, _STATIONS).sum(axis=2)
    for sideways, along in product((1, -1), repeat=2):
        yield np.hstack([dynamic * train, sideways * train, along * braking])
