"""One layer divided into strips along its bars, and the steel that each cell of a strip still needs.

Bars lie on two tracks of lines, half a spacing apart. Zones on different tracks may overlap, because their bars
cannot collide. Zones on one track must not overlap. A strip's width is an even number of spacings.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np
import shapely

from soffit.eurocode import bars
from soffit.slab.field import Layer
from soffit.slab.reinforcement.bars import BarZone, axis_of
from soffit.slab.reinforcement.layout.raster import NOMINAL, SERVICE, SHEAR, ULTIMATE, Raster
from soffit.slab.reinforcement.placing import bar_lines, room_for
from soffit.slab.reinforcement.section import Section
from soffit.types import Array, Indices, Mask

MOST_STRIPS = 80
MARGIN = 1.003  # on the steel, because a moment may be larger between two samples of the field
TOKEN_STEEL = 1.0  # mm²/m: the need where a bar is required only for the spacing, and any size will do


@dataclass(frozen=True, eq=False)
class Strips:
    """The strips of one layer. `values`, `area` and `edge_width` are indexed by strip and cell.

    offsets: from a strip's border to the first line of each track, in mm.
    borders: where the strips meet, across the bars, in m.
    stations: where the cells meet, along the bars, in m.
    values: the greatest of the raster's values in each cell.
    area: the concrete in each cell, in m².
    edge_width: the width in m over which bars end at an edge of the slab in each cell.
    """

    raster: Raster
    spacing: float
    offsets: tuple[float, float]
    borders: Array
    stations: Array
    values: Array
    area: Array
    edge_width: Array

    @property
    def layer(self) -> Layer:
        return self.raster.layer

    def zone(
        self, along: Sequence[float], across: Sequence[float], diameter: float, spacing: float, offset: float
    ) -> BarZone:
        x, y = (across, along) if axis_of(self.layer) else (along, across)
        x0, x1, y0, y1 = (round(float(value), 4) + 0.0 for value in (*x, *y))
        return BarZone("", self.layer, x0, x1, y0, y1, diameter, spacing, offset)

    def mesh(self, diameter: float) -> BarZone:
        return self.zone(self.raster.along, self.raster.across, diameter, self.spacing, self.offsets[0])

    def lines(self, track: int) -> Array:
        """The positions of a track's lines in m, indexed by strip and by line within the strip."""
        count = max(2, round(1000 * (self.borders[1] - self.borders[0]) / self.spacing))
        return self.borders[:-1, None] + (self.offsets[track] + self.spacing * np.arange(count)) / 1000


def strips_of(raster: Raster, section: Section, spacing: float, offset: float | None = None) -> Strips:
    """With no `offset`, the first track lies a quarter of a spacing from the edge, or further for the cover."""
    if offset is None:
        clear = section.side_cover + max(section.rules.diameters) / 2
        offset = min(5.0 * math.ceil(max(spacing / 4, clear) / 5), 5.0 * math.ceil(spacing / 10) - 5)
    start, end = raster.across
    width = spacing / 500 * math.ceil((end - start) / (spacing / 500) / MOST_STRIPS)
    borders = np.append(start + width * np.arange(math.ceil((end - start) / width - 1e-6)), end)
    rows = (borders - start) / raster.cell
    spans = [slice(int(a + 1e-6), math.ceil(b - 1e-6)) for a, b in pairwise(rows)]
    values = np.array([raster.values[span].max(axis=0) for span in spans])
    widths = np.array([raster.concrete[span].mean(axis=0) for span in spans]) * np.diff(borders)[:, None]
    steps = np.diff(widths, axis=1, prepend=0.0, append=0.0)
    edge_width = np.maximum(steps[:, :-1], 0) + np.maximum(-steps[:, 1:], 0)
    stations = np.minimum(raster.along[0] + raster.cell * np.arange(widths.shape[1] + 1), raster.along[1])
    offsets = offset, (offset + spacing / 2) % spacing
    return Strips(raster, spacing, offsets, borders, stations, values, widths * np.diff(stations), edge_width)


def least_pitch(strips: Strips, section: Section) -> float:
    """The least distance in mm between the centres of two bars of the layer. It sets their anchorage length."""
    return min(strips.spacing / 2, section.rules.min_spacing)


@dataclass(frozen=True, eq=False)
class Need:
    """What each cell still needs, indexed by strip and cell.

    anchored: steel in mm²/m that carries a force, and so must be fully anchored.
    present: steel in mm²/m that a detailing rule requires. The least anchorage is enough for it.
    bars: bars per metre, to keep within the widest spacing.
    """

    anchored: Array
    present: Array
    bars: Array

    @property
    def steel(self) -> Array:
        return np.maximum(self.anchored, self.present)


def needs(
    strips: Strips, section: Section, placed: Sequence[BarZone], diameters: Sequence[float]
) -> dict[float, Need]:
    """The need that the `placed` zones leave, for each diameter of bar that might be added."""
    layer, values = strips.layer, strips.values
    anchored, present, count, largest, smallest = _supply(strips, section, placed)
    has_moment = (values[..., ULTIMATE] > 0) | (values[..., NOMINAL] > 0)
    result = {}
    for diameter in diameters:
        sizes = np.maximum(largest, diameter)
        d = section.depth(layer, sizes)
        for_bending = MARGIN * section.steel_for(values[..., ULTIMATE], d)
        total = np.maximum(for_bending, values[..., SHEAR])
        for size in np.unique(sizes):
            moments, steel = _crack_table(section, layer, float(size))
            for_cracks = np.interp(values[..., SERVICE], moments, steel)
            total = np.where(sizes == size, np.maximum(total, MARGIN * for_cracks), total)
        least = section.least_steel(section.depth(layer, np.minimum(smallest, diameter)))
        nominal = np.maximum(MARGIN * section.steel_for(values[..., NOMINAL], d), least) * has_moment
        at_peak = for_bending > section.least_steel(d)
        bars_needed = np.maximum(at_peak * 1000 / section.peak_spacing - count - 1e-9, 0.0)
        result[diameter] = Need(
            _rounded_up(total - anchored),
            np.maximum(_rounded_up(nominal - present), TOKEN_STEEL * (bars_needed > 0)),
            bars_needed,
        )
    return result


def _rounded_up(steel: Array) -> Array:
    """A need rounded up to 0.001 mm²/m, and at least 0.

    The last digits of the moments differ between computers. They are dropped here, so that mirror-image cells need
    exactly the same steel and every later choice starts from the same numbers.
    """
    return np.asarray(np.maximum(np.ceil(1000 * steel - 1e-3), 0.0) / 1000)


@lru_cache(maxsize=256)
def _crack_table(section: Section, layer: Layer, diameter: float) -> tuple[Array, Array]:
    """A table of rising quasi-permanent moments, and the steel that limits their cracks at any spacing."""
    steel = np.geomspace(1.0, 50_000.0, 400)
    low, high = np.zeros_like(steel), steel * section.h / 500
    for _ in range(30):
        middle = (low + high) / 2
        holds = (
            section.crack_width(layer, middle, steel, diameter, 1e4, diameter)
            <= section.rules.parameters.w_max
        )
        low, high = np.where(holds, middle, low), np.where(holds, high, middle)
    return np.append(0.0, np.minimum.accumulate(low[::-1])[::-1]), np.append(0.0, steel)


def _supply(strips: Strips, section: Section, zones: Sequence[BarZone]) -> Array:
    """What the zones give each cell. A zone counts only in the strips whose whole width it covers.

    The five tables hold the anchored steel, the steel present, the bars per metre, and the largest and smallest bar.
    """
    supply = np.zeros((5, *strips.area.shape))
    anchored, present, bars_per_metre, largest, smallest = supply
    smallest[:] = np.inf
    stations, borders = strips.stations, strips.borders
    for zone in zones:
        (start, end), (first, last) = zone.along, zone.across
        rows = np.flatnonzero((borders[:-1] >= first - 1e-4) & (borders[1:] <= last + 1e-4))
        before, after = _straight_ends(strips, zone, rows)
        # How far each cell is from the nearer straight end, in mm.
        inside = (stations[:-1] >= start - 1e-4) & (stations[1:] <= end + 1e-4)
        ahead = np.where(before[:, None], stations[:-1] - start, np.inf)
        behind = np.where(after[:, None], end - stations[1:], np.inf)
        length = 1000 * np.minimum(ahead, behind) + 1e-3
        effective = inside & (length >= section.least_anchorage(zone.layer, zone.diameter))
        full = section.anchorage(zone.layer, zone.diameter, min(zone.spacing, least_pitch(strips, section)))
        steel = bars.area_per_metre(zone.diameter, zone.spacing)
        anchored[rows] += steel * effective * np.clip(length / full, 0, 1)
        present[rows] += steel * effective
        bars_per_metre[rows] += 1000 / zone.spacing * effective
        largest[rows] = np.maximum(largest[rows], zone.diameter * effective)
        smallest[rows] = np.minimum(smallest[rows], np.where(inside, zone.diameter, np.inf))
    return supply


def _straight_ends(strips: Strips, zone: BarZone, rows: Indices) -> list[Mask]:
    """For each end of a zone, the strips in which its bars may end straight instead of bent at an edge.

    A strip may rely on the bars of the next strip, so a straight end there counts too.
    """
    result = []
    for place, outward in zip(zone.along, (-1, 1), strict=True):
        beyond = place + outward * 1.01 * strips.raster.cell
        within = strips.stations[0] < beyond < strips.stations[-1]
        near = strips.stations[0] + 1e-4 < place < strips.stations[-1] - 1e-4
        straight = np.full(len(rows), near or not zone.bent)
        if within and zone.bent:
            straight = strips.area[rows, np.searchsorted(strips.stations, beyond) - 1] > 0
        result.append(
            straight
            | np.append(straight[1:], False)[: len(straight)]
            | np.append(False, straight[:-1])[: len(straight)]
        )
    return result


def lines_in_concrete(strips: Strips, section: Section, track: int) -> Mask:
    """Whether there is room for a bar of any size, indexed by strip, line within the strip, and cell."""
    room = room_for(strips.raster.slab.polygon(), section, max(section.rules.diameters))
    shapely.prepare(room)
    along, across = (strips.stations[:-1] + strips.stations[1:]) / 2, strips.lines(track)[..., None]
    x, y = (across, along) if axis_of(strips.layer) else (along, across)
    return np.asarray(shapely.contains_xy(room, x, y))


def blocked_cells(strips: Strips, section: Section, locked: Sequence[BarZone], track: int) -> Mask:
    """The cells where a track's bars would come too near those of locked zones."""
    result = np.zeros(strips.area.shape, bool)
    for zone, (positions, _) in bar_lines(strips.raster.slab, section, locked).items():
        lines = strips.lines(track)
        gaps = np.abs(lines[..., None] - positions).min(axis=2, initial=1.0)
        rows = ((1000 * gaps < least_pitch(strips, section) - 0.5) & (lines < strips.borders[-1])).any(axis=1)
        cells = (strips.stations[1:] > zone.along[0]) & (strips.stations[:-1] < zone.along[1])
        result |= rows[:, None] & cells
    return result
