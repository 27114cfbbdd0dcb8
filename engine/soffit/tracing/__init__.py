"""Numbers that remember their formulas, so that a calc shows the very steps that decided its verdict."""

from soffit.tracing.notation import symbols_of
from soffit.tracing.steps import Given, Step, given, solved, step, steps_behind
from soffit.tracing.values import (
    Live,
    Reference,
    Traced,
    apply,
    is_number,
    is_undefined,
    largest,
    reference,
    smallest,
    value_of,
    where,
)

__all__ = [
    "Given",
    "Live",
    "Reference",
    "Step",
    "Traced",
    "apply",
    "given",
    "is_number",
    "is_undefined",
    "largest",
    "reference",
    "smallest",
    "solved",
    "step",
    "steps_behind",
    "symbols_of",
    "value_of",
    "where",
]
