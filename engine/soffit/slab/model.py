"""The shape of a slab and what holds it up. Lengths are in m, on plan, with x right and y up."""

import math
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal, TypeAlias

import numpy as np

from soffit.plane import Point as Point
from soffit.plane import Ring as Ring
from soffit.plane import rectangle as rectangle
from soffit.types import Array

if TYPE_CHECKING:
    from shapely import Polygon

Edge: TypeAlias = Literal["simple", "fixed", "free"]

EDGES: tuple[Edge, ...] = ("simple", "fixed", "free")
TOLERANCE = 1e-3  # m: points closer than this are one point
THICKNESS_RANGE = 0.01, 3.0  # m
COLUMN_SIZE_RANGE = 0.05, 5.0  # m
ELEMENT_RANGE = 0.005, 5.0  # m
SMOOTHING_RANGE = 0.0, 10.0  # m
MODULUS_RANGE = 1, 250  # GPa
NU_RANGE = 0, 0.49


def sides(ring: Ring) -> list[tuple[Point, Point]]:
    """Start and end of each side, beginning at the first corner."""
    return list(zip(ring, (*ring[1:], ring[0]), strict=True))


@dataclass(frozen=True)
class Wall:
    """A line support inside the slab, or along part of an edge of the slab or of a hole.

    `thickness` only places the wall's faces; the slab is held along the centre line.
    """

    start: Point
    end: Point
    support: Literal["simple", "fixed"] = "simple"
    thickness: float = 0.0

    @property
    def length(self) -> float:
        return math.dist(self.start, self.end)


@dataclass(frozen=True)
class Column:
    """A column centred at x, y. A round one has its diameter as both `size_x` and `size_y`.

    A storey height gives the column its bending stiffness, with the far end fixed; without one it is pinned.
    """

    name: str
    x: float
    y: float
    size_x: float
    size_y: float
    shape: Literal["rectangular", "round"] = "rectangular"
    height_below: float = 0.0
    height_above: float = 0.0

    def ring(self, facets: int = 32) -> Ring:
        """The column's outline; a circle becomes an inscribed polygon."""
        a, b = self.size_x / 2, self.size_y / 2
        if self.shape == "rectangular":
            return rectangle(self.x - a, self.y - b, self.x + a, self.y + b)
        angles = np.linspace(0, 2 * np.pi, facets, endpoint=False)
        return tuple((float(self.x + a * np.cos(t)), float(self.y + a * np.sin(t))) for t in angles)


@dataclass(frozen=True)
class Slab:
    """A slab of one thickness. `edges` has one entry per side of `outline`; the sides of holes are free."""

    outline: Ring
    edges: tuple[Edge, ...]
    thickness: float
    holes: tuple[Ring, ...] = ()
    walls: tuple[Wall, ...] = ()
    columns: tuple[Column, ...] = ()

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        """Least x, least y, greatest x, greatest y."""
        x, y = zip(*self.outline, strict=True)
        return min(x), min(y), max(x), max(y)

    def polygon(self) -> "Polygon":
        """The concrete on plan, as a shapely polygon."""
        import shapely

        return shapely.Polygon(self.outline, self.holes)

    def line_supports(self) -> tuple[Wall, ...]:
        """Supported sides of the outline, then the walls."""
        held = zip(sides(self.outline), self.edges, strict=True)
        return (*(Wall(start, end, edge) for (start, end), edge in held if edge != "free"), *self.walls)

    def free_edges(self) -> Array:
        """Every stretch of the outline and the holes with no line support under it: (count, 2 ends, x y)."""
        import shapely

        lines = [
            shapely.LineString([wall.start, wall.end]).buffer(
                wall.thickness / 2 + TOLERANCE, cap_style="flat"
            )
            for wall in self.line_supports()
        ]
        held = shapely.union_all(lines) if lines else shapely.Polygon()
        stretches = [
            part.coords
            for ring in (self.outline, *self.holes)
            for side in sides(ring)
            for part in shapely.get_parts(shapely.LineString(side).difference(held))
            if part.length > 5 * TOLERANCE
        ]
        return np.array([(coords[0], coords[-1]) for coords in stretches], dtype=float).reshape(-1, 2, 2)
