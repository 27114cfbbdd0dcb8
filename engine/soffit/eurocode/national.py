"""What makes a function a design rule: a name for its result, and a national annex's right to replace it."""

import inspect
from collections.abc import Callable
from functools import wraps
from typing import Any, ParamSpec, TypeVar

from soffit.tracing.steps import Label, named_by_rule
from soffit.tracing.values import Traced

Arguments = ParamSpec("Arguments")
Value = TypeVar("Value")


def rule(
    description: str = "", symbol: str = "", unit: str = "", clause: str = "", *, digits: int | None = None
) -> Callable[[Callable[Arguments, Value]], Callable[Arguments, Value]]:
    """Declare a design rule. Given a symbol, its traced result is a step of every check that uses it.

    A rule that takes the national choices as `p` gives way to the expression that `p.replacing` put there.
    """
    label = Label(description, symbol, unit, clause, digits)

    def declare(recommended: Callable[Arguments, Value]) -> Callable[Arguments, Value]:
        names = list(inspect.signature(recommended).parameters)
        position = names.index("p") if "p" in names else len(names)

        @wraps(recommended)
        def chosen(*arguments: Any, **keywords: Any) -> Any:
            p = arguments[position] if position < len(arguments) else keywords.get("p")
            expression, shown = recommended, label
            for replacement in getattr(p, "expressions", ()):
                if replacement.rule is chosen:
                    expression, shown = replacement.expression, label._replace(clause=replacement.source)
            value = expression(*arguments, **keywords)
            if symbol and isinstance(value, Traced):
                return named_by_rule(shown, value, (*arguments, *keywords.values()))
            return value

        chosen.is_national = "p" in names  # type: ignore[attr-defined]
        return chosen

    return declare
