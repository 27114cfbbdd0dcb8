"""The last stage of a layout: it saves bar marks, trims the zones to the concrete, and names them."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import shapely

from soffit.eurocode import bars
from soffit.names import fresh_names
from soffit.slab.field import LAYERS
from soffit.slab.model import Slab
from soffit.slab.reinforcement.bars import BarZone, axis_of
from soffit.slab.reinforcement.layout.cover import SNAP
from soffit.slab.reinforcement.section import Section


def _with_ends(zone: BarZone, start: float, end: float) -> BarZone:
    start, end = round(start, 4) + 0.0, round(end, 4) + 0.0
    if axis_of(zone.layer):
        return replace(zone, y_from=start, y_to=end)
    return replace(zone, x_from=start, x_to=end)


def _length(zone: BarZone) -> float:
    return round(zone.along[1] - zone.along[0], 4)


def _box(zone: BarZone) -> shapely.Polygon:
    return shapely.box(zone.x_from, zone.y_from, zone.x_to, zone.y_to)


def fewer_marks(zones: Sequence[BarZone], slab: Slab, section: Section, mark_cost: float) -> list[BarZone]:
    """Lengthen bars to match longer ones of their size, wherever that costs less than a mark."""
    similar: dict[tuple[object, ...], list[int]] = defaultdict(list)
    room = {}
    for index, zone in enumerate(zones):
        axis = axis_of(zone.layer)
        bent_ends = (zone.along[0] <= slab.bounds[axis] + 1e-3) + (
            zone.along[1] >= slab.bounds[axis + 2] - 1e-3
        )
        if not zone.locked and bent_ends < 2 and _length(zone) <= section.rules.stock_length - 2 * bent_ends:
            similar[zone.diameter, zone.layer if bent_ends else None].append(index)
            room[index] = _room_to_lengthen(zone, zones, slab)
    result = list(zones)
    for members in similar.values():
        members.sort(key=lambda index: _length(zones[index]))
        by_length = [zones[index] for index in members]
        lengths = _shared_lengths(by_length, [sum(room[index]) for index in members], mark_cost)
        for index, zone, length in zip(members, by_length, lengths, strict=True):
            extra, (before, after) = length - _length(zone), room[index]
            back = min(max(SNAP * math.floor(extra / 2 / SNAP + 1e-6), extra - after), before)
            result[index] = _with_ends(zone, zone.along[0] - back, zone.along[0] - back + length)
    return result


def _room_to_lengthen(zone: BarZone, zones: Sequence[BarZone], slab: Slab) -> tuple[float, float]:
    """How far in m each end can move outward. It stops short of an edge, and halfway to bars on the same lines."""
    axis, (start, end), (first, last) = axis_of(zone.layer), zone.along, zone.across
    band = _box(_with_ends(zone, slab.bounds[axis] - 1, slab.bounds[axis + 2] + 1))
    voids = shapely.get_parts(band.difference(slab.polygon()))
    stops = [(low - 2 * SNAP, high + 2 * SNAP, 1.0) for low, high in shapely.bounds(voids)[:, axis::2]]
    for other in zones:
        beside = (
            other.layer == zone.layer and other.across[0] < last - 1e-6 and first < other.across[1] - 1e-6
        )
        if (
            beside
            and _same_lines(zone, other)
            and (other.along[0] >= end - 1e-6 or other.along[1] <= start + 1e-6)
        ):
            stops.append((*other.along, 0.5))
    before = min((start - high) * share for low, high, share in stops if low < start)
    after = min((low - end) * share for low, high, share in stops if high > end)
    return SNAP * max(math.floor(before / SNAP + 1e-6), 0), SNAP * max(math.floor(after / SNAP + 1e-6), 0)


def _same_lines(zone: BarZone, other: BarZone) -> bool:
    """Whether the bars of two zones would collide if the zones overlapped. A locked zone is taken to collide."""
    if other.locked or zone.offset is None or other.offset is None:
        return True
    spacing = min(zone.spacing, other.spacing)
    apart = 1000 * (zone.across[0] - other.across[0]) + zone.offset - other.offset
    return abs(apart - spacing * round(apart / spacing)) < 1.0


def _shared_lengths(zones: Sequence[BarZone], room: Sequence[float], mark_cost: float) -> list[float]:
    """The new length of each zone, where the zones come in order of rising length.

    Dynamic programming splits them into the cheapest sets. All the zones of a set take the length of its longest.
    """
    best: list[tuple[float, list[float]]] = [(0.0, [])]
    for last, longest in enumerate(map(_length, zones)):
        added, choices = mark_cost, []
        for first in range(last, -1, -1):
            zone, extra = zones[first], longest - _length(zones[first])
            if extra > room[first] + 1e-6:
                break
            steel = bars.area_per_metre(zone.diameter, zone.spacing) * (zone.across[1] - zone.across[0])
            added += float(bars.steel_mass(steel, extra))
            choices.append((best[first][0] + added, best[first][1] + [longest] * (last - first + 1)))
        best.append(min(choices))
    return best[-1][1]


def finished(zones: Sequence[BarZone], slab: Slab) -> tuple[BarZone, ...]:
    """The zones in the order of fixing, trimmed to the concrete and named. A locked zone stays as it is."""
    concrete, trimmed = slab.polygon(), []
    for zone in zones:
        inside = shapely.get_parts(_box(zone).intersection(concrete))
        inside = inside[shapely.area(inside) > 1e-6]
        if zone.locked or zone.covers(slab.bounds):
            trimmed.append(zone)
        elif len(inside):
            start, end = shapely.total_bounds(inside)[axis_of(zone.layer) :: 2]
            trimmed.append(
                _with_ends(zone, math.floor(1e3 * start + 1e-6) / 1e3, math.ceil(1e3 * end - 1e-6) / 1e3)
            )
    trimmed.sort(
        key=lambda z: (LAYERS.index(z.layer), not z.covers(slab.bounds), z.y_from, z.x_from, z.diameter)
    )
    taken = [zone.name for zone in trimmed if zone.locked]
    free = {layer: fresh_names((layer[0] + layer[-1]).upper(), taken) for layer in LAYERS}
    return tuple(zone if zone.locked else replace(zone, name=next(free[zone.layer])) for zone in trimmed)
