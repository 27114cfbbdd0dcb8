"""Half the top steel of the two half panels beside an interior column lies close to it. 9.4.1(2)."""

from dataclasses import dataclass

import numpy as np
import shapely

from soffit.slab.field import LAYERS, Layer
from soffit.slab.model import Column, Slab
from soffit.slab.reinforcement.edges import interior_columns
from soffit.types import Array

BAND = 0.125  # of the panel's width, on each side of the column
SHARE_IN_BAND = 0.5
SAMPLES = 96  # a multiple of four, since the band is a quarter of the half panels
IN_LINE = 0.5  # a column is in line if it is no more to the side than this share of its distance


@dataclass(frozen=True, eq=False)
class ColumnBand:
    """A section across one top layer, through the column and half a panel to each side.

    Each of its `points` stands for one of `widths`, in m, which is 0 in a hole. `moments` are in kNm/m.
    """

    column: Column
    layer: Layer
    points: Array
    widths: Array
    band_widths: Array
    moments: Array


def band_sections(slab: Slab) -> list[tuple[Column, Layer, Array, Array, Array]]:
    """The fields of each `ColumnBand`, without its moments."""
    concrete, sections = slab.polygon(), []
    shares = (np.arange(SAMPLES) + 0.5) / SAMPLES / 2
    for column in interior_columns(slab):
        for layer, across in zip(LAYERS[2:], np.eye(2)[::-1], strict=True):
            panels = np.array([_panel_width(slab, column, side * across) for side in (-1, 1)])
            offsets = np.outer(panels * (-1, 1), shares).ravel()
            points = (column.x, column.y) + offsets[:, None] * across
            widths = np.repeat(panels / 2 / SAMPLES, SAMPLES) * shapely.contains_xy(concrete, *points.T)
            sections.append((column, layer, points, widths, widths * np.tile(shares < BAND, 2)))
    return sections


def _panel_width(slab: Slab, column: Column, direction: Array) -> float:
    """The distance to the next column in line, the next wall, or the outline."""
    centre = np.array([column.x, column.y])
    ray = shapely.LineString([centre, centre + np.ptp(slab.outline, axis=0).sum() * direction])
    stops = [shapely.LinearRing(slab.outline), *(shapely.LineString([w.start, w.end]) for w in slab.walls)]
    distances = (shapely.get_coordinates(shapely.intersection(ray, stops)) - centre) @ direction
    others = np.array([(other.x, other.y) for other in slab.columns]) - centre
    ahead, aside = others @ direction, np.abs(others @ direction[::-1])
    return float(np.append(distances, ahead[aside < IN_LINE * ahead]).min())
