"""Dividing a run of steel into bars that lap. Positions are in m along the run, and legs and laps in mm.

A run is one unbroken line of steel. It needs a lap where it is longer than a stock bar. At a skew edge a lap
can also save bar marks.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import TypeAlias

import numpy as np

from soffit.rebar.shapes import in_schedule_order
from soffit.types import Array

LapPenalty: TypeAlias = Callable[[float, float], float]  # how poor a place is, from a lap's start and end

LAP_STEP = 0.5  # m: a lap is moved in steps of this length
HIGH_MOMENT = 0.7  # a moment is high above this share of the run's peak
STAGGER = 0.3  # the clear distance between neighbouring laps, in lap lengths
SKEW_STEPS = (0.5, 1.0, 2.0)  # m: the steps in length that are tried for bars at a skew edge
CLEAR_OF_BEND = 0.2  # m: the least distance from a lap to a bent end


@dataclass(frozen=True)
class Piece:
    """A run, or one bar of it: where it starts and ends, and the legs that are bent away at each end."""

    start: float
    end: float
    start_legs: tuple[float, ...] = ()
    end_legs: tuple[float, ...] = ()

    @property
    def legs(self) -> tuple[float, ...]:
        """The outer dimensions, which are the same for all bars of one mark."""
        body = float(round(1000 * (self.end - self.start)))
        return in_schedule_order((*self.start_legs[::-1], body, *self.end_legs))


def lapped(
    run: Piece, lap: float, stock_length: float, *, reverse: bool = False, penalty: LapPenalty | None = None
) -> list[Piece]:
    """A run as whole stock lengths, in m, and a remainder. Lay every other run in `reverse` to stagger the laps.

    A bar is cut shorter if that moves its lap to a place with a lower `penalty`, and adds no bar.
    """
    if reverse:
        mirrored = penalty and (lambda start, end: penalty(-end, -start))
        return [_turned(bar) for bar in lapped(_turned(run), lap, stock_length, penalty=mirrored)]
    overlap, rest = _overlap(lap), run
    bars: list[Piece] = []
    while rest.end - rest.start + sum(rest.start_legs + rest.end_legs) / 1000 > stock_length + 1e-9:
        longest = math.floor(100 * (stock_length - sum(rest.start_legs) / 1000) + 1e-6) / 100
        # The last bar must not be very short, and two laps must not meet.
        halfway = round((rest.start + rest.end + overlap) / 2, 2)
        shortest = max(2 * overlap, stock_length / 4)
        end = min(rest.start + longest, max(rest.end + overlap - shortest, halfway))
        if end - rest.start < (2 if bars else 1.1) * overlap or end >= rest.end:
            break  # The lap is too long for this stock. The bar stays whole, and the cutting list reports it.
        if penalty:
            far_end, gain_per_bar = rest.end + sum(rest.end_legs) / 1000, stock_length - overlap
            bars_to_come = math.ceil((far_end - end) / gain_per_bar - 1e-9)
            earliest = max(far_end - gain_per_bar * bars_to_come, rest.start + shortest)
            ends = (end - LAP_STEP * n for n in range(1 + max(int((end - earliest) / LAP_STEP), 0)))
            end = min(ends, key=lambda end: penalty(end - overlap, end))
        bars.append(Piece(rest.start, end, rest.start_legs))
        rest = replace(rest, start=end - overlap, start_legs=())
    return [*bars, rest]


def divide_into_bars(
    runs: Sequence[tuple[Piece, bool]],
    lap: float,
    stock_length: float,
    mark_length: float = 0.0,
    moments: Callable[[Sequence[int], Array], Array] | None = None,
) -> list[list[Piece]]:
    """The bars for each of some parallel runs. A run is laid in reverse if its flag is set.

    Up to `mark_length` m of extra bar is accepted to save one mark. `moments` takes the indices of some runs and
    positions along them, and gives the greatest moment at each position. With it, laps avoid high moments.
    """
    bars = [lapped(run, lap, stock_length, reverse=reverse) for run, reverse in runs]
    equal_runs: dict[Piece, list[int]] = defaultdict(list)
    for index, (run, _) in enumerate(runs):
        equal_runs[run].append(index)
    for run, indices in equal_runs.items():
        if moments and len(indices) > 2 and len(bars[indices[0]]) > 1:
            forward, backward = _lapped_clear_of_peaks(run, lap, stock_length, partial(moments, indices))
            for index in indices:
                bars[index] = backward if runs[index][1] else forward
    return _with_fewer_marks(runs, bars, lap, stock_length, mark_length)


def _lapped_clear_of_peaks(
    run: Piece, lap: float, stock_length: float, moments: Callable[[Array], Array]
) -> tuple[list[Piece], list[Piece]]:
    """The bars of a run laid each way, with laps clear of high moments and of each other. 8.7.2(2) and (3)."""
    stations = np.arange(run.start, run.end, LAP_STEP / 4)
    values = moments(stations)
    # The lower limit on the peak keeps a solver's rounding noise from counting as a moment.
    shares = np.maximum(values / max(values.max(), 1e-6), HIGH_MOMENT)
    other_laps: list[float] = []

    def penalty(start: float, end: float) -> float:
        too_close = any(abs(start - other) < (1 + STAGGER) * (end - start) for other in other_laps)
        share = float(np.interp(np.linspace(start, end, 5), stations, shares).max())
        return too_close + round(share + 1e-9, 1)  # an exact half always rounds up

    forward = lapped(run, lap, stock_length, penalty=penalty)
    other_laps += [bar.start for bar in forward[1:]]
    return forward, lapped(run, lap, stock_length, reverse=True, penalty=penalty)


def _with_fewer_marks(
    runs: Sequence[tuple[Piece, bool]],
    plain: list[list[Piece]],
    lap: float,
    stock_length: float,
    mark_length: float,
) -> list[list[Piece]]:
    """At a skew edge every run has its own length, and so its own mark.

    Such a run can be a bar of a round length and an end bar that is the same for all runs. The lap between them
    takes up the difference. This replaces the `plain` bars where the marks saved are worth the extra steel.
    """
    counts = Counter(run.legs for run, _ in runs)
    if min(counts.values(), default=3) > 2:
        return plain

    def cost(lines: Sequence[list[Piece]]) -> float:
        bars = [bar for line in lines for bar in line]
        return sum(bar.end - bar.start for bar in bars) + mark_length * len({bar.legs for bar in bars})

    choices = [plain]
    for step in SKEW_STEPS:
        by_body: dict[tuple[float, ...], dict[int, list[Piece]]] = defaultdict(dict)
        for index, (run, reverse) in enumerate(runs):
            if counts[run.legs] <= 2 and (parts := _body_and_end_bar(run, _overlap(lap), step)):
                body, end_bar = parts
                bars = [*lapped(body, lap, stock_length, reverse=reverse), end_bar]
                bars.sort(key=lambda bar: bar.start)
                laps_apart = all(
                    first.end < third.start for first, third in zip(bars, bars[2:], strict=False)
                )
                if laps_apart and sum(end_bar.legs) <= 1000 * stock_length:
                    by_body[body.legs][index] = bars
        lines = list(plain)
        for stepped in by_body.values():
            if cost(list(stepped.values())) - mark_length < cost([plain[index] for index in stepped]):
                lines = [stepped.get(index, line) for index, line in enumerate(lines)]
        choices.append(lines)
    return min(choices, key=cost)


def _body_and_end_bar(run: Piece, overlap: float, step: float) -> tuple[Piece, Piece] | None:
    """A body that is a whole number of steps long, and the bar that laps with it at a bent end."""
    if not run.end_legs:
        parts = _body_and_end_bar(_turned(run), overlap, step) if run.start_legs else None
        return parts and (_turned(parts[0]), _turned(parts[1]))
    end_bar = Piece(run.end - CLEAR_OF_BEND - step - overlap, run.end, (), run.end_legs)
    if end_bar.start - run.start < CLEAR_OF_BEND + sum(run.start_legs[1:]) / 1000:
        return None
    length = step * math.ceil((end_bar.start + overlap - run.start) / step - 1e-9)
    return Piece(run.start, run.start + length, run.start_legs), end_bar


def _turned(piece: Piece) -> Piece:
    return Piece(-piece.end, -piece.start, piece.end_legs, piece.start_legs)


def _overlap(lap: float) -> float:
    """A lap length in mm, rounded up to 50 mm and given in m."""
    return math.ceil(lap / 50) / 20
