"""Turning zones into bars, which are cut to the concrete, bent at edges, and lapped if longer than stock."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np
import shapely

from soffit.eurocode.bars import mass_per_metre
from soffit.rebar.laps import Piece, divide_into_bars
from soffit.slab.field import LAYERS, Layer
from soffit.slab.model import Slab
from soffit.slab.reinforcement.bars import BarGroup, BarZone, Role, axis_of, is_top
from soffit.slab.reinforcement.edges import large_free_edges
from soffit.slab.reinforcement.section import Section
from soffit.types import Array

SHORTEST_BAR = 0.1  # m
FREE_EDGE_RETURN = 2.0  # times h, figure 9.8


def room_for(concrete: shapely.Polygon, section: Section, diameter: float) -> shapely.Geometry:
    """Where the centre of a bar may lie."""
    return concrete.buffer(-(section.side_cover + diameter / 2) / 1000 + 1e-7, join_style="mitre")


def place(
    slab: Slab, section: Section, zones: Sequence[BarZone], moments: Callable[[Array], Array] | None = None
) -> tuple[BarGroup, ...]:
    """The bars of the zones, in the order of the zones.

    `moments` gives the design moment of each layer at any points. With it, laps avoid high moments.
    """
    concrete = slab.polygon()
    rooms = {size: room_for(concrete, section, size) for size in {zone.diameter for zone in zones}}
    free = shapely.multilinestrings(large_free_edges(slab))
    lines: dict[BarZone, tuple[Array, float]] = {}
    for layer in LAYERS:
        lines |= bar_lines(slab, section, [zone for zone in zones if zone.layer == layer])
    mark_cost = section.rules.costs(concrete.area)[1]
    groups: list[BarGroup] = []
    for zone in zones:
        role: Role = "mesh" if zone.covers(slab.bounds) else "added"
        closes_edges = free if role == "mesh" and not is_top(zone.layer) else None
        positions, pitch = lines[zone]
        runs = list(_runs_in_concrete(zone, positions, pitch, rooms[zone.diameter], closes_edges, section))
        lap = section.lap(zone.layer, zone.diameter, pitch)
        mark_length = mark_cost / float(mass_per_metre(zone.diameter))
        across = positions[[line for line, _ in runs]]
        # Moving a lap would give lengths that do not divide the stock.
        move_laps = not section.rules.divide_stock
        along = partial(_greatest_along, moments, zone.layer, across) if moments and move_laps else None
        staggered = [(run, bool(line % 2)) for line, run in runs]
        bars = divide_into_bars(staggered, lap, section.rules.stock_length, mark_length, along)
        pieces = ((float(at), bar) for at, own in zip(across, bars, strict=True) for bar in own)
        groups += _grouped(zone, role, pieces, section)
    return tuple(groups)


def _greatest_along(
    moments: Callable[[Array], Array], layer: Layer, across: Array, runs: Sequence[int], stations: Array
) -> Array:
    """The greatest moment at each station along some runs. Every other run is sampled, to save time."""
    places = np.stack(np.meshgrid(stations, across[list(runs)[::2]])[:: -1 if axis_of(layer) else 1], axis=-1)
    return np.asarray(moments(places)[..., LAYERS.index(layer)].max(axis=0))


def bar_lines(slab: Slab, section: Section, zones: Sequence[BarZone]) -> dict[BarZone, tuple[Array, float]]:
    """For each zone of one layer, the positions of its bars in m, and the least pitch to any other bar in mm."""
    lines: dict[BarZone, Array] = {}

    def others(zone: BarZone) -> Array:
        beside = [
            positions
            for other, positions in lines.items()
            if other != zone and other.along[0] < zone.along[1] and zone.along[0] < other.along[1]
        ]
        return np.sort(np.concatenate([*beside, [-np.inf, np.inf]]))

    for zone in sorted(zones, key=lambda zone: zone.offset is None):
        trials = [zone.offset] if zone.offset is not None else _trial_offsets(zone.spacing)
        taken = others(zone)
        lines[zone] = max(
            (_positions(zone, offset) for offset in trials), key=lambda at: _least_pitch(at, taken)
        )
    for zone in zones:
        # The last strip may be too narrow for its bar, which then moves in to the cover if there is room.
        edge = slab.bounds[3 - axis_of(zone.layer)] - (section.side_cover + zone.diameter / 2) / 1000
        last = np.array([math.floor(200 * min(edge, zone.across[1] - 1e-3) + 1e-6) / 200])
        lines[zone] = lines[zone][lines[zone] <= min(edge, zone.across[1]) + 1e-9]
        empty_strip = last[0] >= zone.across[0] + len(lines[zone]) * zone.spacing / 1000
        if (
            empty_strip
            and _least_pitch(last, np.union1d(others(zone), lines[zone])) >= section.rules.min_spacing
        ):
            lines[zone] = np.append(lines[zone], last)
        # A first bar that would lie in the cover moves in too.
        edge = slab.bounds[1 - axis_of(zone.layer)] + (section.side_cover + zone.diameter / 2) / 1000
        first, rest = np.array([math.ceil(200 * edge - 1e-6) / 200]), lines[zone][lines[zone] >= edge - 1e-9]
        strip_end = zone.across[0] + (len(lines[zone]) - len(rest)) * zone.spacing / 1000
        clear = _least_pitch(first, np.union1d(others(zone), rest)) >= section.rules.min_spacing
        if clear and zone.across[0] <= first[0] < min(strip_end, zone.across[1]):
            lines[zone] = np.concatenate([lines[zone][: -len(rest) - 1], first, rest])
    return {
        zone: (at, min(_least_pitch(at, others(zone)), 1000 * float(np.diff(at).min(initial=1.0))))
        for zone, at in lines.items()
    }


def _trial_offsets(spacing: float) -> list[float]:
    return sorted(np.arange(0.0, spacing, 5.0).tolist(), key=lambda offset: abs(offset - spacing / 2))


def _positions(zone: BarZone, offset: float) -> Array:
    start, end = zone.across
    count = math.ceil((end - start) * 1000 / zone.spacing - 1e-6)
    return start + (offset + zone.spacing * np.arange(count)) / 1000


def _least_pitch(positions: Array, others: Array) -> float:
    """The least distance in mm from these bars to the `others`, which are sorted and end at ±infinity."""
    after = np.searchsorted(others, positions)
    nearest = np.minimum(others[after] - positions, positions - others[after - 1])
    return round(1000 * float(nearest.min(initial=1.0)), 3)


def _runs_in_concrete(
    zone: BarZone,
    positions: Array,
    pitch: float,
    room: shapely.Geometry,
    free_edges: shapely.Geometry | None,
    section: Section,
) -> Iterator[tuple[int, Piece]]:
    """The runs of a zone, each with the number of its line. A run ends in a U where it meets `free_edges`."""
    order = slice(None, None, -1 if axis_of(zone.layer) else 1)
    start, end = zone.along
    # The lines reach past the zone, so that an end at an edge can be told from the end of the zone.
    ends = np.stack(np.broadcast_arrays(np.array([start - 1, end + 1]), positions[:, None])[order], axis=-1)
    cuts = shapely.line_merge(shapely.intersection(shapely.linestrings(ends), room))
    parts, owners = shapely.get_parts(cuts, return_index=True)
    bends = [_end_legs(section, zone.layer, zone.diameter, pitch, closed) for closed in (False, True)]
    saving = section.bend_saving(zone.diameter)
    shortest = section.least_anchorage(zone.layer, zone.diameter) / 1000

    def legs(at: float, position: float, chord: float) -> tuple[float, ...]:
        near = (section.side_cover + zone.diameter) / 1000
        point = shapely.Point((at, position)[order])
        closed = free_edges is not None and shapely.dwithin(point, free_edges, near)
        through, *back = bends[int(closed)]
        # In a corner or a rib the return leg is cut short, to stay in the concrete.
        return (through, *(min(leg, 10.0 * math.floor(100 * chord - 1)) for leg in back)) if zone.bent else ()

    for bounds, line in zip(shapely.bounds(parts), owners, strict=True):
        low, high = bounds[axis_of(zone.layer) :: 2]
        position = float(positions[line])
        piece = Piece(
            math.ceil(200 * low - 1e-3) / 200 if low >= start else start,
            math.floor(200 * high + 1e-3) / 200 if high <= end else end,
            legs(low, position, high - low) if low >= start else (),
            legs(high, position, high - low) if high <= end else (),
        )
        tails = [sum(own) - len(own) * saving for own in (piece.start_legs, piece.end_legs) if own]
        long_enough = piece.end - piece.start >= (SHORTEST_BAR if len(tails) == 2 else shortest)
        if long_enough and min(tails, default=math.inf) >= 1000 * shortest:
            yield int(line), piece


def _end_legs(
    section: Section, layer: Layer, diameter: float, pitch: float, closed: bool
) -> tuple[float, ...]:
    """The legs that fully anchor a bar at an edge. They form an L if it fits, unless the edge must be `closed`."""
    rules, mandrel = section.rules, section.mandrel(diameter)
    outer_bars = 0.0 if section.is_outer(layer) else section.outer_bottom + section.outer_top
    depth = 5 * math.floor((section.h - rules.cover_bottom - rules.cover_top - outer_bars) / 5)
    leg = anchoring_leg(section, layer, diameter, pitch)
    if leg <= depth and not closed:
        return (leg,)
    through = max(depth, 5 * math.ceil((mandrel + 2 * diameter) / 5))
    back = max(leg - through + section.bend_saving(diameter), mandrel / 2 + 6 * diameter)
    return through, 10 * math.ceil(max(back, FREE_EDGE_RETURN * section.h * closed) / 10)


def anchoring_leg(section: Section, layer: Layer, diameter: float, pitch: float) -> float:
    """The single leg that gives a full anchorage, with at least 5φ straight after the bend."""
    mandrel = section.mandrel(diameter)
    full = section.anchorage(layer, diameter, pitch, bent=True) + section.bend_saving(diameter)
    return 10.0 * math.ceil(max(full, mandrel / 2 + 6 * diameter) / 10)


def _grouped(
    zone: BarZone, role: Role, bars: Iterator[tuple[float, Piece]], section: Section
) -> list[BarGroup]:
    """The bars of a zone as groups. Equal bars at equal steps make one group."""
    order = slice(None, None, -1 if axis_of(zone.layer) else 1)
    rows: dict[Piece, list[list[float]]] = defaultdict(list)
    for position, piece in bars:
        runs = rows[replace(piece, start=round(piece.start, 6), end=round(piece.end, 6))]
        run = runs[-1] if runs else []
        gap = position - run[-1] if run else math.inf
        # Staggered bars are two spacings apart, so a group's step may be that large.
        in_step = abs(gap - (run[1] - run[0])) < 1e-6 if len(run) > 1 else gap <= zone.spacing / 500 + 1e-6
        if in_step:
            run.append(position)
        else:
            runs.append([position])
    groups, mandrel = [], section.mandrel(zone.diameter)
    for piece, runs in rows.items():
        for run in runs:
            step = round(run[1] - run[0], 6) if len(run) > 1 else 0.0
            at = round(run[0], 6)
            start, end, shift = (
                (a, b) for a, b in (pair[order] for pair in _start_end_and_step(piece, at, step))
            )
            legs = (piece.start_legs, piece.end_legs, mandrel)
            groups.append(
                BarGroup(zone.name, zone.layer, role, zone.diameter, start, end, shift, len(run), *legs)
            )
    return groups


def _start_end_and_step(piece: Piece, position: float, step: float) -> list[tuple[float, ...]]:
    """A group's start, end and step, each measured along the bars and then across them."""
    return [(piece.start, position), (piece.end, position), (0.0, step)]
