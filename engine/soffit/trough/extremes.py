"""Envelopes that remember their cause and the forces that go with them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields, replace
from functools import reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray

from soffit.eurocode.combinations import SERVICE, Expression, Factors, Permanent, governing_factors
from soffit.governing import EQUAL_WITHIN
from soffit.traffic.influence import Train, worst
from soffit.types import Array, Indices

SIGNS = np.array([1.0, -1.0])
MAX, MIN = 0, 1


@dataclass(frozen=True, eq=False)
class Extremes:
    """The largest and the smallest value of each effect at each place, with the load that causes it.

    The arrays are indexed by MAX or MIN, by the governing effect and by the place. `effects` has one more index,
    for all the effects under that same load. `cause` names the train, and `position` is the x of its reference
    point. The position is NaN where no part of the train is adverse.
    """

    effects: Array
    position: Array
    cause: NDArray[Any]

    @property
    def values(self) -> Array:
        return np.asarray(np.einsum("sqpq->sqp", self.effects))

    def at(self, places: Indices) -> "Extremes":
        return Extremes(self.effects[:, :, places], self.position[:, :, places], self.cause[:, :, places])

    def scaled(self, factor: float) -> "Extremes":
        return replace(self, effects=self.effects * factor)

    def plus(self, permanent: Array) -> "Extremes":
        """Add one permanent load with no factors. Its effects are indexed by effect and place."""
        return self.combined([SERVICE], [Permanent(permanent)])

    def combined(self, expressions: Sequence[Expression], permanent: Sequence[Permanent]) -> "Extremes":
        """Combine this traffic with permanent loads. Coincident effects take the factors of the governing one."""
        effects = np.empty_like(self.effects)
        for extreme, sign in enumerate(SIGNS):
            on_sources, on_traffic = governing_factors(expressions, permanent, self.values[extreme], sign)
            factors = Factors(
                tuple(np.asarray(f)[..., None] for f in on_sources), np.asarray(on_traffic)[..., None]
            )
            effects[extreme] = factors.combine(
                [np.transpose(p.effect) for p in permanent], self.effects[extreme]
            )
        return replace(self, effects=effects)


def extremes(x: Array, lines: Array, train: Train, name: str, note: str = "") -> Extremes:
    """The extremes of one train, on influence lines that are indexed by effect, place and knot."""
    found = [worst(x, line, train, sign) for sign in SIGNS for line in lines]
    shape = (2, *lines.shape[:2])
    position = np.reshape([each.position for each in found], shape)
    turned = np.reshape([each.turned for each in found], shape)
    cause = np.where(turned, f"{name} reversed{note}", name + note).astype(object)
    return Extremes(np.reshape([each.coincident(lines).T for each in found], (*shape, -1)), position, cause)


def worse(cases: Iterable[Extremes]) -> Extremes:
    """The worst of several cases at each place. Where two agree to rounding, the first governs."""

    def pick(one: Extremes, other: Extremes) -> Extremes:
        margin = EQUAL_WITHIN * np.abs(one.values).max(axis=(0, 2), keepdims=True)
        beaten = SIGNS[:, None, None] * (other.values - one.values) > margin
        return Extremes(
            np.where(beaten[..., None], other.effects, one.effects),
            np.where(beaten, other.position, one.position),
            np.where(beaten, other.cause, one.cause),
        )

    return reduce(pick, cases)


def joined(parts: Sequence[Extremes]) -> Extremes:
    """The extremes of several runs of places, joined end to end."""
    return Extremes(*(np.concatenate([getattr(p, f.name) for p in parts], axis=2) for f in fields(Extremes)))
