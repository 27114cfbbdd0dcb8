"""Bars along free edges, round holes and through columns. They lie inside both layers of their face."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely

from soffit.eurocode import bars
from soffit.plane import dot
from soffit.rebar.laps import Piece, lapped
from soffit.slab.field import LAYERS
from soffit.slab.model import Slab
from soffit.slab.reinforcement import edges
from soffit.slab.reinforcement.bars import BarGroup, BarZone, Role
from soffit.slab.reinforcement.demand import Demand
from soffit.slab.reinforcement.edges import FreeEdge
from soffit.slab.reinforcement.placing import SHORTEST_BAR, anchoring_leg, room_for
from soffit.slab.reinforcement.rules import Rules
from soffit.slab.reinforcement.section import Section

MOST_BARS = 12


def edge_sizes(used: set[float], rules: Rules) -> list[float]:
    """The diameters that edge bars may have. They add to those `used` only if the rules allow one more."""
    large = [size for size in sorted(rules.diameters) if size >= edges.LEAST_DIAMETER]
    sizes = sorted(used | set(large[:1] if len(used) < rules.max_diameters else ())) or [max(rules.diameters)]
    return [size for size in sizes if size >= edges.LEAST_DIAMETER] or sizes[-1:]


def least_count(diameter: float, steel: float = 0.0) -> int:
    """The number of edge bars that gives `steel` in mm², and at least the area of the customary two Ø12."""
    steel = max(steel, edges.LEAST_COUNT * float(bars.area(edges.LEAST_DIAMETER)))
    return max(edges.LEAST_COUNT, math.ceil(steel / float(bars.area(diameter)) - 1e-9))


def edge_bars(demand: Demand, section: Section, zones: Sequence[BarZone]) -> tuple[BarGroup, ...]:
    """The bars along each free edge, on both faces. Of the sizes that fit in the band, the lightest is used."""
    slab, rules = demand.slab, section.rules
    sizes = edge_sizes({zone.diameter for zone in zones}, rules)
    width = edges.strip_width(slab, rules)
    largest = {layer: max((z.diameter for z in zones if z.layer == layer), default=0.0) for layer in LAYERS}
    groups: list[BarGroup] = []
    for strip in demand.free_strips:
        edge, moments = strip.edge, strip.moments.max(axis=0)
        for face, cover in enumerate((rules.cover_bottom, rules.cover_top)):
            layer = LAYERS[2 * face + int(abs(edge.along[1]) > abs(edge.along[0]) + 1e-9)]
            inner_depth = section.h - cover - largest[LAYERS[2 * face]] - largest[LAYERS[2 * face + 1]]
            counts = {
                size: least_count(
                    size, width * float(section.steel_for(moments[face], inner_depth - size / 2))
                )
                for size in sizes
            }
            most_that_fit = 1000 * edges.WIDEST_BAND * slab.thickness / rules.min_spacing
            size = min(sizes, key=lambda size: (max(counts[size], most_that_fit), counts[size] * size**2))
            first = 5 * math.ceil((section.side_cover + max(largest.values()) + size / 2) / 5)
            role: Role = "trimmer" if edge.hole_size else "edge"
            template = BarGroup(edge.zone_name(top=bool(face)), layer, role, size, (0, 0), (0, 0))
            beyond = max(section.anchorage(layer, size, rules.min_spacing) / 1000, edge.hole_size)
            for bar in range(min(counts[size], MOST_BARS)):
                groups += _bars_along(
                    slab, section, template, edge, first + bar * rules.min_spacing, beyond, bar
                )
    return tuple(groups)


def column_bars(
    slab: Slab, section: Section, zones: Sequence[BarZone], placed: Sequence[BarGroup]
) -> tuple[BarGroup, ...]:
    """Two bars through each interior column wherever the bottom layer has fewer. 9.4.1(3)."""
    size = edge_sizes({zone.diameter for zone in zones}, section.rules)[0]
    groups: list[BarGroup] = []
    for axis, layer in enumerate(LAYERS[:2]):
        lines = np.concatenate([np.empty((0, 2, 2)), *(g.lines() for g in placed if g.layer == layer)])
        for column in edges.interior_columns(slab):
            centre, half = np.array([column.x, column.y]), np.array([column.size_x, column.size_y]) / 2
            passes = (lines[:, 0, axis] < centre[axis]) & (lines[:, 1, axis] > centre[axis])
            offsets = np.abs(lines[passes, 0, 1 - axis] - centre[1 - axis])
            if len(np.unique(lines[passes, 0, 1 - axis][offsets < 0.9 * half[1 - axis]].round(4))) < 2:
                reach = half[axis] * np.eye(2)[axis]
                through = FreeEdge(column.name, centre - reach, centre + reach)
                template = BarGroup(f"{column.name} {'xy'[axis]}", layer, "column", size, (0, 0), (0, 0))
                beyond = (2 * section.h + section.anchorage(layer, size, section.rules.min_spacing)) / 1000
                for side in (-1, 1):
                    groups += _bars_along(
                        slab, section, template, through, side * (400 * half[1 - axis] + 1), beyond, 0
                    )
    return tuple(groups)


def _bars_along(
    slab: Slab, section: Section, template: BarGroup, edge: FreeEdge, inset: float, beyond: float, index: int
) -> list[BarGroup]:
    """One line of bars, `inset` mm from the edge. It runs `beyond` m past each end, or is bent where the slab ends."""
    layer, size, pitch = template.layer, template.diameter, section.rules.min_spacing
    beyond = (math.ceil(10 * (edge.length + 2 * beyond) - 1e-6) / 10 - edge.length) / 2
    origin = edge.start + inset / 1000 * edge.inward
    line = shapely.LineString(origin + np.array([[-beyond], [edge.length + beyond]]) * edge.along)
    leg = (anchoring_leg(section, layer, size, pitch),)
    groups = []
    for part in shapely.get_parts(
        shapely.line_merge(line.intersection(room_for(slab.polygon(), section, size)))
    ):
        low, high = sorted(dot(np.array(part.coords)[[0, -1]] - origin, edge.along))
        if min(high, edge.length) <= max(low, 0.0) or high - low < SHORTEST_BAR:
            continue
        cut_start, cut_end = low > 1e-6 - beyond, high < edge.length + beyond - 1e-6
        if cut_start or cut_end:
            spare = (high - low + 1e-5) % 0.005 - 1e-5
            low, high = (low + spare, high) if cut_start else (low, high - spare)
        piece = Piece(low, high, leg if cut_start else (), leg if cut_end else ())
        lap = section.lap(layer, size, pitch)
        for bar in lapped(piece, lap, section.rules.stock_length, reverse=bool(index % 2)):
            (x0, y0), (x1, y1) = np.round(
                origin + np.array([[bar.start], [bar.end]]) * edge.along, 7
            ).tolist()
            bent = replace(template, start_legs=bar.start_legs, end_legs=bar.end_legs)
            groups.append(replace(bent, start=(x0, y0), end=(x1, y1), mandrel=section.mandrel(size)))
    return groups
