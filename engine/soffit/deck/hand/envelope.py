"""Envelopes of one wheel over every position across the deck."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from soffit.deck.hand.forces import DummyLoads, force_or_nan, published_dummy_loads
from soffit.deck.hand.methods import Effect, method_for
from soffit.deck.hand.model import TOLERANCE, Deck, Situation, Wheel, check_situation
from soffit.errors import Problems
from soffit.governing import first_largest
from soffit.types import Array, Mask

MAX_SECTIONS = 2_000
_POSITIONS = 201
_ZOOMS = 6  # each narrows the search tenfold


@dataclass(frozen=True)
class Sections:
    """A support has two sections: first its left side, then its right."""

    y: Array
    right_side: Mask


@dataclass(frozen=True)
class Extreme:
    """`y_load` is the governing position; NaN where no position gives a force of this sign."""

    value: Array
    y_load: Array


@dataclass(frozen=True)
class Envelope:
    """`complete` is false where some position loads the section and the method has no width for it."""

    sections: Sections
    largest: Extreme
    smallest: Extreme
    complete: Mask

    def known(self, extreme: Extreme) -> Array:
        """The values of an extreme, with NaN for a zero that may only mean that the method has no width."""
        return np.where(self.complete | (extreme.value != 0), extreme.value, np.nan)


def sections_across(deck: Deck, step: float) -> Sections:
    """Sections at most `step` apart, with the edges, the supports and midspan among them."""
    left, right, width = (float(y) for y in (deck.cantilever, deck.right_support, deck.width))
    with Problems() as problems:
        problems.require(step >= width / MAX_SECTIONS, "step", "expected at least {} m", width / MAX_SECTIONS)
    parts = [
        np.linspace(start, end, multiple * int(np.ceil((end - start) / (multiple * step) - TOLERANCE)) + 1)
        for start, end, multiple in ((0, left, 1), (left, right, 2), (right, width, 1))
        if end - start > 2 * TOLERANCE
    ]
    return Sections(np.concatenate(parts), np.concatenate([part < part[-1] for part in parts]))


def envelope(
    effect: Effect, name: str, deck: Deck, wheel: Wheel, sections: Sections, dummies: DummyLoads | None = None
) -> Envelope:
    """The extremes per metre at each section, for one deck and one wheel, whose own position is ignored."""
    check_situation(Situation(deck, replace(wheel, y=deck.width / 2), sections.y))
    at_midspan = Situation(deck, replace(wheel, y=deck.cantilever + deck.span / 2), 0.0)
    method = method_for(effect, name, at_midspan)
    loads = dummies or published_dummy_loads(name, at_midspan)
    y, right_side = sections.y[:, None], sections.right_side[:, None]

    def forces(y_load: Array) -> Array:
        situation = Situation(deck, replace(wheel, y=y_load), y)
        return np.asarray(force_or_nan(effect, method, situation, loads, right_side))

    candidates = trial_positions(deck, wheel, y)
    largest, smallest = (_extreme(forces, sign, candidates) for sign in (1, -1))
    return Envelope(sections, largest, smallest, np.isnan(forces(candidates)).sum(axis=1) == 0)


def trial_positions(deck: Deck, wheel: Wheel, y: Array) -> Array:
    """A row of wheel positions for each section in the column `y`."""
    first, last = float(wheel.width / 2), float(deck.width - wheel.width / 2)
    grid = np.broadcast_to(np.linspace(first, last, _POSITIONS), (len(y), _POSITIONS))
    return np.clip(np.hstack([grid, _breakpoints(deck, wheel, y)]), first, last)


def best_of(forces: Array, positions: Array, sign: int) -> Extreme:
    """The extreme of each row. Of equal forces, the first position governs."""
    rows, values = np.arange(len(forces)), np.fmax(sign * forces, 0)
    best = first_largest(values, axis=1, within=1e-8)
    value = values[rows, best]
    return Extreme(sign * value + 0.0, np.where(value > 0, positions[rows, best], np.nan))


def _breakpoints(deck: Deck, wheel: Wheel, y: Array) -> Array:
    """Positions where the force at each section has a kink or a jump, so that a grid would miss its peak."""
    sides = np.array([-1.0, 1.0])
    at_cut_off = y + sides * wheel.width / 2
    for _ in range(30):  # the cut-off depends on the depth under the wheel
        moved = replace(wheel, y=np.clip(at_cut_off, 0, deck.width))
        at_cut_off = y + sides * Situation(deck, moved, y).cut_off
    supports = np.array([deck.cantilever, deck.right_support])
    fixed = np.hstack([supports - 10 * TOLERANCE, supports + 10 * TOLERANCE, supports, supports.mean()])
    return np.hstack([y, at_cut_off, np.broadcast_to(fixed, (len(y), len(fixed)))])


def _extreme(forces: Callable[[Array], Array], sign: int, candidates: Array) -> Extreme:
    """Find the best candidate, and then search round it in smaller and smaller steps."""
    first, last = candidates.min(), candidates.max()
    reach = (last - first) / (_POSITIONS - 1)
    offsets = np.hstack([0, np.linspace(-1, 1, 21)])
    for _ in range(_ZOOMS + 1):
        found = best_of(forces(candidates), candidates, sign)
        around = np.nan_to_num(found.y_load, nan=first)[:, None]
        candidates, reach = np.clip(around + reach * offsets, first, last), reach / 10
    return found
