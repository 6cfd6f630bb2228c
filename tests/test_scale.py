"""What makes large buildings quick must give the answers of the plain way."""

import numpy as np
import pytest
import shapely

import ifc_loads
from benchmarks.big_building import building_text
from ifc_loads._analysis import solver
from ifc_loads._api import assess_source, checked_settings
from ifc_loads._read import open_source
from ifc_loads_geometry import memo
from ifc_loads_geometry.nearness import TriangleBlocks, near_in_space
from ifc_loads_geometry.planar import grown, main_axis, near_pairs


def test_a_generated_office_is_assessed_alike_without_memory_and_in_small_batches(tmp_path, monkeypatch):
    text, elements = building_text(12)
    (path := tmp_path / "office.ifc").write_text(text)
    first = assess_source(open_source(path), checked_settings(None, "Beijing", None), None)
    quick = first.result
    assert len(quick.elements) == elements
    assert {"column", "beam", "facade", "roof", "floor"} <= {element.role for element in quick.elements}
    assert not any(row.stranded for row in quick.balance)
    monkeypatch.setattr("ifc_loads._api.read_model", lambda *_, **__: first.model)
    monkeypatch.setattr(memo._Store, "recall", lambda self, key, work_out: work_out())
    monkeypatch.setattr(solver, "_ELEMENTS_AT_ONCE", 3)
    assert ifc_loads.assess(path, city="Beijing") == quick


def test_only_equal_arguments_are_remembered_and_only_within_a_stage():
    with memo.remembering():
        first = grown(shapely.box(0, 0, 2, 1), 0.5)
        assert grown(shapely.box(0, 0, 2, 1), 0.5) is first
        assert grown(shapely.box(0, 0, 2, 1 + 1e-15), 0.5) is not first
        assert grown(shapely.box(0, 0, 2, 1), by=0.6).area > first.area
        with pytest.raises(ValueError, match="read-only"):
            main_axis(first)[0] = 0
    assert grown(shapely.box(0, 0, 2, 1), 0.5) is not first


def test_forgetting_changes_no_answer(monkeypatch):
    monkeypatch.setattr(memo, "_MOST", 3)
    with memo.remembering():
        for size in np.random.default_rng(0).integers(1, 6, 200):
            assert grown(shapely.box(0, 0, size, 1), 0.5).area == pytest.approx(2 * (size + 1))


def test_pairs_in_space_are_the_pairs_in_plan_that_are_near_in_height():
    low = np.random.default_rng(1).random((2500, 3)) * 40
    boxes, heights = shapely.box(*low[:, :2].T, *(low[:, :2] + 1).T), low[:, 2:] + [0, 3]
    first, second = near_pairs(boxes, 0.3)
    near = np.abs(low[first, 2] - low[second, 2]) <= 3.5
    assert np.array_equal(near_in_space(list(boxes), heights, 0.3, 0.5), [first[near], second[near]])
    assert not len(near_in_space([], np.empty(0), 0.3, 0.5)[0])


def test_blocks_miss_no_triangle():
    triangles = np.random.default_rng(2).random((1001, 3, 3)) + np.arange(1001)[:, None, None] / 10
    low, high = np.full(3, 90.0), np.full(3, 101.0)
    wanted = triangles[((triangles.max(axis=1) >= low) & (triangles.min(axis=1) <= high)).all(axis=1)]
    found = TriangleBlocks(triangles).around(low, high)
    assert len(found) < 200
    assert {one.tobytes() for one in wanted} <= {one.tobytes() for one in found}
