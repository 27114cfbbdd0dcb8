"""One check: what is compared, where, by which clause, and the steps that lead to it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from soffit.checks.verdicts import (
    NO_CAPACITY,
    NOT_CHECKED,
    WAIVED,
    utilisation_of,
    verdict_at,
    verdict_if,
)
from soffit.eurocode.maths import where
from soffit.tracing import Live, Step, Traced, is_undefined, steps_behind, value_of


@dataclass(frozen=True, eq=False)
class Criterion:
    """It holds when |value| ≤ limit, or with `at_least` when value ≥ |limit|. Both may be arrays, or traced."""

    value: Live
    limit: Live
    unit: str = ""
    clause: str = ""
    at_least: bool = False
    is_sum: bool = False

    @classmethod
    def interaction(cls, utilisation: Live, clause: str = "") -> "Criterion":
        """A utilisation that a rule gives itself, such as a sum of ratios. A negative one is a fault, and fails."""
        return cls(utilisation, 1.0, "", clause, is_sum=True)

    @property
    def demand(self) -> Live:
        return self.limit if self.at_least else self.value

    @property
    def capacity(self) -> Live:
        if self.is_sum:
            return where(self.value < 0, 0.0, self.limit)
        return self.value if self.at_least else self.limit

    @property
    def utilisation(self) -> Any:
        """The plain utilisation, of each element where there are arrays. NaN stands for a missing number."""
        demand, capacity = (x.value if isinstance(x, Traced) else x for x in (self.demand, self.capacity))
        if isinstance(demand, float) and isinstance(capacity, float) and capacity > 0:
            return abs(demand) / capacity
        with np.errstate(all="ignore"):
            ratio = np.abs(demand) / capacity
        if np.all(np.greater(capacity, 0)):
            return ratio
        return np.where(np.less_equal(capacity, 0), NO_CAPACITY * np.abs(np.sign(demand)), ratio)[()]


@dataclass(frozen=True, eq=False)
class Check:
    """A check at one place. It has a `criterion`, or a rule that `holds` or not, or a `reason` for having neither.

    `place` names the part of the member, such as a layer or a node. `found_at` describes the point and the load
    case that govern within it. `advice` says what to change if the check fails. `waiver` is the user's reference
    to the place where it is checked instead.
    """

    kind: "CheckKind"
    place: tuple[str, ...]
    description: str
    clause: str = ""
    criterion: Criterion | None = None
    holds: Live = None
    reason: str = ""
    advice: str = ""
    found_at: Mapping[str, Live] = field(default_factory=dict)
    waiver: str = ""

    @property
    def id(self) -> str:
        """The kind and the place, such as `bending/top x`. It does not depend on the loads or the result."""
        return "/".join((self.kind.id, *self.place))

    @property
    def topic(self) -> str:
        return self.kind.topic

    @property
    def demand(self) -> float | None:
        return _number(self.criterion.demand) if self.criterion else None

    @property
    def capacity(self) -> float | None:
        return _number(self.criterion.capacity) if self.criterion else None

    @property
    def unit(self) -> str:
        return self.criterion.unit if self.criterion else ""

    @cached_property
    def utilisation(self) -> float | None:
        """Demand over capacity. It is None for a rule that only holds or not, and for what was not checked."""
        return None if self.reason else _number(utilisation_of(self.demand, self.capacity))

    @cached_property
    def own_verdict(self) -> str:
        """What Soffit found, whatever the waiver: OK, FAILS or not checked."""
        if self.criterion:
            return NOT_CHECKED if self.utilisation is None else str(verdict_at(self.utilisation))
        return NOT_CHECKED if is_undefined(self.holds) else str(verdict_if(value_of(self.holds)))

    @property
    def verdict(self) -> str:
        """OK, FAILS, not checked, or checked elsewhere."""
        return WAIVED if self.waiver else self.own_verdict

    @property
    def why_not_checked(self) -> str:
        return self.reason or ("a value that it needs is missing" if self.own_verdict == NOT_CHECKED else "")

    @cached_property
    def steps(self) -> tuple[Step, ...]:
        """The named steps from the inputs and the solver's results to the demand and the capacity."""
        return steps_behind(*self.compared)

    @property
    def compared(self) -> tuple[Live, ...]:
        """The traced values that decide the verdict."""
        return (self.criterion.value, self.criterion.limit) if self.criterion else (self.holds,)

    def step(self, symbol: str) -> Step:
        """The step with this symbol. Of several, it is the last one worked."""
        for each in reversed(self.steps):
            if each.symbol == symbol:
                return each
        raise KeyError(f"{self.id} has no step {symbol}, only {', '.join(s.symbol for s in self.steps)}")

    def __repr__(self) -> str:
        used = "" if self.utilisation is None else f" at {self.utilisation:.3f}"
        return f"<Check {self.id}: {self.verdict}{used}>"


@dataclass(frozen=True)
class CheckKind:
    """A check that an analysis can make at one or more places. `topic` is its line on the Summary.

    Users name `id` in their waivers, so it never changes once it is released.
    """

    id: str
    topic: str

    def check(
        self,
        criterion: Criterion,
        *place: str,
        description: str = "",
        advice: str = "",
        reason: str = "",
        **found_at: Live,
    ) -> Check:
        """With a `reason`, the check is not made, but the steps that could be worked are kept."""
        words = self._words(description, place)
        return Check(self, place, words, criterion.clause, criterion, None, reason, advice, found_at)

    def condition(
        self,
        holds: Live,
        *place: str,
        clause: str = "",
        description: str = "",
        advice: str = "",
        **found_at: Live,
    ) -> Check:
        """A rule that holds or does not, and has no utilisation."""
        return Check(self, place, self._words(description, place), clause, None, holds, "", advice, found_at)

    def not_checked(
        self, reason: str, *place: str, clause: str = "", description: str = "", **found_at: Live
    ) -> Check:
        """A check that the member needs and that could not be made. The member is then not OK."""
        return Check(self, place, self._words(description, place), clause, None, None, reason, "", found_at)

    def _words(self, description: str, place: tuple[str, ...]) -> str:
        return description or ", ".join((self.topic, *place))


def _number(live: Live) -> float | None:
    value = value_of(live)
    return float(value) if isinstance(value, int | float) and not math.isnan(value) else None
