"""Plane and space trusses, solved by equilibrium. Forces are in kN, and tension is positive.

Of all forces in equilibrium, those with the least Σ N²·L/EA are taken: the elastic solution, which is unique.
A mechanism is solved like any other truss, provided that it is in equilibrium under its own load.
"""

from dataclasses import dataclass

import numpy as np

from soffit.threads import one_thread
from soffit.types import Array, Indices, Mask

BALANCE = 0.005  # the part of the load that rounded coordinates may leave unbalanced
NEGLIGIBLE = 1e-4  # the part of the load below which a member counts as neither strut nor tie
NOISE = 1e-6  # kN


class UnbalancedError(ValueError):
    """The truss cannot carry some load cases. `left` gives each of them the force left over at every node."""

    def __init__(self, left: dict[int, Array]) -> None:
        super().__init__(left)
        self.left = left


class WrongSignError(ValueError):
    """A load case has no equilibrium unless one of these members takes the sign that is forbidden to it."""

    def __init__(self, case: int, members: list[int]) -> None:
        super().__init__(case, members)
        self.case, self.members = case, members


@dataclass(frozen=True)
class TrussSolution:
    lengths: Array  # [member]
    directions: Array  # [member, axis]
    forces: Array  # [case, member]
    reactions: Array  # [case, node, axis], along the global axes
    total_load: Array  # [case]
    residual: Array  # [case]: what is left unbalanced, summed over the nodes
    redundants: int
    mechanisms: int  # moving as a rigid body does not count, if there are no supports


@one_thread()
def solve_truss(
    points: Array,
    ends: Indices,
    loads: Array,
    free: Mask,
    *,
    axes: Array | None = None,
    stiffness: Array | float = 1.0,
    signs: Array | None = None,
) -> TrussSolution:
    """`points` is [node, axis] with two or three axes, `ends` is [member, end] and `loads` is [node, axis, case].

    `free` is [node, axis], and is false where a support holds the node. Its axes are the global ones, or else
    the rows of `axes[node]`. `stiffness` is each member's relative EA. `signs` is 1 for a member that may only
    pull, −1 for one that may only push, and 0 for any other.
    """
    nodes, dimensions = points.shape
    axes = np.tile(np.eye(dimensions), (nodes, 1, 1)) if axes is None else axes
    spans = points[ends[:, 1]] - points[ends[:, 0]]
    lengths = np.hypot.reduce(spans, axis=1)
    directions = spans / lengths[:, None]

    pull = np.zeros((nodes, dimensions, len(ends)))  # on each node, from a unit tension in each member
    pull[ends[:, 0], :, np.arange(len(ends))] = directions
    pull[ends[:, 1], :, np.arange(len(ends))] = -directions
    matrix, demand = (axes @ pull)[free], -(axes @ loads)[free]

    weights = np.sqrt(stiffness / lengths)
    scaled, self_stress = _least_norm(matrix * weights, demand)
    forces = scaled * weights[:, None]
    if signs is not None:
        _impose_signs(forces, signs, self_stress, weights, np.abs(demand).sum(axis=0))

    left = loads + pull @ forces
    unbalanced = axes.transpose(0, 2, 1) @ (axes @ left * free[:, :, None])
    residuals = np.linalg.norm(unbalanced, axis=1)
    total = np.linalg.norm(axes @ loads * free[:, :, None], axis=1).sum(axis=0)
    redundants = self_stress.shape[1]
    mechanisms = int(free[np.unique(ends)].sum()) - (len(ends) - redundants)
    if free.all():
        # Half of the loads then stand for reactions. In space, a straight truss cannot turn about its own axis.
        total /= 2
        mechanisms -= 3 if dimensions == 2 else 5 + int(np.linalg.matrix_rank(directions) > 1)
    residual = residuals.sum(axis=0)
    if failed := np.flatnonzero(~(residual <= BALANCE * total + NOISE)).tolist():
        raise UnbalancedError({case: residuals[:, case] for case in failed})
    forces[np.abs(forces) < 1e-10 * total] = 0.0
    reactions = (unbalanced - left).transpose(2, 0, 1)
    return TrussSolution(lengths, directions, forces.T, reactions, total, residual, redundants, mechanisms)


def _least_norm(matrix: Array, demand: Array) -> tuple[Array, Array]:
    """The shortest least-squares solution, and an orthonormal basis of the states of self-stress."""
    rows, columns = matrix.shape
    if rows == columns:
        try:
            # A probe that is in no way special shows how near to singular the matrix is, for one more column.
            probe = np.sin(np.arange(1.0, rows + 1) ** 2)
            solution = np.linalg.solve(matrix, np.column_stack([demand, probe]))
            if np.abs(solution[:, -1]).max() * np.abs(matrix).max() < 1e6:
                return solution[:, :-1], np.zeros((columns, 0))
        except np.linalg.LinAlgError:
            pass
    elif 0 < rows < columns:
        basis, triangle = np.linalg.qr(matrix.T, mode="complete")
        pivots = np.abs(np.diag(triangle))
        if pivots.min() > 1e-6 * pivots.max():
            return basis[:, :rows] @ np.linalg.solve(triangle[:rows].T, demand), basis[:, rows:]
    left, values, right = np.linalg.svd(matrix, full_matrices=rows < columns)
    rank = int((values > 1e-9 * values.max(initial=0.0)).sum())
    return right[:rank].T @ (left[:, :rank].T @ demand / values[:rank, None]), right[rank:].T


def _impose_signs(forces: Array, signs: Array, self_stress: Array, weights: Array, size: Array) -> None:
    """Add to `forces` the least self-stress that gives every declared strut and tie its sign."""
    for case in np.flatnonzero((signs[:, None] * forces < -1e-9 * size).any(axis=0)).tolist():
        bound = signs != 0
        gains = (signs * weights)[bound, None] * self_stress[bound]
        for slack in (1e-9, NEGLIGIBLE / 2):
            step = _least_distance(gains, -(signs * forces[:, case])[bound] / size[case] - slack)
            if step is not None:
                forces[:, case] += weights * (self_stress @ step) * size[case]
                break
        else:
            raise WrongSignError(case, np.flatnonzero(signs * forces[:, case] < -1e-9 * size[case]).tolist())


def _least_distance(gains: Array, needed: Array) -> Array | None:
    """The shortest y with gains·y ≥ needed, or None. Lawson and Hanson's reduction to NNLS."""
    from scipy.optimize import nnls

    scale = np.abs(gains).max(initial=0.0)
    if scale < 1e-12:
        return np.zeros(gains.shape[1]) if needed.max() <= 0 else None
    system = np.vstack([gains.T / scale, needed])
    target = np.eye(len(system))[-1]
    miss = system @ nnls(system, target, maxiter=50 * sum(system.shape))[0] - target
    if abs(miss[-1]) < 1e-9:
        return None
    step: Array = -miss[:-1] / miss[-1] / scale
    return step if (gains @ step >= needed - 1e-7).all() else None
