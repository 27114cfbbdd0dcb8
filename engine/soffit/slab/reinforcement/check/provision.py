"""The steel that placed bars give at any point, counting each bar only as far as it is anchored."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from soffit.eurocode import bars
from soffit.slab.field import Layer
from soffit.slab.model import Slab
from soffit.slab.reinforcement.bars import BarGroup, BarZone, axis_of
from soffit.slab.reinforcement.section import Section
from soffit.types import Array, Indices

LENDING_REACH = 3.0  # spacings
WIDEST_LENT = 0.6  # m: further from an edge than this, a strip needs a bar of its own
FAR = 0.4  # m: a bar further off affects neither gaps nor anchorage


@dataclass(frozen=True, eq=False)
class Line:
    """Parallel bars, one row each: across, start and end in m; then in mm the length bent away at each end."""

    across: Array
    start: Array
    end: Array
    start_tail: Array
    end_tail: Array

    def __getitem__(self, rows: Indices) -> "Line":
        return Line(*(column[rows] for column in vars(self).values()))

    def shapes(self) -> Array:
        """As lines in a plane of along and across."""
        ends = [np.column_stack([along, self.across]) for along in (self.start, self.end)]
        return np.asarray(shapely.linestrings(np.stack(ends, axis=1)))


def bars_of(groups: Sequence[BarGroup], along: Array, sideways: Array) -> Line:
    """The bars of parallel groups, measured in two directions, in order across and then along."""
    rows = [np.empty((0, 5))]
    for group in groups:
        lines = group.lines()
        ends, across = lines @ along, lines[:, 0] @ sideways
        tails = [
            float(bars.cut_length(sum(legs), len(legs), group.diameter, group.mandrel))
            for legs in (group.start_legs, group.end_legs)
        ]
        turn = slice(None, None, 1 if ends[0, 0] <= ends[0, 1] else -1)
        rows.append(np.column_stack([across.round(5), ends[:, turn], np.tile(tails[turn], (len(lines), 1))]))
    table = np.concatenate(rows)
    return Line(*table[np.lexsort((table[:, 1], table[:, 0]))].T)


def joined(line: Line) -> tuple[Line, Line]:
    """Lapped bars as continuous runs, and the laps themselves."""
    laps = np.flatnonzero((np.diff(line.across) < 1e-4) & (line.start[1:] < line.end[:-1]))
    rows = np.arange(len(line.across))
    first, last = line[np.setdiff1d(rows, laps + 1)], line[np.setdiff1d(rows, laps)]
    runs = Line(first.across, first.start, last.end, first.start_tail, last.end_tail)
    return runs, Line(line.across[laps], line.start[laps + 1], line.end[laps], *np.zeros((2, len(laps))))


def anchored_share(
    runs: Line, at: Array, section: Section, layer: Layer, diameter: float, pitch: float
) -> Array:
    """How much of each run's yield force can be reached at a place: rising linearly from its ends, figure 9.2.

    Within lb,min of an end it is none.
    """
    share = np.ones(len(at))
    straight, bent = (section.anchorage(layer, diameter, pitch, bent=bent) for bent in (False, True))
    for reach, tail in ((at - runs.start, runs.start_tail), (runs.end - at, runs.end_tail)):
        length = 1000 * np.maximum(reach, 0.0) + tail + 1e-3
        counts = length >= section.least_anchorage(layer, diameter)
        share = np.minimum(share, counts * length / np.where(tail > 0, bent, straight))
    return share


@dataclass(frozen=True, eq=False)
class Supply:
    """At each point: steel in mm²/m that is anchored, and that counts at all, and how many bars per metre.

    `diameter` is the anchored bars' mean by area, which sets their depth; `bond_diameter` is φeq of (7.12).
    """

    anchored: Array
    present: Array
    count: Array
    diameter: Array
    bond_diameter: Array


class Provision:
    """One layer's bars. Each serves the strip of its zone that it lies in."""

    def __init__(
        self, slab: Slab, section: Section, layer: Layer, zones: Sequence[BarZone], groups: Sequence[BarGroup]
    ) -> None:
        self.section, self.layer = section, layer
        self.order = slice(None, None, -1 if axis_of(layer) else 1)
        self.concrete = shapely.transform(slab.polygon(), lambda xy: xy[:, self.order]).buffer(
            1e-4, join_style="mitre"
        )
        self.boundary, self.far_edge = self.concrete.boundary, slab.bounds[3 - axis_of(layer)]
        shapely.prepare([self.concrete, self.boundary])
        by_zone = defaultdict(list)
        for group in groups:
            if group.layer == layer and group.role in ("mesh", "added"):
                by_zone[group.zone].append(group)
        self.zones = [zone for zone in zones if zone.layer == layer and by_zone[zone.name]]
        self.bars = [bars_of(by_zone[zone.name], *np.eye(2)[self.order]) for zone in self.zones]
        self.runs = [joined(line)[0] for line in self.bars]
        self.owner, self.neighbour, self.distance, self.places = self._neighbours()
        self.pitches = np.full(len(self.zones), 1000 * FAR)
        np.minimum.at(self.pitches, self.owner, self.distance)

    def _neighbours(self) -> tuple[Indices, Indices, Array, Array]:
        """For bars that lie side by side: both zones, the distance between centres in mm, and where."""
        if not self.runs:
            return np.empty(0, np.intp), np.empty(0, np.intp), np.empty(0), np.empty((0, 2))
        every = Line(*map(np.concatenate, zip(*(vars(runs).values() for runs in self.runs), strict=True)))
        owners = np.repeat(np.arange(len(self.runs)), [len(runs.across) for runs in self.runs])
        shapes = every.shapes()
        a, b = shapely.STRtree(shapes).query(shapes, "dwithin", FAR)
        start, end = np.maximum(every.start[a], every.start[b]), np.minimum(every.end[a], every.end[b])
        beside = (a != b) & (end - start > 1e-6)
        places = np.column_stack([(start + end) / 2, every.across[a]])[beside][:, self.order]
        distance = 1000 * np.abs(every.across[a] - every.across[b])[beside]
        return owners[a[beside]], owners[b[beside]], distance.round(2), places

    def at(self, points: Array) -> Supply:
        along, across = points[:, self.order].T
        # Points on the slab's far edge belong to the strip inside it.
        across = np.minimum(across, self.far_edge - 1e-6) + 1e-9
        sums = np.zeros((5, len(points)))
        for zone, runs, pitch in zip(self.zones, self.runs, self.pitches, strict=True):
            (start, end), (first, last) = zone.along, zone.across
            near = np.flatnonzero(
                (across >= first) & (across < last) & (along >= start - 1e-4) & (along <= end + 1e-4)
            )
            if not len(near):
                continue
            run = self._serving(zone, runs, along[near], across[near])
            near, run = near[run >= 0], run[run >= 0]
            share = anchored_share(runs[run], along[near], self.section, self.layer, zone.diameter, pitch)
            steel = bars.area_per_metre(zone.diameter, zone.spacing)
            anchored, counts = steel * share, share > 0
            terms = (
                steel * counts,
                counts * 1000 / zone.spacing,
                anchored * zone.diameter,
                anchored / zone.diameter,
            )
            sums[:, near] += (anchored, *terms)
        anchored, present, count, by_size, by_girth = sums
        bare = np.full(len(points), float(min(self.section.rules.diameters)))
        diameter = np.divide(by_size, anchored, out=bare.copy(), where=anchored > 0)
        return Supply(
            anchored, present, count, diameter, np.divide(anchored, by_girth, out=bare, where=anchored > 0)
        )

    def _serving(self, zone: BarZone, runs: Line, along: Array, across: Array) -> Indices:
        """The run in each point's own strip, or -1. Where an edge cuts the strip, the nearest run serves it."""
        spacing, first = zone.spacing / 1000, zone.across[0]
        own, strips = np.floor((across - first) / spacing), np.floor((runs.across - first) / spacing + 1e-6)
        span = zone.along[1] - zone.along[0] + 1
        run = np.maximum(np.searchsorted(strips * span + runs.start, own * span + along + 1e-9) - 1, 0)
        run = np.where(
            (strips[run] == own) & (along >= runs.start[run] - 1e-9) & (along <= runs.end[run] + 1e-9),
            run,
            -1,
        )
        bare = np.flatnonzero(run < 0)
        spots = shapely.points(along[bare], across[bare])
        beside = shapely.dwithin(
            self.boundary, spots, min(spacing, WIDEST_LENT) + (self.section.side_cover + zone.diameter) / 1000
        )
        if beside.any():
            shapes = runs.shapes()
            spot, other = shapely.STRtree(shapes).query(spots[beside], "dwithin", LENDING_REACH * spacing)
            paths = shapely.shortest_line(spots[beside][spot], shapes[other])
            order = np.lexsort((other, shapely.length(paths).round(6)))[::-1]
            # A bar may serve a point past the side of a hole, but not across a hole.
            ends = shapely.get_coordinates(paths).reshape(-1, 2, 2)
            ends[:, 1, 1] = ends[:, 0, 1]
            clear = shapely.covers(self.concrete, paths) | shapely.covers(
                self.concrete, shapely.linestrings(ends)
            )
            order = order[clear[order]]
            run[bare[beside][spot[order]]] = other[order]  # the nearest is written last
        return np.asarray(run)
