"""A call as a native formula, by tracing the function's rule on the call's own arguments."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

from soffit.errors import InputError
from soffit.tracing import reference, value_of
from soffit_addin.catalogue import Argument, CellError, ReturnedTable, WorksheetFunction
from soffit_addin.catalogue.arguments import IncomingError, layout_of, read_whole
from soffit_addin.catalogue.cells import Cell
from soffit_addin.sharing.addresses import Area, address, sheet_prefix
from soffit_addin.sharing.arithmetic import Rows
from soffit_addin.sharing.book import Unknown
from soffit_addin.sharing.values import is_constant, same
from soffit_workbooks.calc.formula import formula_of

_MOST_ARGUMENTS = 255  # of a function in Excel

Formulas: TypeAlias = list[list[str | None]]


@dataclass(frozen=True)
class Given:
    """An argument: its text, free of Soffit calls, and its values. `area` is set where it names cells."""

    text: str
    rows: Rows
    sheet: str = ""
    area: Area | None = None

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.rows), len(self.rows[0])

    def element(self, row: int, column: int) -> tuple[Cell, str]:
        """One value and the text that stands for it. A single row or column repeats."""
        row, column = row % self.shape[0], column % self.shape[1]
        cell = self.rows[row][column]
        if self.shape == (1, 1) and self.area:
            return cell, self.text
        if self.area:
            position = self.area.top + row, self.area.left + column
            return cell, (sheet_prefix(self.sheet) if self.sheet else "") + address(position, "$")
        if is_constant(self.text):
            return cell, bracketed(literal([[cell]]))
        if self.shape == (1, 1):
            return cell, f"({self.text})"
        raise Unknown("one value of an array has no address")


def literal(rows: Rows) -> str:
    """A value, or an array of them, as a formula holds it."""

    def one(cell: Cell) -> str:
        if isinstance(cell, CellError):
            return cell.value
        if isinstance(cell, str) or cell is None:
            return '"' + (cell or "").replace('"', '""') + '"'
        return repr(cell).removesuffix(".0").upper()

    if len(rows) == len(rows[0]) == 1:
        return one(rows[0][0])
    return "{" + ";".join(",".join(map(one, row)) for row in rows) + "}"


def bracketed(text: str) -> str:
    return f"({text})" if text.startswith("-") else text


def native_formulas(function: WorksheetFunction, given: Sequence[Given | None], answer: Rows) -> Formulas:
    """A formula for each cell of the answer: None wherever there is no rule, or it gives another value."""
    formulas: Formulas = [[None] * len(answer[0]) for _ in answer]
    if function.rule is None or len(given) > len(function.arguments):
        return formulas
    given = [*given, *[None] * (len(function.arguments) - len(given))]
    shapes = [g.shape for a, g in zip(function.arguments, given, strict=True) if g and a.shape == "each"]
    height, width = max([1, *(rows for rows, _ in shapes)]), max([1, *(columns for _, columns in shapes)])
    for row in range(height):
        for column in range(width):
            traced = _traced(function, given, row, column)
            # A function that answers with a row gives one for each value of its ranges.
            top, left = (row, column) if len(traced) == 1 else (row * width + column, 0)
            for index, (value, formula) in enumerate(traced, left):
                if top < len(answer) and index < len(answer[0]) and same(value, answer[top][index]):
                    formulas[top][index] = formula
    return formulas


def _traced(
    function: WorksheetFunction, given: Sequence[Given | None], row: int, column: int
) -> list[tuple[Cell, str]]:
    assert function.rule
    conditions: list[str] = []
    try:
        keywords = {
            argument.name: _live(argument, cells, row, column, conditions) if cells else argument.default
            for argument, cells in zip(function.arguments, given, strict=True)
        }
        result = function.rule(**keywords)
        results = [] if result is None else result if isinstance(result, tuple | list) else [result]
        return [(value_of(live), _guarded(formula_of(live)[1:], conditions)) for live in results]
    except (Unknown, IncomingError, InputError, TypeError, ValueError, ArithmeticError):
        return []


def _live(argument: Argument, given: Given, row: int, column: int, conditions: list[str]) -> Any:
    """What the rule takes. A word or a table shapes the formula, which holds only while they stay the same."""
    if argument.shape in ("list", "table"):
        parsed = read_whole(argument, given.rows)
        columns = [c for c in range(given.shape[1]) if c not in _remark_columns(argument, given)]
        elements = [given.element(r, c) for r in range(given.shape[0]) for c in columns]
        if argument.shape == "table":
            conditions += [
                f"{text}={literal([[cell]])}" for cell, text in elements if not is_constant(given.text)
            ]
            return parsed
        if len(parsed) != len(elements):
            raise Unknown("the list has a header or blank rows")
    else:
        elements = [given.element(row, column)]
        parsed = (read_whole(argument, [[elements[0][0]]]),)
    live = []
    for value, (cell, text) in zip(parsed, elements, strict=True):
        is_number = type(value) is float and type(cell) is float
        if not is_number and not is_constant(given.text):
            conditions.append(f"{text}={literal([[cell]])}")
        if type(value) is float:
            # A number typed as text, such as C30/37, is written in as a number.
            value = reference(value, text if is_number else bracketed(literal([[value]])))
        live.append(value)
    return tuple(live) if argument.shape == "list" else live[0]


def _remark_columns(argument: Argument, given: Given) -> list[int]:
    if not isinstance(argument.spec, ReturnedTable):
        return []
    return [
        at for name, at in layout_of(argument.spec, given.rows)[1].items() if name in argument.spec.remarks
    ]


def _guarded(formula: str, conditions: Sequence[str]) -> str:
    if not conditions:
        return formula
    if len(conditions) > _MOST_ARGUMENTS:
        raise Unknown("it has too many conditions")
    test = conditions[0] if len(conditions) == 1 else f"AND({','.join(conditions)})"
    return f"IF({test},{formula},NA())"
