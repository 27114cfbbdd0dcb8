"""The two entry points that the add-in's VBA calls through xlwings.

Values cross raw, because xlwings' converters would turn blanks and errors alike into None.
"""

from collections.abc import Callable, Sequence
from dataclasses import astuple
from decimal import Decimal
from typing import Any

import xlwings

from soffit_addin.buttons.job import Reply
from soffit_addin.buttons.session import Session
from soffit_addin.catalogue import OMITTED, CellError
from soffit_addin.catalogue.cells import Cell

# The numbers of CVErr. COM hands one over as an integer: this base plus the number.
_ERROR_BASE = -2146828288
_ERROR_NUMBERS = {
    CellError.NULL: 2000,
    CellError.DIV0: 2007,
    CellError.VALUE: 2015,
    CellError.REF: 2023,
    CellError.NAME: 2029,
    CellError.NUM: 2036,
    CellError.NA: 2042,
}
_ERRORS = {number: error for error, number in _ERROR_NUMBERS.items()}
_MISSING = -2147352572
# One longer text in an array from VBA turns the whole result into #VALUE!.
_LONGEST_TEXT = 255

_session = Session()


def _raw(function: Callable[[str, Sequence[Any]], list[Any]]) -> Any:
    """A function of a name and an array, whose result reaches VBA as an array of one dimension."""

    def entry(name: Any, arguments: Any) -> Any:
        return [function(name, arguments)]

    return xlwings.ret("raw")(xlwings.arg("name", "raw")(xlwings.arg("arguments", "raw")(entry)))


@_raw
def calculate(name: str, arguments: Sequence[Any]) -> list[Any]:
    """The result's height and width, then its cells row by row. An integer among them is an error."""
    rows = _session.call(name, [_incoming(argument) for argument in arguments]).rows
    return [len(rows), len(rows[0]), *(_outgoing(cell) for row in rows for cell in row)]


@_raw
def control(name: str, arguments: Sequence[Any]) -> list[Any]:
    """What the buttons ask. The reply's fields are those of `Reply`, in order."""
    if name == "explain":
        formula, value, *selection = arguments
        return list(astuple(Reply("done", _session.explain(formula, _shown(value), *map(int, selection)))))
    if name == "scratch":
        return list(astuple(_session.scratch(*arguments)))
    if name == "listen":
        _session.listen()
    elif name == "stop":
        _session.stop()
    elif name == "start":
        _session.start(*arguments)
    return list(astuple(_session.wait(0.1 if name == "wait" else 0)))


def _incoming(value: Any) -> Any:
    if type(value) is tuple:
        return [cell if type(cell) is float else _incoming(cell) for cell in value]
    if type(value) is int and value == _MISSING:
        return OMITTED
    if type(value) is int and 2000 <= value - _ERROR_BASE < 2100:
        # Excel's newer errors, such as #SPILL!, cannot be returned from VBA.
        return _ERRORS.get(value - _ERROR_BASE, CellError.VALUE)
    return float(value) if type(value) in (int, Decimal) else value


def _outgoing(cell: Cell) -> float | str | bool | int:
    if isinstance(cell, CellError):
        return _ERROR_NUMBERS[cell]
    if isinstance(cell, str) and len(cell) > _LONGEST_TEXT:
        return cell[: _LONGEST_TEXT - 1] + "…"
    return "" if cell is None else float(cell) if type(cell) is int else cell


def _shown(value: Any) -> str:
    if value == _ERROR_BASE + 2045:
        return "#SPILL!"
    cell = _incoming(value)
    return cell.value if isinstance(cell, CellError) else ""
