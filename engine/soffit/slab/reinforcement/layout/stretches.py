"""The stretches of each strip that need more steel, and how far each option of bar must run to serve them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from soffit.eurocode import bars
from soffit.slab.reinforcement.layout.strips import TOKEN_STEEL, Need, Strips, least_pitch, lines_in_concrete
from soffit.slab.reinforcement.placing import anchoring_leg
from soffit.slab.reinforcement.section import Section
from soffit.types import Array, Indices, Mask

LEAST_GAP = 0.5  # m: cells closer than this form one stretch, because their anchorages would meet
TYPICAL_WIDTH = 2.5  # m: a zone is taken as this wide, to share out its cost before it is known
MISSING_STEEL_FACTOR = 1_000.0  # A kg of missing steel costs as much as this many kg of steel.


@dataclass(frozen=True)
class Option:
    """Bars that a zone may have.

    The diameter, spacing and offset are in mm, and `steel` is in mm²/m. The anchorages are in m, and so is
    `bent_leg`, the leg that anchors a bar at an edge.
    """

    diameter: float
    spacing: float
    offset: float
    steel: float
    anchorage: float
    least_anchorage: float
    bent_leg: float

    @property
    def mass(self) -> float:
        """The mass of these bars in kg/m²."""
        return float(bars.steel_mass(self.steel, 1.0))


def option_of(strips: Strips, section: Section, diameter: float, spacing: float, offset: float) -> Option:
    layer, pitch = strips.layer, least_pitch(strips, section)
    return Option(
        diameter,
        spacing,
        offset,
        float(bars.area_per_metre(diameter, spacing)),
        section.anchorage(layer, diameter, pitch) / 1000,
        section.least_anchorage(layer, diameter) / 1000,
        anchoring_leg(section, layer, diameter, pitch) / 1000,
    )


@dataclass(frozen=True, eq=False)
class Stretches:
    """The first three arrays are indexed by stretch, and the others by stretch and option.

    strip: the strip that the stretch lies in.
    first, last: the strips that a zone must include to serve the stretch.
    start, end: how far the bars must run, anchorage included, in m.
    excess: the most steel that these bars leave for the next track to supply, in mm²/m.
    excess_length: the length in m over which they leave any.
    blocked_excess: the most that they leave where locked bars block the next track, so that it stays missing.
    """

    strips: Strips
    options: tuple[Option, ...]
    strip: Indices
    first: Indices
    last: Indices
    start: Array
    end: Array
    excess: Array
    excess_length: Array
    blocked_excess: Array

    @property
    def widths(self) -> Array:
        return np.asarray(np.diff(self.strips.borders)[self.strip, None])

    def excess_cost(self, next_options: Sequence[Option], zone_cost: float) -> Array:
        """The estimated cost of supplying the excess from the next track, and of any steel that stays missing."""
        next_options = sorted(next_options, key=lambda option: option.steel)
        missing = np.maximum(
            self._missing_with(next_options[-1]) if next_options else self.excess, self.blocked_excess
        )
        cost = MISSING_STEEL_FACTOR * bars.steel_mass(
            missing + 100.0 * (missing > 0), self.excess_length + 1.0
        )
        if next_options:
            enough = np.searchsorted([option.steel for option in next_options], self.excess)
            chosen = np.minimum(enough, len(next_options) - 1)
            mass = np.array([option.mass for option in next_options])[chosen]
            anchorage = np.array([option.anchorage for option in next_options])[chosen]
            cost += (self.excess > 0) * (mass * (self.excess_length + anchorage) + zone_cost / TYPICAL_WIDTH)
        return np.asarray(cost * self.widths)

    def _missing_with(self, heaviest: Option) -> Array:
        """The excess that remains even with the heaviest bars on the next track.

        Larger bars raise the need itself, because their effective depth is less and their cracks are wider.
        """
        steel = np.array([option.steel for option in self.options])
        same_size = [option.diameter == heaviest.diameter for option in self.options]
        raised_excess = (
            (self.excess + steel)[:, same_size].min(axis=1, keepdims=True) - steel if any(same_size) else 0.0
        )
        return np.asarray(np.maximum(self.excess, raised_excess * (self.excess > 0)) - heaviest.steel)

    def estimate(
        self,
        diameters: Sequence[float],
        next_options: Sequence[Option],
        zone_cost: float,
        least_length: float,
    ) -> float:
        """The cost if each stretch could have its own bars, at least `least_length` m long."""
        low, high = self.strips.raster.along
        length = np.maximum(np.minimum(self.end, high) - np.maximum(self.start, low), least_length)
        length += ((self.start < low) * 1.0 + (self.end > high)) * [
            option.bent_leg for option in self.options
        ]
        mass = length * [option.mass for option in self.options]
        cost = (mass + zone_cost / TYPICAL_WIDTH) * self.widths + self.excess_cost(next_options, zone_cost)
        allowed = [option.diameter in diameters for option in self.options]
        return float(cost[:, allowed].min(axis=1, initial=1e9).sum())


def stretches_of(
    strips: Strips,
    need: Mapping[float, Need],
    options: Sequence[Option],
    open_cells: Mask,
    next_track_blocked: Mask,
    at_edges: tuple[Mask, Mask, Mask] | None = None,
) -> Stretches:
    """The stretches among the `open_cells`, which are those that this track may serve.

    `next_track_blocked` marks the cells that the next track cannot serve. `at_edges` comes from `edge_needs`. An
    estimate can do without it.
    """
    in_need = cells_in_need(need) & open_cells
    nowhere = np.zeros_like(in_need)
    reached, needs_before, needs_after = at_edges or (nowhere, nowhere, nowhere)
    row, cell = np.nonzero(in_need | reached)
    left, right = strips.stations[cell], strips.stations[cell + 1]
    # The index of the first cell of each stretch.
    firsts = np.flatnonzero((np.diff(row, prepend=-1) > 0) | (np.diff(left, prepend=-np.inf) > LEAST_GAP))
    tables = np.zeros((5, len(firsts), len(options)))
    for column, choice in enumerate(options if len(firsts) else ()):
        needed = need[choice.diameter]
        anchored = needed.anchored[row, cell]
        developed = np.minimum(anchored / choice.steel, 1.0) * choice.anchorage
        beyond = np.maximum(developed, choice.least_anchorage)
        excess = np.maximum(anchored, needed.present[row, cell]) - choice.steel
        excess = np.maximum(excess, TOKEN_STEEL * (needed.bars[row, cell] > 1000 / choice.spacing))
        tables[:, :, column] = (
            np.minimum.reduceat(left - beyond, firsts),
            np.maximum.reduceat(right + beyond, firsts),
            np.maximum.reduceat(excess, firsts),
            np.add.reduceat((excess > 0) * (right - left), firsts),
            np.maximum.reduceat(excess * next_track_blocked[row, cell], firsts),
        )
    strip = row[firsts]
    before, after = (
        np.logical_or.reduceat(cells[row, cell], firsts) if len(firsts) else strip
        for cells in (needs_before, needs_after)
    )
    return Stretches(strips, tuple(options), strip, strip - before, strip + after, *tables)


def cells_in_need(need: Mapping[float, Need]) -> Mask:
    return np.asarray(np.any([needed.steel > 0 for needed in need.values()], axis=0))


def edge_needs(strips: Strips, section: Section, track: int, in_need: Mask) -> tuple[Mask, Mask, Mask]:
    """What a zone must also cover near an edge, where a cell's own bar line may be outside the concrete.

    A bar nearby must then serve the cell. The first mask marks the nearest cells in which that line is inside the
    concrete. The second marks the cells whose zone must include the strip before, and the third the strip after.
    """
    inside = lines_in_concrete(strips, section, track)
    cells = np.arange(inside.shape[2])
    behind = np.maximum.accumulate(np.where(inside, cells, -(10**6)), axis=2)
    ahead = np.minimum.accumulate(np.where(inside, cells, 10**6)[..., ::-1], axis=2)[..., ::-1]
    nearest = np.where(cells - behind <= ahead - cells, behind, ahead)
    near = np.abs(nearest - cells) * strips.raster.cell <= strips.spacing / 500
    reached = np.zeros_like(in_need)
    row, line, cell = np.nonzero(in_need[:, None] & ~inside & near)
    reached[row, nearest[row, line, cell]] = True
    without_bar = in_need & ~near.all(axis=1)
    before, after = np.zeros_like(in_need), np.zeros_like(in_need)
    before[1:] = without_bar[1:] & inside[:-1, -1] & ~inside[1:, 0]
    after[:-1] = without_bar[:-1] & inside[1:, 0] & ~(inside[:-1, 0] & inside[:-1, -2])
    return reached, before, after
