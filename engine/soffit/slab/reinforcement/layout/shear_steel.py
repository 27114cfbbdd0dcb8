"""The tension steel that punching, one-way shear and the bands at columns need, apart from bending."""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np
from scipy.ndimage import maximum_filter

from soffit.checks.shear import resistance
from soffit.eurocode import bars, shear
from soffit.eurocode.bars import METRE
from soffit.slab import punching
from soffit.slab.field import LAYERS, Layer
from soffit.slab.reinforcement.bars import axis_of, is_top
from soffit.slab.reinforcement.column_bands import SHARE_IN_BAND
from soffit.slab.reinforcement.demand import Demand
from soffit.slab.reinforcement.layout.raster import SHEAR, Raster
from soffit.slab.reinforcement.section import Section
from soffit.types import Array

MARGIN = 1.01  # on the force, because it may be larger between two samples of the field


def with_shear_steel(rasters: Mapping[Layer, Raster], demand: Demand, largest: float) -> dict[Layer, Raster]:
    """The rasters with this steel filled in. Bars of the `largest` diameter set the depths and the most steel."""
    rules = demand.section.rules
    section = Section(demand.section.h, rules, largest, largest)
    depths = np.array([section.depth(layer, largest) for layer in LAYERS])
    spacings = rules.spacings(demand.slab.thickness)
    most_steel = float(bars.area_per_metre(largest, spacings[0]))
    if mesh := rules.top_mesh:
        most_steel = float(
            bars.area_per_metre(largest, mesh.spacing) + bars.area_per_metre(mesh.diameter, mesh.spacing)
        )
    ratio = min(shear.MAX_RATIO, most_steel / (MARGIN * METRE * depths[2:].max()))
    capped = replace(rules.punching, max_ratio=min(ratio, rules.punching_ratio))
    columns = punching.punching_demands(demand.slab, demand.field, capped, *depths[2:])
    one_way = _one_way_steel(demand, depths, ratio)

    result = {}
    for index, (layer, raster) in enumerate(rasters.items()):
        order = slice(None, None, 1 if axis_of(layer) else -1)  # from x, y to row, column
        origin, steel = np.array(demand.slab.bounds[:2]), np.zeros(raster.concrete.shape)
        if demand.shear is not None and one_way[:, index].any():
            cells = ((demand.shear.points - origin) / raster.cell).astype(int)[:, order]
            np.maximum.at(steel, tuple(np.clip(cells, 0, np.subtract(steel.shape, 1)).T), one_way[:, index])
            reach = math.ceil(section.shift(layer) / raster.cell)
            steel = maximum_filter(steel, (reach | 1, 2 * reach + 3))
        for column in columns if is_top(layer) else ():
            low, high = ((np.reshape(column.area, (2, 2)) - origin) / raster.cell)[:, order]
            part = steel[int(low[0]) : math.ceil(high[0]), int(low[1]) : math.ceil(high[1])]
            np.maximum(part, (column.steel_x, column.steel_y)[axis_of(layer)], out=part)
        for band in (band for band in demand.column_bands if band.layer == layer):
            needed = section.steel_for(band.moments, depths[index])
            share, inside = MARGIN * SHARE_IN_BAND * float(needed @ band.widths), band.band_widths > 0
            if needed @ band.band_widths < share and inside.any():
                cells = ((band.points[inside] - origin) / raster.cell).astype(int)[:, order]
                part = steel[cells[:, 0].min() : cells[:, 0].max() + 1, cells[0, 1]]
                np.maximum(part, share / band.band_widths.sum(), out=part)
        values = raster.values.copy()
        values[..., SHEAR] = steel * raster.concrete
        result[layer] = replace(raster, values=values)
    return result


def _one_way_steel(demand: Demand, depths: Array, greatest_ratio: float) -> Array:
    """The steel in mm²/m, indexed by point of the shear flow and layer. It is 0 where no allowed ratio is enough."""
    flow = demand.shear
    if flow is None:
        return np.zeros((0, len(LAYERS)))
    weights = np.tile(flow.weights, 2) * flow.stretched
    section, force = demand.section.strip(weights @ depths), MARGIN * flow.force
    # (6.2a) rises with the cube root of the ratio, and at the greatest ratio vmin never governs.
    ratio = shear.MAX_RATIO * (force / resistance(section, shear.MAX_RATIO)) ** 3
    ratio *= force > resistance(section, 0.0)
    # The steel is shared between the layers that lie nearly along the flow.
    useful = weights**2 * (weights > 0.2)
    shares = ratio[:, None] * useful / (useful**2).sum(axis=1, keepdims=True)
    return np.asarray(METRE * depths * shares * (shares.max(axis=1, keepdims=True) <= greatest_ratio))
