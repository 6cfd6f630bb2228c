"""How load leaves a carrier by its ports. SciPy is imported late, so that the reader need not wait for it."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..nearness import nearest
from ..planar import Array, groups
from ..tolerances import NOISE
from .carriers import Carrier, Duty

_MOST_TIED = 4  # ports that share a load, being equally near to it


def port_shares(
    carriers: Sequence[Carrier], ports: Sequence[Array], places: Array, loaded: Array, points: Array
) -> Any:
    """A sparse matrix, with a row for each port and a column for each load. `places` are those of the ports."""
    from scipy import sparse

    rows, columns, weights = [np.empty(0, int)], [np.empty(0, int)], [np.empty(0)]
    for loads in groups(loaded):
        if (index := loaded[loads[0]]) < 0 or not len(own := ports[index]):
            continue
        which, shares = _shares(carriers[index], places[own], points[loads])
        rows.append(own[which].ravel())
        columns.append(np.repeat(loads, which.shape[1]))
        weights.append(shares.ravel())
    share = np.concatenate(weights)
    entries = share[share > 1e-9], (np.concatenate(rows)[share > 1e-9], np.concatenate(columns)[share > 1e-9])
    return sparse.csr_matrix(entries, shape=(len(places), len(points)))


def _shares(carrier: Carrier, ports: Array, points: Array) -> tuple[Array, Array]:
    """By the lever rule on a beam or brace, and otherwise to the nearest port."""
    if not carrier.member or carrier.duty is Duty.COLUMN or len(ports) == 1:
        distances, which = nearest(ports, points, min(len(ports), _MOST_TIED))
        tied = distances < distances[:, :1] + NOISE
        return which, tied / tied.sum(axis=1, keepdims=True)
    stations = carrier.member.station(ports)
    order = np.argsort(stations)
    place = np.interp(carrier.member.station(points), stations[order], np.arange(len(ports)))
    before = np.minimum(place.astype(int), len(ports) - 2)
    return order[np.column_stack([before, before + 1])], np.column_stack([before + 1 - place, place - before])


def reaching(transfer: Any, is_exit: Array) -> Array:
    """Whether any of the load at each port gets to an exit."""
    from scipy import sparse
    from scipy.sparse.csgraph import breadth_first_order

    count, exits = len(is_exit), sparse.csr_matrix(is_exit.astype(float))
    backwards = sparse.bmat([[transfer, sparse.csr_matrix((count, 1))], [exits, sparse.csr_matrix((1, 1))]])
    reached = np.zeros(count + 1, dtype=bool)
    reached[breadth_first_order(backwards.tocsr(), count, return_predecessors=False)] = True
    return reached[:count]
