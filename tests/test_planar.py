"""The plan helpers, against peers and hand calculations."""

import numpy as np
import pytest
import shapely
from pytest import approx
from scipy.sparse import coo_matrix, csgraph

from ifc_loads_geometry.planar import labels, sides, tiled


@pytest.mark.parametrize(("count", "links"), [(1, 0), (9, 4), (300, 150), (300, 300), (5000, 4000)])
def test_groups_are_those_of_scipy(count, links):
    first, second = np.random.default_rng(count).integers(count, size=(2, links))
    graph = coo_matrix((np.ones(links), (first, second)), shape=(count, count))
    assert labels(count, first, second).tolist() == csgraph.connected_components(graph, directed=False)[1].tolist()


@pytest.mark.parametrize(("lefts", "area"), [((0, 1, 2), 3), ((0, 0, 2), 2), ((0, 0.5, 1), 2)])
def test_tiles_may_overlap_or_repeat(lefts, area):
    assert tiled(np.array([shapely.box(left, 0, left + 1, 1) for left in lefts])).area == approx(area)


def test_a_side_is_not_broken_where_its_ring_begins():
    outline = shapely.Polygon([(1, 0), (4, 0), (4, 2), (0, 2), (0, 0)])
    assert sorted(np.linalg.norm(end - start) for start, end, _ in sides(outline, 0.002)) == approx([2, 2, 4, 4])
