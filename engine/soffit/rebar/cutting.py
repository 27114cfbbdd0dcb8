"""Cutting the scheduled bars from stock lengths with little waste. Lengths are in mm and masses in kg.

Two plans are made for each diameter, and the one with fewer stock bars is kept. The first is first fit by
falling length. The second is the linear programme of Gilmore and Gomory, rounded down, with first fit for the
pieces that remain. A cut itself wastes no steel.
"""

import math
from collections import Counter
from dataclasses import dataclass
from itertools import groupby

import numpy as np

from soffit.errors import Problems
from soffit.rebar.schedule import Mark, Schedule
from soffit.rebar.shapes import mass_of_bars
from soffit.types import Array, Indices, Mask

_MAX_ROUNDS = 60  # Stopping the linear programme early may waste a little steel, but never loses a piece.
_MAX_MARKS = 150  # With more marks of one diameter, first fit does well enough alone.

# A key holds the number of pieces of each mark in one stock bar. Its value is the number of such bars.
Plan = Counter[tuple[int, ...]]


@dataclass(frozen=True)
class Cut:
    """`count` pieces of one mark from one stock bar."""

    mark: str
    length: float
    count: int


@dataclass(frozen=True)
class Pattern:
    """`count` stock bars that are all cut in the same way."""

    diameter: float
    stock_length: float
    cuts: tuple[Cut, ...]
    count: int

    @property
    def offcut(self) -> float:
        return self.stock_length - sum(cut.length * cut.count for cut in self.cuts)


@dataclass(frozen=True)
class CuttingList:
    """`too_long` holds the marks that are longer than a stock bar. The patterns and the masses leave them out."""

    patterns: tuple[Pattern, ...]
    too_long: tuple[Mark, ...]

    @property
    def stock_mass(self) -> float:
        return sum(float(mass_of_bars(p.count, p.stock_length, p.diameter)) for p in self.patterns)

    @property
    def waste_mass(self) -> float:
        return sum(float(mass_of_bars(p.count, p.offcut, p.diameter)) for p in self.patterns)

    @property
    def warnings(self) -> tuple[str, ...]:
        marks = ", ".join(mark.name for mark in self.too_long)
        message = f"These marks are longer than a stock bar, and are not in the cutting list: {marks}."
        return (message,) if marks else ()


def cutting_list(schedule: Schedule, stock_length: float = 12_000.0) -> CuttingList:
    """How to cut every mark of the schedule from stock bars, whose length is in mm."""
    with Problems() as problems:
        problems.within("stock_length", stock_length, 1000, 30_000, "mm")
    fitting = [mark for mark in schedule.marks if mark.length <= stock_length]
    fitting.sort(key=lambda mark: (mark.diameter, -mark.length))
    patterns = [
        pattern
        for _, marks in groupby(fitting, key=lambda mark: mark.diameter)
        for pattern in _patterns(list(marks), stock_length)
    ]
    return CuttingList(tuple(patterns), tuple(mark for mark in schedule.marks if mark.length > stock_length))


def _patterns(marks: list[Mark], stock_length: float) -> list[Pattern]:
    sizes = np.array([math.ceil(mark.length) for mark in marks])
    wanted, stock = np.array([mark.count for mark in marks]), int(stock_length)
    plan = _first_fit(sizes, wanted, stock)
    if plan.total() > math.ceil(sizes @ wanted / stock) and len(marks) <= _MAX_MARKS:
        plan = min(plan, _by_linear_programme(sizes, wanted, stock, plan), key=Counter.total)
    return [
        Pattern(
            marks[0].diameter,
            stock_length,
            tuple(Cut(mark.name, mark.length, n) for mark, n in zip(marks, pieces, strict=True) if n),
            count,
        )
        for pieces, count in sorted(plan.items(), reverse=True)
    ]


def _first_fit(sizes: Indices, wanted: Indices, stock: int) -> Plan:
    """`sizes` are in falling order. Each pattern is repeated for as long as its pieces are wanted."""
    plan, left = Plan(), wanted.copy()
    while left.any():
        pieces, room = np.zeros_like(left), stock
        for index in np.flatnonzero(left):
            pieces[index] = min(left[index], room // sizes[index])
            room -= pieces[index] * sizes[index]
        count = int((left[pieces > 0] // pieces[pieces > 0]).min())
        plan[tuple(pieces.tolist())] += count
        left -= count * pieces
    return plan


def _by_linear_programme(sizes: Indices, wanted: Indices, stock: int, start: Plan) -> Plan:
    """The solver is given whole numbers only, in a fixed order, so it has the same problem on every computer."""
    from scipy.optimize import linprog

    columns = list(start)
    for _ in range(_MAX_ROUNDS):
        solved = linprog(np.ones(len(columns)), A_eq=np.array(columns).T, b_eq=wanted)
        if solved.x is None:
            return start
        uses = dict(zip(columns, solved.x, strict=True))
        new_patterns = _best_patterns(sizes, wanted, stock, np.asarray(solved.eqlin.marginals)) - set(columns)
        if not new_patterns:
            break
        columns += sorted(new_patterns)
    plan = +Plan({pieces: int(count + 1e-9) for pieces, count in uses.items()})
    made = sum((count * np.array(pieces) for pieces, count in plan.items()), np.zeros_like(wanted))
    return plan + _first_fit(sizes, wanted - made, stock)


def _best_patterns(sizes: Indices, wanted: Indices, stock: int, prices: Array) -> set[tuple[int, ...]]:
    """For each mark, the most valuable pattern that holds it, if that is worth more than a stock bar.

    This is the knapsack problem. `value` is the most that pieces are worth in each length of bar.
    """
    value = np.zeros(stock + 1)
    steps: list[tuple[int, int, Mask]] = []
    for index in np.flatnonzero(prices > 0).tolist():
        left, batch = min(wanted[index], stock // sizes[index]), 1
        while left:  # Batches of 1, 2, 4... can make up any number of pieces.
            batch = min(batch, left)
            size = batch * sizes[index]
            with_batch = value[: stock + 1 - size] + batch * prices[index]
            taken = np.concatenate([np.zeros(size, dtype=bool), with_batch > value[size:] + 1e-12])
            value[taken] = with_batch[taken[size:]]
            steps.append((index, batch, taken))
            left, batch = left - batch, 2 * batch
    worthwhile = np.flatnonzero(prices + value[stock - sizes] > 1 + 1e-6)
    pieces, room = np.eye(len(sizes), dtype=int)[worthwhile], stock - sizes[worthwhile]
    for index, batch, taken in reversed(steps):
        more = batch * taken[room]
        pieces[:, index] += more
        room = room - more * sizes[index]
    return set(map(tuple, np.minimum(pieces, wanted).tolist()))
