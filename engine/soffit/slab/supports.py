"""How edges, walls and columns hold the plate. A node's dofs are w (up) and its rotations about x and y."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.spatial import KDTree

from soffit.fe.recovery import cell_sides, side_keys
from soffit.plane import cross
from soffit.slab.meshing import Mesh
from soffit.slab.model import TOLERANCE, Column, Slab, Wall
from soffit.slab.quadrature import over_area
from soffit.types import Array, Indices, Mask

# Simple supports that turn by less than this are one curved support. A turn of exactly 40° is a corner.
_CORNER = np.radians(40 - 1e-6)
_CHORD_RATIO = 1.5  # Neighbouring chords of one curve differ in length by less than this factor.


@dataclass(frozen=True, eq=False)
class LineSupports:
    """`held` marks the dofs that are held, in axes that follow each support. `axes` turns those dofs to x and y."""

    held: Mask
    axes: sparse.csr_array
    sides: Indices  # (count, 2): the sides of elements that lie on a support
    shares: sparse.csr_array  # (supports, nodes): each support's part of a node's reaction


@dataclass(frozen=True, eq=False)
class ColumnSupports:
    """Each column is three springs. They act on the height and two slopes of the plane that best fits the slab above.

    The reaction is therefore a pressure that varies linearly over the column, and has no singular peak.
    """

    fit: sparse.csr_array  # (3 * columns, dofs)
    springs: Array  # (3 * columns,)
    offsets: Array  # (columns, 2): from a column's centre to the centroid of the part under the slab

    def stiffness(self) -> sparse.csr_array:
        return sparse.csr_array(self.fit.T @ (sparse.diags_array(self.springs) @ self.fit))

    def reactions(self, displacements: Array) -> Array:
        """N, N·ex and N·ey about each column's centre: (cases, columns, 3)."""
        forces = -(self.fit @ displacements).T * self.springs
        reactions = forces.reshape(displacements.shape[1], len(self.offsets), 3)
        reactions[:, :, 1:] += reactions[:, :, :1] * self.offsets
        return np.asarray(reactions)


def line_supports(slab: Slab, mesh: Mesh) -> LineSupports:
    """A simple support holds w and the slope along it, as in thin-plate theory. A fixed one holds all dofs."""
    count, walls = len(mesh.points), slab.line_supports()
    sides = np.column_stack(divmod(np.unique(side_keys(cell_sides(mesh.cells), count)), count))
    held, supported = np.zeros((count, 3), bool), np.zeros(len(sides), bool)
    directions, offsets = np.zeros((count, 2, 2)), np.zeros((count, 2))
    shares = [sparse.csr_array((0, count))]
    for wall, bend in zip(walls, _angles_to_arcs(walls, slab.thickness), strict=True):
        length = wall.length
        tangent = np.subtract(wall.end, wall.start) / length
        left = np.array([-tangent[1], tangent[0]])
        along, across = ((mesh.points - wall.start) @ np.array([tangent, left]).T).T
        on = (np.abs(across) <= 2 * TOLERANCE) & (np.abs(along - length / 2) <= length / 2 + 2 * TOLERANCE)
        under = on[sides].all(axis=1)
        supported |= under
        held[on, : 3 if wall.support == "fixed" else 2] = True
        at = along[on, None] / length
        if bend:
            offsets[on] = -bend * length * at * (1 - at) * left
        curved = tangent + bend * (2 * at - 1) * left
        directions[on] += curved[:, :, None] * curved[:, None, :]
        lengths = np.abs(np.diff(along[sides[under]])).repeat(2)
        entries = lengths, (np.zeros(len(lengths), np.intp), sides[under].ravel())
        shares.append(sparse.csr_array(entries, shape=(1, count)))
    nodes = np.flatnonzero(held[:, 0])
    spread, vectors = np.linalg.eigh(directions[nodes])
    held[nodes, 2] |= spread[:, 0] > np.tan(_CORNER / 2) ** 2 * spread[:, 1]
    blocks = np.tile(np.eye(3), (count, 1, 1))
    blocks[nodes, 1:, 1:] = vectors  # the support's normal, then its tangent
    blocks[nodes, :1, 1:] = (offsets[nodes, None, ::-1] * (-1, 1)) @ vectors  # w is held on the arc
    axes = sparse.bsr_array((blocks, np.arange(count), np.arange(count + 1))).tocsr()
    axes.eliminate_zeros()
    tributary = sparse.vstack(shares, format="csr", dtype=float)
    tributary.data /= tributary.sum(axis=0)[tributary.indices]
    return LineSupports(held.ravel(), axes, sides[supported], tributary)


def _angles_to_arcs(walls: tuple[Wall, ...], thickness: float) -> Array:
    """For each simple support that is a chord of a curve, the angle from it to its arc, turning left. Otherwise 0.

    A round slab that was held along its chords would be partly clamped at every corner, however many it had.
    """
    ends = np.array([(wall.start, wall.end) for wall in walls], dtype=float).reshape(-1, 2, 2)
    runs, turns = ends[:, 1] - ends[:, 0], np.full((len(walls), 2), np.nan)
    lengths, joints = np.hypot(*runs.T), []
    for pair in KDTree(ends.reshape(-1, 2)).query_pairs(2 * TOLERANCE):
        (one, end), (other, other_end) = (divmod(k, 2) for k in pair)
        way = 1 if end != other_end else -1
        turn = np.arctan2(way * cross(runs[one], runs[other]), way * runs[one] @ runs[other]) * (2 * end - 1)
        even = 1 / _CHORD_RATIO < lengths[one] / lengths[other] < _CHORD_RATIO
        if even and 1e-3 < abs(turn) < _CORNER and walls[one].support == walls[other].support == "simple":
            turns[one, end], turns[other, other_end] = turn, way * turn
            joints.append([one, other])
    inner = turns.prod(axis=1) > 0
    on_curve = inner.copy()
    for joint in joints:
        on_curve[joint] |= inner[joint].any()
    bends = np.zeros(len(walls))
    bends[on_curve] = np.nanmean(turns[on_curve], axis=1) / 2
    # Where the arc would stray further from the chord, the polygon is taken to be meant.
    return np.where(np.abs(bends) * lengths / 4 <= thickness / 2, bends, 0.0)


def column_supports(slab: Slab, mesh: Mesh, E: float) -> ColumnSupports:
    """`E` is in kN/m². Columns, like walls, do not shorten."""
    rigid = 1e3 * E * slab.thickness
    fits, springs, offsets = [sparse.csr_array((0, len(mesh.points)))], [], []
    for column in slab.columns:
        area = over_area(mesh, column.ring())
        centroid = np.average(area.places, axis=0, weights=area.weights)
        plane = np.column_stack([np.ones(len(area.places)), area.places - centroid])
        weighted = plane.T * area.weights
        fits.append(sparse.csr_array(np.linalg.solve(weighted @ plane, weighted)) @ area.shapes)
        springs += [rigid, *bending_stiffness(column, E)]
        offsets.append(centroid - (column.x, column.y))
    fit = sparse.vstack(fits, format="csr")
    on_w = sparse.csr_array((fit.data, 3 * fit.indices, fit.indptr), shape=(fit.shape[0], 3 * fit.shape[1]))
    return ColumnSupports(on_w, np.array(springs), np.array(offsets).reshape(-1, 2))


def bending_stiffness(column: Column, E: float) -> tuple[float, float]:
    """4EI/L of the storeys below and above, against a slope in x and in y."""
    a, b = column.size_x, column.size_y
    per_inertia = sum(4 * E / height for height in (column.height_below, column.height_above) if height)
    scale = per_inertia * a * b * (np.pi / 64 if column.shape == "round" else 1 / 12)
    return scale * a**2, scale * b**2
