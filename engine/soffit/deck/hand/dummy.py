"""Dummy loads: uniform loads on the cantilevers that give a beam the hogging that a plate has."""

import numpy as np

from soffit.deck.hand.model import TOLERANCE, Deck, Situation
from soffit.errors import Problems
from soffit.eurocode.maths import maximum, where
from soffit.tracing import step
from soffit.types import Condition, Number

C2 = 1.3  # m
SPANS, RATIOS = (5.0, 10.0), (0.25, 0.5, 0.75)
FIELD_OF_USE = "a span of 5 to 10 m, equal cantilevers of 0.25 to 0.75 times the span, and constant depth"


def coefficient_c1(span: Number, alpha: Number) -> Number:
    """Table 5.1 of the thesis, linear in α at a span of 5 m, and linear in the span from there."""
    at_shortest: Number = np.interp(alpha, RATIOS, (0.30, 0.35, 0.37))
    at_shortest = step("Coefficient for a span of 5 m", "C_1,5", at_shortest, "", "ACEX30 table 5.1")
    return at_shortest + 0.05 * (span - SPANS[0]) / (SPANS[1] - SPANS[0])


def is_calibrated(deck: Deck) -> Condition:
    """Whether C1 is known for this deck."""
    alpha = deck.cantilever / deck.span
    known = (deck.span >= SPANS[0] - TOLERANCE) & (deck.span <= SPANS[1] + TOLERANCE)
    known = known & (alpha >= RATIOS[0] - TOLERANCE) & (alpha <= RATIOS[-1] + TOLERANCE)
    known = known & (np.abs(deck.cantilever_right - deck.cantilever) <= TOLERANCE)
    if deck.depths is None:
        return known
    edge, support, midspan = deck.depths.edge, deck.depths.support, deck.depths.midspan
    return known & (np.abs(edge - support) <= TOLERANCE) & (np.abs(midspan - support) <= TOLERANCE)


def dummy_load(
    c1: Number, load: Number, x: Number, span: Number, cantilever: Number, c2: Number = C2
) -> Number:
    """The load in kN/m on the cantilever whose support is `x` from the wheel.

    The thesis prints (5.10) and (5.11) with one more factor x than it computed with.
    """
    return c1 * 2 * load * x * (span - x) * (span - x + c2) / (cantilever**2 * span**2)


def chalmers_dummy_loads(s: Situation, c1: Number | None = None, c2: Number = C2) -> tuple[Number, Number]:
    """The left and right loads in kN/m, whatever the field of use. A wheel on a cantilever has none."""
    deck = s.deck
    c1 = coefficient_c1(deck.span, deck.cantilever / deck.span) if c1 is None else c1
    left, right = (
        where(s.load_in_span, dummy_load(c1, s.wheel.load, x, deck.span, maximum(length, TOLERANCE), c2), 0.0)
        for x, length in (
            (step("Wheel to the left support", "a_L", s.y_held - deck.cantilever, "m"), deck.cantilever),
            (
                step("Wheel to the right support", "a_R", deck.right_support - s.y_held, "m"),
                deck.cantilever_right,
            ),
        )
    )
    return left, right


def has_dummy_loads(s: Situation) -> Condition:
    """Whether the dummy loads are known. They always are for a wheel that causes none."""
    return is_calibrated(s.deck) | s.load_on_cantilever | (s.x <= TOLERANCE)


def require_dummy_loads(problems: Problems, s: Situation) -> None:
    message = f'the chalmers dummy loads are known only for {FIELD_OF_USE}. Use the method "plate"'
    problems.require(has_dummy_loads(s), "method", message, cause="not_applicable")
