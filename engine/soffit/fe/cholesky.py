"""Cholesky factors of a sparse stiffness matrix, with LAPACK doing the arithmetic.

scipy has no sparse Cholesky, and its sparse LU needs several times the time and memory on these meshes.
"""

from itertools import pairwise

import numpy as np
from scipy import sparse
from scipy.linalg import blas, lapack

from soffit.fe.dissection import Dissection
from soffit.types import Array, Indices


class PivotError(ArithmeticError):
    """The matrix is not positive definite; elimination broke down at this row."""

    def __init__(self, row: int) -> None:
        super().__init__(row)
        self.row = row


class BandedFactor:
    """For a matrix whose entries, once put in `order`, lie within `width` of the diagonal."""

    def __init__(self, matrix: sparse.csr_array, order: Indices, width: int) -> None:
        self.order = order
        rank = np.argsort(order)
        rows, columns = np.repeat(rank, np.diff(matrix.indptr)), rank[matrix.indices]
        upper = columns >= rows
        band = np.zeros((len(order), width + 1))
        band.ravel()[(rows * width + columns)[upper]] = matrix.data[upper]
        self._band, failed = lapack.dpbtrf(band.T, lower=1, overwrite_ab=1)
        if failed:
            raise PivotError(int(order[failed - 1]))

    def solve(self, loads: Array) -> Array:
        """Solve for (rows, cases) loads that are already in `order`."""
        return np.asarray(lapack.dpbtrs(self._band, loads, lower=1)[0])


class FrontalFactor:
    """The multifrontal method: one dense elimination for each block of a nested dissection."""

    def __init__(self, matrix: sparse.csr_array, dissection: Dissection) -> None:
        self.order = order = dissection.order
        self._blocks: list[tuple[slice, Indices, Array, Array]] = []
        rank = np.argsort(order).astype(np.int32)
        upper = sparse.triu(
            sparse.csr_array((matrix.data, rank[matrix.indices], matrix.indptr), shape=matrix.shape)[order],
            format="csr",
        )
        place = np.zeros(len(order), np.intp)
        waiting: list[tuple[Indices, Array]] = []
        end = 0
        for size, child_count in dissection.blocks:
            start, end = end, end + size
            children = [waiting.pop() for _ in range(child_count)]
            entries = slice(upper.indptr[start], upper.indptr[end])
            touched = np.concatenate([upper.indices[entries], *(rows for rows, _ in children)])
            border = np.unique(touched[touched >= end]).astype(np.intp)
            place[start:end], place[border] = np.arange(size), size + np.arange(len(border))
            front = np.zeros((size + len(border),) * 2, order="F")
            pivots = np.repeat(np.arange(size), np.diff(upper.indptr[start : end + 1]))
            front[place[upper.indices[entries]], pivots] = upper.data[entries]
            for rows, update in children:
                _add_lower(front, place[rows], update)
            waiting.append((border, self._eliminate(front, slice(start, end), border) if size else front))

    def _eliminate(self, front: Array, own: slice, border: Indices) -> Array:
        """Keep the block's columns of the factor, and return what it leaves for the border."""
        size = own.stop - own.start
        diagonal, failed = lapack.dpotrf(front[:size, :size], lower=1, clean=0)
        if failed:
            raise PivotError(int(self.order[own.start + failed - 1]))
        below, rest = front[size:, :size], front[size:, size:]
        if len(border):
            below = blas.dtrsm(1.0, diagonal, below, side=1, lower=1, trans_a=1)
            rest = blas.dsyrk(-1.0, below, beta=1.0, c=rest, lower=1)
        self._blocks.append((own, border, diagonal, below))
        return rest

    def solve(self, loads: Array) -> Array:
        """Solve for (rows, cases) loads that are already in `order`."""
        x = np.array(loads, order="C")
        for own, border, diagonal, below in self._blocks:
            x[own] = blas.dtrsm(1.0, diagonal, x[own].T, side=1, lower=1, trans_a=1).T
            x[border] -= below @ x[own]
        for own, border, diagonal, below in reversed(self._blocks):
            x[own] = blas.dtrsm(1.0, diagonal, (x[own] - below.T @ x[border]).T, side=1, lower=1).T
        return x


def _add_lower(front: Array, places: Indices, update: Array) -> None:
    """Add the lower triangle of `update` at rising `places`. Whole runs are added at once, which is far quicker."""
    if not len(places):
        return
    breaks = [0, *(np.flatnonzero(np.diff(places) != 1) + 1).tolist(), len(places)]
    runs = [(slice(a, b), slice(places[a], places[a] + b - a)) for a, b in pairwise(breaks)]
    for i, (rows, to_rows) in enumerate(runs):
        if len(runs) * 40 > len(places):
            front[to_rows, places[: rows.stop]] += update[rows, : rows.stop]
        else:
            for columns, to_columns in runs[: i + 1]:
                front[to_rows, to_columns] += update[rows, columns]
