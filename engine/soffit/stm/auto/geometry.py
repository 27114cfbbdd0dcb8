"""Moving a layout's nodes, by sequential linear programming, to less steel and to equilibrium.

On a grid a strut that falls between two points is split into several. Once the nodes can move, one will do.
"""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

from soffit.plane import cross, dot
from soffit.stm.auto.layout import Layout, is_inside, tidied, tie_axes
from soffit.stm.auto.task import STRUT_COST, SearchTask
from soffit.stm.region import from_segment, left_of, norm
from soffit.types import Array, Number

# The furthest that a node moves in each step, as a part of the outline's size.
_STEPS = (0.06, 0.04, 0.025, 0.012, 0.005, 0.0015, 0.0003)
# Costs are relative to a tie that carries the whole load across the whole outline.
_COST_OF_IMBALANCE, _COST_OF_NO_ROOM, _COST_OF_A_MOVE = 30.0, 30.0, 1e-4


@dataclass(frozen=True)
class Margins:
    """Factors on the room kept for struts and round nodes, raised when the full check asks for more."""

    strut: float = 1.02
    inset: float = 1.0


def optimised(layout: Layout, task: SearchTask, margins: Margins) -> Layout | None:
    """The layout at its best geometry, or None if it finds no equilibrium within the concrete."""
    for number, step in enumerate(_STEPS):
        moved, unbalanced = _step(layout, task, margins, step)
        still = np.abs(moved.points - layout.points).max() < 1e-5 * task.size
        layout = moved
        if norm(layout.spans).min() < 1 or unbalanced > 4 * sum(_STEPS[number + 1 :]) + 1e-4:
            return None
        if still:
            break
    neat = tidied(layout, len(task.anchors))
    if unbalanced > 1e-4 or not is_inside(neat, task):
        return None
    return neat if len(neat.ends) == len(layout.ends) else optimised(neat, task, margins)


def _step(layout: Layout, task: SearchTask, margins: Margins, step: float) -> tuple[Layout, float]:
    """Solve one linear programme for moves (both ways), tensions, compressions, areas, reactions and slacks."""
    nodes, (members, cases) = len(layout.points), layout.forces.shape
    lengths = norm(layout.spans) / task.size
    directions = layout.spans / norm(layout.spans)[:, None]
    incidence = np.zeros((members, nodes))
    incidence[np.arange(members)[:, None], layout.ends] = (-1, 1)
    stretch, sway = (
        (incidence[:, :, None] * way[:, None]).reshape(members, -1)
        for way in (directions, left_of(directions))
    )
    each_case = np.eye(cases)

    # A member that turns swings its force round with it.
    turning = np.vstack([-(sway.T * (force / lengths)) @ sway for force in layout.forces.T])
    pull, supports = np.kron(each_case, -stretch.T), np.kron(each_case, task.padded(task.restraints, nodes))
    loads = task.padded(task.loads, nodes).T.ravel()
    locks = _locks(layout, task, incidence)
    room, pressing, spare = _clearances(layout, task, margins, step, directions)
    balance, slack = np.eye(len(loads)), np.eye(len(spare))
    areas = np.tile(np.eye(members), (cases, 1))
    matrix = _blocks(
        [turning, -turning, pull, -pull, None, supports, balance, -balance, None],
        [locks, -locks, *[None] * 7],
        [room, -room, None, -pressing, *[None] * 4, slack],
        [None, None, -np.eye(members * cases), None, areas, *[None] * 4],
    )
    lower = np.concatenate([-loads, np.zeros(len(locks)), -spare, np.zeros(len(areas))])
    upper = np.where(np.arange(len(lower)) < len(loads) + len(locks), lower, np.inf)

    slope, (onward, backward) = layout.weights @ stretch, _reach(layout, task, step, lengths)
    columns: list[tuple[Array, Number, Number]] = [  # cost, least, most
        (slope + _COST_OF_A_MOVE, 0, onward),
        (-slope + _COST_OF_A_MOVE, 0, backward),
        (np.zeros(members * cases), 0, np.tile(np.where(layout.ties, np.inf, 0), cases)),
        (np.tile(STRUT_COST / cases * lengths, cases), 0, np.inf),
        (lengths, 0, np.inf),
        (np.zeros(supports.shape[1]), -np.inf, np.inf),
        (np.full(2 * len(loads), _COST_OF_IMBALANCE), 0, np.inf),
        (np.full(len(spare), _COST_OF_NO_ROOM), 0, np.inf),
    ]
    cost, least, most = map(
        np.concatenate, zip(*(np.broadcast_arrays(*column) for column in columns), strict=True)
    )
    found = milp(
        cost,
        constraints=LinearConstraint(matrix, lower, upper),
        bounds=Bounds(least, most),
        options={"presolve": False},
    )
    if found.x is None:
        return layout, np.inf
    out, back, pulled, pressed, _, _, unbalanced, cramped = np.split(
        found.x, np.cumsum([len(c[0]) for c in columns[:-1]])
    )
    points = layout.points + (out - back).reshape(-1, 2) * task.size
    forces = (pulled - pressed).reshape(cases, members).T
    lacking = float(cramped.sum()) * task.size / task.section.tie_offset
    return replace(layout, points=points, forces=forces, room_lacking=lacking), float(unbalanced.sum())


def _blocks(*rows: list[NDArray[np.floating] | None]) -> sparse.csc_array:
    """Join dense blocks into one matrix. At this size it is several times quicker than scipy's assembly."""
    heights = [next(len(block) for block in row if block is not None) for row in rows]
    widths = [
        next(block.shape[1] for block in column if block is not None) for column in zip(*rows, strict=True)
    ]
    tops, lefts = np.cumsum([0, *heights]), np.cumsum([0, *widths])
    whole = np.zeros((tops[-1], lefts[-1]))
    for i, row in enumerate(rows):
        for j, block in enumerate(row):
            if block is not None:
                whole[tops[i] : tops[i + 1], lefts[j] : lefts[j + 1]] = block
    return sparse.csc_array(whole)


def _reach(layout: Layout, task: SearchTask, step: float, lengths: Array) -> list[Array]:
    """How far each coordinate may move, each way: never so far as to turn a member over."""
    reach = np.full(len(layout.points), step)
    np.minimum.at(reach, layout.ends.ravel(), np.repeat(lengths / 3, 2))
    anchors = len(task.anchors)
    # A load stays near its bearing, since no member checks the concrete between them.
    sinking = np.maximum(2 * task.section.tie_offset, np.abs(task.loads).max(axis=(1, 2)) / (2 * task.strut))
    allowed, gone = np.abs(task.slides) * sinking[:, None], layout.points[:anchors] - task.anchors
    limits = [np.repeat(reach[:, None], 2, axis=1) for _ in range(2)]
    for limit, way in zip(limits, (1, -1), strict=True):
        limit[:anchors] = np.clip((allowed - way * gone) / task.size, 0, limit[:anchors])
    return [limit.ravel() for limit in limits]


def _locks(layout: Layout, task: SearchTask, incidence: Array) -> Array:
    """The moves that are forbidden, as they would tilt a tie or take an anchor off the line of its load."""
    axes, sliding = tie_axes(layout, task), np.flatnonzero(task.slides.any(axis=1))
    ties = incidence[axes >= 0][:, :, None] * np.eye(2)[axes[axes >= 0]][:, None]
    anchors = np.eye(len(layout.points))[sliding][:, :, None] * left_of(task.slides[sliding])[:, None]
    return np.concatenate([ties, anchors]).reshape(-1, layout.points.size)


def _clearances(
    layout: Layout, task: SearchTask, margins: Margins, step: float, directions: Array
) -> tuple[Array, Array, Array]:
    """Rows of room·moves − pressing·compressions + spare ≥ 0, for whatever is near a surface."""
    region, points, (members, cases) = task.region, layout.points, layout.forces.shape
    inset, near = task.section.tie_offset, 1.5 * step * task.size
    half_width = margins.strut / (2 * task.strut)
    largest = half_width * np.abs(layout.forces).max()
    rows: list[tuple[Array, Array, float]] = []

    def keep(gradient: Array, distance: float, least: float, per_force: list[Array]) -> None:
        if distance < least + near:
            rows.append((gradient, np.zeros((cases, members)), distance - least))
        for widths in per_force:
            for case in np.flatnonzero(distance < near - 2 * widths @ layout.forces.clip(max=0)).tolist():
                if widths @ layout.forces[:, case].clip(max=0) < 0:
                    rows.append((gradient, np.outer(np.arange(cases) == case, widths), distance))

    offsets = from_segment(points[:, None], region.starts, region.ends)
    movable = np.concatenate([task.slides.any(axis=1), np.ones(len(points) - len(task.anchors), dtype=bool)])
    for node, edge in np.argwhere(
        movable[:, None] & (norm(offsets) < near + max(2 * inset, 2 * largest))
    ).tolist():
        distance = max(float(norm(offsets[node, edge])), 1e-6)
        gradient = np.zeros(points.shape)
        gradient[node] = offsets[node, edge] / distance
        # Struts that push along the surface need depth at the node.
        along = cross(gradient[node], directions) * (
            (layout.ends[:, 0] == node) * 1 - (layout.ends[:, 1] == node)
        )
        along *= half_width * np.where(np.abs(along) > 0.96, 1.0, task.strut / task.node)
        keep(gradient, distance, inset * margins.inset, [along.clip(min=0), -along.clip(max=0)])

    spans, ties = layout.spans, layout.ties
    offsets = region.reentrant[:, None] - points[layout.ends[:, 0]]
    sides, stations = cross(directions, offsets), dot(spans, offsets) / dot(spans, spans)
    beside = (np.abs(stations - 0.5) < 0.5) & (np.abs(sides) < near + max(inset, 2 * largest))
    for corner, member in np.argwhere(beside).tolist():
        gradient, station = np.zeros(points.shape), stations[corner, member]
        away = -np.sign(sides[corner, member]) * left_of(directions[member])
        gradient[layout.ends[member]] = np.outer((1 - station, station), away)
        least = inset if ties[member] else task.section.cover
        keep(gradient, abs(sides[corner, member]), least, [half_width * (np.arange(members) == member)])

    room = np.array([row[0] for row in rows]).reshape(len(rows), points.size)
    pressing = np.array([row[1] for row in rows]).reshape(len(rows), members * cases)
    return room, pressing / task.size, np.array([row[2] for row in rows]) / task.size
