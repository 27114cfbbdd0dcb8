"""The cheapest set of rectangles on one track that serves every stretch once: a set partition, by HiGHS."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, linprog, milp

from soffit.slab.reinforcement.bars import BarZone
from soffit.slab.reinforcement.layout.stretches import SHORTFALL, Option, Stretches
from soffit.slab.reinforcement.rules import Rules
from soffit.types import Array, Indices, Mask

GAPS = (0.6, 2.0, np.inf)  # m: stretches nearer than each of these, along the bars, are tried as one zone
SNAP = 0.05  # m
FEWEST_BARS = 3  # in a zone that fills only every other gap
MOST_COLUMNS = 400  # of least reduced cost, that go on to branch and bound
MOST_NODES = 200  # a count, never a time, so that a rerun gives the same layout


@dataclass(frozen=True, eq=False)
class Candidates:
    """Zones over the strips `first` to `last`; the tables have a column for each option.

    `serves` is (stretches, candidates). `mass` is in kg, and infinite for what is not allowed.
    """

    stretches: Stretches
    first: Indices
    last: Indices
    serves: sparse.csc_array
    start: Array
    end: Array
    mass: Array


def candidates_of(stretches: Stretches, rules: Rules, blocked: Mask) -> Candidates:
    strips, options = stretches.strips, stretches.options
    first, last, members, heads = _groups(stretches, rules)
    low, high = strips.raster.along
    start = np.minimum.reduceat(stretches.start[members], heads)
    end = np.maximum.reduceat(stretches.end[members], heads)
    tails = np.array([option.tail for option in options])
    start, end = rounded(start, end, (low, high), rules, tails)

    cells = [np.searchsorted(strips.stations, start + 1e-6) - 1, np.searchsorted(strips.stations, end - 1e-6)]

    def total(values: Array | Mask) -> Array:
        sums = np.pad(np.cumsum(np.cumsum(values, axis=0), axis=1), ((1, 0), (1, 0)))
        a, b = first[:, None], last[:, None] + 1
        return np.asarray(sums[b, cells[1]] - sums[a, cells[1]] - sums[b, cells[0]] + sums[a, cells[0]])

    mass = (total(strips.area) + total(strips.ends) * tails) * [option.mass for option in options]
    serves = sparse.csc_array(
        (np.ones(len(members)), members, np.append(heads, len(members))), (len(stretches.strip), len(heads))
    )
    spacings = np.array([option.spacing for option in options])
    widths = 1000 * (strips.borders[last + 1] - strips.borders[first])[:, None]
    too_few = (spacings > strips.spacing) & (widths < FEWEST_BARS * spacings - 1)
    mass = np.where(too_few | (total(blocked) > 0), np.inf, mass)
    return Candidates(stretches, first, last, serves, start, end, mass)


def rounded(
    start: Array, end: Array, limits: tuple[float, float], rules: Rules, tails: Array
) -> tuple[Array, Array]:
    """Bar ends moved out to round places and an allowed length, as far as the slab's limits let them."""
    low, high = limits
    start = np.maximum(low + SNAP * np.floor((start - low) / SNAP + 1e-6), low)
    end = np.minimum(end, high)
    needed = np.maximum(end - start, rules.smallest_zone)
    length = rules.length_step * np.ceil(needed / rules.length_step - 1e-6)
    if rules.divide_stock:
        bent = tails * ((start <= low) | (end >= high))
        pieces = np.floor(rules.stock_length / (needed + bent) + 1e-6)
        whole = np.floor(200 * (rules.stock_length / np.maximum(pieces, 1) - bent) + 1e-6) / 200
        length = np.where(pieces > 0, np.maximum(whole, needed), length)
    spare = SNAP * np.floor((length - (end - start)) / 2 / SNAP + 1e-6)
    start = np.maximum(np.where(end >= high, high - length, np.minimum(start - spare, high - length)), low)
    return start, np.minimum(start + length, high)


def _groups(stretches: Stretches, rules: Rules) -> tuple[Indices, Indices, Indices, Indices]:
    """For every band of strips, its stretches in groups that overlap along the bars.

    Returns each group's first and last strip, the stretches of all groups in turn, and where each begins.
    """
    borders = stretches.strips.borders
    first, last = np.triu_indices(len(borders) - 1)
    least = min(rules.smallest_zone, borders[-1] - borders[0]) - 1e-6
    wide = borders[last + 1] - borders[first] >= least
    first, last = first[wide], last[wide]
    keeps_first = borders[last + 1] - borders[first + 1] < least
    keeps_last = borders[last] - borders[first] < least

    start, end = stretches.start.max(axis=1), stretches.end.min(axis=1)
    order = np.argsort(start, kind="stable")
    in_band = (stretches.strip[order] >= first[:, None]) & (stretches.strip[order] <= last[:, None])
    reach = np.maximum.accumulate(np.where(in_band, end[order], -np.inf), axis=1)
    band, place = np.nonzero(in_band)
    members = order[place]
    opens = np.diff(band, prepend=-1) > 0
    gaps = np.where(opens, 0.0, start[members] - reach[band, place - 1])

    found: list[tuple[Indices, Indices, Indices]] = []
    for narrower, gap in zip((-np.inf, *GAPS), GAPS, strict=False):
        splits = opens | (gaps > gap)
        heads = np.flatnonzero(splits)
        sizes, own = np.diff(heads, append=len(members)), band[heads]
        new = np.logical_or.reduceat(~splits & (gaps > narrower), heads) | (gap == GAPS[0])
        spare_first = np.minimum.reduceat(stretches.first[members], heads) - first[own]
        spare_last = last[own] - np.maximum.reduceat(stretches.last[members], heads)
        keep = new & (spare_first >= 0) & (spare_last >= 0)
        keep &= ((spare_first == 0) | keeps_first[own]) & ((spare_last == 0) | keeps_last[own])
        found.append((own[keep], members[np.repeat(keep, sizes)], sizes[keep]))
    own, members, sizes = map(np.concatenate, zip(*found, strict=True))
    return first[own], last[own], members, np.cumsum(sizes) - sizes


def cover(candidates: Candidates, rest: Sequence[Option], zone_cost: float) -> list[BarZone]:
    """`rest` are the options of the track that will make up what these zones leave."""
    stretches = candidates.stretches
    costs = candidates.mass + candidates.serves.T @ stretches.left_over(rest, zone_cost) + zone_cost
    choice = costs.argmin(axis=1)
    usable = np.flatnonzero(np.isfinite(costs.min(axis=1)))
    cost, start, end = (table[usable, choice[usable]] for table in (costs, candidates.start, candidates.end))
    first, last, serves = candidates.first[usable], candidates.last[usable], candidates.serves[:, usable]
    # A stretch may go unserved at a price, so that there is always an answer for the check to report on.
    heaviest = max(option.mass for option in stretches.options)
    unserved = stretches.left_over(rest, zone_cost).max(axis=1) + SHORTFALL * (heaviest + 1) + 10 * zone_cost

    apart: list[Mask] = []
    while True:
        chosen = _partition(cost, serves, unserved, apart)
        clashes = [
            (first <= strip) & (last >= strip) & (start < place) & (end > place)
            for strip, place in _overlaps(first[chosen], last[chosen], start[chosen], end[chosen])
        ]
        if not clashes:
            break
        apart += clashes
    borders, zones = stretches.strips.borders, []
    for index in chosen:
        bars = stretches.options[choice[usable[index]]]
        along, across = (start[index], end[index]), (borders[first[index]], borders[last[index] + 1])
        zones.append(stretches.strips.zone(along, across, bars.diameter, bars.spacing, bars.offset))
    return zones


def _overlaps(first: Indices, last: Indices, start: Array, end: Array) -> list[tuple[int, float]]:
    """Strips and places along them where two of these zones overlap."""
    low, high = np.maximum.outer(first, first), np.minimum.outer(last, last)
    begin, stop = np.maximum.outer(start, start), np.minimum.outer(end, end)
    pairs = zip(*np.nonzero(np.triu((low <= high) & (stop - begin > 1e-6), 1)), strict=True)
    return [
        (strip, float(begin[pair] + stop[pair]) / 2)
        for pair in pairs
        for strip in range(max(low[pair] - 1, 0), high[pair] + 2)
    ]


def _partition(cost: Array, serves: sparse.csc_array, unserved: Array, apart: list[Mask]) -> Indices:
    """The linear relaxation is nearly always whole. If not, its best columns go to branch and bound."""
    count = len(cost)
    prices = np.append(cost, unserved)
    once = sparse.hstack([serves, sparse.identity(len(unserved))], format="csc")
    clashes = np.zeros((len(apart) + 1, len(prices)))
    clashes[1:, :count] = np.reshape(apart, (len(apart), count))
    packing = sparse.csc_array(clashes)
    ones = np.ones(len(clashes)), np.ones(len(unserved))
    relaxed = linprog(prices, packing, ones[0], once, ones[1], method="highs-ds", options={"presolve": False})  # type: ignore[call-overload]  # the stubs leave out sparse matrices
    taken = relaxed.x
    if np.abs(taken - taken.round()).max() > 1e-6:
        reduced = np.where(taken > 1e-6, -1.0, relaxed.lower.marginals)
        reduced[count:] = -1.0
        kept = np.sort(np.argsort(reduced, kind="stable")[: MOST_COLUMNS + 2 * len(unserved)])
        rows = [LinearConstraint(once[:, kept], 1, 1), LinearConstraint(packing[:, kept], 0, 1)]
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
