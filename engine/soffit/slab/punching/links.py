"""Laying out vertical links on perimeters. EN 1992-1-1 6.4.5 and 9.4.3. Lengths in mm."""

import math

import numpy as np
import shapely

from soffit.eurocode import bars, punching
from soffit.governing import first_largest
from soffit.slab.punching.model import LinkPerimeter, Links, Perimeter, PunchingRules
from soffit.slab.punching.perimeters import Border, Surroundings, shortest
from soffit.types import Array

MAX_REACH = 12  # times d: further out, shear is no longer a local matter of the column
CLOSEST_LEGS = (100.0, 50.0)  # the least spacing along a perimeter: as preferred, then as can still be fixed
_LEAST_GROWTH = 0.2  # of a perimeter's length with its distance, when searching outwards
_STEP = 5.0  # distances are multiples of this


def outer_perimeter(around: Surroundings, needed: float, d: float) -> Perimeter | None:
    """The nearest perimeter beyond u1 that is `needed` long, or None if the slab holds none."""
    distance, growth, before = _STEP * math.ceil(2 * d / _STEP), 2 * np.pi, None
    while distance <= MAX_REACH * d:
        _, perimeter = shortest(around.candidates(distance))
        if perimeter.length >= needed:
            return perimeter
        # Perimeters grow ever more slowly as they meet edges, so the last rate steps over no answer.
        if before:
            growth = max((perimeter.length - before.length) / (distance - before.distance), _LEAST_GROWTH)
        before = perimeter
        distance += _STEP * math.ceil((needed - perimeter.length) / growth / _STEP)
    return None


def lay_out(
    around: Surroundings,
    borders: tuple[Border, ...],
    outer: Perimeter,
    u1: float,
    d: float,
    thickness: float,
    stresses: tuple[float, float],
    rules: PunchingRules,
) -> Links | None:
    """The lightest links for `stresses`, which are vEd and vRd,c on u1. None if no diameter fits."""
    first = _STEP * math.floor(punching.FIRST_LINKS[1] * d / _STEP)
    sr = _STEP * math.floor(punching.RADIAL_SPACING * d / _STEP)
    last = outer.distance - float(rules.parameters.punching_k_out) * d
    distances = first + sr * np.arange(max(math.ceil((last - first) / sr) + 1, 2))
    fywd_ef = punching.link_stress(d, rules.materials.fyd)
    needed = float(punching.required_links(*stresses, sr, fywd_ef, u1))
    inset = max(rules.cover_top, rules.cover_bottom) + max(rules.link_diameters)
    paths = [_path(around, borders, float(distance), d, inset) for distance in distances]
    if not all(path.lines for path in paths):
        return None
    height = thickness - rules.cover_top - rules.cover_bottom
    options = [
        Links(
            diameter, height, sr, tuple(_legs(path, diameter, needed, sr, d, rules) for path in paths), outer
        )
        for diameter in rules.link_diameters
    ]
    for closest in CLOSEST_LEGS:
        fitting = [links for links in options if min(row.spacing for row in links.perimeters) >= closest]
        if fitting:
            return min(fitting, key=lambda links: links.count * links.diameter**2)
    return None


def widest_spacing(distance: float, d: float) -> float:
    """Along a perimeter at this distance from the face. 9.4.3(1)."""
    return d * (
        punching.TANGENTIAL_SPACING_INSIDE if distance <= 2 * d else punching.TANGENTIAL_SPACING_OUTSIDE
    )


def _path(
    around: Surroundings, borders: tuple[Border, ...], distance: float, d: float, inset: float
) -> Perimeter:
    """Links follow u1's shape up to u1, and the shortest perimeter's beyond it."""
    if distance > 2 * d:
        borders, _ = shortest(around.candidates(distance))
    return around.perimeter(distance, borders, inset)


def _legs(
    path: Perimeter, diameter: float, needed: float, sr: float, d: float, rules: PunchingRules
) -> LinkPerimeter:
    leg = float(bars.area(diameter))
    by_least_area = leg / float(punching.minimum_leg(sr, 1.0, rules.fck, rules.fyk))
    widest = min(widest_spacing(path.distance, d), by_least_area)
    lines = [shapely.LineString(line) for line in path.lines]
    lengths = np.array([1000 * line.length for line in lines])
    counts = np.ceil(lengths / widest).astype(int)
    while counts.sum() * leg < needed:
        counts[first_largest(lengths / counts)] += 1
    if lines[0].is_closed:
        counts += -counts % 4  # the same on each side of the column
    points = np.vstack([_spread(line, count) for line, count in zip(lines, counts, strict=True)])
    return LinkPerimeter(path.distance, float((lengths / counts).max()), points)


def _spread(line: shapely.LineString, count: int) -> Array:
    """Evenly along a line, half a spacing from its ends; on a ring, symmetric about the axes."""
    start = 0.5 / count
    if line.is_closed:
        start = line.project(shapely.Point(line.bounds[2], line.centroid.y), normalized=True)
    along = (start + np.arange(count) / count) % 1
    return np.asarray(shapely.get_coordinates(shapely.line_interpolate_point(line, along, normalized=True)))
