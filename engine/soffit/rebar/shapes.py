"""One bar as it is cut and bent. All sizes are in mm."""

import math
from collections.abc import Sequence
from typing import NamedTuple, Protocol

from soffit.errors import InputError, Problem
from soffit.eurocode import Parameters, bars, detailing
from soffit.tracing import apply
from soffit.types import Number

# The codes of ISO 3766, by the number of bends. Each bend is a right angle, and all turn the same way.
SHAPE_CODES = ("00", "11", "21", "31", "41", "51")


class Shaped(Protocol):
    """Anything that describes a bar, such as a group of bars that has a position too."""

    @property
    def diameter(self) -> float: ...
    @property
    def legs(self) -> tuple[float, ...]: ...
    @property
    def mandrel(self) -> float: ...


class Bar(NamedTuple):
    """Equal bars share a mark. `legs` are the outer dimensions A, B, C... and `length` is the cut length."""

    diameter: float
    shape: str
    legs: tuple[float, ...]
    mandrel: float
    length: float

    @classmethod
    def of(cls, group: Shaped) -> "Bar":
        return bent_bar(group.diameter, group.legs, group.mandrel)


def cut_length(sum_of_legs: Number, bends: Number, diameter: Number, mandrel: Number) -> Number:
    """The length along the bar's centre line, to the nearest mm."""
    length: Number = apply("ROUND", bars.cut_length(sum_of_legs, bends, diameter, mandrel), 0)
    return length


def mass_of_bars(count: Number, length: Number, diameter: Number) -> Number:
    """The mass in kg of `count` bars of this cut length."""
    return count * length / 1000 * bars.mass_per_metre(diameter)


def in_schedule_order(legs: Sequence[float]) -> tuple[float, ...]:
    """The legs from the end with the longer leg, so that a bar is the same when it is turned end for end."""
    return max(tuple(legs), tuple(legs)[::-1])


def bent_bar(diameter: float, legs: Sequence[float], mandrel: float) -> Bar:
    """A bar with a right-angled bend between each leg and the next. A bar with one leg is straight."""
    if not 1 <= len(legs) <= len(SHAPE_CODES):
        raise InputError(Problem("legs", f"expected 1 to {len(SHAPE_CODES)} legs, found {len(legs)}"))
    bends = len(legs) - 1
    mandrel = mandrel if bends else 0.0
    length = float(cut_length(sum(legs), bends, diameter, mandrel))
    return Bar(diameter, SHAPE_CODES[bends], in_schedule_order(legs), mandrel, length)


def link_bar(diameter: float, sides: Sequence[float], p: Parameters) -> Bar:
    """A link with these outer sides: one for a single leg, or four for a closed link.

    Each end is anchored by the tail of figure 8.5(b), rounded up to 5 mm.
    """
    mandrel = float(detailing.mandrel(diameter, p))
    tail = 5.0 * math.ceil(float(detailing.link_tail(diameter, mandrel)) / 5)
    return bent_bar(diameter, (tail, *(float(round(side)) for side in sides), tail), mandrel)
