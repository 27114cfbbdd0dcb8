"""The free edges that need bars along them, and the columns that need bars through them."""

import math
from dataclasses import dataclass

import numpy as np
import shapely

from soffit.slab.model import Column, Ring, Slab, sides
from soffit.slab.reinforcement.rules import Rules
from soffit.types import Array, Mask

SMALL_HOLE = 2.0  # A hole is small if neither of its sides is longer than this many slab thicknesses.
LEAST_COUNT, LEAST_DIAMETER = 2, 12.0  # Each face of a free edge has at least two Ø12.
WIDEST_BAND = 4.0  # The bars of an edge lie within this many slab thicknesses.


@dataclass(frozen=True, eq=False)
class FreeEdge:
    """A straight edge with the concrete on its left. `hole_size` is a small hole's size in m, or else 0."""

    name: str
    start: Array
    end: Array
    hole_size: float = 0.0

    def zone_name(self, *, top: bool) -> str:
        """The name of this edge's bars on one face."""
        return f"{self.name} {'top' if top else 'bottom'}"

    @property
    def length(self) -> float:
        return math.dist(self.start, self.end)

    @property
    def along(self) -> Array:
        return (self.end - self.start) / self.length

    @property
    def inward(self) -> Array:
        return np.array([-self.along[1], self.along[0]])


def is_small(hole: Ring, thickness: float) -> bool:
    return bool(np.ptp(hole, axis=0).max() <= SMALL_HOLE * thickness + 1e-9)


def large_free_edges(slab: Slab) -> Array:
    """The free edges, except those of small holes, indexed by edge, end and axis."""
    stretches = slab.free_edges()
    small = [shapely.Polygon(hole) for hole in slab.holes if is_small(hole, slab.thickness)]
    return stretches[~_touching(stretches, shapely.union_all(small))]


def _touching(stretches: Array, shape: shapely.Geometry) -> Mask:
    return np.asarray(shapely.dwithin(shapely.points(stretches.mean(axis=1)), shape, 1e-6))


def free_edges(slab: Slab) -> tuple[FreeEdge, ...]:
    """The edges that need bars. A small hole counts as a rectangle, and a large round hole as an octagon."""
    concrete, stretches = slab.polygon(), slab.free_edges()
    found: list[tuple[Array, Array, float]] = []
    for hole in slab.holes:
        shape = shapely.Polygon(hole)
        own = _touching(stretches, shape)
        small = is_small(hole, slab.thickness)
        if own.any() and (small or (len(hole) > 8 and shape.convex_hull.area < 1.001 * shape.area)):
            size = float(np.ptp(hole, axis=0).max()) if small else 0.0
            found += [(np.array(b), np.array(a), size) for a, b in sides(_frame(hole, 4 if small else 8))]
            stretches = stretches[~own]
    for start, end in stretches:
        left = (start + end) / 2 + 1e-3 * FreeEdge("", start, end).inward
        found.append((start, end, 0.0) if shapely.contains_xy(concrete, *left) else (end, start, 0.0))
    # Sorting gives the edges the same names whichever way round the outline was given.
    found.sort(key=lambda edge: (edge[2] > 0, *np.round(edge[0] + edge[1], 6)[::-1]))
    edges = [FreeEdge("", *edge) for edge in found if np.linalg.norm(edge[1] - edge[0]) > 5e-3]
    return tuple(FreeEdge(f"EB{n}", e.start, e.end, e.hole_size) for n, e in enumerate(edges, 1))


def _frame(hole: Ring, count: int) -> Ring:
    """The polygon of `count` equal angles that just encloses a hole, anticlockwise."""
    angles = 2 * np.pi * np.arange(count) / count
    normals = np.column_stack([np.cos(angles), np.sin(angles)])
    reach = (np.array(hole) @ normals.T).max(axis=0)
    pairs = [[n, (n + 1) % count] for n in range(count)]
    # Without the solver's last digits, the sides have the same lengths on every computer.
    corners = np.round([np.linalg.solve(normals[pair], reach[pair]) for pair in pairs], 9)
    return tuple((x, y) for x, y in corners.tolist())


def strip_width(slab: Slab, rules: Rules) -> float:
    """The width in m of the strip of slab that the bars along a free edge reinforce.

    An edge may cut off the nearest bar of a zone. The strip spans the width that this leaves bare, and at least h.
    """
    cover = max(rules.cover_bottom, rules.cover_top)
    return max(slab.thickness, (0.75 * max(rules.spacings(slab.thickness)) + cover) / 1000)


def interior_columns(slab: Slab) -> list[Column]:
    """The columns that are more than a slab thickness from the outline and from every hole."""
    concrete = slab.polygon()
    return [
        column
        for column in slab.columns
        if concrete.covers(shapely.Polygon(column.ring()).buffer(slab.thickness))
    ]
