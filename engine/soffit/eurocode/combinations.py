"""Combinations of actions, for buildings and bridges. EN 1990 6.4.3.2 and 6.5.3, with annexes A1 and A2.

An effect is any force or moment. `sense` is 1 where its largest value is sought, and -1 for its smallest.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations as subsets
from typing import NamedTuple

from soffit.eurocode.maths import maximum, minimum, where
from soffit.eurocode.national import rule
from soffit.eurocode.parameters import Parameters
from soffit.types import Condition, Number


class PartialFactors(NamedTuple):
    """γG,sup, γG,inf and γQ of table A1.2(B) or A2.4(B), and ψ0 of the variable action."""

    gamma_g_sup: Number
    gamma_g_inf: Number
    gamma_q: Number
    psi_0: Number = 1.0


class Expression(NamedTuple):
    """The factors of one expression: on a permanent action, and on a variable action in either role."""

    name: str
    adverse: Number
    relieving: Number
    leading: Number
    accompanying: Number


class Permanent(NamedTuple):
    """The effect of one source of permanent load, with its upper and lower value over the nominal one."""

    effect: Number
    upper: Number = 1.0
    lower: Number = 1.0


class Factors(NamedTuple):
    """The factor on each source of permanent load, and that on the leading variable action."""

    permanent: tuple[Number, ...]
    variable: Number

    def combine(self, permanent: Sequence[Number], variable: Number) -> Number:
        """The design value of any effect, such as one that coincides with the effect sought."""
        terms = [factor * effect for factor, effect in zip(self.permanent, permanent, strict=True)]
        return sum(terms, 0.0) + self.variable * variable


# (6.14b) to (6.16b) have no partial factors. The caller gives the variable action its ψ1 or ψ2.
SERVICE = Expression("6.5.3", 1.0, 1.0, 1.0, 1.0)


@rule()
def fundamental(f: PartialFactors, p: Parameters) -> tuple[Expression, ...]:
    """The expressions of which the worst is the ultimate value: (6.10), or (6.10a) and (6.10b)."""
    reduced = f.gamma_q * f.psi_0
    if p.combination == "6.10":
        return (Expression("(6.10)", f.gamma_g_sup, f.gamma_g_inf, f.gamma_q, reduced),)
    return (
        Expression("(6.10a)", f.gamma_g_sup, f.gamma_g_inf, reduced, reduced),
        Expression("(6.10b)", p.xi_permanent * f.gamma_g_sup, f.gamma_g_inf, f.gamma_q, reduced),
    )


def factors_in(expression: Expression, permanent: Sequence[Permanent], sense: float = 1.0) -> Factors:
    """Each source takes its upper or its lower factor as a whole. Table A1.2(B), note 3."""
    on_sources = (
        where(
            _is_beyond(source.effect, 0.0, sense),
            expression.adverse * source.upper,
            expression.relieving * source.lower,
        )
        for source in permanent
    )
    return Factors(tuple(on_sources), expression.leading)


def governing_factors(
    expressions: Sequence[Expression], permanent: Sequence[Permanent], variable: Number, sense: float = 1.0
) -> Factors:
    """The factors of the expression that gives the worst effect. Of equal ones, the first governs."""
    effects = [source.effect for source in permanent]
    worst, *others = (factors_in(expression, permanent, sense) for expression in expressions)
    for other in others:
        is_worse = _is_beyond(other.combine(effects, variable), worst.combine(effects, variable), sense)
        pairs = zip(other.permanent, worst.permanent, strict=True)
        worst = Factors(
            tuple(where(is_worse, new, old) for new, old in pairs),
            where(is_worse, other.variable, worst.variable),
        )
    return worst


def design_value(
    expressions: Sequence[Expression], permanent: Sequence[Permanent], variable: Number, sense: float = 1.0
) -> Number:
    """The worst effect of the permanent loads with one variable action, which is placed adversely."""
    effects = [source.effect for source in permanent]
    worst, *others = (factors_in(each, permanent, sense).combine(effects, variable) for each in expressions)
    for other in others:
        worst = maximum(worst, other) if sense > 0 else minimum(worst, other)
    return worst


def variable_patterns(factors: dict[str, Expression]) -> Iterator[dict[str, Number]]:
    """The factors on several variable actions, with each of them leading, accompanying and absent in turn."""
    for leading, own in factors.items():
        others = [name for name, each in factors.items() if name != leading and each.accompanying]
        for count in range(len(others), -1, -1):
            for group in subsets(others, count):
                yield {leading: own.leading} | {name: factors[name].accompanying for name in group}


def _is_beyond(effect: Number, other: Number, sense: float) -> Condition:
    return effect > other if sense > 0 else effect < other
