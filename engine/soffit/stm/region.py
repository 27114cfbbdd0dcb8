"""The concrete as a set of edges, and how much room it leaves round points and members."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from soffit.errors import InputError, Problem, Problems
from soffit.plane import Ring, cross, dot
from soffit.stm.model import Model
from soffit.stm.validation import MAX_CORNERS, SMALLEST_MODEL
from soffit.types import Array, Mask

ROUNDING = 1e-6  # mm: lengths that differ by less than this are equal
_TOUCH = 0.5  # mm: a band may end on a surface


def left_of(vectors: Array) -> Array:
    return vectors[..., ::-1] * (-1.0, 1.0)


def norm(vectors: Array) -> Array:
    lengths: Array = np.hypot(vectors[..., 0], vectors[..., 1])
    return lengths


def from_segment(points: Array, starts: Array, ends: Array) -> Array:
    """The vectors to points from the nearest point of segments; the arguments broadcast."""
    spans = ends - starts
    along = np.clip(dot(points - starts, spans) / np.maximum(dot(spans, spans), 1e-12), 0, 1)
    offsets: Array = points - starts - along[..., None] * spans
    return offsets


@dataclass(frozen=True, eq=False)
class Region:
    """Edges run with the concrete on their left. `reentrant` holds the corners that point into it.

    `outer_reentrant` holds those of them that are on the outline.
    """

    starts: Array
    ends: Array
    reentrant: Array
    outer_reentrant: Array

    def distance(self, points: Array) -> Array:
        """The distance to the nearest surface. It is negative outside the concrete."""
        nearest = norm(from_segment(points[:, None], self.starts, self.ends)).min(axis=1)
        signed: Array = np.where(self.contains(points), nearest, -nearest)
        return signed

    def contains(self, points: Array) -> Mask:
        below_start, below_end = points[:, 1:] < self.starts[:, 1], points[:, 1:] < self.ends[:, 1]
        on_left = cross(self.ends - self.starts, points[:, None] - self.starts) > 0
        inside: Mask = ((below_start != below_end) & (on_left == below_end)).sum(axis=1) % 2 == 1
        return inside

    def ray(self, point: Array, direction: Array) -> tuple[float, Array]:
        """How far the concrete runs from a point in a unit direction, and the surface's tangent there."""
        return _ray(self, *point.tolist(), *direction.tolist())

    def room(self, point: Array, direction: Array) -> float:
        """The longest line in the concrete that is centred on a point."""
        return 2 * min(self.ray(point, direction)[0], self.ray(point, -direction)[0])

    def fit(self, point: Array, corners: Array) -> float:
        """The factor, at most 1, that shrinks a convex polygon about a point of it until it is in the concrete.

        `corners` run anticlockwise and are measured from the point.
        """
        sizes = norm(corners)
        if norm(from_segment(point, self.starts, self.ends)).min() >= sizes.max():
            return 1.0
        factors = [
            reach / size
            for corner, size in zip(corners, sizes.tolist(), strict=True)
            if size > _TOUCH and (reach := self.ray(point, corner / size)[0]) < size - _TOUCH
        ]
        sides = np.roll(corners, -1, axis=0) - corners
        real = norm(sides) > _TOUCH
        normals = -left_of(sides[real]) / norm(sides[real])[:, None]
        heights, reaches = dot(normals, corners[real]), (self.reentrant - point) @ normals.T
        within = reaches[(reaches < heights - _TOUCH).all(axis=1)]
        factors += (within / np.maximum(heights, _TOUCH)).max(axis=1, initial=0.0).tolist()
        return float(min([1.0, *factors]))

    def band(self, starts: Array, ends: Array, skews: Array | None = None) -> Array:
        """The widest band on each axis that stays in the concrete.

        `skews[:, end]` is how far an end of the band advances along the axis per unit to its left.
        """
        lengths = norm(ends - starts)[:, None]
        axes = ((ends - starts) / lengths)[:, None]
        skews = np.zeros((len(starts), 2)) if skews is None else skews
        corners = [corner - starts[:, None] for corner in (self.starts, self.ends)]
        (x0, y0), (x1, y1) = ((dot(axes, corner), cross(axes, corner)) for corner in corners)
        low, high = np.zeros(x0.shape), np.ones(x0.shape)
        for first, last in (
            (x0 - skews[:, :1] * y0 - _TOUCH, x1 - skews[:, :1] * y1 - _TOUCH),
            (lengths + skews[:, 1:] * y0 - x0 - _TOUCH, lengths + skews[:, 1:] * y1 - x1 - _TOUCH),
        ):
            # Keep the part of each edge that lies on the band's side of this end.
            meets = first / np.where(first == last, 1.0, first - last)
            low = np.where(first < 0, np.where(last < 0, 2.0, np.maximum(low, meets)), low)
            high = np.where((last < 0) & (first >= 0), np.minimum(high, meets), high)
        near, far = y0 + low * (y1 - y0), y0 + high * (y1 - y0)
        side = np.where(near * far <= 0, 0.0, np.minimum(np.abs(near), np.abs(far)))
        half = np.where(low <= high, side, np.inf).min(axis=1)
        return np.where(self.contains((starts + ends) / 2), np.minimum(2 * half, 1e6), 0.0)


@lru_cache(maxsize=1024)
def _ray(region: Region, x: float, y: float, dx: float, dy: float) -> tuple[float, Array]:
    """Sizing asks for the same rays many times, so they are kept."""
    direction, spans, offsets = np.array([dx, dy]), region.ends - region.starts, region.starts - (x, y)
    turn, lengths = cross(direction, spans), norm(spans)
    leaves = turn > 1e-9 * lengths
    turn = np.where(leaves, turn, 1.0)
    reach, along = cross(offsets, spans) / turn, cross(offsets, direction) / turn
    reach = np.where(leaves & (reach > -_TOUCH) & (np.abs(along - 0.5) <= 0.5 + 1e-9), reach, np.inf)
    edge = int((reach <= reach.min() + ROUNDING).argmax())
    return max(float(reach[edge]), 0.0) if reach[edge] < np.inf else 0.0, spans[edge] / lengths[edge]


def region_of(model: Model) -> Region | None:
    """The model's concrete, if it has an outline."""
    if not model.outline:
        if model.openings:
            raise InputError(Problem("outline", "openings need an outline round them"))
        return None
    rings = [
        tuple(tuple(p) if np.iterable(p) else p for p in ring) for ring in (model.outline, *model.openings)
    ]
    return _region(rings[0], tuple(rings[1:]))


@lru_cache(maxsize=4)
def _region(outline: Ring, openings: tuple[Ring, ...]) -> Region:
    """Sizing checks many models in the same concrete, so the region is kept."""
    _validate(outline, openings)
    rings = [_turning(outline, 1), *(_turning(ring, -1) for ring in openings)]
    starts = np.vstack(rings)
    after, before = (np.vstack([np.roll(ring, step, axis=0) for ring in rings]) for step in (-1, 1))
    inward = cross(starts - before, after - starts) < -1e-6
    return Region(starts, after, starts[inward], rings[0][inward[: len(rings[0])]])


def _turning(ring: Ring, sense: int) -> Array:
    corners = np.array(ring, dtype=float)
    corners = corners[norm(corners - np.roll(corners, 1, axis=0)) > 1e-6]
    area = cross(corners - corners[0], np.roll(corners, -1, axis=0) - corners[0]).sum()
    return corners if area * sense > 0 else corners[::-1]


def _validate(outline: Ring, openings: tuple[Ring, ...]) -> None:
    from shapely import Polygon

    if len(outline) + sum(map(len, openings)) > MAX_CORNERS:
        raise InputError(Problem("outline", f"expected at most {MAX_CORNERS} corners, openings included"))
    with Problems() as problems:
        concrete = None
        if fault := _ring_fault(outline, SMALLEST_MODEL):
            problems.add("outline", f"the outline {fault}")
        else:
            concrete = Polygon(outline)
        holes: dict[int, Polygon] = {}
        for number, ring in enumerate(openings, 1):
            if fault := _ring_fault(ring, 10):
                problems.add("openings", f"opening {number} {fault}")
                continue
            hole = Polygon(ring)
            if concrete and not concrete.contains_properly(hole):
                problems.add("openings", f"opening {number} is not inside the outline. Draw a notch in that")
            for other in (other for other, earlier in holes.items() if earlier.intersects(hole)):
                problems.add("openings", f"openings {other} and {number} touch: draw them as one")
            holes[number] = hole


def _ring_fault(ring: Ring, smallest: float) -> str:
    from shapely import Polygon

    if len(set(ring)) < 3 or not np.isfinite(ring).all():
        return "needs at least three corners"
    if not Polygon(ring).is_valid:
        return "crosses itself or has no area. List its corners in order"
    size = np.ptp(ring, axis=0).max()
    return f"is {size:g} mm across. The unit is mm, not m" if size < smallest else ""
