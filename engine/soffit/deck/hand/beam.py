"""The transverse beam in closed form, under a wheel patch and a uniform load on each cantilever.

Sagging is positive, and the shear is dM/dy.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from soffit.deck.hand.model import TOLERANCE, Deck, Wheel
from soffit.eurocode.maths import clip, maximum, where
from soffit.tracing import step
from soffit.types import Condition, Number


def _covered(y: Number, start: Number, length: Number, load: str, symbol: str) -> Number:
    """How much of a uniform load lies to the left of y."""
    return step(f"On its left, length of {load}", symbol, clip(y - start, 0.0, length), "m")


def _moment_of_uniform(y: Number, start: Number, length: Number, load: str, symbol: str) -> Number:
    """The moment about y of the part of a unit uniform load that lies to its left."""
    covered = _covered(y, start, length, load, symbol)
    return covered * (y - start - covered / 2)


@dataclass(frozen=True)
class Beam:
    deck: Deck
    wheel: Wheel
    q_left: Number = 0.0
    q_right: Number = 0.0

    @cached_property
    def right_reaction(self) -> Number:
        deck, wheel = self.deck, self.wheel
        dummies = (
            self.q_right * deck.cantilever_right * (deck.span + deck.cantilever_right / 2)
            - self.q_left * deck.cantilever**2 / 2
        )
        return (wheel.load * (wheel.y - deck.cantilever) + dummies) / deck.span

    @cached_property
    def left_reaction(self) -> Number:
        dummies = self.q_left * self.deck.cantilever + self.q_right * self.deck.cantilever_right
        return self.wheel.load + dummies - self.right_reaction

    def moments(self, y: Number) -> tuple[Number, Number, Number]:
        """What the reactions, the wheel and the dummy loads to the left of y each add to M, in kNm."""
        deck, wheel = self.deck, self.wheel
        reactions = self.left_reaction * maximum(y - deck.cantilever, 0.0)
        reactions = reactions + self.right_reaction * maximum(y - deck.right_support, 0.0)
        patch = (
            wheel.load
            / wheel.width
            * _moment_of_uniform(y, wheel.y - wheel.width / 2, wheel.width, "wheel", "b_P,M")
        )
        dummies = self.q_left * _moment_of_uniform(y, 0.0, deck.cantilever, "cantilever", "b_q,M")
        dummies = dummies + self.q_right * maximum(y - deck.right_support, 0.0) ** 2 / 2
        return reactions, -patch, -dummies

    def shears(self, y: Number, right_side: Condition | None = None) -> tuple[Number, Number, Number]:
        """As `moments`, in kN. At a support, the side is the one that faces the wheel unless it is given."""
        deck, wheel = self.deck, self.wheel
        beside = y + where(wheel.y > y if right_side is None else right_side, TOLERANCE, -TOLERANCE)
        beside = step("The section, just off a support", "y_V,off", beside, "m")
        reactions = where(beside > deck.cantilever, self.left_reaction, 0.0)
        reactions = reactions + where(beside > deck.right_support, self.right_reaction, 0.0)
        patch = (
            wheel.load / wheel.width * _covered(y, wheel.y - wheel.width / 2, wheel.width, "wheel", "b_P,V")
        )
        dummies = self.q_left * _covered(y, 0.0, deck.cantilever, "cantilever", "b_q,V")
        dummies = dummies + self.q_right * maximum(y - deck.right_support, 0.0)
        return reactions, -patch, -dummies

    def moment(self, y: Number) -> Number:
        return self._sum(self.moments(y))

    def shear(self, y: Number, right_side: Condition | None = None) -> Number:
        return self._sum(self.shears(y, right_side))

    def _sum(self, parts: tuple[Number, Number, Number]) -> Number:
        total = parts[0] + parts[1] + parts[2]
        # Beyond the last load the parts cancel, and what is left is rounding.
        return where(np.abs(total) > 1e-11 * np.abs(self.wheel.load), total, 0.0)
