"""The most adverse position and numbering of the notional lanes. EN 1991-2 4.2.4 and 4.3.2(5)."""

from dataclasses import dataclass
from itertools import permutations

import numpy as np

from soffit.governing import first_largest
from soffit.traffic.road import CLOSEST_WHEELS, UNIT_TANDEM, Carriageway, LoadModel1
from soffit.types import Array, Indices

_SAME = 1e-7  # m


@dataclass(frozen=True)
class LaneLayout:
    """The layout for each effect, of the lanes that carry a tandem."""

    value: Array  # (effects,)
    lane_centres: Array  # (effects, lanes)
    tandems: Indices  # (effects, lanes), into the tandem's trial positions


def place_lanes(
    road: Carriageway, model: LoadModel1, tandem: Array, edges: Array, strips: Array
) -> LaneLayout:
    """The layout that makes each effect largest: an exact search over all trial positions and orders.

    `tandem` is (effects, trial positions): the worst effect of `UNIT_TANDEM` there, and 0 where it relieves.
    `strips` is (effects, strips between `edges`): that of 1 kN/m² on the adverse parts of each strip.
    """
    centres, width = road.centres(road.lane_width), road.lane_width
    count = min(road.lanes, len(model.axles))
    windows = _tandem_windows(road, centres)
    lane = np.arange(len(centres))
    largest = tandem.max()
    best_tandem = np.array(
        [windows[lane, first_largest(one[windows], axis=1, scale=largest)] for one in tandem]
    )
    by_tandem = np.take_along_axis(tandem, best_tandem, 1)
    by_pressure = strips @ covered(edges, centres - width / 2, centres + width / 2).T
    gains = [
        axle * by_tandem + (pressure - model.remaining) * by_pressure
        for axle, pressure in zip(model.axles[:count], model.pressures, strict=False)
    ]
    before = np.searchsorted(centres, centres - width + _SAME) - 1  # the last lane that fits to the left
    scale = float(np.abs(gains).max())
    trials = [_in_order(order, gains, before, scale) for order in permutations(range(count))]
    values, places = (np.array(part) for part in zip(*trials, strict=True))
    chosen = first_largest(values, axis=0, scale=scale), np.arange(len(tandem))
    everywhere = model.remaining * strips @ covered(edges, np.array([road.left]), np.array([road.right]))[0]
    lanes = places[chosen]
    return LaneLayout(values[chosen] + everywhere, centres[lanes], np.take_along_axis(best_tandem, lanes, 1))


def covered(edges: Array, start: Array, end: Array) -> Array:
    """The share of each strip that lies between `start` and `end`: (..., strips)."""
    overlap = np.minimum(end[..., None], edges[1:]) - np.maximum(start[..., None], edges[:-1])
    return np.asarray(np.maximum(overlap, 0) / np.diff(edges))


def _tandem_windows(road: Carriageway, centres: Array) -> Indices:
    """The tandem's trial positions within each lane. Its wheels may touch a kerb."""
    trials = road.centres(UNIT_TANDEM.width)
    play = (road.lane_width - UNIT_TANDEM.axles[0].track - CLOSEST_WHEELS) / 2
    first = np.searchsorted(trials, centres - play - _SAME)
    last = np.searchsorted(trials, centres + play + _SAME) - 1
    first[0], last[-1] = 0, len(trials) - 1
    return np.minimum(first[:, None] + np.arange(np.max(last - first) + 1), last[:, None])


def _in_order(
    order: tuple[int, ...], gains: list[Array], before: Indices, scale: float
) -> tuple[Array, Indices]:
    """The best places for the lanes in this order from the left, by dynamic programming."""
    totals = [gains[order[0]]]
    for lane in order[1:]:
        to_the_left = np.maximum.accumulate(totals[-1], axis=1)[:, before]
        totals.append(gains[lane] + np.where(before >= 0, to_the_left, -np.inf))
    places = np.empty((len(totals[0]), len(order)), dtype=np.intp)
    last = np.full(len(places), len(before))
    for lane, total in zip(reversed(order), reversed(totals), strict=True):
        fitting = np.where(np.arange(len(before)) <= last[:, None], total, -np.inf)
        places[:, lane] = first_largest(fitting, axis=1, scale=scale)
        last = before[places[:, lane]]
    return totals[-1].max(axis=1), places
