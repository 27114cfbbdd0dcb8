"""The member forces and the reactions of a model, by equilibrium."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from soffit.errors import InputError, Problem, Problems
from soffit.fe.truss import NEGLIGIBLE, NOISE, UnbalancedError, WrongSignError, solve_truss
from soffit.governing import first_largest, noise_free
from soffit.stm import rules
from soffit.stm.loads import nodal_loads
from soffit.stm.model import Load, Model
from soffit.stm.validation import MAX_CASES, listed, validate_model
from soffit.types import Array, Indices, Mask

_SIGN = {"either": 0.0, "tie": 1.0, "strut": -1.0}


@dataclass(frozen=True)
class Truss:
    """A solved model. Arrays are in the order of the model's rows, with the load case first."""

    model: Model
    points: Array
    ends: Indices
    lengths: Array
    directions: Array
    loads: tuple[Load, ...]
    cases: tuple[str, ...]
    forces: Array  # [case, member]
    reactions: Array  # [case, support, x or y]
    total_load: Array  # [case]
    residual: Array  # [case]: what is left unbalanced, summed over the nodes
    redundants: int
    mechanisms: int  # beyond moving as a rigid body, if there are no supports

    @property
    def negligible(self) -> Array:
        """The largest force that counts as none, in each case. It is never 0, even if all load is on the supports."""
        return np.maximum(NEGLIGIBLE * self.total_load, NOISE)

    @cached_property
    def working(self) -> Array:
        """The forces, with the negligible ones at zero."""
        return np.where(np.abs(self.forces) > self.negligible[:, None], self.forces, 0.0)

    @cached_property
    def tension(self) -> Array:
        """Each member's largest tension in any case."""
        largest: Array = self.working.max(axis=0, initial=0.0)
        return largest

    def governing_case(self, members: Sequence[int], sign: int = 1) -> str:
        """The case with the largest tension in any of these members, or with `sign` −1 the largest compression."""
        case: int = first_largest((sign * self.working[:, list(members)]).max(axis=1))
        return self.cases[case]


def checked_loads(model: Model) -> tuple[Load, ...]:
    """The loads on the nodes, or `InputError` with every fault that can be found without solving."""
    with Problems() as problems:
        with problems.gathering():
            validate_model(model)
        problems.require(bool(model.members), "members", "the model has no members")
        has_load = any(load.fx or load.fy for load in model.loads) or bool(model.line_loads)
        problems.require(has_load, "loads", "the model has no load")
        cases = {load.case for load in model.loads} | {line.case for line in model.line_loads}
        problems.require(len(cases) <= MAX_CASES, "loads", f"expected at most {MAX_CASES} load cases")
        return nodal_loads(model) if model.nodes else ()


def solve(model: Model) -> Truss:
    loads = checked_loads(model)
    cases = tuple(dict.fromkeys(load.case for load in loads))
    index = {node.id: row for row, node in enumerate(model.nodes)}
    points = np.array([(node.x, node.y) for node in model.nodes], dtype=float)
    ends = np.array([(index[member.start], index[member.end]) for member in model.members])
    applied = load_array(loads, cases, index, len(points))
    axes, free = support_axes(model, index, len(points))
    stiffness, signs = np.array([(member.stiffness, _SIGN[member.acts_as]) for member in model.members]).T
    try:
        found = solve_truss(points, ends, applied, free, axes=axes, stiffness=stiffness, signs=signs)
    except WrongSignError as error:
        names = listed(f"{model.members[row].id} (a {model.members[row].acts_as})" for row in error.members)
        message = (
            f"load case {cases[error.case]} has no equilibrium unless one of these changes sign: {names}"
        )
        raise InputError(Problem("members", message, error.members[0], "acts_as")) from None
    except UnbalancedError as error:
        which = [f"load case {case}" for case in cases] if len(cases) > 1 else ["its load"]
        faults = (
            _unbalanced(model, which[case], left, points, applied[:, :, case])
            for case, left in error.left.items()
        )
        raise InputError(*faults) from None
    reactions = found.reactions[:, [index[support.node] for support in model.supports]]
    return Truss(
        *(model, points, ends, found.lengths, found.directions, loads, cases, found.forces, reactions),
        *(found.total_load, found.residual, found.redundants, found.mechanisms),
    )


def strain_energy(truss: Truss, fyd: float) -> float:
    """The energy of the ties at yield in J, with each under its largest force."""
    return float(np.sum(rules.strain_energy(truss.tension, truss.lengths, fyd)))


def load_array(loads: tuple[Load, ...], cases: tuple[str, ...], index: dict[str, int], size: int) -> Array:
    """The loads in kN, indexed by node, x or y, and case."""
    applied = np.zeros((size, 2, len(cases)))
    for load in loads:
        applied[index[load.node], :, cases.index(load.case)] += (load.fx, load.fy)
    return applied


def support_axes(model: Model, index: dict[str, int], size: int) -> tuple[Array, Mask]:
    """Each node's two axes as rows, and along which of them it is free."""
    axes, free = np.tile(np.eye(2), (size, 1, 1)), np.ones((size, 2), dtype=bool)
    for support in model.supports:
        turn = math.radians(support.angle or 0.0)
        axes[index[support.node]] = [[math.cos(turn), math.sin(turn)], [-math.sin(turn), math.cos(turn)]]
        free[index[support.node]] = ["x" not in support.fixed, "y" not in support.fixed]
    return axes, free


def _unbalanced(model: Model, which: str, left: Array, points: Array, applied: Array) -> Problem:
    worst = sorted(
        np.flatnonzero(left > 0.1 * left.max()).tolist(), key=lambda row: noise_free(-float(left[row]))
    )
    names = listed(f"{model.nodes[row].id} ({left[row]:.1f} kN)" for row in worst)
    advice = "Add a member or a support, or move a node"
    if not model.supports:
        fx, fy = applied.T
        moment = (points[:, 0] @ fy - points[:, 1] @ fx) / 1000
        advice = (
            "Without supports the loads must balance, and the members must suit them: "
            f"ΣFx = {fx.sum():z.1f} kN, ΣFy = {fy.sum():z.1f} kN, ΣM = {moment:z.1f} kNm about (0, 0)"
        )
    message = f"the model cannot carry {which}. Out of balance: node {names}. {advice}"
    return Problem("nodes", message, worst[0] if worst else None)
