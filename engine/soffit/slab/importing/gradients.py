"""Derivatives of scattered results, from a quadratic fitted round each point."""

from dataclasses import dataclass

import numpy as np

from soffit.types import Array, Indices

NEIGHBOURS = 13
_MOST_POINTS = 3_000
_APART = 1e7  # m between surfaces, so that no fit reaches from one into another


@dataclass(frozen=True, eq=False)
class Stencils:
    """Fits round the points `at`, each standing for an `area` and reaching as far as `radius`."""

    at: Indices
    area: Array
    radius: Array
    neighbours: Indices
    weights: Array

    def derivatives(self, values: Array) -> Array:
        """d/dx, d/dy, d²/dx², d²/dxdy and d²/dy² of each column of `values`: (5, columns, fits)."""
        derivatives: Array = np.einsum("fdn,fnc->dcf", self.weights, values[self.neighbours])
        return derivatives


def stencils(xy: Array, surface: Indices) -> Stencils:
    """Points at an edge, or in a row with no neighbours beside it, get no fit."""
    from scipy.spatial import KDTree

    kept = _thinned(xy, surface)
    count = min(NEIGHBOURS, kept.size)
    lifted = np.column_stack([xy[kept], surface[kept] * _APART])
    distance, nearest = KDTree(lifted).query(lifted, k=list(range(1, count + 1)))
    distance, neighbours = np.asarray(distance), kept[nearest]
    radius = distance[:, -1] + 1e-12
    u, v = np.moveaxis((xy[neighbours] - xy[kept, None]) / radius[:, None, None], -1, 0)
    # The nearest ring decides the fit, so that the kink at a support spoils few others.
    weight = 1 / (0.05 + (u * u + v * v) ** 2)
    basis = np.stack([np.ones_like(u), u, v, u * u / 2, u * v, v * v / 2], axis=-1) * weight[..., None]
    left, singular, right = np.linalg.svd(basis, full_matrices=False)
    sound = (count >= 9) & (radius < _APART / 2) & (singular[:, -1] > 1e-3 * singular[:, 0])
    sound &= np.hypot(*((side * weight).sum(axis=1) / weight.sum(axis=1) for side in (u, v))) < 0.12
    inverse = np.einsum("fsd,fs,fns,fn->fdn", right[sound], 1 / singular[sound], left[sound], weight[sound])
    scale = radius[sound, None, None] ** np.array([1, 1, 2, 2, 2])[:, None]
    area = np.pi * radius[sound] ** 2 / count
    return Stencils(kept[sound], area, radius[sound], neighbours[sound], inverse[:, 1:] / scale)


def _thinned(xy: Array, surface: Indices) -> Indices:
    """One point per square of a grid. Between closer points, the rounding of an export hides the curvature."""
    low, extent = xy.min(axis=0), np.ptp(xy, axis=0)
    kept = np.arange(len(xy))
    side = extent.max() / _MOST_POINTS + 1e-9
    while kept.size > _MOST_POINTS:
        side *= 1.5
        column, row = ((xy[kept] - low) / side).astype(np.intp).T
        square = (surface[kept] * _MOST_POINTS + row) * _MOST_POINTS + column
        kept = np.sort(kept[np.unique(square, return_index=True)[1]])
        if side > extent.max():
            break
    return kept
