"""A mesh of quadrilaterals for any slab.

The grid's points and points along every edge and wall are triangulated. Triangles are paired where they make
a good quadrilateral, which restores the grid away from skew edges. Each cell is then split at its centre.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pythoncdt as cdt
import shapely
from scipy.spatial import KDTree

from soffit.errors import InputError, Problem
from soffit.fe.recovery import cell_sides, side_keys
from soffit.plane import cross
from soffit.slab.grid import Grid, graded_grid, segments_of
from soffit.slab.model import TOLERANCE, Point, Slab
from soffit.types import Array, Indices

MAX_ELEMENTS = 200_000
_AUTOMATIC_ELEMENTS = 50_000  # The automatic size grows so that the mesh stays within this.
_MOST_GRID_POINTS = 4_000_000  # The grid covers the slab's bounds, however little of them is concrete.
_CLEARANCE = 0.45  # Grid points are left out within this share of a cell from an edge or a wall.
_WORST_COSINE = 0.75  # Two triangles are not paired if a corner would have a larger cosine.


@dataclass(frozen=True, eq=False)
class Mesh:
    """Points (count, 2) and anticlockwise convex cells (count, 4), whose sides are at most about `size`."""

    points: Array
    cells: Indices
    size: float

    @cached_property
    def corners(self) -> Array:
        return self.points[self.cells]

    @cached_property
    def tree(self) -> shapely.STRtree:
        return shapely.STRtree(shapely.polygons(self.corners))


def automatic_size(slab: Slab) -> float:
    """A twelfth of the greatest distance from a support, and small enough for 1,600 elements."""
    concrete = slab.polygon()
    supports = [shapely.LineString([wall.start, wall.end]) for wall in slab.line_supports()]
    supports += [shapely.Point(column.x, column.y) for column in slab.columns]
    x1, y1, x2, y2 = slab.bounds
    x, y = np.meshgrid(np.linspace(x1, x2, 41), np.linspace(y1, y2, 41))
    inside = shapely.intersects_xy(concrete, x, y)
    reach = np.inf
    if supports and inside.any():
        spots = shapely.points(x[inside], y[inside])
        reach = shapely.STRtree(supports).query_nearest(spots, return_distance=True)[1].max()
    size = min(reach / 12, np.sqrt(concrete.area / 1600))
    return float(max(size, np.sqrt(2 * concrete.area / _AUTOMATIC_ELEMENTS)))


def mesh_slab(slab: Slab, size: float | None = None, peaks: tuple[Point, ...] = ()) -> Mesh:
    """Mesh a checked slab with elements of `size` in m, finer at columns, corners and `peaks`."""
    limit = _AUTOMATIC_ELEMENTS if size is None else MAX_ELEMENTS
    automatic = automatic_size(slab)
    size = automatic if size is None else size
    concrete = slab.polygon()
    if not size > 0 or concrete.area / size**2 > MAX_ELEMENTS:
        raise _too_fine(size)
    # The refinement keeps in step with the size, so that halving the size halves every element.
    fineness = min(size / automatic, 2.0)
    for finest in size * np.array([0.25, 0.5, 0.75, 1.0, 1.5, 2.0]):
        grid = graded_grid(slab, 2 * size, finest, fineness, peaks)
        x, y = grid.lines
        if 4 * len(x) * len(y) * concrete.area / (np.ptp(x) * np.ptp(y)) <= limit:
            break
    if len(x) * len(y) > _MOST_GRID_POINTS:
        message = f"{size:.3g} m is too small for a slab that spreads so far. Enter a larger size"
        raise InputError(Problem("element_size", message))
    points, constraints = _points(slab, grid)
    points, triangles = _triangulate(points, constraints)
    centres = grid.to_slab(points[triangles].mean(axis=1))
    triangles = triangles[shapely.contains_xy(concrete, *centres.T)]
    points, cells = _split(points, _paired(points, triangles, constraints))
    if len(cells) > MAX_ELEMENTS:
        raise _too_fine(size)
    used, cells = np.unique(cells, return_inverse=True)
    return Mesh(grid.to_slab(points[used]), cells.reshape(-1, 4), size)


def _too_fine(size: float) -> InputError:
    message = f"{size:g} m gives more than the limit of {MAX_ELEMENTS:,} elements. Enter a larger size"
    return InputError(Problem("element_size", message))


def _split_at_crossings(segments: Array) -> tuple[Array, Indices]:
    """The distinct points where segments end or cross, and the pairs of them that a segment joins."""
    lines = shapely.linestrings(segments)
    first, second = shapely.STRtree(lines).query(lines, "crosses")
    crossings = shapely.get_coordinates(shapely.intersection(lines[first], lines[second]))
    points = np.concatenate([segments.reshape(-1, 2), crossings])
    points = np.delete(points, KDTree(points).query_pairs(2 * TOLERANCE, output_type="ndarray")[:, 1], axis=0)
    points = points[np.lexsort(points.round(6).T)]
    tree, nearest = shapely.STRtree(shapely.points(points)), KDTree(points)
    stretches = []
    for line, ends in zip(lines, segments, strict=True):
        on = np.union1d(tree.query(line, "dwithin", 1.5 * TOLERANCE), nearest.query(ends)[1])
        on = on[np.argsort(points[on] @ (ends[1] - ends[0]))]
        stretches.append(np.column_stack([on[:-1], on[1:]]))
    return points, np.unique(np.sort(np.concatenate(stretches), axis=1), axis=0)


def _points(slab: Slab, grid: Grid) -> tuple[Array, Indices]:
    """Points in the grid's axes, and the pairs of them that must be sides of cells."""
    corners, stretches = _split_at_crossings(grid.to_local(segments_of(slab)))
    points, constraints, count = [corners], [], len(corners)
    for first, last in stretches:
        start, run = corners[first], corners[last] - corners[first]
        axis = int(abs(run[1]) > abs(run[0]) + 1e-9)
        lines = grid.lines[axis]
        along, room = (lines - start[axis]) / run[axis], 0.3 * np.gradient(lines) / abs(run[axis])
        along = np.sort(along[(along > room) & (along < 1 - room)])
        chain = np.r_[first, count + np.arange(len(along)), last]
        points.append(start + along[:, None] * run)
        constraints.append(np.column_stack([chain[:-1], chain[1:]]))
        count += len(along)
    return np.concatenate([*points, _clear_points(slab, grid, corners[stretches])]), np.vstack(constraints)


def _clear_points(slab: Slab, grid: Grid, stretches: Array) -> Array:
    """The grid's points that are on the concrete and clear of its edges and walls."""
    points = np.stack(np.meshgrid(*grid.lines), axis=-1).reshape(-1, 2)
    gaps = [np.diff(lines) for lines in grid.lines]
    least = [np.minimum(np.r_[gap[0], gap], np.r_[gap, gap[-1]]) for gap in gaps]
    cell = np.stack(np.meshgrid(*least), axis=-1).reshape(-1, 2)
    inside = shapely.contains_xy(slab.polygon(), *grid.to_slab(points).T)
    points, cell = points[inside], cell[inside]
    reach = _CLEARANCE * max(gap.max() for gap in gaps)
    line, near = shapely.STRtree(shapely.points(points)).query(
        shapely.linestrings(stretches), "dwithin", reach
    )
    start, end = ((stretches[line, k] - points[near]) / cell[near] for k in (0, 1))
    run = end - start
    along = np.clip(-(start * run).sum(axis=1) / (run * run).sum(axis=1), 0, 1)
    crowding = np.hypot(*(start + along[:, None] * run).T) < _CLEARANCE - 1e-9
    return np.asarray(np.delete(points, near[crowding], axis=0))


def _triangulate(points: Array, constraints: Indices) -> tuple[Array, Indices]:
    """The constrained Delaunay triangulation, anticlockwise."""
    points = points.round(11)  # so that rounding in the grid's rotation cannot choose between diagonals
    mesher = cdt.Triangulation(
        cdt.VertexInsertionOrder.AUTO, cdt.IntersectingConstraintEdges.NOT_ALLOWED, 0.0
    )
    try:
        mesher.insert_vertices(np.ascontiguousarray(points))
        mesher.insert_edges(constraints.astype(np.uintc))
    except RuntimeError as error:
        message = (
            "walls or edges almost coincide, so the slab cannot be meshed. Make them meet, or move them apart"
        )
        raise InputError(Problem("walls", message)) from error
    mesher.erase_super_triangle()
    triangles = mesher.triangles_array()["vertices"].astype(np.intp)
    a, b, c = points[triangles].transpose(1, 0, 2)
    return points, triangles[cross(b - a, c - a) > 1e-9 * np.hypot(*(b - a).T)]


def _paired(points: Array, triangles: Indices, constraints: Indices) -> tuple[Indices, Indices]:
    """Quadrilaterals from pairs of triangles, squarest first, and the triangles left over."""
    keys = side_keys(cell_sides(triangles), len(points)).ravel()
    order = np.argsort(keys, kind="stable")
    shared = (np.diff(keys[order]) == 0) & ~np.isin(keys[order[1:]], side_keys(constraints, len(points)))
    (one, k), (other, m) = divmod(order[:-1][shared], 3), divmod(order[1:][shared], 3)
    quads = np.column_stack(
        [triangles[one, k], triangles[other, m - 1], triangles[other, m], triangles[one, k - 1]]
    )
    runs = np.roll(points[quads], -1, axis=1) - points[quads]
    runs /= np.linalg.norm(runs, axis=2, keepdims=True)
    following = np.roll(runs, -1, axis=1)
    skew = np.abs((runs * following).sum(axis=2)).max(axis=1)
    good = np.flatnonzero((skew < _WORST_COSINE) & (cross(runs, following) > 0).all(axis=1))
    good = good[np.argsort(skew[good].round(6), kind="stable")]
    single, chosen = [True] * len(triangles), []
    for pair, a, b in zip(good.tolist(), one[good].tolist(), other[good].tolist(), strict=True):
        if single[a] and single[b]:
            single[a] = single[b] = False
            chosen.append(pair)
    return quads[chosen], triangles[single]


def _split(points: Array, shapes: tuple[Indices, ...]) -> tuple[Array, Indices]:
    """One quadrilateral at each corner of each shape, from the middles of its sides to its centre."""
    count = len(points)
    keys = [side_keys(cell_sides(cells), count) for cells in shapes]
    distinct = np.unique(np.concatenate([key.ravel() for key in keys]))
    parts, quads = [points, (points[distinct // count] + points[distinct % count]) / 2], []
    for cells, key in zip(shapes, keys, strict=True):
        middles = count + np.searchsorted(distinct, key)
        centres = np.broadcast_to(sum(map(len, parts)) + np.arange(len(cells))[:, None], cells.shape)
        quads.append(np.stack([cells, middles, centres, np.roll(middles, 1, axis=1)], axis=-1).reshape(-1, 4))
        parts.append(points[cells].mean(axis=1))
    return np.concatenate(parts), np.concatenate(quads)
