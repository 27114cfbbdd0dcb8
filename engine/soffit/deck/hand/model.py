"""The deck, a wheel on it and a section through it. Metres and kN; any value may be an array."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from soffit.errors import Problems
from soffit.eurocode.maths import clip, maximum, minimum, where
from soffit.tracing import step
from soffit.types import Condition, Number

TOLERANCE = 1e-9  # m: positions closer than this are the same

# What is plausible, in m and kN.
SPAN, CANTILEVER, DEPTH, WHEEL_SIZE = (0.3, 50.0), (0.0, 25.0), (0.03, 3.0), (0.01, 5.0)
FILL, COVER, LOAD = (0.0, 5.0), (0.0, 0.2), (-10_000.0, 10_000.0)


@dataclass(frozen=True)
class Depths:
    """Effective depths at three places. The depth varies linearly between them."""

    edge: Number
    support: Number
    midspan: Number


@dataclass(frozen=True)
class Deck:
    """`y` runs across the deck from its left edge. With no `depths`, the depth is constant and unknown."""

    span: Number
    cantilever: Number
    cantilever_right: Number
    depths: Depths | None = None
    fill: Number = 0.0
    cover: Number = 0.0
    edge_inertia: Number = 0.0  # m⁴, of one edge beam
    clamped: Condition = False  # the span is built in, for the guidelines that tell the two apart
    slab_width: Number | None = None  # Lubell's B; None takes the span
    support_width: Number = 0.0
    edge_inertia_right: Number | None = None  # None: as on the left

    @property
    def right_support(self) -> Number:
        return self.cantilever + self.span

    @property
    def width(self) -> Number:
        return self.right_support + self.cantilever_right

    def depth_at(self, y: Number, mark: str = "y") -> Number:
        """The effective depth at `y`. `mark` is the subscript of its steps."""
        if self.depths is None:
            raise ValueError("this deck has no depths")
        edge, support, midspan = self.depths.edge, self.depths.support, self.depths.midspan
        inside = minimum(y - self.cantilever, self.right_support - y)
        inside = step("Distance into the span", f"e_{mark}", inside, "m")
        length = where(y < self.cantilever, self.cantilever, self.cantilever_right)
        on_cantilever = support + (support - edge) * inside / maximum(length, TOLERANCE)
        return where(inside < 0, on_cantilever, support + (midspan - support) * 2 * inside / self.span)


@dataclass(frozen=True)
class Wheel:
    """`width` is b, across the deck, and `length` is l, along it. The load acts downward when positive."""

    y: Number
    width: Number = 0.4
    length: Number = 0.4
    load: Number = 1.0


@dataclass(frozen=True)
class Situation:
    """A wheel and a section, with the distances that the guidelines use. A support belongs to the span."""

    deck: Deck
    wheel: Wheel
    y_section: Number

    @cached_property
    def y_held(self) -> Number:
        """The point of the span that is nearest the load."""
        return clip(self.wheel.y, self.deck.cantilever, self.deck.right_support)

    @cached_property
    def load_in_span(self) -> Condition:
        return np.abs(self.wheel.y - self.y_held) <= TOLERANCE

    @cached_property
    def load_on_cantilever(self) -> Condition:
        return np.abs(self.wheel.y - self.y_held) > TOLERANCE

    @cached_property
    def section_held(self) -> Number:
        """The point of the span that is nearest the section."""
        return clip(self.y_section, self.deck.cantilever, self.deck.right_support)

    @cached_property
    def section_in_span(self) -> Condition:
        return np.abs(self.y_section - self.section_held) <= TOLERANCE

    @cached_property
    def reach(self) -> Number:
        """How much of the way from the load to the section lies in the span."""
        return np.abs(self.section_held - self.y_held)

    @cached_property
    def on_same_cantilever(self) -> Condition:
        return self.load_on_cantilever & (self.reach <= TOLERANCE)

    @cached_property
    def x(self) -> Number:
        """Load centre to the nearest support."""
        return minimum(
            np.abs(self.wheel.y - self.deck.cantilever), np.abs(self.wheel.y - self.deck.right_support)
        )

    @cached_property
    def xc(self) -> Number:
        """Load centre to the section."""
        return np.abs(self.y_section - self.wheel.y)

    @cached_property
    def lk(self) -> Number:
        """The cantilever on the load's side."""
        return self._on_loaded_side(self.deck.cantilever, self.deck.cantilever_right)

    @cached_property
    def edge_inertia(self) -> Number:
        """The second moment of area of the edge beam on the load's side."""
        left, right = self.deck.edge_inertia, self.deck.edge_inertia_right
        return left if right is None else self._on_loaded_side(left, right)

    def _on_loaded_side(self, left: Number, right: Number) -> Number:
        return where(self.wheel.y < self.deck.cantilever + self.deck.span / 2, left, right)

    @cached_property
    def r(self) -> Number:
        depths = self.deck.depths
        return 1.0 if depths is None else depths.edge / depths.support

    @cached_property
    def d_load(self) -> Number:
        return self.deck.depth_at(self.wheel.y, "P")

    @cached_property
    def d_section(self) -> Number:
        return self.deck.depth_at(self.y_section, "V")

    @cached_property
    def d(self) -> Number:
        """The lesser depth, which gives the narrower width and leaves out fewer sections."""
        return minimum(self.d_load, self.d_section)

    @cached_property
    def cut_off(self) -> Number:
        """Nearer the load than this, punching governs. With no depth, only the wheel itself is known."""
        return self.wheel.width / 2 + (0.0 if self.deck.depths is None else self.d)

    @cached_property
    def beyond_punching(self) -> Condition:
        return self.xc >= self.cut_off - TOLERANCE


def check_deck(problems: Problems, deck: Deck) -> None:
    problems.within("span", deck.span, *SPAN, "m")
    problems.within("cantilever", deck.cantilever, *CANTILEVER, "m")
    if deck.cantilever_right is not deck.cantilever:
        problems.within("cantilever_right", deck.cantilever_right, *CANTILEVER, "m")
    for depth in vars(deck.depths).values() if deck.depths else ():
        problems.within("depth", depth, *DEPTH, "m")
    problems.within("fill", deck.fill, *FILL, "m")
    problems.within("cover", deck.cover, *COVER, "m")
    problems.within("edge_inertia", deck.edge_inertia, 0, 10, "m⁴")
    problems.within("support_width", deck.support_width, 0, 100, "m")
    if deck.slab_width is not None:
        problems.within("slab_width", deck.slab_width, 0.3, 100, "m")


def check_situation(situation: Situation) -> None:
    """Refuse an implausible deck or wheel, and a load or section that is off the deck."""
    deck, wheel, y_section = situation.deck, situation.wheel, situation.y_section
    with Problems() as problems:
        check_deck(problems, deck)
        problems.within("load_width", wheel.width, *WHEEL_SIZE, "m")
        problems.within("load_length", wheel.length, *WHEEL_SIZE, "m")
        problems.within("load", wheel.load, *LOAD, "kN")
        problems.raise_any()
        first, last = wheel.width / 2, deck.width - wheel.width / 2
        problems.require(
            np.logical_and(wheel.y >= first - TOLERANCE, wheel.y <= last + TOLERANCE),
            "y_load",
            "the wheel is off the deck: expected its centre from {} to {} m, found {}",
            *(first, last, wheel.y),
        )
        problems.require(
            np.logical_and(y_section >= -TOLERANCE, y_section <= deck.width + TOLERANCE),
            "y_section",
            "the section is off the deck: expected 0 to {} m, found {}",
            *(deck.width, y_section),
        )
