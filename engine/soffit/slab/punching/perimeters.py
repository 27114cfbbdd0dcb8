"""Control perimeters round a column in a slab of any shape. EN 1992-1-1 6.4.2.

The loaded area is swept straight out over none, one or several of the nearby edges and then offset. The
shortest result counts, which gives figures 6.13 and 6.15 where they apply and extends them elsewhere.
"""

from dataclasses import dataclass
from itertools import combinations
from typing import Any, TypeAlias

import numpy as np
import shapely

from soffit.errors import InputError, Problem
from soffit.slab.model import TOLERANCE, Column, Ring, Slab, sides
from soffit.slab.punching.model import Perimeter
from soffit.types import Array

Shape: TypeAlias = Any  # a shapely geometry

OPENING_REACH = 6  # times d, 6.4.2(3)
_FACETS = 32  # per quarter circle: an arc comes out 0.01 % short
_HAIR = 1e-6  # m: the offset that stands for the column's face
_MAX_EDGES = 4
_SAME_LENGTH = 0.1  # mm
_SAME_WAY = np.cos(np.radians(30))


@dataclass(frozen=True, eq=False)
class Border:
    """A side of the slab or of a hole: its outward unit normal, and its distance in m from the column.

    `is_long` is false for a hole that is no more than two thicknesses across.
    """

    normal: Array
    overhang: float
    distance: float
    of_hole: bool
    is_long: bool


Candidate: TypeAlias = tuple[tuple[Border, ...], Perimeter]


class Surroundings:
    """The edges and openings round one column. `d` and distances are in mm."""

    def __init__(self, slab: Slab, column: Column, d: float) -> None:
        self.concrete = slab.polygon()
        self.footprint = shapely.Polygon(column.ring(4 * _FACETS))
        self.contact = self.footprint.intersection(self.concrete)
        if self.contact.area < TOLERANCE**2:
            raise InputError(Problem("columns", f"column {column.name} is not under the slab"))
        self.centre: Array = np.array(self.contact.centroid.coords[0])
        self.borders = _borders(slab, self.contact, self.footprint)
        # A pipe inside the column hides none of the perimeter.
        holes = [hole for hole in map(shapely.Polygon, slab.holes) if not self.footprint.contains(hole)]
        near = [hole for hole in holes if hole.distance(self.contact) <= OPENING_REACH * d / 1000]
        reach = 2 * float(np.hypot(*np.ptp(slab.outline, axis=0)))
        shadows = [_shadow(self.centre, hole, reach) for hole in near]
        self.shadow = shapely.union_all([*shadows, *_behind_notches(self.centre, slab.outline, reach)])

    def candidates(self, distance: float) -> list[Candidate]:
        """The perimeter for each set of edges that it might run out to, fewest edges first."""
        # Running out to an edge saves at most half of the closed perimeter, and costs twice the way there.
        near = _distinct(self.borders, (self.footprint.length + 2 * np.pi * distance / 1000) / 2)
        sets = (chosen for count in range(len(near) + 1) for chosen in combinations(near, count))
        areas = ((chosen, self._enclosed(distance, chosen)) for chosen in sets)
        return [
            (chosen, self._measure(area, distance, chosen))
            for chosen, area in areas
            # Most of the load must come from outside: a line that takes in the whole slab has no length at all.
            if all(1000 * border.distance <= distance for border in chosen)
            or area.intersection(self.concrete).area < self.concrete.area / 2
        ]

    def perimeter(self, distance: float, borders: tuple[Border, ...], inset: float = 0.0) -> Perimeter:
        """`inset` stops the lines short of the concrete's edges, for placing links."""
        return self._measure(self._enclosed(distance, borders), distance, borders, inset)

    def _enclosed(self, distance: float, borders: tuple[Border, ...]) -> Shape:
        offset = max(distance / 1000, _HAIR)
        corners = shapely.get_coordinates(self.contact)
        for border in borders:
            way_out = max(border.overhang, 0.0) + float(np.ptp(corners @ border.normal)) + offset
            corners = np.vstack([corners, corners + way_out * border.normal])
        return shapely.linestrings(corners).convex_hull.buffer(offset, quad_segs=_FACETS)

    def _measure(
        self, area: Shape, distance: float, borders: tuple[Border, ...], inset: float = 0.0
    ) -> Perimeter:
        line = area.exterior.intersection(self.concrete.buffer(-inset / 1000) if inset else self.concrete)
        for part in shapely.get_parts(area.intersection(self.concrete)):
            if not part.intersects(self.contact):  # beyond a slot, and not joined to the column
                line = line.difference(part.buffer(TOLERANCE / 10))
        kept, lost = line, shapely.LineString()
        if not self.shadow.is_empty:
            kept, lost = line.difference(self.shadow), line.intersection(self.shadow)
        return Perimeter(
            distance, len(borders), 1000 * kept.length, 1000 * lost.length, _lines(kept), _lines(lost)
        )


def shortest(candidates: list[Candidate], *, with_lost: bool = False) -> Candidate:
    """The shortest perimeter. Of equal ones, as beside a flush edge, that with the most edges counts."""
    lengths = np.array([(line.length, line.length + line.lost_length) for _, line in candidates])
    tied = np.arange(len(candidates))
    for measure in lengths.T[int(with_lost) :]:
        tied = tied[measure[tied] <= measure[tied].min() + _SAME_LENGTH]
    return candidates[int(tied[-1])]


def _lines(shape: Shape) -> tuple[Array, ...]:
    if not shape.length:
        return ()
    parts = [part for part in shapely.get_parts(shape) if part.length > 0]
    merged = shapely.line_merge(shapely.MultiLineString(parts))
    return tuple(np.array(part.coords) for part in shapely.get_parts(merged) if part.length > TOLERANCE)


def _borders(slab: Slab, contact: Shape, footprint: Shape) -> list[Border]:
    """The sides that face the column, nearest first."""
    found = []
    corners, centre = shapely.get_coordinates(footprint), np.array(contact.centroid.coords[0])
    for index, ring in enumerate((slab.outline, *slab.holes)):
        for start, end in np.array(sides(_with_concrete_on_left(ring, is_hole=index > 0))):
            along = end - start
            if not along.any():
                continue
            normal = np.array([along[1], -along[0]]) / np.hypot(*along)
            # A hole that is narrower than the column cannot cut the perimeter short.
            span = float(np.ptp(np.array(ring) @ along) / np.hypot(*along)) if index else np.inf
            if span > np.ptp(corners @ along) / np.hypot(*along) and (start - centre) @ normal > -TOLERANCE:
                overhang = float(start @ normal - (corners @ normal).max())
                distance = contact.distance(shapely.LineString([start, end]))
                found.append(
                    Border(normal, overhang, distance, index > 0, span > 2 * slab.thickness + TOLERANCE)
                )
    return sorted(found, key=lambda border: (round(border.distance, 6), -border.overhang))


def _with_concrete_on_left(ring: Ring, is_hole: bool) -> Ring:
    return ring if shapely.LinearRing(ring).is_ccw != is_hole else ring[::-1]


def _distinct(borders: list[Border], reach: float) -> list[Border]:
    """The nearest side in each direction, so that a curve drawn as many sides is one edge."""
    kept: list[Border] = []
    for border in borders:
        alike = (other for other in kept if other.of_hole == border.of_hole)
        if border.distance <= reach and all(border.normal @ other.normal < _SAME_WAY for other in alike):
            kept.append(border)
    outer = [border for border in kept if not border.of_hole][:_MAX_EDGES]
    return outer + [border for border in kept if border.of_hole][:2]


def _shadow(centre: Array, hole: Shape, reach: float) -> Shape:
    """The sector between the tangents to an opening. Figure 6.14.

    An opening that points at the column, l1 > l2, is taken as √(l1·l2) wide at its near end.
    """
    corners = shapely.get_coordinates(hole.exterior) - centre
    angles = np.unwrap(np.arctan2(corners[:, 1], corners[:, 0]))
    low, high = angles.min(), angles.max()
    middle = (low + high) / 2
    radial = corners @ [np.cos(middle), np.sin(middle)]
    l1, l2 = np.ptp(radial), np.ptp(corners @ [-np.sin(middle), np.cos(middle)])
    if l1 > l2:
        half = np.arctan2(np.sqrt(l1 * l2) / 2, max(radial.min(), 0.0))
        low, high = min(low, middle - half), max(high, middle + half)
    fan = np.linspace(low, min(high, low + 2 * np.pi - 1e-6), 17)
    return shapely.Polygon([centre, *(centre + reach * np.column_stack([np.cos(fan), np.sin(fan)]))])


def _behind_notches(centre: Array, outline: Ring, reach: float) -> list[Shape]:
    """The concrete that a notch or an inward corner hides from the column, as an opening would."""
    slab, hidden = shapely.Polygon(outline), []
    if slab.convex_hull.area - slab.area < TOLERANCE**2:
        return []
    for start, end in np.array(sides(_with_concrete_on_left(outline, is_hole=False))) - centre:
        if start[0] * end[1] - start[1] * end[0] > TOLERANCE**2:
            first, last = start / np.hypot(*start), end / np.hypot(*end)
            middle = (first + last) / np.hypot(*(first + last))
            behind = shapely.Polygon(
                centre + np.array([start, end, reach * last, reach * middle, reach * first])
            )
            if behind.intersection(slab).area > TOLERANCE**2:
                hidden.append(behind)
    return hidden
