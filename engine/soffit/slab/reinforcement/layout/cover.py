"""Choosing the cheapest rectangles on one track that serve every stretch once. HiGHS solves this set partition."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeVar, cast

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, linprog, milp

from soffit.slab.reinforcement.bars import BarZone
from soffit.slab.reinforcement.layout.stretches import MISSING_STEEL_FACTOR, Option, Stretches
from soffit.slab.reinforcement.rules import Rules
from soffit.types import Array, Indices, Mask

GAPS = (0.6, 2.0, np.inf)  # m: stretches that are closer than each of these are tried as one zone
SNAP = 0.05  # m: bars end at multiples of this
FEWEST_BARS = 3  # A zone with a bar in only every other gap has at least this many.
MOST_COLUMNS = 400  # Only this many candidates, those of least reduced cost, go on to branch and bound.
MOST_NODES = 200  # The search is limited by a count and not by a time, which would depend on the computer.

Cost = TypeVar("Cost", float, Array)


@dataclass(frozen=True, eq=False)
class Candidates:
    """The zones that might be chosen. `start`, `end` and `mass` are indexed by candidate and option.

    first, last: the strips that each candidate spans.
    serves: 1 where a candidate serves a stretch, indexed by stretch and candidate.
    start, end: the ends of the bars, in m.
    mass: in kg. It is infinite where the option is not allowed.
    """

    stretches: Stretches
    first: Indices
    last: Indices
    serves: sparse.csc_array
    start: Array
    end: Array
    mass: Array


def comparable(cost: Cost) -> Cost:
    """A cost to the nearest milligram. Equal costs then tie exactly on any computer, and the first is chosen."""
    return cast(Cost, np.round(cost, 6))


def candidates_of(stretches: Stretches, rules: Rules, blocked: Mask) -> Candidates:
    strips, options = stretches.strips, stretches.options
    first, last, members, group_starts = _groups_of_stretches(stretches, rules)
    low, high = strips.raster.along
    start = np.minimum.reduceat(stretches.start[members], group_starts)
    end = np.maximum.reduceat(stretches.end[members], group_starts)
    bent_legs = np.array([option.bent_leg for option in options])
    start, end = rounded_ends(start, end, (low, high), rules, bent_legs)

    cells = [np.searchsorted(strips.stations, start + 1e-6) - 1, np.searchsorted(strips.stations, end - 1e-6)]

    def total(values: Array | Mask) -> Array:
        """The sum of the cells' values within each candidate."""
        sums = np.pad(np.cumsum(np.cumsum(values, axis=0), axis=1), ((1, 0), (1, 0)))
        a, b = first[:, None], last[:, None] + 1
        return np.asarray(sums[b, cells[1]] - sums[a, cells[1]] - sums[b, cells[0]] + sums[a, cells[0]])

    mass = (total(strips.area) + total(strips.edge_width) * bent_legs) * [option.mass for option in options]
    serves = sparse.csc_array(
        (np.ones(len(members)), members, np.append(group_starts, len(members))),
        (len(stretches.strip), len(group_starts)),
    )
    spacings = np.array([option.spacing for option in options])
    widths = 1000 * (strips.borders[last + 1] - strips.borders[first])[:, None]
    too_few = (spacings > strips.spacing) & (widths < FEWEST_BARS * spacings - 1)
    mass = np.where(too_few | (total(blocked) > 0), np.inf, mass)
    return Candidates(stretches, first, last, serves, start, end, mass)


def rounded_ends(
    start: Array, end: Array, limits: tuple[float, float], rules: Rules, bent_legs: Array
) -> tuple[Array, Array]:
    """Move the ends of bars outward to round positions and an allowed length, within the slab's `limits`."""
    low, high = limits
    start = np.maximum(low + SNAP * np.floor((start - low) / SNAP + 1e-6), low)
    end = np.minimum(end, high)
    needed = np.maximum(end - start, rules.smallest_zone)
    length = rules.length_step * np.ceil(needed / rules.length_step - 1e-6)
    if rules.divide_stock:
        bent = bent_legs * ((start <= low) | (end >= high))
        pieces = np.floor(rules.stock_length / (needed + bent) + 1e-6)
        whole = np.floor(200 * (rules.stock_length / np.maximum(pieces, 1) - bent) + 1e-6) / 200
        length = np.where(pieces > 0, np.maximum(whole, needed), length)
    spare = SNAP * np.floor((length - (end - start)) / 2 / SNAP + 1e-6)
    start = np.maximum(np.where(end >= high, high - length, np.minimum(start - spare, high - length)), low)
    return start, np.minimum(start + length, high)


def _groups_of_stretches(stretches: Stretches, rules: Rules) -> tuple[Indices, Indices, Indices, Indices]:
    """The groups of stretches that one zone might serve.

    A band is any run of neighbouring strips. Its stretches form groups wherever they are close along the bars.
    Returns each group's first strip and last strip, the stretches of all the groups in one list, and the index in
    that list at which each group begins.
    """
    borders = stretches.strips.borders
    first, last = np.triu_indices(len(borders) - 1)
    least = min(rules.smallest_zone, borders[-1] - borders[0]) - 1e-6
    wide = borders[last + 1] - borders[first] >= least
    first, last = first[wide], last[wide]
    # A band may have an empty outer strip only if it would be too narrow without it.
    needs_first = borders[last + 1] - borders[first + 1] < least
    needs_last = borders[last] - borders[first] < least

    start, end = stretches.start.max(axis=1), stretches.end.min(axis=1)
    order = np.argsort(start, kind="stable")
    in_band = (stretches.strip[order] >= first[:, None]) & (stretches.strip[order] <= last[:, None])
    reach = np.maximum.accumulate(np.where(in_band, end[order], -np.inf), axis=1)
    band, place = np.nonzero(in_band)
    members = order[place]
    starts_band = np.diff(band, prepend=-1) > 0
    gaps = np.where(starts_band, 0.0, start[members] - reach[band, place - 1])

    found: list[tuple[Indices, Indices, Indices]] = []
    for narrower, gap in zip((-np.inf, *GAPS), GAPS, strict=False):
        splits = starts_band | (gaps > gap)
        group_starts = np.flatnonzero(splits)
        sizes, bands = np.diff(group_starts, append=len(members)), band[group_starts]
        # A group that a narrower gap has already given is not repeated.
        new = np.logical_or.reduceat(~splits & (gaps > narrower), group_starts) | (gap == GAPS[0])
        spare_first = np.minimum.reduceat(stretches.first[members], group_starts) - first[bands]
        spare_last = last[bands] - np.maximum.reduceat(stretches.last[members], group_starts)
        keep = new & (spare_first >= 0) & (spare_last >= 0)
        keep &= ((spare_first == 0) | needs_first[bands]) & ((spare_last == 0) | needs_last[bands])
        found.append((bands[keep], members[np.repeat(keep, sizes)], sizes[keep]))
    bands, members, sizes = map(np.concatenate, zip(*found, strict=True))
    return first[bands], last[bands], members, np.cumsum(sizes) - sizes


def cover(candidates: Candidates, next_options: Sequence[Option], zone_cost: float) -> list[BarZone]:
    """The cheapest zones for one track. `next_options` are those of the track that supplies what they leave."""
    stretches = candidates.stretches
    costs = candidates.mass + candidates.serves.T @ stretches.excess_cost(next_options, zone_cost) + zone_cost
    costs = comparable(costs)
    choice = costs.argmin(axis=1)
    usable = np.flatnonzero(np.isfinite(costs.min(axis=1)))
    cost, start, end = (table[usable, choice[usable]] for table in (costs, candidates.start, candidates.end))
    first, last, serves = candidates.first[usable], candidates.last[usable], candidates.serves[:, usable]
    # A stretch may stay unserved at a high cost. So there is always a layout, and the check reports the gap.
    heaviest = max(option.mass for option in stretches.options)
    unserved_cost = (
        stretches.excess_cost(next_options, zone_cost).max(axis=1)
        + MISSING_STEEL_FACTOR * (heaviest + 1)
        + 10 * zone_cost
    )

    # Where chosen zones overlap, the candidates there are made to exclude each other, and we solve again.
    exclusive: list[Mask] = []
    while True:
        chosen = _cheapest_partition(cost, serves, comparable(unserved_cost), exclusive)
        clashes = [
            (first <= strip) & (last >= strip) & (start < place) & (end > place)
            for strip, place in _overlaps(first[chosen], last[chosen], start[chosen], end[chosen])
        ]
        if not clashes:
            break
        exclusive += clashes
    borders, zones = stretches.strips.borders, []
    for index in chosen:
        bars = stretches.options[choice[usable[index]]]
        along, across = (start[index], end[index]), (borders[first[index]], borders[last[index] + 1])
        zones.append(stretches.strips.zone(along, across, bars.diameter, bars.spacing, bars.offset))
    return zones


def _overlaps(first: Indices, last: Indices, start: Array, end: Array) -> list[tuple[int, float]]:
    """Each strip, with a position along it, in or beside which two of these zones overlap."""
    low, high = np.maximum.outer(first, first), np.minimum.outer(last, last)
    begin, stop = np.maximum.outer(start, start), np.minimum.outer(end, end)
    pairs = zip(*np.nonzero(np.triu((low <= high) & (stop - begin > 1e-6), 1)), strict=True)
    return [
        (strip, float(begin[pair] + stop[pair]) / 2)
        for pair in pairs
        for strip in range(max(low[pair] - 1, 0), high[pair] + 2)
    ]


def _cheapest_partition(
    cost: Array, serves: sparse.csc_array, unserved_cost: Array, exclusive: list[Mask]
) -> Indices:
    """The indices of the chosen candidates. At most one is chosen from each of the `exclusive` sets.

    The linear programme nearly always takes each candidate wholly or not at all. If it does not, its best
    candidates go on to branch and bound.
    """
    count = len(cost)
    prices = np.append(cost, unserved_cost)
    served_once = sparse.hstack([serves, sparse.identity(len(unserved_cost))], format="csc")
    clashes = np.zeros((len(exclusive) + 1, len(prices)))
    clashes[1:, :count] = np.reshape(exclusive, (len(exclusive), count))
    at_most_one = sparse.csc_array(clashes)
    ones = np.ones(len(clashes)), np.ones(len(unserved_cost))
    relaxed = linprog(
        prices, at_most_one, ones[0], served_once, ones[1], method="highs-ds", options={"presolve": False}
    )  # type: ignore[call-overload]  # the stubs leave out sparse matrices
    taken = relaxed.x
    if np.abs(taken - taken.round()).max() > 1e-6:
        reduced = np.where(taken > 1e-6, -1.0, relaxed.lower.marginals)
        reduced[count:] = -1.0
        kept = np.sort(np.argsort(reduced, kind="stable")[: MOST_COLUMNS + 2 * len(unserved_cost)])
        rows = [LinearConstraint(served_once[:, kept], 1, 1), LinearConstraint(at_most_one[:, kept], 0, 1)]
        whole = milp(
            prices[kept],
            integrality=np.ones(len(kept), int),
            bounds=Bounds(0, 1),
            constraints=rows,
            options={"node_limit": MOST_NODES, "mip_rel_gap": 1e-3},
        )
        taken = np.zeros(len(prices))
        taken[kept] = 0.0 if whole.x is None else whole.x
    return np.flatnonzero(taken[:count] > 0.5)
