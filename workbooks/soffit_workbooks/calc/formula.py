"""A traced expression as a spreadsheet's formula."""

import math
import re
from itertools import accumulate

from soffit.tracing import Live, Reference, Traced
from soffit.tracing.notation import ATOM, Notation, StandIn, as_it_is
from soffit_workbooks.xlsx.page import Range

# Excel's limits.
_LONGEST_FORMULA, _LONGEST_TEXT, _MOST_ARGUMENTS, _DEEPEST = 8192, 255, 255, 64


def formula_of(live: Live, sheet: str | None = None, stand_in: StandIn = as_it_is) -> str:
    """The formula as it is written on `sheet`. `stand_in` gives the cells that hold parts of it."""
    text = "=" + _Spreadsheet(sheet, stand_in).write(live)[0]
    if len(text) > _LONGEST_FORMULA:
        raise ValueError(f"a formula of {len(text)} characters is too long for Excel: split it into steps")
    if text.count("(") > _DEEPEST and _depth(text) > _DEEPEST:
        raise ValueError("a formula is nested too deeply for Excel: split it into steps")
    return text


def _depth(formula: str) -> int:
    brackets = re.findall(r"[()]", re.sub(r"\"[^\"]*\"|'[^']*'", "", formula))
    return max(accumulate(1 if bracket == "(" else -1 for bracket in brackets), default=0)


class _Spreadsheet(Notation):
    def __init__(self, sheet: str | None, stand_in: StandIn) -> None:
        super().__init__(stand_in)
        self._sheet = sheet

    def infix(self, sign: str, left: Live, right: Live) -> str:
        return sign.join(self.sides(sign, left, right))

    def negation(self, operand: Live) -> str:
        return "-" + self.bracketed(operand, ATOM)

    def call(self, name: str, operands: list[str]) -> str:
        while len(operands) > _MOST_ARGUMENTS:
            operands[:_MOST_ARGUMENTS] = [f"{name}({','.join(operands[:_MOST_ARGUMENTS])})"]
        return f"{name}({','.join(operands)})"

    def leaf(self, live: Traced) -> tuple[str, int]:
        if not isinstance(live, Reference):
            return self.constant(live.value)
        return live.cell.address(self._sheet) if isinstance(live.cell, Range) else str(live.cell), ATOM

    def text(self, value: str) -> str:
        pieces = [value[at : at + _LONGEST_TEXT // 2] for at in range(0, len(value), _LONGEST_TEXT // 2)]
        joined = "&".join(map(super().text, pieces or [""]))
        return f"({joined})" if len(pieces) > 1 else joined

    def number(self, value: float) -> str:
        if not math.isfinite(value):
            return "NA()" if math.isnan(value) else "1E+300" if value > 0 else "-1E+300"
        return "PI()" if value == math.pi else repr(float(value)).removesuffix(".0").upper()
