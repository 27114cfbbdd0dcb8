"""Distributed loads as statically equivalent loads on nodes."""

import math

import numpy as np

from soffit.errors import InputError, Problem, Problems
from soffit.stm.model import LineLoad, Load, Model, Node
from soffit.stm.validation import SAME_POINT, listed
from soffit.types import Array

_OFF_CENTRE = 0.001  # the resultant may move by this part of the line's length


def nodal_loads(model: Model) -> tuple[Load, ...]:
    loads = list(model.loads)
    with Problems() as problems:
        for row, line in enumerate(model.line_loads):
            try:
                loads += _lumped(line, model.nodes, row)
            except InputError as error:
                problems.found += error.problems
    return tuple(loads)


def carriers(line: LineLoad, nodes: tuple[Node, ...]) -> list[Node]:
    """The nodes that the load names, or else those that lie on it."""
    if line.nodes:
        return [node for node in nodes if node.id in line.nodes]
    length = math.dist(line.start, line.end)
    (x, y), (dx, dy) = line.start, np.subtract(line.end, line.start) / max(length, SAME_POINT)
    return [
        node
        for node in nodes
        if abs((node.x - x) * dy - (node.y - y) * dx) <= SAME_POINT
        and -SAME_POINT <= (node.x - x) * dx + (node.y - y) * dy <= length + SAME_POINT
    ]


def _lumped(line: LineLoad, nodes: tuple[Node, ...], row: int) -> list[Load]:
    def refusal(message: str, column: str = "nodes") -> InputError:
        return InputError(Problem("line_loads", message, row, column))

    length, intensity = math.dist(line.start, line.end), math.hypot(line.qx, line.qy)
    if not length >= SAME_POINT:
        raise refusal("the load starts and ends at the same point", "x2")
    if not 0 < intensity < math.inf:
        raise refusal("the load has no intensity", "qy")
    if unknown := [name for name in line.nodes if name not in {node.id for node in nodes}]:
        raise refusal(f"node {listed(unknown)} is not among the nodes")
    if not (taking := carriers(line, nodes)):
        raise refusal("no node lies on the load. Name the nodes that carry it")
    offsets = np.array([(node.x, node.y) for node in taking]) - line.start
    along = np.subtract(line.end, line.start) / length
    across = np.array([-line.qy, line.qx]) / intensity
    if abs(along @ across) > 1e-3:
        # Sliding a node along the load's direction onto the line keeps the moment.
        stations = offsets @ across / (along @ across) / length
    elif np.abs(offsets @ across).max() <= SAME_POINT:
        stations = offsets @ along / length
    else:
        raise refusal("a load along its own line can only be carried by nodes on that line")
    shares = _shares(stations)
    names = listed(node.id for node in taking)
    if len(taking) > 1 and np.diff(np.sort(stations)).min() * length < SAME_POINT:
        raise refusal(f"two of nodes {names} lie behind one another in the load's direction")
    if shares.min() < -1e-9 or abs(shares @ stations - 0.5) > _OFF_CENTRE:
        raise refusal(f"nodes {names} cannot carry the load without moving its resultant. Centre them on it")
    slope = math.degrees(math.atan2(along[1], along[0]))
    return [
        Load(node.id, line.qx * part / 1000, line.qy * part / 1000, part, line.case, slope)
        for node, part in zip(taking, (shares * length).tolist(), strict=True)
        if part > 1e-6
    ]


def _shares(stations: Array) -> Array:
    """Tributary parts of a line from 0 to 1, tilted linearly so that their resultant is at its middle."""
    order = np.argsort(stations)
    ordered = stations[order]
    shares = np.empty(len(stations))
    shares[order] = np.diff(np.clip([0, *(ordered[1:] + ordered[:-1]) / 2, 1], 0, 1))
    arms = stations - shares @ stations
    if (spread := shares @ arms**2) > 1e-12:
        shares *= 1 + (0.5 - shares @ stations) * arms / spread
    return shares
