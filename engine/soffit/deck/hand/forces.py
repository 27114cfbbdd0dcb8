"""Moment and shear per metre by a hand method: the beam's force over the width."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from soffit.deck.hand.beam import Beam
from soffit.deck.hand.dummy import chalmers_dummy_loads, require_dummy_loads
from soffit.deck.hand.methods import (
    BEYOND_PUNCHING,
    NOT_FAR_CANTILEVER,
    Effect,
    Method,
    method_for,
    require_limits,
)
from soffit.deck.hand.model import Situation, check_situation
from soffit.errors import Problems
from soffit.types import Condition, Number

# The loads on the left and right cantilever, kN/m.
DummyLoads: TypeAlias = Callable[[Situation], tuple[Number, Number]]


def no_dummy_loads(situation: Situation) -> tuple[Number, Number]:
    return 0.0, 0.0


def published_dummy_loads(name: str, situation: Situation) -> DummyLoads:
    """The method's dummy loads. Only chalmers has any, and it is refused where they are not known."""
    if name != "chalmers":
        return no_dummy_loads
    with Problems() as problems:
        require_dummy_loads(problems, situation)
    return chalmers_dummy_loads


def beam_force(
    effect: Effect, s: Situation, dummies: DummyLoads, right_side: Condition | None = None
) -> Number:
    beam = Beam(s.deck, s.wheel, *dummies(s))
    return beam.moment(s.y_section) if effect == "moment" else beam.shear(s.y_section, right_side)


def force_per_metre(
    effect: Effect, name: str, situation: Situation, dummies: DummyLoads | None = None
) -> Number:
    """The force in kNm/m or kN/m. Input outside the field of use is refused, as is shear where punching governs."""
    check_situation(situation)
    method = method_for(effect, name, situation)
    # The far cantilever has no width, but no force to divide by one either.
    limits = tuple(limit for limit in method.limits if limit not in (NOT_FAR_CANTILEVER, BEYOND_PUNCHING))
    with Problems() as problems:
        require_limits(problems, name, (*limits, BEYOND_PUNCHING) if effect == "shear" else limits, situation)
        dummies = dummies or published_dummy_loads(name, situation)
    return beam_force(effect, situation, dummies) / method.width(situation)


def force_or_nan(
    effect: Effect, method: Method, s: Situation, dummies: DummyLoads, right_side: Condition | None = None
) -> Number:
    """The force for an envelope: zero where punching governs, and NaN where there is a force but no width."""
    force = beam_force(effect, s, dummies, right_side)
    if effect == "shear":
        force = np.where(s.beyond_punching, force, 0.0)
    width = np.where(method.applies(s), method.width(s), np.nan)
    return np.where(force == 0, 0.0, force / width)
