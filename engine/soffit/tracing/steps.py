"""The named values of a calculation: inputs, a solver's results, and the steps worked from them."""

from collections.abc import Callable, Iterable
from itertools import count
from typing import Any, NamedTuple, TypeVar, cast

from soffit.tracing.values import Live, Traced, plain_operand

Value = TypeVar("Value")

# The operation of a step that only gives a new name to an input or to another step.
SAME = "SAME"

# Only the order of these numbers is used, so no result depends on what was calculated before.
_serials = count()


class Label(NamedTuple):
    """How a step is shown. `origin` says where a value with no formula comes from."""

    description: str
    symbol: str
    unit: str = ""
    clause: str = ""
    digits: int | None = None
    origin: str = ""


class Given(Traced):
    """An input, under the name that `Problem` would give it. On a sheet it becomes its cell."""

    __slots__ = ("column", "name", "row")

    def __init__(self, name: str, value: Any, symbol: str, row: int | None, column: str | None) -> None:
        super().__init__(plain_operand(value), "", ())
        self.name, self.row, self.column = name, row, column
        self.symbol = symbol or (column or name).replace("_", " ")
        self.identity = hash(("input", name, repr(row), column))


class Step(Traced):
    """One line of a calculation, with its description, symbol, value, unit, clause and formula."""

    __slots__ = ("by_rule", "clause", "description", "digits", "origin", "serial", "unit")

    def __init__(self, label: Label, value: Live, by_rule: bool = False) -> None:
        self.serial, self.by_rule = next(_serials), by_rule
        if not isinstance(value, Traced):
            super().__init__(plain_operand(value), "", ())
            self.identity = hash(("solved", self.serial))
        elif not value.operation or (isinstance(value, Step) and not value.by_rule):
            super().__init__(value.value, SAME, (value,))
            self.identity = hash((SAME, label.symbol, value.identity))
        else:
            self.value, self.operation, self.operands = value.value, value.operation, value.operands
            self.identity = value.identity
        self.description, self.symbol, self.unit, self.clause, self.digits, self.origin = label

    @property
    def formula(self) -> str:
        """The formula in symbols, or the origin of a value that has none."""
        from soffit.tracing.notation import symbols_of

        return symbols_of(self) if self.operation else self.origin

    def __repr__(self) -> str:
        value = f"{self.value:.4g}" if isinstance(self.value, float) else self.value
        return f"<{self.description}: {self.symbol} = {f'{value} {self.unit}'.rstrip()}>"


def given(
    name: str, value: Any, symbol: str = "", *, row: int | None = None, column: str | None = None
) -> Live:
    """An input, or a cell of an input table. An input that was left blank stays None."""
    return None if value is None else Given(name, value, symbol, row, column)


def solved(
    description: str,
    symbol: str,
    value: Any,
    unit: str = "",
    clause: str = "",
    *,
    digits: int | None = None,
    origin: str = "from the run",
) -> Live:
    """A number that no hand formula gives, such as a force from the plate or a length on the plan.

    Each call makes a new value. Keep it and pass it on, so that all its uses refer to one cell.
    """
    return Step(Label(description, symbol, unit, clause, digits, origin), plain_operand(value))


def step(
    description: str,
    symbol: str,
    value: Value,
    unit: str = "",
    clause: str = "",
    *,
    digits: int | None = None,
) -> Value:
    """Name a traced value. Plain numbers and arrays pass through, so one function can search and report.

    The name replaces one that a rule gave. The rule's unit, clause and digits stay unless others are given.
    """
    if not isinstance(value, Traced):
        return value
    if isinstance(value, Step) and value.by_rule:
        unit, clause = unit or value.unit, clause or value.clause
        digits = value.digits if digits is None else digits
    return cast(Value, Step(Label(description, symbol, unit, clause, digits), value))


def named_by_rule(label: Label, value: Live, arguments: Iterable[Live]) -> Live:
    """Name a rule's traced result, unless the rule only handed back a value that it was given."""
    if not value.operation or any(value is argument for argument in arguments):
        return value
    return value if isinstance(value, Step) and not value.by_rule else Step(label, value, by_rule=True)


def steps_behind(*values: Live, known: Callable[[Traced], bool] = lambda _: False) -> tuple[Step, ...]:
    """The steps that these values rest on, themselves included, each once and in the order of working.

    What is `known` is left out, and so are the steps that only it rests on.
    """
    found: dict[int, Step] = {}
    first: dict[int, int] = {}
    seen: set[int] = set()
    waiting = [value for value in values if isinstance(value, Traced)]
    while waiting:
        node = waiting.pop()
        if id(node) in seen or known(node):
            continue
        seen.add(id(node))
        if isinstance(node, Step):
            # Where a rule and a check both named one expression, the check's name is the more exact.
            other = found.get(node.identity, node)
            found[node.identity] = min(other, node, key=lambda each: (each.by_rule, each.serial))
            first[node.identity] = min(first.get(node.identity, node.serial), node.serial)
        waiting += (operand for operand in node.operands if isinstance(operand, Traced))
    return tuple(sorted(found.values(), key=lambda each: first[each.identity]))
