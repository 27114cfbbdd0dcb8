"""Smooth nodal results from element centres: the patch recovery of Zienkiewicz and Zhu (1992)."""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from soffit.types import Array, Indices


def cell_sides(cells: Indices) -> Indices:
    """The two ends of each side of each cell."""
    return np.stack([cells, np.roll(cells, -1, axis=1)], axis=-1)


def side_keys(ends: Indices, count: int) -> Indices:
    """One number for each pair of `count` nodes along the last axis, whichever way round."""
    first, second = ends[..., 0], ends[..., 1]
    return np.asarray(np.minimum(first, second) * count + np.maximum(first, second))


def cut_along(cells: Indices, cuts: Indices) -> tuple[Indices, Indices]:
    """Give the cells on each side of a cut their own nodes, so that results may jump there. A cut is a pair of nodes.

    Returns the original node of each new one, and the cells in the new numbers.
    """
    count = int(cells.max()) + 1
    ends, corners = cell_sides(cells).reshape(-1, 2), cell_sides(np.arange(cells.size).reshape(cells.shape))
    keys = side_keys(ends, count)
    corners = np.take_along_axis(corners.reshape(-1, 2), np.argsort(ends, axis=1), axis=1)
    order = np.argsort(keys)
    joined = (np.diff(keys[order]) == 0) & ~np.isin(keys[order[1:]], side_keys(cuts, count))
    pairs = corners[order[:-1][joined]].ravel(), corners[order[1:][joined]].ravel()
    links = sparse.coo_array((np.ones(len(pairs[0])), pairs), shape=(cells.size, cells.size))
    total, labels = connected_components(links, directed=False)
    original = np.empty(total, np.intp)
    original[labels] = cells.ravel()
    return original, labels.astype(np.intp).reshape(cells.shape)


def nodal_values(points: Array, cells: Indices, at_centres: Array) -> Array:
    """Results at the nodes from results at the centres of the cells. Each array has a column for each result.

    A fitted plane flattens a curved field, so what it leaves unexplained at the centres is fitted again.
    """
    fit = _plane_fit(points, cells)
    first = fit @ at_centres
    unexplained = at_centres - sum(first[corner] for corner in cells.T) / cells.shape[1]
    return np.asarray(first + fit @ unexplained)


def _plane_fit(points: Array, cells: Indices) -> sparse.csr_array:
    """The (nodes, cells) matrix from values at the centres of plane cells to values at their nodes.

    A plane is fitted to the cells round each inner node. A node on the boundary takes the planes of its
    inner neighbours, so that the peak at a clamped edge is extrapolated and not averaged away.
    """
    count, corners = len(points), cells.shape[1]
    keys, uses = np.unique(side_keys(cell_sides(cells), count), return_counts=True)
    sides = np.column_stack(divmod(keys, count))
    inner = np.ones(count, bool)
    inner[sides[uses == 1]] = False

    node, cell = cells.ravel(), np.repeat(np.arange(len(cells)), corners)
    basis = np.column_stack([np.ones(len(node)), points[cells].mean(axis=1)[cell] - points[node]])
    gather = sparse.csr_array((np.ones(len(node)), (node, np.arange(len(node)))), shape=(count, len(node)))
    normal = (gather @ (basis[:, :, None] * basis[:, None, :]).reshape(-1, 9)).reshape(-1, 3, 3)
    normal[~inner] = normal[~inner, :1, :1] * np.eye(3)  # the plain mean, where no inner node is near
    weights = np.einsum("nij,nj->in", np.linalg.inv(normal)[node], basis)
    planes = [sparse.csr_array((row, (node, cell)), shape=(count, len(cells))) for row in weights]

    pairs = np.column_stack([np.flatnonzero(inner)] * 2)
    diagonals = np.column_stack([node, np.roll(cells, 2, axis=1).ravel()])
    served = inner.copy()
    for links in (np.concatenate([sides, sides[:, ::-1]]), diagonals):
        found = links[~served[links[:, 0]] & inner[links[:, 1]]]
        served[found[:, 0]] = True
        pairs = np.concatenate([pairs, found])
    target, source = np.concatenate([pairs, np.column_stack([np.flatnonzero(~served)] * 2)]).T
    terms = (
        np.column_stack([np.ones(len(target)), points[target] - points[source]]).T
        / np.bincount(target)[target]
    )
    height, slope_x, slope_y = (
        sparse.csr_array((term, (target, source)), shape=(count, count)) @ plane
        for term, plane in zip(terms, planes, strict=True)
    )
    return sparse.csr_array(height + slope_x + slope_y)
