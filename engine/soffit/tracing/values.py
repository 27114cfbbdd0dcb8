"""Traced values. A design rule called with them returns its value and the formula behind it."""

import math
import operator
from collections.abc import Callable, Hashable, Sequence
from functools import reduce
from typing import Any, NoReturn, TypeAlias

import numpy as np

# A `Traced` or a plain value. It stands wherever a rule asks for a Number, which no static type can say.
Live: TypeAlias = Any

# What each operation computes, by its name in a formula.
_COMPUTE: dict[str, Callable[..., Any]] = {
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
    "/": np.divide,
    "^": np.power,
    "NEGATE": np.negative,
    "MIN": np.minimum,
    "MAX": np.maximum,
    "ABS": np.absolute,
    "SIGN": np.sign,
    "SQRT": np.sqrt,
    "EXP": np.exp,
    "LN": np.log,
    "LOG10": np.log10,
    "SIN": np.sin,
    "COS": np.cos,
    "TAN": np.tan,
    "ASIN": np.arcsin,
    "ACOS": np.arccos,
    "ATAN": np.arctan,
    "SINH": np.sinh,
    "COSH": np.cosh,
    "TANH": np.tanh,
    "RADIANS": np.radians,
    "DEGREES": np.degrees,
    "INT": np.floor,
    "MOD": np.remainder,
    "AND": np.logical_and,
    "OR": np.logical_or,
    "NOT": np.logical_not,
    "<": np.less,
    "<=": np.less_equal,
    ">": np.greater,
    ">=": np.greater_equal,
    "=": operator.eq,
    "<>": operator.ne,
    "ATAN2": lambda x, y: np.arctan2(y, x),
    "ISNUMBER": lambda x: isinstance(x, float) and math.isfinite(x),
    "ROUND": lambda x, digits: np.sign(x) * np.floor(abs(x) * 10**digits + 0.5) / 10**digits,
    "IF": lambda test, then, otherwise: math.nan if test != test else then if test else otherwise,
}
_TAKES_TEXT = {"=", "<>", "ISNUMBER", "IF"}
_LOGICAL = {"AND", "OR", "NOT"}
_NEUTRAL = {"+": 0, "-": 0, "*": 1, "/": 1, "^": 1}


def value_of(live: Live) -> Any:
    """The plain float, bool or text behind a value."""
    value = live.value if isinstance(live, Traced) else live
    if isinstance(value, np.ndarray | np.generic):
        value = value.item()
    return value


def plain_operand(live: Live) -> Any:
    """As `value_of`, with a whole number as a float, which is how a spreadsheet holds it."""
    value = value_of(live)
    return float(value) if type(value) is int else value


def _binary(name: str, reflected: bool = False) -> Callable[["Traced", Live], Live]:
    return lambda self, other: apply(name, other, self) if reflected else apply(name, self, other)


class Traced:
    """A value with the operation that made it. An input, a solver's result or a cell has no operation.

    `identity` is equal for equal expressions, so that a step already on a sheet is referred to, not repeated.
    """

    __slots__ = ("identity", "operands", "operation", "symbol", "value")

    def __init__(self, value: Any, operation: str, operands: tuple[Live, ...]) -> None:
        self.value = value
        self.operation = operation
        self.operands = operands
        self.symbol = ""
        identities = (x.identity if isinstance(x, Traced) else repr(plain_operand(x)) for x in operands)
        self.identity: int = hash((operation, *identities))

    __add__, __radd__ = _binary("+"), _binary("+", True)
    __sub__, __rsub__ = _binary("-"), _binary("-", True)
    __mul__, __rmul__ = _binary("*"), _binary("*", True)
    __truediv__, __rtruediv__ = _binary("/"), _binary("/", True)
    __pow__, __rpow__ = _binary("^"), _binary("^", True)
    __mod__, __rmod__ = _binary("MOD"), _binary("MOD", True)
    __and__, __rand__ = _binary("AND"), _binary("AND", True)
    __or__, __ror__ = _binary("OR"), _binary("OR", True)
    __lt__, __le__, __gt__, __ge__ = _binary("<"), _binary("<="), _binary(">"), _binary(">=")

    def __eq__(self, other: object) -> Live:
        return apply("=", self, other)

    def __ne__(self, other: object) -> Live:
        return apply("<>", self, other)

    def __neg__(self) -> Live:
        is_unnamed_negation = self.operation == "NEGATE" and not self.symbol
        return self.operands[0] if is_unnamed_negation else apply("NEGATE", self)

    def __pos__(self) -> Live:
        return self

    def __abs__(self) -> Live:
        return apply("ABS", self)

    def __invert__(self) -> Live:
        return apply("NOT", self)

    def __bool__(self) -> NoReturn:
        raise TypeError(
            "a branch on a traced value would be missing from its formula: use np.where or value_of"
        )

    def __array__(self, *arguments: Any, **options: Any) -> NoReturn:
        raise TypeError("a traced value made into an array would lose its formula")

    def __repr__(self) -> str:
        return f"Traced({self.symbol or self.operation}={self.value!r})"

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *operands: Live, **options: Any) -> Live:
        if method != "__call__" or options:
            return NotImplemented
        if ufunc in _UFUNC_NAMES:
            return apply(_UFUNC_NAMES[ufunc], *operands)
        return _COMPOSED[ufunc](*operands) if ufunc in _COMPOSED else NotImplemented

    def __array_function__(self, function: Any, types: Any, operands: Any, options: Any) -> Live:
        return _COMPOSED[function](*operands, **options) if function in _COMPOSED else NotImplemented


class Reference(Traced):
    """A value that stands in a cell. The engine does not look into `cell`."""

    __slots__ = ("cell",)
    cell: Hashable


def reference(value: Any, cell: Hashable, symbol: str = "", standing_for: Live = None) -> Live:
    """A cell, or a defined name or any other text that a formula can hold as it is."""
    traced = Reference(plain_operand(value), "", ())
    traced.cell, traced.symbol = cell, symbol
    traced.identity = standing_for.identity if isinstance(standing_for, Traced) else hash(cell)
    return traced


def apply(name: str, *operands: Live) -> Live:
    """One operation, on values that may be traced."""
    traced = [isinstance(operand, Traced) for operand in operands]
    values = [plain_operand(operand) for operand in operands]
    if any(traced) and (shortcut := _shortcut(name, operands, values, traced)) is not None:
        return shortcut
    if name in _TAKES_TEXT:
        value = _COMPUTE[name](*values)
    elif any(isinstance(value, str) or (name in _LOGICAL and value != value) for value in values):
        value = math.nan
    else:
        # The branch that an IF does not take may well divide by zero.
        with np.errstate(all="ignore"):
            value = _COMPUTE[name](*map(float, values))
    value = value_of(value)
    return _survived(Traced(value, name, operands), values) if any(traced) else value


def _survived(result: Traced, values: list[Any]) -> Traced:
    """numpy takes min(1/0, 2) for 2 and arctan2(0, 0) for 0, where a spreadsheet would show an error."""
    name, operands = result.operation, result.operands
    if name in ("IF", "ISNUMBER") or is_lost(result.value):
        return result
    if name in ("ATAN2", "^") and values == [0, 0]:
        return Traced(result.value, "IFERROR", (result, result.value))
    if not any(map(is_lost, values)):
        return result
    if any(value != value for value in values):
        return Traced(result.value, "IFERROR", (result, result.value))
    guarded = (
        Traced(value, "IFERROR", (operand, value))
        if is_lost(value) and isinstance(operand, Traced)
        else operand
        for operand, value in zip(operands, values, strict=True)
    )
    return Traced(result.value, name, tuple(guarded))


def is_lost(value: Any) -> bool:
    """Whether this is an infinite or missing number, which no spreadsheet can hold."""
    return isinstance(value, float) and not math.isfinite(value)


def is_undefined(live: Live) -> bool:
    """Whether a condition rests on a missing number, so that neither true nor false can be trusted."""
    value = value_of(live)
    if value is None or value != value:
        return True
    if not isinstance(live, Traced) or not isinstance(value, bool) or live.operation == "ISNUMBER":
        return False
    operands = live.operands
    if live.operation == "IF":
        operands = operands[0], operands[1 if value_of(operands[0]) else 2]
    return any(map(is_undefined, operands))


def _shortcut(name: str, operands: Sequence[Live], values: list[Any], traced: list[bool]) -> Live:
    """What an operation with a constant comes to, where a person would not have written it out."""
    if name == "IF":
        alike = traced[1] and traced[2] and operands[1].identity == operands[2].identity
        decided = values[0] == values[0] and (alike or not traced[0])
        return operands[1 if values[0] else 2] if decided else None
    if len(operands) != 2 or all(traced):
        return None
    constant = traced.index(False)
    other = operands[1 - constant]
    if any(map(is_lost, values)):
        return None
    if name in ("AND", "OR"):
        return other if bool(values[constant]) == (name == "AND") else bool(values[constant])
    if name == "*" and values[constant] == 0:
        return 0.0
    neutral = values[constant] == _NEUTRAL.get(name) and (constant == 1 or name in "+*")
    return other if neutral and isinstance(other.value, float) else None


def largest(*values: Live) -> Live:
    return reduce(lambda a, b: apply("MAX", a, b), values)


def smallest(*values: Live) -> Live:
    return reduce(lambda a, b: apply("MIN", a, b), values)


def where(test: Live, then: Live, otherwise: Live) -> Live:
    """As `np.where`, and either branch may be text."""
    return apply("IF", test, then, otherwise)


def is_number(value: Live) -> Live:
    return apply("ISNUMBER", value)


def _select(condlist: Sequence[Live], choicelist: Sequence[Live], default: Live = 0) -> Live:
    for test, choice in zip(reversed(condlist), reversed(choicelist), strict=True):
        default = where(test, choice, default)
    return default


def _clip(x: Live, a_min: Live = None, a_max: Live = None) -> Live:
    raised = x if a_min is None else largest(x, a_min)
    return raised if a_max is None else smallest(raised, a_max)


def _round(x: Live, decimals: int = 0) -> Live:
    """numpy takes a half to the even neighbour, and ROUND takes it away from zero."""
    scaled = x * 10**decimals
    even = 2 * apply("ROUND", scaled / 2, 0)
    return where(scaled - np.floor(scaled) == 0.5, even, apply("ROUND", scaled, 0)) / 10**decimals


def _interpolate(x: Live, xp: Sequence[Live], fp: Sequence[Live]) -> Live:
    lines = [fp[i] + (fp[i + 1] - fp[i]) * (x - xp[i]) / (xp[i + 1] - xp[i]) for i in range(len(xp) - 1)]
    return _select([x <= corner for corner in xp], [fp[0], *lines], fp[-1])


_UFUNC_NAMES: dict[Any, str] = {
    **{ufunc: name for name, ufunc in _COMPUTE.items() if isinstance(ufunc, np.ufunc)},
    np.bitwise_and: "AND",
    np.bitwise_or: "OR",
    np.invert: "NOT",
    np.equal: "=",
    np.not_equal: "<>",
    np.fabs: "ABS",
    np.deg2rad: "RADIANS",
    np.rad2deg: "DEGREES",
    np.float_power: "^",
}
_COMPOSED: dict[Any, Callable[..., Live]] = {
    np.square: lambda x: x**2,
    np.reciprocal: lambda x: 1 / x,
    np.cbrt: lambda x: np.sign(x) * abs(x) ** (1 / 3),
    np.hypot: lambda x, y: np.sqrt(x**2 + y**2),
    np.ceil: lambda x: -np.floor(-x),
    np.arctan2: lambda y, x: apply("ATAN2", x, y),
    np.round: _round,
    np.where: where,
    np.select: _select,
    np.clip: _clip,
    np.interp: _interpolate,
}
