"""Averaging of the peaks that plate theory gives at columns, wall ends and inward corners.

Round each peak, the design moments on every section across the bars are replaced by their mean, weighted by
area. The integral over the section, which is what the bars must carry, does not change.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely
from scipy import sparse
from scipy.spatial import KDTree

from soffit.plane import cross, dot
from soffit.slab.field import MomentField, Smoothing
from soffit.slab.model import TOLERANCE, Point, Ring, Slab
from soffit.slab.sampling import triangles, tributary_areas
from soffit.types import Array, Indices

THICKNESSES = 3.0  # The default width of a zone is this many slab thicknesses.


def singular_points(slab: Slab) -> list[Point]:
    """Ends of walls, inward corners, and blunt corners where the slab is held or its support changes."""
    points = [end for wall in slab.walls for end in (wall.start, wall.end)]
    for at, turn in enumerate(_turns(slab.outline)):
        before, after = slab.edges[at - 1], slab.edges[at]
        blunt = turn < 80 and (before != after or (after != "free" and turn > 25))
        if turn < -25 or blunt:
            points.append(slab.outline[at])
    for hole in slab.holes:
        points += [corner for corner, turn in zip(hole, _turns(hole), strict=True) if turn > 25]
    return sorted(set(points))


def peak_zones(slab: Slab, width: float | None = None, point_loads: tuple[Point, ...] = ()) -> Array:
    """The centre x, y and the half-size x, y of each zone. A zone is `width` square, plus the size of any column."""
    half = (THICKNESSES * slab.thickness if width is None else width) / 2
    zones = [(c.x, c.y, half + c.size_x / 2, half + c.size_y / 2) for c in slab.columns]
    for x, y in (*singular_points(slab), *point_loads):
        # A peak well inside another's zone shares it.
        if not any(abs(x - u) <= a - half / 2 and abs(y - v) <= b - half / 2 for u, v, a, b in zones):
            zones.append((x, y, half, half))
    return np.array(zones if half > 0 else [], dtype=float).reshape(-1, 4)


def smooth_peaks(
    field: MomentField, slab: Slab, width: float | None = None, point_loads: tuple[Point, ...] = ()
) -> MomentField:
    """The field with its design moments averaged over `peak_zones`. A width of 0 leaves the peaks."""
    zones = peak_zones(slab, width, point_loads)
    if not len(zones):
        return replace(field, smoothing=None)
    areas = tributary_areas(field, slab)
    found, matrices = triangles(field, slab), []
    for along, across in ((0, 1), (1, 0)):
        owner, share = _membership(field.points, _reach(field.points[:, across], found), zones, across)
        members = (np.flatnonzero((owner == number) & (areas > 0)) for number in range(len(zones)))
        sections = [part for inside in members for part in _sections(field.points[:, along], areas, inside)]
        matrices.append(_averages(sections, areas, share))
    return replace(field, smoothing=Smoothing(*matrices))


def _turns(ring: Ring) -> Array:
    """Degrees turned at each corner, positive where it is convex."""
    corners = np.array(ring)
    into, out = corners - np.roll(corners, 1, axis=0), np.roll(corners, -1, axis=0) - corners
    turns = np.degrees(np.arctan2(cross(into, out), dot(into, out))).round(9)
    return np.asarray(turns if shapely.LinearRing(ring).is_ccw else -turns)


def _reach(coordinates: Array, found: Indices) -> Array:
    """The start and the end of the length that each point stands for, which reaches halfway to its neighbours."""
    low, high, corners = coordinates.copy(), coordinates.copy(), coordinates[found]
    np.minimum.at(low, found.ravel(), corners.min(axis=1).repeat(3))
    np.maximum.at(high, found.ravel(), corners.max(axis=1).repeat(3))
    return (np.array([low, high]) + coordinates) / 2


def _membership(points: Array, reach: Array, zones: Array, across: int) -> tuple[Indices, Array]:
    """Each point's zone, or -1, and the share of the point's width that lies within that zone.

    With these shares, a zone's width does not depend on the mesh. Where zones overlap, the nearest peak has the point.
    """
    owner, shares, nearest = np.full(len(points), -1), np.zeros(len(points)), np.full(len(points), np.inf)
    tree = KDTree(points)
    for number, (centre, half) in enumerate(zones.reshape(-1, 2, 2)):
        near = np.array(tree.query_ball_point(centre, 2 * half.max(), p=np.inf), dtype=np.intp)
        offsets, (low, high) = np.abs(points[near] - centre), reach[:, near] - centre[across]
        share = (np.minimum(high, half[across]) - np.maximum(low, -half[across])) / np.maximum(
            high - low, 1e-9
        )
        distance = np.hypot(*offsets.T)
        taken = (share > 1e-6) & (offsets[:, 1 - across] <= half[1 - across] + TOLERANCE)
        taken &= distance < nearest[near] - 1e-9
        owner[near[taken]], shares[near[taken]], nearest[near[taken]] = number, share[taken], distance[taken]
    return owner, shares


def _sections(along: Array, areas: Array, inside: Indices) -> Iterator[Indices]:
    """A zone's points, section by section. A section is a line of a regular mesh, or else a strip one spacing wide."""
    if not len(inside):
        return
    inside = inside[np.argsort(along[inside], kind="stable")]
    starts = np.diff(along[inside]) > TOLERANCE
    if 2 * (starts.sum() + 1) > len(inside):
        spacings = (along[inside] - along[inside[0]]) / np.sqrt(np.median(areas[inside]))
        strips = np.round(spacings.round(6))  # A point on the border of two strips must not follow noise.
        starts = np.diff(strips) > 0
    yield from np.split(inside, np.flatnonzero(starts) + 1)


def _averages(sections: list[Indices], areas: Array, shares: Array) -> sparse.csr_array:
    """The matrix that averages. The share of a point within a zone takes its section's mean, and the rest is kept."""
    points = np.concatenate([np.empty(0, np.intp), *sections])
    section = np.repeat(np.arange(len(sections)), [len(part) for part in sections])
    weights, shape = (areas * shares)[points], (len(sections), len(areas))
    mean = sparse.csr_array(
        (weights / np.bincount(section, weights)[section], (section, points)), shape=shape
    )
    taken = sparse.csr_array((shares[points], (points, section)), shape=shape[::-1])
    return sparse.csr_array(taken @ mean + sparse.diags_array(1 - taken.sum(axis=1)))
