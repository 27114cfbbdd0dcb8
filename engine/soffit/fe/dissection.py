"""Nested dissection: an order of elimination that keeps the factor of a large mesh small."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from soffit.types import Array, Indices

_LEAF_DOFS = 120  # below this, one dense block is quicker than dividing again


@dataclass(frozen=True, eq=False)
class Dissection:
    """The dofs in their new order, and blocks of them as (size, number of child blocks), children first."""

    order: Indices
    blocks: list[tuple[int, int]]


def dissect(matrix: sparse.csr_array, positions: Array) -> Dissection:
    """Halve the structure again and again across the axis that cuts fewest nodes."""
    starts_node = np.r_[True, (positions[1:] != positions[:-1]).any(axis=1)]
    first, node_of = np.flatnonzero(starts_node), np.cumsum(starts_node) - 1
    sizes, points = np.bincount(node_of), positions[first]
    pattern = np.ones(matrix.nnz, bool), node_of.astype(np.int32)[matrix.indices]
    graph = sparse.csr_array((*pattern, matrix.indptr[np.r_[first, len(node_of)]]), shape=(len(first),) * 2)
    graph.sum_duplicates()
    links = sparse.triu(graph + graph.T, 1, format="coo")  # rounding may drop an entry but not its mirror
    groups: list[tuple[Indices, int]] = []
    side = np.zeros(len(points), np.int8)

    def divide(nodes: Indices, a: Indices, b: Indices) -> None:
        cuts = []
        if sizes[nodes].sum() > _LEAF_DOFS:
            for along in points[nodes].T:
                middle = np.partition(along, len(along) // 2)[len(along) // 2]
                low = along < middle
                if 5 * low.sum() >= len(nodes):
                    side[nodes] = low
                    crossing = side[a] != side[b]
                    ends = a[crossing], b[crossing]
                    cuts.append((np.unique(np.where(side[ends[0]], ends[1], ends[0])), low))
        if not cuts:
            groups.append((nodes, 0))
            return
        separator, low = min(cuts, key=lambda cut: len(cut[0]))
        side[nodes] = low
        side[separator] = 2
        of_node, of_a, of_b = side[nodes], side[a], side[b]
        halves = [(nodes[of_node == half], (of_a == half) & (of_b == half)) for half in (0, 1)]
        halves = [(part, inside) for part, inside in halves if len(part)]
        for part, inside in halves:
            divide(part, a[inside], b[inside])
        # The nodes are sorted along the cut, so that each block meets it in a few unbroken runs.
        groups.append((separator[np.lexsort(points[separator].T)], len(halves)))

    divide(np.arange(len(points)), links.row.astype(np.intp), links.col.astype(np.intp))
    rank = np.argsort(np.concatenate([nodes for nodes, _ in groups]))
    order = np.argsort(rank[node_of], kind="stable")
    return Dissection(order, [(int(sizes[nodes].sum()), children) for nodes, children in groups])
