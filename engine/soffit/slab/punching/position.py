"""Whether a column is an interior, edge or corner one, and its perimeters u0 and u1."""

import numpy as np
import shapely

from soffit.eurocode import punching
from soffit.slab.model import TOLERANCE, Column
from soffit.slab.punching.model import ColumnPosition
from soffit.slab.punching.perimeters import Border, Surroundings, shortest
from soffit.types import Array


def locate(
    around: Surroundings, column: Column, d: float, thickness: float
) -> tuple[ColumnPosition, tuple[Border, ...]]:
    """The column's position, and the edges that u1 runs out to. `thickness` is in m.

    The position is that of the shortest perimeter before openings are deducted. Within one thickness of the
    outline or of a large opening a column is never an interior one, even at a re-entrant corner.
    """
    candidates = around.candidates(2 * d)
    borders, u1 = shortest(candidates)
    edges, _ = shortest(candidates, with_lost=True)
    edges = max(borders, edges, key=len)
    if not edges:
        edges = tuple(side for side in around.borders if side.is_long and side.distance <= thickness)[:1]
    count = min(len(edges), 2)
    axes = _axes(edges)
    corners = shapely.get_coordinates(around.contact)
    c1, c2 = (1000 * float(np.ptp(corners @ axis)) for axis in axes)
    overhangs = tuple(
        1000 * border.overhang if abs(border.overhang) > TOLERANCE / 10 else 0.0 for border in borders
    )
    return ColumnPosition(
        count, c1, c2, overhangs, _face(around, column, count, c1, c2, d), u1, axes
    ), borders


def _axes(edges: tuple[Border, ...]) -> Array:
    """Unit vectors across and along the edge of an edge column, else x and y."""
    if len(edges) != 1:
        return np.eye(2)
    across = edges[0].normal
    return np.array([across, (-across[1], across[0])])


def _face(around: Surroundings, column: Column, edges: int, c1: float, c2: float, d: float) -> float:
    """u0 by 6.4.5(3), and no more than the face that has concrete beside it and no opening before it."""
    face = around.perimeter(0.0, ())
    if not edges:
        return face.length
    by_rule = float(punching.face(edges, column.shape == "round", c1, c2, d))
    return by_rule * min(face.length / by_rule, face.length / max(face.length + face.lost_length, 1e-9))
