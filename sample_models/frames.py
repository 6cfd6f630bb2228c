"""Seeded random frames, for our solver and for PyNiteFEA, which tests and benchmarks hold it against."""

from itertools import product
from typing import Any

import numpy as np

from ifc_loads._analysis.elements import Frame
from ifc_loads._analysis.solver import Loads

YOUNG, SHEAR = 2.06e8, 7.9e7


def random_frame(seed: int, bays: tuple[int, int, int], cases: int) -> tuple[Frame, Loads]:
    """A warped grid with hinged beams, rolled sections, and nodal, uniform and point loads."""
    random = np.random.default_rng(seed)
    grid = list(product(*(range(count + 1) for count in bays)))
    number = {place: index for index, place in enumerate(grid)}
    nodes = np.array(grid) * [6.0, 5.0, 3.5] + random.uniform(-0.4, 0.4, (len(grid), 3))
    pairs = [
        (number[place], number[other], axis)
        for place, axis in product(grid, range(3))
        if (other := tuple(np.add(place, np.eye(3, dtype=int)[axis]).tolist())) in number and (axis == 2 or place[2])
    ]
    connects, is_beam, count = np.array(pairs)[:, :2], np.array(pairs)[:, 2] < 2, len(pairs)
    up = np.where(is_beam[:, None], [0, 0, 1.0], [1.0, 0, 0]) + random.uniform(-0.3, 0.3, (count, 3))
    stiffness = random.uniform([5e-3, 1e-5, 5e-5, 1e-4], [2e-2, 1e-4, 2e-4, 8e-4], (count, 4)) * [
        YOUNG,
        SHEAR,
        YOUNG,
        YOUNG,
    ]
    fixed = np.repeat(np.array(grid)[:, 2:] == 0, 6, axis=1)
    hinged = (random.random((count, 2)) < 0.25) & is_beam[:, None]
    loaded = np.flatnonzero(random.random(count) < 0.5)
    loads = Loads(
        nodal=random.normal(0, 5, (len(nodes), 6, cases)) * (random.random((len(nodes), 1, 1)) < 0.2),
        uniform=random.normal(-8, 3, (count, 3, cases)) * np.array([0, 0, 1])[:, None] * is_beam[:, None, None],
        elements=loaded,
        positions=random.uniform(0.05, 0.95, len(loaded)),
        directions=np.eye(3)[random.integers(0, 3, len(loaded))],
        amounts=random.normal(0, 20, (len(loaded), cases)),
    )
    return Frame(nodes, connects, nodes[connects], up, stiffness, hinged, fixed), loads


def in_pynite(frame: Frame, loads: Loads) -> Any:
    from Pynite import FEModel3D

    model, cases = FEModel3D(), range(loads.nodal.shape[2])
    model.add_material("steel", YOUNG, SHEAR, 0.3, 0)
    for number, point in enumerate(frame.nodes):
        model.add_node(f"N{number}", *point)
        model.def_support(f"N{number}", *frame.fixed[number].tolist())
        for dof, case in zip(*np.nonzero(loads.nodal[number]), strict=True):
            model.add_node_load(
                f"N{number}", ("FX", "FY", "FZ", "MX", "MY", "MZ")[dof], loads.nodal[number, dof, case], str(case)
            )
    for number, (first, second) in enumerate(frame.connects):
        name, (axial, torsion, about_z, about_y) = f"M{number}", frame.stiffness[number]
        model.add_section(name, axial / YOUNG, about_y / YOUNG, about_z / YOUNG, torsion / SHEAR)
        model.add_member(name, f"N{first}", f"N{second}", "steel", name)
        _, y, z = model.members[name].T()[:3, :3]
        model.members[name].rotation = np.degrees(np.arctan2(-frame.up[number] @ y, frame.up[number] @ z))
        start, end = frame.hinged[number].tolist()
        model.def_releases(name, Ryi=start, Rzi=start, Ryj=end, Rzj=end)
        for case in np.flatnonzero(loads.uniform[number, 2]):
            model.add_member_dist_load(name, "FZ", *[loads.uniform[number, 2, case]] * 2, case=str(case))
    assert loads.amounts is not None
    for number, share, direction, amounts in zip(
        loads.elements, loads.positions, loads.directions, loads.amounts, strict=True
    ):
        station = share * model.members[f"M{number}"].L()
        for index in cases:
            model.add_member_pt_load(f"M{number}", "F" + "XYZ"[direction.argmax()], amounts[index], station, str(index))
    for index in cases:
        model.add_load_combo(str(index), {str(index): 1.0})
    return model
