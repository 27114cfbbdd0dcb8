"""The worst position of a train of loads on influence lines, found exactly rather than by stepping.

A line is straight between its knots and zero beyond them; two knots at the same x make a jump. The effect of
a train is then piecewise quadratic in its position, and every piece is searched. Of positions that are equally
bad, the one with the least x governs.
"""

from dataclasses import dataclass, replace

import numpy as np

from soffit.governing import EQUAL_WITHIN, first_largest
from soffit.types import Array, Mask

_SAME_PLACE = 1e-8  # m
_BATCH = 60_000  # pieces searched at once: they stay in the processor's cache


@dataclass(frozen=True)
class Train:
    """Downward loads at fixed distances from a reference point.

    `axles` are (offset, load) and `blocks` are (start, end, load per length); a block may start or end at
    infinity. Whatever would relieve the effect is left off, unless the train is `whole`.
    """

    axles: tuple[tuple[float, float], ...] = ()
    blocks: tuple[tuple[float, float, float], ...] = ()
    whole: bool = False

    def turned(self) -> "Train":
        """The same train facing the other way."""
        axles = tuple((-offset, load) for offset, load in self.axles)
        return replace(self, axles=axles, blocks=tuple((-end, -start, q) for start, end, q in self.blocks))

    @property
    def is_endless(self) -> bool:
        return not np.isfinite(self.blocks).all()

    @property
    def is_symmetric(self) -> bool:
        other = self.turned()
        pairs = ((self.axles, other.axles), (self.blocks, other.blocks))
        return all(np.allclose(sorted(one), sorted(two), rtol=0, atol=1e-12) for one, two in pairs)


@dataclass(frozen=True)
class Placement:
    """The worst position of a train on each line.

    `position` is that of the reference point, NaN where no load acts. `loads` holds the loads that act,
    shared out to the knots.
    """

    value: Array
    position: Array
    turned: Mask
    loads: Array

    def coincident(self, lines: Array) -> Array:
        """The effect of the same loads on other lines with the same knots, shaped (..., lines, knots)."""
        return np.asarray(np.einsum("...ij,ij->...i", lines, self.loads))


def worst(x: Array, lines: Array, train: Train, sign: float = 1) -> Placement:
    """The largest effect on each line, or with `sign` -1 the smallest, with the train facing either way.

    `lines` is (lines, knots). `x` does not decrease, and is (knots,) or one row for each line.
    """
    lines = np.atleast_2d(lines)
    x = np.broadcast_to(x, lines.shape)
    facings = (train,) if train.is_symmetric else (train, train.turned())
    found = [_place(x, sign * lines, facing) for facing in facings]
    values = [np.einsum("ij,ij->i", lines, loads) for _, loads in found]
    turned = sign * (values[-1] - values[0]) > EQUAL_WITHIN * _effect_scale(lines, train)
    loads = np.where(turned[:, None], found[-1][1], found[0][1])
    position = np.where(loads.any(axis=1), np.where(turned, found[-1][0], found[0][0]), np.nan)
    return Placement(np.where(turned, values[-1], values[0]), position, turned, loads)


def _effect_scale(lines: Array, train: Train) -> Array:
    """The size of the effects on each line, against which rounding is judged. A block counts as one metre long."""
    heaviest = max((abs(part[-1]) for part in (*train.axles, *train.blocks)), default=0.0)
    return np.asarray(heaviest * np.abs(lines).max(axis=1))


def _place(x: Array, lines: Array, train: Train) -> tuple[Array, Array]:
    position, loads = np.empty(len(lines)), np.empty(lines.shape)
    step = max(1, _BATCH // (lines.shape[1] * (len(train.axles) + 2 * len(train.blocks) + 1)))
    for start in range(0, len(lines), step):
        rows = slice(start, start + step)
        position[rows], inside = _search(x[rows], lines[rows], train)
        loads[rows] = _axle_loads(x[rows], lines[rows], train, position[rows], inside)
        loads[rows] += _block_loads(x[rows], lines[rows], train, position[rows])
    return position, loads


def _breaks(x: Array, lines: Array, whole: bool) -> tuple[Array, Array, Array]:
    """The places where the loaded part of each line jumps or bends, with the changes in its value and its slope."""
    length, first, last = np.diff(x), lines[:, :-1], lines[:, 1:]
    real = length > 0
    slope = np.where(real, last - first, 0) / np.where(real, length, 1)
    starts_on = real & (whole | (first > 0) | ((first == 0) & (last > 0)))
    ends_on = real & (whole | (last > 0) | ((last == 0) & (first > 0)))
    step, kink = np.zeros((2, *lines.shape))
    step[:, :-1], kink[:, :-1] = starts_on * first, starts_on * slope
    step[:, 1:] -= ends_on * last
    kink[:, 1:] -= ends_on * slope

    crosses = starts_on != ends_on
    order = np.argsort(~crosses, axis=1, kind="stable")[:, : crosses.sum(axis=1).max()]
    zero = np.take_along_axis(x[:, :-1] - crosses * first / np.where(crosses, slope, 1), order, 1)
    turn = np.take_along_axis(crosses * np.abs(slope), order, 1)
    return np.hstack([x, zero]), np.hstack([step, np.zeros_like(zero)]), np.hstack([kink, turn])


def _search(x: Array, lines: Array, train: Train) -> tuple[Array, Array]:
    """The worst position, and a position just beside it that tells on which side of a jump an axle stands."""
    at, step, kink = _breaks(x, lines, train.whole)
    edges = [
        (edge, 0, side * q) for *ends, q in train.blocks for edge, side in zip(ends, (-1, 1), strict=True)
    ]
    movers = [(offset, load, 0) for offset, load in train.axles] + [e for e in edges if np.isfinite(e[0])]
    offset, point, spread = np.array(movers or [(0, 0, 0)], dtype=float).T

    # An event is an axle or the edge of a block passing a break. Between events the curvature is constant.
    events = (at[:, None, :] - offset[:, None]).reshape(len(at), -1)
    order = np.argsort(events, axis=1, kind="stable")
    mover, which = np.divmod(order, at.shape[1])
    rows = np.arange(len(at))
    which += rows[:, None] * at.shape[1]
    step, kink, point, spread = step.take(which), kink.take(which), point[mover], spread[mover]
    events = np.take_along_axis(events, order, 1)
    length = np.diff(events, append=events[:, -1:] + 1)

    curvature = np.cumsum(spread * kink, axis=1)
    bend = curvature * length
    slope = np.cumsum(point * kink + spread * step + bend, axis=1) - bend
    rise = (slope + bend / 2) * length
    value = np.cumsum(point * step + rise, axis=1) - rise

    peaks = (slope > 0) & (slope + bend < 0)
    along = np.where(peaks, -slope / np.where(peaks, curvature, 1), (rise > 0) * length)
    gain, scale = (slope + curvature * along / 2) * along, _effect_scale(lines, train)
    along[gain <= EQUAL_WITHIN * scale[:, None]] = 0.0  # on a level piece, rounding must not choose the end
    value += gain
    value[length < _SAME_PLACE] = -np.inf
    best = rows, first_largest(value, axis=1, scale=scale[:, None])
    inside = np.clip(along[best], _SAME_PLACE / 2, length[best] - _SAME_PLACE / 2)
    # Values count from that before the first event, when the train has yet to arrive.
    arrived, away = value[best] > EQUAL_WITHIN * scale, events[:, 0] - 1
    return np.where(arrived, events[best] + along[best], away), np.where(arrived, events[best] + inside, away)


def _axle_loads(x: Array, lines: Array, train: Train, position: Array, inside: Array) -> Array:
    loads, rows = np.zeros(lines.shape), np.arange(len(lines))
    nil = EQUAL_WITHIN * np.abs(lines).max(axis=1)
    for offset, load in train.axles:
        passed = (x < (inside + offset)[:, None]).sum(axis=1)
        on = (passed > 0) & (passed < x.shape[1])
        after = np.clip(passed, 1, x.shape[1] - 1)
        start, end = x[rows, after - 1], x[rows, after]
        share = np.clip((position + offset - start) / np.where(on, end - start, 1), 0, 1)
        on &= train.whole | ((1 - share) * lines[rows, after - 1] + share * lines[rows, after] > nil)
        loads[rows, after - 1] += on * load * (1 - share)
        loads[rows, after] += on * load * share
    return loads


def _block_loads(x: Array, lines: Array, train: Train, position: Array) -> Array:
    left, length, first, last = x[:, :-1], np.diff(x), lines[:, :-1], lines[:, 1:]
    zero = left + length * np.clip(first / np.where(first == last, 1, first - last), 0, 1)
    low = np.where(train.whole | (first > 0), left, zero)
    high = np.where(train.whole | (last > 0), x[:, 1:], zero)
    force, moment = np.zeros((2, *left.shape))
    for start, end, q in train.blocks:
        begin, stop = (np.clip(position[:, None] + edge, low, high) for edge in (start, end))
        force += q * (stop - begin)
        moment += q * (stop - begin) * ((begin + stop) / 2 - left)
    loads = np.zeros(lines.shape)
    loads[:, 1:] = moment / np.where(length > 0, length, 1)
    loads[:, :-1] += force - loads[:, 1:]
    return loads
