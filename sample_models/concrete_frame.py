"""A four-storey concrete frame of two bays by two, with the bars of its beams and columns modelled.

Rebuild concrete_frame.ifc with `python -m sample_models.concrete_frame`.
"""

from itertools import product
from pathlib import Path

import numpy as np

from .builder import Builder, Export, rectangle

BAY, STOREY, STOREYS = 6.0, 3.3, 4
HALF_COLUMN, HALF_BEAM, BEAM_DEPTH, SLAB = 0.25, 0.15, 0.6, 0.15
INSET = 0.045  # to the centres of the main bars


def build(export: Export | None = None, with_bars: bool = True) -> Builder:
    model = Builder("住宅框架", export or Export(unit="mm"), [(f"{n + 1}F", n * STOREY) for n in range(STOREYS + 1)])
    outline = rectangle(-HALF_COLUMN, -HALF_COLUMN, 2 * BAY + HALF_COLUMN, 2 * BAY + HALF_COLUMN)
    for i, j in product(range(3), repeat=2):
        model.box("IfcFooting", f"基础{i}{j}", (i * BAY - 1.2, j * BAY - 1.2, -0.6), (i * BAY + 1.2, j * BAY + 1.2, 0))
    for level in range(1, STOREYS + 1):
        top = level * STOREY
        model.slab("IfcSlab", f"板{level}", outline, top - SLAB, top)
        for i, j in product(range(3), repeat=2):
            _column(model, f"KZ{level}-{i}{j}", np.array([i * BAY, j * BAY, top - STOREY]), with_bars)
        for span, line, axis in product(range(2), range(3), "XY"):
            _beam(model, f"KL{axis}{level}-{span}{line}", axis, np.array([span * BAY, line * BAY, top]), with_bars)
    return model


def _column(model: Builder, name: str, foot: np.ndarray, with_bars: bool) -> None:
    half = np.array([HALF_COLUMN, HALF_COLUMN, 0])
    model.box("IfcColumn", name, (foot - half).tolist(), (foot + half + [0, 0, STOREY]).tolist())
    if with_bars:
        inner = HALF_COLUMN - INSET
        places = [place for place in product((-inner, 0, inner), repeat=2) if any(place)]
        model.bars("柱纵筋", [[(*place, 0), (*place, STOREY)] for place in places], 0.02, foot.tolist())
        hoop = rectangle(*[-inner - 0.014] * 2, *[inner + 0.014] * 2)
        hoops = [[(*corner, z) for corner in [*hoop, hoop[0]]] for z in np.arange(0.05, STOREY, 0.2).tolist()]
        model.bars("柱箍筋", hoops, 0.008, foot.tolist())


def _beam(model: Builder, name: str, axis: str, start: np.ndarray, with_bars: bool) -> None:
    def placed(*points: tuple[float, ...]) -> list[list[float]]:
        """Drawn along x, and mirrored about the diagonal for a beam along y."""
        return np.array(points)[:, [0, 1, 2] if axis == "X" else [1, 0, 2]].tolist()

    (origin,) = placed(tuple(start))
    low, high = np.add(
        origin, placed((HALF_COLUMN, -HALF_BEAM, -BEAM_DEPTH), (BAY - HALF_COLUMN, HALF_BEAM, 0))
    ).tolist()
    model.box("IfcBeam", name, low, high)
    if with_bars:
        inner = HALF_BEAM - INSET
        rows = product((-inner, 0, inner), (-INSET, INSET - BEAM_DEPTH))
        model.bars(f"梁纵筋{axis}", [placed((0, y, z), (BAY, y, z)) for y, z in rows], 0.02, origin)
        hoop = rectangle(-inner - 0.014, INSET - BEAM_DEPTH - 0.014, inner + 0.014, 0.014 - INSET)
        stations = np.arange(HALF_COLUMN + 0.05, BAY - HALF_COLUMN, 0.2).tolist()
        model.bars(
            f"梁箍筋{axis}", [placed(*((x, *corner) for corner in [*hoop, hoop[0]])) for x in stations], 0.008, origin
        )


if __name__ == "__main__":
    Path(__file__).with_suffix(".ifc").write_bytes(build().text().encode("ascii"))
