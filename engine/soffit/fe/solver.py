"""Factor a stiffness matrix once, then solve any number of load cases."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import reverse_cuthill_mckee

from soffit.fe.cholesky import BandedFactor, FrontalFactor, PivotError
from soffit.fe.dissection import dissect
from soffit.threads import one_thread
from soffit.types import Array, Indices, Mask

_WIDEST_BAND = 260  # For a wider band, nested dissection is quicker and needs less memory.
# The least stiffness of the softest mode, over that of its own dofs. For a mechanism it is near 1e-16.
_SOFTEST_MODE = 1e-14


class NotHeldError(ValueError):
    """The structure, or part of it, can move freely. `dof` takes part in that movement."""

    def __init__(self, dof: int) -> None:
        super().__init__(dof)
        self.dof = dof

    def __str__(self) -> str:
        return f"the structure is not held: degree of freedom {self.dof} can move freely"


@dataclass(frozen=True, eq=False)
class Solver:
    """A factored structure. Loads, displacements and reactions are (dofs,) or (dofs, cases)."""

    held: Indices
    _free: Indices  # in the factor's order
    _factor: BandedFactor | FrontalFactor | None
    _held_rows: sparse.csr_array

    @one_thread()
    def solve(self, loads: Array, prescribed: Array | None = None) -> Array:
        """Displacements. Those of the held dofs are zero, or taken from `prescribed`, shaped as `loads`."""
        displacements = np.zeros(loads.shape)
        if prescribed is not None:
            displacements[self.held] = prescribed[self.held]
            loads = loads - self._held_rows.T @ prescribed[self.held]
        if self._factor is not None and loads.size:
            free = loads[self._free].astype(float, copy=False)
            displacements[self._free] = self._factor.solve(free.reshape(len(free), -1)).reshape(free.shape)
        return displacements

    def reactions(self, displacements: Array, loads: Array) -> Array:
        """Forces of the supports on the structure; zero at the free dofs."""
        reactions = np.zeros(loads.shape)
        reactions[self.held] = self._held_rows @ displacements - loads[self.held]
        return reactions


@one_thread()
def factorise(stiffness: sparse.csr_array, held: Indices | Mask, positions: Array) -> Solver:
    """Factor a symmetric stiffness matrix with the `held` dofs fixed, or raise `NotHeldError`.

    `positions` is (dofs, 2 or 3): where each dof is. It affects only the speed and the memory.
    """
    stiffness = sparse.csr_array(stiffness)
    is_held = np.zeros(stiffness.shape[0], bool)
    is_held[held] = True
    fixed, free = np.flatnonzero(is_held), np.flatnonzero(~is_held)
    if not len(free):
        return Solver(fixed, free, None, stiffness)
    matrix = stiffness[free][:, free]
    matrix.sum_duplicates()
    try:
        factor = _factor(matrix, positions[free])
        _require_stiff(matrix, factor)
    except PivotError as error:
        raise NotHeldError(int(free[error.row])) from None
    return Solver(fixed, free[factor.order], factor, stiffness[fixed])


def _factor(matrix: sparse.csr_array, positions: Array) -> BandedFactor | FrontalFactor:
    unconnected = np.flatnonzero(~(matrix.diagonal() > 0))
    if len(unconnected):
        raise PivotError(int(unconnected[0]))
    lengthwise = np.lexsort(positions.T[np.argsort(np.ptp(positions, axis=0))])
    orders = lengthwise, reverse_cuthill_mckee(matrix, symmetric_mode=True).astype(np.intp)
    widths = [_band_width(matrix, order) for order in orders]
    if min(widths) <= _WIDEST_BAND:
        return BandedFactor(matrix, orders[int(np.argmin(widths))], min(widths))
    return FrontalFactor(matrix, dissect(matrix, positions))


def _band_width(matrix: sparse.csr_array, order: Indices) -> int:
    rank = np.argsort(order).astype(np.int32)
    return int((np.maximum.reduceat(rank[matrix.indices], matrix.indptr[:-1]) - rank).max())


def _require_stiff(matrix: sparse.csr_array, factor: BandedFactor | FrontalFactor) -> None:
    """Refuse a mechanism. Rounding often gives one a small positive pivot, so this tests the softest mode itself."""
    scale = np.sqrt(matrix.diagonal())
    mode = np.empty(len(scale))
    push = np.random.default_rng(0).standard_normal(len(scale)) * scale
    mode[factor.order] = factor.solve(push[factor.order, None])[:, 0]
    if not mode @ (matrix @ mode) > _SOFTEST_MODE * np.sum((mode * scale) ** 2):
        raise PivotError(int(np.argmax(np.abs(mode * scale))))
