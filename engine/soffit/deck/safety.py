"""A hand method against the plate: where it is on the unsafe side, and by how much."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from soffit.deck.equivalent import COMPONENT, on_deck, plate_forces
from soffit.deck.hand.envelope import Envelope
from soffit.deck.hand.forces import DummyLoads, force_or_nan, no_dummy_loads
from soffit.deck.hand.methods import METHODS, Effect
from soffit.deck.hand.model import TOLERANCE, Situation
from soffit.deck.plate.model import Plate
from soffit.governing import first_largest
from soffit.types import Array, Mask

SIGNIFICANT = 0.25  # of the largest force of its kind; the ratio of smaller forces says little
UNSAFE = 0.99  # the plate's own forces are accurate to about 1 %


@dataclass(frozen=True, eq=False)
class Comparison:
    """One force by both methods, for each `y`. NaN where the hand method has no width."""

    effect: Effect
    title: str
    y: Array
    hand: Array
    plate: Array

    @property
    def ratio(self) -> Array:
        """Hand over plate, where the plate's force matters. Below 1 is unsafe."""
        size = np.abs(np.nan_to_num(self.plate))
        return np.asarray(self.hand / np.where(size > SIGNIFICANT * size.max(), self.plate, np.nan))

    @property
    def worst(self) -> int | None:
        """The index of the least ratio, if there is any. Of mirror-image places it is the first."""
        return least_of(self.ratio)

    @property
    def least_ratio(self) -> float:
        return np.nan if self.worst is None else float(self.ratio[self.worst])

    @property
    def unsafe_stretches(self) -> list[tuple[float, float]]:
        changes = np.flatnonzero(np.diff(self.ratio < UNSAFE, prepend=False, append=False))
        return [(float(self.y[first]), float(self.y[end - 1])) for first, end in changes.reshape(-1, 2)]


def least_of(ratios: Array) -> int | None:
    """The flat index of the least ratio that is not NaN. Ratios that agree to six decimals count as equal."""
    if np.isnan(ratios).all():
        return None
    return int(first_largest(np.nan_to_num(-ratios, nan=-np.inf), scale=1.0, within=1e-6))


def dummies_for(name: str, chalmers: DummyLoads) -> DummyLoads:
    return chalmers if name == "chalmers" else no_dummy_loads


def wheel_positions(s: Situation) -> Array:
    """Positions across the deck, with 20 steps in the span and 10 on each cantilever."""
    deck = s.deck
    parts = (
        (0, deck.cantilever, 10),
        (deck.cantilever, deck.right_support, 20),
        (deck.right_support, deck.width, 10),
    )
    y = np.concatenate([np.linspace(start, end, steps + 1) for start, end, steps in parts])
    return np.unique(on_deck(s, y).round(12))


def compare_positions(
    plate: Plate, s: Situation, methods: Mapping[Effect, str], chalmers: DummyLoads
) -> list[Comparison]:
    """The forces that a designer reads from the beam, for each position of the wheel."""
    y = wheel_positions(s)
    wheel, deck = replace(s.wheel, y=y), s.deck
    left, right = plate.supports
    in_span = (y > left + TOLERANCE) & (y < right - TOLERANCE)
    nearest = np.where(y < (left + right) / 2, left, right)
    towards = np.sign(nearest - y)
    beside = y + towards * wheel.width / 2
    for _ in range(30):  # the cut-off depends on the depth at the section
        beside = y + towards * Situation(deck, wheel, np.clip(beside, 0, plate.width)).cut_off
    fits = (towards != 0) & (np.abs(beside - y) <= np.abs(nearest - y))

    def compare(effect: Effect, title: str, sections: Array, wanted: Mask) -> Comparison:
        at, name = Situation(deck, wheel, sections), methods[effect]
        hand = force_or_nan(effect, METHODS[effect][name], at, dummies_for(name, chalmers))
        exact = plate_forces(plate, at)[COMPONENT[effect]]
        return Comparison(effect, title, y, np.where(wanted, hand, np.nan), np.where(wanted, exact, np.nan))

    has_cantilever = np.where(nearest == left, plate.cantilever, plate.cantilever_right) > 0
    return [
        compare("moment", "Moment at the nearest support", nearest, has_cantilever),
        compare("moment", "Moment under the wheel", y, in_span),
        compare("shear", "Shear at b/2 + d from the wheel", np.where(fits, beside, nearest), fits),
    ]


def compare_envelopes(effect: Effect, hand: Envelope, plate: Envelope) -> list[Comparison]:
    """Each extreme, at the sections where the hand method covers it."""
    words = ("sagging", "hogging") if effect == "moment" else ("positive shear", "negative shear")
    pairs = zip(words, (hand.largest, hand.smallest), (plate.largest, plate.smallest), strict=True)
    return [
        Comparison(
            effect,
            f"Envelope of {word}",
            hand.sections.y,
            hand.known(own),
            exact.value,
        )
        for word, own, exact in pairs
    ]
