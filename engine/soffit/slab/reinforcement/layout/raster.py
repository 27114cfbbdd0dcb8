"""The moments on square cells. Each cell holds the greatest value anywhere in it, so no point is missed."""

import math
from dataclasses import dataclass

import numpy as np
import shapely
from scipy.ndimage import maximum_filter1d

from soffit.slab.field import LAYERS, Layer
from soffit.slab.model import Slab
from soffit.slab.reinforcement.bars import axis_of
from soffit.slab.reinforcement.demand import Demand
from soffit.slab.sampling import triangles
from soffit.types import Array, Indices, Mask

CELL = 0.05  # m: the size is doubled until there are no more than `MOST_CELLS`
MOST_CELLS = 400_000
# A moment this close to needing bars counts as needing them, since it may be larger between two samples. kNm/m.
SLACK = 0.03

ULTIMATE, SERVICE, NOMINAL, SHEAR = range(4)


@dataclass(frozen=True, eq=False)
class Raster:
    """One layer's demand, with rows across the bars and columns along them.

    `cell` is the size of a cell in m, and `concrete` marks the cells that touch the slab. `values` is indexed
    by row, column and one of these:

    ULTIMATE: the design moment in kNm/m, spread along the bars by the shift rule.
    SERVICE: the quasi-permanent moment, where the section is cracked.
    NOMINAL: the moment for which the detailing rules require bars.
    SHEAR: the steel in mm²/m that shear and punching need.
    """

    slab: Slab
    layer: Layer
    cell: float
    concrete: Mask
    values: Array

    @property
    def along(self) -> tuple[float, float]:
        axis = axis_of(self.layer)
        return self.slab.bounds[axis], self.slab.bounds[axis + 2]

    @property
    def across(self) -> tuple[float, float]:
        axis = 1 - axis_of(self.layer)
        return self.slab.bounds[axis], self.slab.bounds[axis + 2]


def rasters(demand: Demand) -> dict[Layer, Raster]:
    slab = demand.slab
    origin, size = np.array(slab.bounds[:2]), np.subtract(slab.bounds[2:], slab.bounds[:2])
    cell = CELL * 2 ** max(0, math.ceil(math.log(size.prod() / CELL**2 / MOST_CELLS, 4)))
    shape = np.ceil(size / cell - 1e-6).astype(int)
    values, concrete = _greatest_in_cells(demand, origin, cell, shape)
    result = {}
    for index, layer in enumerate(LAYERS):
        axis = axis_of(layer)
        reach = math.ceil(demand.section.shift(layer) / cell - 1e-6)
        shifted = maximum_filter1d(values[..., index], 2 * reach + 1, axis=axis)
        layer_values = np.dstack([shifted, values[..., index + 4], values[..., index + 8], np.zeros(shape)])
        layer_values[..., SERVICE] *= demand.section.is_cracked(values[..., index], values[..., index + 4])
        layer_values *= concrete[..., None]
        along_bars = (concrete, layer_values) if axis else (concrete.T, layer_values.swapaxes(0, 1))
        result[layer] = Raster(slab, layer, cell, along_bars[0], np.ascontiguousarray(along_bars[1]))
    return result


def _greatest_in_cells(demand: Demand, origin: Array, cell: float, shape: Indices) -> tuple[Array, Mask]:
    """Each cell's ultimate, service and nominal moments for the four layers, and whether it touches the slab.

    The field is linear on triangles, so it peaks at a cell's corner, on an edge, or on a triangle's side.
    """
    concrete = demand.slab.polygon()
    shapely.prepare(concrete)
    corners = origin + cell * np.indices((shape + 1).tolist()).reshape(2, -1).T
    on_edges = shapely.get_coordinates(shapely.segmentize(concrete.boundary, cell / 2))
    points = np.concatenate([corners[shapely.intersects_xy(concrete, *corners.T)], on_edges])
    on_sides, side_moments = _along_sides(demand, cell)
    kept = shapely.intersects_xy(concrete, *on_sides.T)
    moments = np.concatenate([demand.at(points, SLACK)[0], side_moments[kept]])
    points = np.concatenate([points, on_sides[kept]])
    samples = np.hstack([moments, demand.nominal(points, moments)]).T.copy()

    # A sample on the border of two cells belongs to both.
    low, high = (np.clip((points - origin) / cell + e, 0, shape - 1).astype(int) for e in (-1e-6, 1e-6))
    greatest = np.zeros((len(samples), int(shape.prod())))
    for x, y in ((low, low), (low, high), (high, low), (high, high)):
        cells = x[:, 0] * shape[1] + y[:, 1]
        for row, sample in zip(greatest, samples, strict=True):
            np.maximum.at(row, cells, sample)
    values = greatest.T.reshape(*shape, -1)
    return values, values[..., 8] > 0  # All concrete has a nominal moment in bottom x.


def _along_sides(demand: Demand, cell: float) -> tuple[Array, Array]:
    """The field's own points, and points a cell apart on the sides of its triangles, with their moments."""
    points, moments = demand.field.points, demand.moments
    corners = np.sort(triangles(demand.field, demand.slab), axis=1)
    pairs = np.unique(corners[:, [0, 0, 1]] * len(points) + corners[:, [1, 2, 2]])
    first, second = np.divmod(pairs, len(points))
    counts = (np.linalg.norm(points[second] - points[first], axis=1) / cell).astype(int)
    side = np.repeat(np.arange(len(pairs)), counts)
    share = ((np.arange(len(side)) - (np.cumsum(counts) - counts)[side] + 1) / (counts[side] + 1))[:, None]
    places, between = (
        np.concatenate([at, (1 - share) * at[first[side]] + share * at[second[side]]])
        for at in (points, moments)
    )
    return places, demand.significant(between, SLACK)
