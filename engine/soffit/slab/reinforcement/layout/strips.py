"""One layer as strips on a lattice of bar lines, and the steel that each cell of a strip still needs.

Bars lie on two tracks of lines, half a spacing apart. Zones on different tracks may overlap and never
collide; zones on one track must not overlap. A strip is a whole number of double spacings wide.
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
MARGIN = 1.003  # for what lies between samples of the field
TRACE = 1.0  # mm²/m: any bar will do


@dataclass(frozen=True, eq=False)
class Strips:
    """`borders` and `stations` bound the strips and their cells, in m. The arrays are (strips, cells).

    `offsets` place the two tracks, in mm. `area` is each cell's concrete in m², and `ends` the width in m
    over which bars stop in it at an edge.
    """

    raster: Raster
    spacing: float
    offsets: tuple[float, float]
    borders: Array
    stations: Array
    values: Array
    area: Array
    ends: Array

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
        """Where a track's lines lie: (strips, lines in a strip), in m."""
        count = max(2, round(1000 * (self.borders[1] - self.borders[0]) / self.spacing))
        return self.borders[:-1, None] + (self.offsets[track] + self.spacing * np.arange(count)) / 1000


def strips_of(raster: Raster, section: Section, spacing: float, offset: float | None = None) -> Strips:
    """By default the two tracks lie evenly in each spacing, as far as the side cover lets them."""
    if offset is None:
        clear = section.side_cover + max(section.rules.diameters) / 2
        offset = min(5.0 * math.ceil(max(spacing / 4, clear) / 5), 5.0 * math.ceil(spacing / 10) - 5)
    start, end = raster.across
    width = spacing / 500 * math.ceil((end - start) / (spacing / 500) / MOST_STRIPS)
    borders = np.append(start + width * np.arange(math.ceil((end - start) / width - 1e-6)), end)
    rows = (borders - start) / raster.cell
    spans = [slice(int(a + 1e-6), math.ceil(b - 1e-6)) for a, b in pairwise(rows)]
    values = np.array([raster.values[span].max(axis=0) for span in spans])
    share = np.array([raster.concrete[span].mean(axis=0) for span in spans]) * np.diff(borders)[:, None]
    steps = np.diff(share, axis=1, prepend=0.0, append=0.0)
    ends = np.maximum(steps[:, :-1], 0) + np.maximum(-steps[:, 1:], 0)
    stations = np.minimum(raster.along[0] + raster.cell * np.arange(share.shape[1] + 1), raster.along[1])
    offsets = offset, (offset + spacing / 2) % spacing
    return Strips(raster, spacing, offsets, borders, stations, values, share * np.diff(stations), ends)


def pitch_of(strips: Strips, section: Section) -> float:
    """The closest that two of the layer's bars may come, for their anchorage."""
    return min(strips.spacing / 2, section.rules.min_spacing)


@dataclass(frozen=True, eq=False)
class Need:
    """Still wanted in each cell: steel that is anchored, steel that is only present, and bars per metre."""

    anchored: Array
    present: Array
    bars: Array

    @property
    def steel(self) -> Array:
        return np.maximum(self.anchored, self.present)


def needs(
    strips: Strips, section: Section, placed: Sequence[BarZone], diameters: Sequence[float]
) -> dict[float, Need]:
    """What remains after the zones that are placed, for each size of bar that might be added."""
    layer, values = strips.layer, strips.values
    anchored, present, count, largest, smallest = _supply(strips, section, placed)
    wanted = (values[..., ULTIMATE] > 0) | (values[..., NOMINAL] > 0)
    result = {}
    for diameter in diameters:
        sizes = np.maximum(largest, diameter)
        d = section.depth(layer, sizes)
        strength = MARGIN * section.steel_for(values[..., ULTIMATE], d)
        total = np.maximum(strength, values[..., SHEAR])
        for size in np.unique(sizes):
            moments, steel = _crack_table(section, layer, float(size))
            uncracked = np.interp(values[..., SERVICE], moments, steel)
            total = np.where(sizes == size, np.maximum(total, MARGIN * uncracked), total)
        least = section.least_steel(section.depth(layer, np.minimum(smallest, diameter)))
        nominal = np.maximum(MARGIN * section.steel_for(values[..., NOMINAL], d), least) * wanted
        peak = strength > section.least_steel(d)
        bars_wanted = np.maximum(peak * 1000 / section.peak_spacing - count - 1e-9, 0.0)
        result[diameter] = Need(
            np.maximum(total - anchored, 0.0),
            np.maximum(nominal - present, TRACE * (bars_wanted > 0)),
            bars_wanted,
        )
    return result


@lru_cache(maxsize=256)
def _crack_table(section: Section, layer: Layer, diameter: float) -> tuple[Array, Array]:
    """Rising quasi-permanent moments, and the steel that keeps their cracks within the limit at any spacing."""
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
    """Anchored steel, steel present, bars per metre, and the largest and smallest bar, where zones fill a strip."""
    supply = np.zeros((5, *strips.area.shape))
    supply[4] = np.inf
    stations, borders = strips.stations, strips.borders
    for zone in zones:
        (start, end), (first, last) = zone.along, zone.across
        rows = np.flatnonzero((borders[:-1] >= first - 1e-4) & (borders[1:] <= last + 1e-4))
        before, after = _stops_in_concrete(strips, zone, rows)
        # How far each cell is from the nearer straight end, in mm.
        inside = (stations[:-1] >= start - 1e-4) & (stations[1:] <= end + 1e-4)
        ahead = np.where(before[:, None], stations[:-1] - start, np.inf)
        behind = np.where(after[:, None], end - stations[1:], np.inf)
        length = 1000 * np.minimum(ahead, behind) + 1e-3
        counts = inside & (length >= section.least_anchorage(zone.layer, zone.diameter))
        full = section.anchorage(zone.layer, zone.diameter, min(zone.spacing, pitch_of(strips, section)))
        steel = bars.area_per_metre(zone.diameter, zone.spacing)
        supply[0, rows] += steel * counts * np.clip(length / full, 0, 1)
        supply[1, rows] += steel * counts
        supply[2, rows] += 1000 / zone.spacing * counts
        supply[3, rows] = np.maximum(supply[3, rows], zone.diameter * counts)
        supply[4, rows] = np.minimum(supply[4, rows], np.where(inside, zone.diameter, np.inf))
    return supply


def _stops_in_concrete(strips: Strips, zone: BarZone, rows: Indices) -> list[Mask]:
    """For each end of a zone, the strips where that end may be straight. A neighbour may lend its bars."""
    result = []
    for place, outward in zip(zone.along, (-1, 1), strict=True):
        beyond = place + outward * 1.01 * strips.raster.cell
        within = strips.stations[0] < beyond < strips.stations[-1]
        near = strips.stations[0] + 1e-4 < place < strips.stations[-1] - 1e-4
        own = np.full(len(rows), near or not zone.bent)
        if within and zone.bent:
            own = strips.area[rows, np.searchsorted(strips.stations, beyond) - 1] > 0
        result.append(own | np.append(own[1:], False)[: len(own)] | np.append(False, own[:-1])[: len(own)])
    return result


def lines_in_concrete(strips: Strips, section: Section, track: int) -> Mask:
    """Whether a bar of any size may lie on each line at each cell: (strips, lines in a strip, cells)."""
    room = room_for(strips.raster.slab.polygon(), section, max(section.rules.diameters))
    shapely.prepare(room)
    along, across = (strips.stations[:-1] + strips.stations[1:]) / 2, strips.lines(track)[..., None]
    x, y = (across, along) if axis_of(strips.layer) else (along, across)
    return np.asarray(shapely.contains_xy(room, x, y))


def blocked(strips: Strips, section: Section, locked: Sequence[BarZone], track: int) -> Mask:
    """The cells where a track's bars would come too near those of locked zones."""
    result = np.zeros(strips.area.shape, bool)
    for zone, (positions, _) in bar_lines(strips.raster.slab, section, locked).items():
        lines = strips.lines(track)
        gaps = np.abs(lines[..., None] - positions).min(axis=2, initial=1.0)
        rows = ((1000 * gaps < pitch_of(strips, section) - 0.5) & (lines < strips.borders[-1])).any(axis=1)
        cells = (strips.stations[1:] > zone.along[0]) & (strips.stations[:-1] < zone.along[1])
        result |= rows[:, None] & cells
    return result
