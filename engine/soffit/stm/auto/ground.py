"""Ground-structure linear programming: of all members between given points, those with the least steel."""

from typing import Any

import numpy as np
from scipy import sparse
from scipy.optimize import linprog

from soffit.errors import InputError, Problem
from soffit.plane import cross, dot
from soffit.stm.auto.layout import Layout, jointed
from soffit.stm.auto.task import STRUT_COST, SearchTask
from soffit.stm.region import from_segment, norm
from soffit.stm.validation import SAME_POINT
from soffit.types import Array, Indices, Mask

_MOST_POINTS = 450
# Costs are relative to a tie. An overloaded strut is allowed at a price, as moving the nodes may give it room.
_COST_OF_UNCARRIED, _COST_OF_OVERLOAD = 1e3, 20.0


def grid(task: SearchTask, cells: int, inset: float) -> Array:
    """The anchors, then points on lines through them, along the surfaces at `inset`, and evenly between."""
    from shapely import Polygon, get_coordinates

    shape = Polygon(task.model.outline, task.model.openings)
    corners = get_coordinates(shape.buffer(-inset, join_style="mitre", mitre_limit=2))
    pitch = np.sqrt(shape.area / cells)
    lines = [_lines(task.anchors[:, axis], corners[:, axis], pitch, inset / 2) for axis in (0, 1)]
    points = np.stack(np.meshgrid(*lines), axis=-1).reshape(-1, 2)
    points = points[task.region.distance(points) >= min(inset, task.section.tie_offset) - SAME_POINT]
    points = points[:: len(points) // _MOST_POINTS + 1]
    corners = np.unique(corners, axis=0)
    lone = norm(corners[:, None] - points).min(axis=1, initial=np.inf) > inset / 2
    points = np.vstack([points, corners[lone]])
    return np.vstack([task.anchors, points[norm(points[:, None] - task.anchors).min(axis=1) > inset / 2]])


def _lines(anchored: Array, wanted: Array, pitch: float, apart: float) -> Array:
    lines = np.unique(anchored).tolist()
    for value in np.unique(wanted.round(3)).tolist():
        if min(abs(value - line) for line in lines) > apart:
            lines.append(value)
    ordered = np.sort(lines)
    parts = np.maximum(np.round(np.diff(ordered) / pitch), 1).astype(int)
    between = [np.linspace(ordered[k], ordered[k + 1], n + 1)[1:] for k, n in enumerate(parts)]
    return np.concatenate([ordered[:1], *between])


class GroundStructure:
    """Every straight member between the points that stays in the concrete."""

    def __init__(self, task: SearchTask, points: Array, margin: float) -> None:
        ends = np.column_stack(np.triu_indices(len(points), 1))
        ends = ends[norm(points[ends[:, 1]] - points[ends[:, 0]]) > 2 * SAME_POINT]
        line = points[ends]
        spans = line[:, 1] - line[:, 0]
        square = task.region.band(line[:, 0], line[:, 1])
        clear = square > 0
        ends, line, spans, square = ends[clear], line[clear], spans[clear], square[clear]
        self.task, self.points, self.ends, self.lengths = task, points, ends, norm(spans)
        self.directions = spans / self.lengths[:, None]
        slanted = task.region.band(line[:, 0], line[:, 1], self._skews())
        self.capacity = np.maximum(square, slanted) * task.strut / margin
        aligned = np.abs(spans).min(axis=1) < SAME_POINT
        self.may_pull = (aligned | task.inclined_ties) & (square >= 2 * task.section.cover + 16)
        self.may_pull &= aligned | (square >= 2 * task.section.tie_offset - SAME_POINT)

    def _skews(self) -> Array:
        """The slant of each strut's ends, if they lie along the nearest surface as they do under a bearing."""
        region = self.task.region
        nearest = norm(from_segment(self.points[:, None], region.starts, region.ends)).argmin(axis=1)
        surfaces = (region.ends - region.starts)[nearest][self.ends]
        along, across = dot(self.directions[:, None], surfaces), cross(self.directions[:, None], surfaces)
        return along / np.where(np.abs(across) > 0.27 * np.abs(along), across, np.inf)

    def solve(self, joint: float) -> Layout | None:
        """The best layout when each member is `joint` mm longer than it is, which favours few of them.

        Members are added as their reduced costs call for them, so that the programme stays small.
        """
        cost = (self.lengths + joint) / self.task.size
        start = (
            np.partition(self.lengths, kept := min(6 * len(self.points), len(cost) - 1))[kept]
            if len(cost)
            else 0
        )
        active = (self.lengths <= start) | (self.ends[:, 0] < len(self.task.anchors))
        totals = [np.inf] * 4
        for _ in range(30):
            forces, movements, uncarried, total = self._programme(active, cost[active])
            totals.append(total)
            stretch = np.einsum("md,mdk->mk", self.directions, np.diff(movements[self.ends], axis=1)[:, 0])
            gain = np.maximum(
                stretch.clip(min=0).sum(axis=1) * self.may_pull / cost - 1,
                (-stretch.min(axis=1) - STRUT_COST / self.task.cases * cost) / cost,
            )
            wanted = np.flatnonzero(~active & (gain > 2e-3))
            layout = Layout(self.points, self.ends[active], forces)
            # Degenerate duals go on calling for members long after these have ceased to save any steel.
            if not wanted.size or total > 0.998 * totals[-3 if uncarried < 1e-3 else -5]:
                break
            active[wanted[np.argsort(-gain[wanted], kind="stable")[: 4 * len(self.points)]]] = True
        return jointed(layout, len(self.task.anchors)) if uncarried < 1e-3 else None

    def _programme(self, active: Mask, cost: Array) -> tuple[Array, Array, float, float]:
        """Forces, the nodes' virtual movements [node, x or y, case], the load left uncarried, and the cost."""
        task, size, cases = self.task, len(self.points), self.task.cases
        pull, ties = equilibrium(self.ends[active], self.directions[active], size), self.may_pull[active]
        supports, slack = sparse.csc_array(task.padded(task.restraints, size)), sparse.eye_array(2 * size)
        one_case = sparse.hstack([pull[:, ties], -pull, -pull, supports, -supports, slack, -slack])
        members, pulled, width = len(cost), int(ties.sum()), one_case.shape[1]
        prices = np.concatenate(
            [
                cost[ties] * (cases == 1),
                STRUT_COST / cases * cost,
                _COST_OF_OVERLOAD * cost,
                np.zeros(2 * supports.shape[1]),
                np.full(4 * size, _COST_OF_UNCARRIED),
            ]
        )
        upper = np.full(width, np.inf)
        upper[pulled : pulled + members] = self.capacity[active]
        matrix: Any = sparse.block_diag([one_case] * cases)
        prices, upper = np.tile(prices, cases), np.tile(upper, cases)
        envelope: dict[str, Any] = {}
        if cases > 1:
            # A tie's steel serves every case: one more unknown for each, no less than any of its forces.
            picks = sparse.block_diag([sparse.eye_array(pulled, width)] * cases)
            areas = sparse.vstack([sparse.eye_array(pulled)] * cases)
            envelope = {"A_ub": sparse.hstack([picks, -areas]), "b_ub": np.zeros(pulled * cases)}
            matrix = sparse.hstack([matrix, sparse.csr_array((matrix.shape[0], pulled))])
            prices, upper = (
                np.concatenate([prices, cost[ties]]),
                np.concatenate([upper, np.full(pulled, np.inf)]),
            )
        loads = task.padded(task.loads, size).T.ravel()
        bounds: Any = np.column_stack([np.zeros(len(upper)), upper])
        found = linprog(prices, A_eq=matrix, b_eq=-loads, bounds=bounds, method="highs-ipm", **envelope)
        if found.x is None:
            raise InputError(Problem("loads", f"the search for a layout failed: {found.message}"))
        values = found.x[: width * cases].reshape(cases, width)
        forces = -values[:, pulled : pulled + 2 * members].reshape(cases, 2, members).sum(axis=1)
        forces[:, ties] += values[:, :pulled]
        movements = -found.eqlin.marginals.reshape(cases, size, 2).transpose(1, 2, 0)
        return forces.T, movements, float(values[:, -4 * size :].sum()), float(prices @ found.x)


def equilibrium(ends: Indices, directions: Array, nodes: int) -> sparse.csc_array:
    """The force on each node, x then y, from a unit tension in each member."""
    rows = (2 * ends[:, :, None] + (0, 1)).ravel()
    values = np.hstack([directions, -directions]).ravel()
    return sparse.csc_array(
        (values, (rows, np.repeat(np.arange(len(ends)), 4))), shape=(2 * nodes, len(ends))
    )
