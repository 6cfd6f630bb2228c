"""A bridge's envelopes and reactions as records of the result."""

import numpy as np
import shapely
from shapely.affinity import translate

from ifc_loads_geometry.planar import Array, pieces

from ..._analysis.bridge.effects import Effects
from ..._analysis.bridge.unit import UnitAnalysis
from ..._result import BridgeResult, BridgeSeat, BridgeUnit, Envelope, GirderLine
from .parts import Parts
from .superstructure import section_name


def bridge_result(parts: Parts, number: int, analyses: list[UnitAnalysis]) -> BridgeResult:
    alignment = parts.bridge.alignment
    start = min(analysis.unit.lines[0].supports[0] for analysis in analyses)
    origin = alignment.world(np.array([[start, 0.0]]))[0]
    return BridgeResult(
        number=number,
        origin=parts.context.point(origin),
        direction=tuple(alignment.tangents(np.array([start]))[0].tolist()),
        radius=1 / alignment.curvature if alignment.curvature else None,
        elements=tuple(sorted(parts.bridge.bodies)),
        units=tuple(_unit(parts, analysis, start) for analysis in analyses),
    )


def _envelope(effects: Effects, importance: float) -> Envelope:
    columns: list[Array] = [effects.dead + effects.secondary, *effects.traffic.T, *effects.ultimate(importance).T]
    return Envelope(*(tuple(np.round(column, 2).tolist()) for column in columns))


def _unit(parts: Parts, analysis: UnitAnalysis, start: float) -> BridgeUnit:
    unit, grillage, actions = analysis.unit, analysis.grillage, analysis.actions
    rows, is_girder = grillage.responses, analysis.has_girders
    girders = [
        GirderLine(
            tuple(body.id for body in line.bodies),
            line.t,
            section_name(line),
            tuple((np.repeat(grillage.stations[n], 2)[1:-1] - start).tolist()),
            *(_envelope(analysis.effects[own[n].ravel()], parts.importance) for own in (rows.moment, rows.shear)),
        )
        for n, line in enumerate(unit.lines if is_girder else ())
    ]
    points = parts.bridge.alignment.world(np.array([(seat.s, seat.t, seat.level) for seat in grillage.seats]))
    outlines = [
        part
        for line in unit.lines
        if is_girder
        for part in pieces(translate(line.middle.outline, 0, line.middle.soffit))
    ]
    return BridgeUnit(
        form=unit.form,
        spans=tuple(unit.spans.tolist()),
        skew=unit.skew,
        carriageways=actions.carriageways,
        footways=actions.footways,
        lanes=actions.lanes,
        section=tuple(
            tuple(
                tuple(map(tuple, shapely.get_coordinates(ring)[:-1].tolist()))
                for ring in (part.exterior, *part.interiors)
            )
            for part in outlines
        ),
        steps=(*actions.steps, *analysis.impact * is_girder),
        girders=tuple(girders),
        seats=tuple(
            BridgeSeat(seat.body.id if seat.body else None, seat.s - start, seat.t, parts.context.point(point))
            for seat, point in zip(grillage.seats, points, strict=True)
        ),
        reactions=_envelope(analysis.effects[rows.reaction], parts.importance),
    )
