"""How a demand and a capacity become a verdict. The live cells of a calc are traced from these same rules."""

import math
from collections.abc import Iterable

import numpy as np

from soffit.tracing import Live, apply, is_number, value_of, where

OK, FAILS = "OK", "FAILS"
NOT_CHECKED, WAIVED = "not checked", "checked elsewhere"  # of one check
INCOMPLETE = "INCOMPLETE"  # of a whole member

NO_VALUE = "n/a"
# The utilisation where there is a demand and no capacity at all.
NO_CAPACITY = 999.0
_DECIMALS = 9


def utilisation_of(demand: Live, capacity: Live) -> Live:
    """|demand| over capacity. A missing number gives no utilisation, and no capacity never gives a small one."""
    numbers = [value_of(demand), value_of(capacity)]
    if any(number is None or (isinstance(number, float) and math.isnan(number)) for number in numbers):
        return NO_VALUE
    if math.inf in numbers or -math.inf in numbers:
        return 0.0 if numbers[1] == math.inf and abs(numbers[0]) < math.inf else NO_CAPACITY
    ratio = where(
        apply(">", capacity, 0),
        apply("/", apply("ABS", demand), capacity),
        where(demand == 0, 0.0, NO_CAPACITY),
    )
    return where(np.logical_and(is_number(demand), is_number(capacity)), ratio, NO_VALUE)


def verdict_at(utilisation: Live) -> Live:
    """The verdict of one check. Rounding lets a design pass that is exactly at its limit."""
    holds = apply("<=", apply("ROUND", utilisation, _DECIMALS), 1)
    return where(is_number(utilisation), verdict_if(holds), NOT_CHECKED)


def verdict_if(holds: Live) -> Live:
    """The verdict of a rule that holds or does not."""
    return where(holds, OK, FAILS)


def is_exceeded(utilisation: Live) -> Live:
    """Where plain utilisations would fail their checks. A search for bars uses this to agree with the verdict."""
    return np.round(utilisation, _DECIMALS) > 1


def overall_verdict(verdicts: Iterable[str]) -> str:
    """A member is OK only if Soffit made at least one check, and every other holds or is checked elsewhere."""
    found = set(verdicts)
    return FAILS if FAILS in found else OK if found - {WAIVED} == {OK} else INCOMPLETE
