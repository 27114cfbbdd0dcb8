"""Values of a moment field between its points, whether or not it came with elements."""

import numpy as np
import shapely
from scipy import sparse
from scipy.spatial import Delaunay, KDTree, QhullError

from soffit.plane import cross
from soffit.slab.field import MomentField
from soffit.slab.model import TOLERANCE, Slab
from soffit.types import Array, Indices, Mask

_WIDEST_GAP = 4.0  # A triangle longer than this many local spacings of the points spans missing results.


def triangles(field: MomentField, slab: Slab) -> Indices:
    """The corners of triangles between the field's points. A field without elements is triangulated on the concrete."""
    points = field.points
    if field.cells is not None:
        found = np.concatenate([field.cells[:, [0, 1, 2]], field.cells[:, [0, 2, 3]]])
        return found[triangle_areas(points[found]) > 1e-12]
    try:
        found = Delaunay(points - points.mean(axis=0)).simplices.astype(np.intp)
    except (QhullError, ValueError):
        return np.empty((0, 3), np.intp)
    corners = points[found]
    spacing = np.ravel(KDTree(points).query(points, k=[min(5, len(points))])[0])
    close = _longest_sides(corners) <= _WIDEST_GAP * spacing[found].max(axis=1)
    on_slab = shapely.intersects_xy(slab.polygon(), *corners.mean(axis=1).T)
    return np.asarray(found[close & on_slab & (triangle_areas(corners) > 1e-12)])


def triangle_areas(corners: Array) -> Array:
    return np.abs(cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])) / 2


def tributary_areas(field: MomentField, slab: Slab) -> Array:
    """The area in m² that each point stands for."""
    found = triangles(field, slab)
    if field.cells is not None:  # both diagonals, so that no corner of an element is favoured
        found = np.concatenate([field.cells[:, np.arange(k, k + 3) % 4] for k in range(4)])
    shares = triangle_areas(field.points[found]) / (3 if field.cells is None else 6)
    return np.bincount(found.ravel(), np.repeat(shares, 3), len(field.points)).astype(float)


def interpolation(field: MomentField, slab: Slab, xy: Array) -> tuple[sparse.csr_array, Mask]:
    """The (len(xy), points) matrix that interpolates point values linearly, and which of `xy` it covers.

    Results at element centres stop short of the slab's edge, so a place within one triangle's size of the
    nearest triangle takes the value at that triangle's side. Rows that are not covered are zero.
    """
    found = triangles(field, slab)
    corners = field.points[found]
    owner = np.full(len(xy), -1)
    places = np.array(xy, dtype=float)
    if len(found) and len(xy):
        owner = _containing(corners, places)
        outside = np.flatnonzero(owner < 0)
        if len(outside):
            owner[outside], places[outside] = _nearest(corners, places[outside])
    covered = owner >= 0
    rows = np.flatnonzero(covered)
    weights = np.maximum(_barycentric(corners[owner[rows]], places[rows]), 0)
    weights /= weights.sum(axis=1, keepdims=True)
    entries = weights.ravel(), (np.repeat(rows, 3), found[owner[rows]].ravel())
    return sparse.csr_array(entries, shape=(len(xy), len(field.points))), covered


def _longest_sides(corners: Array) -> Array:
    return np.asarray(np.linalg.norm(corners - np.roll(corners, 1, axis=1), axis=2).max(axis=1))


def _barycentric(corners: Array, places: Array) -> Array:
    arms = corners - places[:, None]
    areas = cross(np.roll(arms, -1, axis=1), np.roll(arms, -2, axis=1))
    return np.asarray(areas / areas.sum(axis=1, keepdims=True))


def _containing(corners: Array, places: Array) -> Indices:
    """The triangle that holds each place, among those with the nearest centres. It is -1 if none of them does."""
    owner = np.full(len(places), -1)
    nearest = KDTree(corners.mean(axis=1)).query(places, k=list(range(1, min(8, len(corners)) + 1)))[1]
    for candidates in np.asarray(nearest).T:
        left = np.flatnonzero(owner < 0)
        inside = left[_barycentric(corners[candidates[left]], places[left]).min(axis=1) >= -1e-9]
        owner[inside] = candidates[inside]
    return owner


def _nearest(corners: Array, places: Array) -> tuple[Indices, Array]:
    """The nearest triangle, or -1 where it is too far, and the nearest place on it."""
    shapes, spots = shapely.polygons(corners), shapely.points(places)
    owner = shapely.STRtree(shapes).nearest(spots)
    ends = shapely.get_coordinates(shapely.shortest_line(shapes[owner], spots))[::2]
    reach = np.sqrt(2 * triangle_areas(corners[owner])) + TOLERANCE
    return np.where(np.linalg.norm(ends - places, axis=1) <= reach, owner, -1), ends
