"""A traced expression as text: the brackets that any notation needs, and the symbols that a reader sees."""

import math
from collections.abc import Callable, Iterator
from typing import TypeAlias

from soffit.tracing.steps import SAME, Step
from soffit.tracing.values import Live, Traced, is_lost, value_of

# Gives what stands for a part of an expression, such as its cell, or the part itself to have it written out.
StandIn: TypeAlias = Callable[[Traced], Live]

COMPARISON, SUM, PRODUCT, POWER, ATOM = range(5)
_BINDING = {
    **dict.fromkeys(("=", "<>", "<", "<=", ">", ">="), COMPARISON),
    "+": SUM,
    "-": SUM,
    "*": PRODUCT,
    "/": PRODUCT,
    "^": POWER,
}
_SIGNS = {
    "+": " + ",
    "-": " − ",
    "*": "·",
    "<=": " ≤ ",
    ">=": " ≥ ",
    "<>": " ≠ ",
    "<": " < ",
    ">": " > ",
    "=": " = ",
}
_SUPERSCRIPTS = {2: "²", 3: "³", 4: "⁴"}
_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_SYMBOL_NAMES = {"SQRT": "√", "INT": "floor", "RADIANS": "rad", "DEGREES": "deg"}
_GATHERING = ("MIN", "MAX", "AND", "OR")


def as_it_is(part: Traced) -> Live:
    return part


class Notation:
    """Writes an expression. A subclass says how values, numbers and calls are spelt."""

    def __init__(self, stand_in: StandIn = as_it_is) -> None:
        self._stand_in = stand_in

    def part(self, live: Live) -> Live:
        """What is written for an operand."""
        if not isinstance(live, Traced):
            return live
        # No cell holds an infinite step, and its own formula would only give an error.
        return live.value if isinstance(live, Step) and is_lost(live.value) else self._stand_in(live)

    def write(self, live: Live) -> tuple[str, int]:
        """The text of an operand, and how tightly it binds."""
        return self.written_out(self.part(live))

    def written_out(self, live: Live) -> tuple[str, int]:
        """As `write`, but the outermost operation is shown even where it has a name."""
        if not isinstance(live, Traced):
            return self.constant(value_of(live))
        if not live.operation:
            return self.leaf(live)
        if live.operation == SAME:
            return self.write(live.operands[0])
        if live.operation in _BINDING:
            return self.infix(live.operation, *live.operands), _BINDING[live.operation]
        if live.operation == "NEGATE":
            return self.negation(live.operands[0]), SUM
        return self.call(live.operation, [self.write(operand)[0] for operand in self._gathered(live)]), ATOM

    def _gathered(self, live: Traced) -> Iterator[Live]:
        """The operands, with max(max(a, b), c) as a, b, c. It is a loop because such a chain may be long."""
        waiting = list(reversed(live.operands))
        while waiting:
            operand = waiting.pop()
            written = self.part(operand) if live.operation in _GATHERING else None
            if isinstance(written, Traced) and written.operation == live.operation:
                waiting += reversed(written.operands)
            else:
                yield operand

    def bracketed(self, live: Live, binding: int) -> str:
        text, own = self.write(live)
        return text if own >= binding else f"({text})"

    def sides(self, sign: str, left: Live, right: Live) -> tuple[str, str]:
        binding = _BINDING[sign]
        # Spreadsheets take -a^2 as (-a)^2 and a^b^c from the left, so powers are always bracketed.
        tight = sign == "^" or binding == COMPARISON
        return self.bracketed(left, binding + tight), self.bracketed(right, binding + 1)

    def constant(self, value: float | bool | str) -> tuple[str, int]:
        if isinstance(value, bool):
            return str(value).upper(), ATOM
        if isinstance(value, str):
            return self.text(value), ATOM
        if math.isfinite(value) and (fraction := _simple_fraction(value)):
            return fraction, SUM if value < 0 else PRODUCT
        return self.number(value), SUM if value < 0 else ATOM

    def text(self, value: str) -> str:
        return '"' + value.replace('"', '""') + '"'

    def infix(self, sign: str, left: Live, right: Live) -> str:
        raise NotImplementedError

    def negation(self, operand: Live) -> str:
        raise NotImplementedError

    def call(self, name: str, operands: list[str]) -> str:
        raise NotImplementedError

    def leaf(self, live: Traced) -> tuple[str, int]:
        raise NotImplementedError

    def number(self, value: float) -> str:
        raise NotImplementedError


def _simple_fraction(value: float) -> str:
    """A constant such as 2/3, which a rule wrote as a quotient. Any other gives no text."""
    if round(value, 6) == value:
        return ""
    return next((f"{round(value * n)}/{n}" for n in range(2, 25) if round(value * n) / n == value), "")


def symbols_of(live: Live, stand_in: StandIn = as_it_is) -> str:
    """The formula of a value in symbols. Each step within it appears as its own symbol."""
    return _Symbols(stand_in).written_out(live)[0]


def symbol_or_formula(live: Live, stand_in: StandIn = as_it_is) -> str:
    """As `symbols_of`, but a value that has a symbol appears as that symbol."""
    return _Symbols(stand_in).write(live)[0]


class _Symbols(Notation):
    def part(self, live: Live) -> Live:
        written = super().part(live)
        if isinstance(written, Step) and written.symbol:
            name = Traced(written.value, "", ())
            name.symbol = written.symbol
            return name
        return written

    def written_out(self, live: Live) -> tuple[str, int]:
        is_guard = isinstance(live, Traced) and live.operation == "IFERROR"
        return self.write(live.operands[0]) if is_guard else super().written_out(live)

    def infix(self, sign: str, left: Live, right: Live) -> str:
        first, second = self.sides(sign, left, right)
        if sign == "^" and not isinstance(right, Traced) and right in _SUPERSCRIPTS:
            return first + _SUPERSCRIPTS[right]
        if sign == "*" and "/" in first and "(" not in first and self.write(left)[1] == PRODUCT:
            first = f"({first})"
        return first + _SIGNS.get(sign, sign) + second

    def negation(self, operand: Live) -> str:
        return "−" + self.bracketed(operand, PRODUCT)

    def call(self, name: str, operands: list[str]) -> str:
        if name == "ABS":
            return f"|{operands[0]}|"
        if name in ("AND", "OR"):
            return "(" + f" {name.lower()} ".join(operands) + ")"
        return f"{_SYMBOL_NAMES.get(name, name.lower())}({', '.join(operands)})"

    def leaf(self, live: Traced) -> tuple[str, int]:
        return (live.symbol, ATOM) if live.symbol else self.constant(live.value)

    def number(self, value: float) -> str:
        if not math.isfinite(value):
            return "n/a" if math.isnan(value) else "∞" if value > 0 else "−∞"
        if value == math.pi:
            return "π"
        digits, _, exponent = f"{value:.6g}".partition("e")
        if exponent:
            power = "10" + str(int(exponent)).translate(_RAISED)
            digits = power if digits == "1" else f"({digits}·{power})"
        return digits.replace("-", "−")
