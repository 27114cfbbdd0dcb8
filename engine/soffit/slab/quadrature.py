"""Points, lines and areas of a slab as weighted points in its elements, wherever they lie on the mesh."""

from dataclasses import dataclass

import numpy as np
import shapely
from scipy import sparse

from soffit.fe.quadrilateral import GAUSS_POINTS, inverse_jacobian, natural_coordinates, shape
from soffit.slab.meshing import Mesh
from soffit.slab.model import TOLERANCE, Point, Ring
from soffit.slab.sampling import triangle_areas
from soffit.types import Array, Indices

_TRIANGLE_RULE = (np.ones((3, 3)) + 3 * np.eye(3)) / 6  # exact for quadratics


@dataclass(frozen=True, eq=False)
class Quadrature:
    """Places (count, 2), the area or length that each stands for, and its (count, nodes) shape functions."""

    places: Array
    weights: Array
    shapes: sparse.csr_array


def at_points(mesh: Mesh, places: Array) -> Quadrature:
    """The given places on the slab, each with a weight of one."""
    spots = shapely.points(places)
    cells = np.full(len(places), -1)
    spot, cell = mesh.tree.query(spots, "intersects")
    cells[spot] = cell
    cells[cells < 0] = mesh.tree.nearest(spots[cells < 0])
    return _in_given_cells(mesh, cells, places, np.ones(len(places)))


def along_line(mesh: Mesh, start: Point, end: Point) -> Quadrature:
    """Two Gauss points on each stretch between the sides of elements."""
    line = shapely.LineString([start, end])
    run = np.subtract(end, start)
    pieces = shapely.intersection(mesh.tree.geometries[mesh.tree.query(line, "intersects")], line)
    crossings = (shapely.get_coordinates(pieces) - start) @ run / line.length**2
    steps = np.linspace(
        0, 1, int(line.length / mesh.size) + 2
    )  # A line just outside the slab crosses no sides.
    breaks = np.unique(np.r_[steps, crossings].clip(0, 1).round(9))
    middles, halves = (breaks[1:] + breaks[:-1]) / 2, np.diff(breaks) / 2
    along = np.r_[middles - halves / np.sqrt(3), middles + halves / np.sqrt(3)]
    found = at_points(mesh, start + along[:, None] * run)
    return Quadrature(found.places, np.tile(halves, 2) * line.length, found.shapes)


def over_area(mesh: Mesh, ring: Ring | None = None) -> Quadrature:
    """Points over the concrete within a ring, or over all of it. Elements that the ring cuts are clipped exactly."""
    if ring is None:
        return _in_whole_cells(mesh, np.arange(len(mesh.cells)))
    area = shapely.Polygon(ring)
    inside = mesh.tree.query(area, "covers")
    cut = np.setdiff1d(mesh.tree.query(area, "intersects"), inside)
    pieces, of_cut = shapely.get_parts(
        shapely.intersection(mesh.tree.geometries[cut], area), return_index=True
    )
    solid = shapely.area(pieces) > TOLERANCE**4
    parts, of_piece = shapely.get_parts(
        shapely.constrained_delaunay_triangles(pieces[solid]), return_index=True
    )
    corners = shapely.get_coordinates(parts).reshape(-1, 4, 2)[:, :3]
    cells, weights = cut[of_cut[solid][of_piece]], triangle_areas(corners) / 3
    clipped = _in_given_cells(
        mesh, cells.repeat(3), (_TRIANGLE_RULE @ corners).reshape(-1, 2), weights.repeat(3)
    )
    whole = _in_whole_cells(mesh, inside)
    return Quadrature(
        np.concatenate([whole.places, clipped.places]),
        np.concatenate([whole.weights, clipped.weights]),
        sparse.vstack([whole.shapes, clipped.shapes], format="csr"),
    )


def _in_whole_cells(mesh: Mesh, cells: Indices) -> Quadrature:
    corners, values = mesh.corners[cells], shape(*GAUSS_POINTS.T)
    weights = np.column_stack([inverse_jacobian(corners, xi, eta)[1] for xi, eta in GAUSS_POINTS])
    shapes = _shape_matrix(mesh, cells.repeat(4), np.tile(values, (len(cells), 1)))
    return Quadrature((values @ corners).reshape(-1, 2), weights.ravel(), shapes)


def _in_given_cells(mesh: Mesh, cells: Indices, places: Array, weights: Array) -> Quadrature:
    values = shape(*natural_coordinates(mesh.corners[cells], places).T)
    return Quadrature(places, weights, _shape_matrix(mesh, cells, values))


def _shape_matrix(mesh: Mesh, cells: Indices, values: Array) -> sparse.csr_array:
    layout = values.ravel(), mesh.cells[cells].ravel(), np.arange(0, values.size + 1, 4)
    return sparse.csr_array(layout, shape=(len(cells), len(mesh.points)))
