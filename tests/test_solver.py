"""The frame solver against PyNiteFEA and closed forms."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from ifc_loads._analysis.elements import Frame
from ifc_loads._analysis.solver import Loads, Solver
from sample_models.frames import in_pynite, random_frame


def assert_close(ours, theirs):
    assert np.abs(np.subtract(ours, theirs)).max() < 1e-3 * np.abs(theirs).max()


@pytest.mark.parametrize("seed", range(5))
def test_random_frames_agree_with_pynite(seed):
    pytest.importorskip("Pynite", reason="PyNiteFEA needs numpy 2")
    frame, loads = random_frame(seed, (2, 1, 2), cases=2)
    solver, peer = Solver(frame), in_pynite(frame, loads)
    solution = solver.solve(loads, stations=5)
    peer.analyze_linear()
    assert len(solver.mechanism()) == 0
    for case in "01":
        for names, ours in (
            ("DX DY DZ RX RY RZ", solution.displacements),
            ("RxnFX RxnFY RxnFZ RxnMX RxnMY RxnMZ", solution.reactions),
        ):
            for dof, name in enumerate(names.split()):
                assert_close(ours[:, dof, int(case)], [getattr(node, name)[case] for node in peer.nodes.values()])
        places = [(member, np.linspace(0, member.L(), 5)) for member in peer.members.values()]

        def along(method, *names, places=places, case=case):
            return np.array([[getattr(member, method)(*names, x, case) for x in xs] for member, xs in places])

        # PyNite counts compression and hogging as positive.
        theirs = [
            -along("axial"),
            along("shear", "Fy"),
            along("shear", "Fz"),
            -along("torque"),
            -along("moment", "My"),
            -along("moment", "Mz"),
        ]
        for component, values in enumerate(theirs):
            assert_close(solution.forces[:, :, component, int(case)], values)
        for axis, name in enumerate(("dx", "dy", "dz")):
            assert_close(solution.movements[:, :, axis, int(case)], along("deflection", name))


def posts(count, hinged_feet=False):
    """Cantilevers 3 m tall with EI = 9000, 4 m apart along x."""
    nodes = np.array([(4.0 * n, 0, z) for n in range(count) for z in (0, 3)])
    connects = np.arange(2 * count).reshape(-1, 2)
    hinged, fixed = np.tile([hinged_feet, False], (count, 1)), np.repeat(nodes[:, 2:] == 0, 6, axis=1)
    return Frame(
        nodes,
        connects,
        nodes[connects],
        np.tile([1.0, 0, 0], (count, 1)),
        np.tile([1e7, 1e-3, 9e3, 9e3], (count, 1)),
        hinged,
        fixed,
    )


def pushed(frame, node, dof):
    nodal = np.zeros((len(frame.nodes), 6, 1))
    nodal[node, dof] = 10
    return Solver(frame).solve(Loads(nodal, np.zeros((len(frame.connects), 3, 1))))


def test_a_rigid_floor_shares_force_and_torsion():
    frame = replace(posts(3), floors=[np.array([1, 3, 5])])
    assert pushed(frame, 1, 0).reactions[::2, 0, 0] == approx([-10 / 3] * 3)
    assert pushed(frame, 1, 1).reactions[::2, 1, 0] == approx([-10 * 5 / 6, -10 / 3, 10 / 6], rel=1e-5)


def test_a_wall_deforms_in_shear_too():
    frame = replace(posts(1), shear_stiffness=np.array([5e3]))
    assert pushed(frame, 1, 0).displacements[1, 0, 0] == approx(10 * 27 / (3 * 9e3) + 10 * 3 / 5e3)


def test_a_rigid_arm_turns_an_offset_load_into_a_moment():
    frame = posts(1)
    frame = replace(frame, nodes=frame.nodes + np.array([[0, 0, 0], [0.5, 0, 0]]))
    assert np.abs(pushed(frame, 1, 2).forces[0, :, 4, 0]) == approx([5.0] * 13)


def test_a_mechanism_is_named_and_the_rest_is_not():
    frame = posts(3)
    assert Solver(
        replace(frame, hinged=np.array([[False, False], [True, False], [False, True]]))
    ).mechanism().tolist() == [1]
