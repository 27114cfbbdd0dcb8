"""The graded grid behind a slab's mesh: lines along its edges, walls and columns, closer near the peaks."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from soffit.plane import dot
from soffit.slab.model import TOLERANCE, Point, Slab, sides
from soffit.slab.smoothing import singular_points
from soffit.types import Array

_GROWTH = 0.5  # A cell's size grows by this share of its distance from a peak.
_SMALLEST = 20 * TOLERANCE  # m: in a smaller cell, nodes beside a support would count as on it


@dataclass(frozen=True, eq=False)
class Grid:
    """Lines in the grid's own axes: a point of the slab is at `(point - origin) @ axes`."""

    origin: Array
    axes: Array
    lines: tuple[Array, Array]

    def to_local(self, points: Array) -> Array:
        return dot((points - self.origin)[..., None, :], self.axes.T)

    def to_slab(self, points: Array) -> Array:
        return dot(points[..., None, :], self.axes) + self.origin


def segments_of(slab: Slab) -> Array:
    """Sides of the outline and the holes, then the walls: (count, 2 ends, x y)."""
    edges = [side for ring in (slab.outline, *slab.holes) for side in sides(ring)]
    return np.array([*edges, *((wall.start, wall.end) for wall in slab.walls)], dtype=float)


def graded_grid(slab: Slab, size: float, finest: float, fineness: float, peaks: tuple[Point, ...]) -> Grid:
    """A grid whose cells are from `finest` to `size` m wide.

    At a column a cell is `fineness` times half the column. At a corner it is `fineness` times half the thickness.
    """
    frame = Grid(np.array(slab.bounds[:2]), _axes(segments_of(slab)), (np.empty(0), np.empty(0)))
    segments = frame.to_local(segments_of(slab))
    columns = [frame.to_local(np.array(column.ring())) for column in slab.columns]
    holes = [frame.to_local(np.array(hole)) for hole in slab.holes]
    singular = singular_points(slab)
    spots, corners = (frame.to_local(np.array(p).reshape(-1, 2)) for p in ([*singular, *peaks], singular))
    lines = []
    for axis in (0, 1):
        spans = [(ring[:, axis].min(), ring[:, axis].max()) for ring in columns]
        fine = [(low, high, fineness * (high - low) / 2) for low, high in spans]
        fine += [(at, at, size / 2) for at in spots[:, axis]]
        fine += [(at, at, fineness * slab.thickness / 2) for at in corners[:, axis]]
        for ring in holes:
            fine.append(
                (
                    ring[:, axis].min(),
                    ring[:, axis].max(),
                    max(fineness * np.ptp(ring[:, axis]) / 3, size / 3),
                )
            )
        regions = np.array(fine).reshape(-1, 3)
        regions[:, 2] = np.maximum(regions[:, 2], max(finest, _SMALLEST))
        keys = _key_positions(segments, axis)
        keys += sorted((low + high) / 2 for low, high in spans) + sorted(at for span in spans for at in span)
        lines.append(_graded_lines(keys + sorted(spots[:, axis]), regions, size, fineness * _GROWTH))
    return Grid(frame.origin, frame.axes, (lines[0], lines[1]))


def _axes(segments: Array) -> Array:
    """The grid's axes, which follow the greatest length of edges and walls. In a tie, those nearest x are taken."""
    run = segments[:, 1] - segments[:, 0]
    angles = (np.arctan2(run[:, 1], run[:, 0]) + np.pi / 4 + 1e-9) % (np.pi / 2) - np.pi / 4 - 1e-9
    candidates = np.array(sorted({0.0, *angles}, key=lambda angle: (round(abs(angle), 9), angle)))
    aligned = np.array([np.hypot(*run[np.abs(angles - angle) < 1e-4].T).sum() for angle in candidates])
    best = candidates[np.argmax(aligned >= aligned.max() * 0.999)]
    return np.array([[np.cos(best), -np.sin(best)], [np.sin(best), np.cos(best)]])


def _key_positions(segments: Array, axis: int) -> list[float]:
    """The positions on one axis where the edges call for a grid line, the most important first.

    These are the two extremes, the edges along the lines from the longest down, and the ends of the edges across them.
    """
    at, run = segments[:, :, axis], np.abs(segments[:, 1] - segments[:, 0])
    along, across = run[:, axis] < TOLERANCE, run[:, 1 - axis] < TOLERANCE
    by_length = sorted(zip(-run[along, 1 - axis].round(6), at[along].mean(axis=1), strict=True))
    return [at.min(), at.max(), *(place for _, place in by_length), *sorted(at[across].ravel())]


def _graded_lines(keys: list[float], regions: Array, size: float, growth: float) -> Array:
    """Grid lines at the key positions, with evenly graded lines between. A key too near an earlier one is left out.

    Each of the `regions` has a start, an end and the size of its cells.
    """

    def cell_size(at: Array) -> Array:
        low, high, fine = regions.T[:, :, None]
        away = np.maximum(np.maximum(low - at, at - high), 0)
        return np.asarray((fine + growth * away).min(axis=0, initial=size))

    kept = keys[:2]
    for key, room in zip(keys, 0.45 * cell_size(np.array(keys)), strict=True):
        if keys[0] < key < keys[1] and np.abs(np.subtract(kept, key)).min() > room:
            kept.append(key)
    lines = [np.array(keys[:1])]
    for low, high in pairwise(sorted(kept)):
        at = np.linspace(low, high, 4 * int((high - low) / regions[:, 2].min(initial=size)) + 9)
        cells = np.r_[0, np.cumsum(np.diff(at) / cell_size((at[1:] + at[:-1]) / 2))]
        count = max(int(np.ceil(cells[-1] - 1e-6)), 1)
        lines.append(np.interp(np.linspace(0, cells[-1], count + 1)[1:], cells, at))
    return np.concatenate(lines)
